//! Telling the elements on a command line from the flags and their values.
//!
//! Clap takes `-1.5` for a number but not `-.5` or `-1e-5`, and does not say whether it met a `--`.
//! So the elements are picked out here, and handed to it behind a `--`.

use std::ffi::{OsStr, OsString};

use clap::{Arg, Command};

#[derive(Default)]
pub struct Words {
    /// Each flag as it was typed, then its values.
    pub flags: Vec<Vec<OsString>>,
    /// Each flag that an element directly follows, with that element, by their positions.
    pub followed: Vec<(usize, usize)>,
    pub elements: Vec<OsString>,
    /// A `--` ended the flags.
    pub has_dashes: bool,
    /// The line ends before the last flag has its values.
    is_cut_short: bool,
}

impl Words {
    /// Sorts the words that follow the program's name.
    pub fn sort(mut words: impl Iterator<Item = OsString>, command: &Command) -> Self {
        let mut sorted = Self::default();
        let mut last_flag: Option<usize> = None;
        while let Some(word) = words.next() {
            if word == "--" {
                sorted.has_dashes = true;
                sorted.elements.extend(&mut words);
            } else if is_flag(word.as_encoded_bytes()) {
                let values = values_after(&word, command);
                let flag: Vec<OsString> =
                    [word].into_iter().chain(words.by_ref().take(values)).collect();
                sorted.is_cut_short = flag.len() <= values;
                last_flag = Some(sorted.flags.len());
                sorted.flags.push(flag);
            } else {
                sorted.followed.extend(last_flag.take().map(|flag| (flag, sorted.elements.len())));
                sorted.elements.push(word);
            }
        }
        sorted
    }

    /// The same command line, in a form that clap cannot misread.
    pub fn for_clap(&self) -> impl Iterator<Item = &OsStr> {
        let elements = if self.is_cut_short { &[] } else { &self.elements[..] };
        let dashes = elements.first().map(|_| OsStr::new("--"));
        let flags = self.flags.iter().flatten().map(AsRef::as_ref);
        let elements = elements.iter().map(AsRef::as_ref);
        [OsStr::new("permgen")].into_iter().chain(flags).chain(dashes).chain(elements)
    }
}

fn is_flag(word: &[u8]) -> bool {
    match word {
        [b'-', b'0'..=b'9', rest @ ..] | [b'-', b'.', b'0'..=b'9', rest @ ..] => {
            !rest.iter().all(|byte| b"0123456789.,_/eE+-".contains(byte))
        }
        _ => word.len() > 1 && word[0] == b'-',
    }
}

/// How many of the following words belong to `flag`.
fn values_after(flag: &OsStr, command: &Command) -> usize {
    let values = |arg: &Arg| arg.get_num_args().map_or(0, |values| values.min_values());
    let (flag, mut args) = (flag.to_string_lossy(), command.get_arguments());
    if let Some(long) = flag.strip_prefix("--") {
        return args.find(|arg| arg.get_long() == Some(long)).map_or(0, values);
    }
    // In a bundle such as `-un5`, the first letter that takes a value takes the rest of the word.
    let values_of = |letter: char| {
        command.get_arguments().find(|arg| arg.get_short() == Some(letter)).map_or(0, values)
    };
    let mut letters = flag.chars().skip(1).map(values_of).skip_while(|&values| values == 0);
    letters.next().filter(|_| letters.next().is_none()).unwrap_or(0)
}
