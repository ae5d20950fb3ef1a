//! Rows whose ids never fall: one for each choice of elements.
//!
//! `a b c d`, two at a time: `ab ac ad bc bd cd`
//!
//! One [`tree`] lists the rows of every case. There are two ways to their indices, and
//! [`Numbering`] says which applies.

mod grouped;
mod pool;
mod series;
mod tree;

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::tree::TreeRows;
use super::{Family, LENGTHS_WORTH_A_SEARCH, pascal};
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};
use crate::family::draw::{self, Draw};
use crate::math::budget::{afford, afford_table};
use crate::math::counts::{binomial, binomial_cost, is_above, log2_binomial};
pub use pool::{Group, Pool};
use series::Chooser;
use tree::Combination;

/// Up to this index, stepping is surely quicker than [`series`], and works even where a series would
/// be refused as too much work.
const FEW_STEPS: u64 = 10_000;

/// If a sieve keeps a few rows within this many tries, it is quicker than counting under the rules.
const FEW_TRIES: f64 = 300.0;

/// Where indices come from.
#[derive(PartialEq)]
enum Numbering {
    /// Without rules, if ids have one copy each or may all repeat, the rows are the subsets of a
    /// set. Adding its place to each id turns a row with repeats into a subset: `0 0 2` becomes
    /// `0 1 4`.
    Pascal,
    /// All other cases go by [`series`].
    Series,
}

pub struct Combinations {
    pool: Arc<Pool>,
    numbering: Numbering,
}

impl Combinations {
    pub fn new(pool: Pool) -> Self {
        let ids = pool.copies.len();
        let are_subsets = !pool.has_rules() && ids > 0 && (pool.may_repeat || pool.elements == ids);
        let numbering = if are_subsets { Numbering::Pascal } else { Numbering::Series };
        Self { pool: Arc::new(pool), numbering }
    }

    /// The size of the set whose subsets are the rows of `length`, for [`Numbering::Pascal`].
    fn set_size(&self, length: usize) -> usize {
        let ids = self.pool.copies.len();
        if self.pool.may_repeat { ids + length - 1 } else { ids }
    }

    /// The counts of [`Numbering::Pascal`]. Each binomial is made from the one before.
    fn subset_counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let (shortest, longest) = lengths.clone().into_inner();
        afford_table(lengths.map(|length| log2_binomial(self.set_size(length), length)).sum())?;
        afford(binomial_cost(self.set_size(shortest), shortest))?;
        let mut counts = vec![binomial(self.set_size(shortest), shortest)];
        for length in shortest..longest {
            let set = self.set_size(length);
            // With repeats the set grows too: C(n + 1, k + 1) = C(n, k) (n + 1) / (k + 1).
            // Without them it stays: C(n, k + 1) = C(n, k) (n - k) / (k + 1).
            let factor = if self.pool.may_repeat { set + 1 } else { set - length };
            counts.push(&counts[length - shortest] * factor / (length + 1));
        }
        Ok(counts)
    }

    /// The number of steps to `index`, if stepping is the best way there.
    fn few_steps_to(&self, index: &BigUint) -> Option<u64> {
        let most = match self.numbering {
            Numbering::Pascal => 0,
            Numbering::Series => FEW_STEPS,
        };
        index.to_u64().filter(|&steps| steps <= most)
    }

    /// A generator that has made so many `steps` from the first row, or `None` past the end.
    fn step_to(&self, length: usize, steps: u64) -> Result<Option<Box<dyn Generator>>> {
        let Some(first) = Combination::first(self.pool.clone(), length)? else { return Ok(None) };
        let mut rows = TreeRows::new(first, true);
        let skipped = rows.skip(steps, u64::MAX)?;
        Ok(if skipped.is_past_end { None } else { Some(Box::new(rows)) })
    }

    /// Uniform rows that ignore the rules: the front of a shuffle, sorted. `None` if some id has
    /// several copies but cannot repeat freely, as a shuffle would then favour some rows.
    fn draw_without_rules(&self, length: usize) -> Option<Draw> {
        let may_repeat = self.pool.may_repeat;
        if !may_repeat && self.pool.copies.iter().any(|&copies| copies > 1) {
            return None;
        }
        let shuffled = draw::shuffled(&vec![1; self.set_size(length.max(1))], length);
        Some(draw::standardised(shuffled, move |subset| {
            subset.sort_unstable();
            if may_repeat {
                subtract_places(subset);
            }
        }))
    }
}

/// Turns a row with repeats into a subset.
fn add_places(row: &mut [Id]) {
    for (place, id) in row.iter_mut().enumerate() {
        *id += place as Id;
    }
}

/// Undoes [`add_places`].
fn subtract_places(subset: &mut [Id]) {
    for (place, member) in subset.iter_mut().enumerate() {
        *member -= place as Id;
    }
}

impl Order for Combinations {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if self.numbering == Numbering::Series {
            return Chooser::new(&self.pool, length)?.row_at(index);
        }
        let Some(mut row) = pascal::subset_at(self.set_size(length), length, index)? else {
            return Ok(None);
        };
        if self.pool.may_repeat {
            subtract_places(&mut row);
        }
        Ok(Some(row))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        if let Some(steps) = self.few_steps_to(index) {
            return self.step_to(length, steps);
        }
        let Some(row) = self.row_at(length, index)? else { return Ok(None) };
        Ok(Some(TreeRows::boxed(Combination::at(self.pool.clone(), &row), false)))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        if !row.is_sorted() {
            return Err(Error::NotInSequence);
        }
        if self.numbering == Numbering::Series {
            return Chooser::new(&self.pool, row.len())?.rank(row);
        }
        let mut subset = row.to_vec();
        if self.pool.may_repeat {
            add_places(&mut subset);
        }
        pascal::rank(self.set_size(row.len()), &subset)
    }
}

impl Family for Combinations {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        if self.numbering == Numbering::Pascal {
            return self.subset_counts(lengths);
        }
        let chooser = Chooser::new(&self.pool, *lengths.end())?;
        Ok(lengths.map(|length| chooser.count(length)).collect())
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        let any_rows = self.draw_without_rules(length)?;
        if !self.pool.has_rules() {
            return Some(any_rows);
        }
        let pool = self.pool.clone();
        let sieved = draw::sieved(any_rows, move |_, row| pool.allows(row), FEW_TRIES)?;
        Some(sieved.draw)
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        if self.numbering == Numbering::Pascal {
            return is_above(log2_binomial(self.set_size(length), length), rows);
        }
        let Some(steps) = self.few_steps_to(rows) else { return false };
        self.step_to(length, steps).is_ok_and(|generator| generator.is_some())
    }

    fn lengths_worth_asking(&self) -> usize {
        match self.numbering {
            Numbering::Pascal => usize::MAX,
            Numbering::Series => LENGTHS_WORTH_A_SEARCH,
        }
    }
}
