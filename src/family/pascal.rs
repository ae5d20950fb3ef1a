//! The indices of subsets in dictionary order, by the combinatorial number system (Knuth, The Art
//! of Computer Programming, volume 4A, section 7.2.1.3).
//!
//! The index of a subset comes from how many subsets follow it. Take its k-th member from the end,
//! and let m elements be larger than that member. Any k of those m can replace the last k members,
//! so C(m, k) later subsets first differ there. The sum over all members counts the later subsets.
//!
//! Out of `a b c d e`, the subset `b d` is followed by C(3, 2) = 3 subsets that start later than
//! `b`, and by C(1, 1) = 1 that has `b` and goes on later than `d`. The last of the 10 subsets has
//! the index 9, so `b d` has the index 9 - 4 = 5.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algo::{Id, identity};
use crate::error::Result;
use crate::math::budget::afford;
use crate::math::counts::{binomial, is_above, last_where, log2_binomial};

/// Roughly how many probes a bisection takes.
const PROBES: usize = 16;
/// Roughly the nanoseconds, for each word of a binomial, of making the next binomial from it.
const WORD_COST: f64 = 5.0;
const WORD_BITS: f64 = 64.0;

/// The subset of `size` out of `elements` at `index`, or `None` past the end.
pub fn subset_at(elements: usize, size: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
    if index.is_zero() {
        return Ok(Some(identity(size)));
    }
    // At a small index, only the last few members differ from those of the first subset. The
    // arithmetic is done for the fewest last members that surely make more than `index` subsets.
    let left_out = elements - size;
    let suffices = |members: usize| is_above(log2_binomial(left_out + members, members), index);
    let moved = (1..size).find(|&members| suffices(members)).unwrap_or(size);
    let mut entry = Entry::new(left_out + moved, moved)?;
    if *index >= entry.value {
        return Ok(None);
    }
    let mut following = &entry.value - index - 1u8;
    let mut subset = identity(size - moved);
    for _ in 0..moved {
        // The next member is the smallest element whose C(m, k) fits into `following`.
        entry.lower_m_until(|_, value| *value <= following);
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
        let larger_elements = elements - 1 - member as usize;
        entry.lower_m_until(|m, _| m <= larger_elements);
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
        // A walk to the top of the triangle makes up to m passes over the words of the value.
        afford(m as f64 * WORD_COST * log2_binomial(m, k) / WORD_BITS)?;
        Ok(Self { m, k, value: binomial(m, k) })
    }

    /// Lowers m until `arrived(m, value)` holds. It must hold for all lower m too, and at the latest
    /// for m = k - 1, where the value is 0.
    fn lower_m_until(&mut self, arrived: impl Fn(usize, &BigUint) -> bool) {
        // Members are about m / k apart. Bisection is quicker than walking that far if its probes,
        // which cost about k steps each, are fewer steps in all.
        if PROBES * self.k * self.k < self.m {
            self.m = last_where(self.k - 1..=self.m, |m| arrived(m, &binomial(m, self.k)));
            self.value = binomial(self.m, self.k);
        }
        while !arrived(self.m, &self.value) {
            self.value *= self.m - self.k;
            self.value /= self.m;
            self.m -= 1;
        }
    }

    /// Moves to C(m - 1, k - 1), the largest entry that the next member can have.
    fn next_member(&mut self) {
        if self.m > 0 {
            self.value *= self.k;
            self.value /= self.m;
            self.m -= 1;
            self.k -= 1;
        }
    }
}
