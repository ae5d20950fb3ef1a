//! The sets of labels that stand side by side in every full row. Each is a small row of its own.
//!
//! | group | example | the groups |
//! |---|---|---|
//! | a *cluster* of lists that stand together and share labels | `together a b`, `together b c` | `a b c` |
//! | a *layer*, which chains put wholly before or after every other label | `before a c`, `before b c` | `a b`, `c` |

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::{Rules, Setup};
use crate::family::stock::Stock;
use crate::rule::{Demands, Label, Watcher};

/// What a brief search of a small row has shown.
#[derive(Clone, Copy, Default)]
pub struct Verdict {
    /// There is surely no row. Otherwise there is one, or the search gave up.
    pub is_refuted: bool,
    pub effort: u64,
}

/// The cluster of the label `start`, ascending. Only lists of up to `most_elements` count.
pub fn cluster(rules: &Rules, start: Label, most_elements: usize) -> Vec<Label> {
    let mut members: FxHashSet<Label> = FxHashSet::from_iter([start]);
    let mut joined_watches: FxHashSet<usize> = FxHashSet::default();
    let mut to_visit = vec![start];
    while let Some(label) = to_visit.pop() {
        for &which in &rules.labels[label].watches {
            let watch = &rules.watches[which];
            let counts = watch.watcher == Watcher::Together && watch.elements <= most_elements;
            if !counts || joined_watches.contains(&which) {
                continue;
            }
            joined_watches.insert(which);
            to_visit.extend(watch.labels.iter().filter(|label| !members.contains(label)));
            members.extend(&watch.labels);
        }
    }
    members.into_iter().sorted_unstable().collect()
}

/// By watch, its labels among `members`, if those alone are enough to break it.
pub fn shares(rules: &Rules, members: &[Label]) -> BTreeMap<usize, Vec<Label>> {
    let mut shares: BTreeMap<usize, Vec<Label>> = BTreeMap::new();
    for &label in members {
        for &watch in &rules.labels[label].watches {
            shares.entry(watch).or_default().push(label);
        }
    }
    shares
        .retain(|&watch, labels| rules.watches[watch].watcher.can_break(0, rules.size_of(labels)));
    shares
}

/// The label that a small row gives to one of its ascending `members`, which is its position there.
pub fn label_within(members: &[Label], label: Label) -> Option<Label> {
    members.binary_search(&label).ok()
}

/// What the watches and chains demand of the ascending `members` of a group, as a small row.
pub fn demands_within(rules: &Rules, members: &[Label]) -> Demands {
    let mut demands = Demands::default();
    for (watch, labels) in shares(rules, members) {
        let watcher = rules.watches[watch].watcher;
        let is_whole_group = watcher == Watcher::Together && labels.len() == members.len();
        if !is_whole_group {
            let list = labels.into_iter().filter_map(|label| label_within(members, label));
            demands.watched.push((watcher, list.collect()));
        }
    }
    for (earlier, &label) in members.iter().enumerate() {
        let followers = rules.labels[label].later.iter();
        for later in followers.filter_map(|&follower| label_within(members, follower)) {
            demands.chains.push(vec![vec![earlier], vec![later]]);
        }
    }
    demands
}

/// The straight, full rows of just the `members` under `demands`. Elements of one label are equal.
pub fn small_row(rules: &Rules, members: &[Label], demands: Demands) -> Problem {
    let copies = |&label: &Label| std::iter::repeat_n(label, rules.labels[label].elements);
    let stock = Arc::new(Stock::of(members.iter().flat_map(copies)));
    let setup = Setup::for_full_rows(stock.clone(), stock, demands);
    let small = Rules::new(setup).expect("a part of the chains has no cycle");
    Problem::new(Arc::new(small), rules.size_of(members))
}
