//! The fast path: writing the rows of a block.
//!
//! Between the moving places of one row and those of the next there is always the same text, the
//! [`Joint`]. It is put together once for a block. Then one of two kernels writes the rows:
//!
//! | kernel | for | work per row |
//! |---|---|---|
//! | [`shuffle`] | narrow rows whose cells are equally wide | part of a byte shuffle |
//! | [`copy`] | all others | a few overlapping copies |
//!
//! Each prepares a table from the pattern, and keeps it in a [`cache`] for later blocks.

mod cache;
mod copy;
mod joint;
mod shuffle;
mod vectors;

pub use vectors::Vectors;

use super::cells::Cells;
use super::format::Frame;
use super::number::Number;
use super::writer::Writer;
use crate::algo::block::Block;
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

    /// Writes the rows of `block`. It may scribble on the room of one more.
    #[inline]
    pub fn write(
        &mut self,
        block: &Block,
        (cells, frame): (&Cells, &Frame),
        number: Option<&mut Number>,
        writer: &mut Writer<'_>,
    ) {
        let Self { vectors, joint, shuffler, copier } = self;
        joint.set(block, cells, frame);
        let out = &mut writer.out[writer.at..];
        writer.at +=
            if vectors.can_shuffle && number.is_none() && shuffle::suits(block, cells, joint) {
                shuffler.write(vectors.level, block, cells, joint, out)
            } else {
                copier.write(vectors.level, block, cells, joint, number, out)
            };
    }
}
