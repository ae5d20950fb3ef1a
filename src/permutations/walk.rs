//! Stepping through a part of a listing: row by row at first, and then block by block.
//!
//! A cursor makes the rows, and a [`BlockDealer`] holds the row or block that was *loaded* last. The
//! cursor advances only when a further row is wanted, so its error comes after all earlier rows.

use std::ops::ControlFlow;

use super::deal::BlockDealer;
use super::listing::Listing;
use crate::error::{Error, Result};
use crate::sequence::{Cursor, Part};

/// The rows that are stepped through before the first block. Recording a pattern costs about as
/// much as these, so a short run does not pay for it.
const ROWS_BEFORE_BLOCKS: u64 = 720;
/// The most rows in a block, and the most places in all its rows.
const MOST_BLOCK_ROWS: usize = 4096;
const MOST_BLOCK_PLACES: usize = 1 << 20;

/// Rows that are being stepped through. Every method must be given the same listing.
pub struct Walk<'a, T> {
    supply: Supply,
    dealer: BlockDealer<'a, T>,
    /// How many rows the dealer has been given.
    loaded: u64,
}

/// Where the rows come from once the dealer has none left. It closes only on an empty dealer.
#[allow(clippy::large_enum_variant, reason = "a box would add an allocation to every short run")]
enum Supply {
    /// The cursor stands on the rows that were loaded last, if any were.
    Open(Cursor),
    /// This error is the last item.
    Failed(Error),
    Ended,
}

impl<'a, T> Walk<'a, T> {
    pub fn new(listing: &Listing<'a, T>, part: &Part) -> Self {
        let supply = match listing.sequence().and_then(|sequence| Cursor::new(sequence, part)) {
            Ok(cursor) => Supply::Open(cursor),
            Err(error) => Supply::Failed(error),
        };
        Self { supply, dealer: BlockDealer::new(), loaded: 0 }
    }

    /// A copy of this walk, with its error if it has one, or `None` while the walk is open.
    pub fn clone_if_over(&self) -> Option<Self> {
        let supply = match &self.supply {
            Supply::Open(_) => return None,
            Supply::Failed(error) => Supply::Failed(error.clone()),
            Supply::Ended => Supply::Ended,
        };
        Some(Self { supply, dealer: BlockDealer::new(), loaded: self.loaded })
    }

    /// Whether the walk has yet to meet its end or an error. An open walk may have no rows left.
    pub fn is_open(&self) -> bool {
        matches!(self.supply, Supply::Open(_))
    }

    /// The error that is known to be the next item.
    pub fn error(&self) -> Option<&Error> {
        match &self.supply {
            Supply::Failed(error) => Some(error),
            _ => None,
        }
    }

    /// How many rows have been given or passed over.
    pub fn passed(&self) -> u64 {
        self.loaded - self.dealer.rows_left() as u64
    }

    /// Whether a row is left. If none is, [`end`](Self::end) tells why.
    #[inline]
    pub fn has_row(&mut self, listing: &Listing<'a, T>) -> bool {
        if self.dealer.rows_left() == 0 {
            self.load_out_of_line(listing);
        }
        self.dealer.rows_left() > 0
    }

    /// The row that [`has_row`](Self::has_row) has found.
    #[inline(always)]
    pub fn take_row(&mut self) -> Vec<&'a T> {
        self.dealer.take_row()
    }

    /// Passes over so many `rows`, or all that are left. An error stays the next item.
    pub fn skip(&mut self, listing: &Listing<'a, T>, mut rows: u64) {
        while rows > self.dealer.rows_left() as u64 && self.is_open() {
            rows -= self.dealer.rows_left() as u64;
            self.dealer.skip(self.dealer.rows_left());
            self.load_out_of_line(listing);
        }
        self.dealer.skip(rows.min(self.dealer.rows_left() as u64) as usize);
    }

    /// Folds the rows that are left. After them, [`end`](Self::end) tells of an error.
    #[inline]
    pub fn fold<A>(
        &mut self,
        listing: &Listing<'a, T>,
        mut folded: A,
        mut fold: impl FnMut(A, Vec<&'a T>) -> A,
    ) -> A {
        while self.has_row(listing) {
            folded = self.dealer.fold(folded, &mut fold);
        }
        folded
    }

    /// Calls `visitor` on each row that is left, until it breaks.
    #[inline]
    pub fn visit<B>(
        &mut self,
        listing: &Listing<'a, T>,
        mut visitor: impl FnMut(&[&'a T]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>> {
        while self.is_open() {
            if let ControlFlow::Break(value) = self.dealer.visit(&mut visitor) {
                return Ok(ControlFlow::Break(value));
            }
            self.load(listing);
        }
        self.end().map(ControlFlow::Continue)
    }

    /// Gives the dealer, which has no rows left, the next row or block. If there is none, the
    /// supply is closed.
    #[inline(always)]
    fn load(&mut self, listing: &Listing<'a, T>) {
        let Supply::Open(cursor) = &mut self.supply else { return };
        if self.loaded > 0
            && let Err(error) = cursor.advance()
        {
            self.supply = Supply::Failed(error);
            return;
        }
        if cursor.is_done() {
            self.supply = Supply::Ended;
            return;
        }
        if self.loaded < ROWS_BEFORE_BLOCKS {
            self.dealer.load_row(cursor.row(), listing.element_by_id());
        } else {
            let most = MOST_BLOCK_ROWS.min(MOST_BLOCK_PLACES / cursor.length().max(1));
            self.dealer.load_block(cursor.block(most.max(1)), listing.element_by_id());
        }
        self.loaded += self.dealer.rows_left() as u64;
    }

    /// [`load`](Self::load) without inlining, which keeps the iterator's `next` small.
    #[inline(never)]
    fn load_out_of_line(&mut self, listing: &Listing<'a, T>) {
        self.load(listing);
    }

    /// Ends a walk that has no rows left, and gives its error once.
    pub fn end(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.supply, Supply::Ended) {
            Supply::Failed(error) => Err(error),
            _ => Ok(()),
        }
    }
}
