//! Indices of short rows without repeats. Each place has a *digit*: how many unused elements are
//! smaller than the element there (D. H. Lehmer, "Teaching Combinatorial Tricks to a Computer",
//! 1960).
//!
//! Out of `a b c d`, the row `c a d` has the digits 2, 0 and 1, in the radices 4, 3 and 2. Its index
//! is (2 · 3 + 0) · 2 + 1 = 13.

use num_bigint::BigUint;

use crate::algo::Id;
use crate::error::Result;
use crate::math::budget::afford;
use crate::math::counts::log2_falling;
use crate::math::radix;

/// Roughly the nanoseconds that [`row_of`] takes for each pair of digits above zero.
const PAIR_COST: f64 = 0.2;
/// Roughly the speeds of scanning a row, and of a pass over an index.
const PLACES_PER_NANOSECOND: f64 = 4.0;
const BITS_PER_NANOSECOND: f64 = 64.0;

/// The row of `length` out of so many `elements` at `index`, or `None` past the end.
pub fn row_at(elements: usize, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    // Radices and digits are listed from the last place backwards.
    let radices = elements - length + 1..elements + 1;
    let Some(digits) = radix::split(index, radices)? else { return Ok(None) };
    // `row_of` passes over the used elements that have an unused element below them. Only digits
    // above zero leave such elements.
    let above_zero = digits.iter().filter(|&&digit| digit > 0).count() as f64;
    afford(PAIR_COST * above_zero.powi(2))?;
    Ok(Some(row_of(digits.into_iter().rev())))
}

/// The row that has these `digits`, from the first place on. It lists only the used elements, so its
/// time does not depend on how many elements there are.
pub fn row_of(digits: impl ExactSizeIterator<Item = usize>) -> Vec<Id> {
    let mut row: Vec<Id> = Vec::with_capacity(digits.len());
    // For each used element in ascending order, how many unused elements are smaller. After `c a`
    // this is `0 1`. The digit 1 then has both used elements below it, so it stands for 1 + 2: `d`.
    let mut unused_below: Vec<Id> = Vec::with_capacity(digits.len());
    for digit in digits {
        let smaller_used = unused_below.partition_point(|&unused| unused <= digit as Id);
        row.push((digit + smaller_used) as Id);
        for unused in &mut unused_below[smaller_used..] {
            *unused -= 1;
        }
        unused_below.insert(smaller_used, digit as Id);
    }
    row
}

/// The digit of one `place` of `row`.
pub fn digit(row: &[Id], place: usize) -> usize {
    let smaller_used = row[..place].iter().filter(|&&id| id < row[place]).count();
    row[place] as usize - smaller_used
}

/// The index of `row` among the rows of its length out of so many `elements`.
pub fn rank(elements: usize, row: &[Id]) -> Result<BigUint> {
    // Each place costs a scan of the row and a pass over the index.
    let length = row.len();
    let scan_cost = length as f64 / PLACES_PER_NANOSECOND;
    let pass_cost = log2_falling(elements, length) / BITS_PER_NANOSECOND;
    afford(length as f64 * (scan_cost + pass_cost))?;
    let places = (0..length).rev();
    Ok(radix::join(places.map(|place| (digit(row, place), elements - place))))
}
