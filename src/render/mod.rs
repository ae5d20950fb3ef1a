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

pub use cells::{Cells, UnfitElement};
pub use chunk::{Chunk, Delivered};
pub use csv::in_quotes;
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

/// A row counts as at least this many bytes, since each row of a block also has a line of the
/// pattern to be held in memory.
const LEAST_ROW_BYTES: usize = 16;

/// Writes rows in one format.
pub struct Renderer {
    /// The cells may be encoded anew between blocks, as `--each` does for each line.
    pub cells: Cells,
    frame: Frame,
    /// The index of the next row, if rows are numbered.
    number: Option<Number>,
    /// The most bytes in a row besides its cells.
    overhead: usize,
    replay: Replay,
    /// A buffer for the rows of a block that takes the plain path.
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

    /// Sets the index of the next row. No later index is 2^64 or more above `largest`.
    #[inline]
    pub fn start(&mut self, first: &BigUint, largest: &BigUint) {
        if let Some(number) = &mut self.number {
            number.set(first);
            // A digit stands for more than three bits.
            let most_digits = largest.bits().max(64) as usize / 3 + 1;
            self.overhead = self.frame.len() + most_digits;
        }
    }

    /// The most rows of `length` that a block may have.
    #[inline]
    pub fn most_rows(&self, length: usize) -> usize {
        if self.frame.numbers_each_cell {
            return 1;
        }
        let row_bytes = self.most_bytes(length).max(length).max(LEAST_ROW_BYTES);
        // A row is kept spare, as replay writes the start of one row more than the block has.
        (BLOCK_BYTES / row_bytes).saturating_sub(1)
    }

    /// The most bytes in a row of `length` cells.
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
        let frame = &self.frame;
        if frame.start_of_output.is_empty() {
            return;
        }
        let text = if cursor.is_done() { &frame.no_rows } else { &frame.start_of_output };
        let mut writer = Writer { out, at: chunk.len() };
        writer.put_exact(text);
        chunk.extend(writer.at, 0);
    }

    /// Appends the block of at most `most` rows that `cursor` stands on, and advances the cursor.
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
        let block = cursor.block(most);
        let rows = block.rows;
        let mut writer = Writer { out, at: chunk.len() };
        self.write(block, &mut writer);

        // Even if the cursor fails to find more, the rows just written belong in the chunk.
        let advanced = cursor.advance();
        if cursor.is_done() && !self.frame.end_of_output.is_empty() {
            writer.take_back(self.frame.between_rows);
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

    /// Writes `block` by the fast path if it can, and otherwise row by row.
    #[inline]
    fn write(&mut self, block: &Block, writer: &mut Writer<'_>) {
        if block.is_single_row() {
            self.write_row(&block.front, writer);
            return;
        }
        // One row gains nothing from replay. Wide cells gain little, so replay declines them.
        if block.rows > 1 {
            let out = &mut writer.out[writer.at..];
            let number = self.number.as_mut();
            let replayed = self.replay.write(block, &self.cells, &self.frame, number, out);
            if let Some(len) = replayed {
                writer.at += len;
                return;
            }
        }
        let mut row = std::mem::take(&mut self.row);
        for number in 0..block.rows {
            block.write_row(number, &mut row);
            self.write_row(&row, writer);
        }
        self.row = row;
    }

    /// The plain path: writes one row, and counts the index on.
    #[inline(always)]
    fn write_row(&mut self, row: &[Id], writer: &mut Writer<'_>) {
        if self.frame.numbers_each_cell {
            for cell in row.chunks(1) {
                self.write_line(cell, writer);
            }
        } else {
            self.write_line(row, writer);
        }
        if let Some(number) = &mut self.number {
            number.count_on();
        }
    }

    /// Writes any index, and then the cells of `ids` in their frame.
    #[inline(always)]
    fn write_line(&self, ids: &[Id], writer: &mut Writer<'_>) {
        if let Some(number) = &self.number {
            for piece in number.pieces() {
                writer.put::<16>(piece);
            }
        }
        if ids.is_empty() {
            writer.put_exact(&self.frame.empty_row);
            return;
        }
        writer.put::<16>(self.frame.open.piece());
        self.cells.put_all(ids, writer);
        writer.take_back(self.cells.separator_len());
        writer.put::<16>(self.frame.close.piece());
    }
}
