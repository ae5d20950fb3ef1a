//! Circles and reversible rows with copies, with repetition or under rules.
//!
//! `X X Y Y Y Y` on a circle: `XXYYYY XYXYYY XYYXYY`
//!
//! Without rules they are counted by [`burnside`]. All else that takes an index goes by a
//! [`Walker`].

use std::collections::hash_map::Entry;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::burnside;
use super::symmetry::Symmetry;
use super::tree::Firsts;
use super::walker::Walker;
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result, Work};
use crate::family::draw::{self, Draw};
use crate::family::ruled::rules::Rules;
use crate::family::ruled::{Faults, Problem, Ruled, Seam, annealing};
use crate::family::tree::{Tree, TreeRows};
use crate::family::{Family, stock};
use crate::math::budget::{self, QUICK_DRAW, SLOW_DRAW, refuse_if};
use crate::math::dice::Dice;

/// Up to 2 to this power rows are quicker to walk along than to anneal.
const FEW_BITS: f64 = 24.0;

pub struct Necklaces {
    symmetry: Symmetry,
    /// They may demand nothing.
    rules: Arc<Rules>,
    /// For each length that has rows, and what they have spent in all.
    walkers: Mutex<(FxHashMap<usize, Walker>, u64)>,
}

impl Necklaces {
    pub fn new(symmetry: Symmetry, rules: Rules) -> Self {
        Self { symmetry, rules: Arc::new(rules), walkers: Mutex::default() }
    }

    fn has_rules(&self) -> bool {
        !self.rules.watches.is_empty() || !self.rules.setup.demands.required.is_empty()
    }

    fn problem(&self, length: usize) -> Arc<Problem> {
        Arc::new(Problem::new(self.rules.clone(), length))
    }

    fn tree(&self, length: usize, prefix: &[Id]) -> Firsts {
        let seam =
            self.has_rules().then(|| Seam::new(self.problem(length), self.symmetry.is_circular));
        Firsts::at(self.symmetry, (self.rules.copies.clone(), seam), length, prefix)
    }

    fn first(&self, length: usize) -> Result<Option<Firsts>> {
        let mut tree = self.tree(length, &[]);
        let is_possible = self.problem(length).is_possible && !tree.is_dead_end();
        Ok((is_possible && tree.complete(0)?.is_some()).then_some(tree))
    }

    /// As [`Walker::walk`].
    fn walk(
        &self,
        length: usize,
        index: u64,
        goal: Option<&[Id]>,
    ) -> Result<(u64, Option<Vec<Id>>)> {
        let (walkers, spent) = &mut *self.walkers.lock().unwrap_or_else(PoisonError::into_inner);
        let walker = match walkers.entry(length) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                *spent += 50 * (length + self.rules.copies.len()) as u64;
                refuse_if(*spent > budget::WALK, Work::Walk)?;
                let Some(first) = self.first(length)? else { return Ok((0, None)) };
                unknown.insert(Walker::new(first))
            }
        };
        let (at, row) = walker.walk(index, goal, spent)?;
        refuse_if(at == u64::MAX, Work::Walk).map(|()| (at, row))
    }

    /// Uniform rows by a method that takes about so many `nanoseconds` for a few, if there is one.
    ///
    /// Any row is drawn and replaced by its first reading. A row with many equal readings has few
    /// different ones and so comes up seldom, and it is kept that much more often.
    fn draw_within(&self, length: usize, nanoseconds: f64) -> Option<Draw> {
        let (symmetry, problem, copies) = (self.symmetry, self.problem(length), &self.rules.copies);
        let most_equal = match problem.is_full {
            true => symmetry
                .readings(copies.iter().fold(0, |gcd: u32, copies| gcd.gcd(copies)) as usize),
            false => symmetry.readings(length),
        };
        let are_all_different =
            stock::total(copies) == copies.len() && self.rules.setup.repeat_up_to.is_none();
        let lines = self.rules.cut_open(symmetry.is_circular, problem.is_full);
        let (lines, cost) = Ruled::new(lines).proposal(length, nanoseconds)?;
        let mut faults = Faults::new(problem, symmetry.is_circular);
        let keeps = move |dice: &mut Dice, row: &mut [Id]| {
            faults.allow(row) && {
                let equal = symmetry.standardise(row);
                are_all_different || dice.below(most_equal) < equal
            }
        };
        draw::sieved(lines, keeps, nanoseconds / 4.0 / (cost + 20.0 * length as f64))
            .map(|(draw, _)| draw)
    }
}

impl Order for Necklaces {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let is_past_end = |counts: Vec<BigUint>| *index >= counts[0];
        let is_far = index.bits() > 16;
        if is_far && !self.has_rules() && self.counts(length..=length).is_ok_and(is_past_end) {
            return Ok(None);
        }
        Ok(self.walk(length, index.to_u64().unwrap_or(u64::MAX), None)?.1)
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let tree = match index.is_zero() {
            true => self.first(length)?,
            false => self.row_at(length, index)?.map(|row| self.tree(length, &row)),
        };
        Ok(tree.map(|tree| TreeRows::boxed(tree, index.is_zero())))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let mut first = row.to_vec();
        self.symmetry.standardise(&mut first);
        let mut faults = Faults::new(self.problem(row.len()), self.symmetry.is_circular);
        if first != row || !faults.allow(row) {
            return Err(Error::NotInSequence);
        }
        Ok(self.walk(row.len(), u64::MAX, Some(row))?.0.into())
    }
}

impl Family for Necklaces {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        if !self.has_rules() {
            return burnside::counts(self.symmetry, &self.rules.copies, lengths);
        }
        lengths.map(|length| Ok(self.walk(length, u64::MAX, None)?.0.into())).collect()
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        self.draw_within(length, SLOW_DRAW)
    }

    fn draw_nearly(&self, length: usize) -> Option<Draw> {
        let (symmetry, problem) = (self.symmetry, self.problem(length));
        if !problem.is_possible || self.rules.elements < length {
            return None;
        }
        self.draw_within(length, QUICK_DRAW).or_else(|| {
            let are_many = length as f64 * (self.rules.copies.len() as f64).log2() > FEW_BITS;
            let any = are_many.then(|| annealing::draw(problem, symmetry.is_circular))?;
            Some(draw::standardised(any, move |row| _ = symmetry.standardise(row)))
        })
    }

    /// Where the search for the first row gives up, a random one may still be easy to find.
    fn has_rows(&self, length: usize) -> Result<bool> {
        let first = self.first(length).map(|first| first.is_some());
        first.or_else(|refusal| self.draw(length).map(|_| true).ok_or(refusal))
    }

    fn lengths_worth_asking(&self) -> usize {
        64
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        self.has_rules() && rows.bits() < 64 && matches!(self.row_at(length, rows), Ok(Some(_)))
    }
}
