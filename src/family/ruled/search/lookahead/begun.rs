//! The tests on a list that stands together in a full row, made when its first element is placed.
//!
//! That element settles the list's whole *stretch* of places. Under `together a b c` and `fix -1 c`,
//! the prefix `a` of a long row already leads nowhere, as the stretch ends at the third place.

use std::ops::Range;

use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::rules::Watch;
use crate::family::ruled::search::prefix::Prefix;
use crate::rule::{Label, Set, Watcher};

/// Looking at so many labels or places is one step of effort.
const LOOKS_PER_EFFORT: u64 = 2;

/// What the tests need beside the prefix.
pub struct Begun {
    has_fixed_places: bool,
    /// The places that are fixed to a set of several labels, each with that set.
    fixed_sets: Vec<(usize, Set)>,
}

impl Begun {
    /// The tests for `problem`, unless they could show nothing.
    pub fn new(problem: &Problem) -> Option<Self> {
        if !problem.is_full || !problem.rules.holds_some_together() {
            return None;
        }
        let has_fixed_places = problem.has(Constraint::FixedPlaces);
        let fixed_sets: Vec<(usize, Set)> =
            problem.fixed_sets().map(|(place, set)| (place, set.clone())).collect();
        if !has_fixed_places && fixed_sets.is_empty() && !problem.has(Constraint::Chains) {
            return None;
        }
        Some(Self { has_fixed_places, fixed_sets })
    }

    /// Whether no test fails for a list that the last element has begun. The prefix is charged for
    /// the work.
    pub fn may_finish(&self, prefix: &mut Prefix) -> bool {
        let mut looks: u64 = 0;
        let mut is_hopeful = true;
        for &which in prefix.last_watches() {
            let watch = &prefix.problem.rules.watches[which];
            let left = prefix.watching[which].listed;
            let has_just_begun = left + 1 == watch.elements;
            if watch.watcher != Watcher::Together || !has_just_begun {
                continue;
            }
            let group = Group { prefix, watch, rest: prefix.row.len()..prefix.row.len() + left };
            is_hopeful &= group.waits_for_no_outsider(&mut looks);
            if self.has_fixed_places {
                is_hopeful &= group.suits_fixed_places(&mut looks);
            }
            for (place, set) in &self.fixed_sets {
                is_hopeful &= group.lets_set_fill(*place, set, &mut looks);
            }
        }
        prefix.effort += looks / LOOKS_PER_EFFORT;
        is_hopeful
    }
}

/// A list that the last element of a prefix has begun.
struct Group<'a> {
    prefix: &'a Prefix,
    watch: &'a Watch,
    /// The open places of its stretch.
    rest: Range<usize>,
}

impl Group<'_> {
    fn has(&self, label: Label) -> bool {
        self.watch.labels.binary_search(&label).is_ok()
    }

    fn is_left(&self, label: Label) -> bool {
        self.prefix.left[label].unused > 0
    }

    /// Whether every outsider that a chain puts before a member is in the prefix.
    fn waits_for_no_outsider(&self, looks: &mut u64) -> bool {
        for &member in &self.watch.labels {
            let earlier = &self.prefix.problem.rules.labels[member].earlier;
            *looks += 1 + earlier.len() as u64;
            if earlier.iter().any(|&label| self.is_left(label) && !self.has(label)) {
                return false;
            }
        }
        true
    }

    /// Whether the stretch has every open place that is fixed to a member, and no other fixed place.
    fn suits_fixed_places(&self, looks: &mut u64) -> bool {
        let problem = &self.prefix.problem;
        *looks += (self.watch.labels.len() + self.rest.len()) as u64;
        let is_fixed_beyond =
            |&member: &Label| !problem.fixed_places.from(member, self.rest.end).is_empty();
        if self.watch.labels.iter().any(is_fixed_beyond) {
            return false;
        }
        let mut holders = problem.fixed[self.rest.clone()].iter().flatten();
        holders.all(|&holder| self.has(holder))
    }

    /// Whether a label of `set` is left for `place`: a member if the place is in the stretch, and an
    /// outsider if it lies beyond.
    fn lets_set_fill(&self, place: usize, set: &Set, looks: &mut u64) -> bool {
        *looks += 1;
        if place < self.rest.start {
            return true;
        }
        let needs_member = self.rest.contains(&place);
        // The search uses up the smallest labels first.
        for &label in set.iter().rev() {
            *looks += 1;
            if self.is_left(label) && self.has(label) == needs_member {
                return true;
            }
        }
        false
    }
}
