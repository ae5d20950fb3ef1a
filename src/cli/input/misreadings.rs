//! Signs that a file is not in the format that it was read in.

use std::ffi::OsStr;
use std::path::PathBuf;

use itertools::Itertools;

use super::fence;
use super::format::InputFormat;
use super::white_space::trim;
use crate::cli::ending::quoted;
use crate::render::Element;

/// It takes so many lines with equally many separators to suggest a table.
const FEWEST_TABLE_LINES: usize = 3;
/// Only so many lines have their separators counted.
const MOST_TABLE_LINES: usize = 100;

/// A note if the `elements` suggest that the file is not in this `format`.
pub fn note(elements: &[Element], format: InputFormat) -> Option<String> {
    match (format, elements) {
        // An empty array says that it is empty.
        (InputFormat::Json, _) => None,
        (_, []) => Some("the input has no elements".into()),
        (InputFormat::Lines | InputFormat::Trimmed, [only]) => note_on_one_line(trim(&only.text)),
        (InputFormat::Table, [first, ..]) if is_markdown_divider(&first.text) => {
            Some("a Markdown table is read as one column. Save it as CSV".into())
        }
        _ => note_on_fences(elements),
    }
}

fn note_on_one_line(line: &[u8]) -> Option<String> {
    let holds = |bytes: &[u8]| line.iter().any(|byte| bytes.contains(byte));
    let fix = match line {
        [b'[', .., b']'] if holds(b", ") => "-I json reads an array",
        _ if holds(b",;") => {
            "-I csv splits it at commas or semicolons, and -I words at white space"
        }
        _ if holds(b" \t") => "-I words splits it at white space",
        _ => return None,
    };
    Some(format!("the input is one line, so it is one element. {fix}"))
}

/// Whether `line` is like `|---|---|`, which stands below the header of a table in Markdown.
fn is_markdown_divider(line: &[u8]) -> bool {
    line.contains(&b'|') && line.contains(&b'-') && line.iter().all(|byte| b"|-: ".contains(byte))
}

fn note_on_fences(elements: &[Element]) -> Option<String> {
    let last = elements.iter().rposition(|element| fence::is_closing(&element.text))?;
    let closing = elements[last].text.trim_ascii();
    let opening = elements[..last].iter().find(|other| fence::are_pair(&other.text, closing))?;
    Some(format!(
        "{} and {} are elements. If they are a Markdown code fence, remove them",
        quoted(&opening.text),
        quoted(closing)
    ))
}

/// A hint if the `lines` of the input look like a table, whose header would be permuted. `paths`
/// are those of `--input`.
pub fn hint_at_table(lines: &[Element], paths: &[PathBuf]) -> Option<String> {
    let [first, _, ..] = lines else { return None };
    let extension = match paths {
        [only] => only.extension().unwrap_or_default(),
        _ => OsStr::new(""),
    };
    let is_named_as_table = ["csv", "tsv"].iter().any(|name| extension.eq_ignore_ascii_case(name));
    let is_in_columns = |&separator: &u8| {
        let count = |line: &Element| separators_outside_quotes(&line.text, separator);
        count(first) > 0 && lines.iter().take(MOST_TABLE_LINES).map(count).all_equal()
    };
    let has_columns = lines.len() >= FEWEST_TABLE_LINES && b",;\t".iter().any(is_in_columns);
    if !is_named_as_table && !has_columns {
        return None;
    }
    let first = quoted(&first.text);
    Some(format!("the first line, {first}, is an element too. If it is a header, add -I table"))
}

fn separators_outside_quotes(line: &[u8], separator: u8) -> usize {
    let outside = line.split(|&byte| byte == b'"').step_by(2).flatten();
    outside.filter(|&&byte| byte == separator).count()
}
