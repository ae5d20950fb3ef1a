//! Cutting text into lines as it arrives.

use std::io::Read;
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use encoding_rs::Encoding;

use super::decode::{self, Content, MOST_BYTES};
use super::white_space::trim;

/// A line that is not blank.
pub struct Line<'a> {
    /// From 1, and counting blank lines.
    pub number: usize,
    pub text: &'a [u8],
    /// About where in the file the line ends.
    pub offset: usize,
}

/// What [`each_line`] passes on.
pub enum Arrival<'a> {
    Line(Line<'a>),
    /// No whole line is at hand, and reading more may mean waiting.
    Pause,
}

/// Passes each line of `source` that is not blank to `consume`. Lines end in LF, CRLF or CR. An
/// error is given the number of the line that it arose in.
pub fn each_line(
    source: impl Read,
    encoding: Option<&'static Encoding>,
    content: Content,
    mut consume: impl FnMut(Arrival<'_>) -> Result<()>,
) -> Result<()> {
    let mut cutter =
        LineCutter { content, line: Vec::new(), number: 1, offset: 0, follows_cr: false };
    let mut outcome = decode::read(source, encoding, content, |text, stretch| {
        cutter.cut(text, stretch, &mut consume)?;
        consume(Arrival::Pause)
    });
    if outcome.is_ok() {
        // The last line may lack its end.
        outcome = consume(cutter.line().map_or(Arrival::Pause, Arrival::Line));
    }
    outcome.with_context(|| format!("line {}", cutter.number))
}

/// Gathers lines from pieces of text that may end anywhere.
struct LineCutter {
    content: Content,
    /// The current line so far.
    line: Vec<u8>,
    number: usize,
    /// About how much of the file has been cut.
    offset: usize,
    /// The previous line ended with a CR, so an LF now would only complete that end.
    follows_cr: bool,
}

impl LineCutter {
    /// Passes on each line that ends in `text`, which was decoded from this `stretch` of the file.
    fn cut(
        &mut self,
        text: &[u8],
        stretch: Range<usize>,
        consume: &mut impl FnMut(Arrival<'_>) -> Result<()>,
    ) -> Result<()> {
        let is_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
        let mut passed: usize = 0;
        for part in text.split_inclusive(is_end) {
            passed += part.len();
            // Decoding may change the length of the text, so the offset is scaled.
            self.offset = stretch.start + passed * stretch.len() / text.len();
            self.line.extend_from_slice(part);
            let end = self.line.pop_if(|last| is_end(last));
            // Any other content has a limit on the whole file.
            ensure!(
                self.content != Content::Stream || self.line.len() <= MOST_BYTES,
                "it is longer than 64 MiB, which is the limit. Give one set of elements a line"
            );
            let Some(end) = end else { break };

            if let Some(line) = self.line() {
                consume(Arrival::Line(line))?;
            }
            let completes_crlf = self.follows_cr && self.line.is_empty() && end == b'\n';
            if !completes_crlf {
                self.number += 1;
            }
            self.follows_cr = end == b'\r';
            self.line.clear();
        }
        Ok(())
    }

    /// The current line, unless it is blank.
    fn line(&self) -> Option<Line<'_>> {
        if trim(&self.line).is_empty() {
            return None;
        }
        Some(Line { number: self.number, text: &self.line, offset: self.offset })
    }
}
