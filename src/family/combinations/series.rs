//! Indices of combinations by generating functions, as Euler used them.
//!
//! `a a b` gives (1 + x + x²)(1 + x) = 1 + 2x + 2x² + x³, so it has two rows of two: `aa ab`.
//!
//! An id with c copies contributes the factor 1 + x + ... + x^c, and the coefficient of x^k in the
//! product is the number of rows of length k. Walking along the ids divides those factors out one
//! by one. The ids that rules name have a product of their own: over the sets that rules link, each
//! found by trying one of its ids in and out.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pool::{Group, Pool};
use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::math::budget::{self, afford};
use crate::math::counts::log2_binomial;
use crate::math::series::{multiply, unit_series};

type Series = Vec<BigInt>;

/// Decides, for one id after another, how many copies a row has.
pub struct Walk<'a> {
    pool: &'a Pool,
    open: usize,
    /// The products over the ids still to come: those in no group, and the others.
    free: Series,
    named: Series,
    /// By group: the copies taken so far.
    used: Vec<u32>,
    known: FxHashMap<(Vec<Id>, Vec<usize>), Series>,
    steps: usize,
}

impl<'a> Walk<'a> {
    pub fn new(pool: &'a Pool, length: usize) -> Result<Self> {
        let (ids, used) = (pool.copies.len(), vec![0; pool.groups.len()]);
        let bits = log2_binomial(ids + length, length);
        afford((ids + 1) as f64 * (length + 1) as f64 * (60.0 + bits / 16.0))?;
        let mut free: Series = unit_series(length);
        for id in (0..ids).filter(|&id| pool.groups_of(id as Id).is_empty()) {
            times(&mut free, pool.copies[id] as usize + 1, 1);
        }
        let mut walk = Self {
            pool,
            open: length,
            free,
            named: Vec::new(),
            used,
            known: FxHashMap::default(),
            steps: 0,
        };
        walk.named = walk.named_from(0)?;
        Ok(walk)
    }

    pub fn counts(&self, lengths: RangeInclusive<usize>) -> Vec<BigUint> {
        lengths.map(|length| self.rows(&self.named, length)).collect()
    }

    pub fn row_at(mut self, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if *index >= self.rows(&self.named, self.open) {
            return Ok(None);
        }
        let (mut index, mut row) = (index.clone(), Vec::new());
        self.walk(|id, copies, rows| {
            let is_here = index < *rows;
            if is_here {
                row.extend(std::iter::repeat_n(id, copies))
            } else {
                index -= rows
            }
            is_here
        })?;
        Ok(Some(row))
    }

    pub fn rank(mut self, row: &[Id]) -> Result<BigUint> {
        let (mut index, wanted) = (BigUint::ZERO, row.iter().counts());
        let has_rows = !self.rows(&self.named, self.open).is_zero();
        let is_found = self.walk(|id, copies, rows| {
            let is_here = wanted.get(&id).unwrap_or(&0) == &copies && !rows.is_zero();
            if !is_here {
                index += rows;
            }
            is_here
        })?;
        if has_rows && is_found { Ok(index) } else { Err(Error::NotInSequence) }
    }

    /// Offers `choose` each id with each number of copies, most first, and the rows that go on so,
    /// until it takes one. Returns whether that makes a whole row.
    fn walk(&mut self, mut choose: impl FnMut(Id, usize, &BigUint) -> bool) -> Result<bool> {
        let pool = self.pool;
        for id in 0..pool.copies.len() as Id {
            if self.open == 0 {
                break;
            }
            let (groups, copies) = (pool.groups_of(id), pool.copies[id as usize] as usize);
            let most = if pool.is_shut_out(id, &self.used) { 0 } else { copies.min(self.open) };
            // The named products if the row has this id, and if not.
            let mut named: Option<[Series; 2]> = None;
            if groups.is_empty() {
                times(&mut self.free, 1, copies + 1);
            } else {
                groups.iter().for_each(|&group| self.used[group] += 1);
                let with = self.named_from(id + 1)?;
                groups.iter().for_each(|&group| self.used[group] -= 1);
                named = Some([with, self.named_from(id + 1)?]);
            }
            let product = |taken: usize| {
                named.as_ref().map_or(&self.named, |named| &named[usize::from(taken == 0)])
            };
            let taken = (0..=most)
                .rfind(|&taken| choose(id, taken, &self.rows(product(taken), self.open - taken)));
            let Some(taken) = taken else { return Ok(false) };
            if let Some([with, without]) = named {
                self.named = if taken > 0 { with } else { without };
            }
            groups.iter().for_each(|&group| self.used[group] += taken as u32);
            self.open -= taken;
            self.free.truncate(self.open + 1);
        }
        Ok(self.open == 0)
    }

