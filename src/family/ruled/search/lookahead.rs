//! Telling early that a prefix cannot be finished.
//!
//! In a row of `a a a b c` with no equal neighbours, the prefix `b` breaks no rule. But the three
//! `a`s then need two others to part them, and one is left.
//!
//! There are five quick tests, none of which rejects a prefix that has a row:
//!
//! - [`watchers_have_room`] for the listed elements that the row needs.
//! - [`lists_can_start`] in time, if they keep gaps.
//! - [`avoided_places_can_be_filled`] with elements of other labels.
//! - [`required_sets_can_be_met`] by usable labels, in the places that are left.
//! - The [`Windows`] of places that chains leave to each label hold enough elements.
//!
//! Together the tests find every dead end if there is only one rule and it is no gap, or if the
//! rows are full and have only chains and fixed places.

use std::ops::Range;

use itertools::Itertools;

use super::prefix::{Prefix, Watching};
use super::windows::Windows;
use crate::family::ruled::problem::{Avoider, Constraint, Problem};
use crate::family::ruled::rules::Watch;
use crate::rule::{Label, Watcher};

/// What the tests need beside the prefix.
pub struct Lookahead {
    /// Ranges of watches. Those of a range all keep the same gap, and their lists share no label.
    gaps: Vec<Range<usize>>,
    /// Only chains have windows.
    windows: Option<Windows>,
}

impl Lookahead {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let gaps = rules.by_watcher.iter().cloned();
        let gaps = gaps.filter(|equal| are_separate_gaps(&rules.watches[equal.clone()])).collect();
        let windows =
            if problem.has(Constraint::Chains) { Some(Windows::new(problem)) } else { None };
        Self { gaps, windows }
    }

    /// Whether no test sees a dead end. The prefix is charged for the work.
    pub fn may_finish(&mut self, prefix: &mut Prefix) -> bool {
        // Without rules on places, the windows show nothing that the prefix does not know.
        let has_rules_on_places =
            prefix.reserved > 0 || prefix.problem.has(Constraint::AvoidedPlaces);
        let windows = if has_rules_on_places { self.windows.as_mut() } else { None };
        if let Some(windows) = &windows {
            prefix.effort += windows.effort;
        }

        if !prefix.has_what_it_needs() {
            return false;
        }
        if prefix.open_places() == 0 {
            return true;
        }
        if !watchers_have_room(prefix) {
            return false;
        }
        for watches in &self.gaps {
            prefix.effort += watches.len() as u64 / 2;
            if !lists_can_start(prefix, watches.clone()) {
                return false;
            }
        }
        if !avoided_places_can_be_filled(prefix) {
            return false;
        }
        if prefix.met.lacking > 0 && !required_sets_can_be_met(prefix) {
            return false;
        }
        match windows {
            Some(windows) => windows.can_be_met(prefix),
            None => true,
        }
    }
}

/// Whether some `watches` with equal watchers keep a gap, and no label is on two of their lists.
fn are_separate_gaps(watches: &[Watch]) -> bool {
    matches!(watches[0].watcher, Watcher::Gap(_))
        && watches.iter().flat_map(|watch| &watch.labels).all_unique()
}

/// Whether each watcher by itself lets the open places be filled. The prefix is charged for each
/// watch that is looked at.
fn watchers_have_room(prefix: &mut Prefix) -> bool {
    let (rules, places) = (&prefix.problem.rules, prefix.open_places());
    for equal in &rules.by_watcher {
        let watcher = rules.watches[equal.start].watcher;
        for which in equal.clone() {
            // The longest lists come first. Once a list has room whatever its watcher remembers,
            // the shorter ones have too.
            let fewest_unlisted = prefix.usable.saturating_sub(rules.watches[which].elements);
            if watcher.has_room(watcher.most_memory(), fewest_unlisted, places) {
                break;
            }
            prefix.effort += 1;
            let Watching { memory: Some(memory), listed } = prefix.watching[which] else {
                continue;
            };
            if !watcher.has_room(memory, prefix.usable - listed, places) {
                return false;
            }
        }
    }
    true
}

/// Whether the lists of these `watches` can all start in time, each at a place of its own. With
/// `gap 2`, `a a` spans four places and so does `b b`, so four places hold either, but not both.
fn lists_can_start(prefix: &Prefix, watches: Range<usize>) -> bool {
    let spacing = prefix.problem.rules.watches[watches.start].watcher.spacing();
    let places = prefix.open_places();
    // The row may leave out so many elements, and at best they are all from the list in question.
    let spare = prefix.usable - places;
    let needed = prefix.watching[watches].iter().filter(|watching| watching.listed > spare);
    let spans = needed.map(|watching| spacing.span(watching.listed - spare));
    // At best the longest span starts at the first open place, the next at the second, and so on.
    let longest_first = spans.sorted_unstable().rev();
    longest_first.enumerate().all(|(start, span)| span.saturating_add(start) <= places)
}

/// Whether the places that each label avoids can be filled with elements of other labels (Hall, "On
/// Representatives of Subsets", 1935). Under `derange`, `a a b` fails: `a` avoids two places, and
/// there is one other element.
fn avoided_places_can_be_filled(prefix: &Prefix) -> bool {
    let problem = &prefix.problem;
    let unreserved = prefix.usable - prefix.reserved;
    let has_enough_others = |label: Label| {
        let left = &prefix.left[label];
        left.avoided + left.usable() - left.reserved <= unreserved
    };
    // A label's weight is the most that the sum above can be, so only the heavy labels can fail.
    let is_heavy = |avoider: &Avoider| avoider.weight > unreserved;
    // Near the end of a long row, it is quicker to go by the open places.
    let has_more_heavy_labels_than_places =
        problem.avoiders.get(prefix.open_places()).is_some_and(is_heavy);
    if has_more_heavy_labels_than_places {
        let avoiders = problem.avoider[prefix.row.len()..].iter().flatten();
        return avoiders.copied().all(has_enough_others);
    }
    let heavy = problem.avoiders.iter().take_while(|avoider| is_heavy(avoider));
    heavy.map(|avoider| avoider.label).all(has_enough_others)
}

/// Whether each required set that the prefix lacks has a usable label, and each separate one a
/// place. The prefix is charged for the sets, and for the unusable labels that are passed over.
fn required_sets_can_be_met(prefix: &mut Prefix) -> bool {
    let required = &prefix.problem.required_sets;
    prefix.effort += required.sets.len() as u64;
    let mut places = prefix.reserved + prefix.missing;
    for (which, set) in required.sets.iter().enumerate() {
        if !prefix.met.lacks(which) {
            continue;
        }
        let unusable = set.iter().take_while(|&&label| prefix.left[label].usable() == 0).count();
        prefix.effort += unusable as u64;
        if unusable == set.len() {
            return false;
        }
        places += usize::from(which < required.separate);
    }
    places <= prefix.open_places()
}
