//! From the bytes of a file to text, a piece at a time, so that endless input is cut short.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

const MOST_BYTES: usize = 64 << 20;
const PIECE: usize = 64 << 10;

/// Passes the text of `source` to `consume`: UTF-8 if it was decoded, and otherwise its own bytes.
///
/// A byte-order mark outranks `named`. Without `named`, one is looked for only if `sniff` is set.
pub fn read(
    mut source: impl Read,
    named: Option<&'static Encoding>,
    sniff: bool,
    mut consume: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let mut start: Vec<u8> = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start).context("cannot read")?;
    // A terminal would wait for a second end of input.
    let more = if start.len() < 4 { 0 } else { u64::MAX };
    let mark = Encoding::for_bom(&start).filter(|_| sniff || named.is_some());
    let is_utf32 = matches!(start[..], [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]);
    ensure!(
        !(is_utf32 && sniff),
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
        let len = source.read(&mut piece).context("cannot read")?;
        ensure!(
            offset + len <= MOST_BYTES,
            "the input is longer than 64 MiB, which is the limit. Use less"
        );
        match &mut decoder {
            Some(decoder) => consume(decode(decoder, &piece[..len], offset)?.as_bytes())?,
            None => consume(&piece[..len])?,
        }
        if len == 0 {
            return Ok(());
        }
        offset += len;
    }
}

/// Decodes the piece at `offset` of the file. An empty piece is its end.
fn decode(decoder: &mut Decoder, piece: &[u8], offset: usize) -> Result<String> {
    let room = decoder.max_utf8_buffer_length_without_replacement(piece.len());
    let mut text = String::with_capacity(room.expect("a piece is small"));
    match decoder.decode_to_string_without_replacement(piece, &mut text, piece.is_empty()) {
        (DecoderResult::Malformed(bad, after), read) => {
            let byte = (offset + read).saturating_sub(usize::from(bad + after)) + 1;
            bail!(
                "byte {byte} is not valid {}. Name the right encoding with --encoding",
                decoder.encoding().name()
            )
        }
        _ => Ok(text),
    }
}
