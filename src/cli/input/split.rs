//! The elements of a file in each input format, and those of one line for `--each`.

use std::io::Read;

use anyhow::{Context, Result, anyhow};
use encoding_rs::Encoding;
use unicode_segmentation::UnicodeSegmentation;

use super::decode::{self, Content};
use super::format::{InputFormat, LineFormat};
use super::lines::{Arrival, Line, each_line};
use super::list::List;
use super::white_space::{is_space, trim};
use super::{csv, fence, json, table};
use crate::cli::ending::quoted;
use crate::render::Element;

/// The elements of a whole file.
pub fn file(
    source: impl Read,
    format: InputFormat,
    encoding: Option<&'static Encoding>,
) -> Result<List> {
    let whole = |source, content: Content| decode::whole(source, encoding, content);
    match format {
        InputFormat::Lines | InputFormat::Trimmed => lines(source, encoding, format),
        InputFormat::Words => words(&whole(source, Content::Text)?),
        InputFormat::Nul => List::of(nul_ended(&whole(source, Content::Bytes)?)),
        InputFormat::Csv => fence::parse_inside(whole(source, Content::Text)?, csv::parse),
        InputFormat::Table => fence::parse_inside(whole(source, Content::Text)?, table::parse),
        InputFormat::Json => json::parse(&whole(source, Content::Text)?).map(List::from),
    }
}

/// The elements of one line of `--each`.
pub fn line(line: &[u8], format: LineFormat) -> Result<Vec<Element>> {
    let list = match format {
        // In ASCII only CRLF is one character of two bytes, and no line holds a CRLF.
        LineFormat::Chars if line.is_ascii() => List::of(line.chunks(1)),
        LineFormat::Chars => {
            let text = str::from_utf8(line).ok();
            let text = text.context("it is not valid UTF-8. Name the encoding with --encoding")?;
            List::of(text.graphemes(true).map(str::as_bytes))
        }
        LineFormat::Words => words(line),
        LineFormat::Json => match json::parse(line) {
            Ok(elements) => Ok(List::from(elements)),
            // The parser sees only this line, so its own line number would mislead.
            Err(error) => {
                Err(anyhow!(format!("{error:#}").replace("at line 1 column", "at column")))
            }
        },
    };
    Ok(list?.elements)
}

/// An element for each line that is not blank.
fn lines(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    format: InputFormat,
) -> Result<List> {
    let mut list = List::default();
    each_line(source, encoding, Content::Text, |next| {
        let Arrival::Line(Line { number, text, .. }) = next else { return Ok(()) };
        let element = if format == InputFormat::Trimmed { trim(text) } else { text };
        if trim(element).len() < element.len() && list.doubt.is_none() {
            list.doubt = Some(format!(
                "line {number}, {}, keeps the white space at its ends. -I trimmed removes it",
                quoted(text)
            ));
        }
        list.push(element)
    })?;
    Ok(list)
}

/// An element for each word. White space beyond ASCII is known only where the text is valid UTF-8.
fn words(text: &[u8]) -> Result<List> {
    let mut list = List::default();
    for stretch in text.split(is_space) {
        let Ok(valid) = str::from_utf8(stretch) else {
            list.push(stretch)?;
            continue;
        };
        for word in valid.split_whitespace() {
            list.push(word.as_bytes())?;
        }
    }
    Ok(list)
}

/// The texts that each end with a NUL. The last may lack its NUL.
fn nul_ended(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == 0).map(|text| text.strip_suffix(&[0]).unwrap_or(text))
}
