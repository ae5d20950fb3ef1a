//! The text of a block, laid out once for the kernels to copy from.
//!
//! Between the moving places of one row and those of the next there is always the same *gap*: the
//! end of the one row and the start of the other. The stage holds the movers' cells, then the gap.

use std::ops::Range;

use super::cells::Cells;
use super::format::Frame;
use super::number::Number;
use super::pen::{Pen, Piece, SLACK};
use crate::algo::Id;
use crate::algo::block::{Block, GUEST, Slot};

/// The most bytes in a block.
pub const BLOCK_BYTES: usize = 32 << 10;

pub struct Stage {
    bytes: Vec<u8>,
    /// Where each mover starts, and where the last one ends. The length spares a bounds check on
    /// every [`Slot`].
    starts: [u32; 256],
    separator_len: usize,
    /// For each gap: where it starts, where the next row starts, and where it ends.
    gaps: Vec<[usize; 3]>,
}

impl Stage {
    pub fn new() -> Self {
        Self {
            bytes: vec![0; 2 * BLOCK_BYTES + SLACK],
            starts: [0; 256],
            separator_len: 0,
            gaps: Vec::new(),
        }
    }

    /// Lays out a block without guests. It has one gap.
    #[inline(always)]
    pub fn set_movers(&mut self, block: &Block<'_>, cells: &Cells, frame: &Frame) {
        let mut pen = Pen::new(&mut self.bytes, 0);
        for (end, &id) in self.starts[1..].iter_mut().zip(&*block.movers) {
            pen.put::<16>(cells.piece(id));
            *end = pen.at() as u32;
        }
        self.separator_len = cells.separator_len();
        self.gaps.clear();
        let (after, before) = (block.after.iter().copied(), block.before.iter().copied());
        self.gaps.push(lay_gap(after, before, cells, frame, &mut pen));
    }

    /// Lays out a block with guests. Only they move, and there is a gap after each line's guest.
    #[inline(always)]
    pub fn set_guests(&mut self, block: &Block<'_>, cells: &Cells, frame: &Frame) {
        let mut pen = Pen::new(&mut self.bytes, 0);
        let mover = |&slot: &Slot| block.movers[usize::from(slot)];
        let is_mover = |slot: &&Slot| **slot != GUEST;
        self.gaps.clear();
        for (line, next) in block.pattern.lines().zip(block.pattern.lines().cycle().skip(1)) {
            let after = line
                .iter()
                .skip_while(is_mover)
                .skip(1)
                .map(mover)
                .chain(block.after.iter().copied());
            let before =
                block.before.iter().copied().chain(next.iter().take_while(is_mover).map(mover));
            // The separator that follows the guest.
            pen.put::<16>(cells.separator());
            self.gaps.push(lay_gap(after, before, cells, frame, &mut pen));
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Where the movers from `first` up to, not including, `end` are, with their separators.
    #[inline(always)]
    pub fn span(&self, first: Slot, end: Slot) -> Range<usize> {
        self.starts[usize::from(first)] as usize..self.starts[usize::from(end)] as usize
    }

    #[inline(always)]
    pub fn separator_len(&self) -> usize {
        self.separator_len
    }

    /// Where the one gap's two parts are: the end of a row, and the start of one.
    #[inline(always)]
    pub fn fixed_spans(&self) -> (Range<usize>, Range<usize>) {
        let [start, middle, end] = self.gaps[0];
        (start..middle, middle..end)
    }

    /// The gaps. The last one leads to the block's first line.
    #[inline(always)]
    pub fn gaps(&self) -> impl DoubleEndedIterator<Item = Gap<'_>> + Clone {
        self.gaps.iter().map(|&[start, middle, end]| Gap {
            bytes: &self.bytes[start..],
            row_end: middle - start,
            len: end - start,
        })
    }
}

/// Lays out a gap from just after a separator, which becomes part of it if cells follow.
#[inline(always)]
fn lay_gap(
    after: impl Iterator<Item = Id>,
    before: impl Iterator<Item = Id>,
    cells: &Cells,
    frame: &Frame,
    pen: &mut Pen<'_>,
) -> [usize; 3] {
    let mut start = pen.at();
    let mut after = after.peekable();
    if after.peek().is_some() {
        start -= cells.separator_len();
        after.for_each(|id| pen.put::<16>(cells.piece(id)));
        pen.back(cells.separator_len());
    }
    pen.put::<16>(frame.close.piece());
    let middle = pen.at();
    pen.put::<16>(frame.open.piece());
    before.for_each(|id| pen.put::<16>(cells.piece(id)));
    [start, middle, pen.at()]
}

/// The end of one row and the start of the next, without its index.
#[derive(Clone, Copy)]
pub struct Gap<'a> {
    bytes: &'a [u8],
    row_end: usize,
    len: usize,
}

impl<'a> Gap<'a> {
    #[inline(always)]
    fn row_start(self) -> Piece<'a> {
        Piece { bytes: &self.bytes[self.row_end..], len: self.len - self.row_end }
    }
}

/// Writes the gaps of a block, with the index in the middle of each if rows are numbered.
pub struct Joint<'a> {
    number: Option<&'a mut Number>,
    rows_left: usize,
}

impl<'a> Joint<'a> {
    /// Starts the first of `rows` rows, which `gap` leads to.
    #[inline(always)]
    pub fn begin(
        mut number: Option<&'a mut Number>,
        rows: usize,
        gap: Gap<'_>,
        pen: &mut Pen<'_>,
    ) -> Self {
        if let Some(number) = &mut number {
            number.put_next(pen);
        }
        pen.put::<64>(gap.row_start());
        Self { number, rows_left: rows }
    }

    #[inline(always)]
    pub fn put(&mut self, gap: Gap<'_>, pen: &mut Pen<'_>) {
        let Some(number) = &mut self.number else {
            return pen.put::<64>(Piece { bytes: gap.bytes, len: gap.len });
        };
        pen.put::<64>(Piece { bytes: gap.bytes, len: gap.row_end });
        self.rows_left -= 1;
        if self.rows_left > 0 {
            number.put_next(pen);
        }
        pen.put::<64>(gap.row_start());
    }

    /// Takes back the start of a row that the last `gap` wrote.
    #[inline(always)]
    pub fn end(self, gap: Gap<'_>, pen: &mut Pen<'_>) {
        pen.back(gap.len - gap.row_end);
    }
}
