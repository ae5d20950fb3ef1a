//! The kernel that needs no shuffle. Movers that stay side by side are side by side on the stage
//! too, so each such run is one copy. A row in which two elements sweep has at most five.

use super::pen::{Pen, Piece};
use super::stage::{Gap, Joint, Stage};
use crate::algo::block::{Pattern, Slot};

/// A pattern's lines as runs of consecutive slots.
pub struct Runs {
    /// The first slot of each run, and the one after its last.
    runs: Vec<(Slot, Slot)>,
    per_line: Vec<u8>,
}

impl Runs {
    pub fn new(pattern: &Pattern) -> Self {
        let (mut runs, mut per_line) = (Vec::new(), Vec::new());
        for line in pattern.lines() {
            let before = runs.len();
            runs.extend(
                line.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1] + 1)),
            );
            per_line.push((runs.len() - before) as u8);
        }
        Self { runs, per_line }
    }

    #[inline(always)]
    pub fn write(&self, stage: &Stage, joint: &mut Joint<'_>, gap: Gap<'_>, pen: &mut Pen<'_>) {
        let (bytes, separator_len) = (stage.bytes(), stage.separator_len());
        let mut rest = &self.runs[..];
        for &runs in &self.per_line {
            let line;
            (line, rest) = rest.split_at(runs.into());
            for &(first, end) in line {
                let span = stage.span(first, end);
                pen.put::<64>(Piece { bytes: &bytes[span.start..], len: span.end - span.start });
            }
            pen.back(separator_len);
            joint.put(gap, pen);
        }
    }
}
