//! From the bytes of a file to text, a piece at a time, so that endless input is cut short.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::os::signals;

pub const MOST_BYTES: usize = 64 << 20;
const PIECE: usize = 64 << 10;
/// The byte-order marks of UTF-8, UTF-16 and UTF-32.
const MARKS: [&[u8]; 4] = [b"\xef\xbb\xbf", b"\xfe\xff", b"\xff\xfe\0\0", b"\0\0\xfe\xff"];

/// How the files of Excel, LibreOffice and Numbers start.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// What a file is expected to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// It has no NUL, and may start with a byte-order mark.
    Text,
    /// The same, of any length.
    Stream,
    /// A byte-order mark counts only if an encoding is named.
    Bytes,
}

/// All the text of `source`.
pub fn whole(
    source: impl Read,
    named: Option<&'static Encoding>,
    content: Content,
) -> Result<Vec<u8>> {
    let mut text: Vec<u8> = Vec::new();
    read(source, named, content, |more, _| {
        text.extend_from_slice(more);
        Ok(())
    })?;
    Ok(text)
}

/// Passes the text of `source` to `consume`: UTF-8 if it was decoded, and otherwise its own bytes.
/// With each piece comes the stretch of the file that it is from. A byte-order mark outranks
/// `named`.
pub fn read(
    mut source: impl Read,
    named: Option<&'static Encoding>,
    content: Content,
    mut consume: impl FnMut(&[u8], Range<usize>) -> Result<()>,
) -> Result<()> {
    let is_text = content != Content::Bytes;
    let (mut start, mut more) = (Vec::<u8>::new(), u64::MAX);
    while more > 0 && MARKS.iter().any(|mark| mark.starts_with(&start) && mark.len() > start.len())
    {
        let mut byte = [0];
        let len = read_some(&mut source, &mut byte)?;
        start.extend(&byte[..len]);
        // A terminal would wait for a second end of input.
        more *= len as u64;
    }
    let mark = Encoding::for_bom(&start).filter(|_| is_text || named.is_some());
    let is_utf32 = matches!(start[..], [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]);
    ensure!(
        !(is_utf32 && is_text),
        "this is UTF-32, which is not supported. Convert it with iconv -f UTF-32 -t UTF-8"
    );
    let (encoding, mut offset) = match (mark, named) {
        (Some((marked, len)), None) if marked == UTF_8 => (None, len),
        (Some((marked, len)), _) => (Some(marked), len),
        (None, _) => (named, 0),
    };
    let mut decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
    let mut source = start[offset..].chain(source.take(more));

    let mut piece: Vec<u8> = vec![0; PIECE];
    loop {
        let len = read_some(&mut source, &mut piece)?;
        ensure!(
            offset + len <= MOST_BYTES || content == Content::Stream,
            "the input is longer than 64 MiB, which is the limit. Use less"
        );
        let bytes = &piece[..len];
        let mut decoded = String::new();
        let fault =
            decoder.as_mut().and_then(|decoder| decode(decoder, bytes, offset, &mut decoded).err());
        let text = if decoder.is_some() { decoded.as_bytes() } else { bytes };
        // All that comes before a fault is passed on, so that the fault is found in its place.
        let clean = memchr::memchr(0, text).filter(|_| is_text);
        consume(&text[..clean.unwrap_or(text.len())], offset..offset + len)?;
        if clean.is_some() {
            ensure!(
                offset > start.len()
                    || !WORKBOOKS.iter().any(|sign| [&start, bytes].concat().starts_with(sign)),
                "this is a workbook or an archive. Save the sheet as CSV, and use -I table"
            );
            let or_nul = if content == Content::Stream {
                ""
            } else {
                ", or -I nul for elements that each end with one"
            };
            let nul = bytes.iter().position(|&byte| byte == 0).unwrap_or(0);
            bail!(
                "the input holds a NUL byte. Use --encoding {} if it is UTF-16{or_nul}",
                byte_order(
                    bytes[nul..].chain(source.take(if offset < 4 { 256 } else { 0 })),
                    offset + nul
                )
            );
        }
        fault.map_or(Ok(()), Err)?;
        if len == 0 {
            return Ok(());
        }
        offset += len;
    }
}

/// Reads what is there, or waits for it. Only a signal that ends the run cuts that short.
fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted && signals::caught().is_none() => {
            }
            read => return read.context("cannot read"),
        }
    }
}

/// Decodes the piece at `offset` of the file, as far as it is valid. An empty piece is its end.
fn decode(decoder: &mut Decoder, piece: &[u8], offset: usize, text: &mut String) -> Result<()> {
    let room = decoder.max_utf8_buffer_length_without_replacement(piece.len());
    text.reserve(room.expect("a piece is small"));
    match decoder.decode_to_string_without_replacement(piece, text, piece.is_empty()) {
        (DecoderResult::Malformed(bad, after), read) => {
            let byte = (offset + read).saturating_sub(usize::from(bad + after)) + 1;
            bail!(
                "byte {byte} is not valid {}. Name the right encoding with --encoding",
                decoder.encoding().name()
            )
        }
        // No character has this number, which is that of a newline with its bytes exchanged.
        _ if text.contains('\u{a00}') && [UTF_16LE, UTF_16BE].contains(&decoder.encoding()) => {
            text.clear();
            let other = if decoder.encoding() == UTF_16LE { "utf-16be" } else { "utf-16le" };
            bail!("this is UTF-16 in the other byte order. Use --encoding {other}")
        }
        _ => Ok(()),
    }
}

/// The likelier UTF-16 for the bytes from `offset` on. Most NULs are the high bytes of ASCII.
fn byte_order(bytes: impl Read, offset: usize) -> &'static str {
    let mut sample: Vec<u8> = Vec::new();
    let _ = bytes.take(256).read_to_end(&mut sample);
    let nuls = |parity: usize| {
        sample.iter().skip((offset + parity) % 2).step_by(2).filter(|&&byte| byte == 0).count()
    };
    if nuls(0) > nuls(1) { "utf-16be" } else { "utf-16le" }
}
