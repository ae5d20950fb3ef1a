//! The lookahead's test for chains beside fixed or avoided places.
//!
//! Each chained label has a *window*: the open places that are left to it once the labels before
//! and after it have theirs. Seen from either side of the open places, a label's *margin* is how
//! many places lie before its window, and its *reach* is how far in its furthest element must be.
//! A margin is at least the reach of the labels that are nearer to that side.
//!
//! Take `before a c`, `before b c` and `fix 2 c` on `a b c d`:
//!
//! 1. From the start, nothing holds `a` or `b` back.
//! 2. From the end, `c` is third, so its reach is 3. That gives `a` and `b` a margin of 3.
//! 3. Both windows are then the first place alone. One element finds no place, and a full row can
//!    spare none. So there is no row.
//!
//! Filling the places earliest deadline first uses as many elements as any way can (Jackson,
//! "Scheduling a Production Line to Minimize Maximum Tardiness", 1955).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Either;

use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::search::prefix::Prefix;
use crate::rule::Label;

/// The effort of one test for each chained label, apart from walking along avoided places.
const EFFORT_PER_LABEL: usize = 3;
/// Passing so many avoided places is one step of effort.
const PLACES_PER_EFFORT: usize = 2;
/// Reading so many links between chain groups is one step of effort.
const LINKS_PER_EFFORT: usize = 32;

/// The tables of the test. They are kept from call to call only to save allocating them.
pub struct Windows {
    /// Roughly how many steps one test takes.
    pub effort: u64,
    /// The places that are fixed or avoided, ascending.
    ruled_places: Vec<usize>,
    /// For each place, and for the end of the row: how many places before it are not fixed.
    free_before: Vec<usize>,
    /// By label: how many open places it must leave before its window, and how many after it.
    margin_before: Vec<usize>,
    margin_after: Vec<usize>,
    /// By chain group: how many open places its elements are sure to reach over, from the side at
    /// hand.
    reach: Vec<usize>,
    /// The windows that `fill` has not come to yet.
    ahead: Vec<Window>,
    /// The windows that `fill` has come to, with the one that ends first on top.
    begun: BinaryHeap<Reverse<Deadline>>,
}

/// Where so many elements must go. Only the places that are not fixed are numbered.
struct Window {
    start: usize,
    end: usize,
    elements: usize,
}

/// So many elements that must find places before `end`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Deadline {
    end: usize,
    elements: usize,
}

#[derive(Clone, Copy)]
enum Side {
    Start,
    End,
}

/// The open places of a prefix as seen from one side, at the distances 0, 1, 2 and so on.
#[derive(Clone, Copy)]
struct View<'a> {
    prefix: &'a Prefix,
    side: Side,
}

impl View<'_> {
    fn place_at(self, distance: usize) -> usize {
        match self.side {
            Side::Start => self.prefix.row.len() + distance,
            Side::End => self.prefix.problem.length - 1 - distance,
        }
    }

    fn distance_of(self, place: usize) -> usize {
        match self.side {
            Side::Start => place - self.prefix.row.len(),
            Side::End => self.prefix.problem.length - 1 - place,
        }
    }

    /// The least distance, from `from` on, of a place that is not fixed and admits `label`. If
    /// there is no such place, it is the number of open places.
    #[inline]
    fn first_suitable(self, label: Label, from: usize) -> usize {
        let open = self.prefix.open_places();
        (from..open).find(|&distance| self.suits(self.place_at(distance), label)).unwrap_or(open)
    }

    /// The least distance of the last of so many `elements` of `label`, if the first is at `first`.
    /// Only the `ruled_places` can be unsuitable, and each unsuitable place pushes the last element
    /// one further.
    #[inline]
    fn last_of(self, label: Label, first: usize, elements: usize, ruled_places: &[usize]) -> usize {
        let open = self.prefix.open_places();
        // Going place by place pays only for avoided places: `Windows::fill` skips fixed ones.
        if self.prefix.left[label].avoided == 0 || elements == 1 || first == open {
            return self.first_suitable(label, first + elements - 1);
        }
        let start = self.place_at(first);
        let (before, after) = ruled_places.split_at(ruled_places.partition_point(|&at| at < start));
        let ahead = match self.side {
            Side::Start => Either::Left(after.iter()),
            Side::End => Either::Right(before.iter().rev()),
        };
        let mut last = first + elements - 1;
        for &place in ahead {
            if self.distance_of(place) > last || last >= open {
                break;
            }
            last += usize::from(!self.suits(place, label));
        }
        last.min(open)
    }

    /// Whether `place` is not fixed, and admits `label`.
    #[inline]
    fn suits(self, place: usize, label: Label) -> bool {
        let problem = &self.prefix.problem;
        problem.fixed[place].is_none() && problem.admits(place, label)
    }
}

impl Windows {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let mut free_before = vec![0];
        for (place, holder) in problem.fixed.iter().enumerate() {
            free_before.push(free_before[place] + usize::from(holder.is_none()));
        }
        let is_ruled = |&place: &usize| problem.is_ruled(place);
        let ruled_places: Vec<usize> = (0..problem.length).filter(is_ruled).collect();

