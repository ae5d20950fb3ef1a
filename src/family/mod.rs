//! The ways to number rows. Each is a [`Family`].

pub mod circles;
pub mod combinations;
pub mod cover;
pub mod dictionary;
mod digits;
pub mod draw;
pub mod interleavings;
pub mod no_rows;
mod pascal;
pub mod product;
pub mod repetition;
pub mod ruled;
pub mod stock;
pub mod subsets;
mod tree;

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use crate::algo::{Mirror, Order};
use crate::error::Result;
use draw::{Draw, NearDraw};

/// [`Family::lengths_worth_asking`] for the families whose `plainly_exceeds` takes a search.
const LENGTHS_WORTH_A_SEARCH: usize = 64;

/// An [`Order`] that can say how many rows it has. No length is above the number of elements,
/// unless they may repeat.
pub trait Family: Order {
    /// The number of rows of each length.
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>>;

    /// A way to draw uniform rows of a length that has some. Without one, the caller jumps to a
    /// random index.
    fn draw(&self, _length: usize) -> Option<Draw> {
        None
    }

    /// Like `draw`, where rows need only be nearly uniform. The length may have no rows.
    fn draw_nearly(&self, length: usize) -> Option<NearDraw> {
        match self.has_rows(length) {
            Ok(true) => self.draw(length).map(draw::as_near),
            Ok(false) | Err(_) => None,
        }
    }

    /// Whether a length has any row. This counts nothing.
    fn has_rows(&self, length: usize) -> Result<bool> {
        Ok(self.start(length, &BigUint::ZERO)?.is_some())
    }

    /// Whether a length has more than `rows` rows, if that shows without counting them all. `false`
    /// may also mean that the family cannot tell.
    fn plainly_exceeds(&self, _length: usize, _rows: &BigUint) -> bool {
        false
    }

    /// For how many consecutive lengths `plainly_exceeds` is worth asking.
    fn lengths_worth_asking(&self) -> usize {
        usize::MAX
    }
}

impl<F: Family> Family for Mirror<F> {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        self.0.counts(lengths)
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        self.0.plainly_exceeds(length, rows)
    }
}
