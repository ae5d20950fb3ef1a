//! Circles and reversible rows of different elements, which have indices by formula.
//!
//! The first rotation of a row in dictionary order starts with its smallest element, so each
//! element in turn is followed by the *lines* over the larger ones.
//!
//! `a b c d`, three at a time: `abc abd acb acd adb adc bcd bdc`
//!
//! A circle read the other way keeps that start and reverses the rest. So where the direction does
//! not count, the lines are [`reversible`]. A row that is no circle is just such a line.

use std::iter::once;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::Zero;

use super::reversible;
use super::symmetry::Symmetry;
use super::tree::Firsts;
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};
use crate::family::Family;
use crate::family::dictionary::distinct;
use crate::family::draw::{self, Draw};
use crate::family::tree::TreeRows;
use crate::math::budget::afford_count;
use crate::math::counts::{falling, falling_counts, is_above, last_where, log2_falling};

pub struct Different {
    pub elements: usize,
    pub symmetry: Symmetry,
}

impl Different {
    /// How many rows of `length` count as one. In the shortest, reversal adds none.
    fn symmetries(&self, length: usize) -> usize {
        let is_short = length <= 1 + usize::from(self.symmetry.is_circular);
        if is_short { length.max(1) } else { self.symmetry.readings(length) }
    }

    /// The circles that start before `first`: all, less those over the elements from it on.
    fn rows_before(&self, first: usize, length: usize) -> Result<BigUint> {
        if first == 0 {
            return Ok(BigUint::ZERO);
        }
        afford_count(log2_falling(self.elements, length))?;
        let [all, later] = [self.elements, self.elements - first].map(|n| falling(n, length));
        Ok((all - later) / self.symmetries(length))
    }

    /// The only first element that the circle at `index` can have, and the index among its rows.
    fn locate(&self, length: usize, index: &BigUint) -> Result<(usize, BigUint)> {
        let is_early = is_above(log2_falling(self.elements - 1, length - 1) - 1.0, index);
        let last = if is_early { 0 } else { self.elements - length };
        // A refusal leads the search to the last, where it is met again.
        let is_reached = |first| !self.rows_before(first, length).is_ok_and(|rows| rows > *index);
        let first = last_where(0..=last, is_reached);
        Ok((first, index - self.rows_before(first, length)?))
    }
}

impl Order for Different {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let Symmetry { is_circular, is_reversible } = self.symmetry;
        let line_at = if is_reversible { reversible::row_at } else { distinct::row_at };
        if length < 2 || !is_circular {
            return line_at(self.elements, length, index);
        }
        let (first, index) = self.locate(length, index)?;
        let (rest, first) = (line_at(self.elements - first - 1, length - 1, &index)?, first as Id);
        Ok(rest.map(|rest| once(first).chain(rest.iter().map(|id| id + first + 1)).collect()))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let tree =
            |row: Vec<Id>| Firsts::at(self.symmetry, (vec![1; self.elements], None), length, &row);
        Ok(self.row_at(length, index)?.map(|row| TreeRows::boxed(tree(row), index.is_zero())))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let Symmetry { is_circular, is_reversible } = self.symmetry;
        let rank = if is_reversible { reversible::rank } else { distinct::rank };
        let Some((&first, rest)) = row.split_first().filter(|_| is_circular) else {
            return rank(self.elements, row);
        };
        let rest: Option<Vec<Id>> = rest.iter().map(|id| id.checked_sub(first + 1)).collect();
        let within = rank(self.elements - first as usize - 1, &rest.ok_or(Error::NotInSequence)?)?;
        Ok(self.rows_before(first as usize, row.len())? + within)
    }
}

impl Family for Different {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let counts = falling_counts(self.elements, lengths.clone())?.into_iter().zip(lengths);
        Ok(counts.map(|(rows, length)| rows / self.symmetries(length)).collect())
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        let (symmetry, any) = (self.symmetry, draw::shuffled(&vec![1; self.elements], length));
        Some(draw::standardised(any, move |row| _ = symmetry.standardise(row)))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        let symmetries = self.symmetries(length) as f64;
        is_above(log2_falling(self.elements, length) - symmetries.log2(), rows)
    }
}