        let mut effort = EFFORT_PER_LABEL * rules.ordered.len();
        let mut links: usize = 0;
        for label in rules.ordered.iter().map(|&label| &rules.labels[label]) {
            links += rules.chain_groups[label.chain_group].earlier.len();
            if problem.has(Constraint::AvoidedPlaces) {
                effort += label.elements.min(ruled_places.len()) / PLACES_PER_EFFORT;
            }
        }
        Self {
            effort: (effort + links / LINKS_PER_EFFORT) as u64,
            ruled_places,
            free_before,
            margin_before: vec![0; rules.labels.len()],
            margin_after: vec![0; rules.labels.len()],
            reach: vec![0; rules.chain_groups.len()],
            ahead: Vec::new(),
            begun: BinaryHeap::new(),
        }
    }

    /// Whether some open place is fixed or avoided. If none is, the windows show nothing that the
    /// prefix does not know.
    pub fn apply_to(&self, prefix: &Prefix) -> bool {
        self.ruled_places.last().is_some_and(|&last| last >= prefix.row.len())
    }

    /// Whether the windows hold enough elements to fill the open places.
    pub fn can_be_met(&mut self, prefix: &Prefix) -> bool {
        for side in [Side::Start, Side::End] {
            let fixed_places_fit = self.set_margins(View { prefix, side });
            if !fixed_places_fit {
                return false;
            }
        }
        self.list_windows(prefix);
        let left_out = self.fill();
        left_out + prefix.open_places() <= prefix.usable
    }

    /// Sets the margins on one side, going along the chains from that side. Returns false if a
    /// label has a fixed place inside its own margin.
    #[inline]
    fn set_margins(&mut self, view: View<'_>) -> bool {
        let rules = &view.prefix.problem.rules;
        let ordered = &rules.ordered;
        self.reach.fill(0);
        for turn in 0..ordered.len() {
            let label = match view.side {
                Side::Start => ordered[turn],
                Side::End => ordered[ordered.len() - 1 - turn],
            };
            let Some(reach) = self.set_margin(view, label) else { return false };
            let group = rules.labels[label].chain_group;
            self.reach[group] = self.reach[group].max(reach);
        }
        true
    }

    /// Sets the margin of `label` by the reach of the labels that are nearer to the side. Returns
    /// its own reach, or `None` if it has a fixed place inside that margin.
    #[inline]
    fn set_margin(&mut self, view: View<'_>, label: Label) -> Option<usize> {
        let (prefix, problem) = (view.prefix, &view.prefix.problem);
        let group = &problem.rules.chain_groups[problem.rules.labels[label].chain_group];
        let left = &prefix.left[label];
        if left.usable() == 0 {
            return Some(0);
        }
        let (nearer, margins) = match view.side {
            Side::Start => (&group.earlier, &mut self.margin_before),
            Side::End => (&group.later, &mut self.margin_after),
        };
        let taken = nearer.iter().map(|&other| self.reach[other]).max().unwrap_or(0);

        let mut reach = 0;
        for &place in problem.fixed_places.from(label, prefix.row.len()) {
            let distance = view.distance_of(place);
            if distance < taken {
                return None;
            }
            reach = reach.max(distance + 1);
        }
        margins[label] = view.first_suitable(label, taken);
        // An element that may be left out holds no other back.
        let all_are_needed = prefix.usable == prefix.open_places();
        if all_are_needed && left.unused > left.reserved {
            let elements = left.unused - left.reserved;
            let last = view.last_of(label, margins[label], elements, &self.ruled_places);
            reach = reach.max(last + 1);
        }
        Some(reach)
    }

    /// Lists the windows of the chained elements that have no fixed place. The window that starts
    /// first comes last, so that it is the first to be popped.
    fn list_windows(&mut self, prefix: &Prefix) {
        let length = prefix.problem.length;
        self.ahead.clear();
        for &label in &prefix.problem.rules.ordered {
            let left = &prefix.left[label];
            if left.usable() <= left.reserved {
                continue;
            }
            let start = length.min(prefix.row.len() + self.margin_before[label]);
            let end = length.saturating_sub(self.margin_after[label]);
            self.ahead.push(Window {
                start: self.free_before[start],
                end: self.free_before[end],
                elements: left.usable() - left.reserved,
            });
        }
        self.ahead.sort_unstable_by_key(|window| Reverse(window.start));
    }

    /// Gives each place in turn to the window that ends first, of those that have begun. Returns
    /// how many elements find no place.
    fn fill(&mut self) -> usize {
        let (mut place, mut left_out) = (0, 0);
        loop {
            while let Some(window) = self.ahead.pop_if(|window| window.start <= place) {
                self.begun.push(Reverse(Deadline { end: window.end, elements: window.elements }));
            }
            let next_start = self.ahead.last().map(|window| window.start);
            let Some(Reverse(Deadline { end, elements })) = self.begun.pop() else {
                match next_start {
                    Some(start) => place = start,
                    None => return left_out,
                }
                continue;
            };
            if end <= place {
                left_out += elements;
                continue;
            }
            // The next window to begin may end sooner, so the choice is made again there.
            let until = next_start.map_or(end, |start| start.min(end));
            let placed = elements.min(until - place);
            place += placed;
            if placed < elements {
                self.begun.push(Reverse(Deadline { end, elements: elements - placed }));
            }
        }
    }
}
