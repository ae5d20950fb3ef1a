//! Indices of short rows without repeats. Each place is a digit: how many unused elements are
//! smaller than the one that it holds (D. H. Lehmer, "Teaching Combinatorial Tricks to a Computer",
//! 1960).

use num_bigint::BigUint;

use crate::algo::Id;
use crate::error::Result;
use crate::math::budget::afford;
use crate::math::counts::log2_falling;
use crate::math::radix;

pub fn row_at(elements: usize, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    let digits = radix::split(index, elements - length + 1..elements + 1)?;
    // Each digit above zero costs a pass over the elements that such digits have used.
    afford(0.2 * (digits.iter().flatten().filter(|&&digit| digit > 0).count() as f64).powi(2))?;
    Ok(digits.map(|digits| row_of(digits.into_iter().rev())))
}

pub fn row_of(digits: impl ExactSizeIterator<Item = usize>) -> Vec<Id> {
    // For each used element in ascending order, how many unused ones are smaller.
    let mut used: Vec<Id> = Vec::with_capacity(digits.len());
    let row = digits.map(|digit| {
        let smaller = used.partition_point(|&unused| unused <= digit as Id);
        used[smaller..].iter_mut().for_each(|unused| *unused -= 1);
        used.insert(smaller, digit as Id);
        (digit + smaller) as Id
    });
    row.collect()
}

pub fn digit(row: &[Id], place: usize) -> usize {
    row[place] as usize - row[..place].iter().filter(|&&id| id < row[place]).count()
}

pub fn rank(elements: usize, row: &[Id]) -> Result<BigUint> {
    afford(row.len() as f64 * (row.len() as f64 / 4.0 + log2_falling(elements, row.len()) / 64.0))?;
    Ok(radix::join((0..row.len()).rev().map(|place| (digit(row, place), elements - place))))
}
