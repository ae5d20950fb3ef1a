//! Sequence covering arrays: a few full rows in which every T elements occur in each of their T!
//! relative orders (Kuhn, Higdon, Lawrence, Kacker and Lei, "Combinatorial Methods for Event
//! Sequence Testing", 2012). T is the *strength* of the cover. The covers `adjacent` and `balanced`
//! instead have each element directly after each other.
//!
//! | cover | without rules | under chains |
//! |---|---|---|
//! | pairs | the input and its reverse | [`packing`] |
//! | triples | the shorter of [`tarui`] and [`search`] | [`packing`] |
//! | quadruples | [`search`] | [`packing`] |
//! | adjacent | [`williams`] | [`packing`] |
//! | balanced | [`williams`] | refused |

mod check;
mod draft;
mod listed;
mod packing;
mod search;
mod tally;
mod tarui;
#[cfg(test)]
mod tests;
mod williams;

use itertools::Itertools;

use crate::algo::{Id, identity};
use crate::family::ruled::rules::Rules;
use draft::Draft;
pub use listed::Listed;
use packing::Shown;
use search::shortest_cover;

/// Above this many elements, the search takes seconds and gains little, so it is skipped.
const MOST_SEARCHED_FOR_TRIPLES: usize = 150;

/// The search moves one element at a time, so it is told how many others a tuple has.
const OTHERS_IN_TRIPLE: usize = 2;
const OTHERS_IN_QUADRUPLE: usize = 3;

/// What a few full rows must show between them, for
/// [`Permutations::cover`](crate::Permutations::cover). In a
/// [product](crate::Permutations::product), the first three ask instead for every choice of elements
/// from any two, three or four lists.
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
    /// How many elements a tuple has, unless the cover is one of neighbours.
    pub(crate) fn strength(self) -> Option<usize> {
        match self {
            Self::Pairs => Some(2),
            Self::Triples => Some(3),
            Self::Quadruples => Some(4),
            Self::Adjacent | Self::Balanced => None,
        }
    }

    /// The most elements whose cover can be built in about ten seconds, without rules.
    pub(crate) fn most_elements(self) -> usize {
        match self {
            Self::Triples => 100_000,
            Self::Quadruples => 60,
            Self::Pairs | Self::Adjacent | Self::Balanced => usize::MAX,
        }
    }

    /// The most elements whose cover can be built in about ten seconds, under chains.
    pub(crate) fn most_elements_under_chains(self) -> usize {
        match self {
            Self::Pairs => 1_000,
            Self::Triples => 200,
            Self::Quadruples => 40,
            Self::Adjacent | Self::Balanced => 500,
        }
    }

    /// A cover of `n` elements, whose first row is the input.
    pub(crate) fn rows(self, n: usize) -> Listed {
        let rows = match self {
            _ if n <= 1 => every_row(n),
            Self::Adjacent => return williams::adjacent(n),
            Self::Balanced => return williams::balanced(n),
            Self::Pairs => input_and_reverse(n),
            Self::Triples => triples(n),
            Self::Quadruples => quadruples(n),
        };
        starting_with_input(rows).into()
    }

    /// A cover by full rows that keep the chains of `rules`. It starts with the first such row.
    pub(crate) fn rows_under(self, rules: &Rules) -> Listed {
        let chains = draft_of(rules);
        let Some(strength) = self.strength() else {
            return packing::rows::<2>(&chains, Shown::SideBySide).into();
        };
        // With fewer elements than a tuple has, every valid row is wanted.
        let rows = match strength.min(rules.elements) {
            4 => packing::rows::<4>(&chains, Shown::InOrder),
            3 => packing::rows::<3>(&chains, Shown::InOrder),
            _ => packing::rows::<2>(&chains, Shown::InOrder),
        };
        rows.into()
    }
}

fn every_row(n: usize) -> Vec<Vec<Id>> {
    identity(n).into_iter().permutations(n).collect()
}

fn input_and_reverse(n: usize) -> Vec<Vec<Id>> {
    vec![identity(n), (0..n as Id).rev().collect()]
}

fn triples(n: usize) -> Vec<Vec<Id>> {
    if n <= 3 {
        return every_row(n);
    }
    let direct = tarui::rows(n);
    if n > MOST_SEARCHED_FOR_TRIPLES {
        return direct;
    }
    // The search starts from the direct cover. Two spare rows give it room to move.
    let start = [input_and_reverse(n), direct.clone()].concat();
    let searched = searched_cover::<OTHERS_IN_TRIPLE>(n, start);
    if searched.len() <= direct.len() { searched } else { direct }
}

fn quadruples(n: usize) -> Vec<Vec<Id>> {
    if n <= 4 {
        return every_row(n);
    }
    searched_cover::<OTHERS_IN_QUADRUPLE>(n, Vec::new())
}

/// The cover that a search from the rows of `start` finds. It is checked, as it rests on the
/// search's bookkeeping and not on a proof.
fn searched_cover<const OTHERS: usize>(n: usize, start: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
    let rows = shortest_cover::<OTHERS>(n, start);
    assert!(check::covers(&rows, OTHERS + 1), "a cover was built with a gap");
    rows
}

/// Renames the elements so that the first row is the input. A cover stays a cover.
fn starting_with_input(rows: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
    let mut name_of: Vec<Id> = vec![0; rows[0].len()];
    for (place, &id) in rows[0].iter().enumerate() {
        name_of[id as usize] = place as Id;
    }
    let renamed = |row: &Vec<Id>| row.iter().map(|&id| name_of[id as usize]).collect();
    rows.iter().map(renamed).collect()
}

/// The draft that demands the chains of `rules`, and nothing else.
fn draft_of(rules: &Rules) -> Draft {
    let mut draft = Draft::new(rules.elements);
    for &label in &rules.ordered {
        let label = &rules.labels[label];
        for &earlier in &label.ids {
            for &later in label.later.iter().flat_map(|&later| &rules.labels[later].ids) {
                draft.order(earlier as usize, later as usize);
            }
        }
    }
    draft
}
