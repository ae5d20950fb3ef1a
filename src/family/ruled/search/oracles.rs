//! Help for a search that has stalled: thorough checks of whether a prefix can be finished.
//!
//! With `fix 20 a`, `fix 30 b` and `together a b`, nothing goes wrong before place 21. Left alone,
//! the search would find that out again for every order of the first 19 places.
//!
//! These checks, the *oracles*, are too slow for every step, and each is out of reach for some
//! rules. So they are called in one at a time, cheapest first. An oracle that runs out of budget
//! gives up, and is not asked again.
//!
//! | oracle | finds every dead end | is within reach if |
//! |---|---|---|
//! | [`Matching`] | of places and chains | the chains are few, or seldom in the way |
//! | the counter, on loosened rules | among the labels that rules name | those are few or alike |
//! | the counter | always | all labels are few or alike |
//!
//! A circle has no rules on places, and so no matching.

use std::sync::Arc;

use super::matching::Matching;
use super::prefix::Prefix;
use super::room::Steps;
use crate::algo::Id;
use crate::family::ruled::count::counter::Counter;
use crate::family::ruled::count::ranker::Ranker;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::math::budget::{self, Budget};

/// What one step of a prefix's effort is worth in steps of the matching, and in nanoseconds.
const MATCHING_STEPS_PER_EFFORT: usize = 3;
const NANOSECONDS_PER_EFFORT: usize = 10;
/// A search earns this much patience for each place by which a dead end is longer than any before.
const PATIENCE_PER_PLACE: u64 = 1_000;

/// Tells from the effort spent when the search for one row has stalled.
pub struct StallTimer {
    patience: u64,
    /// The effort at which patience runs out. It is set at the first dead end.
    deadline: Option<u64>,
    /// The most places that a dead end has had filled.
    longest: usize,
}

impl StallTimer {
    /// Runs out once so much effort has been spent since the first dead end.
    pub fn new(patience: u64) -> Self {
        Self { patience, deadline: None, longest: 0 }
    }

    /// Notes a dead end, whose prefix has so many places `filled`.
    pub fn note_dead_end(&mut self, effort: u64, filled: usize) {
        let earned = PATIENCE_PER_PLACE * filled.saturating_sub(self.longest) as u64;
        self.longest = self.longest.max(filled);
        self.deadline = Some(match self.deadline {
            Some(deadline) => deadline + earned,
            None => effort + self.patience,
        });
    }

    pub fn has_run_out(&self, effort: u64) -> bool {
        self.deadline.is_some_and(|deadline| effort > deadline)
    }

    /// Starts again with an eighth more patience, so that oracles that do not help are asked ever
    /// less often.
    pub fn restart(&mut self) {
        self.patience += self.patience / 8;
        self.deadline = None;
    }
}

/// The oracles in the order in which they are called in. Each level includes those before it.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Level {
    #[default]
    Nobody,
    Matching,
    LoosenedCounter,
    ExactCounter,
}

impl Level {
    fn next(self, problem: &Problem) -> Self {
        match self {
            Self::Nobody if problem.is_circular => Self::LoosenedCounter,
            Self::Nobody => Self::Matching,
            Self::Matching => Self::LoosenedCounter,
            Self::LoosenedCounter | Self::ExactCounter => Self::ExactCounter,
        }
    }
}

/// The oracles of one search. Each is `None` until it is first called in, and once it has given up.
#[derive(Default)]
pub struct Oracles {
    /// The oracles that have been set up, for this row or an earlier one.
    set_up: Level,
    /// The oracles that are called in for the current row.
    called: Level,
    matching: Option<Matching>,
    /// The loosened counter is also `None` if the rules cannot be loosened.
    loosened: Option<Follower>,
    exact: Option<Follower>,
}

/// A counter that only asks whether there is any row, and its way along the prefix.
struct Follower {
    counter: Counter,
    ranker: Ranker,
    budget: Budget,
}

