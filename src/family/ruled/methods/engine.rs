//! What the methods share: the rules, the counters, and what is known of lengths without rows.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::attempt::Attempt;
use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::family::ruled::count::counter::Counter;
use crate::family::ruled::count::formula::FindFormula;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::proposal::Proposer;
use crate::family::ruled::rules::Rules;
use crate::family::ruled::search::{Backtracker, FirstRow, Stepper};
use crate::math::budget::{self, Budget, refuse_if};

/// One way to do a job.
pub type Method<Request, Answer> = fn(&Engine, &Request) -> Attempt<Answer>;

/// The state behind one family of ruled rows. Threads share it.
pub struct Engine {
    pub rules: Arc<Rules>,
    formulas: &'static [FindFormula],
    pub proposers: &'static [Proposer],
    counters: Mutex<Counters>,
    /// No row is this long, or longer.
    too_long: AtomicUsize,
    /// The effort spent on lengths without rows, since the last length that had some.
    fruitless: AtomicU64,
}

/// The counters keep their sums from one request to the next, and all draw on one budget.
struct Counters {
    by_length: FxHashMap<usize, Counter>,
    budget: Budget,
}

impl Engine {
    pub fn new(
        rules: Rules,
        formulas: &'static [FindFormula],
        proposers: &'static [Proposer],
    ) -> Self {
        let counters = Counters { by_length: FxHashMap::default(), budget: Budget::full() };
        Self {
            rules: Arc::new(rules),
            formulas,
            proposers,
            counters: Mutex::new(counters),
            too_long: AtomicUsize::new(usize::MAX),
            fruitless: AtomicU64::new(0),
        }
    }

    /// The first answer of `methods`, or else their first refusal. At least one must not pass.
    pub fn try_in_turn<Request, Answer>(
        &self,
        methods: &[Method<Request, Answer>],
        request: &Request,
    ) -> Result<Answer> {
        let mut first_refusal: Option<Error> = None;
        for method in methods {
            match method(self, request) {
                Attempt::Answered(answer) => return Ok(answer),
                Attempt::Refused(error) if first_refusal.is_none() => first_refusal = Some(error),
                Attempt::Refused(_) | Attempt::Passed => {}
            }
        }
        Err(first_refusal.expect("each list has a method that never passes"))
    }

    /// The rules, laid on rows of `length`.
    pub fn problem(&self, length: usize) -> Arc<Problem> {
        Arc::new(Problem::new(self.rules.clone(), length))
    }

    /// A counter that has summed nothing yet, and is not shared.
    pub fn new_counter(&self, problem: Arc<Problem>) -> Counter {
        Counter::new(problem, self.formulas)
    }

    /// Lends `work` the shared counter for rows of `length`, and the shared budget.
    pub fn with_counter<T>(
        &self,
        length: usize,
        work: impl FnOnce(&mut Counter, &mut Budget) -> T,
    ) -> T {
        let mut counters = self.counters.lock().unwrap_or_else(PoisonError::into_inner);
        let Counters { by_length, budget } = &mut *counters;
        let counter =
            by_length.entry(length).or_insert_with(|| self.new_counter(self.problem(length)));
        work(counter, budget)
    }

    /// A stepper that stands on the first row of `length`, if there is a row.
    pub fn first_row(&self, length: usize) -> Result<Option<Stepper>> {
        if length >= self.too_long.load(Ordering::Relaxed) {
            return Ok(None);
        }
        match Backtracker::first(self.problem(length))? {
            FirstRow::Found(backtracker) => {
                self.fruitless.store(0, Ordering::Relaxed);
                let is_first = true;
                Ok(Some(Stepper::new(*backtracker, is_first)))
            }
            FirstRow::NoRows { effort } => {
                self.note_no_rows(length, effort)?;
                Ok(None)
            }
        }
    }

    /// Records that it took `effort` to find no row of `length`. Many such lengths, one after
    /// another, are refused as one long search would be.
    fn note_no_rows(&self, length: usize, effort: u64) -> Result<()> {
        if self.rules.survive_cutting() {
            self.too_long.fetch_min(length, Ordering::Relaxed);
        }
        let spent_before = self.fruitless.fetch_add(effort, Ordering::Relaxed);
        refuse_if(spent_before > budget::SEARCH, Work::Search)
    }

    /// A stepper that stands on `row`, which keeps the rules.
    pub fn stepper_at(&self, row: &[Id]) -> Stepper {
        let is_known_first = false;
        Stepper::new(Backtracker::at(self.problem(row.len()), row), is_known_first)
    }
}
