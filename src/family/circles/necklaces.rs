//! Circles and reversible rows with copies, with repetition or under rules.
//!
//! `X X Y Y Y Y` on a circle: `XXYYYY XYXYYY XYYXYY`
//!
//! Each job has one function here: `counts`, `row_at` for jumps, `rank`, `draw` and `draw_nearly`.
//! Its comments number the methods in the order in which they are tried.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::counted::Counters;
use super::symmetry::Symmetry;
use super::tree::FirstReadings;
use super::walker::{Goal, Stop, Walkers};
use super::{burnside, random};
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result, Work};
use crate::family::draw::{self, Draw, NearDraw};
use crate::family::ruled::rules::Rules;
use crate::family::ruled::{Backtracker, Faults, FirstRow, Problem, Readings};
use crate::family::tree::{Tree, TreeRows};
use crate::family::{Family, LENGTHS_WORTH_A_SEARCH};
use crate::math::budget::{
    ANNEALING, BRIEF_ANNEALING, BRIEF_WALK, BRIEF_WALK_PER_PAIR, Budget, MODERATE_DRAW, QUICK_DRAW,
    SLOW_DRAW, WALK,
};

/// To an index of up to this many bits, walking is quicker than counting, however long the rows are.
const NEAR_INDEX_BITS: u64 = 16;
/// A walk hardly ever reaches an index of more bits than this.
const WALKABLE_INDEX_BITS: u64 = 32;
/// Up to 2 to this power rows are quicker to walk along than to anneal.
const FEW_ROWS_BITS: f64 = 24.0;

pub struct Necklaces {
    symmetry: Symmetry,
    /// The elements and the rules on them. There may be no rule.
    rules: Arc<Rules>,
    counters: Counters,
    walkers: Mutex<Walkers>,
}

impl Family for Necklaces {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        // 1. Burnside's lemma, if there are no rules.
        if !self.has_rules() {
            return burnside::counts(self.symmetry, &self.rules.copies, lengths);
        }
        let mut counts: Vec<BigUint> = Vec::new();
        for length in lengths {
            // 2. The counter.
            if let Some(count) = self.by_counter(length, Readings::count) {
                counts.push(count);
                continue;
            }
            // 3. A walk past the last row.
            let end = self.walk(length, Goal::End, WALK)?;
            counts.push(end.index.into());
        }
        Ok(counts)
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        // 1. A sieve, if it keeps a few rows within seconds.
        // 2. Otherwise the caller jumps to a random index.
        random::sieve(self.symmetry, self.problem(length), SLOW_DRAW)
    }

    fn draw_nearly(&self, length: usize) -> Option<NearDraw> {
        let problem = self.problem(length);
        if !problem.is_possible || self.rules.elements < length {
            return None;
        }
        // 1. A sieve, if it keeps a few rows within milliseconds.
        if let Some(draw) = random::sieve(self.symmetry, problem.clone(), QUICK_DRAW) {
            return Some(draw::as_near(draw));
        }
        // 2. The caller jumps to a random index, if there are few enough rows to walk along.
        let log2_most_rows = length as f64 * (self.rules.copies.len() as f64).log2();
        if log2_most_rows <= FEW_ROWS_BITS {
            return None;
        }
        // 3. Annealing, if that soon finds a row.
        if let Some(draw) = random::anneal(self.symmetry, problem.clone(), BRIEF_ANNEALING) {
            return Some(draw);
        }
        // 4. A sieve after all, if it keeps a few rows within about a second.
        if let Some(draw) = random::sieve(self.symmetry, problem.clone(), MODERATE_DRAW) {
            return Some(draw::as_near(draw));
        }
        // 5. The search, which may show that there is no row.
        let first_row = self.first_row(length);
        if first_row == Ok(None) {
            return Some(draw::refused(Error::no_rows()));
        }
        // 6. Annealing, if that finds a row at all.
        if let Some(draw) = random::anneal(self.symmetry, problem.clone(), ANNEALING) {
            return Some(draw);
        }
        // 7. The first row is mixed, if the search has found that.
        match first_row {
            Ok(Some(first)) => Some(random::mix(self.symmetry, problem, first)),
            Ok(None) | Err(_) => Some(draw::refused(Work::Search.refusal())),
        }
    }

    fn has_rows(&self, length: usize) -> Result<bool> {
        // A random row may be much easier to find than the first.
        if self.has_rules()
            && random::sieve(self.symmetry, self.problem(length), QUICK_DRAW).is_some()
        {
            return Ok(true);
        }
        match self.tree_on_first_row(length) {
            Ok(tree) => Ok(tree.is_some()),
            Err(_) if self.draw(length).is_some() => Ok(true),
            Err(refusal) => Err(refusal),
        }
    }

    fn lengths_worth_asking(&self) -> usize {
        LENGTHS_WORTH_A_SEARCH
    }

    /// Under rules, a walk to one index is shorter than the walk that counts every row.
    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        if !self.has_rules() || rows.bits() >= u64::BITS.into() {
            return false;
        }
        self.row_at(length, rows).is_ok_and(|row| row.is_some())
    }
}

