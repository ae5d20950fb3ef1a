//! Indices of short rows over a multiset.
//!
//! `b` alone makes 1, 1 and 0 rows of lengths 0, 1 and 2. With `a a` too, a row of two has no `a`,
//! one at either place, or two: 0 + 2 · 1 + 1 = 3 rows, `ab ba aa`.
//!
//! Let `counts[k]` be the number of rows of length k. A new value with c copies takes j of the k
//! places, for some j up to c, so the counts become the sums of C(k, j) `counts[k - j]`. That is a
//! product of exponential generating functions, and it can be undone to take a value out again.
//! Values with equally many copies open equally many rows, so the work at each place depends on
//! how many different multiplicities there are, not on how many values.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;

use crate::algo::Id;
use crate::error::Result;
use crate::family::stock;
use crate::math::budget::afford;
use crate::math::counts::last_where;

/// From this length on, a jump first asks whether a shorter tail is all that has moved.
const LONG: usize = 64;

pub struct Short {
    copies: Vec<u32>,
    /// The values with each number of copies, ascending.
    groups: BTreeMap<usize, Vec<Id>>,
    /// The counts for as many lengths as have been needed.
    counts: Mutex<Vec<BigUint>>,
}

impl Short {
    pub fn new(copies: Vec<u32>) -> Self {
        let mut groups: BTreeMap<usize, Vec<Id>> = BTreeMap::new();
        for (id, &copies) in (0..).zip(&copies).filter(|&(_, &copies)| copies > 0) {
            groups.entry(copies as usize).or_default().push(id);
        }
        Self { copies, groups, counts: Mutex::default() }
    }

    /// The number of rows of each length from 0 to `longest`.
    pub fn counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        let mut counts = self.counts.lock().unwrap_or_else(PoisonError::into_inner);
        if counts.len() <= longest {
            *counts = self.compute_counts(longest)?;
        }
        Ok(counts[..=longest].to_vec())
    }

    fn compute_counts(&self, longest: usize) -> Result<Vec<BigUint>> {
        let repeated = self.groups.range(2..);
        let work = repeated.clone().map(|(&c, values)| values.len() as f64 * self.cost(longest, c));
        // The counts are all kept, and charging for their bits holds them under 1 GiB.
        afford(work.sum::<f64>() + 2.0 * longest as f64 * self.bits(longest))?;
        let singles = self.groups.get(&1).map_or(0, Vec::len);
        let mut counts = vec![BigUint::ONE];
        for k in 0..longest {
            counts.push(&counts[k] * singles.saturating_sub(k));
        }
        for (&copies, values) in repeated {
            for _ in values {
                for k in (1..=longest).rev() {
                    let with_value = rows_using(&counts, k, copies);
                    counts[k] += with_value;
                }
            }
        }
        Ok(counts)
    }

    fn bits(&self, length: usize) -> f64 {
        length as f64 * (self.copies.len() as f64).log2()
    }

    /// Roughly the nanoseconds that adding or removing one value takes.
    fn cost(&self, length: usize, copies: usize) -> f64 {
        let terms = copies.min(length) as f64;
        let binomial_words = (terms * (length as f64).log2()).min(length as f64) / 64.0 + 1.0;
        length as f64 * terms * (25.0 + binomial_words * (3.0 + self.bits(length) / 256.0))
    }

    pub fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let tails = std::iter::successors(Some(LONG / 2), |tail| Some(tail * 2));
        for tail in tails.take_while(|tail| tail * 2 <= length) {
            let mut row: Vec<Id> = stock::sorted(&self.copies).take(length - tail).collect();
            let mut rest = self.copies.clone();
            row.iter().for_each(|&id| rest[id as usize] -= 1);
            if let Some(tail) = Self::new(rest).descend_to(tail, index)? {
                row.extend(tail);
                return Ok(Some(row));
            }
        }
        self.descend_to(length, index)
    }

    fn descend_to(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let mut descent = Descent::new(self, length)?;
        if *index >= descent.counts[length] {
            return Ok(None);
        }
        let mut index = index.clone();
        let mut row: Vec<Id> = Vec::with_capacity(length);
        for _ in 0..length {
            descent.open_place()?;
            let is_reached = |id: usize| descent.rows_before(id as Id) <= index;
            let id = last_where(0..=self.copies.len() - 1, is_reached) as Id;
            index -= descent.rows_before(id);
            descent.take(id);
            row.push(id);
        }
        Ok(Some(row))
    }

    pub fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let mut descent = Descent::new(self, row.len())?;
        let mut index = BigUint::ZERO;
        for &id in row {
            descent.open_place()?;
            index += descent.rows_before(id);
            descent.take(id);
        }
        Ok(index)
    }
}

