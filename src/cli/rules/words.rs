//! Splitting a list or a line of a rules file into words, as a shell does.

use anyhow::{Result, ensure};
use shlex::bytes::Shlex;

use crate::cli::ending::quoted;

pub const MOST_NAMES: usize = 1_000_000;
pub const TOO_MANY_NAMES: &str =
    "there are more than 1,000,000 names, which is the limit. Use fewer";
/// The splitter always drops comments. A `#` that must be kept passes through the splitter as this
/// byte, which no argument or rules file holds.
const DISGUISE: u8 = 0;

/// The words of a list, in which `#` is a character like any other.
pub fn of_list(list: &[u8]) -> Result<Vec<Vec<u8>>> {
    before_comment(&disguised(list))
}

/// The words of `text`, up to any comment.
pub fn before_comment(text: &[u8]) -> Result<Vec<Vec<u8>>> {
    // The splitter makes an empty word of a backslash and newline between two other words. A word
    // that is meant to be empty needs a pair of quotes.
    let has_empty_quotes = text.windows(2).any(|pair| pair == b"''" || pair == b"\"\"");
    let mut splitter = Shlex::new(text);
    let mut words: Vec<Vec<u8>> = Vec::new();
    for word in &mut splitter {
        if word.is_empty() && !has_empty_quotes {
            continue;
        }
        words.push(undisguised(&word));
        ensure!(words.len() <= MOST_NAMES, TOO_MANY_NAMES);
    }
    ensure!(
        !splitter.had_error,
        "{} ends inside a quote or on a backslash. Put a backslash before one that is part of a \
         name",
        quoted(&undisguised(text))
    );
    Ok(words)
}

/// The first word of the comment that follows so many `words` of `text`, with its `#`.
pub fn comment_after(text: &[u8], words: usize) -> Option<Vec<u8>> {
    if !text.contains(&b'#') {
        return None;
    }
    let word = Shlex::new(&disguised(text)).nth(words)?;
    Some(undisguised(&word))
}

fn disguised(text: &[u8]) -> Vec<u8> {
    text.iter().map(|&byte| if byte == b'#' { DISGUISE } else { byte }).collect()
}

fn undisguised(text: &[u8]) -> Vec<u8> {
    text.iter().map(|&byte| if byte == DISGUISE { b'#' } else { byte }).collect()
}
