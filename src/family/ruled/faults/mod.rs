//! How badly a whole row breaks the rules, kept up to date as elements are put in and taken out.
//!
//! A search reads a row from the left. Here the places may be filled in any order, as each list
//! keeps the places that it holds. With `gap 2` and a list at the places 0, 4 and 5, only the pair
//! 4 and 5 is a fault. Taking out the element at 4 looks only at the pairs that reach across it:
//! 0 and 4, 4 and 5, and the new pair 0 and 5.

mod neighbours;
mod place_set;
mod weights;

use std::sync::Arc;

use super::layers::NO_LINKS;
use super::problem::{Constraint, Problem};
use super::required::Met;
use super::rules::Watch;
use crate::algo::Id;
use crate::rule::{Label, Watcher};
use neighbours::{Local, Neighbours};
use place_set::PlaceSet;
use weights::{weight, weights_above, weights_below};

/// A break in a list that stands together is slow to mend, so it outweighs a few other faults.
const BREAK: u64 = 6;

/// Updating one list costs this much effort. Updating the places of one label costs a step for each
/// so many of them.
const EFFORT_PER_LIST: u64 = 3;
const PLACES_PER_EFFORT: usize = 128;

/// A row with some places empty, and its faults.
pub struct Faults {
    pub problem: Arc<Problem>,
    /// The faults in sum, 0 for a whole row that keeps the rules. Each counts by its [`weight`].
    pub total: u64,
    /// The work done so far, in steps of some ten nanoseconds.
    pub effort: u64,
    /// By watch: the places that its list holds.
    by_watch: Vec<PlaceSet>,
    neighbours: Neighbours,
    /// By label, if it is required or chained within its layer: the places that it holds, ascending.
    by_label: Vec<Vec<usize>>,
    /// By watch, on a circle: how often a list that should stand together breaks off.
    breaks: Vec<u64>,
    met: Met,
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Put,
    TakeOut,
}

impl Local {
    /// A sum of faults after the `change`, given the sum before.
    #[inline]
    fn applied_to(self, sum: u64, change: Change) -> u64 {
        match change {
            Change::Put => sum + self.with - self.without,
            Change::TakeOut => sum + self.without - self.with,
        }
    }
}

impl Faults {
    /// Starts with every place empty, so that the only faults are the missing required labels.
    pub fn new(problem: Arc<Problem>) -> Self {
        let (rules, length) = (&problem.rules, problem.length);
        // A short row holds only its share of each list.
        let share_of_row = |watch: &Watch| watch.elements / rules.elements.div_ceil(length.max(1));
        let empty_set = |watch: &Watch| PlaceSet::new(length, share_of_row(watch));
        Self {
            total: faults_when_empty(&problem),
            met: Met::none_of(&problem.required_sets),
            effort: 0,
            by_watch: rules.watches.iter().map(empty_set).collect(),
            neighbours: Neighbours::default(),
            by_label: vec![Vec::new(); rules.labels.len()],
            breaks: vec![0; rules.watches.len()],
            problem,
        }
    }

    /// Whether `row` keeps the rules. Every place of `self` must be empty, and is so again after.
    pub fn allow(&mut self, row: &[Id]) -> bool {
        if !self.places_admit(row) {
            return false;
        }
        if self.problem.has_only(&[Constraint::FixedPlaces, Constraint::AvoidedPlaces]) {
            return true;
        }
        let when_empty = faults_when_empty(&self.problem);
        let mut filled = 0;
        for (place, &id) in row.iter().enumerate() {
            let rules = &self.problem.rules;
            if !rules.labels[rules.label_of[id as usize]].is_named {
                continue;
            }
            self.put(place, id);
            filled = place + 1;
            // Filling a straight row from the left mends no fault but the lack of a required label.
            if self.total > when_empty && !self.problem.is_circular {
                break;
            }
        }
        let is_kept = self.total == 0;
        self.clear(&row[..filled]);
        is_kept
    }

    /// Whether `row` keeps the fixed and the avoided places.
    fn places_admit(&self, row: &[Id]) -> bool {
        let problem = &*self.problem;
        if !problem.has(Constraint::FixedPlaces) && !problem.has(Constraint::AvoidedPlaces) {
            return true;
        }
        let labels = row.iter().map(|&id| problem.rules.label_of[id as usize]);
        labels.enumerate().all(|(place, label)| problem.admits(place, label))
    }

