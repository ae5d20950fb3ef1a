//! What is left of the input, with everything forgotten that does not affect the count.
//!
//! A label's [`Class`] says how many copies it has left and what the rules still ask of it, but not
//! which label it is. A *state* is a [`Tally`] of the classes of the usable labels. Two hundred
//! elements that no rule tells apart are one entry in it.
//!
//! The input `a a b b c` under `max-run 1` goes through these states:
//!
//! | prefix | state |
//! |---|---|
//! | none | 2 × (two copies), 1 × free |
//! | `a`, or `b` | 1 × (two copies), 1 × (one copy, and the prefix ends in it), 1 × free |
//! | `a b`, or `b a` | 1 × (one copy, and the prefix ends in it), 2 × free |
//!
//! [`moves`] goes from a state to the next. [`simplify`] then forgets the rules that can no longer
//! be broken: after `a b`, the last `a` is as free as `c`. [`segments`] does for places what
//! classes do for labels. [`seam`] has what a circle adds.

mod class;
mod moves;
mod seam;
mod segments;
mod simplify;

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::tally::Tally;
use crate::family::ruled::problem::Problem;
use crate::rule::{Label, Memory, Watcher};
pub use class::{Class, ClassId, FREE, Listing, Move};

/// The classes that have come up so far in one problem.
pub struct Classes {
    pub problem: Arc<Problem>,
    /// By place: the number of its segment.
    pub segment: Vec<u32>,
    /// By label: its class before any place is filled, unless it has no elements.
    pub initial: Vec<Option<ClassId>>,
    /// By [`ClassId`].
    classes: Vec<Class>,
    /// The inverse of `classes`.
    ids: FxHashMap<Class, ClassId>,
}

/// How much of a state is on the list of one watch.
#[derive(Clone, Copy, Default)]
struct ListSize {
    labels: u32,
    elements: usize,
}

/// The sizes of the lists of shared watches, by watch.
struct SharedLists(FxHashMap<usize, ListSize>);

impl SharedLists {
    /// The size of the list on which `class` has this `listing`.
    fn size(&self, class: &Class, listing: &Listing) -> ListSize {
        if listing.is_shared {
            self.0[&listing.watch]
        } else {
            ListSize { labels: 1, elements: class.elements() }
        }
    }
}

impl Classes {
    pub fn new(problem: Arc<Problem>) -> Self {
        let labels = problem.rules.labels.len();
        let mut this = Self {
            problem: problem.clone(),
            segment: segments::by_place(&problem),
            initial: Vec::with_capacity(labels),
            classes: Vec::new(),
            ids: FxHashMap::default(),
        };
        let free = this.id_of(Class { copies: Tally::of(1, 1), ..Class::default() });
        debug_assert_eq!(free, FREE);

        let mut avoided_by = vec![Tally::default(); labels];
        for (place, &avoider) in problem.avoider.iter().enumerate() {
            if let Some(label) = avoider {
                avoided_by[label].add(this.segment[place], 1);
            }
        }
        for (label, avoided) in avoided_by.into_iter().enumerate() {
            if problem.rules.labels[label].ids.is_empty() {
                this.initial.push(None);
                continue;
            }
            let class = this.initial_class(label, avoided);
            let id = this.id_of(class);
            this.initial.push(Some(id));
        }
        this
    }

    /// The class of `label` before any place is filled.
    fn initial_class(&self, label: Label, avoided: Tally) -> Class {
        let (problem, rules) = (&self.problem, &self.problem.rules);
        let asked = &rules.labels[label];
        let mut copies = Tally::default();
        for &id in &asked.ids {
            if problem.is_full {
                // Full rows are counted as if all copies differed, which makes for far fewer
                // states. Each distinct row is then counted the same number of times.
                copies.add(1, rules.copies[id as usize]);
            } else {
                copies.add(rules.copies[id as usize], 1);
            }
        }
        let listing = |&watch: &usize| self.listing(watch, rules.watches[watch].labels.len(), 0);
        let also_avoided = problem.also_avoided.from(label, 0);
        Class {
            chain_group: asked.chain_group,
            fixed_label: if problem.fixed_places.has(label) { Some(label) } else { None },
            is_missing: problem.requires(label),
            lacking_sets: problem.required_sets.with(label).to_vec(),
            avoided,
            also_avoided: also_avoided.iter().map(|&place| place as u32).collect(),
            listings: asked.watches.iter().map(listing).sorted().collect(),
            copies,
        }
    }

    pub fn get(&self, id: ClassId) -> &Class {
        &self.classes[id as usize]
    }

    /// The number of `class`. A class that has not come up before is given the next one.
    fn id_of(&mut self, class: Class) -> ClassId {
        if let Some(&id) = self.ids.get(&class) {
            return id;
        }
        let id = self.classes.len() as ClassId;
        self.classes.push(class.clone());
        self.ids.insert(class, id);
        id
    }

    pub fn watcher(&self, listing: &Listing) -> Watcher {
        self.problem.rules.watches[listing.watch].watcher
    }

    /// An entry on the list of `watch`, which has so many usable `labels`.
    fn listing(&self, watch: usize, labels: usize, memory: Memory) -> Listing {
        if labels > 1 {
            return Listing { watch, is_shared: true, memory, seam: 0 };
        }
        let by_watcher = &self.problem.rules.by_watcher;
        let equal_watches = &by_watcher[by_watcher.partition_point(|equal| equal.end <= watch)];
        Listing { watch: equal_watches.start, is_shared: false, memory, seam: 0 }
    }

    /// How many places from `place` on are fixed to the label of `class`.
    pub fn reserved(&self, class: &Class, place: usize) -> usize {
        class.fixed_label.map_or(0, |label| self.problem.fixed_places.from(label, place).len())
    }

    /// Adds up what `state` has on each shared list.
    #[inline]
    fn shared_lists(&self, state: &Tally) -> SharedLists {
        let mut lists: FxHashMap<usize, ListSize> = FxHashMap::default();
        for &(id, labels) in state.entries() {
            let class = self.get(id);
            for listing in class.listings.iter().filter(|listing| listing.is_shared) {
                let size = lists.entry(listing.watch).or_default();
                size.labels += labels;
                size.elements += class.elements() * labels as usize;
            }
        }
        SharedLists(lists)
    }
}
