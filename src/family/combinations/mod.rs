//! Rows whose ids never fall: one for each choice of elements.
//!
//! `a b c d`, two at a time: `ab ac ad bc bd cd`
//!
//! One tree serves every case. Without rules, indices come from Pascal's triangle if elements
//! have one copy each or any number: adding its place to each id turns a row with repeats into one
//! without. All other cases go by [`series`].

mod pool;
mod series;
mod tree;

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::tree::TreeRows;
use super::{Family, pascal};
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};
use crate::family::draw::{self, Draw};
use crate::math::budget::{afford, afford_table};
use crate::math::counts::{binomial, binomial_cost, is_above, log2_binomial};
pub use pool::Pool;
use series::Walk;
use tree::Combination;

/// Up to this index, stepping is surely quicker than the series, and it works where they do not.
const FEW_STEPS: u64 = 10_000;

/// Rules that keep a few rows of so many are quicker to test than to count under.
const FEW_TRIES: f64 = 300.0;

pub struct Combinations(pub Arc<Pool>);

impl Combinations {
    /// The size of the set whose subsets are the rows of `length`, if they are such.
    fn set(&self, length: usize) -> Option<usize> {
        let (pool, ids) = (&self.0, self.0.copies.len());
        match pool.may_repeat {
            _ if pool.has_rules() || ids == 0 => None,
            true => Some(ids + length - 1),
            false => (pool.elements == ids).then_some(ids),
        }
    }

    /// What is added to the id at `place` to make a member of that set.
    fn shift(&self, place: usize) -> Id {
        if self.0.may_repeat { place as Id } else { 0 }
    }

    fn rows_from(&self, length: usize, index: &BigUint) -> Result<Option<TreeRows<Combination>>> {
        let steps = index.to_u64().filter(|&steps| steps <= FEW_STEPS);
        let Some(steps) = steps.filter(|_| index.is_zero() || self.set(length).is_none()) else {
            let row = self.row_at(length, index)?;
            return Ok(row.map(|row| TreeRows::new(Combination::at(self.0.clone(), &row), false)));
        };
        let Some(first) = Combination::first(self.0.clone(), length)? else { return Ok(None) };
        let mut rows = TreeRows::new(first, true);
        let skipped = rows.skip(steps, u64::MAX)?;
        Ok(if skipped.is_past_end { None } else { Some(rows) })
    }
}

impl Order for Combinations {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let Some(set) = self.set(length) else { return Walk::new(&self.0, length)?.row_at(index) };
        let subset = pascal::subset_at(set, length, index)?;
        Ok(subset
            .map(|subset| (0..length).map(|place| subset[place] - self.shift(place)).collect()))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(self.rows_from(length, index)?.map(|rows| Box::new(rows) as _))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        if !row.is_sorted() {
            return Err(Error::NotInSequence);
        }
        let Some(set) = self.set(row.len()) else {
            return Walk::new(&self.0, row.len())?.rank(row);
        };
        let subset: Vec<Id> = (0..row.len()).map(|place| row[place] + self.shift(place)).collect();
        pascal::rank(set, &subset)
    }
}

impl Family for Combinations {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let (shortest, longest) = lengths.clone().into_inner();
        let Some(set) = self.set(shortest) else {
            return Ok(Walk::new(&self.0, longest)?.counts(lengths));
        };
        let set_for = |length: usize| set + self.shift(length - shortest) as usize;
        afford_table(lengths.map(|length| log2_binomial(set_for(length), length)).sum())?;
        afford(binomial_cost(set, shortest))?;
        let mut counts = vec![binomial(set, shortest)];
        for length in shortest..longest {
            let more = if self.0.may_repeat { set_for(length + 1) } else { set - length };
            counts.push(&counts[length - shortest] * more / (length + 1));
        }
        Ok(counts)
    }

    fn lengths_worth_asking(&self) -> usize {
        self.set(1).map_or(64, |_| usize::MAX)
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        let (pool, may_repeat) = (self.0.clone(), self.0.may_repeat);
        let set = pool.copies.len() + self.shift(length.max(1) - 1) as usize;
        let is_plain = may_repeat || pool.copies.iter().all(|&copies| copies <= 1);
        let subsets = is_plain.then(|| draw::shuffled(&vec![1; set], length))?;
        let any = draw::standardised(subsets, move |subset| {
            subset.sort_unstable();
            subset.iter_mut().zip(0..).filter(|_| may_repeat).for_each(|(id, place)| *id -= place);
        });
        if !pool.has_rules() {
            return Some(any);
        }
        draw::sieved(any, move |_, row| pool.allows(row), FEW_TRIES).map(|(draw, _)| draw)
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        match self.set(length) {
            Some(set) => is_above(log2_binomial(set, length), rows),
            None => {
                *rows <= FEW_STEPS.into() && matches!(self.rows_from(length, rows), Ok(Some(_)))
            }
        }
    }
}
