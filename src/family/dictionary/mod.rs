//! Dictionary order for short rows and for repeated elements.
//!
//! One tree serves every case. The indices are worked out in three ways, because the general
//! one ([`short`]) is much slower than those for elements without repeats ([`distinct`]) and for
//! rows that use every element ([`full`]).

pub mod distinct;
mod full;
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
    /// For each length, a lower bound on the logarithm of its count.
    bounds: OnceLock<Vec<f64>>,
}

impl Dictionary {
    pub fn new(copies: Vec<u32>) -> Self {
        let elements = stock::total(&copies);
        Self { short: Short::new(copies.clone()), copies, elements, bounds: OnceLock::new() }
    }

    fn has_repeats(&self) -> bool {
        self.elements > self.copies.len()
    }

    /// Counts only the rows over one choice of elements per length, spread evenly over the values.
    fn bounds(&self) -> Vec<f64> {
        let copy_numbers = self.copies.iter().flat_map(|&copies| 1..=copies).sorted_unstable();
        let mut symmetries: f64 = 0.0;
        let longer = copy_numbers.zip(1..).map(|(copy, length)| {
            symmetries += f64::from(copy).log2();
            log2_factorial(length) - symmetries
        });
        std::iter::once(0.0).chain(longer).collect()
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
        let tree = |row: Vec<Id>| Multiset::at(row, self.copies.clone());
        Ok(self.row_at(length, index)?.map(|row| TreeRows::boxed(tree(row), index.is_zero())))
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
            Ok(self.short.counts(*lengths.end())?.split_off(*lengths.start()))
        }
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        (!self.has_repeats() || length == self.elements)
            .then(|| draw::shuffled(&self.copies, length))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        let bound = match self.has_repeats() {
            true => self.bounds.get_or_init(|| self.bounds())[length],
            false => log2_falling(self.elements, length),
        };
        is_above(bound, rows)
    }
}
