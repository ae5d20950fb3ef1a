//! Dictionary order less the rows that break a rule.
//!
//! The [`rules`] are laid on the places of one length, as a [`problem`]. Three jobs work on that:
//!
//! - [`search`] lists the rows. It counts nothing, and so works however tangled the rules are. It
//!   is a tree of prefixes, which gives it blocks, and a way to step over whole subtrees.
//! - [`count`] gives counts and indices where that is within reach. Small indices also come from
//!   stepping.
//! - [`random`] draws rows without counting, and tests them by their [`faults`].

mod count;
mod faults;
mod precedence;
mod problem;
mod random;
pub mod rules;
mod search;
#[cfg(test)]
pub mod tests;

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Family;
use super::draw::{self, Draw};
use crate::algo::{Generator, Id, Order};
use crate::error::{Result, Work};
use crate::math::budget::{self, Budget, QUICK_DRAW, SLOW_DRAW, STRIDE, STRIDES, TRIAL, refuse_if};
use count::counter::Counter;
use count::ranker::Ranker;
pub use faults::Faults;
pub use problem::Problem;
pub use random::annealing;
use rules::Rules;
pub use search::Seam;
use search::Search;

type Rows = super::tree::TreeRows<Search>;

/// Up to this index, stepping is surely quicker than counting.
const FEW_STEPS: u64 = 1_000;

pub struct Ruled {
    rules: Arc<Rules>,
    /// One counter for each length, all on one budget.
    counters: Mutex<(FxHashMap<usize, Counter>, Budget)>,
    /// No row is this long, or longer.
    too_long: AtomicUsize,
    /// The effort spent on lengths without rows since the last that had some.
    fruitless: AtomicU64,
}

impl Ruled {
    pub fn new(rules: Rules) -> Self {
        Self {
            rules: Arc::new(rules),
            counters: Mutex::new((FxHashMap::default(), Budget::full())),
            too_long: usize::MAX.into(),
            fruitless: 0.into(),
        }
    }

    fn problem(&self, length: usize) -> Arc<Problem> {
        Arc::new(Problem::new(self.rules.clone(), length))
    }

    /// A way to draw uniform rows that takes about so many `nanoseconds` for a few, or else by
    /// index, with the time that each row takes.
    pub fn proposal(self, length: usize, nanoseconds: f64) -> Option<(Draw, f64)> {
        let problem = self.problem(length);
        self.without_counting(length, nanoseconds).or_else(|| {
            let may_count =
                nanoseconds > QUICK_DRAW || glance(problem.clone(), &BigUint::ZERO).is_ok();
            let count = may_count.then(|| self.counts(length..=length).ok())??.pop()?;
            let cost =
                Counter::new(problem).recount_cost(4) + 8.0 * self.rules.copies.len() as f64 + 3e3;
            (count > BigUint::ZERO)
                .then(|| (draw::by_index(self, length, count), length as f64 * cost))
        })
    }

    /// The same, unless a jump is quicker.
    fn without_counting(&self, length: usize, nanoseconds: f64) -> Option<(Draw, f64)> {
        let problem = self.problem(length);
        let is_worth_waiting =
            || nanoseconds > QUICK_DRAW && glance(problem.clone(), &BigUint::ZERO).is_err();
        random::within(&problem, QUICK_DRAW)
            .or_else(|| is_worth_waiting().then(|| random::within(&problem, nanoseconds))?)
    }

    /// Lends `work` a ranker that stands at the start of a row of `length`.
    fn with_ranker<T>(
        &self,
        length: usize,
        work: impl FnOnce(Ranker, &mut Counter, &mut Budget) -> Result<T>,
    ) -> Result<T> {
        let (counters, budget) = &mut *self.counters.lock().unwrap_or_else(PoisonError::into_inner);
        let counter = counters.entry(length).or_insert_with(|| Counter::new(self.problem(length)));
        work(Ranker::new(counter), counter, budget)
    }

    fn first(&self, length: usize) -> Result<Option<Rows>> {
        if length >= self.too_long.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let search = Search::first(self.problem(length))?;
        let Err(effort) = search else {
            self.fruitless.store(0, Ordering::Relaxed);
            return Ok(search.ok().map(|search| Rows::new(search, true)));
        };
        if self.rules.survive_cutting() {
            self.too_long.fetch_min(length, Ordering::Relaxed);
        }
        let fruitless = self.fruitless.fetch_add(effort, Ordering::Relaxed);
        refuse_if(fruitless > budget::SEARCH, Work::Search).map(|()| None)
    }

