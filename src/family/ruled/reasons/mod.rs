//! Short reasons why no full row keeps the rules.
//!
//! A search would meet such a fault again under every prefix, and a draw would never end. But most
//! of them lie in one of the [`groups`] that stand side by side in every row, and show at once:
//!
//! | cause | argument | example |
//! |---|---|---|
//! | `NoOrder` | a group is a [`small_row`] that must keep the rules by itself | `together a b`, `apart a b` |
//! | `NoPlaces` | that row must fit in among the fixed places | `together a b`, `fix 1 a`, `fix 3 b` |
//! | `Cycle` | with each group as one element, the chains must have no cycle | `together a c`, `chain a b c` |
//! | `NoNeighbours` | an element needs a neighbour, and on a circle two | `apart a b`, `apart a c` on `a b c` |
//!
//! Lists that overlap are one group. A fault among a few short lists would be hard to find in the
//! large group that a long list makes of them. So the lists are added in *rounds*: first those of
//! two elements, then those of up to four, and so on.

mod small_row;
#[cfg(test)]
mod tests;

use itertools::Itertools;

use super::precedence;
use super::problem::Problem;
use super::rules::{Rules, Watch};
use super::search::groups;
use crate::algo::Id;
use crate::math::budget;
use crate::rule::{Label, Watcher};
use small_row::SmallRows;

/// Why there is no row.
pub struct Reason {
    pub cause: Cause,
    /// The elements that it is about, ascending.
    pub ids: Vec<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The elements stand side by side, and break a rule in every order.
    NoOrder,
    /// The elements stand side by side, and no stretch of places suits them.
    NoPlaces,
    /// The elements stand side by side, and chains put another both before and after some of them.
    Cycle,
    /// Too few elements may stand beside these.
    NoNeighbours,
}

/// The clusters of one round.
#[derive(Default)]
struct Round {
    clusters: Vec<Vec<Label>>,
    /// So many of the first clusters have a list that this round adds. Earlier rounds had the rest.
    new: usize,
    /// By label: its position in `clusters`, if it is in one.
    cluster_of: Vec<Option<usize>>,
}

/// A reason why `problem`, whose rows are full, has no row. If no reason is found, there may
/// still be no row.
pub fn find(problem: &Problem) -> Option<Reason> {
    debug_assert!(problem.is_full);
    if !problem.is_possible {
        return None;
    }
    let rules = &*problem.rules;
    let because = |cause: Cause, labels: &[Label]| {
        let ids = labels.iter().flat_map(|&label| &rules.labels[label].ids);
        Some(Reason { cause, ids: ids.copied().sorted_unstable().collect() })
    };

    let mut small_rows = SmallRows::new(problem);
    let together = rules.watches.iter().filter(|watch| watch.watcher == Watcher::Together);
    let longest_first: Vec<&Watch> = together.collect();
    for most_elements in longest_first.iter().rev().map(|watch| round_of(watch)).dedup() {
        let round = Round::new(rules, &longest_first, most_elements);
        if let Some(cluster) = round.cluster_in_a_cycle(rules) {
            return because(Cause::Cycle, cluster);
        }
        for cluster in &round.clusters[..round.new] {
            if small_rows.has_no_order(cluster) {
                return because(Cause::NoOrder, cluster);
            }
            if small_rows.has_no_places(cluster) {
                return because(Cause::NoPlaces, cluster);
            }
        }
    }
    for layer in problem.layers().several() {
        if small_rows.has_no_order(&layer.labels) {
            return because(Cause::NoOrder, &layer.labels);
        }
    }
    let lonely = label_without_neighbours(problem)?;
    because(Cause::NoNeighbours, &[lonely])
}

/// The round that adds the list of `watch`, as the most elements that a list of that round has.
fn round_of(watch: &Watch) -> usize {
    watch.elements.next_power_of_two()
}

impl Round {
    /// The clusters of the lists that stand together and have up to `most_elements`.
    fn new(rules: &Rules, longest_first: &[&Watch], most_elements: usize) -> Self {
        let mut round = Self { cluster_of: vec![None; rules.labels.len()], ..Self::default() };
        for watch in longest_first.iter().filter(|watch| watch.elements <= most_elements) {
            if round.cluster_of[watch.labels[0]].is_some() {
                continue;
            }
            let cluster = groups::cluster(rules, watch.labels[0], most_elements);
            for &label in &cluster {
                round.cluster_of[label] = Some(round.clusters.len());
            }
            round.clusters.push(cluster);
            round.new += usize::from(round_of(watch) == most_elements);
        }
        round
    }

    /// Takes each cluster as one label. If the chains then have a cycle, returns a cluster on it.
    fn cluster_in_a_cycle(&self, rules: &Rules) -> Option<&[Label]> {
        if rules.ordered.is_empty() {
            return None;
        }
        let taken_as =
            |label: Label| self.cluster_of[label].map_or(label, |at| self.clusters[at][0]);
        let mut earlier: Vec<Vec<Label>> = vec![Vec::new(); rules.labels.len()];
        let mut later = earlier.clone();
        for &label in &rules.ordered {
            for &follower in &rules.labels[label].later {
                let (from, to) = (taken_as(label), taken_as(follower));
                if from != to {
                    later[from].push(to);
                    earlier[to].push(from);
                }
            }
        }
        let sorted = precedence::sort(later.len(), |label| &earlier[label], |label| &later[label]);
        let Err(cycle) = sorted else { return None };
        let at = cycle.into_iter().find_map(|label| self.cluster_of[label])?;
        Some(&self.clusters[at])
    }
}

/// A label that several rules keep apart from so many elements that too few are left to be its
/// neighbours.
fn label_without_neighbours(problem: &Problem) -> Option<Label> {
    let rules = &problem.rules;
    let sides = if problem.is_circular { 2 } else { 1 };
    let needed = sides.min(rules.elements.saturating_sub(1));
    let keeps_apart =
        |watch: &&Watch| matches!(watch.watcher, Watcher::MaxRun(1) | Watcher::Gap(_));
    let mut looks = 0;
    for (label, asked) in rules.labels.iter().enumerate() {
        let lists = asked.watches.iter().map(|&which| &rules.watches[which]).filter(keeps_apart);
        let most_listed: usize = lists.clone().map(|watch| watch.elements).sum();
        if most_listed + needed <= rules.elements {
            continue;
        }
        // The label is on these lists itself.
        let listed: Vec<Label> = lists.flat_map(|watch| &watch.labels).copied().unique().collect();
        if rules.size_of(&listed) + needed > rules.elements {
            return Some(label);
        }
        looks += most_listed as u64;
        if looks > budget::SMALL_ROW {
            break;
        }
    }
    None
}
