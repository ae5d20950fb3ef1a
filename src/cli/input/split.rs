//! Cutting text into lines, words or NUL-terminated elements as it arrives.

use std::io::Read;

use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;

use super::decode::{self, Content, MOST_BYTES};
use super::format::InputFormat;
use super::list::{List, is_space, trim};
use crate::cli::ending::quoted;

pub fn lines(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    format: InputFormat,
) -> Result<List> {
    let mut list = List::default();
    each_line(source, encoding, |number, line| {
        let trimmed = trim(line);
        if format == InputFormat::Trimmed {
            return list.push(trimmed);
        }
        if trimmed.len() < line.len() && list.doubt.is_none() {
            list.doubt = Some(format!(
                "line {number}, {}, keeps the white space at its ends. -I trimmed removes it",
                quoted(line)
            ));
        }
        list.push(line)
    })?;
    Ok(list)
}

/// Passes on each line that is not blank, with its number. Lines end in LF, CRLF or CR.
pub fn each_line(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    mut consume: impl FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    numbered_lines(source, encoding, Content::Text, |line| {
        line.map_or(Ok(()), |(number, line, _)| consume(number, line))
    })
}

/// The same for input of any length, with about where in the file each line ends, and with `None`
/// whenever it may have to wait for more.
pub fn stream_lines(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    consume: impl FnMut(Option<(usize, &[u8], usize)>) -> Result<()>,
) -> Result<()> {
    numbered_lines(source, encoding, Content::Stream, consume)
}

/// An error is given the number of the line that it arose in.
fn numbered_lines(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    content: Content,
    mut consume: impl FnMut(Option<(usize, &[u8], usize)>) -> Result<()>,
) -> Result<()> {
    let (mut number, mut previous_end) = (1, None);
    let is_end = |&byte: &u8| byte == b'\n' || byte == b'\r';
    let outcome = cut(source, encoding, content, is_end, |part| {
        let Some((line, end, offset)) = part else { return consume(None) };
        if !trim(line).is_empty() {
            consume(Some((number, line, offset)))?;
        }
        let ends_crlf = previous_end == Some(b'\r') && line.is_empty() && end == Some(b'\n');
        (number, previous_end) = (number + usize::from(!ends_crlf), end);
        Ok(())
    });
    outcome.with_context(|| format!("line {number}"))
}

pub fn words(source: impl Read, encoding: Option<&'static Encoding>) -> Result<List> {
    let mut list = List::default();
    cut(source, encoding, Content::Text, is_space, |part| {
        part.map_or(Ok(()), |(text, ..)| each_word(text, |word| list.push(word)))
    })?;
    Ok(list)
}

/// Splits text that holds no ASCII white space. Any other is known only in valid UTF-8.
pub fn each_word(text: &[u8], mut consume: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    match str::from_utf8(text) {
        Ok(words) => words.split_whitespace().try_for_each(|word| consume(word.as_bytes())),
        Err(_) => consume(text),
    }
}

pub fn nul_ended(source: impl Read, encoding: Option<&'static Encoding>) -> Result<List> {
    let mut list = List::default();
    cut(
        source,
        encoding,
        Content::Bytes,
        |&byte| byte == 0,
        |part| part.map_or(Ok(()), |(text, ..)| list.push(text)),
    )?;
    Ok(list)
}

/// Passes on the text before each end, with that end and its offset in the file, and then any
/// text after the last one. `None` comes between two reads.
fn cut(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    content: Content,
    is_end: impl Fn(&u8) -> bool,
    mut consume: impl FnMut(Option<(&[u8], Option<u8>, usize)>) -> Result<()>,
) -> Result<()> {
    let (mut pending, mut offset): (Vec<u8>, usize) = Default::default();
    decode::read(source, encoding, content, |text, stretch| {
        let mut passed = 0;
        for part in text.split_inclusive(&is_end) {
            pending.extend_from_slice(part);
            passed += part.len();
            offset = stretch.start + passed * stretch.len() / text.len();
            let end = pending.pop_if(|last| is_end(last));
            ensure!(
                content != Content::Stream || pending.len() <= MOST_BYTES,
                "it is longer than 64 MiB, which is the limit. Give one set of elements a line"
            );
            if end.is_some() {
                consume(Some((&pending, end, offset)))?;
                pending.clear();
            }
        }
        consume(None)
    })?;
    if pending.is_empty() { Ok(()) } else { consume(Some((&pending, None, offset))) }
}
