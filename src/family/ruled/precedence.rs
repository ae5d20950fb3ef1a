//! Chains as a directed graph, with an edge from each label to the labels that must follow it.

use itertools::Itertools;

use crate::family::stock::Stock;
use crate::rule::{Chain, Label};

/// The chain group of the labels that are in no chain.
pub const UNCHAINED: usize = 0;

/// Labels that have the same earlier and the same later labels are one *chain group*. Two blocks of
/// a thousand labels make a million pairs, but as groups only one.
#[derive(Default)]
pub struct ChainGroup {
    /// The groups that must not come after this one, ascending.
    pub earlier: Vec<usize>,
    /// The groups that must not come before this one, ascending.
    pub later: Vec<usize>,
}

/// Sorts labels into chain groups, given the earlier and the later `neighbours` of each. Returns the
/// group of each label, and the groups.
///
/// Under `before a c` and `before b c`, the labels `a` and `b` are one group and `c` is another.
pub fn groups(neighbours: &[[&[Label]; 2]]) -> (Vec<usize>, Vec<ChainGroup>) {
    // A label without neighbours is put in front, so that its group has the number `UNCHAINED`.
    let no_neighbours: [&[Label]; 2] = [&[], &[]];
    let numbered = Stock::of(std::iter::once(&no_neighbours).chain(neighbours));
    let group_of: Vec<usize> = numbered.ids[1..].iter().map(|&group| group as usize).collect();

    let groups_of = |labels: &[Label]| {
        labels.iter().map(|&label| group_of[label]).sorted_unstable().dedup().collect()
    };
    let mut groups = vec![ChainGroup::default()];
    for &first in &numbered.firsts[1..] {
        let [earlier, later] = neighbours[first - 1].map(groups_of);
        groups.push(ChainGroup { earlier, later });
    }
    (group_of, groups)
}

/// The pairs `(earlier, later)` of `chains`, ascending.
///
/// In a full row the chain `a b c` needs only `a b` and `b c`, which imply `a c`. A short row may
/// leave out `b`, and so needs all three.
pub fn pairs(chains: &[Chain], has_short_rows: bool) -> Vec<(Label, Label)> {
    let mut pairs: Vec<(Label, Label)> = Vec::new();
    for chain in chains {
        let reach = if has_short_rows { chain.len() } else { 1 };
        for (at, step) in chain.iter().enumerate() {
            let followers = chain[at + 1..].iter().take(reach).flatten().copied();
            pairs.extend(step.iter().copied().cartesian_product(followers));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// The labels that are in a chain, each after its `earlier` ones. The error is a cycle, in which
/// each label must come before the next, and the last before the first.
///
/// This is Kahn's method ("Topological Sorting of Large Networks", 1962).
pub fn sort<'a>(
    labels: usize,
    earlier: impl Fn(Label) -> &'a [Label],
    later: impl Fn(Label) -> &'a [Label],
) -> Result<Vec<Label>, Vec<Label>> {
    // By label: how many of its earlier labels are not dealt with yet.
    let mut waits: Vec<usize> = (0..labels).map(|label| earlier(label).len()).collect();
    let starts_a_chain = |&label: &Label| waits[label] == 0 && !later(label).is_empty();
    let mut sorted: Vec<Label> = (0..labels).filter(starts_a_chain).collect();
    let mut done = 0;
    while let Some(&label) = sorted.get(done) {
        for &follower in later(label) {
            waits[follower] -= 1;
            if waits[follower] == 0 {
                sorted.push(follower);
            }
        }
        done += 1;
    }
    match (0..labels).find(|&label| waits[label] > 0) {
        None => Ok(sorted),
        Some(stuck) => Err(cycle_before(stuck, &waits, earlier)),
    }
}

/// The cycle that keeps the label `stuck` waiting. Every label that waits has an earlier label that
/// waits too, so going back from one to the next must come round.
fn cycle_before<'a>(
    stuck: Label,
    waits: &[usize],
    earlier: impl Fn(Label) -> &'a [Label],
) -> Vec<Label> {
    let step_back = |label: Label| {
        let waiting = earlier(label).iter().find(|&&other| waits[other] > 0);
        *waiting.expect("a label waits only for one that waits")
    };
    let mut is_visited = vec![false; waits.len()];
    let mut start = stuck;
    while !is_visited[start] {
        is_visited[start] = true;
        start = step_back(start);
    }
    let mut cycle = vec![start];
    let mut label = step_back(start);
    while label != start {
        cycle.push(label);
        label = step_back(label);
    }
    cycle[1..].reverse();
    cycle
}
