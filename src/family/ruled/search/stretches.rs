//! The test for spacing within a group: a list that stands together, or a layer of chains.
//!
//! Take `together a b c d` and `apart b c`, beside a hundred other elements. The prefix `a d` has
//! plenty of elements left to part `b` from `c`. But the group's *stretch* of places is not over,
//! and it has none. So the lookahead's tests for room are made on the rest of that stretch too.
//!
//! A group that opens a circle has two stretches: its head and its tail.

use std::cmp::Reverse;
use std::ops::Range;

use super::groups;
use super::lookahead::{List, Lookahead};
use super::prefix::Prefix;
use super::seam::Seam;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::rules::Rules;
use crate::rule::{Label, Spacing, Watcher};

/// The groups of a full row that have spaced elements, and what a prefix leaves of them.
#[derive(Default)]
pub struct Stretches {
    stretches: Vec<Stretch>,
    /// By label. It is empty if there are no stretches.
    memberships: Vec<Vec<Membership>>,
}

struct Stretch {
    /// The watch that keeps the group together. A layer has none.
    watch: Option<usize>,
    /// The group's elements, and how many of them are not in the prefix.
    elements: usize,
    left: usize,
    /// The spaced lists, cut down to the group, in the order of [`Rules::watches`].
    lists: Vec<List>,
    /// Each different watcher, with its range of `lists`.
    by_watcher: Vec<(Watcher, Range<usize>)>,
}

/// A stretch that a label belongs to, and the label's positions among its `lists`.
#[derive(Clone)]
struct Membership {
    stretch: usize,
    lists: Vec<usize>,
}

impl Stretches {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let mut this = Self::default();
        let has_spacing = rules.watches.iter().any(|watch| watch.watcher != Watcher::Together);
        if !problem.is_full || !has_spacing {
            return this;
        }
        for (which, watch) in rules.watches.iter().enumerate() {
            if watch.watcher == Watcher::Together {
                this.add(rules, &watch.labels, Some(which));
            }
        }
        if !problem.has(Constraint::Chains) {
            return this;
        }
        for layer in problem.layers().several() {
            this.add(rules, &layer.labels, None);
        }
        this
    }

    /// Adds the stretch of these `members`, if some of them are spaced from each other.
    fn add(&mut self, rules: &Rules, members: &[Label], watch: Option<usize>) {
        let mut shares: Vec<(usize, Vec<Label>)> = Vec::from_iter(groups::shares(rules, members));
        shares.retain(|&(which, _)| rules.watches[which].watcher != Watcher::Together);
        if shares.is_empty() {
            return;
        }
        shares.sort_by_cached_key(|(which, labels)| {
            (rules.watches[*which].watcher_number, Reverse(rules.size_of(labels)))
        });

        self.memberships.resize(rules.labels.len(), Vec::new());
        let stretch = self.stretches.len();
        for &label in members {
            self.memberships[label].push(Membership { stretch, lists: Vec::new() });
        }
        let mut lists: Vec<List> = Vec::new();
        let mut by_watcher: Vec<(Watcher, Range<usize>)> = Vec::new();
        for (watch, labels) in shares {
            let watcher = rules.watches[watch].watcher;
            match by_watcher.last_mut() {
                Some((last, range)) if *last == watcher => range.end += 1,
                _ => by_watcher.push((watcher, lists.len()..lists.len() + 1)),
            }
            for &label in &labels {
                let membership = self.memberships[label].last_mut().expect("it is a member");
                membership.lists.push(lists.len());
            }
            let elements = rules.size_of(&labels);
            lists.push(List { watch, elements, needed: elements });
        }
        let elements = rules.size_of(members);
        self.stretches.push(Stretch { watch, elements, left: elements, lists, by_watcher });
    }

    /// Adds `change` to what is left of `label`: -1 for a push, and 1 for a pop.
    #[inline]
    pub fn change(&mut self, label: Label, change: isize) {
        let Some(memberships) = self.memberships.get(label) else { return };
        for membership in memberships {
            let stretch = &mut self.stretches[membership.stretch];
            stretch.left = stretch.left.wrapping_add_signed(change);
            for &position in &membership.lists {
                let list = &mut stretch.lists[position];
                list.needed = list.needed.wrapping_add_signed(change);
            }
        }
    }

    /// Whether the stretches of the prefix's last element have room for their spaced lists, and on
    /// a circle those of its first. The prefix is charged for the work.
    #[inline]
    pub fn have_room(
        &self,
        prefix: &mut Prefix,
        lookahead: &Lookahead,
        seam: Option<&Seam>,
    ) -> bool {
        if self.stretches.is_empty() {
            return true;
        }
        let Some(&last) = prefix.row.last() else { return true };
        for stretch in self.of(prefix.label(last)) {
            // The seam takes over the watch of a group that opens a circle, which clears its memory.
            let opens_circle =
                stretch.watch.is_some_and(|watch| prefix.watching[watch].memory.is_none());
            if !opens_circle && !stretch.has_room(prefix, lookahead) {
                return false;
            }
        }
        let Some(seam) = seam else { return true };
        let mut opening = self.of(prefix.label(prefix.row[0]));
        opening.all(|stretch| stretch.has_room_in_two_parts(prefix, seam))
    }

    fn of(&self, label: Label) -> impl Iterator<Item = &Stretch> {
        self.memberships[label].iter().map(|membership| &self.stretches[membership.stretch])
    }
}

impl Stretch {
    fn has_room(&self, prefix: &mut Prefix, lookahead: &Lookahead) -> bool {
        self.by_watcher.iter().all(|(watcher, range)| {
            let lists = &self.lists[range.clone()];
            let crowded =
                lookahead.crowded(*watcher, lists.iter().copied(), self.left, &mut prefix.effort);
            crowded.is_empty() && self.each_has_room(*watcher, lists, prefix)
        })
    }

    /// Whether a group that opens a circle has room in the rest of its head, and in its tail.
    fn has_room_in_two_parts(&self, prefix: &mut Prefix, seam: &Seam) -> bool {
        let outsiders = prefix.row.len() - (self.elements - self.left);
        if outsiders > 1 {
            // The tail was tested at the first outsider, and the lookahead sees it once it begins.
            return true;
        }
        prefix.effort += self.lists.len() as u64;
        self.lists.iter().all(|&List { watch, needed, .. }| {
            let (mut memory, mut places) = (0, self.left);
            if outsiders == 0 {
                // The outsiders that end the head are as good as enough unlisted members.
                let Spacing { nth, least } = prefix.problem.rules.watches[watch].watcher.spacing();
                memory = prefix.watching[watch].memory.unwrap_or(0);
                places += least - nth;
            }
            seam.has_room(prefix, watch, memory, places - needed, places)
        })
    }

    /// Whether each of `lists` by itself lets the stretch be filled. The longest come first.
    fn each_has_room(&self, watcher: Watcher, lists: &[List], prefix: &mut Prefix) -> bool {
        for list in lists {
            let fewest_unlisted = self.left.saturating_sub(list.elements);
            if watcher.has_room(watcher.most_memory(), fewest_unlisted, self.left) {
                break;
            }
            prefix.effort += 1;
            let Some(memory) = prefix.watching[list.watch].memory else { continue };
            if !watcher.has_room(memory, self.left - list.needed, self.left) {
                return false;
            }
        }
        true
    }
}