impl Oracles {
    /// Sends the oracles away once a row is found, and gives them a new budget for the next.
    pub fn dismiss(&mut self) {
        if self.called == Level::Nobody {
            return;
        }
        self.called = Level::Nobody;
        if let Some(matching) = &mut self.matching {
            matching.steps = Steps::default();
        }
        for follower in self.loosened.iter_mut().chain(&mut self.exact) {
            if follower.budget.holds_little_memory() {
                follower.budget.renew_time();
            } else {
                *follower = Follower::new(follower.counter.classes.problem.clone());
            }
        }
    }

    /// What the oracles have spent on the current row, in the steps of a prefix's effort.
    pub fn effort(&self) -> u64 {
        let matching_steps = match &self.matching {
            Some(matching) => matching.steps.0,
            None if self.set_up == Level::Nobody => 0,
            // The matching has given up, which is charged as its whole budget.
            None => budget::MATCHING,
        };
        let followers = self.loosened.iter().chain(&self.exact);
        let counting =
            followers.map(|follower| follower.budget.nanoseconds / NANOSECONDS_PER_EFFORT);
        (matching_steps / MATCHING_STEPS_PER_EFFORT + counting.sum::<usize>()) as u64
    }

    /// Whether the oracles that are called in find every dead end.
    pub fn are_exact(&self, problem: &Problem) -> bool {
        let has_matching = self.called >= Level::Matching && self.matching.is_some();
        let has_exact_counter = self.called >= Level::ExactCounter && self.exact.is_some();
        let matched = [Constraint::FixedPlaces, Constraint::AvoidedPlaces, Constraint::Chains];
        has_exact_counter || (has_matching && problem.has_only(&matched))
    }

    /// Calls in one more oracle if that can help, and stands them all at the start of a row.
    pub fn call(&mut self, problem: &Arc<Problem>) {
        if !self.are_exact(problem) {
            self.called = self.called.next(problem);
        }
        if self.called > self.set_up {
            self.set_up = self.called;
            match self.called {
                Level::Nobody => {}
                Level::Matching => self.matching = Some(Matching::new(problem.length)),
                Level::LoosenedCounter => self.loosened = Follower::loosened(problem),
                Level::ExactCounter => self.exact = Some(Follower::new(problem.clone())),
            }
        }
        for follower in self.loosened.iter_mut().chain(&mut self.exact) {
            follower.ranker = Ranker::new(&follower.counter);
        }
    }

    /// Whether `prefix`, which has just grown by `id`, may be finished. If so, the counters take
    /// `id` too. They cannot take it back.
    pub fn follow(&mut self, prefix: &Prefix, id: Id) -> bool {
        debug_assert!(self.called != Level::Nobody && prefix.row.last() == Some(&id));
        if let Some(matching) = &mut self.matching {
            match matching.can_finish(prefix) {
                Ok(true) => {}
                Ok(false) => return false,
                Err(_) => self.matching = None,
            }
        }
        for slot in self.called_counters() {
            let Some(Follower { counter, ranker, budget }) = slot else { continue };
            match ranker.opens_a_row(id, counter, budget) {
                Ok(true) => {}
                Ok(false) => return false,
                Err(_) => *slot = None,
            }
        }
        for Follower { counter, ranker, .. } in self.called_counters().flatten() {
            ranker.take(id, counter);
        }
        true
    }

    /// The counters that are called in, cheapest first. One that gives up can be set to `None`.
    fn called_counters(&mut self) -> impl Iterator<Item = &mut Option<Follower>> {
        let called = match self.called {
            Level::Nobody | Level::Matching => 0,
            Level::LoosenedCounter => 1,
            Level::ExactCounter => 2,
        };
        [&mut self.loosened, &mut self.exact].into_iter().take(called)
    }
}

impl Follower {
    fn new(problem: Arc<Problem>) -> Self {
        let counter = Counter::for_existence(problem);
        Self { ranker: Ranker::new(&counter), counter, budget: Budget::half() }
    }

    /// A follower for looser rules than those of `problem`, if they can be loosened.
    fn loosened(problem: &Problem) -> Option<Self> {
        let mut looser = Problem::new(Arc::new(problem.rules.loosened()?), problem.length);
        looser.is_circular = problem.is_circular;
        Some(Self::new(Arc::new(looser)))
    }
}
