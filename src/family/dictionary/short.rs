//! Indices of short rows over a multiset.
//!
//! Let `counts[k]` be the number of rows of length k. A new value with c copies takes j of the k
//! places, for some j up to c, so the counts become the sums of C(k, j) `counts[k - j]`. That is a
//! product of exponential generating functions, and it can be undone to take a value out again.
//!
//! `b` alone has the counts 1, 1 and 0, for the lengths 0, 1 and 2. Add `a a`. A row of two then has
//! `a` at no place, at either one place, or at both: 1 · 0 + 2 · 1 + 1 · 1 = 3 rows, `ab ba aa`.
//!
//! A jump or a rank fills the row from the left. At each place, a value *opens* the rows that go on
//! with it. Values with equally many copies left open equally many rows, so the work depends on how
//! many different numbers of copies there are, not on how many values.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;

use crate::algo::Id;
use crate::error::Result;
use crate::family::stock;
use crate::math::budget::afford;
use crate::math::counts::last_where;

/// At a small index, a long row differs from the first row only in its tail. A jump tries a tail of
/// this length first, and doubles it for as long as it is at most half of the row.
const SHORTEST_TAIL: usize = 32;

/// Roughly the nanoseconds of one term of [`rows_using`], besides its product.
const TERM_COST: f64 = 25.0;
/// That product takes, for each word of the binomial, so many nanoseconds and a pass over the count.
const WORD_COST: f64 = 3.0;
const BITS_PER_NANOSECOND: f64 = 256.0;
const WORD_BITS: f64 = 64.0;
/// The counts are all kept. Charging so many nanoseconds for each bit holds them under 1 GiB.
const KEPT_BIT_COST: f64 = 2.0;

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
        for (id, &copies) in copies.iter().enumerate() {
            if copies > 0 {
                groups.entry(copies as usize).or_default().push(id as Id);
            }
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
        let mut work: f64 = 0.0;
        for (&copies, values) in self.groups.range(2..) {
            work += values.len() as f64 * self.cost(longest, copies);
        }
        afford(work + KEPT_BIT_COST * longest as f64 * self.bits(longest))?;

        // The values that have one copy make falling factorials.
        let singles = self.groups.get(&1).map_or(0, Vec::len);
        let mut counts = vec![BigUint::ONE];
        for length in 0..longest {
            counts.push(&counts[length] * singles.saturating_sub(length));
        }
        for (&copies, values) in self.groups.range(2..) {
            for _ in values {
                add_value(&mut counts, copies);
            }
        }
        Ok(counts)
    }

    /// A bound on the bits in the count of `length`.
    fn bits(&self, length: usize) -> f64 {
        length as f64 * (self.copies.len() as f64).log2()
    }

    /// Roughly the nanoseconds that adding or removing a value with so many `copies` takes, in the
    /// counts up to `length`.
    fn cost(&self, length: usize, copies: usize) -> f64 {
        let terms = copies.min(length) as f64;
        let binomial_bits = (terms * (length as f64).log2()).min(length as f64);
        let binomial_words = binomial_bits / WORD_BITS + 1.0;
        let word_cost = WORD_COST + self.bits(length) / BITS_PER_NANOSECOND;
        length as f64 * terms * (TERM_COST + binomial_words * word_cost)
    }

    /// The row at `index`, or `None` past the end.
    pub fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let mut tail_length = SHORTEST_TAIL;
        while 2 * tail_length <= length {
            if let Some(row) = self.row_within_tail(length, tail_length, index)? {
                return Ok(Some(row));
            }
            tail_length *= 2;
        }
        self.descend_to(length, index)
    }

    /// The row at `index`, if it differs from the first row only in its last `tail_length` places.
    fn row_within_tail(
        &self,
        length: usize,
        tail_length: usize,
        index: &BigUint,
    ) -> Result<Option<Vec<Id>>> {
        let mut row: Vec<Id> = stock::sorted(&self.copies).take(length - tail_length).collect();
        let mut left = self.copies.clone();
        for &id in &row {
            left[id as usize] -= 1;
        }
        let Some(tail) = Self::new(left).descend_to(tail_length, index)? else { return Ok(None) };
        row.extend(tail);
        Ok(Some(row))
    }

    /// Finds the row at `index` place by place, each by bisection over the values.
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

    /// The index of `row` among the rows of its length.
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

