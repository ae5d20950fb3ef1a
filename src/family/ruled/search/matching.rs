//! Whether the open places can be filled, as far as places and chains go.
//!
//! If places 1 and 2 both admit only `a`, each can be filled, but not both. Only a look at all the
//! places together shows that.
//!
//! Without chains this is a matching of places to labels, found by augmenting paths (H. W. Kuhn,
//! "The Hungarian Method for the Assignment Problem", 1955).
//!
//! If a matching has a `b` before an `a` that must precede it, any place between the two splits the
//! search: either no `a` stands after that place, or no `b` stands up to it. The matching is kept
//! from call to call, and mostly needs only a small repair.
//!
//! Watchers are looked at only one by one: each must have room in the places that its list may
//! take.

use std::ops::Range;

use itertools::Itertools;

use super::prefix::{Prefix, Watching};
use crate::error::{Result, Work};
use crate::family::ruled::rules::Watch;
use crate::math::budget::{self, refuse_if};
use crate::rule::{Label, Memory, Verdict};

/// A memory that a watcher can come to, or `None` once it has closed, and with how many listed
/// elements.
#[derive(Clone, Copy)]
struct Reading {
    memory: Option<Memory>,
    fewest: usize,
    most: usize,
}

pub struct Matching {
    /// By place.
    matched: Vec<Option<Label>>,
    pub steps: usize,
}

impl Matching {
    pub fn new(length: usize) -> Self {
        Self { matched: vec![None; length], steps: 0 }
    }

    pub fn rest(&mut self) {
        self.steps = 0;
    }

    pub fn can_finish(&mut self, prefix: &Prefix) -> Result<bool> {
        self.solve(prefix, &vec![0..prefix.problem.length; prefix.left.len()], 0)
    }

