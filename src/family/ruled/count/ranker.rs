//! Filling real places with real ids while a counter follows: from rows to indices, and back.
//!
//! Under `before a b` on `a b c`, two rows start with `a`, none with `b` and one with `c`. So index
//! 2 starts with `c`, and is index 0 among the rows that do.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::classes::{ClassId, Classes, Move};
use super::counter::Counter;
use super::tally::Tally;
use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::math::budget::{Budget, afford_count};
use crate::math::counts::{log2_factorial, symmetries};

/// Consecutive candidates for a place that each open the same number of rows.
struct Candidates {
    ids: Vec<Id>,
    rows_each: BigUint,
}

pub struct Ranker {
    place: usize,
    /// By id.
    unused: Vec<u32>,
    /// By label, while it is usable.
    class_of: Vec<Option<ClassId>>,
    state: Tally,
    /// How many times the counter counts each distinct way to finish.
    overcount: BigUint,
}

impl Ranker {
    /// Stands at the start of a row. Every later call must be given the same counter.
    pub fn new(counter: &Counter) -> Self {
        let class_of = counter.classes.initial.clone();
        let state: Tally = class_of.iter().flatten().copied().collect();
        let unused = counter.classes.problem.rules.copies.clone();
        Self { place: 0, unused, class_of, state, overcount: BigUint::ONE }
    }

    /// The number of rows. Jumps and ranks begin with it.
    pub fn count(&mut self, counter: &mut Counter, budget: &mut Budget) -> Result<BigUint> {
        let problem = &counter.classes.problem;
        if !problem.is_possible {
            return Ok(BigUint::ZERO);
        }
        if problem.is_full {
            afford_count(log2_factorial(problem.length))?;
            // The arithmetic on numbers this long takes about so many nanoseconds.
            budget.afford((log2_factorial(problem.length) / 64.0).powf(1.5) * 30.0)?;
            self.overcount = symmetries(&self.unused);
        }
        Ok(counter.completions(&self.state, 0, budget)? / &self.overcount)
    }

