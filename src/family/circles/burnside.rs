//! Counting necklaces and bracelets by Burnside's lemma ("Theory of Groups of Finite Order", 1897).
//!
//! They are as many as the rows that a reading leaves as they are, on average over the readings.
//! Of the 16 rows of four beads in two colours, the turns by 0, 1, 2 and 3 places leave 16, 2, 4
//! and 2. That makes 24 / 4 = 6 necklaces.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;

use super::symmetry::Symmetry;
use crate::error::Result;
use crate::family::dictionary::Dictionary;
use crate::family::repetition::Repetition;
use crate::family::{Family, stock};
use crate::math::budget::{afford, afford_table};

/// The number of rows of each length, given how many `copies` there are of each id.
pub fn counts(
    symmetry: Symmetry,
    copies: &[u32],
    lengths: RangeInclusive<usize>,
) -> Result<Vec<BigUint>> {
    let (elements, sorts) = (stock::total(copies), copies.iter().unique().count() as f64);
    let terms = if symmetry.is_reversible { 1.0 + sorts * sorts / 4.0 } else { 1.0 };
    let bits = |length: usize| length as f64 * (copies.len().max(1) as f64).log2();
    // Short rows of limited copies take a product of series for each term.
    let steps = |length: usize| match length == elements || are_unlimited(copies, length) {
        true => (length + copies.len()) as f64,
        false => (length * elements) as f64 * (1.0 + bits(length) / 1000.0),
    };
    afford(lengths.clone().map(|length| 30.0 * terms * steps(length)).sum())?;
    afford_table(lengths.clone().map(bits).sum())?;
    lengths.map(|length| count(symmetry, copies, length)).collect()
}

fn count(symmetry: Symmetry, copies: &[u32], length: usize) -> Result<BigUint> {
    if length == 0 {
        return Ok(BigUint::ONE);
    }
    let (turns, mut unchanged) = (if symmetry.is_circular { length } else { 1 }, BigUint::ZERO);
    // A turn leaves the rows that repeat their first `period` places.
    for (period, turns) in (0..turns).map(|turn| turn.gcd(&length)).counts() {
        unchanged += repeating(copies, length / period, period)? * turns;
    }
    // A mirror passes through no place, one or two. On an even circle, half pass through two.
    let (odd, halves) =
        (length % 2, if symmetry.is_circular && length.is_even() { turns / 2 } else { 0 });
    for (on_mirror, mirrors) in [(odd, turns - halves), (2, halves)] {
        if symmetry.is_reversible && mirrors > 0 {
            unchanged += mirrored(copies, on_mirror, (length - on_mirror) / 2)? * mirrors;
        }
    }
    Ok(unchanged / symmetry.readings(length))
}

/// The rows that have so many places `on_mirror`, and `pairs` of places that hold the same id.
fn mirrored(copies: &[u32], on_mirror: usize, pairs: usize) -> Result<BigUint> {
    if on_mirror == 0 {
        return repeating(copies, 2, pairs);
    }
    // Ids with equally many copies leave equally many rows.
    let sorted = copies.iter().copied().filter(|&copies| copies > 0).sorted().collect_vec();
    let (mut rows, mut first) = (BigUint::ZERO, 0);
    for alike in sorted.chunk_by(u32::eq) {
        let mut fewer = sorted.clone();
        fewer[first] -= 1;
        rows += mirrored(&fewer, on_mirror - 1, pairs)? * alike.len();
        first += alike.len();
    }
    Ok(rows)
}

/// The rows of `length` whose ids can each be used so many `times` over.
fn repeating(copies: &[u32], times: usize, length: usize) -> Result<BigUint> {
    let copies = copies.iter().map(|copies| copies / times as u32).filter(|&copies| copies > 0);
    let counts = match copies.collect_vec() {
        copies if stock::total(&copies) < length => return Ok(BigUint::ZERO),
        copies if are_unlimited(&copies, length) => {
            Repetition { elements: copies.len() }.counts(length..=length)
        }
        copies => Dictionary::new(copies).counts(length..=length),
    };
    Ok(counts?.swap_remove(0))
}

fn are_unlimited(copies: &[u32], length: usize) -> bool {
    copies.iter().all(|&copies| copies as usize >= length)
}
