//! The elements of a file in each input format, and those of one line for `--each`.

use std::io::Read;

use anyhow::{Context, Result, anyhow};
use encoding_rs::Encoding;
use unicode_segmentation::UnicodeSegmentation;

use super::decode::{self, Content};
use super::format::{InputFormat, LineFormat};
use super::lines::{Line, each_line};
use super::list::List;
use super::white_space::{is_space, trim};
use super::{csv, json, table};
use crate::cli::ending::quoted;
use crate::render::Element;

pub fn file(
    source: impl Read,
    format: InputFormat,
    encoding: Option<&'static Encoding>,
) -> Result<List> {
    let whole = |source, content: Content| decode::whole(source, encoding, content);
    match format {
        InputFormat::Lines | InputFormat::Trimmed => lines(source, encoding, format),
        InputFormat::Words => List::of(words(&whole(source, Content::Text)?)),
        InputFormat::Nul => List::of(nul_ended(&whole(source, Content::Bytes)?)),
        InputFormat::Csv => csv::parse(&whole(source, Content::Text)?),
        InputFormat::Table => table::parse(&whole(source, Content::Text)?),
        InputFormat::Json => json::parse(&whole(source, Content::Text)?).map(List::from),
    }
}

pub fn line(line: &[u8], format: LineFormat) -> Result<Vec<Element>> {
    let list = match format {
        // Only CRLF joins two ASCII characters, and no line holds it.
        LineFormat::Chars if line.is_ascii() => List::of(line.chunks(1)),
        LineFormat::Chars => {
            let text = str::from_utf8(line).ok();
            let text = text.context("it is not valid UTF-8. Name the encoding with --encoding")?;
            List::of(text.graphemes(true).map(str::as_bytes))
        }
        LineFormat::Words => List::of(words(line)),
        LineFormat::Json => json::parse(line).map(List::from).map_err(|error| {
            anyhow!("{}", format!("{error:#}").replace("at line 1 column", "at column"))
        }),
    };
    Ok(list?.elements)
}

fn lines(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    format: InputFormat,
) -> Result<List> {
    let mut list = List::default();
    each_line(source, encoding, Content::Text, |line| {
        let Some(Line { number, text, .. }) = line else { return Ok(()) };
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

/// White space beyond ASCII is known only where the text is valid UTF-8.
fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(is_space).flat_map(|text| {
        let valid = str::from_utf8(text).ok();
        let words = valid.unwrap_or_default().split_whitespace().map(str::as_bytes);
        words.chain(valid.is_none().then_some(text))
    })
}

/// The last element may lack its NUL.
fn nul_ended(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == 0).map(|text| text.strip_suffix(&[0]).unwrap_or(text))
}
