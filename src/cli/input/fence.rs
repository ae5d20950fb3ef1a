//! The code fences that stay round a text that was copied from Markdown.

use std::ops::Range;

use anyhow::Result;

use super::csv::is_line_end;
use super::list::List;

/// The start of every fence.
const FENCES: [&[u8]; 2] = [b"```", b"~~~"];

/// Parses `text` without its first and last lines, if those are a pair of fences.
pub fn parse_inside(mut text: Vec<u8>, parse: fn(&[u8]) -> Result<List>) -> Result<List> {
    let Some([opening, closing]) = outer_fences(&text) else { return parse(&text) };
    // The line ends stay, so that the other lines keep their numbers.
    text.drain(closing);
    text.drain(opening);
    let mut list = parse(&text)?;
    list.add_doubt("the first and last lines are skipped as a Markdown code fence".to_owned());
    Ok(list)
}

/// Where the first and last lines that are not blank are, if they are a pair of fences.
fn outer_fences(text: &[u8]) -> Option<[Range<usize>; 2]> {
    let start = text.len() - text.trim_ascii_start().len();
    let end = text.trim_ascii_end().len();
    let filled = text.get(start..end)?;
    let opening = start..start + filled.iter().position(|&byte| is_line_end(byte))?;
    let closing = start + filled.iter().rposition(|&byte| is_line_end(byte))? + 1..end;
    are_pair(&text[opening.clone()], &text[closing.clone()]).then_some([opening, closing])
}

/// Whether `line` is three or more backticks or tildes, and nothing else.
pub fn is_closing(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    FENCES.iter().any(|fence| line.starts_with(fence)) && line.iter().all(|&byte| byte == line[0])
}

/// Whether `closing` is a fence, and `opening` is the same with perhaps a word, such as `csv`.
pub fn are_pair(opening: &[u8], closing: &[u8]) -> bool {
    let Some(language) = opening.trim_ascii().strip_prefix(closing.trim_ascii()) else {
        return false;
    };
    is_closing(closing) && language.trim_ascii().iter().all(u8::is_ascii_alphanumeric)
}
