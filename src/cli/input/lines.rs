//! Cutting text into lines as it arrives.

use std::io::Read;

use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;

use super::decode::{self, Content, MOST_BYTES};
use super::white_space::trim;

/// A line that is not blank.
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a [u8],
    /// About where in the file it ends.
    pub offset: usize,
}

/// Passes on each line, and `None` whenever it may have to wait for more. Lines end in LF, CRLF or
/// CR. An error is given the number of the line that it arose in.
pub fn each_line(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    content: Content,
    mut consume: impl FnMut(Option<Line<'_>>) -> Result<()>,
) -> Result<()> {
    let is_end = |byte: &u8| b"\r\n".contains(byte);
    let (mut line, mut previous_end): (Vec<u8>, u8) = Default::default();
    let (mut number, mut offset) = (1, 0);
    let outcome = decode::read(source, encoding, content, |text, stretch| {
        let mut passed = 0;
        for part in text.split_inclusive(is_end) {
            line.extend_from_slice(part);
            passed += part.len();
            offset = stretch.start + passed * stretch.len() / text.len();
            let end = line.pop_if(|last| is_end(last));
            ensure!(
                content != Content::Stream || line.len() <= MOST_BYTES,
                "it is longer than 64 MiB, which is the limit. Give one set of elements a line"
            );
            let Some(end) = end else { break };
            if !trim(&line).is_empty() {
                consume(Some(Line { number, text: &line, offset }))?;
            }
            let ends_crlf = previous_end == b'\r' && line.is_empty() && end == b'\n';
            (number, previous_end) = (number + usize::from(!ends_crlf), end);
            line.clear();
        }
        consume(None)
    });
    let last = Some(Line { number, text: &line, offset }).filter(|_| !trim(&line).is_empty());
    outcome.and_then(|()| consume(last)).with_context(|| format!("line {number}"))
}