    pub fn row_at(
        mut self,
        index: &BigUint,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Id>>> {
        if *index >= self.count_for_walking(counter, budget)? {
            return Ok(None);
        }
        let mut index = index.clone();
        let mut row: Vec<Id> = Vec::new();
        while self.place < counter.classes.problem.length {
            for Candidates { ids, rows_each } in self.choices(counter, budget)? {
                let rows = &rows_each * ids.len();
                if index < rows {
                    let (nth, rest) = index.div_rem(&rows_each);
                    row.push(ids[nth.to_usize().expect("it is below the number of ids")]);
                    index = rest;
                    break;
                }
                index -= rows;
            }
            self.take(row[self.place], counter);
        }
        Ok(Some(row))
    }

    pub fn rank(
        mut self,
        row: &[Id],
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        let mut before = BigUint::ZERO;
        if self.count_for_walking(counter, budget)?.is_zero() {
            return Err(Error::NotInSequence);
        }
        for &id in row {
            let choices = self.choices(counter, budget)?;
            for choice in &choices {
                before += &choice.rows_each * choice.ids.partition_point(|&other| other < id);
            }
            if !choices.iter().any(|choice| choice.ids.binary_search(&id).is_ok()) {
                return Err(Error::NotInSequence);
            }
            self.take(id, counter);
        }
        Ok(before)
    }

    /// Whether some row goes on with `id`.
    pub fn opens_a_row(&self, id: Id, counter: &mut Counter, budget: &mut Budget) -> Result<bool> {
        budget.spend(200 + 60 * self.state.entries().len(), 0)?;
        let Some(step) = self.move_of(id, &counter.classes) else { return Ok(false) };
        Ok(!self.ways_after(step, counter, budget)?.is_zero())
    }

    fn count_for_walking(&mut self, counter: &mut Counter, budget: &mut Budget) -> Result<BigUint> {
        let count = self.count(counter, budget)?;
        // Each place looks at every id, and does some arithmetic on counts.
        let words = (count.bits() + self.overcount.bits()) as f64 / 64.0;
        let division = words * self.overcount.bits() as f64 / 64.0;
        let recounts = counter.recount_cost(self.state.entries().len());
        let each_place = 8.0 * self.unused.len() as f64 + 40.0 * words + division + recounts;
        let cost = counter.classes.problem.length as f64 * each_place;
        budget.afford(cost).map_err(|_| Work::Index.refusal())?;
        Ok(count)
    }

    /// The ids that open a row at the next place, ascending.
    fn choices(&mut self, counter: &mut Counter, budget: &mut Budget) -> Result<Vec<Candidates>> {
        let mut choices: Vec<Candidates> = Vec::new();
        // Ids that make the same move with as many copies open as many rows.
        let mut known: Vec<((Move, u32), BigUint)> = Vec::new();
        let mut previous: Option<(Move, u32)> = None;
        for id in 0..self.unused.len() as Id {
            let Some(step) = self.move_of(id, &counter.classes) else { continue };
            let key = (step, self.unused[id as usize]);
            if previous.replace(key) != Some(key) {
                let seen = known.iter().position(|(other, _)| *other == key).unwrap_or(known.len());
                if seen == known.len() {
                    let ways = self.ways_after(step, counter, budget)?;
                    let is_full = counter.classes.problem.is_full;
                    known.push((key, if is_full { ways * key.1 / &self.overcount } else { ways }));
                }
                choices.push(Candidates { ids: Vec::new(), rows_each: known[seen].1.clone() });
            }
            choices.last_mut().expect("the first id opens a choice").ids.push(id);
        }
        choices.retain(|choice| !choice.rows_each.is_zero());
        Ok(choices)
    }

    fn ways_after(
        &self,
        step: Move,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        match counter.classes.after(&self.state, step) {
            Some(next) => counter.completions(&next, self.place + 1, budget),
            None => Ok(BigUint::ZERO),
        }
    }

    /// The move that puts `id` at the next place, unless it is used up, banned or at home.
    fn move_of(&self, id: Id, Classes { problem, .. }: &Classes) -> Option<Move> {
        let (label, home) = (problem.rules.label_of[id as usize], problem.home[self.place]);
        let unused = self.unused[id as usize];
        let taken = self.class_of[label].filter(|_| unused > 0 && home != Some(label))?;
        let (home, copies) =
            (home.and_then(|home| self.class_of[home]), if problem.is_full { 1 } else { unused });
        Some(Move { place: self.place, home, taken, copies })
    }

    /// Fills the next place with an id that opens a row.
    pub fn take(&mut self, id: Id, Counter { classes, .. }: &mut Counter) {
        let (step, problem) =
            (self.move_of(id, classes).expect("a choice is a move"), classes.problem.clone());
        self.state = classes.after(&self.state, step).expect("a choice opens a row");
        if let Some(home) = problem.home[self.place] {
            self.class_of[home] = step.home.map(|class| classes.less_home(class, self.place));
        }
        if !problem.rules.watches.is_empty() {
            let mut known: FxHashMap<ClassId, Option<ClassId>> = FxHashMap::default();
            for class in &mut self.class_of {
                let is_marked = |&id: &ClassId| !classes.get(id).marks.is_empty();
                if let Some(id) = class.filter(is_marked) {
                    *class = *known.entry(id).or_insert_with(|| classes.beside(id, step));
                }
            }
        }
        let label = problem.rules.label_of[id as usize];
        self.class_of[label] = classes.less_copy(step);
        problem.rules.labels[label]
            .earlier
            .iter()
            .for_each(|&earlier| self.class_of[earlier] = None);
        if problem.is_full {
            self.overcount /= self.unused[id as usize];
        }
        self.unused[id as usize] -= u32::from(problem.rules.setup.repeat_up_to.is_none());
        self.place += 1;
    }
}
