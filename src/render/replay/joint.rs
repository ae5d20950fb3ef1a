//! The text that all rows of a block share.
//!
//! The *joint* is what lies between the movers of two rows: the end of one row, and then the start
//! of the next. In JSON Lines, with the front `a b`, the movers `m n` and the back `z`:
//!
//! ```text
//! ["a","b","m","n","z"]⏎["a","b","n","m","z"]⏎
//!                 └─end┘└─start─┘
//! ```

use crate::algo::Block;
use crate::render::cells::Cells;
use crate::render::format::Frame;
use crate::render::writer::{Piece, SLACK, Writer};

#[derive(Default)]
pub struct Joint {
    /// The end of a row, the start of a row, and slack.
    bytes: Vec<u8>,
    /// The length of the end of a row.
    end_len: usize,
    /// The length of the end and the start together.
    len: usize,
}

impl Joint {
    /// Makes this the joint of `block`.
    #[inline]
    pub fn set(&mut self, block: &Block, cells: &Cells, frame: &Frame) {
        // One more cell leaves room for the separator after the last mover.
        let most_bytes = frame.len() + cells.most_bytes(block.front.len() + block.back.len() + 1);
        if self.bytes.len() < most_bytes + SLACK {
            self.bytes.resize(most_bytes + SLACK, 0);
        }
        let mut writer = Writer { out: &mut self.bytes, at: 0 };

        // The end opens with the last mover's separator, and each cell of the back brings its own.
        // A row has no separator after its last cell, so the last one written is taken back.
        writer.put::<16>(cells.separator());
        cells.put_all(&block.back, &mut writer);
        writer.take_back(cells.separator_len());
        writer.put::<16>(frame.close.piece());
        self.end_len = writer.at;

        writer.put::<16>(frame.open.piece());
        cells.put_all(&block.front, &mut writer);
        self.len = writer.at;
    }

    /// The end of a row, and then the start of the next.
    #[inline(always)]
    pub fn whole(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes, len: self.len }
    }

    /// What follows the last mover of a row, in place of that mover's separator.
    #[inline(always)]
    pub fn end(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes, len: self.end_len }
    }

    /// What stands before the first mover of a row.
    #[inline(always)]
    pub fn start(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes[self.end_len..], len: self.len - self.end_len }
    }
}
