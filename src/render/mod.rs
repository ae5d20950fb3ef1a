//! Turning rows and blocks into bytes.
//!
//! Each element is encoded once, as a cell ([`cells`]). A format is then only the bytes before,
//! between and after the cells ([`format`]), so all formats share one plain path, row by row, and
//! one fast path, block by block ([`replay`]).

mod cells;
mod chunk;
mod format;
mod kernels;
mod number;
mod parse;
mod pen;
mod replay;
mod stage;
mod tables;
#[cfg(test)]
mod tests;
mod vectors;

use num_bigint::BigUint;

pub use cells::{Cells, Element, Unfit};
pub use chunk::Chunk;
pub use format::{Format, Style};
pub use parse::{Misread, Parser, Reading};
pub use vectors::Vectors;

use crate::algo::Id;
use crate::algo::block::Shape;
use crate::error::Result;
use crate::sequence::Cursor;
use format::Frame;
use number::Number;
use pen::{Pen, SLACK};
use replay::Replay;

pub struct Renderer {
    cells: Cells,
    frame: Frame,
    number: Option<Number>,
    /// `None` keeps to the plain path.
    replay: Option<Replay>,
    /// The most bytes in a row besides its cells.
    overhead: usize,
    /// The blocks that suit rows of the length last seen.
    shape: Option<(usize, Shape)>,
}

impl Renderer {
    /// `first` is the index of the first row, and no index is far above `largest`.
    pub fn new(
        cells: Cells,
        style: &Style,
        first: &BigUint,
        largest: &BigUint,
        vectors: Vectors,
    ) -> Self {
        let frame = style.frame();
        let number = frame.before_index.as_ref().map(|lead| Number::new(lead, first));
        // A digit stands for more than three bits, and a run adds fewer than 2^64 to an index.
        let digits = if number.is_some() { largest.bits().max(64) as usize / 3 + 1 } else { 0 };
        let replay = Some(Replay::new(&cells, vectors));
        Self { overhead: frame.len() + digits, cells, frame, number, replay, shape: None }
    }

    /// How far past its start one call of `render` may write, for rows of up to `longest` cells.
    pub fn reach(&self, longest: usize) -> usize {
        let row = self.row_bytes(longest);
        let block = self.replay.as_ref().map_or(0, |replay| replay.reach(row));
        row.max(block) + self.frame.end_of_output.len() + SLACK
    }

    fn row_bytes(&self, length: usize) -> usize {
        self.overhead + self.cells.most_bytes(length)
    }

    /// Starts a chunk with what comes before all rows, if the format has such a thing.
    pub fn begin(&self, cursor: &Cursor, out: &mut [u8], chunk: &mut Chunk) {
        let mut pen = Pen::new(out, chunk.len());
        pen.put_exact(if cursor.is_done() {
            self.frame.no_rows
        } else {
            self.frame.start_of_output
        });
        chunk.extend(pen.at(), 0);
    }

    /// Appends the block or row that `cursor` stands on, and advances it.
    pub fn render(&mut self, cursor: &mut Cursor, out: &mut [u8], chunk: &mut Chunk) -> Result<()> {
        let mut pen = Pen::new(out, chunk.len());
        let shape = self.shape(cursor.length());
        let rows = if let Some(replay) = self.replay.as_mut().filter(|_| shape.rows > 0)
            && let Some(block) = cursor.block(shape)
        {
            pen.put_with(|out| {
                replay.block(&block, &self.cells, &self.frame, self.number.as_mut(), out)
            });
            block.rows()
        } else {
            if let (Some(number), Some(index)) = (&mut self.number, cursor.drawn_index()) {
                number.set(index);
            }
            self.row(cursor.row(), &mut pen);
            1
        };
        let advanced = cursor.advance();
        if cursor.is_done() && !self.frame.end_of_output.is_empty() {
            pen.back(self.frame.between_rows);
            pen.put_exact(self.frame.end_of_output);
        }
        chunk.extend(pen.at(), rows);
        advanced
    }

    fn shape(&mut self, length: usize) -> Shape {
        match (self.shape, &self.replay) {
            (Some((known, shape)), _) if known == length => shape,
            (_, Some(replay)) => {
                self.shape
                    .insert((length, replay.shape(self.row_bytes(length), self.number.is_some())))
                    .1
            }
            (_, None) => Shape::default(),
        }
    }

    /// The plain path.
    #[inline(always)]
    fn row(&mut self, row: &[Id], pen: &mut Pen<'_>) {
        if let Some(number) = &mut self.number {
            number.put_next(pen);
        }
        if row.is_empty() {
            return pen.put_exact(&self.frame.empty_row);
        }
        pen.put::<16>(self.frame.open.piece());
        for cell in self.cells.pieces(row) {
            pen.put::<16>(cell);
        }
        pen.back(self.cells.separator_len());
        pen.put::<16>(self.frame.close.piece());
    }
}
