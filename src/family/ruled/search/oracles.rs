//! Help for a search that has stalled: thorough checks of whether a prefix can be finished.
//!
//! With `fix 20 a`, `fix 30 b` and `together a b`, nothing goes wrong before place 21. Left alone,
//! the search would find that out again for every order of the first 19 places.
//!
//! They are too slow for every step, and each is out of reach for some rules. So they are called in
//! one at a time, cheapest first, and one that gives up is not asked again.
//!
//! | oracle | finds every dead end | is within reach if |
//! |---|---|---|
//! | [`Matching`] | of places and chains | the chains are few, or seldom in the way |
//! | the counter, on loosened rules | among the labels that rules name | those are few or alike |
//! | the counter | always | all labels are few or alike |

use std::sync::Arc;

use super::matching::Matching;
use super::prefix::Prefix;
use crate::algo::Id;
use crate::family::ruled::count::counter::Counter;
use crate::family::ruled::count::ranker::Ranker;
use crate::family::ruled::problem::Problem;
use crate::math::budget::Budget;

#[derive(Default)]
pub struct Oracles {
    /// How many have been set up so far, and how many are called in for the current row.
    made: usize,
    called: usize,
    matching: Option<Matching>,
    counters: [Option<Follower>; 2],
}

/// A counter that only asks whether there is any row, and its way along the prefix.
struct Follower {
    counter: Counter,
    ranker: Ranker,
    budget: Budget,
}

impl Oracles {
    /// Sends them all away, with their patience restored.
    pub fn dismiss(&mut self) {
        if std::mem::take(&mut self.called) == 0 {
            return;
        }
        self.matching.iter_mut().for_each(Matching::rest);
        for follower in self.counters.iter_mut().flatten() {
            if !follower.budget.renew() {
                *follower = Follower::new(follower.counter.classes.problem.clone());
            }
        }
    }

    /// What they have spent on the current row, as a prefix counts it. One that gave up spent much.
    pub fn effort(&self) -> u64 {
        let matching = self
            .matching
            .as_ref()
            .map_or(self.made.min(1) * 100_000_000, |matching| matching.steps / 3);
        let counters =
            self.counters.iter().flatten().map(|follower| follower.budget.nanoseconds / 10);
        (matching + counters.sum::<usize>()) as u64
    }

    /// Whether those that are called in find every dead end.
    pub fn are_exact(&self, problem: &Problem) -> bool {
        let only_places = problem.rules.watches.is_empty() && problem.required.is_empty();
        (self.called >= 1 && self.matching.is_some() && only_places)
            || (self.called >= 3 && self.counters[1].is_some())
    }

    /// Calls in one more if that can help, and stands them all at the start of a row.
    pub fn call(&mut self, problem: &Arc<Problem>) {
        self.called += usize::from(!self.are_exact(problem));
        if self.called > self.made {
            self.made = self.called;
            let loosened = || {
                problem.rules.loosened().map(|rules| Problem::new(Arc::new(rules), problem.length))
            };
            match self.made {
                1 => self.matching = Some(Matching::new(problem.length)),
                2 => self.counters[0] = loosened().map(Arc::new).map(Follower::new),
                3 => self.counters[1] = Some(Follower::new(problem.clone())),
                _ => {}
            }
        }
        for follower in self.counters.iter_mut().flatten() {
            follower.ranker = Ranker::new(&follower.counter);
        }
    }

    /// Whether `prefix`, which has just grown by `id`, may be finished. If so, they follow it.
    pub fn follow(&mut self, prefix: &Prefix, id: Id) -> bool {
        match self.matching.as_mut().map(|matching| matching.can_finish(prefix)) {
            Some(Ok(false)) => return false,
            Some(Err(_)) => self.matching = None,
            _ => {}
        }
        let called = &mut self.counters[..(self.called - 1).min(2)];
        for slot in called.iter_mut() {
            let Some(Follower { counter, ranker, budget }) = slot else { continue };
            match ranker.opens_a_row(id, counter, budget) {
                Ok(false) => return false,
                Ok(true) => {}
                Err(_) => *slot = None,
            }
        }
        called
            .iter_mut()
            .flatten()
            .for_each(|Follower { counter, ranker, .. }| ranker.take(id, counter));
        true
    }
}

impl Follower {
    fn new(problem: Arc<Problem>) -> Self {
        let counter = Counter::for_existence(problem);
        Self { ranker: Ranker::new(&counter), counter, budget: Budget::half() }
    }
}
