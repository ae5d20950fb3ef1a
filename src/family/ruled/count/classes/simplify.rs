//! Forgetting the rules that can no longer be broken, so that more states agree.
//!
//! Take the full rows of `a b b c` under `before a b`. The prefix `a` leaves a chained label with
//! two elements, and a free `c`. No `a` is left, so the chain is forgotten. Full rows are counted
//! as if copies differed, so nothing then ties the two `b`s to each other. Their label is *split*,
//! and the state is three free elements.

use super::class::{Class, Listing};
use super::{Classes, SharedLists};
use crate::family::ruled::count::tally::Tally;
use crate::family::ruled::precedence::UNCHAINED;
use crate::rule::Label;

/// The parts of a class that may be forgotten, as far as they still matter.
struct Remaining {
    chain_group: usize,
    fixed_label: Option<Label>,
    listings: Vec<Listing>,
}

impl Classes {
    /// The simplest state that has as many ways as `state` to fill the places from `place` on.
    pub fn simplify(&mut self, state: &Tally, place: usize) -> Tally {
        let mut has_group: Vec<bool> = vec![false; self.problem.rules.chain_groups.len()];
        for id in state.items() {
            has_group[self.get(id).chain_group] = true;
        }
        let lists = self.shared_lists(state);

        let mut simple = Tally::with_capacity(state.entries().len());
        for &(id, labels) in state.entries() {
            let class = self.get(id);
            let remaining = Remaining {
                chain_group: self.remaining_chain_group(class, &has_group),
                fixed_label: class.fixed_label.filter(|_| self.reserved(class, place) > 0),
                listings: self.remaining_listings(class, &lists),
            };
            if remaining.can_split(class) {
                let reduced = remaining.applied_to(class, place);
                self.add_split(&reduced, labels, &mut simple);
            } else if remaining.forgets_nothing(class, place) {
                simple.add(id, labels);
            } else {
                let reduced = remaining.applied_to(class, place);
                let id = self.id_of(reduced);
                simple.add(id, labels);
            }
        }
        simple
    }

    /// The chain group of `class`, which matters only while the state has one of its neighbours.
    fn remaining_chain_group(&self, class: &Class, has_group: &[bool]) -> usize {
        let group = &self.problem.rules.chain_groups[class.chain_group];
        let has_neighbour = group.earlier.iter().chain(&group.later).any(|&other| has_group[other]);
        if has_neighbour { class.chain_group } else { UNCHAINED }
    }

    /// The listings of `class` whose watches can still be broken. A watch is no longer shared once
    /// the other labels on its list have gone.
    fn remaining_listings(&self, class: &Class, lists: &SharedLists) -> Vec<Listing> {
        let mut listings: Vec<Listing> = Vec::new();
        for listing in &class.listings {
            let size = lists.size(class, listing);
            // What is across the seam counts as more elements that are still to come.
            let Listing { watch, memory, seam, .. } = *listing;
            if self.watcher(listing).can_break(memory, size.elements + seam as usize) {
                listings
                    .push(Listing { seam, ..self.listing(watch, size.labels as usize, memory) });
            }
        }
        listings
    }

    /// Adds so many `labels` of `class` to `state`, with each of their ids as a label by itself.
    fn add_split(&mut self, class: &Class, labels: u32, state: &mut Tally) {
        for &(copies, ids) in class.copies.entries() {
            let single = self.id_of(Class { copies: Tally::of(copies, 1), ..class.clone() });
            state.add(single, ids * labels);
        }
    }
}

impl Remaining {
    /// Whether a label of `class` has several ids, and no rule treats them as one any more.
    fn can_split(&self, class: &Class) -> bool {
        let is_one_id = matches!(class.copies.entries(), [(_, 1)]);
        let is_treated_as_one = self.fixed_label.is_some()
            || class.is_missing
            || !class.avoided.is_empty()
            || self.listings.iter().any(|listing| !listing.is_shared);
        !is_one_id && !is_treated_as_one
    }

    /// Whether `class` has nothing to forget at `place`.
    fn forgets_nothing(&self, class: &Class, place: usize) -> bool {
        let avoids_past_place =
            class.also_avoided.items().next().is_some_and(|at| at < place as u32);
        !avoids_past_place
            && self.chain_group == class.chain_group
            && self.fixed_label == class.fixed_label
            && self.listings == class.listings
    }

    /// `class` with only what still matters from `place` on.
    fn applied_to(self, class: &Class, place: usize) -> Class {
        let Self { chain_group, fixed_label, mut listings } = self;
        listings.sort_unstable();
        listings.dedup();
        let mut also_avoided = class.also_avoided.clone();
        also_avoided.retain(|avoided| avoided >= place as u32);
        Class {
            chain_group,
            fixed_label,
            is_missing: class.is_missing,
            lacking_sets: class.lacking_sets.clone(),
            avoided: class.avoided.clone(),
            also_avoided,
            listings,
            copies: class.copies.clone(),
        }
    }
}