/// The rows of length `k` that use a new value with `copies` copies, given the counts without it.
fn rows_using(without: &[BigUint], k: usize, copies: usize) -> BigUint {
    let (mut binomial, mut rows) = (BigUint::ONE, BigUint::ZERO);
    for j in 1..=copies.min(k) {
        binomial = binomial * (k - j + 1) / j;
        rows += &binomial * &without[k - j];
    }
    rows
}

/// The counts once a value that had `copies` copies has one fewer.
fn less_one_copy(counts: &[BigUint], copies: usize) -> Vec<BigUint> {
    let mut without: Vec<BigUint> = Vec::new();
    let mut fewer = counts.to_vec();
    let mut binomial = BigUint::ONE;
    // The rows lost are those that used all the copies.
    for (others, k) in (copies..counts.len()).enumerate() {
        without.push(&counts[others] - rows_using(&without, others, copies));
        fewer[k] -= &binomial * &without[others];
        binomial = binomial * (k + 1) / (others + 1);
    }
    fewer
}

/// A row being filled from the left.
struct Descent<'a> {
    short: &'a Short,
    /// The copies left of each value used so far.
    used: BTreeMap<Id, usize>,
    /// The counts over the unused elements, up to the number of open places.
    counts: Vec<BigUint>,
    /// By copies left: how many rows go on with one such value at the open place.
    weights: Vec<BigUint>,
}

impl<'a> Descent<'a> {
    fn new(short: &'a Short, length: usize) -> Result<Self> {
        Ok(Self {
            short,
            used: BTreeMap::new(),
            counts: short.counts(length)?,
            weights: Vec::new(),
        })
    }

    /// By copies left, how many values are below `id`. Copies that cannot fit are not counted.
    fn tally(&self, id: Id) -> Vec<usize> {
        let commonest = self.short.groups.keys().next_back().copied().unwrap_or(0);
        let most = commonest.min(self.counts.len());
        let mut tally: Vec<usize> = vec![0; most + 1];
        for (&copies, values) in &self.short.groups {
            tally[copies.min(most)] += values.partition_point(|&other| other < id);
        }
        for (&other, &left) in self.used.range(..id) {
            tally[most.min(self.short.copies[other as usize] as usize)] -= 1;
            tally[most.min(left)] += 1;
        }
        tally
    }

    fn open_place(&mut self) -> Result<()> {
        self.counts.pop();
        let (tally, places) = (self.tally(Id::MAX), self.counts.len());
        let present = (1..tally.len()).filter(|&copies| tally[copies] > 0);
        let work = present.clone().map(|copies| self.short.cost(places - copies, copies));
        afford(work.sum::<f64>() * places as f64 / 2.0)?;
        self.weights = vec![BigUint::ZERO; tally.len()];
        for copies in present {
            self.weights[copies] = less_one_copy(&self.counts, copies).swap_remove(places - 1);
        }
        Ok(())
    }

    /// How many rows go on with a value below `id` at the open place.
    fn rows_before(&self, id: Id) -> BigUint {
        let groups = self.tally(id).into_iter().zip(&self.weights);
        groups.filter(|&(values, _)| values > 0).map(|(values, weight)| weight * values).sum()
    }

    fn take(&mut self, id: Id) {
        let left = self.used.entry(id).or_insert(self.short.copies[id as usize] as usize);
        self.counts = less_one_copy(&self.counts, *left);
        *left -= 1;
    }
}
