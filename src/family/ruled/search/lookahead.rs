//! Telling early that a prefix cannot be finished.
//!
//! In a row of `a a a b c` with no equal neighbours, the prefix `b` breaks no rule. But the three
//! `a`s then need two others to part them, and one is left.
//!
//! Four quick tests, none of which rejects a prefix that has a row:
//!
//! - Each watcher must have room for the listed elements that the row needs.
//! - Lists that keep wide gaps, and share no label, each need a place of their own to start in
//!   time.
//! - Each label's homes need enough elements of other labels (Hall, "On Representatives of
//!   Subsets", 1935).
//! - Each chained label has a window of places, narrowed along the chains. Filling the free places
//!   earliest deadline first uses as many elements as any way can (Jackson, "Scheduling a
//!   Production Line to Minimize Maximum Tardiness", 1955).
//!
//! They find every dead end of any one rule but a wide gap, and of chains with fixed places in full
//! rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use itertools::Itertools;

use super::prefix::{Prefix, Watching};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Watch;
use crate::rule::Label;

pub struct Lookahead {
    /// The watches of some sorts that keep wide gaps between lists that share no label.
    gaps: Vec<Range<usize>>,
    /// Roughly how many steps a look at the windows takes.
    effort: u64,
    /// For each place, how many places before it are not fixed.
    free_before: Vec<usize>,
    /// By label: how many open places it must leave before it, and how many after it.
    margins: [Vec<usize>; 2],
    /// By label: how far from that same end its elements are sure to reach.
    reach: Vec<usize>,
    /// `(start, end, elements)`, counted in free places.
    windows: Vec<(usize, usize, usize)>,
    /// `(end, elements)` of the windows that have opened.
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Lookahead {
    pub fn new(problem: &Problem) -> Self {
        let (rules, mut free_before) = (&problem.rules, vec![0]);
        for (place, fixed) in problem.fixed.iter().enumerate() {
            free_before.push(free_before[place] + usize::from(fixed.is_none()));
        }
        let by_label = || vec![0; if rules.ordered.is_empty() { 0 } else { rules.labels.len() }];
        let walked = |&label: &Label| {
            if problem.with_homes.is_empty() { 0 } else { rules.labels[label].elements / 2 }
        };
        let ends = rules.sorts.iter().copied().chain([rules.watches.len()]);
        let keeps_gaps = |sort: &Range<usize>| {
            let (watches, watcher) =
                (&rules.watches[sort.clone()], rules.watches[sort.start].watcher);
            let is_wide = matches!(watcher, crate::rule::Watcher::Gap(_));
            is_wide && watches.iter().flat_map(|watch| &watch.labels).all_unique()
        };
        Self {
            gaps: ends.tuple_windows().map(|(start, end)| start..end).filter(keeps_gaps).collect(),
            effort: rules.ordered.iter().map(|label| 3 + walked(label) as u64).sum(),
            free_before,
            margins: [by_label(), by_label()],
            reach: by_label(),
            windows: Vec::new(),
            waiting: BinaryHeap::new(),
        }
    }

    pub fn may_finish(&mut self, prefix: &mut Prefix) -> bool {
        let windows_matter =
            self.effort > 0 && (prefix.reserved > 0 || !prefix.problem.with_homes.is_empty());
        prefix.effort += if windows_matter { self.effort } else { 0 };
        prefix.is_sound()
            && (prefix.open_places() == 0
                || watchers_have_room(prefix)
                    && self.gaps.iter().all(|sort| lists_can_start(prefix, sort.clone()))
                    && homes_can_be_filled(prefix)
                    && (!windows_matter || self.windows_can_be_met(prefix)))
    }

    fn windows_can_be_met(&mut self, prefix: &Prefix) -> bool {
        if !self.narrow(prefix, false) || !self.narrow(prefix, true) {
            return false;
        }
        self.windows.clear();
        for &label in &prefix.problem.rules.ordered {
            let start = self.free_before
                [prefix.problem.length.min(prefix.row.len() + self.margins[0][label])];
            let end =
                self.free_before[prefix.problem.length.saturating_sub(self.margins[1][label])];
            let left = &prefix.left[label];
            if left.usable() > left.reserved {
                self.windows.push((start, end, left.usable() - left.reserved));
            }
        }
        self.left_out() + prefix.open_places() <= prefix.usable
    }

    /// Sets the margins at one end of the open places. Fails if a fixed place falls inside one.
    fn narrow(&mut self, prefix: &Prefix, from_end: bool) -> bool {
        let (rules, open) = (&prefix.problem.rules, prefix.open_places());
        let place_at = |distance: usize| {
            if from_end {
                prefix.problem.length - 1 - distance
            } else {
                prefix.row.len() + distance
            }
        };
        let distance_of = |&place: &usize| {
            if from_end { prefix.problem.length - 1 - place } else { place - prefix.row.len() }
        };
        // An element that may be left out holds no other back.
        let all_are_needed = prefix.usable == open;
        for turn in 0..rules.ordered.len() {
            let label = rules.ordered[if from_end { rules.ordered.len() - 1 - turn } else { turn }];
            let (asked, left) = (&rules.labels[label], &prefix.left[label]);
            self.reach[label] = 0;
            if left.usable() == 0 {
                continue;
            }
            let nearer = if from_end { &asked.later } else { &asked.earlier };
            let margin = nearer.iter().map(|&other| self.reach[other]).max().unwrap_or(0);
            for distance in
                prefix.problem.pinned.from(label, prefix.row.len()).iter().map(distance_of)
            {
                if distance < margin {
                    return false;
                }
                self.reach[label] = self.reach[label].max(distance + 1);
            }
            let suits = |place: usize| {
                prefix.problem.fixed[place].is_none() && prefix.problem.admits(place, label)
            };
            let first_suitable = |from: usize| {
                (from..open).find(|&distance| suits(place_at(distance))).unwrap_or(open)
            };
            let margin = first_suitable(margin);
            self.margins[usize::from(from_end)][label] = margin;
            if all_are_needed && left.unused > left.reserved {
                let more = left.unused - left.reserved - 1;
                // Only homes make it worth walking: the windows allow for fixed places.
                let last = match left.homes {
                    0 => first_suitable(margin + more),
                    _ => (0..more).fold(margin, |last, _| first_suitable(last + 1)),
                };
                self.reach[label] = self.reach[label].max(last + 1);
            }
        }
        true
    }

    /// The fewest elements that find no place in their windows.
    fn left_out(&mut self) -> usize {
        self.windows.sort_unstable_by_key(|&(start, ..)| Reverse(start));
        let (mut now, mut left_out) = (0, 0);
        loop {
            while let Some((_, end, elements)) = self.windows.pop_if(|window| window.0 <= now) {
                self.waiting.push(Reverse((end, elements)));
            }
            let next_start = self.windows.last().map(|&(start, ..)| start);
            match (self.waiting.pop(), next_start) {
                (None, None) => return left_out,
                (None, Some(start)) => now = start,
                (Some(Reverse((end, elements))), _) if end <= now => left_out += elements,
                (Some(Reverse((end, elements))), _) => {
                    let placed = elements.min(next_start.unwrap_or(end).min(end) - now);
                    now += placed;
                    if placed < elements {
                        self.waiting.push(Reverse((end, elements - placed)));
                    }
                }
            }
        }
    }
}

fn watchers_have_room(prefix: &mut Prefix) -> bool {
    let (rules, places) = (&prefix.problem.rules, prefix.open_places());
    for &first in &rules.sorts {
        let Watch { watcher, sort, .. } = rules.watches[first];
        // The lists get shorter, so once one has room at its worst, all the rest have too.
        let may_lack_room = |(watch, _): &(&Watch, &Watching)| {
            watch.sort == sort
                && !watcher.has_room(
                    watcher.most_memory(),
                    prefix.usable.saturating_sub(watch.elements),
                    places,
                )
        };
        let watches = rules.watches[first..].iter().zip(&prefix.watching[first..]);
        for (_, &Watching { memory, listed }) in watches.take_while(may_lack_room) {
            prefix.effort += 1;
            if memory
                .is_some_and(|memory| !watcher.has_room(memory, prefix.usable - listed, places))
            {
                return false;
            }
        }
    }
    true
}

/// Whether the lists of these `watches` can all start in time. With `gap 2`, `a a` spans four
/// places and so does `b b`, so four places hold either, but not both.
fn lists_can_start(prefix: &mut Prefix, watches: Range<usize>) -> bool {
    let (places, spacing) =
        (prefix.open_places(), prefix.problem.rules.watches[watches.start].spacing);
    let spare = prefix.usable - places;
    prefix.effort += watches.len() as u64 / 2;
    let needed = prefix.watching[watches].iter().filter(|watching| watching.listed > spare);
    let spans = needed.map(|watching| spacing.span(watching.listed - spare)).sorted_unstable();
    spans.rev().enumerate().all(|(earlier, span)| span.saturating_add(earlier) <= places)
}

fn homes_can_be_filled(prefix: &Prefix) -> bool {
    let (problem, spare) = (&prefix.problem, prefix.usable - prefix.reserved);
    let can_be_filled = |label: Label| {
        let left = &prefix.left[label];
        left.homes + left.usable() - left.reserved <= spare
    };
    let is_heavy = |&&(_, weight): &&(Label, usize)| weight > spare;
    // Near the end of a long row, the open homes are fewer than the labels that might fail.
    if problem.with_homes.get(prefix.open_places()).as_ref().is_some_and(is_heavy) {
        return problem.home[prefix.row.len()..].iter().flatten().copied().all(can_be_filled);
    }
    problem.with_homes.iter().take_while(is_heavy).all(|&(label, _)| can_be_filled(label))
}
