//! How badly a whole row breaks the rules, kept up to date as elements are put in and taken out.
//!
//! A search reads a row from the left. This needs no order, as it keeps the places that each list
//! holds. With `gap 2` and a list at the places 0, 4 and 5, only the pair 4 and 5 is a fault.

use std::sync::Arc;

use super::problem::Problem;
use crate::algo::Id;
use crate::rule::{Label, Watcher};

/// A break in a list that stands together is slow to mend, so it outweighs a few other faults.
const BREAK: u64 = 6;

pub struct Faults {
    pub problem: Arc<Problem>,
    /// It is 0 for a whole row that keeps the rules. A fault counts for more the wider it misses.
    pub total: u64,
    /// The work done so far, in steps of some ten nanoseconds.
    pub effort: u64,
    /// The last place is the neighbour of the first.
    is_circular: bool,
    /// The places that each watch's list holds, and each chained or required label. Ascending.
    by_watch: Vec<Vec<usize>>,
    by_label: Vec<Vec<usize>>,
    /// By watch, on a circle: how often a list that should stand together breaks off.
    breaks: Vec<u64>,
}

impl Faults {
    /// Starts with every place empty.
    pub fn new(problem: Arc<Problem>, is_circular: bool) -> Self {
        let by_watch = vec![Vec::new(); problem.rules.watches.len()];
        let by_label = vec![Vec::new(); problem.rules.labels.len()];
        let (total, breaks) = (problem.required.len() as u64, vec![0; by_watch.len()]);
        Self { problem, total, effort: 0, is_circular, by_watch, by_label, breaks }
    }

    /// Whether `row` keeps the rules. The places are empty before and after.
    pub fn allow(&mut self, row: &[Id]) -> bool {
        let (problem, mut filled) = (self.problem.clone(), 0);
        let Problem { rules, pinned, with_homes, required, .. } = &*problem;
        let labels = || row.iter().map(|&id| rules.label_of[id as usize]).enumerate();
        if !(pinned.is_empty() && with_homes.is_empty()
            || labels().all(|(place, label)| problem.admits(place, label)))
        {
            return false;
        }
        let named = || labels().filter(|&(_, label)| rules.labels[label].is_named);
        // Filling a line from the left mends no fault but the lack of a required label.
        let hopeless = if self.is_circular { u64::MAX } else { required.len() as u64 };
        for (place, _) in named() {
            self.set(place, row[place], true);
            filled += 1;
            if self.total > hopeless {
                break;
            }
        }
        let is_kept = self.total == 0;
        for (_, label) in named().take(filled) {
            self.by_label[label].clear();
            for &watch in &rules.labels[label].watches {
                self.by_watch[watch].clear();
                self.breaks[watch] = 0;
            }
        }
        self.total = self.problem.required.len() as u64;
        is_kept
    }

    /// Puts `id` at an empty `place`, or takes it from there.
    #[inline]
    pub fn set(&mut self, place: usize, id: Id, is_there: bool) {
        let Self { problem, total, effort, is_circular, by_watch, by_label, breaks } = self;
        let label: Label = problem.rules.label_of[id as usize];
        let asked = &problem.rules.labels[label];
        // The faults that this element brings, and those that it takes away.
        let (mut brings, mut mends) = (u64::from(!problem.admits(place, label)), 0);
        for &watch in &asked.watches {
            let (places, watcher) = (&mut by_watch[watch], problem.rules.watches[watch].watcher);
            let round = is_circular.then_some(problem.length);
            let at = if is_there { insert(places, place) } else { position(places, place) };
            let mut faults =
                [false, true].map(|is_gone| faults_across(places, at, watcher, round, is_gone));
            if *is_circular && watcher == Watcher::Together {
                // One break is no fault there, as it is the rest of the circle.
                let others = breaks[watch] - faults[usize::from(is_there)];
                breaks[watch] = others + faults[usize::from(!is_there)];
                faults = faults.map(|near| (others + near).saturating_sub(1));
            }
            let scale = if watcher == Watcher::Together { BREAK } else { 1 };
            (brings, mends) = (brings + scale * faults[0], mends + scale * faults[1]);
            if !is_there {
                places.remove(at);
            }
            *effort += 3 + (watcher.spacing().nth + places.len() / 128) as u64;
        }
        let is_required = problem.required.binary_search(&label).is_ok();
        if is_required || asked.earlier.len() + asked.later.len() > 0 {
            let places_of = |&other: &Label| &by_label[other];
            let early = asked.earlier.iter().flat_map(places_of).map(|at| at.saturating_sub(place));
            let late = asked.later.iter().flat_map(places_of).map(|&at| place.saturating_sub(at));
            brings += early.chain(late).inspect(|_| *effort += 1).map(weight).sum::<u64>();
            let places = &mut by_label[label];
            mends += u64::from(is_required && places.len() == usize::from(!is_there));
            _ = if is_there {
                insert(places, place)
            } else {
                places.remove(position(places, place))
            };
        }
        *total = if is_there { *total + brings - mends } else { *total + mends - brings };
        *effort += 1;
    }
}

/// What a fault counts for, given by how many places it misses.
fn weight(miss: usize) -> u64 {
    miss.checked_ilog2().map_or(0, |bits| 1 + u64::from(bits) / 2)
}

fn position(places: &[usize], place: usize) -> usize {
    places.partition_point(|&other| other < place)
}

fn insert(places: &mut Vec<usize>, place: usize) -> usize {
    let at = position(places, place);
    places.insert(at, place);
    at
}

/// The faults among the pairs of `places` that reach across the entry `at`, or would if that entry
/// were gone. `round` is the length of a circle.
#[inline]
fn faults_across(
    places: &[usize],
    at: usize,
    watcher: Watcher,
    round: Option<usize>,
    is_gone: bool,
) -> u64 {
    let (len, nth, gone) = (places.len(), watcher.spacing().nth, usize::from(is_gone));
    if len - gone <= nth {
        return 0;
    }
    // A pair starts so many entries back. The entries are counted from one lap earlier.
    let pairs = (gone..=nth).map(|back| (len + at - back, len + at - back + nth + gone));
    let miss = |(first, last): (usize, usize)| match round {
        _ if first >= len && last < 2 * len => {
            watcher.miss(places[last - len] - places[first - len])
        }
        Some(round) => watcher.miss(places[last % len] + round - places[first % len]),
        None => 0,
    };
    let most = if round.is_some() && watcher == Watcher::Together { 1 } else { u64::MAX };
    pairs.map(|pair| weight(miss(pair)).min(most)).sum()
}
