//! Block replay on a caller's references: dealing out the movers of a block, row after row.
//!
//! The front and the back are put in place once for each block. A row then costs a store for each
//! moving place, or fewer where a visit can deal the movers in [`pairs`].
//!
//! With the front `d` and the movers `a b c`, the buffer is `d _ _ _` and the *moving places* are
//! `1..4`. The pattern's line `2 0 1` deals `c a b` into them.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::pairs::{self, Deal, Table};
use crate::algo::{Block, Id, Pattern, Slot};

/// One block as references, and the rows of it that are left.
pub struct BlockDealer<'a, T> {
    /// The front, the moving places and the back.
    row: Vec<&'a T>,
    /// The moving places of `row`. A single row has none.
    moving: Range<usize>,
    movers: Vec<&'a T>,
    /// `None` until a block has movers.
    pattern: Option<Arc<Pattern>>,
    /// The pattern's lines that are still to be dealt. A single row counts as one line.
    lines: Range<usize>,
    /// `None` until a block is dealt in pairs.
    table: Option<Box<Table<'a, T>>>,
}

impl<'a, T> BlockDealer<'a, T> {
    pub fn new() -> Self {
        let (row, movers) = (Vec::new(), Vec::new());
        Self { row, moving: 0..0, movers, pattern: None, lines: 0..0, table: None }
    }

    pub fn rows_left(&self) -> usize {
        self.lines.len()
    }

    /// Passes over so many `rows`, which must be left.
    pub fn skip(&mut self, rows: usize) {
        debug_assert!(rows <= self.rows_left());
        self.lines.start += rows;
    }

    /// Replaces the rows left by the single `row`. `element` turns an id into its element.
    #[inline]
    pub fn load_row(&mut self, row: &[Id], element: impl Fn(&Id) -> &'a T) {
        self.row.clear();
        self.row.extend(row.iter().map(element));
        self.moving = 0..0;
        self.lines = 0..1;
    }

    /// Replaces the rows left by those of `block`.
    pub fn load_block(&mut self, block: &Block, element: impl Fn(&Id) -> &'a T) {
        self.load_row(&block.front, &element);
        if block.is_single_row() {
            return;
        }
        self.movers.clear();
        self.movers.extend(block.movers.iter().map(&element));
        self.moving = block.front.len()..block.front.len() + block.pattern.places;
        // Any element will do here, as each row is dealt before it is seen.
        self.row.resize(self.moving.end, self.movers[0]);
        self.row.extend(block.back.iter().map(&element));
        self.lines = 0..block.rows;
        if !self.pattern.as_ref().is_some_and(|known| Arc::ptr_eq(known, &block.pattern)) {
            self.pattern = Some(block.pattern.clone());
        }
    }

    /// The next row, which must be left.
    #[inline(always)]
    pub fn take_row(&mut self) -> Vec<&'a T> {
        let number = self.lines.next().expect("a row is left");
        self.parts().row(number).into_vec()
    }

    /// Folds the rows that are left. That is quicker than taking each, as the block's parts are
    /// looked up once.
    #[inline]
    pub fn fold<A>(&mut self, mut folded: A, fold: &mut impl FnMut(A, Vec<&'a T>) -> A) -> A {
        let lines = std::mem::take(&mut self.lines);
        let parts = self.parts();
        for number in lines {
            folded = fold(folded, parts.row(number).into_vec());
        }
        folded
    }

    #[inline(always)]
    fn parts(&self) -> Parts<'_, 'a, T> {
        Parts {
            row: &self.row,
            start: self.moving.start,
            places: self.moving.end - self.moving.start,
            movers: &self.movers,
            slots: self.pattern.as_ref().map_or(&[], |pattern| &pattern.slots),
        }
    }

    /// Calls `visitor` on each row that is left, until it breaks.
    #[inline]
    pub fn visit<B>(
        &mut self,
        visitor: &mut impl FnMut(&[&'a T]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.moving.is_empty() {
            return match self.lines.next() {
                Some(_) => visitor(&self.row),
                None => ControlFlow::Continue(()),
            };
        }
        let pattern = self.pattern.as_ref().expect("a block with movers has a pattern");
        if pairs::suit(self.moving.len(), self.movers.len(), self.rows_left()) {
            let table = self.table.get_or_insert_with(|| Box::new([[self.movers[0]; 2]; 256]));
            pairs::fill(table, &self.movers);
            let (lines, row, moving) = (&mut self.lines, &mut self.row, self.moving.clone());
            return Deal { table, paired: pattern.paired(), lines, row, moving }.visit(visitor);
        }
        for line in &mut self.lines {
            deal(&self.movers, pattern.line(line), &mut self.row[self.moving.clone()]);
            visitor(&self.row)?;
        }
        ControlFlow::Continue(())
    }
}

/// What it takes to make any row of a block in an allocation of its own.
struct Parts<'d, 'a, T> {
    /// The front and the back are in place.
    row: &'d [&'a T],
    /// The first moving place, and how many there are.
    start: usize,
    places: usize,
    movers: &'d [&'a T],
    /// The pattern's lines, end to end.
    slots: &'d [Slot],
}

impl<'a, T> Parts<'_, 'a, T> {
    /// The row of the line with this `number`.
    ///
    /// A boxed slice stays in registers. A vector would go through memory, and reading it back
    /// stalls for as long as all the rest takes. Inlining saves a further tenth.
    #[inline(always)]
    fn row(&self, number: usize) -> Box<[&'a T]> {
        let line = &self.slots[number * self.places..][..self.places];
        // At a constant length, a short row takes no call to copy it and no loop.
        match self.row.len() {
            2 => self.short_row::<2>(line),
            3 => self.short_row::<3>(line),
            4 => self.short_row::<4>(line),
            5 => self.short_row::<5>(line),
            6 => self.short_row::<6>(line),
            _ => {
                let mut row: Box<[&'a T]> = self.row.into();
                deal(self.movers, line, &mut row[self.start..]);
                row
            }
        }
    }

    /// The row of `line`, where rows have this `LENGTH`. If all places move, nothing is copied.
    #[inline(always)]
    fn short_row<const LENGTH: usize>(&self, line: &[Slot]) -> Box<[&'a T]> {
        if line.len() == LENGTH {
            let mover = |place: usize| self.movers[usize::from(line[place])];
            return Box::new(std::array::from_fn::<_, LENGTH, _>(mover));
        }
        let mut row = Box::new(std::array::from_fn::<_, LENGTH, _>(|place| self.row[place]));
        deal(self.movers, line, &mut row[self.start..]);
        row
    }
}

/// Puts in each of `places` the mover that `line` names for it.
#[inline]
fn deal<'a, T>(movers: &[&'a T], line: &[Slot], places: &mut [&'a T]) {
    for (place, &slot) in places.iter_mut().zip(line) {
        *place = movers[usize::from(slot)];
    }
}
