//! Indices of straight rows of different elements, where a row counts once with its reverse. The
//! first of the two in dictionary order ends *above* its start: on a larger element.
//!
//! `a b c`: `abc acb bac`
//!
//! If u elements are unused and g of them are above the start, then p open places can be filled in
//! g (u - 1) (u - 2) ... (u - p + 1) ways: choose the last, then the others. An element *opens* the
//! rows that go on with it at the next place. By that formula, all elements below the start open
//! equally many rows, and so do all elements above it.
//!
//! Take `b c a d`, of four elements. Six rows start with `a`. After `b`, the element `a` is below
//! the start and opens two rows, `bacd badc`, while `c` and `d` open one each. So the index is 8.
//!
//! Rows are spelt in the *digits* of [`distinct`]: how many unused elements are smaller.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::algo::Id;
use crate::error::{Error, Result};
use crate::family::dictionary::distinct;
use crate::math::budget::afford;
use crate::math::counts::{falling, is_above, last_where, log2_falling};

/// Roughly the speeds of scanning a row, and of the arithmetic on the counts at one place.
const PLACES_PER_NANOSECOND: f64 = 4.0;
const BITS_PER_NANOSECOND: f64 = 5.0;

/// The row of `length` out of `n` elements at `index`, or `None` past the end.
pub fn row_at(n: usize, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    // Every row that starts with the smallest element ends above it. So up to the last of those
    // rows, reversal changes no index.
    if length < 2 || is_above(log2_falling(n - 1, length - 1), index) {
        return distinct::row_at(n, length, index);
    }

    // The first place. Each pair of ends has equally many rows.
    let middles = middles(n, length)?;
    let all_pairs = end_pairs_before(n, n - 1);
    let pairs_passed = match (index / &middles).to_u64() {
        Some(pairs) if pairs < all_pairs => pairs,
        _ => return Ok(None),
    };
    let first = last_where(0..=n - 1, |first| end_pairs_before(n, first) <= pairs_passed);
    let mut index = index - &middles * end_pairs_before(n, first);
    let mut digits = vec![first];

    // The places between the ends.
    let mut unused = Unused::after(first, n, middles);
    for _ in 2..length {
        let rows = unused.open_place();
        let rows_below = &rows.each_below * unused.below;
        let digit: usize;
        if index < rows_below {
            let (passed, rest) = index.div_rem(&rows.each_below);
            digit = as_digit(&passed);
            index = rest;
        } else {
            let (passed, rest) = (index - rows_below).div_rem(&rows.each_above);
            digit = unused.below + as_digit(&passed);
            index = rest;
        }
        unused.take(digit);
        digits.push(digit);
    }

    // The last place, which takes an element above the start.
    digits.push(unused.below + as_digit(&index));
    Ok(Some(distinct::row_of(digits.into_iter())))
}

/// The index of `row` among the rows of its length out of `n` elements.
pub fn rank(n: usize, row: &[Id]) -> Result<BigUint> {
    if row.len() < 2 {
        return distinct::rank(n, row);
    }
    let last_place = row.len() - 1;
    if row[0] >= row[last_place] {
        return Err(Error::NotInSequence);
    }
    let first = row[0] as usize;
    let middles = middles(n, row.len())?;
    let mut index = &middles * end_pairs_before(n, first);
    let mut unused = Unused::after(first, n, middles);
    for place in 1..last_place {
        let rows = unused.open_place();
        let digit = distinct::digit(row, place);
        let passed_below = digit.min(unused.below);
        index += rows.each_below * passed_below + rows.each_above * (digit - passed_below);
        unused.take(digit);
    }
    Ok(index + (distinct::digit(row, last_place) - unused.below))
}

/// The ways to fill all but the two ends of a row, from `n` elements. This also refuses a jump or a
/// rank that would take too long.
fn middles(n: usize, length: usize) -> Result<BigUint> {
    // Each place costs a scan of the row and a few passes over this number.
    let scan_cost = length as f64 / PLACES_PER_NANOSECOND;
    let passes_cost = log2_falling(n, length) / BITS_PER_NANOSECOND;
    afford(length as f64 * (scan_cost + passes_cost))?;
    Ok(falling(n - 2, length - 2))
}

/// How many pairs of a start and a larger end have their start before `first`:
/// (n - 1) + (n - 2) + ... + (n - first).
fn end_pairs_before(n: usize, first: usize) -> u64 {
    first as u64 * (2 * n - 1 - first) as u64 / 2
}

fn as_digit(number: &BigUint) -> usize {
    number.to_usize().expect("a digit is below the number of elements")
}

/// The elements that are left while a row of two or more is filled from the left.
struct Unused {
    /// How many unused elements are below the start, and how many above it.
    below: usize,
    above: usize,
    /// The ways to fill the open places other than the last.
    middles: BigUint,
}

/// How many rows go on with one element below the start, and with one element above it.
struct RowsOpened {
    each_below: BigUint,
    each_above: BigUint,
}

impl Unused {
    /// What is left of `n` elements once the row has started with `first`.
    fn after(first: usize, n: usize, middles: BigUint) -> Self {
        Self { below: first, above: n - 1 - first, middles }
    }

    /// Turns to the next place, which is not the last. An element above the start opens fewer rows
    /// there, as it is no longer free to be the end.
    fn open_place(&mut self) -> RowsOpened {
        self.middles /= self.below + self.above - 1;
        RowsOpened {
            each_below: &self.middles * self.above,
            each_above: &self.middles * (self.above - 1),
        }
    }

    /// Takes the unused element that has `digit` smaller ones.
    fn take(&mut self, digit: usize) {
        if digit < self.below {
            self.below -= 1;
        } else {
            self.above -= 1;
        }
    }
}
