//! Circles. The first rotation of a row in dictionary order starts with its smallest element, so
//! each element in turn is followed by the rows over the larger ones.
//!
//! `a b c d`, three at a time: `abc abd acb acd adb adc bcd bdc`
//!
//! A circle read the other way keeps that start and reverses the rest. So where the direction does
//! not count either, the rest is a [`Reversible`] row.

use std::iter::once;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::Zero;

use super::reversible::Reversible;
use super::symmetry::Symmetry;
use super::tree::Firsts;
use crate::algo::order::{Generator, Order};
use crate::algo::registry::Algorithm;
use crate::algo::row::Id;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::family::dictionary::{Dictionary, distinct};
use crate::family::draw::{self, Draw};
use crate::family::subsets::Subsets;
use crate::family::tree::Rows;
use crate::math::budget::afford_count;
use crate::math::counts::{falling, falling_counts, is_above, log2_falling};

#[derive(Clone, Copy)]
pub struct Circular {
    pub elements: usize,
    pub symmetry: Symmetry,
}

impl Circular {
    /// How many rows of `length` make one circle.
    fn symmetries(self, length: usize) -> usize {
        length.max(1) * if self.symmetry.is_reversible && length > 2 { 2 } else { 1 }
    }

    /// The order of what follows `first` in a row of `length`, with ids counted from the next one.
    fn rest(self, first: usize, length: usize) -> Box<dyn Order> {
        match self.elements - first - 1 {
            elements if self.symmetry.is_reversible => Box::new(Reversible { elements }),
            elements if elements == length - 1 => {
                Box::new(Subsets::new(Algorithm::Lex.order(), elements))
            }
            elements => Box::new(Dictionary::new(vec![1; elements])),
        }
    }

    /// The rows that start before `first`: all circles, less those over the elements from it on.
    fn rows_before(self, first: usize, length: usize) -> Result<BigUint> {
        if first == 0 {
            return Ok(BigUint::ZERO);
        }
        afford_count(log2_falling(self.elements, length))?;
        let [all, later] = [self.elements, self.elements - first].map(|n| falling(n, length));
        Ok((all - later) / self.symmetries(length))
    }

    /// The only first element that the row at `index` can have, and the index among its rows.
    fn locate(self, length: usize, index: &BigUint) -> Result<(usize, BigUint)> {
        let (mut first, mut last) = (0, self.elements - length);
        if is_above(log2_falling(self.elements - 1, length - 1) - 1.0, index) {
            last = 0;
        }
        while first < last {
            let middle = (first + last).div_ceil(2);
            if self.rows_before(middle, length)? <= *index {
                first = middle
            } else {
                last = middle - 1
            }
        }
        Ok((first, index - self.rows_before(first, length)?))
    }
}

impl Order for Circular {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if length < 2 {
            return distinct::row_at(self.elements, length, index);
        }
        let (first, index) = self.locate(length, index)?;
        let (rest, first) = (self.rest(first, length).row_at(length - 1, &index)?, first as Id);
        Ok(rest.map(|rest| once(first).chain(rest.iter().map(|id| id + first + 1)).collect()))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let tree =
            |row: Vec<Id>| Firsts::at(self.symmetry, (vec![1; self.elements], None), length, &row);
        Ok(self.row_at(length, index)?.map(|row| Rows::boxed(tree(row), index.is_zero())))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let Some((&first, rest)) = row.split_first() else { return Ok(BigUint::ZERO) };
        let rest: Option<Vec<Id>> = rest.iter().map(|id| id.checked_sub(first + 1)).collect();
        let within =
            self.rest(first as usize, row.len()).rank(&rest.ok_or(Error::NotInSequence)?)?;
        Ok(self.rows_before(first as usize, row.len())? + within)
    }
}

impl Family for Circular {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let counts = falling_counts(self.elements, lengths.clone())?.into_iter().zip(lengths);
        Ok(counts.map(|(rows, length)| rows / self.symmetries(length)).collect())
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        let (symmetry, any) = (self.symmetry, draw::shuffled(&vec![1; self.elements], length));
        Some(draw::standardised(any, move |row| _ = symmetry.standardise(row)))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        is_above(
            log2_falling(self.elements, length) - (self.symmetries(length) as f64).log2(),
            rows,
        )
    }
}
