//! Exact counts, and cheap estimates of their size.

use std::f64::consts::{LOG2_E, TAU};
use std::ops::RangeInclusive;

use itertools::Itertools;
use num_bigint::BigUint;

use super::budget::{afford_count, afford_table};
use crate::error::Result;

/// Up to so many factors are multiplied one by one.
const FEW_FACTORS: usize = 16;

/// `n (n - 1) ... (n - k + 1)`: the rows of `k` out of `n` different elements.
pub fn falling(n: usize, k: usize) -> BigUint {
    if k <= FEW_FACTORS {
        return (0..k).fold(BigUint::ONE, |product, i| product * (n - i));
    }
    // Halves of like size let the fast multiplication methods apply.
    falling(n, k / 2) * falling(n - k / 2, k - k / 2)
}

pub fn factorial(n: usize) -> BigUint {
    falling(n, n)
}

pub fn binomial(n: usize, k: usize) -> BigUint {
    if k > n {
        return BigUint::ZERO;
    }
    let k = k.min(n - k);
    falling(n, k) / factorial(k)
}

/// Roughly the nanoseconds that [`binomial`] takes.
pub fn binomial_cost(n: usize, k: usize) -> f64 {
    // Fast multiplication takes time that grows as the words to the power 1.6.
    let words = log2_falling(n, k.min(n - k)) / 64.0;
    words.powf(1.6) * 12.0
}

/// The product of the factorials of `copies`: how many orders of all the elements look alike.
pub fn symmetries(copies: &[u32]) -> BigUint {
    let factorials = copies.iter().map(|&copies| factorial(copies as usize));
    factorials.tree_reduce(|left, right| left * right).unwrap_or(BigUint::ONE)
}

/// The logarithm of n!, by Stirling's series, good to a hundredth of a bit.
pub fn log2_factorial(n: usize) -> f64 {
    if n < 2 {
        return 0.0;
    }
    let n = n as f64;
    (n * n.ln() - n + (TAU * n).ln() / 2.0 + 1.0 / (12.0 * n)) * LOG2_E
}

pub fn log2_falling(n: usize, k: usize) -> f64 {
    log2_factorial(n) - log2_factorial(n - k)
}

pub fn log2_binomial(n: usize, k: usize) -> f64 {
    log2_falling(n, k) - log2_factorial(k)
}

/// C(n, k) for each k up to `most`, and up to n.
pub fn binomials(n: usize, most: usize) -> Vec<BigUint> {
    let mut row = vec![BigUint::ONE];
    for k in 0..most.min(n) {
        row.push(&row[k] * (n - k) / (k + 1));
    }
    row
}

/// Whether the number with this estimated logarithm is surely above `number`.
pub fn is_above(log2: f64, number: &BigUint) -> bool {
    // One more bit covers the rounding of the estimate.
    log2 > number.bits() as f64 + 1.0
}

/// The last of `numbers` that `holds`, by bisection. The numbers that hold must come first, and
/// there must be at least one.
pub fn last_where(numbers: RangeInclusive<usize>, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = numbers.into_inner();
    while low < high {
        let middle = (low + high).div_ceil(2);
        if holds(middle) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}

/// The number of rows of each length over `n` different elements.
pub fn falling_counts(n: usize, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
    afford_count(log2_falling(n, *lengths.end()))?;
    afford_table(lengths.clone().map(|length| log2_falling(n, length)).sum())?;
    let mut counts = vec![falling(n, *lengths.start())];
    for shorter in *lengths.start()..*lengths.end() {
        counts.push(&counts[counts.len() - 1] * (n - shorter));
    }
    Ok(counts)
}