    fn rows(&self, named: &[BigInt], length: usize) -> BigUint {
        let terms = named.iter().zip(self.free[..=length].iter().rev());
        terms.map(|(named, free)| named * free).sum::<BigInt>().into_parts().1
    }

    /// The product over the named ids from `first` on.
    fn named_from(&mut self, first: Id) -> Result<Series> {
        let pool = self.pool;
        let is_past = |(group, &used): (&Group, &u32)| {
            group.is_required && used == 0 && group.ids.last() < Some(&first)
        };
        if pool.groups.iter().zip(&self.used).any(is_past) {
            return Ok(vec![BigInt::ZERO]);
        }
        let ids =
            pool.groups.iter().flat_map(|group| &group.ids).copied().filter(|&id| id >= first);
        self.product(ids.sorted_unstable().dedup().collect(), 0)
    }

    /// The product over `ids`, which hold all that are left of each group that they touch.
    fn product(&mut self, ids: Vec<Id>, depth: usize) -> Result<Series> {
        let (pool, mut product) = (self.pool, vec![BigInt::ONE]);
        let mut unseen: FxHashSet<Id> = ids.iter().copied().collect();
        for id in ids {
            let (mut linked, mut groups) = (Vec::from_iter(unseen.take(&id)), FxHashSet::default());
            let mut done = 0;
            while let Some(&member) = linked.get(done) {
                for &group in pool
                    .groups_of(member)
                    .iter()
                    .filter(|&&group| self.used[group] == 0 && groups.insert(group))
                {
                    self.steps += pool.groups[group].ids.len();
                    linked.extend(pool.groups[group].ids.iter().filter(|id| unseen.remove(id)));
                }
                done += 1;
            }
            if !linked.is_empty() {
                linked.sort_unstable();
                let factor =
                    self.linked(linked, groups.into_iter().sorted_unstable().collect(), depth)?;
                self.steps += 4 + product.len() * factor.len();
                product = multiply(&product, &factor);
                product.truncate(self.open + 1);
            }
        }
        Ok(product)
    }

    /// The series of `ids`, which the unused `groups` link. The first id is tried in and out.
    fn linked(&mut self, ids: Vec<Id>, groups: Vec<usize>, depth: usize) -> Result<Series> {
        let is_over = self.steps > budget::SERIES || depth > budget::SERIES_DEPTH;
        budget::refuse_if(is_over, Work::RuledCount)?;
        let pool = self.pool;
        let copies = |id: Id| {
            if pool.is_shut_out(id, &self.used) { 0 } else { pool.copies[id as usize] as usize }
        };
        if let [list] = groups[..]
            && !pool.groups[list].is_required
        {
            return Ok(vec![BigInt::ONE, ids.iter().map(|&id| copies(id)).sum::<usize>().into()]);
        }
        let key = (ids.iter().flat_map(|&id| [id, copies(id) as Id]).collect(), groups);
        if let Some(series) = self.known.get(&key) {
            return Ok(series.clone());
        }
        let (own, rest) = (pool.groups_of(ids[0]), &ids[1..]);
        let taken: Series =
            (0..=copies(ids[0]).min(self.open)).map(|k| u8::from(k > 0).into()).collect();
        let is_last_chance = |&group: &usize| {
            pool.groups[group].is_required
                && self.used[group] == 0
                && !rest.iter().any(|&id| pool.groups_of(id).contains(&group))
        };
        let mut series = if own.iter().any(is_last_chance) {
            vec![BigInt::ZERO]
        } else {
            self.product(rest.to_vec(), depth + 1)?
        };
        if taken.len() > 1 {
            own.iter().for_each(|&group| self.used[group] += 1);
            let with = self.product(rest.to_vec(), depth + 1).map(|rest| multiply(&taken, &rest));
            own.iter().for_each(|&group| self.used[group] -= 1);
            series = series
                .into_iter()
                .zip_longest(with?)
                .map(|terms| terms.reduce(|a, b| a + b))
                .take(self.open + 1)
                .collect();
        }
        self.steps += 10 * (ids.len() + series.len());
        self.known.insert(key, series.clone());
        Ok(series)
    }
}

/// Multiplies by (1 - x^above) / (1 - x^below).
fn times(series: &mut [BigInt], above: usize, below: usize) {
    for k in (above..series.len()).rev() {
        let (lower, rest) = series.split_at_mut(k);
        rest[0] -= &lower[k - above];
    }
    for k in below..series.len() {
        let (lower, rest) = series.split_at_mut(k);
        rest[0] += &lower[k - below];
    }
}
