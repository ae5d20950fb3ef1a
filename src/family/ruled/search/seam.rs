//! Growing a row whose last place is the neighbour of its first.
//!
//! A circle that keeps `a` and `b` apart does so wherever it is cut, so the search for plain rows
//! is right in all that it rejects. It only misses `a c d b`, which breaks the rule at the *seam*.
//! With `together` it is the other way round: `a c d b` keeps that rule. So that rule is hidden
//! from the search, and both are checked here, from the places that each list holds.

use std::sync::Arc;

use super::backtrack::Search;
use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::family::tree::Tree;

pub struct Seam {
    search: Search,
    /// With all the rules.
    problem: Arc<Problem>,
    /// By watch: the places of its list, ascending. There are none if the row is no circle.
    places: Vec<Vec<usize>>,
    /// The watches whose lists stand together.
    together: Vec<usize>,
}

impl Seam {
    pub fn new(problem: Arc<Problem>, is_circular: bool) -> Self {
        let (rules, watches) =
            (&problem.rules, if is_circular { problem.rules.watches.len() } else { 0 });
        let lines = Problem::new(Arc::new(rules.cut_open(is_circular, false)), problem.length);
        let together = (0..watches)
            .filter(|&watch| rules.watches[watch].watcher == crate::rule::Watcher::Together)
            .collect();
        Self {
            search: Search::at(Arc::new(lines), &[]),
            places: vec![Vec::new(); watches],
            together,
            problem,
        }
    }

    pub fn push(&mut self, id: Id) {
        for &watch in watches(&self.problem, &self.places, id) {
            self.places[watch].push(self.search.prefix().len());
        }
        self.search.push(id);
    }

    pub fn pop(&mut self) {
        let Some(id) = self.search.pop() else { return };
        for &watch in watches(&self.problem, &self.places, id) {
            self.places[watch].pop();
        }
    }

    pub fn effort(&self) -> u64 {
        self.search.effort()
    }

    pub fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        self.search.movers(first)
    }

    pub fn allows(&self, id: Id) -> bool {
        let (place, own) = (self.search.prefix().len(), watches(&self.problem, &self.places, id));
        let stays_together = |watch: &usize| match (self.stretches(*watch), own.contains(watch)) {
            // Only a list that opens the row may come back, and it then runs on to the end.
            (Stretches::Closed, is_listed) => !is_listed,
            (Stretches::Closing, is_listed) => is_listed,
            _ => true,
        };
        self.search.allows(id)
            && self.clears_seam(id, place)
            && self.together.iter().all(stays_together)
    }

    pub fn is_dead_end(&mut self) -> bool {
        let Problem { rules, is_full, length, .. } = &*self.problem;
        let has_more =
            |&&watch: &&usize| *is_full && self.places[watch].len() < rules.watches[watch].elements;
        let unfinished = || self.together.iter().filter(has_more);
        // Some id must suit the last place: one of each list that is to come back.
        let may_be_last = |id: Id| {
            let mut paused =
                unfinished().filter(|&&watch| self.stretches(watch) == Stretches::Paused);
            let own = watches(&self.problem, &self.places, id);
            paused.all(|watch| own.contains(watch)) && self.clears_seam(id, length - 1)
        };
        unfinished().any(|&watch| self.stretches(watch) == Stretches::Closed)
            || !self.search.movers(0).any(may_be_last)
            || self.search.is_dead_end()
    }

    /// What the search says, and then the places near either end of the prefix that each list
    /// holds.
    pub fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        self.search.describe(movers, key);
        let filled = self.search.prefix().len();
        key.extend(self.together.iter().map(|&watch| self.stretches(watch) as u32));
        for &id in movers {
            for &watch in watches(&self.problem, &self.places, id) {
                let reach = self.problem.rules.watches[watch].spacing.least - 1;
                let near =
                    self.places[watch].iter().filter(|&&at| at < reach || at + reach >= filled);
                // Watches count down from the top, so that none is taken for a place.
                key.extend([u32::MAX - 1 - watch as u32, self.places[watch].len() as u32]);
                key.extend(near.map(|&at| at as u32));
            }
            key.push(u32::MAX);
        }
    }

    /// Whether `id` at `place` is far enough from the start of the row, across the seam.
    fn clears_seam(&self, id: Id, place: usize) -> bool {
        watches(&self.problem, &self.places, id).iter().all(|&watch| {
            let (places, spacing) =
                (&self.places[watch], self.problem.rules.watches[watch].spacing);
            // Each of the last `nth` is paired with one of the first `nth`.
            let lasts = places.iter().chain([&place]).rev();
            let firsts = places.get(..spacing.nth).unwrap_or_default().iter().rev();
            lasts
                .zip(firsts)
                .all(|(last, first)| first + self.problem.length - last >= spacing.least)
        })
    }

    fn stretches(&self, watch: usize) -> Stretches {
        let places = &self.places[watch];
        let (Some(&first), Some(&last)) = (places.first(), places.last()) else {
            return Stretches::None;
        };
        match (first, last + 1 == self.search.prefix().len()) {
            _ if last - first >= places.len() => Stretches::Closing,
            (0, true) => Stretches::Opening,
            (0, false) => Stretches::Paused,
            (_, true) => Stretches::Open,
            (_, false) => Stretches::Closed,
        }
    }
}

/// How far a list that stands together has come.
#[derive(Clone, Copy, PartialEq)]
enum Stretches {
    None,
    /// It began after the first place, and is going on or has ended.
    Open,
    Closed,
    /// It began at the first place, and is going on, has stopped, or has come back.
    Opening,
    Paused,
    Closing,
}

/// The watches that list `id`, if their `places` are kept.
fn watches<'a>(problem: &'a Problem, places: &[Vec<usize>], id: Id) -> &'a [usize] {
    let rules = &problem.rules;
    if places.is_empty() { &[] } else { &rules.labels[rules.label_of[id as usize]].watches }
}
