//! Growing a row whose last place is the neighbour of its first.
//!
//! A circle that keeps `a` and `b` apart does so wherever it is cut, so the search for straight
//! rows is right in all that it rejects. But it lets `a c d b` pass, which breaks the rule at the
//! *seam*. With `together a b` it is the other way round: the search would reject `a c d b`, which
//! is right on a circle. Only a list that has the first element can run across the seam like that.
//! So this file takes over those watches from the prefix, and checks them and the seam from the
//! places that each list holds.
//!
//! The cluster of the first element is then cut in two: a *head* that opens the row, and a *tail*
//! that ends it. Under `together a b` and `together a c`, the head `a` leaves the tail `b c`, which
//! cannot both be last. The search would learn that only at the end, under every order of the rest.
//! But read backwards from the end of its head, the cluster is a small row of its own.

use super::groups::{self, Verdict};
use super::prefix::{Prefix, Watching};
use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::rule::{Label, Memory, Place, Watcher};

/// In a key, this ends what is said of one mover. Watches count down from just below it, so that
/// none is taken for a place.
const END_OF_MOVER: u32 = u32::MAX;

/// What a prefix of a circle demands of its last places.
pub struct Seam {
    /// By watch: the places of its list, ascending.
    places: Vec<Vec<usize>>,
    /// The watches whose lists stand together, and have the first element.
    opening: Vec<usize>,
    /// The watches whose lists are spaced, and start near enough to the seam for that to matter.
    near: Vec<usize>,
    /// The id that was last found to suit the last place. The search for one starts there.
    likely_last: Id,
    /// The cluster of the first id. It is empty if the rows are short.
    cluster: Vec<Label>,
    /// The last head that was found to leave no tail.
    hopeless_head: Vec<Id>,
}

/// How far a list that stands together and opens the circle has come. In the examples, `x` is
/// listed and `.` is not.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// `x x`
    OpensRow,
    /// `x .`, after which the list may come back to end the row.
    Paused,
    /// `x . x`, after which only listed elements may come.
    EndsRow,
}

