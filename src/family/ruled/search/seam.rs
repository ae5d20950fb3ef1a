//! Growing a row whose last place is the neighbour of its first.
//!
//! A circle that keeps `a` and `b` apart does so wherever it is cut, so the search for straight
//! rows is right in all that it rejects. But it lets `a c d b` pass, which breaks the rule at the
//! *seam*. With `together a b` it is the other way round: the search would reject `a c d b`, which
//! is right on a circle. So `together` is hidden from the search. This file checks `together` and
//! the seam, from the places that each list holds.

use std::sync::Arc;

use super::backtrack::Backtracker;
use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::family::tree::Tree;
use crate::rule::Watcher;

/// In a key, this ends what is said of one mover. Watches count down from just below it, so that
/// none is taken for a place.
const END_OF_MOVER: u32 = u32::MAX;

/// A prefix of a circle or of a reversible row. Its methods mean what those of [`Tree`] do.
pub struct Seam {
    /// The search for straight rows, under the rules that such rows keep.
    straight: Backtracker,
    /// The problem with all the rules.
    problem: Arc<Problem>,
    /// By watch: the places of its list, ascending. This is empty if the row is no circle.
    places: Vec<Vec<usize>>,
    /// On a circle, the watches whose lists stand together.
    together: Vec<usize>,
}

/// How far a list that stands together has come. In the examples, `x` is listed and `.` is not.
#[derive(Clone, Copy, PartialEq)]
enum Stretch {
    /// `. .`
    NotBegun,
    /// `. x x`
    GoingOn,
    /// `. x .`, after which no listed element may come.
    Ended,
    /// `x x`
    OpensRow,
    /// `x .`, after which the list may come back to end the row.
    Paused,
    /// `x . x`, after which only listed elements may come.
    EndsRow,
}

impl Seam {
    pub fn new(problem: Arc<Problem>, is_circular: bool) -> Self {
        let rules = &problem.rules;
        // Even in a full row, a list that stands together may run across the seam.
        let keeps_some_together = false;
        let straight_rules = rules.cut_open(is_circular, keeps_some_together);
        let straight = Problem::new(Arc::new(straight_rules), problem.length);
        let watches = if is_circular { rules.watches.len() } else { 0 };
        let is_together = |&watch: &usize| rules.watches[watch].watcher == Watcher::Together;
        Self {
            straight: Backtracker::at(Arc::new(straight), &[]),
            places: vec![Vec::new(); watches],
            together: (0..watches).filter(is_together).collect(),
            problem,
        }
    }

    pub fn push(&mut self, id: Id) {
        let place = self.filled();
        for &watch in watches_of(&self.problem, &self.places, id) {
            self.places[watch].push(place);
        }
        self.straight.push(id);
    }

    pub fn pop(&mut self) {
        let Some(id) = self.straight.pop() else { return };
        for &watch in watches_of(&self.problem, &self.places, id) {
            self.places[watch].pop();
        }
    }

    pub fn effort(&self) -> u64 {
        self.straight.effort()
    }

    pub fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        self.straight.movers(first)
    }

    pub fn allows(&self, id: Id) -> bool {
        let own = watches_of(&self.problem, &self.places, id);
        let stays_together = |watch: &usize| match self.stretch(*watch) {
            Stretch::Ended => !own.contains(watch),
            Stretch::EndsRow => own.contains(watch),
            _ => true,
        };
        self.straight.allows(id)
            && self.clears_seam(id, self.filled())
            && self.together.iter().all(stays_together)
    }

    pub fn is_dead_end(&mut self) -> bool {
        if self.unfinished_lists().any(|watch| self.stretch(watch) == Stretch::Ended) {
            return true;
        }
        if !self.straight.movers(0).any(|id| self.may_be_last(id)) {
            return true;
        }
        self.straight.is_dead_end()
    }

    /// The watches whose lists stand together, and have elements that the row must still take.
    fn unfinished_lists(&self) -> impl Iterator<Item = usize> {
        let Problem { rules, is_full, .. } = &*self.problem;
        let has_more = |&watch: &usize| self.places[watch].len() < rules.watches[watch].elements;
        self.together.iter().copied().filter(move |watch| *is_full && has_more(watch))
    }

    /// Whether `id` suits the last place. It must be on each list that has to come back there.
    fn may_be_last(&self, id: Id) -> bool {
        let own = watches_of(&self.problem, &self.places, id);
        let mut paused =
            self.unfinished_lists().filter(|&watch| self.stretch(watch) == Stretch::Paused);
        paused.all(|watch| own.contains(&watch)) && self.clears_seam(id, self.problem.length - 1)
    }

    /// Appends to `key` what the straight search says, how far each stretch has come, and for each
    /// mover the places near either end of the prefix that its lists hold.
    pub fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        self.straight.describe(movers, key);
        let filled = self.filled();
        key.extend(self.together.iter().map(|&watch| self.stretch(watch) as u32));
        for &id in movers {
            for &watch in watches_of(&self.problem, &self.places, id) {
                let places = &self.places[watch];
                let reach = self.problem.rules.watches[watch].watcher.spacing().least - 1;
                // Only places within `reach` of an end can still conflict with an open place.
                let near = places.iter().filter(|&&at| at < reach || at + reach >= filled);
                key.extend([END_OF_MOVER - 1 - watch as u32, places.len() as u32]);
                key.extend(near.map(|&at| at as u32));
            }
            key.push(END_OF_MOVER);
        }
    }

    fn filled(&self) -> usize {
        self.straight.prefix().len()
    }

    /// Whether `id` at `place` is far enough from the start of the row, across the seam.
    fn clears_seam(&self, id: Id, place: usize) -> bool {
        let own = watches_of(&self.problem, &self.places, id);
        own.iter().all(|&watch| self.list_clears_seam(watch, place))
    }

    /// Whether the list of `watch` keeps its spacing across the seam, if it ends at `place`.
    fn list_clears_seam(&self, watch: usize, place: usize) -> bool {
        let places = &self.places[watch];
        let spacing = self.problem.rules.watches[watch].watcher.spacing();
        let Some(firsts) = places.get(..spacing.nth) else { return true };
        // Each listed element must be `least` places from the `nth` one after it. For the last
        // `nth` elements, that one is across the seam, among the first `nth`.
        let lasts = places.iter().chain([&place]).rev();
        let mut pairs = lasts.zip(firsts.iter().rev());
        pairs.all(|(last, first)| first + self.problem.length - last >= spacing.least)
    }

    fn stretch(&self, watch: usize) -> Stretch {
        let places = &self.places[watch];
        let (Some(&first), Some(&last)) = (places.first(), places.last()) else {
            return Stretch::NotBegun;
        };
        let has_hole = last - first >= places.len();
        if has_hole {
            return Stretch::EndsRow;
        }
        let ends_prefix = last + 1 == self.filled();
        match (first, ends_prefix) {
            (0, true) => Stretch::OpensRow,
            (0, false) => Stretch::Paused,
            (_, true) => Stretch::GoingOn,
            (_, false) => Stretch::Ended,
        }
    }
}

/// The watches that list `id`. There are none if `places` is empty, as the row is then no circle.
fn watches_of<'a>(problem: &'a Problem, places: &[Vec<usize>], id: Id) -> &'a [usize] {
    let rules = &problem.rules;
    if places.is_empty() { &[] } else { &rules.labels[rules.label_of[id as usize]].watches }
}
