//! How badly a whole row breaks the rules, kept up to date as elements are put in and taken out.
//!
//! A search reads a row from the left. Here the places may be filled in any order, as each list
//! keeps the places that it holds. With `gap 2` and a list at the places 0, 4 and 5, only the pair
//! 4 and 5 is a fault. Taking out the element at 4 looks only at the pairs that reach across it:
//! 0 and 4, 4 and 5, and the new pair 0 and 5.

use std::sync::Arc;

use super::problem::{Constraint, Problem};
use super::required::Met;
use crate::algo::Id;
use crate::rule::{Label, Watcher};

/// A break in a list that stands together is slow to mend, so it outweighs a few other faults.
const BREAK: u64 = 6;

/// Updating one list costs this much effort, and a step more for each so many places that it holds.
const EFFORT_PER_LIST: u64 = 3;
const PLACES_PER_EFFORT: usize = 128;

/// A row with some places empty, and its faults.
pub struct Faults {
    pub problem: Arc<Problem>,
    /// The faults in sum, 0 for a whole row that keeps the rules. Each counts by its [`weight`].
    pub total: u64,
    /// The work done so far, in steps of some ten nanoseconds.
    pub effort: u64,
    /// The last place is the neighbour of the first.
    is_circular: bool,
    /// By watch: the places that its list holds, ascending.
    by_watch: Vec<Vec<usize>>,
    /// By label, if it is chained or required: the places that it holds, ascending.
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

/// The faults that one element has a say in: how many there are with it, and how many without it.
#[derive(Clone, Copy)]
struct Local {
    with: u64,
    without: u64,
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
    pub fn new(problem: Arc<Problem>, is_circular: bool) -> Self {
        let rules = &problem.rules;
        Self {
            total: faults_when_empty(&problem),
            met: Met::none_of(&problem.required_sets),
            effort: 0,
            is_circular,
            by_watch: vec![Vec::new(); rules.watches.len()],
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
            if self.total > when_empty && !self.is_circular {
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

    /// Empties all places at once, given the `ids` that they may hold.
    fn clear(&mut self, ids: &[Id]) {
        let rules = &self.problem.rules;
        for &id in ids {
            let label = rules.label_of[id as usize];
            if !rules.labels[label].is_named {
                continue;
            }
            self.by_label[label].clear();
            for &watch in &rules.labels[label].watches {
                self.by_watch[watch].clear();
                self.breaks[watch] = 0;
            }
        }
        self.met.clear();
        self.total = faults_when_empty(&self.problem);
    }

    /// Puts `id` at an empty `place`.
    #[inline]
    pub fn put(&mut self, place: usize, id: Id) {
        self.change(place, id, Change::Put);
    }

    /// Takes `id` from the `place` that holds it.
    #[inline]
    pub fn take_out(&mut self, place: usize, id: Id) {
        self.change(place, id, Change::TakeOut);
    }

    /// Updates the places that are held, and the total by the faults that `id` has a say in.
    #[inline]
    fn change(&mut self, place: usize, id: Id, change: Change) {
        let Self { problem, total, effort, is_circular, by_watch, by_label, breaks, met } = self;
        let label: Label = problem.rules.label_of[id as usize];
        let asked = &problem.rules.labels[label];
        let circle = if *is_circular { Some(problem.length) } else { None };
        let mut faults = Local { with: u64::from(!problem.admits(place, label)), without: 0 };

        for &watch in &asked.watches {
            let (places, watcher) = (&mut by_watch[watch], problem.rules.watches[watch].watcher);
            let at = places.partition_point(|&other| other < place);
            if change == Change::Put {
                places.insert(at, place);
            }
            let mut listed = List { places, watcher, circle }.faults_at(at);
            if watcher == Watcher::Together {
                if *is_circular {
                    listed = forgive_one_break(listed, &mut breaks[watch], change);
                }
                listed = Local { with: BREAK * listed.with, without: BREAK * listed.without };
            }
            faults.with += listed.with;
            faults.without += listed.without;
            if change == Change::TakeOut {
                debug_assert_eq!(places[at], place);
                places.remove(at);
            }
            *effort +=
                EFFORT_PER_LIST + (watcher.spacing().nth + places.len() / PLACES_PER_EFFORT) as u64;
        }

        let is_required = problem.requires(label);
        if is_required || asked.is_chained() {
            // A chain is missed by as far as a neighbour stands on the wrong side of `place`.
            for &earlier in &asked.earlier {
                let places = &by_label[earlier];
                faults.with += weights(places.iter().map(|at| at.saturating_sub(place)));
                *effort += places.len() as u64;
            }
            for &later in &asked.later {
                let places = &by_label[later];
                faults.with += weights(places.iter().map(|&at| place.saturating_sub(at)));
                *effort += places.len() as u64;
            }
            let others = hold_or_release(&mut by_label[label], place, change);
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

/// What a fault counts for, given by how many places it misses: 1 for 1 to 3, 2 for 4 to 15, and so
/// on.
fn weight(miss: usize) -> u64 {
    miss.checked_ilog2().map_or(0, |bits| 1 + u64::from(bits) / 2)
}

fn weights(misses: impl Iterator<Item = usize>) -> u64 {
    misses.map(weight).sum()
}

/// The places that one watcher's list holds. The watcher judges each *pair* of an entry and the
/// `nth` entry after it, where `nth` is from its spacing: k for `MaxRun(k)`, and otherwise 1.
struct List<'a> {
    places: &'a [usize],
    watcher: Watcher,
    /// The length of the row, if it is a circle.
    circle: Option<usize>,
}

impl List<'_> {
    /// The faults among the pairs that reach across the entry `at`, with and without that entry.
    #[inline]
    fn faults_at(&self, at: usize) -> Local {
        Local { with: self.faults_across(at, 0), without: self.faults_across(at, 1) }
    }

    /// The faults among the pairs that reach across the entry `at`. If `skipped` is 1, that entry
    /// is left out: no pair starts or ends at it, and each reaches one entry further.
    #[inline]
    fn faults_across(&self, at: usize, skipped: usize) -> u64 {
        let (entries, nth) = (self.places.len(), self.watcher.spacing().nth);
        if entries - skipped <= nth {
            return 0;
        }
        let firsts = (skipped..=nth).map(|back| entries + at - back);
        firsts.map(|first| self.fault(first, first + nth + skipped)).sum()
    }

    /// What the pair of the entries `first` and `last` counts for. Entries are numbered from one
    /// lap before the row, so that a pair may start before the first entry or end after the last:
    /// with three entries, those of the row itself are 3, 4 and 5.
    #[inline]
    fn fault(&self, first: usize, last: usize) -> u64 {
        let (places, entries) = (self.places, self.places.len());
        let distance = if first >= entries && last < 2 * entries {
            places[last - entries] - places[first - entries]
        } else if let Some(length) = self.circle {
            places[last % entries] + length - places[first % entries]
        } else {
            return 0;
        };
        let miss = self.watcher.miss(distance);
        // On a circle breaks are only counted, so that any one of them can be forgiven.
        if self.circle.is_some() && self.watcher == Watcher::Together {
            return u64::from(miss > 0);
        }
        weight(miss)
    }
}
