//! Counting, jumping and ranking under rules where the elements all differ: by the counter for
//! straight rows, which [`Readings`] leads along the first readings.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::error::{Result, Work};
use crate::family::ruled::{Problem, Readings};
use crate::math::budget::{self, Budget, refuse_if};

/// A counter for each length that has been asked for. They share one budget.
pub struct Counters(Mutex<Shared>);

struct Shared {
    by_length: FxHashMap<usize, Readings>,
    /// The sum of `Rules::counter_places` over those lengths.
    places: usize,
    budget: Budget,
}

impl Counters {
    pub fn new() -> Self {
        let shared = Shared { by_length: FxHashMap::default(), places: 0, budget: Budget::full() };
        Self(Mutex::new(shared))
    }

    /// Lends `work` the counter for the rows of `problem`, and the budget.
    pub fn lend<T>(
        &self,
        problem: Arc<Problem>,
        is_reversible: bool,
        work: impl FnOnce(&mut Readings, &mut Budget) -> Result<T>,
    ) -> Result<T> {
        let mut shared = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Shared { by_length, places, budget } = &mut *shared;
        let length = problem.length;
        if !by_length.contains_key(&length) {
            *places += problem.rules.counter_places(length);
            refuse_if(*places > budget::COUNTER_PLACES, Work::Lengths)?;
        }
        let readings =
            by_length.entry(length).or_insert_with(|| Readings::new(problem, is_reversible));
        work(readings, budget)
    }
}
