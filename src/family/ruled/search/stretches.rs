//! The test for spacing within a group: a list that stands together, or a layer of chains.
//!
//! Take `together a b c d` and `apart b c`, beside a hundred other elements. The prefix `a d` has
//! plenty of elements left to part `b` from `c`. But the group's *stretch* of places is not over,
//! and it has none. So the lookahead's tests for room are made on the rest of that stretch too.

use std::cmp::Reverse;

use super::groups;
use super::lookahead::{List, Lookahead};
use super::prefix::Prefix;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Rules;
use crate::rule::{Label, Watcher};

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
    /// The group's elements that are not in the prefix.
    left: usize,
    /// The spaced lists, cut down to the group, in the order of [`Rules::watches`].
    lists: Vec<List>,
}

/// A stretch that a label belongs to, and the label's positions among its `lists`.
#[derive(Clone)]
struct Membership {
    stretch: usize,
    lists: Vec<usize>,
}

impl Stretches {
    pub fn new(problem: &Problem) -> Self {
        let (rules, mut this) = (&problem.rules, Self::default());
        if !problem.is_full || rules.watches.iter().all(|watch| watch.watcher == Watcher::Together)
        {
            return this;
        }
        for (which, watch) in rules.watches.iter().enumerate() {
            if watch.watcher == Watcher::Together {
                this.add(rules, &watch.labels, Some(which));
            }
        }
        for layer in groups::layers(rules) {
            this.add(rules, &layer, None);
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
            (rules.watches[*which].watcher_number, Reverse(groups::size(rules, labels)))
        });

        self.memberships.resize(rules.labels.len(), Vec::new());
        let stretch = self.stretches.len();
        for &label in members {
            self.memberships[label].push(Membership { stretch, lists: Vec::new() });
        }
        let mut lists: Vec<List> = Vec::new();
        for (watch, labels) in shares {
            for &label in &labels {
                let membership = self.memberships[label].last_mut().expect("it is a member");
                membership.lists.push(lists.len());
            }
            let elements = groups::size(rules, &labels);
            lists.push(List { watch, elements, needed: elements });
        }
        self.stretches.push(Stretch { watch, left: groups::size(rules, members), lists });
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

    /// Whether the stretches of the prefix's last element have room for their spaced lists. The
    /// prefix is charged for the work.
    #[inline]
    pub fn have_room(&self, prefix: &mut Prefix, lookahead: &Lookahead) -> bool {
        if self.stretches.is_empty() {
            return true;
        }
        let Some(&last) = prefix.row.last() else { return true };
        let memberships = &self.memberships[prefix.label(last)];
        memberships.iter().all(|member| self.stretches[member.stretch].has_room(prefix, lookahead))
    }
}

impl Stretch {
    fn has_room(&self, prefix: &mut Prefix, lookahead: &Lookahead) -> bool {
        // A list that opens a circle has a second stretch at its end.
        let opens_circle = self.watch.is_some_and(|watch| prefix.watching[watch].memory.is_none());
        if opens_circle {
            return true;
        }
        let problem = prefix.problem.clone();
        let watcher_of = |list: &List| problem.rules.watches[list.watch].watcher;
        let mut rest = &self.lists[..];
        while let Some(first) = rest.first() {
            let watcher = watcher_of(first);
            let equal: &[List];
            (equal, rest) = rest.split_at(rest.partition_point(|list| watcher_of(list) == watcher));
            if !self.each_has_room(watcher, equal, prefix) {
                return false;
            }
            let lists = equal.iter().copied();
            if !lookahead.crowded(watcher, lists, self.left, &mut prefix.effort).is_empty() {
                return false;
            }
        }
        true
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
