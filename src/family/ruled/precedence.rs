//! Chains as a directed graph, with an edge from each label to the labels that must follow it.

use itertools::Itertools;

use crate::rule::{Chain, Label};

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
