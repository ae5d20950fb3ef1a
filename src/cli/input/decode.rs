//! From the bytes of a file to text, a piece at a time, so that endless input is cut short.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::os::signals;

/// The most bytes in a file, or in a line of a [`Content::Stream`].
pub const MOST_BYTES: usize = 64 << 20;
/// The most bytes read at once.
const PIECE: usize = 64 << 10;
/// How many bytes are looked at to guess the byte order of UTF-16.
const SAMPLE: u64 = 256;

/// The byte-order marks of UTF-8, UTF-16 and UTF-32.
/// The mark of UTF-16LE is not listed, as it is the start of UTF-32LE's.
const MARKS: [&[u8]; 4] = [b"\xef\xbb\xbf", b"\xfe\xff", b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
const LONGEST_MARK: usize = 4;

/// How the files of Excel, LibreOffice and Numbers start.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// What a file is expected to hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Text that has no NUL, and may start with a byte-order mark.
    Text,
    /// Like `Text`, but of any length.
    Stream,
    /// Any bytes. A byte-order mark counts only if an encoding is named.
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
/// With each piece comes the stretch of the file that the piece is from.
pub fn read(
    mut source: impl Read,
    named: Option<&'static Encoding>,
    content: Content,
    mut consume: impl FnMut(&[u8], Range<usize>) -> Result<()>,
) -> Result<()> {
    let head = Head::read(&mut source)?;
    let Decoding { encoding, mark_len } = head.decoding(named, content)?;
    let mut decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
    // A terminal would wait for a second end of input, so a source that has ended is not read
    // again.
    let rest = source.take(if head.is_whole_file { 0 } else { u64::MAX });
    let mut source = head.bytes[mark_len..].chain(rest);

    let mut buffer: Vec<u8> = vec![0; PIECE];
    let mut offset = mark_len;
    loop {
        let len = read_some(&mut source, &mut buffer)?;
        ensure!(
            offset + len <= MOST_BYTES || content == Content::Stream,
            "the input is longer than 64 MiB, which is the limit. Use less"
        );
        let piece = &buffer[..len];
        let stretch = offset..offset + len;

        // All that comes before a fault is passed on first, so that the fault is found in its line.
        let mut decoded = String::new();
        let mut validity: Result<()> = Ok(());
        let mut text = piece;
        if let Some(decoder) = &mut decoder {
            validity = decode(decoder, piece, offset, &mut decoded);
            text = decoded.as_bytes();
        }
        if content != Content::Bytes
            && let Some(nul) = memchr::memchr(0, text)
        {
            consume(&text[..nul], stretch)?;
            return Err(refuse_nul(&head, piece, offset, source, content));
        }
        consume(text, stretch)?;
        validity?;

        if len == 0 {
            return Ok(());
        }
        offset += len;
    }
}

/// The first bytes of a file: just enough to tell whether it has a byte-order mark.
struct Head {
    bytes: Vec<u8>,
    /// The end of the file was met in reading them.
    is_whole_file: bool,
}

/// How to turn a file into text.
struct Decoding {
    /// `None` passes the bytes through.
    encoding: Option<&'static Encoding>,
    /// The bytes to skip at the start of the file.
    mark_len: usize,
}

impl Head {
    /// Reads a byte at a time, so as not to wait for input that is not needed yet.
    fn read(source: &mut impl Read) -> Result<Self> {
        let mut bytes: Vec<u8> = Vec::new();
        while MARKS.iter().any(|mark| mark.len() > bytes.len() && mark.starts_with(&bytes)) {
            let mut byte = [0];
            let len = read_some(source, &mut byte)?;
            if len == 0 {
                return Ok(Self { bytes, is_whole_file: true });
            }
            bytes.extend(byte);
        }
        Ok(Self { bytes, is_whole_file: false })
    }

    /// A byte-order mark outranks the encoding that was `named`.
    fn decoding(&self, named: Option<&'static Encoding>, content: Content) -> Result<Decoding> {
        let is_utf32 = matches!(self.bytes[..], [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]);
        ensure!(
            !is_utf32 || content == Content::Bytes,
            "this is UTF-32, which is not supported. Convert it with iconv -f UTF-32 -t UTF-8"
        );
        if content == Content::Bytes && named.is_none() {
            return Ok(Decoding { encoding: None, mark_len: 0 });
        }
        let Some((marked, mark_len)) = Encoding::for_bom(&self.bytes) else {
            return Ok(Decoding { encoding: named, mark_len: 0 });
        };
        // UTF-8 needs no decoding, and is checked only if an encoding is named.
        if marked == UTF_8 && named.is_none() {
            return Ok(Decoding { encoding: None, mark_len });
        }
        Ok(Decoding { encoding: Some(marked), mark_len })
    }
}

/// The refusal of text with a NUL, which guesses what the file really is. The NUL is in the `piece`
/// at `offset`, and `rest` follows that piece.
fn refuse_nul(
    head: &Head,
    piece: &[u8],
    offset: usize,
    rest: impl Read,
    content: Content,
) -> anyhow::Error {
    if offset <= head.bytes.len() {
        let start = [&head.bytes, piece].concat();
        if WORKBOOKS.iter().any(|sign| start.starts_with(sign)) {
            return anyhow!(
                "this is a workbook or an archive. Save the sheet as CSV, and use -I table"
            );
        }
    }
    let nul = piece.iter().position(|&byte| byte == 0).unwrap_or(0);
    // The head comes as a piece of its own, which is too short to judge by. Only then is more read.
    let more = rest.take(if offset < LONGEST_MARK { SAMPLE } else { 0 });
    let encoding = byte_order(piece[nul..].chain(more), offset + nul);
    let or_nul = match content {
        Content::Stream => "",
        _ => ", or -I nul for elements that each end with one",
    };
    anyhow!("the input holds a NUL byte. Use --encoding {encoding} if it is UTF-16{or_nul}")
}

/// Reads what is there, or waits for it. Only a signal that ends the run cuts that short.
fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> Result<usize> {
    loop {
        let read = source.read(buffer);
        let was_interrupted = matches!(&read, Err(error) if error.kind() == ErrorKind::Interrupted);
        if !was_interrupted || signals::caught().is_some() {
            return read.context("cannot read");
        }
    }
}

/// Decodes the piece at `offset` of the file into `text`, as far as the piece is valid. An empty
/// piece is the end of the file.
fn decode(decoder: &mut Decoder, piece: &[u8], offset: usize, text: &mut String) -> Result<()> {
    let room = decoder.max_utf8_buffer_length_without_replacement(piece.len());
    text.reserve(room.expect("a piece is small"));
    let (result, read) =
        decoder.decode_to_string_without_replacement(piece, text, piece.is_empty());
    let encoding = decoder.encoding();
    if let DecoderResult::Malformed(bad_bytes, read_after_them) = result {
        let bad_start = (offset + read).saturating_sub(usize::from(bad_bytes + read_after_them));
        bail!(
            "byte {} is not valid {}. Name the right encoding with --encoding",
            bad_start + 1,
            encoding.name()
        );
    }
    // No character has the number 0x0a00, which is a newline with its two bytes exchanged.
    if [UTF_16LE, UTF_16BE].contains(&encoding) && text.contains('\u{a00}') {
        text.clear();
        let other = if encoding == UTF_16LE { "utf-16be" } else { "utf-16le" };
        bail!("this is UTF-16 in the other byte order. Use --encoding {other}");
    }
    Ok(())
}

/// The likelier UTF-16 for `bytes`, which start at `offset` of the file. Most NULs are the high
/// bytes of ASCII characters, and in big-endian order those are at even offsets.
fn byte_order(bytes: impl Read, offset: usize) -> &'static str {
    let mut sample: Vec<u8> = Vec::new();
    // After a failed read, the guess goes by the bytes before it.
    let _ = bytes.take(SAMPLE).read_to_end(&mut sample);
    let nuls_from = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0);
    let even_nuls = nuls_from(offset % 2).count();
    let odd_nuls = nuls_from((offset + 1) % 2).count();
    if even_nuls > odd_nuls { "utf-16be" } else { "utf-16le" }
}
