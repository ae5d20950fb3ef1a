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

/// The row of `length` out of so many `elements` at `index`, or `None` past the end.
pub fn row_at(elements: usize, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    // Radices and digits are listed from the last place backwards.
    let radices = elements - length + 1..elements + 1;
    let Some(digits) = radix::split(index, radices)? else { return Ok(None) };
    // Each digit above zero costs a pass over the elements that such digits have used.
    let above_zero = digits.iter().filter(|&&digit| digit > 0).count() as f64;
    afford(0.2 * above_zero.powi(2))?;
    Ok(Some(row_of(digits.into_iter().rev())))
}

/// The row that has these `digits`, from the first place on. It lists only the used elements, so its
/// time does not depend on how many elements there are.
pub fn row_of(digits: impl ExactSizeIterator<Item = usize>) -> Vec<Id> {
    let mut row: Vec<Id> = Vec::with_capacity(digits.len());
    // For each used element in ascending order, how many unused elements are smaller.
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
    afford(length as f64 * (length as f64 / 4.0 + log2_falling(elements, length) / 64.0))?;
    let places = (0..length).rev();
    Ok(radix::join(places.map(|place| (digit(row, place), elements - place))))
}
