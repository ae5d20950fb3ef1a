//! The text that all rows of a block share.
//!
//! With the front `a b` and the back `z`, each row of JSON starts `["a","b",` and ends `,"z"]` and
//! a line break. The *joint* is that end and then that start: what lies between two rows' movers.

use crate::algo::Block;
use crate::render::cells::Cells;
use crate::render::format::Frame;
use crate::render::writer::{Piece, SLACK, Writer};

#[derive(Default)]
pub struct Joint {
    bytes: Vec<u8>,
    /// Where the end of one row gives way to the start of the next, and where that stops.
    middle: usize,
    len: usize,
}

impl Joint {
    #[inline]
    pub fn set(&mut self, block: &Block, cells: &Cells, frame: &Frame) {
        let most = frame.len() + cells.most_bytes(block.front.len() + block.back.len() + 1);
        self.bytes.resize(self.bytes.len().max(most + SLACK), 0);
        let mut writer = Writer { out: &mut self.bytes, at: 0 };
        writer.put::<16>(cells.separator());
        cells.put_all(&block.back, &mut writer);
        writer.at -= cells.separator_len();
        writer.put::<16>(frame.close.piece());
        self.middle = writer.at;
        writer.put::<16>(frame.open.piece());
        cells.put_all(&block.front, &mut writer);
        self.len = writer.at;
    }

    #[inline(always)]
    pub fn whole(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes, len: self.len }
    }

    /// What follows the last mover of a row, in place of its separator.
    #[inline(always)]
    pub fn end(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes, len: self.middle }
    }

    /// What stands before the first mover of a row.
    #[inline(always)]
    pub fn start(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes[self.middle..], len: self.len - self.middle }
    }
}