impl Seam {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let cluster = match rules.label_of.first() {
            Some(&first) if problem.is_full => groups::cluster(rules, first, usize::MAX),
            _ => Vec::new(),
        };
        Self {
            places: vec![Vec::new(); rules.watches.len()],
            opening: Vec::new(),
            near: Vec::new(),
            likely_last: 0,
            cluster,
            hopeless_head: Vec::new(),
        }
    }

    /// Notes that `id` is about to fill the next place.
    pub fn before_push(&mut self, prefix: &mut Prefix, id: Id) {
        let (place, rules) = (prefix.row.len(), &prefix.problem.rules);
        for &watch in &rules.labels[prefix.label(id)].watches {
            let watcher = rules.watches[watch].watcher;
            if place == 0 && watcher == Watcher::Together {
                self.opening.push(watch);
                prefix.watching[watch].memory = None;
            }
            if self.places[watch].is_empty() && place + 1 < watcher.spacing().least {
                self.near.push(watch);
            }
            self.places[watch].push(place);
        }
    }

    /// Undoes [`Self::before_push`], once `id` has left the prefix.
    pub fn after_pop(&mut self, prefix: &mut Prefix, id: Id) {
        for &watch in watches_of(prefix, id) {
            self.places[watch].pop();
        }
        while self.near.last().is_some_and(|&watch| self.places[watch].is_empty()) {
            self.near.pop();
        }
        if prefix.row.is_empty() {
            for watch in self.opening.drain(..) {
                prefix.watching[watch].memory = Some(0);
            }
        }
    }

    /// Whether `id` may take the next place. A circle is read from its smallest id.
    pub fn allows(&self, prefix: &Prefix, id: Id) -> bool {
        let Some(&first) = prefix.row.first() else {
            // A full circle opens with the id 0, and a short one with any id.
            return id == 0 || !prefix.problem.is_full;
        };
        let own = watches_of(prefix, id);
        let stays_together = |watch: &usize| match self.progress(prefix, *watch) {
            Progress::OpensRow => true,
            Progress::Paused => {
                !own.contains(watch) || prefix.watching[*watch].listed >= prefix.open_places()
            }
            Progress::EndsRow => own.contains(watch),
        };
        id >= first
            && self.clears_seam(prefix, id, prefix.row.len())
            && self.opening.iter().all(stays_together)
    }

    /// Whether no quick test shows that the circle cannot be closed.
    pub fn may_close(&mut self, prefix: &Prefix) -> bool {
        if prefix.open_places() == 0 {
            return true;
        }
        let has_room = |&watch: &usize| {
            let Watching { memory: Some(memory), listed } = prefix.watching[watch] else {
                return true;
            };
            self.has_room(prefix, watch, memory, prefix.usable - listed, prefix.open_places())
        };
        if prefix.problem.is_full && !self.near.iter().all(has_room) {
            return false;
        }
        let usable = if prefix.problem.is_full { &prefix.in_stock } else { &prefix.ready };
        let mut ids = usable.from(self.likely_last).chain(usable.from(0));
        let Some(last) = ids.find(|&id| self.may_be_last(prefix, id)) else { return false };
        self.likely_last = last;
        true
    }

    /// Asks `search` whether the tail can be filled, if the last element has just ended the head.
    /// At any other time the verdict refutes nothing.
    pub fn judge_tail(&mut self, prefix: &Prefix, search: impl Fn(Problem) -> Verdict) -> Verdict {
        let within = |id: &Id| groups::label_within(&self.cluster, prefix.label(*id));
        let (last, head) = prefix.row.split_last().expect("an element has just been placed");
        let ends_head = within(last).is_none() && head.iter().rev().all(|id| within(id).is_some());
        if self.opening.is_empty() || head.is_empty() || !ends_head {
            return Verdict::default();
        }
        if head == self.hopeless_head {
            return Verdict { is_refuted: true, effort: 0 };
        }
        let rules = &prefix.problem.rules;
        let mut demands = groups::demands_within(rules, &self.cluster);
        for (place, label) in (1..).zip(head.iter().rev().filter_map(within)) {
            demands.fixed.push((Place(place), vec![label]));
        }
        let verdict = search(groups::small_row(rules, &self.cluster, demands));
        if verdict.is_refuted {
            self.hopeless_head = head.to_vec();
        }
        verdict
    }

    /// [`Watcher::has_room`] for the last `places` of a full circle, and then on across the seam to
    /// the first element that `watch` lists.
    pub fn has_room(
        &self,
        prefix: &Prefix,
        watch: usize,
        memory: Memory,
        unlisted: usize,
        places: usize,
    ) -> bool {
        let watcher = prefix.problem.rules.watches[watch].watcher;
        match self.places[watch].first() {
            Some(first) => watcher.has_room(memory, unlisted + first, places + first + 1),
            None => watcher.has_room(memory, unlisted, places),
        }
    }

    /// Whether `id` suits the last place. It must be on each list that has to come back there.
    fn may_be_last(&self, prefix: &Prefix, id: Id) -> bool {
        let must_come_back = |&&watch: &&usize| {
            prefix.problem.is_full
                && prefix.watching[watch].listed > 0
                && self.progress(prefix, watch) == Progress::Paused
        };
        let own = watches_of(prefix, id);
        self.opening.iter().filter(must_come_back).all(|watch| own.contains(watch))
            && self.clears_seam(prefix, id, prefix.problem.length - 1)
    }

    /// Appends to `key` how far each opening list has come, and for each mover the places near
    /// either end of the prefix that its lists hold.
    pub fn describe(&self, prefix: &Prefix, movers: &[Id], key: &mut Vec<u32>) {
        key.push(self.opening.len() as u32);
        for &watch in &self.opening {
            key.extend([watch as u32, self.progress(prefix, watch) as u32]);
        }
        let filled = prefix.row.len();
        for &id in movers {
            for &watch in watches_of(prefix, id) {
                let places = &self.places[watch];
                let reach = prefix.problem.rules.watches[watch].watcher.spacing().least - 1;
                // Only places within `reach` of an end can still conflict with an open place.
                let near = places.iter().filter(|&&at| at < reach || at + reach >= filled);
                key.extend([END_OF_MOVER - 1 - watch as u32, places.len() as u32]);
                key.extend(near.map(|&at| at as u32));
            }
            key.push(END_OF_MOVER);
        }
    }

    /// Whether `id` at `place` is far enough from the start of the row, across the seam.
    fn clears_seam(&self, prefix: &Prefix, id: Id, place: usize) -> bool {
        let own = watches_of(prefix, id);
        own.iter().all(|&watch| self.list_clears_seam(&prefix.problem, watch, place))
    }

    /// Whether the list of `watch` keeps its spacing across the seam, if it ends at `place`.
    fn list_clears_seam(&self, problem: &Problem, watch: usize, place: usize) -> bool {
        let places = &self.places[watch];
        let spacing = problem.rules.watches[watch].watcher.spacing();
        let Some(firsts) = places.get(..spacing.nth) else { return true };
        // Each listed element must be `least` places from the `nth` one after it. For the last
        // `nth` elements, that one is across the seam, among the first `nth`.
        let lasts = places.iter().chain([&place]).rev();
        let mut pairs = lasts.zip(firsts.iter().rev());
        pairs.all(|(last, first)| first + problem.length - last >= spacing.least)
    }

    /// How far one of the `opening` lists has come.
    fn progress(&self, prefix: &Prefix, watch: usize) -> Progress {
        let places = &self.places[watch];
        if places.len() == prefix.row.len() {
            return Progress::OpensRow;
        }
        let has_hole = places[places.len() - 1] >= places.len();
        if has_hole { Progress::EndsRow } else { Progress::Paused }
    }
}

/// The watches that list `id`.
fn watches_of(prefix: &Prefix, id: Id) -> &[usize] {
    &prefix.problem.rules.labels[prefix.label(id)].watches
}
