//! Sequence covering arrays: a few full rows in which every T elements occur in each of their T!
//! relative orders (Kuhn, Higdon, Lawrence, Kacker and Lei, "Combinatorial Methods for Event
//! Sequence Testing", 2012), and their relatives for neighbours.

mod check;
mod draft;
mod listed;
mod packing;
mod search;
mod tarui;
#[cfg(test)]
mod tests;
mod williams;

use itertools::Itertools;

use crate::algo::{Id, identity};
use crate::family::ruled::rules::Rules;
use draft::Draft;
pub use listed::Listed;
use search::CoverSearch;

/// Above this many elements, the search takes seconds and gains little, so it is skipped.
const MOST_SEARCHED_FOR_TRIPLES: usize = 150;

/// What a few full rows must show between them, for
/// [`Permutations::cover`](crate::Permutations::cover).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cover {
    /// Every two elements, in both their orders.
    Pairs,
    /// Every three elements, in each of their six orders.
    Triples,
    /// Every four elements, in each of their 24 orders.
    Quadruples,
    /// Every element directly after every other: n rows for even n, and at most n + 1 for odd n.
    Adjacent,
    /// Williams' design: each element equally often at each place, and directly after each other.
    /// It has n rows for even n and 2n for odd n above 1, is the same in every release, and takes
    /// no rules.
    Balanced,
}

impl Cover {
    /// The most elements whose cover can be built in about ten seconds.
    pub(crate) fn most_elements(self, has_chains: bool) -> usize {
        match (self, has_chains) {
            (Self::Pairs, true) => 1_000,
            (Self::Triples, true) => 200,
            (Self::Quadruples, true) => 40,
            (Self::Adjacent, true) => 500,
            (Self::Triples, false) => 100_000,
            (Self::Quadruples, false) => 60,
            _ => usize::MAX,
        }
    }

    /// A cover whose first row is the input.
    pub(crate) fn rows(self, n: usize) -> Listed {
        let rows = match (self, n) {
            (_, ..=1) | (Self::Triples, ..=3) | (Self::Quadruples, ..=4) => {
                identity(n).into_iter().permutations(n).collect()
            }
            (Self::Adjacent, _) => return williams::adjacent(n),
            (Self::Balanced, _) => return williams::balanced(n),
            (Self::Pairs, _) => input_and_reverse(n),
            (Self::Triples, ..=MOST_SEARCHED_FOR_TRIPLES) => {
                // Two rows to spare give the search room to move.
                let searched =
                    CoverSearch::<2>::shorten(n, [input_and_reverse(n), tarui::rows(n)].concat());
                std::cmp::min_by_key(checked(searched, 3), tarui::rows(n), Vec::len)
            }
            (Self::Triples, _) => tarui::rows(n),
            (Self::Quadruples, _) => checked(CoverSearch::<3>::shorten(n, Vec::new()), 4),
        };
        from_input(rows).into()
    }

    /// A cover of the full rows that keep the chains of `rules`, which starts with the first of
    /// them.
    pub(crate) fn rows_under(self, rules: &Rules) -> Listed {
        let mut draft = Draft::new(rules.elements);
        for a in rules.ordered.iter().map(|&label| &rules.labels[label]) {
            let later = a.later.iter().flat_map(|&b| &rules.labels[b].ids);
            a.ids
                .iter()
                .cartesian_product(later)
                .for_each(|(&a, &b)| draft.order(a as usize, b as usize));
        }
        // With fewer elements than a tuple has, every valid row is wanted.
        Listed::from(match (self, rules.elements) {
            (Self::Adjacent | Self::Balanced, _) => packing::rows::<2>(&draft, true),
            (Self::Pairs, _) | (_, ..=2) => packing::rows::<2>(&draft, false),
            (Self::Triples, _) | (_, 3) => packing::rows::<3>(&draft, false),
            (Self::Quadruples, _) => packing::rows::<4>(&draft, false),
        })
    }
}

fn input_and_reverse(elements: usize) -> Vec<Vec<Id>> {
    vec![identity(elements), (0..elements as Id).rev().collect()]
}

/// What a search has found rests on its bookkeeping, not on a proof.
fn checked(rows: Vec<Vec<Id>>, strength: usize) -> Vec<Vec<Id>> {
    assert!(check::covers(&rows, strength), "a cover was built with a gap");
    rows
}

/// Renames the elements so that the first row is the input. A cover stays a cover.
fn from_input(rows: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
    let mut name_of = rows[0].clone();
    rows[0].iter().zip(0..).for_each(|(&id, name)| name_of[id as usize] = name);
    rows.iter().map(|row| row.iter().map(|&id| name_of[id as usize]).collect()).collect()
}
