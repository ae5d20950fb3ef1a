//! Telling early that a prefix cannot be finished.
//!
//! In a row of `a a a b c` with no equal neighbours, the prefix `b` breaks no rule. But the three
//! `a`s then need two others to part them, and one is left.
//!
//! There are six quick tests, none of which rejects a prefix that has a row:
//!
//! - [`watchers_have_room`] for the listed elements that the row needs.
//! - Lists that keep gaps are not too [`Lookahead::crowded`] to start in time.
//! - A list that stands together and has just [`Begun`] suits the chains and the fixed places.
//! - [`avoided_places_can_be_filled`] with elements of other labels.
//! - [`required_sets_can_be_met`] by usable labels, in the places that are left.
//! - The [`Windows`] of places that chains leave to each label hold enough elements.
//!
//! Together the tests find every dead end if there is only one rule and it is no gap, or if the
//! rows are full and have only chains and fixed places.

mod begun;
mod windows;

use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;

use super::prefix::{Prefix, Watching};
use crate::family::ruled::problem::{Avoider, Constraint, Problem};
use crate::rule::{Label, Watcher};
use begun::Begun;
use windows::Windows;

/// What the tests need beside the prefix.
pub struct Lookahead {
    /// The watchers whose lists share no label.
    separate: Vec<Watcher>,
    /// The range of watches of each separate watcher that keeps a gap.
    gaps: Vec<Range<usize>>,
    begun: Option<Begun>,
    /// Only chains have windows.
    windows: Option<Windows>,
}

/// A spaced list, in the places that are left of a row or of a group's stretch.
#[derive(Clone, Copy)]
pub struct List {
    pub watch: usize,
    /// Its elements before any place is filled.
    pub elements: usize,
    /// How many of them the places must still take.
    pub needed: usize,
}

impl Lookahead {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let mut separate: Vec<Watcher> = Vec::new();
        let mut gaps: Vec<Range<usize>> = Vec::new();
        for equal in &rules.by_watcher {
            let watches = &rules.watches[equal.clone()];
            if !watches.iter().flat_map(|watch| &watch.labels).all_unique() {
                continue;
            }
            separate.push(watches[0].watcher);
            if matches!(watches[0].watcher, Watcher::Gap(_)) {
                gaps.push(equal.clone());
            }
        }
        let has_chains = problem.has(Constraint::Chains);
        Self {
            separate,
            gaps,
            begun: Begun::new(problem),
            windows: if has_chains { Some(Windows::new(problem)) } else { None },
        }
    }

    /// Whether no test sees a dead end. The prefix is charged for the work.
    pub fn may_finish(&mut self, prefix: &mut Prefix) -> bool {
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
            if !self.crowded_in_row(prefix, watches.clone(), prefix.open_places()).is_empty() {
                return false;
            }
        }
        if let Some(begun) = &self.begun
            && !begun.may_finish(prefix)
        {
            return false;
        }
        if !avoided_places_can_be_filled(prefix) {
            return false;
        }
        if prefix.met.lacking > 0 && !required_sets_can_be_met(prefix) {
            return false;
        }
        match &mut self.windows {
            Some(windows) if windows.apply_to(prefix) => {
                prefix.effort += windows.effort;
                windows.can_be_met(prefix)
            }
            _ => true,
        }
    }

    /// The *urgent* watches: the next element of a full row must be on one of their lists. That is
    /// a list that stands together and has begun, or spaced lists that cannot wait a place. The
    /// result is empty if no list is urgent.
    pub fn urgent(&self, prefix: &mut Prefix) -> Vec<usize> {
        let problem = prefix.problem.clone();
        if !problem.is_full {
            return Vec::new();
        }
        let watches = &problem.rules.watches;
        let must_go_on = |&which: &usize| {
            let Watching { memory, listed } = prefix.watching[which];
            watches[which].watcher == Watcher::Together && memory.is_some() && listed > 0
        };
        let begun = prefix.last_watches().iter().copied().filter(must_go_on);
        if let Some(shortest) = begun.min_by_key(|&which| watches[which].labels.len()) {
            return vec![shortest];
        }
        for equal in &problem.rules.by_watcher {
            let crowded = self.crowded_in_row(prefix, equal.clone(), prefix.open_places() - 1);
            if !crowded.is_empty() {
                return crowded;
            }
        }
        Vec::new()
    }

    /// [`Self::crowded`] for the rest of the row, and a range of `watches` with equal watchers.
    fn crowded_in_row(
        &self,
        prefix: &mut Prefix,
        watches: Range<usize>,
        places: usize,
    ) -> Vec<usize> {
        // The row may leave out so many elements, and at best they are all from the list in question.
        let spare = prefix.usable - prefix.open_places();
        let rules = &prefix.problem.rules;
        let watcher = rules.watches[watches.start].watcher;
        let lists = watches.map(|watch| List {
            watch,
            elements: rules.watches[watch].elements,
            needed: prefix.watching[watch].listed.saturating_sub(spare),
        });
        self.crowded(watcher, lists, places, &mut prefix.effort)
    }

    /// The watches of some `lists` that cannot all start in time to end within so many `places`, or
    /// none. With `gap 2`, `a a` spans four places and so does `b b`, so four places hold either,
    /// but not both. The lists must come by falling `elements`.
    pub fn crowded(
        &self,
        watcher: Watcher,
        lists: impl Iterator<Item = List>,
        places: usize,
        effort: &mut u64,
    ) -> Vec<usize> {
        let spacing = watcher.spacing();
        // Only a list that has fewer than `least` places to spare can be late. For any other to be,
        // so many lists would have to start before it that their elements outnumber the places.
        let may_be_late = |elements: usize| {
            elements > 0 && spacing.span(elements).saturating_add(spacing.least) > places
        };
        let mut spans: Vec<(Reverse<usize>, usize)> = Vec::new();
        let mut looks = 0;
        for list in lists.take_while(|list| may_be_late(list.elements)) {
            looks += 1;
            if may_be_late(list.needed) {
                spans.push((Reverse(spacing.span(list.needed)), list.watch));
            }
        }
        *effort += looks / 2;
        spans.sort_unstable();
        if !self.separate.contains(&watcher) {
            // One element may start several lists.
            spans.truncate(1);
        }
        // At best the longest span starts at the first place, the next at the second, and so on.
        for (start, &(Reverse(span), _)) in spans.iter().enumerate() {
            if span.saturating_add(start) > places {
                return spans[..=start].iter().map(|&(_, watch)| watch).collect();
            }
        }
        Vec::new()
    }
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
