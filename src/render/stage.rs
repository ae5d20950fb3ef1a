//! The text of a block, laid out once for the kernels to copy from.
//!
//! Between the moving places of one row and those of the next there is always the same *gap*: the
//! end of the one row and the start of the other. The stage holds the movers' cells, then the gap.

use std::ops::Range;
use std::slice::ChunksExact;

use super::cells::Cells;
use super::memo::Memo;
use super::pen::{Area, Pen, Piece, Snippet, new_area};
use super::phrases::{Phrases, Run};
use crate::algo::block::{Block, GUEST, Slot};

/// What stands before the cells of each row, and after them.
pub type Brackets<'a> = [&'a Snippet; 2];

/// Where on the stage one row ends and the next one starts.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub start: usize,
    pub row_start: usize,
    pub end: usize,
}

impl Gap {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.end - self.start
    }
}

pub struct Stage {
    pub bytes: Box<Area>,
    /// Where each mover starts, and where the last one ends. The length spares a bounds check on
    /// every [`Slot`].
    starts: [u16; 256],
    pub separator_len: usize,
    /// The gap that leads to the block's first line. Without guests it is the only one.
    pub gap: Gap,
    /// With guests: the gap after the guest in each line.
    pub gaps: Vec<Gap>,
    /// Where each phrase starts, and its length. This too spares a bounds check.
    pub spans: Box<[[u16; 2]; 1 << 16]>,
    phrases: Box<Area>,
    /// The places before those that move.
    pub memo: Memo,
}

impl Stage {
    pub fn new(cells: &Cells) -> Self {
        Self {
            bytes: new_area(),
            starts: [0; 256],
            separator_len: cells.separator_len(),
            gap: Gap::default(),
            gaps: Vec::new(),
            spans: vec![[0; 2]; 1 << 16].try_into().expect("the length is right"),
            phrases: new_area(),
            memo: Memo::default(),
        }
    }

    /// Lays out a block without guests.
    #[inline]
    pub fn set_movers(&mut self, block: &Block<'_>, cells: &Cells, brackets: Brackets<'_>) {
        let mut pen = Pen::new(&mut *self.bytes, 0);
        self.gaps.clear();
        for (end, &id) in self.starts[1..].iter_mut().zip(&*block.movers) {
            pen.put::<16>(cells.piece(id));
            *end = pen.at() as u16;
        }
        self.gap = lay_gap(block, [&[], &[]], cells, brackets, &mut self.memo, &mut pen);
    }

    /// Lays out a block with guests. Only they move, so the movers are part of the gaps.
    pub fn set_guests(&mut self, block: &Block<'_>, cells: &Cells, brackets: Brackets<'_>) {
        let mut pen = Pen::new(&mut *self.bytes, 0);
        self.gaps.clear();
        if block.movers.is_empty() {
            pen.put::<16>(cells.separator());
            self.gap = lay_gap(block, [&[], &[]], cells, brackets, &mut self.memo, &mut pen);
            return self.gaps.push(self.gap);
        }
        let sides = |line| <[Slot]>::split(line, |&slot| slot == GUEST);
        for (line, next) in block.pattern.lines().zip(block.pattern.lines().cycle().skip(1)) {
            let slots =
                [sides(line).next_back(), sides(next).next()].map(Option::unwrap_or_default);
            pen.put::<16>(cells.separator());
            self.gap = lay_gap(block, slots, cells, brackets, &mut self.memo, &mut pen);
            self.gaps.push(self.gap);
        }
    }

    /// Puts the phrases together from the staged movers, and returns the length of the longest.
    #[inline(always)]
    pub fn set_phrases<const N: usize>(&mut self, table: &Phrases) -> usize {
        match table.per_phrase {
            1 => self.point_at(&table.runs),
            2 => self.join::<N>(table.runs.chunks_exact(2)),
            3 => self.join::<N>(table.runs.chunks_exact(3)),
            runs => self.join::<N>(table.runs.chunks_exact(runs)),
        }
    }

    /// Phrases of one run each are on the stage already.
    fn point_at(&mut self, runs: &[Run]) -> usize {
        let spans = runs.iter().zip(&mut *self.spans).map(|(run, span)| {
            let (start, end) = (self.starts[usize::from(run[0])], self.starts[usize::from(run[1])]);
            *span = [start, end - start];
            end - start
        });
        spans.fold(0, u16::max).into()
    }

    /// What the spans of `table` point into.
    #[inline(always)]
    pub fn text_of(&self, table: &Phrases) -> &Area {
        if table.per_phrase == 1 { &self.bytes } else { &self.phrases }
    }

    #[inline(always)]
    fn join<const N: usize>(&mut self, phrases: ChunksExact<'_, Run>) -> usize {
        let (bytes, starts) = (&*self.bytes, &self.starts);
        let (mut pen, mut longest) = (Pen::new(&mut *self.phrases, 0), 0);
        for (runs, span) in phrases.zip(&mut *self.spans) {
            let start = pen.at();
            for &[first, end] in runs {
                let (from, to) = (starts[usize::from(first)], starts[usize::from(end)]);
                pen.put::<N>(piece(bytes, from.into()..to.into()));
            }
            *span = [start as u16, (pen.at() - start) as u16];
            longest = longest.max(pen.at() - start);
        }
        longest
    }

    /// The bytes of a row besides its moving places.
    pub fn unmoved_len(&self) -> usize {
        let ending = self.gaps.first().unwrap_or(&self.gap);
        (self.gap.end - self.gap.row_start) + (ending.row_start - ending.start)
    }

    /// Where the movers from `first` up to, not including, `end` are, with their separators.
    #[inline(always)]
    pub fn span(&self, first: Slot, end: Slot) -> Range<usize> {
        self.starts[usize::from(first)].into()..self.starts[usize::from(end)].into()
    }
}

#[inline(always)]
pub fn piece(bytes: &Area, span: Range<usize>) -> Piece<'_, Area> {
    Piece { bytes, start: span.start, len: span.end - span.start }
}

/// Lays out a gap from just after a separator, which becomes part of it if cells follow. It starts
/// with the movers in `first` and ends with those in `last`.
#[inline(always)]
fn lay_gap(
    block: &Block<'_>,
    [first, last]: [&[Slot]; 2],
    cells: &Cells,
    [open, close]: Brackets<'_>,
    memo: &mut Memo,
    pen: &mut Pen<'_, Area>,
) -> Gap {
    let mover = |&slot: &Slot| block.movers[usize::from(slot)];
    let mut start = pen.at();
    cells.put_all(first.iter().map(mover), pen);
    cells.put_all(&*block.after, pen);
    if pen.at() > start {
        start -= cells.separator_len();
        pen.back(cells.separator_len());
    }
    pen.put::<16>(close.piece());
    let row_start = pen.at();
    pen.put::<16>(open.piece());
    memo.put_all(block.before, cells, pen);
    cells.put_all(last.iter().map(mover), pen);
    Gap { start, row_start, end: pen.at() }
}
