//! Rows in which an element may recur. They are the numbers of so many [`digits`], in a base that
//! is the number of elements.
//!
//! `a b c`, two at a time: `aa ab ac ba bb bc ca cb cc`

use std::iter::repeat_n;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::Zero;

use super::tree::{Multiset, TreeRows};
use super::{Family, digits};
use crate::algo::{Generator, Id, Order};
use crate::error::Result;
use crate::family::draw::{self, Draw};
use crate::math::budget::{afford_count, afford_table};
use crate::math::counts::is_above;

pub struct Repetition {
    pub elements: usize,
}

impl Repetition {
    fn ranges(&self, length: usize) -> impl digits::Ranges {
        repeat_n(0..self.elements as Id, length)
    }

    fn log2_count(&self, length: usize) -> f64 {
        length as f64 * (self.elements.max(1) as f64).log2()
    }
}

impl Order for Repetition {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        digits::row_at(self.ranges(length), index)
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(row) = self.row_at(length, index)? else { return Ok(None) };
        // With a copy for each place, no element ever runs out.
        let tree = Multiset::at(row, vec![length as u32; self.elements]);
        Ok(Some(TreeRows::boxed(tree, index.is_zero())))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        afford_count(self.log2_count(row.len()))?;
        digits::rank(self.ranges(row.len()), row)
    }
}

impl Family for Repetition {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        afford_count(self.log2_count(*lengths.end()))?;
        afford_table(lengths.clone().map(|length| self.log2_count(length)).sum())?;
        let (shortest, longest) = lengths.into_inner();
        let mut counts = vec![BigUint::from(self.elements).pow(shortest as u32)];
        for _ in shortest..longest {
            counts.push(&counts[counts.len() - 1] * self.elements);
        }
        Ok(counts)
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        Some(draw::independent(self.ranges(length).collect()))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        is_above(self.log2_count(length), rows)
    }
}
