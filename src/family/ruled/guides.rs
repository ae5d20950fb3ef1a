//! Help for a search that has stalled: thorough checks of whether a prefix can be finished.
//!
//! They are too slow for every step, and each is out of reach for some rules. So they are called in
//! one at a time, cheapest first, and one that gives up is not asked again.
//!
//! | guide | finds every dead end | is within reach if |
//! |---|---|---|
//! | [`Seating`] | of places and chains | the chains are few, or seldom in the way |
//! | the counter, on loosened rules | among the labels that rules name | those are few or alike |
//! | the counter | always | all labels are few or alike |

use std::sync::Arc;

use super::board::Board;
use super::budget::Budget;
use super::counter::Counter;
use super::prefix::Prefix;
use super::seating::Seating;
use super::walk::Walk;
use crate::algo::row::Id;

#[derive(Default)]
pub struct Guides {
    /// How many have been set up so far, and how many are called in for the current row.
    made: usize,
    called: usize,
    seating: Option<Seating>,
    counters: [Option<Follower>; 2],
}

/// A counter that only asks whether there is any row, and its way along the prefix.
struct Follower {
    counter: Counter,
    walk: Walk,
    budget: Budget,
}

impl Guides {
    /// Sends them all away, with their patience restored.
    pub fn dismiss(&mut self) {
        if std::mem::take(&mut self.called) == 0 {
            return;
        }
        self.seating.iter_mut().for_each(Seating::rest);
        for follower in self.counters.iter_mut().flatten() {
            if !follower.budget.renew() {
                *follower = Follower::new(follower.counter.classes.board.clone());
            }
        }
    }

    /// What they have spent on the current row, as a prefix counts it. One that gave up spent much.
    pub fn effort(&self) -> u64 {
        let seating = self
            .seating
            .as_ref()
            .map_or(self.made.min(1) * 100_000_000, |seating| seating.steps / 3);
        let counters =
            self.counters.iter().flatten().map(|follower| follower.budget.nanoseconds / 10);
        (seating + counters.sum::<usize>()) as u64
    }

    /// Whether those that are called in find every dead end.
    pub fn are_exact(&self, board: &Board) -> bool {
        let only_seats = board.rules.watches.is_empty() && board.required.is_empty();
        (self.called >= 1 && self.seating.is_some() && only_seats)
            || (self.called >= 3 && self.counters[1].is_some())
    }

    /// Calls in one more if that can help, and stands them all at the start of a row.
    pub fn call(&mut self, board: &Arc<Board>) {
        self.called += usize::from(!self.are_exact(board));
        if self.called > self.made {
            self.made = self.called;
            let loosened =
                || board.rules.loosened().map(|rules| Board::new(Arc::new(rules), board.length));
            match self.made {
                1 => self.seating = Some(Seating::new(board.length)),
                2 => self.counters[0] = loosened().map(Arc::new).map(Follower::new),
                3 => self.counters[1] = Some(Follower::new(board.clone())),
                _ => {}
            }
        }
        for follower in self.counters.iter_mut().flatten() {
            follower.walk = Walk::new(&follower.counter);
        }
    }

    /// Whether `prefix`, which has just grown by `id`, may be finished. If so, they follow it.
    pub fn follow(&mut self, prefix: &Prefix, id: Id) -> bool {
        match self.seating.as_mut().map(|seating| seating.can_finish(prefix)) {
            Some(Ok(false)) => return false,
            Some(Err(_)) => self.seating = None,
            _ => {}
        }
        let called = &mut self.counters[..(self.called - 1).min(2)];
        for slot in called.iter_mut() {
            let Some(Follower { counter, walk, budget }) = slot else { continue };
            match walk.opens_a_row(id, counter, budget) {
                Ok(false) => return false,
                Ok(true) => {}
                Err(_) => *slot = None,
            }
        }
        called
            .iter_mut()
            .flatten()
            .for_each(|Follower { counter, walk, .. }| walk.take(id, counter));
        true
    }
}

impl Follower {
    fn new(board: Arc<Board>) -> Self {
        let counter = Counter::for_existence(board);
        Self { walk: Walk::new(&counter), counter, budget: Budget::half() }
    }
}