/// Adds a value with so many `copies` to `counts`. The longest count is changed first, as each
/// needs the shorter counts without the value.
fn add_value(counts: &mut [BigUint], copies: usize) {
    for length in (1..counts.len()).rev() {
        let with_value = rows_using(counts, length, copies);
        counts[length] += with_value;
    }
}

/// The rows of length `k` that use a new value with `copies` copies, given the counts without it.
fn rows_using(without: &[BigUint], k: usize, copies: usize) -> BigUint {
    let mut rows = BigUint::ZERO;
    // C(k, j): the ways to place j copies.
    let mut binomial = BigUint::ONE;
    for j in 1..=copies.min(k) {
        binomial = binomial * (k - j + 1) / j;
        rows += &binomial * &without[k - j];
    }
    rows
}

/// The counts once a value that had `copies` copies has one fewer. The rows that are lost are those
/// that used all its copies.
fn less_one_copy(counts: &[BigUint], copies: usize) -> Vec<BigUint> {
    let mut fewer = counts.to_vec();
    // The counts without the value at all, found by undoing `add_value` from the shortest on.
    let mut without: Vec<BigUint> = Vec::new();
    // C(length, copies): the ways to place all the copies.
    let mut binomial = BigUint::ONE;
    for (length, count) in fewer.iter_mut().enumerate().skip(copies) {
        let other_places = length - copies;
        let with_value = rows_using(&without, other_places, copies);
        without.push(&counts[other_places] - with_value);
        *count -= &binomial * &without[other_places];
        binomial = binomial * (length + 1) / (other_places + 1);
    }
    fewer
}

/// A row being filled from the left. For each place, `open_place` comes first and `take` last.
struct Descent<'a> {
    short: &'a Short,
    /// The copies left of each value used so far.
    copies_left: BTreeMap<Id, usize>,
    /// The counts over the unused elements, for each length up to the number of open places.
    /// `open_place` drops the longest, which leaves the lengths that can follow that place.
    counts: Vec<BigUint>,
    /// By copies left: how many rows go on with one such value at the open place.
    rows_opened: Vec<BigUint>,
}

impl<'a> Descent<'a> {
    fn new(short: &'a Short, length: usize) -> Result<Self> {
        Ok(Self {
            short,
            copies_left: BTreeMap::new(),
            counts: short.counts(length)?,
            rows_opened: Vec::new(),
        })
    }

    /// Entry c says how many values below `id` have c copies left. Copies beyond the number of open
    /// places make no difference, and are not counted. If `a a b c` are left for three places, the
    /// values below `c` give `0 1 1`.
    fn values_below(&self, id: Id) -> Vec<usize> {
        let commonest = self.short.groups.keys().next_back().copied().unwrap_or(0);
        let most = commonest.min(self.counts.len());
        let mut tally: Vec<usize> = vec![0; most + 1];
        for (&copies, values) in &self.short.groups {
            tally[copies.min(most)] += values.partition_point(|&other| other < id);
        }
        // The groups are those of the whole input, so each used value moves to another entry.
        for (&other, &left) in self.copies_left.range(..id) {
            tally[most.min(self.short.copies[other as usize] as usize)] -= 1;
            tally[most.min(left)] += 1;
        }
        tally
    }

    /// Turns to the next place, and works out how many rows each value opens there.
    fn open_place(&mut self) -> Result<()> {
        self.counts.pop();
        let places = self.counts.len();
        let values = self.values_below(Id::MAX);
        let copy_numbers = (1..values.len()).filter(|&copies| values[copies] > 0);

        // The later places are taken to cost half as much as this place, on average.
        let costs = copy_numbers.clone().map(|copies| self.short.cost(places - copies, copies));
        afford(costs.sum::<f64>() * places as f64 / 2.0)?;

        self.rows_opened = vec![BigUint::ZERO; values.len()];
        for copies in copy_numbers {
            let mut counts = less_one_copy(&self.counts, copies);
            self.rows_opened[copies] = counts.swap_remove(places - 1);
        }
        Ok(())
    }

    /// How many rows go on with a value below `id` at the open place.
    fn rows_before(&self, id: Id) -> BigUint {
        let mut rows = BigUint::ZERO;
        for (values, rows_each) in self.values_below(id).into_iter().zip(&self.rows_opened) {
            if values > 0 {
                rows += rows_each * values;
            }
        }
        rows
    }

    /// Puts `id` in the open place.
    fn take(&mut self, id: Id) {
        let left = self.copies_left.entry(id).or_insert(self.short.copies[id as usize] as usize);
        self.counts = less_one_copy(&self.counts, *left);
        *left -= 1;
    }
}