    /// Empties all places at once, given the start of the `row` that they were filled from.
    fn clear(&mut self, row: &[Id]) {
        let rules = &self.problem.rules;
        for (place, &id) in row.iter().enumerate() {
            let label = rules.label_of[id as usize];
            if !rules.labels[label].is_named {
                continue;
            }
            self.by_label[label].clear();
            for &watch in &rules.labels[label].watches {
                self.by_watch[watch].clear_near(place);
                self.breaks[watch] = 0;
            }
        }
        self.met.clear();
        self.total = faults_when_empty(&self.problem);
    }

    /// Puts `id` at an empty `place`. Returns the faults that it has a part in.
    #[inline]
    pub fn put(&mut self, place: usize, id: Id) -> u64 {
        self.change(place, id, Change::Put).with
    }

    /// Takes `id` from the `place` that holds it.
    #[inline]
    pub fn take_out(&mut self, place: usize, id: Id) {
        self.change(place, id, Change::TakeOut);
    }

    /// Updates the places that are held, and the total by the faults that `id` has a say in.
    #[inline]
    fn change(&mut self, place: usize, id: Id, change: Change) -> Local {
        let Self { problem, total, effort, by_watch, neighbours, by_label, breaks, met } = self;
        let label: Label = problem.rules.label_of[id as usize];
        let asked = &problem.rules.labels[label];
        let circle = if problem.is_circular { Some(problem.length) } else { None };
        let mut faults = Local { with: u64::from(!problem.admits(place, label)), without: 0 };

        for &watch in &asked.watches {
            let (places, watcher) = (&mut by_watch[watch], problem.rules.watches[watch].watcher);
            if change == Change::TakeOut {
                places.remove(place);
            }
            let mut listed = neighbours.faults(places, place, watcher, circle);
            if change == Change::Put {
                places.insert(place);
            }
            if watcher == Watcher::Together {
                if problem.is_circular {
                    listed = forgive_one_break(listed, &mut breaks[watch], change);
                }
                listed = Local { with: BREAK * listed.with, without: BREAK * listed.without };
            }
            faults.with += listed.with;
            faults.without += listed.without;
            *effort += EFFORT_PER_LIST + watcher.spacing().nth as u64;
        }

        let is_required = problem.requires(label);
        let mut links = &NO_LINKS;
        if asked.is_chained() {
            let layers = problem.layers();
            faults.with += weight(layers.miss(label, place));
            links = &layers.links[label];
        }
        if is_required || !links.is_empty() {
            // A chain is missed by as far as a neighbour stands on the wrong side of `place`.
            for &earlier in &links.earlier {
                faults.with += weights_above(&by_label[earlier], place);
            }
            for &later in &links.later {
                faults.with += weights_below(&by_label[later], place);
            }
            let others = hold_or_release(&mut by_label[label], place, change);
            *effort +=
                (links.earlier.len() + links.later.len() + others / PLACES_PER_EFFORT) as u64;
            faults.without += u64::from(is_required && others == 0);
        }
        *total = faults.applied_to(*total, change);

        let lacked = met.lacking;
        match change {
            Change::Put => met.put(&problem.required_sets, label),
            Change::TakeOut => met.take_out(&problem.required_sets, label),
        }
        *total = *total + met.lacking as u64 - lacked as u64;
        *effort += 1;
        faults
    }
}

/// Each required label or set that a row lacks is one fault.
fn faults_when_empty(problem: &Problem) -> u64 {
    (problem.required.len() + problem.required_sets.sets.len()) as u64
}

/// Adds `place` to the ascending `places`, or removes it. Returns how many others there are.
#[inline]
fn hold_or_release(places: &mut Vec<usize>, place: usize, change: Change) -> usize {
    let at = places.partition_point(|&other| other < place);
    match change {
        Change::Put => {
            places.insert(at, place);
            places.len() - 1
        }
        Change::TakeOut => {
            places.remove(at);
            places.len()
        }
    }
}

/// On a circle, one break in a list that stands together is no fault: it is the rest of the circle.
/// Updates the list's `breaks` by those `near` an element, and returns the faults of the whole
/// list.
#[inline]
fn forgive_one_break(near: Local, breaks: &mut u64, change: Change) -> Local {
    let before = *breaks;
    *breaks = near.applied_to(before, change);
    let (with, without) = match change {
        Change::Put => (*breaks, before),
        Change::TakeOut => (before, *breaks),
    };
    Local { with: with.saturating_sub(1), without: without.saturating_sub(1) }
}