impl Order for Necklaces {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        // 1. Burnside's lemma, if there are no rules and it shows a far index to be past the end.
        if !self.has_rules()
            && index.bits() > NEAR_INDEX_BITS
            && let Ok(counts) = self.counts(length..=length)
            && *index >= counts[0]
        {
            return Ok(None);
        }
        // 2. A walk to a near index, or a brief walk towards a far one. No walk gets as far as 2^64,
        // but the rows may end sooner.
        let goal = index.to_u64().map_or(Goal::End, Goal::Index);
        let effort = effort_before_counting(length, index);
        let refusal = match self.walk(length, goal, effort) {
            Ok(stop) => return Ok(stop.row),
            Err(refusal) => refusal,
        };
        // 3. The counter.
        if let Some(row) = self.by_counter(length, |counter, budget| counter.row_at(index, budget))
        {
            return Ok(row);
        }
        // 4. The rest of the walk. That is no use if it was the search for a row that gave up.
        if refusal != Work::Walk.refusal() {
            return Err(refusal);
        }
        Ok(self.walk(length, goal, WALK)?.row)
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        if !self.is_listed(row) {
            return Err(Error::NotInSequence);
        }
        // 1. The counter.
        if let Some(index) = self.by_counter(row.len(), |counter, budget| counter.rank(row, budget))
        {
            return Ok(index);
        }
        // 2. A walk to the row.
        let stop = self.walk(row.len(), Goal::Row(row), WALK)?;
        Ok(stop.index.into())
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let tree = if index.is_zero() {
            self.tree_on_first_row(length)?
        } else {
            self.row_at(length, index)?.map(|row| self.tree_on(&row, length))
        };
        Ok(tree.map(|tree| TreeRows::boxed(tree, index.is_zero())))
    }
}

/// The effort of a walk towards `index` that comes before the counter is asked. A jump of the counter
/// takes time as the square of the `length`, so a longer row is worth a longer walk.
fn effort_before_counting(length: usize, index: &BigUint) -> u64 {
    if index.bits() <= NEAR_INDEX_BITS {
        return WALK;
    }
    if index.bits() > WALKABLE_INDEX_BITS {
        return BRIEF_WALK;
    }
    let pairs_of_places = (length as u64).pow(2);
    WALK.min(BRIEF_WALK + BRIEF_WALK_PER_PAIR * pairs_of_places)
}

impl Necklaces {
    pub fn new(symmetry: Symmetry, rules: Rules) -> Self {
        Self {
            symmetry,
            rules: Arc::new(rules),
            counters: Counters::new(),
            walkers: Mutex::default(),
        }
    }

    fn has_rules(&self) -> bool {
        !self.rules.watches.is_empty() || !self.rules.setup.demands.required.is_empty()
    }

    fn are_all_different(&self) -> bool {
        !self.rules.has_copies() && !self.rules.may_repeat()
    }

    /// The rules, laid on the places of one length.
    fn problem(&self, length: usize) -> Arc<Problem> {
        let is_circular = self.symmetry.is_circular;
        Arc::new(Problem { is_circular, ..Problem::new(self.rules.clone(), length) })
    }

    /// What `work` gets from the counter for rows of `length`, if the elements all differ and the
    /// rules are not too tangled.
    fn by_counter<T>(
        &self,
        length: usize,
        work: impl FnOnce(&mut Readings, &mut Budget) -> Result<T>,
    ) -> Option<T> {
        if length == 0 || !self.are_all_different() {
            return None;
        }
        self.counters.lend(self.problem(length), self.symmetry.is_reversible, work).ok()
    }

    /// Whether `row` is its own first reading, and keeps the rules.
    fn is_listed(&self, row: &[Id]) -> bool {
        let mut first_reading = row.to_vec();
        self.symmetry.standardise(&mut first_reading);
        let mut faults = Faults::new(self.problem(row.len()));
        first_reading == row && faults.allow(row)
    }

    /// The tree of the rows of `length`, standing on `prefix`.
    fn tree_on(&self, prefix: &[Id], length: usize) -> FirstReadings {
        let mut rules: Option<Backtracker> = None;
        if self.has_rules() {
            rules = Some(Backtracker::at(self.problem(length), &[]));
        }
        FirstReadings::at(self.symmetry, self.rules.copies.clone(), rules, length, prefix)
    }

    /// The tree of the rows of `length`, standing on its first row, or `None` if it has no row.
    fn tree_on_first_row(&self, length: usize) -> Result<Option<FirstReadings>> {
        // 1. The search under rules, which has oracles, but does not compare a row's readings.
        if self.has_rules() {
            match Backtracker::first(self.problem(length)) {
                Ok(FirstRow::Found(first)) => {
                    return Ok(Some(self.tree_on(first.prefix(), length)));
                }
                Ok(FirstRow::NoRows { .. }) => return Ok(None),
                Err(refusal) if self.are_all_different() => return Err(refusal),
                Err(_) => {}
            }
        }
        // 2. The tree itself. With copies, it has far fewer prefixes than that search.
        let mut tree = self.tree_on(&[], length);
        if !self.problem(length).is_possible || tree.is_dead_end() {
            return Ok(None);
        }
        let has_row = tree.complete(0)?.is_some();
        Ok(has_row.then_some(tree))
    }

    fn first_row(&self, length: usize) -> Result<Option<Vec<Id>>> {
        let generator = self.start(length, &BigUint::ZERO)?;
        Ok(generator.map(|generator| generator.row(length)))
    }

    /// Walks along the rows of `length` to `goal`. It is refused once all walks together have
    /// taken more than this `effort`.
    fn walk(&self, length: usize, goal: Goal, effort: u64) -> Result<Stop> {
        let mut walkers = self.walkers.lock().unwrap_or_else(PoisonError::into_inner);
        if !walkers.has(length) {
            walkers.pay_for_tree(length, self.rules.copies.len())?;
            let Some(tree) = self.tree_on_first_row(length)? else {
                return Ok(Stop { index: 0, row: None });
            };
            walkers.add(tree);
        }
        walkers.walk(length, goal, effort)
    }
}
