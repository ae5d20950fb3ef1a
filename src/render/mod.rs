//! Turning rows and blocks into bytes.
//!
//! Each element is encoded once, as a cell ([`cells`]). A format is then only the bytes before,
//! between and after the cells ([`mod@format`]), so all formats share one plain path, row by row,
//! and one fast path, block by block ([`replay`]).

mod cells;
mod chunk;
mod csv;
mod element;
mod format;
mod number;
mod parse;
mod replay;
#[cfg(test)]
mod tests;
mod writer;

use num_bigint::BigUint;

pub use cells::Cells;
pub use chunk::Chunk;
pub use element::{Element, Table, Unfit};
pub use format::{Format, Style, shell_word};
pub use parse::{Misread, Parser, Reading};
pub use replay::Vectors;

use crate::algo::{Block, Id};
use crate::error::Result;
use crate::sequence::Cursor;
use format::Frame;
use number::Number;
use replay::Replay;
use writer::{BLOCK_BYTES, SLACK, Writer};

pub struct Renderer {
    /// They may be changed between blocks.
    pub cells: Cells,
    frame: Frame,
    number: Option<Number>,
    /// The most bytes in a row besides its cells.
    overhead: usize,
    replay: Replay,
    row: Vec<Id>,
}

impl Renderer {
    pub fn new(cells: Cells, style: &Style, vectors: Vectors) -> Self {
        let frame = style.frame();
        let number = frame.before_index.as_ref().map(|lead| Number::new(lead));
        Self {
            cells,
            overhead: frame.len(),
            frame,
            number,
            replay: Replay::new(vectors),
            row: Vec::new(),
        }
    }

    /// Sets the index of the next row. No later one is far above `largest`.
    #[inline]
    pub fn start(&mut self, first: &BigUint, largest: &BigUint) {
        if let Some(number) = &mut self.number {
            number.set(first);
            // A digit stands for more than three bits, and a run adds fewer than 2^64 to an index.
            self.overhead = self.frame.len() + largest.bits().max(64) as usize / 3 + 1;
        }
    }

    /// The most rows of `length` that a block may have.
    #[inline]
    pub fn most_rows(&self, length: usize) -> usize {
        if self.frame.numbers_each_cell {
            return 1;
        }
        // The narrowest rows still have a pattern to hold.
        (BLOCK_BYTES / self.most_bytes(length).max(length).max(16)).saturating_sub(1)
    }

    fn most_bytes(&self, length: usize) -> usize {
        let lines = if self.frame.numbers_each_cell { length } else { 1 };
        self.overhead.saturating_mul(lines) + self.cells.most_bytes(length)
    }

    /// How far past its start one block may write, for rows of up to `longest` cells.
    pub fn reach(&self, longest: usize) -> usize {
        let ends = self.frame.start_of_output.len() + self.frame.end_of_output.len();
        self.most_bytes(longest).max(BLOCK_BYTES) + ends + SLACK
    }

    /// Starts a chunk with what comes before all rows, if the format has such a thing.
    pub fn begin(&self, cursor: &Cursor, out: &mut [u8], chunk: &mut Chunk) {
        let (frame, mut writer) = (&self.frame, Writer { out, at: chunk.len() });
        if !frame.start_of_output.is_empty() {
            writer.put_exact(if cursor.is_done() {
                &frame.no_rows
            } else {
                &frame.start_of_output
            });
            chunk.extend(writer.at, 0);
        }
    }

    /// Appends the block of at most `most` rows that `cursor` stands on, and advances it.
    #[inline]
    pub fn render(
        &mut self,
        cursor: &mut Cursor,
        most: usize,
        out: &mut [u8],
        chunk: &mut Chunk,
    ) -> Result<()> {
        if let (Some(number), Some(index)) = (&mut self.number, cursor.drawn_index()) {
            number.set(index);
        }
        let (block, mut writer) = (cursor.block(most), Writer { out, at: chunk.len() });
        self.write(block, &mut writer);
        let (rows, advanced) = (block.rows, cursor.advance());
        if cursor.is_done() && !self.frame.end_of_output.is_empty() {
            writer.at -= self.frame.between_rows;
            writer.put_exact(self.frame.end_of_output);
        }
        chunk.extend(writer.at, rows);
        advanced
    }

    /// Appends a block that was kept, in a format that has nothing around the whole output.
    #[inline]
    pub fn render_block(&mut self, block: &Block, out: &mut [u8], chunk: &mut Chunk) {
        let mut writer = Writer { out, at: chunk.len() };
        self.write(block, &mut writer);
        chunk.extend(writer.at, block.rows);
    }

    #[inline]
    fn write(&mut self, block: &Block, writer: &mut Writer<'_>) {
        if block.is_single_row() {
            return self.write_row(&block.front, writer);
        }
        let (text, out) = ((&self.cells, &self.frame), &mut writer.out[writer.at..]);
        if block.rows > 1
            && let Some(len) = self.replay.write(block, text, self.number.as_mut(), out)
        {
            return writer.at += len;
        }
        // One row gains nothing from replay, and wide cells little.
        let mut row = std::mem::take(&mut self.row);
        for number in 0..block.rows {
            block.write_row(number, &mut row);
            self.write_row(&row, writer);
        }
        self.row = row;
    }

    /// The plain path.
    #[inline(always)]
    fn write_row(&mut self, row: &[Id], writer: &mut Writer<'_>) {
        let Self { cells, frame, number, .. } = self;
        let mut put_line = |ids: &[Id]| {
            number.iter().flat_map(Number::pieces).for_each(|piece| writer.put::<16>(piece));
            if ids.is_empty() {
                return writer.put_exact(&frame.empty_row);
            }
            writer.put::<16>(frame.open.piece());
            cells.put_all(ids, writer);
            writer.at -= cells.separator_len();
            writer.put::<16>(frame.close.piece());
        };
        if frame.numbers_each_cell {
            row.chunks(1).for_each(put_line)
        } else {
            put_line(row)
        }
        number.iter_mut().for_each(Number::count_on);
    }
}
