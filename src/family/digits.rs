//! Rows in which each place has a range of ids to itself, whatever the other places hold. They are
//! the numbers in a mixed radix (Knuth, The Art of Computer Programming, volume 4A, section 7.2.1.1).
//!
//! With the ranges `0..2` and `2..5`, the index 4 has the digits `1 1`, and so is the row `1 3`.

use std::ops::Range;

use num_bigint::BigUint;

use crate::algo::Id;
use crate::error::{Error, Result};
use crate::math::radix;

/// The range of ids of each place.
pub trait Ranges: DoubleEndedIterator<Item = Range<Id>> + ExactSizeIterator + Clone {}

impl<I: DoubleEndedIterator<Item = Range<Id>> + ExactSizeIterator + Clone> Ranges for I {}

/// The row at `index`, or `None` past the end.
pub fn row_at(ranges: impl Ranges, index: &BigUint) -> Result<Option<Vec<Id>>> {
    if ranges.clone().any(|range| range.is_empty()) {
        return Ok(None);
    }
    let radices = ranges.clone().rev().map(|range| range.len());
    let Some(digits) = radix::split(index, radices)? else { return Ok(None) };
    let places = ranges.zip(digits.into_iter().rev());
    Ok(Some(places.map(|(range, digit)| range.start + digit as Id).collect()))
}

/// The index of `row`, which has a place for each range.
pub fn rank(ranges: impl Ranges, row: &[Id]) -> Result<BigUint> {
    let places = ranges.zip(row);
    if !places.clone().all(|(range, id)| range.contains(id)) {
        return Err(Error::NotInSequence);
    }
    Ok(radix::join(places.rev().map(|(range, id)| ((id - range.start) as usize, range.len()))))
}
