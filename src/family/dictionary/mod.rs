//! Dictionary order for short rows and for repeated elements.
//!
//! One tree lists the rows of every case. The indices are worked out in three ways, because the
//! general way is much slower than the other two:
//!
//! | way | applies |
//! |---|---|
//! | [`distinct`] | if no element has a copy |
//! | [`full`] | if the row has every element |
//! | [`short`] | otherwise |
//!
//! Equal elements are *copies* of one *value*, and each value has one id.

pub mod distinct;
pub mod full;
mod short;

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::tree::{Multiset, TreeRows};
use super::{Family, stock};
use crate::algo::{Generator, Id, Order};
use crate::error::Result;
use crate::family::draw::{self, Draw};
use crate::math::counts::{falling_counts, is_above, log2_factorial, log2_falling};
use short::Short;

pub struct Dictionary {
    /// How many interchangeable copies there are of each value.
    copies: Vec<u32>,
    elements: usize,
    short: Short,
    /// By length: a lower bound on the logarithm of its count. Only repeats need the table.
    log2_bounds: OnceLock<Vec<f64>>,
}

impl Dictionary {
    pub fn new(copies: Vec<u32>) -> Self {
        let elements = stock::total(&copies);
        Self { short: Short::new(copies.clone()), copies, elements, log2_bounds: OnceLock::new() }
    }

    fn has_repeats(&self) -> bool {
        self.elements > self.copies.len()
    }

    /// For each length, the logarithm of the number of rows over just one choice of elements, which
    /// is a lower bound on the count. The choice takes a copy of each value, then a second copy of
    /// each, and so on. Of `a a a b`, three places get `a b a`. Those make 3 of the 4 rows.
    fn compute_log2_bounds(&self) -> Vec<f64> {
        let copy_numbers = self.copies.iter().flat_map(|&copies| 1..=copies).sorted_unstable();
        let mut bounds = vec![0.0];
        // The k-th copy of a value multiplies by k the orders that look the same.
        let mut log2_alike: f64 = 0.0;
        for (copy_number, length) in copy_numbers.zip(1..) {
            log2_alike += f64::from(copy_number).log2();
            bounds.push(log2_factorial(length) - log2_alike);
        }
        bounds
    }
}

impl Order for Dictionary {
    fn elements(&self, _length: usize) -> usize {
        self.copies.len()
    }

    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if index.is_zero() {
            Ok(Some(stock::sorted(&self.copies).take(length).collect()))
        } else if !self.has_repeats() {
            distinct::row_at(self.elements, length, index)
        } else if length == self.elements {
            full::row_at(&self.copies, index)
        } else {
            self.short.row_at(length, index)
        }
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(row) = self.row_at(length, index)? else { return Ok(None) };
        let tree = Multiset::at(row, self.copies.clone());
        Ok(Some(TreeRows::boxed(tree, index.is_zero())))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        if !self.has_repeats() {
            distinct::rank(self.elements, row)
        } else if row.len() == self.elements {
            full::rank(&self.copies, row)
        } else {
            self.short.rank(row)
        }
    }
}

impl Family for Dictionary {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        if !self.has_repeats() {
            falling_counts(self.elements, lengths)
        } else if *lengths.start() == self.elements {
            Ok(vec![full::count(&self.copies)?])
        } else {
            let mut from_zero = self.short.counts(*lengths.end())?;
            Ok(from_zero.split_off(*lengths.start()))
        }
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        // The front of a shuffle would favour the values that have more copies.
        if self.has_repeats() && length != self.elements {
            return None;
        }
        Some(draw::shuffled(&self.copies, length))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        if !self.has_repeats() {
            return is_above(log2_falling(self.elements, length), rows);
        }
        let log2_bounds = self.log2_bounds.get_or_init(|| self.compute_log2_bounds());
        is_above(log2_bounds[length], rows)
    }
}
