//! The fast path: writing the rows of a block.
//!
//! Between the movers of one row and the movers of the next there is always the same text, the
//! [`Joint`]. It is put together once for a block. Then one of three *kernels*, or inner loops,
//! writes the rows:
//!
//! | kernel | for | work per row |
//! |---|---|---|
//! | [`stencil`] | blocks that recur, and have a short joint | part of a byte shuffle |
//! | [`shuffle`] | narrow rows whose cells are equally wide | part of a byte shuffle |
//! | [`copy`] | all others whose cells are under 64 bytes | a few overlapping copies |
//!
//! Each kernel prepares a table from the block's pattern, and keeps the table in a [`cache`] for
//! later blocks. Each may write a little past the end of the block, into the output's *slack*: see
//! [`super::writer`].

mod cache;
mod copy;
mod joint;
mod phrases;
mod shuffle;
mod stencil;
mod vectors;

pub use vectors::Vectors;

use super::cells::Cells;
use super::format::Frame;
use super::number::Number;
use crate::algo::Block;
use copy::Copier;
use joint::Joint;
use shuffle::Shuffler;
use stencil::Stenciller;

/// The kernels, with the tables and buffers that they keep from block to block.
pub struct Replay {
    vectors: Vectors,
    joint: Joint,
    stenciller: Stenciller,
    shuffler: Shuffler,
    copier: Copier,
}

impl Replay {
    pub fn new(vectors: Vectors) -> Self {
        Self {
            vectors,
            joint: Joint::default(),
            stenciller: Stenciller::default(),
            shuffler: Shuffler::default(),
            copier: Copier::default(),
        }
    }

    /// Writes the rows of `block` at the start of `out`, and returns their length in bytes. If
    /// there is a `number`, it is written before each row as that row's index, and goes up by one.
    ///
    /// `None` means that the cells are too wide for any kernel, and nothing was written.
    #[inline]
    pub fn write(
        &mut self,
        block: &Block,
        cells: &Cells,
        frame: &Frame,
        number: Option<&mut Number>,
        out: &mut [u8],
    ) -> Option<usize> {
        debug_assert!((1..=block.pattern.rows).contains(&block.rows));
        let Vectors { level, can_shuffle } = self.vectors;
        self.joint.set(block, cells, frame);
        let may_shuffle = can_shuffle && number.is_none();
        if may_shuffle && stencil::suits(block, &self.joint) {
            return Some(self.stenciller.write(level, block, cells, &self.joint, out));
        }
        if may_shuffle && shuffle::suits(block, cells, &self.joint) {
            return Some(self.shuffler.write(level, block, cells, &self.joint, out));
        }
        self.copier.write(level, block, cells, &self.joint, number, out)
    }
}
