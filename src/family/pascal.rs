//! The indices of subsets in dictionary order, by the combinatorial number system (Knuth, The Art
//! of Computer Programming, volume 4A, section 7.2.1.3).
//!
//! If a subset has k members from some member onwards, and m elements are larger than that
//! member, then C(m, k) later subsets first differ from it there. The sum of these over its
//! members is how many subsets follow it.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algo::{Id, identity};
use crate::error::Result;
use crate::math::budget::afford;
use crate::math::counts::{binomial, is_above, last_where, log2_binomial};

/// The subset of `size` out of `elements` at `index`, or `None` past the end.
pub fn subset_at(elements: usize, size: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    if index.is_zero() {
        return Ok(Some(identity(size)));
    }
    // Members that so small an index cannot have moved are left out of the arithmetic.
    let spare = elements - size;
    let moves = |k: usize| is_above(log2_binomial(spare + k, k), index);
    let moved = (1..size).find(|&k| moves(k)).unwrap_or(size);
    let mut entry = Entry::new(spare + moved, moved)?;
    if *index >= entry.value {
        return Ok(None);
    }
    let mut following = &entry.value - index - 1u8;
    let mut subset = identity(size - moved);
    for _ in 0..moved {
        entry.rise_until(|_, value| *value <= following);
        following -= &entry.value;
        subset.push((elements - 1 - entry.m) as Id);
        entry.next_member();
    }
    Ok(Some(subset))
}

/// The index of an ascending `subset` of `elements`.
pub fn rank(elements: usize, subset: &[Id]) -> Result<BigUint> {
    let mut entry = Entry::new(elements, subset.len())?;
    let mut index = &entry.value - 1u8;
    for &member in subset {
        entry.rise_until(|m, _| m < elements - member as usize);
        index -= &entry.value;
        entry.next_member();
    }
    Ok(index)
}

/// An entry of Pascal's triangle: `value` is C(m, k).
struct Entry {
    m: usize,
    k: usize,
    value: BigUint,
}

impl Entry {
    fn new(m: usize, k: usize) -> Result<Self> {
        afford(m as f64 * 5.0 * log2_binomial(m, k) / 64.0)?;
        Ok(Self { m, k, value: binomial(m, k) })
    }

    /// Lowers m as little as it takes for `arrived(m, value)` to hold. It holds for all m below k.
    fn rise_until(&mut self, arrived: impl Fn(usize, &BigUint) -> bool) {
        // Members are about m / k apart, and a probe costs about k steps of the walk below.
        if 16 * self.k * self.k < self.m {
            self.m = last_where(self.k - 1..=self.m, |m| arrived(m, &binomial(m, self.k)));
            self.value = binomial(self.m, self.k);
        }
        while !arrived(self.m, &self.value) {
            self.value *= self.m - self.k;
            self.value /= self.m;
            self.m -= 1;
        }
    }

    /// Moves to C(m - 1, k - 1).
    fn next_member(&mut self) {
        if self.m > 0 {
            self.value *= self.k;
            self.value /= self.m;
            (self.m, self.k) = (self.m - 1, self.k - 1);
        }
    }
}
