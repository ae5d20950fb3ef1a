//! Counting necklaces and bracelets by Burnside's lemma ("Theory of Groups of Finite Order", 1897).
//!
//! For each reading, count the straight rows that it leaves unchanged. The average of those counts
//! is the number of circles. Of the 16 rows of four beads in two colours, the turns by 0, 1, 2 and 3
//! places leave 16, 2, 4 and 2 unchanged. That makes 24 / 4 = 6 necklaces.
//!
//! A backward reading is a mirror image. Two mirrors pass between the four beads and leave 4 rows
//! each, such as `a b b a`. Two pass through two beads and leave 8 each, such as `a b b b`. That
//! makes (24 + 24) / 8 = 6 bracelets.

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

/// Roughly the nanoseconds of one step in counting straight rows.
const STEP_COST: f64 = 30.0;
/// Arithmetic on a count takes one more step for every so many of its bits.
const BITS_PER_STEP: f64 = 1000.0;

/// The number of rows of each length, given how many `copies` there are of each id.
pub fn counts(
    symmetry: Symmetry,
    copies: &[u32],
    lengths: RangeInclusive<usize>,
) -> Result<Vec<BigUint>> {
    afford_counts(symmetry, copies, lengths.clone())?;
    lengths.map(|length| count(symmetry, copies, length)).collect()
}

/// Refuses counts that would take too much time or memory.
fn afford_counts(symmetry: Symmetry, copies: &[u32], lengths: RangeInclusive<usize>) -> Result<()> {
    let elements = stock::total(copies);
    // `mirrored_rows` counts straight rows once for each pair of ids on the mirror, but takes ids
    // with equally many copies together. Each such count is a term.
    let copy_numbers = copies.iter().unique().count() as f64;
    let terms = if symmetry.is_reversible { 1.0 + copy_numbers * copy_numbers / 4.0 } else { 1.0 };
    let bits = |length: usize| length as f64 * (copies.len().max(1) as f64).log2();
    let steps_per_term = |length: usize| {
        if length == elements || are_unlimited(copies, length) {
            return (length + copies.len()) as f64;
        }
        // Short rows of limited copies take a product of series.
        (length * elements) as f64 * (1.0 + bits(length) / BITS_PER_STEP)
    };
    afford(lengths.clone().map(|length| STEP_COST * terms * steps_per_term(length)).sum())?;
    afford_table(lengths.map(bits).sum())
}

fn count(symmetry: Symmetry, copies: &[u32], length: usize) -> Result<BigUint> {
    if length == 0 {
        return Ok(BigUint::ONE);
    }
    let mut unchanged = unchanged_by_turns(symmetry, copies, length)?;
    if symmetry.is_reversible {
        unchanged += unchanged_by_mirrors(symmetry, copies, length)?;
    }
    Ok(unchanged / symmetry.readings(length))
}

/// The sum, over the forward readings, of the rows that each leaves unchanged.
fn unchanged_by_turns(symmetry: Symmetry, copies: &[u32], length: usize) -> Result<BigUint> {
    // A turn by t places leaves the rows that repeat their first gcd(t, length) places.
    let turns_by_period = (0..symmetry.turns(length)).map(|turn| turn.gcd(&length)).counts();
    let mut unchanged = BigUint::ZERO;
    for (period, turns) in turns_by_period {
        unchanged += repeating_rows(copies, length / period, period)? * turns;
    }
    Ok(unchanged)
}

/// The sum, over the backward readings, of the rows that each leaves unchanged.
fn unchanged_by_mirrors(symmetry: Symmetry, copies: &[u32], length: usize) -> Result<BigUint> {
    let mirrors = symmetry.turns(length);
    let pairs = length / 2;
    if symmetry.is_circular && length.is_even() {
        // Half of the mirrors pass between places, and half through two opposite places.
        let between = mirrored_rows(copies, 0, pairs)?;
        let through = mirrored_rows(copies, 2, pairs - 1)?;
        return Ok((between + through) * (mirrors / 2));
    }
    // Every mirror passes through the middle place, if there is one.
    Ok(mirrored_rows(copies, length % 2, pairs)? * mirrors)
}

/// How many rows a mirror leaves unchanged, if so many places are `on_mirror` and the rest face each
/// other in `pairs`. Both places of a pair must hold the same id.
fn mirrored_rows(copies: &[u32], on_mirror: usize, pairs: usize) -> Result<BigUint> {
    if on_mirror == 0 {
        return repeating_rows(copies, 2, pairs);
    }
    // Put each id on the mirror. Ids with equally many copies leave equally many rows.
    let sorted = copies.iter().copied().filter(|&copies| copies > 0).sorted().collect_vec();
    let mut rows = BigUint::ZERO;
    let mut first_alike: usize = 0;
    for alike in sorted.chunk_by(u32::eq) {
        let mut left = sorted.clone();
        left[first_alike] -= 1;
        rows += mirrored_rows(&left, on_mirror - 1, pairs)? * alike.len();
        first_alike += alike.len();
    }
    Ok(rows)
}

/// How many rows of `length` can be repeated so many `times` before the `copies` run out. Each
/// repeat gets an equal share: `a a a a b b` has `a a b` for each of two, so three rows of length 3.
fn repeating_rows(copies: &[u32], times: usize, length: usize) -> Result<BigUint> {
    let shares = copies.iter().map(|copies| copies / times as u32);
    let shares: Vec<u32> = shares.filter(|&share| share > 0).collect();
    if stock::total(&shares) < length {
        return Ok(BigUint::ZERO);
    }
    let mut counts = if are_unlimited(&shares, length) {
        Repetition { elements: shares.len() }.counts(length..=length)?
    } else {
        Dictionary::new(shares).counts(length..=length)?
    };
    Ok(counts.swap_remove(0))
}

/// Whether no id can run out in a row of `length`.
fn are_unlimited(copies: &[u32], length: usize) -> bool {
    copies.iter().all(|&copies| copies as usize >= length)
}
