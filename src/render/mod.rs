//! Turning rows and blocks into bytes.
//!
//! Each element is encoded once, as a cell ([`cells`]). A format is then only the bytes before,
//! between and after the cells ([`format`]), so all formats share one plain path, row by row, and
//! one fast path, block by block ([`replay`]).

mod cells;
mod chunk;
mod element;
mod format;
mod kernels;
mod memo;
mod number;
mod parse;
mod pen;
mod phrases;
mod replay;
mod source;
mod stage;
mod stencil;
mod strategy;
mod tables;
mod tape;
#[cfg(test)]
mod tests;
mod vectors;

use std::cell::OnceCell;

use num_bigint::BigUint;

pub use cells::Cells;
pub use chunk::Chunk;
pub use element::{Element, Unfit};
pub use format::{Format, Style, shell_word};
pub use parse::{Misread, Parser, Reading};
pub use source::Source;
pub use tape::Tape;
pub use vectors::Vectors;

use crate::algo::block::Shape;
use crate::error::Result;
use cells::PADDING;
use number::Number;
use pen::Pen;
use replay::{Replay, Text};
use strategy::{Conditions, Strategy};

pub struct Renderer {
    text: Text,
    number: Option<Number>,
    conditions: Conditions,
    /// `None` keeps to the plain path.
    replay: Option<Replay>,
    /// The length last seen, and the strategy for it.
    strategy: Option<(usize, Strategy)>,
}

impl Renderer {
    pub fn new(cells: Cells, style: &Style, vectors: Vectors) -> Self {
        let frame = style.frame();
        let number = frame.before_index.as_ref().map(|lead| Number::new(lead));
        let can_pad = ![&style.prefix, &style.suffix].iter().any(|text| text.contains(&PADDING));
        let conditions =
            Conditions { vectors, overhead: frame.len(), numbered: style.numbered, can_pad };
        let replay = Some(Replay::new(&cells, vectors));
        let text = Text { cells, frame, padded: OnceCell::new() };
        Self { text, number, conditions, replay, strategy: None }
    }

    /// Sets the index of the next row. No later one is far above `largest`.
    #[inline]
    pub fn start(&mut self, first: &BigUint, largest: &BigUint) {
        if let Some(number) = &mut self.number {
            number.set(first);
            // A digit stands for more than three bits, and a run adds fewer than 2^64 to an index.
            self.conditions.overhead =
                self.text.frame.len() + largest.bits().max(64) as usize / 3 + 1;
        }
    }

    /// Lets `encode` change the cells to those of other elements.
    #[inline]
    pub fn recast<T>(&mut self, encode: impl FnOnce(&mut Cells) -> T) -> T {
        (self.strategy, self.text.padded) = (None, OnceCell::new());
        self.replay.iter_mut().for_each(Replay::recast);
        encode(&mut self.text.cells)
    }

    /// The blocks that it asks for in rows of `length`.
    pub fn shape(&mut self, length: usize) -> Shape {
        self.strategy(length).shape
    }

    #[inline(always)]
    fn strategy(&mut self, length: usize) -> Strategy {
        match self.strategy {
            Some((known, strategy)) if known == length => strategy,
            _ => {
                self.strategy.insert((length, self.conditions.strategy(&self.text.cells, length))).1
            }
        }
    }

    /// How far past its start one call of `render` may write, for rows of up to `longest` cells.
    pub fn reach(&self, longest: usize) -> usize {
        self.conditions.reach(&self.text.cells, longest) + self.text.frame.end_of_output.len()
    }

    /// Starts a chunk with what comes before all rows, if the format has such a thing.
    pub fn begin(&self, cursor: &impl Source, out: &mut [u8], chunk: &mut Chunk) {
        let (frame, mut pen) = (&self.text.frame, Pen::new(out, chunk.len()));
        if !frame.start_of_output.is_empty() {
            pen.put_exact(if cursor.is_done() { frame.no_rows } else { frame.start_of_output });
            chunk.extend(pen.at(), 0);
        }
    }

    /// Appends the block or row that `cursor` stands on, and advances it.
    pub fn render(
        &mut self,
        cursor: &mut impl Source,
        out: &mut [u8],
        chunk: &mut Chunk,
    ) -> Result<()> {
        let mut pen = Pen::new(out, chunk.len());
        let rows = self.block(cursor, &mut pen).unwrap_or_else(|| {
            self.row(cursor, &mut pen);
            1
        });
        let (advanced, frame) = (cursor.advance(), &self.text.frame);
        if cursor.is_done() && !frame.end_of_output.is_empty() {
            pen.back(frame.between_rows);
            pen.put_exact(frame.end_of_output);
        }
        chunk.extend(pen.at(), rows);
        advanced
    }

    /// The fast path. Returns the number of rows, if a block opens here.
    #[inline(always)]
    fn block(&mut self, cursor: &mut impl Source, pen: &mut Pen<'_>) -> Option<usize> {
        // Sampled rows may all differ in length, and never make a block.
        let strategy = cursor.drawn_index().is_none().then(|| self.strategy(cursor.length()))?;
        let (replay, text) = (self.replay.as_mut()?, &self.text);
        let block = (strategy.shape.rows > 0).then(|| cursor.block(strategy.shape))??;
        pen.put_with(|out| match &mut self.number {
            Some(number) => replay.numbered(&block, text, number, &strategy, out),
            None => {
                let squeezed = strategy.squeezes.then(|| replay.squeezed(&block, text, out));
                let open = &text.frame.open;
                squeezed
                    .flatten()
                    .unwrap_or_else(|| replay.block(&block, text, open, &strategy, out))
            }
        });
        Some(block.rows())
    }

    /// The plain path.
    #[inline(always)]
    fn row(&mut self, cursor: &mut impl Source, pen: &mut Pen<'_>) {
        let Text { cells, frame, .. } = &self.text;
        if let Some(number) = &mut self.number {
            if let Some(index) = cursor.drawn_index() {
                number.set(index);
            }
            number.put_next(pen);
        }
        if cursor.length() == 0 {
            return pen.put_exact(&frame.empty_row);
        }
        pen.put::<16>(frame.open.piece());
        match &mut self.replay {
            Some(replay) => replay.memo().put_all(cursor.row(), cells, pen),
            None => cells.put_all(cursor.row(), pen),
        }
        pen.back(cells.separator_len());
        pen.put::<16>(frame.close.piece());
    }
}
