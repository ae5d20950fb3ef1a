//! Rows that count once with their reverse. The first of the two in dictionary order is the one
//! that ends *above* its start: on a larger element.
//!
//! `a b c`: `abc acb bac`
//!
//! If u elements are unused and g of them are above the start, then p open places can be filled in
//! g (u - 1) (u - 2) ... (u - p + 1) ways: choose the last, then the others. So at each place, the
//! elements below the start open equally many rows, and so do those above it.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::algo::Id;
use crate::error::{Error, Result};
use crate::family::dictionary::distinct;
use crate::math::budget::afford;
use crate::math::counts::{falling, is_above, log2_falling};

/// A row of two or more being filled from the left, after its start.
struct Descent {
    /// How many unused elements are below the start, and how many above it.
    below: usize,
    above: usize,
    /// The ways to fill the open places other than the last.
    middles: BigUint,
}

impl Descent {
    /// Opens a place other than the last, and gives the rows for each element below and above.
    fn open(&mut self) -> [BigUint; 2] {
        self.middles /= self.below + self.above - 1;
        [&self.middles * self.above, &self.middles * (self.above - 1)]
    }

    /// Takes the unused element that has `digit` smaller ones.
    fn take(&mut self, digit: usize) {
        *(if digit < self.below { &mut self.below } else { &mut self.above }) -= 1;
    }
}

/// The ways to fill all but the two ends of a row, from `n` elements.
fn middles(n: usize, length: usize) -> Result<BigUint> {
    afford(length as f64 * (length as f64 / 4.0 + log2_falling(n, length) / 5.0))?;
    Ok(falling(n - 2, length - 2))
}

/// How many pairs of ends start before `first`.
fn ends_before(n: usize, first: usize) -> u64 {
    first as u64 * (2 * n - 1 - first) as u64 / 2
}

pub fn row_at(n: usize, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    // Every row that starts with the smallest element is kept.
    if length < 2 || is_above(log2_falling(n - 1, length - 1), index) {
        return distinct::row_at(n, length, index);
    }
    let middles = middles(n, length)?;
    let Some(ends) = (index / &middles).to_u64().filter(|&ends| ends < ends_before(n, n - 1))
    else {
        return Ok(None);
    };
    let first = (0..n).take_while(|&first| ends_before(n, first) <= ends).count() - 1;
    let mut index = index - &middles * ends_before(n, first);
    let (mut descent, mut digits) =
        (Descent { below: first, above: n - 1 - first, middles }, vec![first]);
    for _ in 2..length {
        let [each_below, each_above] = descent.open();
        let below = &each_below * descent.below;
        let (passed, (nth, rest)) = match index < below {
            true => (0, index.div_rem(&each_below)),
            false => (descent.below, (index - below).div_rem(&each_above)),
        };
        index = rest;
        digits.push(passed + nth.to_usize().expect("it is below the number of elements"));
        descent.take(digits[digits.len() - 1]);
    }
    digits.push(descent.below + index.to_usize().expect("it is below the number of elements"));
    Ok(Some(distinct::row_of(digits.into_iter())))
}

pub fn rank(n: usize, row: &[Id]) -> Result<BigUint> {
    let (first, last) = match *row {
        [first, .., last] if first < last => (first as usize, row.len() - 1),
        [_, .., _] => return Err(Error::NotInSequence),
        _ => return distinct::rank(n, row),
    };
    let middles = middles(n, row.len())?;
    let mut index = &middles * ends_before(n, first);
    let mut descent = Descent { below: first, above: n - 1 - first, middles };
    for digit in (1..last).map(|place| distinct::digit(row, place)) {
        let ([each_below, each_above], below) = (descent.open(), digit.min(descent.below));
        index += each_below * below + each_above * (digit - below);
        descent.take(digit);
    }
    Ok(index + (distinct::digit(row, last) - descent.below))
}
