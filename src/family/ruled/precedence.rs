//! Chains as a directed graph.

use itertools::Itertools;

use crate::rule::Label;

/// The pairs `(earlier, later)` of `chains`, ascending. In a full row the neighbours of a chain
/// imply the rest, but a short row may leave out the link between two labels.
pub fn pairs(chains: &[Vec<Label>], has_short_rows: bool) -> Vec<(Label, Label)> {
    let reach = if has_short_rows { usize::MAX } else { 1 };
    let pairs = chains.iter().flat_map(|chain| {
        let onwards = move |(at, &a): (usize, &Label)| {
            chain[at + 1..].iter().take(reach).map(move |&b| (a, b))
        };
        chain.iter().enumerate().flat_map(onwards)
    });
    pairs.sorted_unstable().dedup().collect()
}

/// The labels that have neighbours, each after its earlier ones, or else a cycle. `neighbours`
/// gives the earlier and the later ones of a label. This is Kahn's method ("Topological Sorting of
/// Large Networks", 1962).
pub fn sort<'a>(
    labels: usize,
    neighbours: impl Fn(Label) -> (&'a [Label], &'a [Label]),
) -> Result<Vec<Label>, Vec<Label>> {
    let mut waiting: Vec<usize> = (0..labels).map(|label| neighbours(label).0.len()).collect();
    let is_source = |&label: &Label| waiting[label] == 0 && !neighbours(label).1.is_empty();
    let mut sorted: Vec<Label> = (0..labels).filter(is_source).collect();
    let mut done = 0;
    while let Some(&label) = sorted.get(done) {
        for &later in neighbours(label).1 {
            waiting[later] -= 1;
            if waiting[later] == 0 {
                sorted.push(later);
            }
        }
        done += 1;
    }

    // Every label still waiting has an earlier one that is too, so going back must come round.
    let is_waiting = |label: &Label| waiting[*label] > 0;
    let back = |&label: &Label| neighbours(label).0.iter().copied().find(is_waiting);
    let path = std::iter::successors((0..labels).find(is_waiting), back);
    let Some(start) = path.duplicates().next() else { return Ok(sorted) };
    let earlier = std::iter::successors(back(&start), back).take_while(|&label| label != start);
    Err(earlier.chain([start]).collect_vec().into_iter().rev().collect())
}
