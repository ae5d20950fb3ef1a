//! The elements of one line, for `--each`.

use anyhow::{Context, Result, anyhow};
use unicode_segmentation::UnicodeSegmentation;

use super::format::LineFormat;
use super::json;
use super::list::{List, is_space};
use super::split::each_word;
use crate::render::Element;

pub fn split_line(line: &[u8], format: LineFormat) -> Result<Vec<Element>> {
    let mut list = List::default();
    match format {
        // Only CRLF joins two ASCII characters, and no line holds it.
        LineFormat::Chars if line.is_ascii() => {
            line.chunks(1).try_for_each(|text| list.push(text))?
        }
        LineFormat::Chars => {
            let text = str::from_utf8(line)
                .ok()
                .context("it is not valid UTF-8. Name the encoding with --encoding")?;
            text.graphemes(true).try_for_each(|text| list.push(text.as_bytes()))?;
        }
        LineFormat::Words => {
            line.split(is_space).try_for_each(|text| each_word(text, |word| list.push(word)))?
        }
        LineFormat::Json => {
            return json::parse(line).map_err(|error| {
                anyhow!("{}", format!("{error:#}").replace("at line 1 column", "at column"))
            });
        }
    }
    Ok(list.elements)
}
