//! Indices of combinations by generating functions, as Euler used them.
//!
//! An id with c copies contributes the factor 1 + x + ... + x^c. In the product of those factors,
//! the coefficient of x^k is the number of rows of length k. So `a a b` gives
//! (1 + x + x²)(1 + x) = 1 + 2x + 2x² + x³, and has two rows of two: `aa ab`.
//!
//! A jump or a rank decides, for one id after another, how many copies the row has. More copies
//! come first. Dividing out the factor of `a` leaves 1 + x + 0x², whose coefficients count the ways
//! to fill 0, 1 and 2 other places. So of the rows of two, one has both copies of `a`, one has a
//! single copy, and none is without `a`.
//!
//! Only *free* ids, which no rule names, have such factors. The others are [`grouped`](super::grouped).

use std::iter::repeat_n;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::grouped::{GroupedIds, Series};
use super::pool::Pool;
use crate::algo::Id;
use crate::error::{Error, Result};
use crate::math::budget::afford;
use crate::math::counts::log2_binomial;
use crate::math::series::unit_series;

/// Roughly the nanoseconds that an id takes for one coefficient, besides those for its bits.
const COEFFICIENT_COST: f64 = 60.0;
/// Roughly the speed of the arithmetic on a coefficient.
const BITS_PER_NANOSECOND: f64 = 16.0;

/// Decides, for one id after another, how many copies a row has.
pub struct Chooser<'a> {
    pool: &'a Pool,
    open_places: usize,
    /// The series of the free ids that are still to come.
    free_series: Series,
    /// The series of the grouped ids that are still to come.
    grouped_series: Series,
    grouped_ids: GroupedIds<'a>,
}

/// An id whose number of copies is being decided.
struct Choice {
    id: Id,
    most_copies: usize,
    /// `None` for a free id, which has no bearing on the grouped ids.
    fork: Option<Fork>,
}

/// The series of the later grouped ids: for a row with the id that is being decided, and without it.
struct Fork {
    with: Series,
    without: Series,
}

impl<'a> Chooser<'a> {
    /// Stands before the first id, for a row of `length`.
    pub fn new(pool: &'a Pool, length: usize) -> Result<Self> {
        let ids = pool.copies.len();
        // Each id takes a pass over the coefficients, which have up to so many bits.
        let bits = log2_binomial(ids + length, length);
        let cost_each = COEFFICIENT_COST + bits / BITS_PER_NANOSECOND;
        afford((ids + 1) as f64 * (length + 1) as f64 * cost_each)?;

        let mut free_series: Series = unit_series(length);
        for id in 0..ids {
            if pool.groups_of(id as Id).is_empty() {
                multiply_by_id(&mut free_series, pool.copies[id] as usize);
            }
        }
        let mut grouped_ids = GroupedIds::new(pool, length);
        let grouped_series = grouped_ids.series_from(0)?;
        Ok(Self { pool, open_places: length, free_series, grouped_series, grouped_ids })
    }

    /// The number of rows of `length`, which may be below the length that the chooser was made for.
    pub fn count(&self, length: usize) -> BigUint {
        self.coefficient(&self.grouped_series, length)
    }

    /// The row at `index`, or `None` past the end.
    pub fn row_at(mut self, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if *index >= self.count(self.open_places) {
            return Ok(None);
        }
        let mut index = index.clone();
        let mut row: Vec<Id> = Vec::new();
        let mut id: Id = 0;
        while self.open_places > 0 {
            let choice = self.consider(id)?;
            // Pass the rows that have more copies, until the index is among the next rows.
            let mut copies = choice.most_copies;
            while copies > 0 {
                let rows = self.rows_with(&choice, copies);
                if index < rows {
                    break;
                }
                index -= rows;
                copies -= 1;
            }
            self.decide(choice, copies);
            row.extend(repeat_n(id, copies));
            id += 1;
        }
        Ok(Some(row))
    }

    /// The index of an ascending `row`, of the length that the chooser was made for.
    pub fn rank(mut self, row: &[Id]) -> Result<BigUint> {
        if row.is_empty() && self.count(0).is_zero() {
            return Err(Error::NotInSequence);
        }
        let copies_in_row = row.iter().counts();
        let mut index = BigUint::ZERO;
        let mut id: Id = 0;
        while self.open_places > 0 {
            let choice = self.consider(id)?;
            let copies = copies_in_row.get(&id).copied().unwrap_or(0);
            if copies > choice.most_copies || self.rows_with(&choice, copies).is_zero() {
                return Err(Error::NotInSequence);
            }
            for more in copies + 1..=choice.most_copies {
                index += self.rows_with(&choice, more);
            }
            self.decide(choice, copies);
            id += 1;
        }
        Ok(index)
    }

    /// Takes the next id out of the ids that are still to come. `decide` must follow.
    fn consider(&mut self, id: Id) -> Result<Choice> {
        let most_copies = self.grouped_ids.usable_copies(id).min(self.open_places);
        if self.pool.groups_of(id).is_empty() {
            divide_by_id(&mut self.free_series, self.pool.copies[id as usize] as usize);
            return Ok(Choice { id, most_copies, fork: None });
        }
        let with = self.grouped_ids.series_after_taking(id)?;
        let without = self.grouped_ids.series_from(id + 1)?;
        Ok(Choice { id, most_copies, fork: Some(Fork { with, without }) })
    }

    /// How many rows go on with just so many `copies` of the id of `choice`.
    fn rows_with(&self, choice: &Choice, copies: usize) -> BigUint {
        let grouped_series = match &choice.fork {
            None => &self.grouped_series,
            Some(fork) if copies > 0 => &fork.with,
            Some(fork) => &fork.without,
        };
        self.coefficient(grouped_series, self.open_places - copies)
    }

    /// Gives the row so many `copies` of the id of `choice`.
    fn decide(&mut self, choice: Choice, copies: usize) {
        if let Some(Fork { with, without }) = choice.fork {
            self.grouped_series = if copies > 0 { with } else { without };
        }
        self.grouped_ids.take(choice.id, copies);
        self.open_places -= copies;
        self.free_series.truncate(self.open_places + 1);
    }

    /// The coefficient of x^`degree` in the product of `grouped_series` and the free series.
    fn coefficient(&self, grouped_series: &[BigInt], degree: usize) -> BigUint {
        let pairs = grouped_series.iter().zip(self.free_series[..=degree].iter().rev());
        let sum: BigInt = pairs.map(|(grouped, free)| grouped * free).sum();
        BigUint::try_from(sum).expect("a number of rows is not negative")
    }
}

/// Multiplies by the factor of an id with c `copies`, which is (1 - x^(c + 1)) / (1 - x).
fn multiply_by_id(series: &mut [BigInt], copies: usize) {
    multiply_by_one_minus(series, copies + 1);
    divide_by_one_minus(series, 1);
}

/// Undoes [`multiply_by_id`].
fn divide_by_id(series: &mut [BigInt], copies: usize) {
    multiply_by_one_minus(series, 1);
    divide_by_one_minus(series, copies + 1);
}

/// Multiplies by 1 - x^`power`.
fn multiply_by_one_minus(series: &mut [BigInt], power: usize) {
    for degree in (power..series.len()).rev() {
        let (lower, rest) = series.split_at_mut(degree);
        rest[0] -= &lower[degree - power];
    }
}

/// Divides by 1 - x^`power`.
fn divide_by_one_minus(series: &mut [BigInt], power: usize) {
    for degree in power..series.len() {
        let (lower, rest) = series.split_at_mut(degree);
        rest[0] += &lower[degree - power];
    }
}
