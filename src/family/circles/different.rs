//! Circles and reversible rows of different elements, which have indices by formula.
//!
//! The first rotation of a row in dictionary order starts with its smallest element, so each
//! element in turn is followed by the straight rows over the larger elements.
//!
//! `a b c d`, three at a time: `abc abd acb acd adb adc bcd bdc`
//!
//! A circle read the other way keeps that start and reverses the rest. So in a bracelet, the rest is
//! a [`reversible`] row. Reversible rows that are no circles go to that module whole.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::Zero;

use super::symmetry::Symmetry;
use super::tree::FirstReadings;
use super::{random, reversible};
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
    /// How many different readings each row of `length` has. Reversal adds none to a single
    /// element, nor to a circle of two.
    fn different_readings(&self, length: usize) -> usize {
        let longest_without_direction = if self.symmetry.is_circular { 2 } else { 1 };
        if length <= longest_without_direction {
            return length.max(1);
        }
        self.symmetry.readings(length)
    }

    /// How many circles start with an element below `first`. They are all the circles, less those
    /// that use only the elements from `first` on.
    fn circles_before(&self, first: usize, length: usize) -> Result<BigUint> {
        if first == 0 {
            return Ok(BigUint::ZERO);
        }
        afford_count(log2_falling(self.elements, length))?;
        let all = falling(self.elements, length);
        let later = falling(self.elements - first, length);
        Ok((all - later) / self.different_readings(length))
    }

    /// The element that the circle at `index` starts with. An index past the end gives the last
    /// element that any circle starts with.
    fn first_element(&self, length: usize, index: &BigUint) -> usize {
        // Reversal takes away at most half of the circles that start with the smallest element.
        let log2_fewest = log2_falling(self.elements - 1, length - 1) - 1.0;
        if is_above(log2_fewest, index) {
            return 0;
        }
        last_where(0..=self.elements - length, |first| match self.circles_before(first, length) {
            Ok(circles) => circles <= *index,
            // The caller asks for the same count again, and passes the refusal on.
            Err(_) => true,
        })
    }

    /// The straight row of `length` out of `n` elements at `index`.
    fn straight_row_at(&self, n: usize, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if self.symmetry.is_reversible {
            reversible::row_at(n, length, index)
        } else {
            distinct::row_at(n, length, index)
        }
    }

    /// The index of a straight `row` out of `n` elements.
    fn straight_rank(&self, n: usize, row: &[Id]) -> Result<BigUint> {
        if self.symmetry.is_reversible { reversible::rank(n, row) } else { distinct::rank(n, row) }
    }
}

impl Order for Different {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if length < 2 || !self.symmetry.is_circular {
            return self.straight_row_at(self.elements, length, index);
        }
        let first = self.first_element(length, index);
        let index = index - self.circles_before(first, length)?;
        // The rest of the circle numbers the larger elements from 0.
        let larger = self.elements - first - 1;
        let Some(rest) = self.straight_row_at(larger, length - 1, &index)? else { return Ok(None) };
        let mut row: Vec<Id> = Vec::with_capacity(length);
        row.push(first as Id);
        row.extend(rest.iter().map(|id| id + first as Id + 1));
        Ok(Some(row))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(row) = self.row_at(length, index)? else { return Ok(None) };
        let tree = FirstReadings::at(self.symmetry, vec![1; self.elements], None, length, &row);
        Ok(Some(TreeRows::boxed(tree, index.is_zero())))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        if row.is_empty() || !self.symmetry.is_circular {
            return self.straight_rank(self.elements, row);
        }
        let first = row[0];
        if row[1..].iter().any(|&id| id <= first) {
            return Err(Error::NotInSequence);
        }
        let rest: Vec<Id> = row[1..].iter().map(|id| id - first - 1).collect();
        let within = self.straight_rank(self.elements - first as usize - 1, &rest)?;
        Ok(self.circles_before(first as usize, row.len())? + within)
    }
}

impl Family for Different {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let mut counts = falling_counts(self.elements, lengths.clone())?;
        for (count, length) in counts.iter_mut().zip(lengths) {
            *count /= self.different_readings(length);
        }
        Ok(counts)
    }

    /// Every row has equally many different readings, so a shuffle is fair.
    fn draw(&self, length: usize) -> Option<Draw> {
        let shuffled = draw::shuffled(&vec![1; self.elements], length);
        Some(random::first_readings(self.symmetry, shuffled))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        let readings = self.different_readings(length) as f64;
        is_above(log2_falling(self.elements, length) - readings.log2(), rows)
    }
}