    /// `windows` has the places that each label may take.
    fn solve(&mut self, prefix: &Prefix, windows: &[Range<usize>], depth: usize) -> Result<bool> {
        refuse_if(depth >= budget::MATCHING_DEPTH, Work::Search)?;
        self.spend(8 * (windows.len() + self.matched.len()))?;
        if !self.watchers_have_room(prefix, windows)? || !self.fill(prefix, windows)? {
            return Ok(false);
        }
        let Some((a, cut)) = self.clash(prefix) else { return Ok(true) };
        let (labels, is_full) = (&prefix.problem.rules.labels, prefix.problem.is_full);
        for a_ends_first in [true, false] {
            let mut windows = windows.to_vec();
            let mut narrowed = if a_ends_first { vec![a] } else { labels[a].later.clone() };
            while let Some(label) = narrowed.pop() {
                let (window, old) = (&mut windows[label], &labels[label]);
                let (was, onwards) =
                    (window.clone(), if a_ends_first { &old.earlier } else { &old.later });
                *window = if a_ends_first {
                    was.start..was.end.min(cut)
                } else {
                    was.start.max(cut)..was.end
                };
                // A label that may be left out holds no other back.
                if is_full && *window != was {
                    narrowed.extend(onwards);
                }
            }
            if self.solve(prefix, &windows, depth + 1)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn watchers_have_room(&mut self, prefix: &Prefix, windows: &[Range<usize>]) -> Result<bool> {
        for (watch, &Watching { memory, listed }) in
            prefix.problem.rules.watches.iter().zip(&prefix.watching)
        {
            let Some(memory) = memory.filter(|&memory| watch.watcher.can_break(memory, listed))
            else {
                continue;
            };
            let needed = (prefix.open_places() + listed).saturating_sub(prefix.usable);
            let ends = self.run(watch, memory, prefix, windows)?;
            if !ends.iter().any(|end| end.fewest <= listed && end.most >= needed) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs a watcher along the open places in every way that they admit.
    fn run(
        &mut self,
        watch: &Watch,
        memory: Memory,
        prefix: &Prefix,
        windows: &[Range<usize>],
    ) -> Result<Vec<Reading>> {
        let (problem, mut next) = (&prefix.problem, Vec::<Reading>::new());
        let mut readings = vec![Reading { memory: Some(memory), fewest: 0, most: 0 }];
        for place in prefix.row.len()..problem.length {
            let suits = |&label: &Label| {
                prefix.left[label].usable() > 0
                    && windows[label].contains(&place)
                    && problem.admits(place, label)
            };
            let choices: &[bool] = match (watch.labels.iter().any(suits), problem.fixed[place]) {
                (false, _) => &[false],
                (true, None) => &[false, true],
                (true, Some(_)) => &[true],
            };
            self.spend(12 * readings.len().pow(2))?;
            for (reading, &is_listed) in readings.drain(..).cartesian_product(choices) {
                let memory =
                    match reading.memory.map(|memory| watch.watcher.read(memory, is_listed)) {
                        Some(Verdict::Remember(memory)) => Some(memory),
                        Some(Verdict::Closes) => None,
                        None if !is_listed => None,
                        _ => continue,
                    };
                let [fewest, most] =
                    [reading.fewest, reading.most].map(|listed| listed + usize::from(is_listed));
                match next.iter_mut().find(|other| other.memory == memory) {
                    Some(other) => {
                        (other.fewest, other.most) =
                            (other.fewest.min(fewest), other.most.max(most))
                    }
                    None => next.push(Reading { memory, fewest, most }),
                }
            }
            std::mem::swap(&mut readings, &mut next);
        }
        Ok(readings)
    }

    /// Matches a label to every open place, if that can be done.
    fn fill(&mut self, prefix: &Prefix, windows: &[Range<usize>]) -> Result<bool> {
        let (problem, open) = (&prefix.problem, prefix.row.len()..prefix.problem.length);
        let suits = |place: usize, label: Label| {
            windows[label].contains(&place) && problem.admits(place, label)
        };
        let mut spare: Vec<usize> = prefix.left.iter().map(|left| left.usable()).collect();
        for place in open.clone() {
            self.matched[place] =
                self.matched[place].filter(|&label| spare[label] > 0 && suits(place, label));
            self.matched[place].inspect(|&label| spare[label] -= 1);
        }
        // Trying the labels in the order of their chains makes for few clashes.
        let rules = &problem.rules;
        let is_unordered = |&label: &Label| {
            rules.labels[label].earlier.len() + rules.labels[label].later.len() == 0
        };
        let labels = rules.ordered.iter().copied().chain((0..spare.len()).filter(is_unordered));
        let labels: Vec<Label> = labels.filter(|&label| prefix.left[label].usable() > 0).collect();

        for empty in open.clone() {
            if self.matched[empty].is_some() {
                continue;
            }
            // A breadth-first search. Each entry is a place, and the entry that wants its label.
            let (mut queue, mut unseen) = (vec![(empty, 0)], labels.clone());
            let mut at = 0;
            let mut label = loop {
                let Some(&(place, _)) = queue.get(at) else { return Ok(false) };
                self.spend(1 + unseen.len())?;
                let mut suitable: Vec<Label> =
                    unseen.extract_if(.., |label| suits(place, *label)).collect();
                if let Some(&label) = suitable.iter().find(|&&label| spare[label] > 0) {
                    break label;
                }
                if !suitable.is_empty() {
                    self.spend(2 * open.len())?;
                    suitable.sort_unstable();
                    let is_held = |&place: &usize| {
                        self.matched[place]
                            .is_some_and(|label| suitable.binary_search(&label).is_ok())
                    };
                    queue.extend(open.clone().filter(is_held).map(|held| (held, at)));
                }
                at += 1;
            };
            spare[label] -= 1;
            while let Some(displaced) = self.matched[queue[at].0].replace(label) {
                (label, at) = (displaced, queue[at].1);
            }
        }
        Ok(true)
    }

    /// A label that stands after one of its later ones, and a cut between the two. The widest such
    /// clash is taken, so that the split is about even.
    fn clash(&self, prefix: &Prefix) -> Option<(Label, usize)> {
        let rules = &prefix.problem.rules;
        let mut spans: Vec<Option<(usize, usize)>> = vec![None; prefix.left.len()];
        for (place, label_at) in self.matched.iter().enumerate().skip(prefix.row.len()) {
            label_at.inspect(|&label| spans[label].get_or_insert((place, place)).1 = place);
        }
        let pairs =
            rules.ordered.iter().flat_map(|&a| rules.labels[a].later.iter().map(move |&b| (a, b)));
        let clashes = pairs.filter_map(|(a, b)| Some((a, spans[b]?.0, spans[a]?.1)));
        let (a, first, last) = clashes
            .filter(|(_, first, last)| first < last)
            .max_by_key(|(_, first, last)| last - first)?;
        Some((a, first.midpoint(last) + 1))
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        refuse_if(self.steps >= budget::MATCHING, Work::Search)
    }
}
