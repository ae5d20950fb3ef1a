//! The fast path: writing the rows of a block.
//!
//! Between the moving places of one row and those of the next there is always the same text, the
//! [`Joint`]. It is put together once for a block. Then one of two kernels writes the rows:
//!
//! | kernel | for | work per row |
//! |---|---|---|
//! | [`shuffle`] | narrow rows whose cells are equally wide | part of a byte shuffle |
//! | [`copy`] | all others whose cells are under 64 bytes | a few overlapping copies |
//!
//! Each prepares a table from the pattern, and keeps it in a [`cache`] for later blocks.

mod cache;
mod copy;
mod joint;
mod parts;
mod shuffle;
mod vectors;

pub use vectors::Vectors;

use super::cells::Cells;
use super::format::Frame;
use super::number::Number;
use crate::algo::Block;
use copy::Copier;
use joint::Joint;
use shuffle::Shuffler;

pub struct Replay {
    vectors: Vectors,
    joint: Joint,
    shuffler: Shuffler,
    copier: Copier,
}

impl Replay {
    pub fn new(vectors: Vectors) -> Self {
        let (joint, shuffler, copier) = Default::default();
        Self { vectors, joint, shuffler, copier }
    }

    /// Writes the rows of `block` and returns their length, unless its cells are too wide.
    #[inline]
    pub fn write(
        &mut self,
        block: &Block,
        (cells, frame): (&Cells, &Frame),
        mut number: Option<&mut Number>,
        out: &mut [u8],
    ) -> Option<usize> {
        let Self { vectors: Vectors { level, can_shuffle }, joint, shuffler, copier } = self;
        joint.set(block, cells, frame);
        if *can_shuffle && number.is_none() && shuffle::suits(block, cells, joint) {
            return Some(shuffler.write(*level, block, cells, joint, out));
        }
        // The narrowest stores that hold every part are the quickest.
        let text = (block, cells, &*joint);
        (copier.write::<16>(*level, text, number.as_deref_mut(), out))
            .or_else(|| copier.write::<32>(*level, text, number.as_deref_mut(), out))
            .or_else(|| copier.write::<64>(*level, text, number, out))
    }
}