    /// Steps to `index`. The inner error is the number of rows, if there are no more than that.
    /// `None` means that the way is too long.
    fn step_to(&self, length: usize, index: u64, strides: u64) -> Option<Result<Rows, u64>> {
        let Some(mut rows) = self.first(length).ok()? else { return Some(Err(0)) };
        let mut passed = 0;
        for stride in 1..=strides {
            let skipped = rows.skip(index - passed, STRIDE).ok()?;
            passed += skipped.rows;
            match !skipped.is_past_end {
                false => return Some(Err(passed)),
                true if passed == index => return Some(Ok(rows)),
                true if passed / stride < index / (2 * strides) => break,
                true => {}
            }
        }
        None
    }

    /// The rows from `index` on, by whichever of counting and stepping gets there first.
    fn rows_from(&self, length: usize, index: &BigUint) -> Result<Option<Rows>> {
        let at = |row: Vec<Id>| Rows::new(Search::at(self.problem(length), &row), false);
        match index.to_u64() {
            Some(0) => return self.first(length),
            Some(steps) => {
                if let Some(Ok(row)) =
                    (steps > FEW_STEPS).then(|| glance(self.problem(length), index))
                {
                    return Ok(row.map(at));
                }
                if let Some(rows) = self.step_to(length, steps, 1) {
                    return Ok(rows.ok());
                }
            }
            None => {}
        }
        Ok(self.row_at(length, index)?.map(at))
    }
}

/// A jump on a small budget. Its counter is its own, so it waits for no other thread, and depends
/// on nothing that was counted before.
fn glance(problem: Arc<Problem>, index: &BigUint) -> Result<Option<Vec<Id>>> {
    let mut counter = Counter::new(problem);
    Ranker::new(&counter).row_at(index, &mut counter, &mut Budget::small())
}

impl Order for Ruled {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        self.with_ranker(length, |ranker, counter, budget| ranker.row_at(index, counter, budget))
            .or_else(|refusal| {
                let rows = index.to_u64().and_then(|steps| self.step_to(length, steps, STRIDES));
                Ok(rows.ok_or(refusal)?.ok().map(|rows| rows.row(length)))
            })
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(self.rows_from(length, index)?.map(|rows| Box::new(rows) as _))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        self.with_ranker(row.len(), |ranker, counter, budget| ranker.rank(row, counter, budget))
    }
}

impl Family for Ruled {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let (mut counts, mut places) = (Vec::<BigUint>::new(), 0);
        for length in lengths.clone() {
            if self.rules.survive_cutting() && counts.last() == Some(&BigUint::ZERO) {
                break;
            }
            // Each length has a counter of its own, which takes memory even if it has little to do.
            places += length + self.rules.labels.len() / 8;
            refuse_if(places > budget::COUNTER_PLACES, Work::Lengths)?;
            let counted = self
                .with_ranker(length, |mut ranker, counter, budget| ranker.count(counter, budget));
            // Tangled rules may yet leave few rows, or none.
            let stepped = || self.step_to(length, u64::MAX, 1)?.err().map(BigUint::from);
            counts.push(
                counted.or_else(|refusal| {
                    (counts.len() < 16).then(stepped).flatten().ok_or(refusal)
                })?,
            );
        }
        counts.resize(lengths.count(), BigUint::ZERO);
        Ok(counts)
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        if !self.rules.setup.demands.has_spacing {
            return self.without_counting(length, SLOW_DRAW).map(|(draw, _)| draw);
        }
        // Annealing is made for such rules, so the exact methods get half the time.
        self.without_counting(length, SLOW_DRAW / 2.0).map(|(draw, _)| draw).or_else(|| {
            let counted = self.with_ranker(length, |mut ranker, counter, _| {
                ranker.count(counter, &mut Budget::half())
            });
            counted
                .err()
                .map(|refusal| Box::new(move |_: &mut _, _: &mut _| Err(refusal.clone())) as Draw)
        })
    }

    fn draw_nearly(&self, length: usize) -> Option<Draw> {
        let problem = Some(self.problem(length)).filter(|problem| problem.is_possible)?;
        if let Ok(first) = glance(problem.clone(), &BigUint::ZERO) {
            return first.and_then(|_| self.draw(length));
        }
        let exact = random::within(&problem, TRIAL).filter(|&(_, cost)| cost <= QUICK_DRAW);
        Some(exact.map_or_else(|| annealing::draw(problem, false), |(draw, _)| draw))
    }

    fn lengths_worth_asking(&self) -> usize {
        64
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        rows.bits() < 64 && matches!(self.rows_from(length, rows), Ok(Some(_)))
    }
}
