//! Covering arrays: a few rows of a product that have, for any T lists, every choice of their ids
//! that some valid row has. Such a choice is a *tuple*, and T is the *strength* of the cover.
//!
//! Four of the eight rows of `a b` by `m n` by `x y` have all twelve pairs: `amx any bmy bnx`.
//!
//! [`greedy`] builds a cover, [`tabu`] takes rows out of it, and [`check`] trusts neither.

mod check;
mod greedy;
mod tabu;
mod tally;
mod tuples;

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use num_traits::Zero;

use super::rules::ProductRules;
use super::solver::{Goal, Solver};
use crate::algo::Id;
use crate::error::Result;
use crate::family::cover::Listed;
use tuples::Tuples;

/// The most tuples in a cover.
const MOST_TUPLES: f64 = 2e7;
/// The most tuples in the fewest rows that a cover could have, with repeats. Each row has a tuple for
/// every T lists, so this binds where a few lists are much longer than the many others.
const MOST_HELD_TUPLES: f64 = 2e8;

/// What the time and the memory of a cover depend on. The rules are not taken into account.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    tuples: f64,
    /// The tuples of the T longest lists, which each need a row, times the tuples in one row.
    held_tuples: f64,
}

impl Size {
    pub fn of(lists: &[Range<Id>], strength: usize) -> Self {
        let sizes = lists.iter().map(|list| list.len() as f64);
        let longest = longest_lists(lists, strength);
        let fewest_rows: f64 = longest.iter().map(|&list| lists[list].len() as f64).product();
        let tuples_per_row = tuples::count(sizes.clone().map(|_| 1.0), strength);
        Self { tuples: tuples::count(sizes, strength), held_tuples: fewest_rows * tuples_per_row }
    }

    pub fn is_too_large(&self) -> bool {
        self.tuples > MOST_TUPLES || self.held_tuples > MOST_HELD_TUPLES
    }

    /// Which limit a size that is too large has passed.
    pub fn complaint(&self) -> String {
        if self.tuples > MOST_TUPLES {
            return format!(
                "a cover has a limit of 20,000,000 choices of values, and these lists make {:.1e}",
                self.tuples
            );
        }
        format!(
            "the rows of a cover may hold 200,000,000 choices of values, with repeats, and the \
             longest of these lists need {:.1e}",
            self.held_tuples
        )
    }
}

/// The indices of so `many` of the longest lists.
fn longest_lists(lists: &[Range<Id>], many: usize) -> Vec<usize> {
    (0..lists.len()).k_largest_by_key(many, |&list| (lists[list].len(), list)).collect()
}

/// A cover of this `strength`, in the order of the product. There must be more lists than that.
pub fn rows(rules: Arc<ProductRules>, strength: usize) -> Result<Listed> {
    let mut solver = Solver::new(rules.clone(), Goal::Find);
    if solver.ways()?.is_zero() {
        return Ok(Vec::new().into());
    }
    let cells = match strength {
        2 => search::<2>(&rules, &mut solver)?,
        3 => search::<3>(&rules, &mut solver)?,
        _ => search::<4>(&rules, &mut solver)?,
    };
    let places = rules.lists.len();
    let cells: Vec<Id> = cells.chunks_exact(places).sorted_unstable().flatten().copied().collect();
    let is_cover = check::is_cover(&cells, strength, &mut solver)?;
    assert!(is_cover, "a cover was built with a gap, or against a rule");
    Ok(Listed::new(cells.len() / places, move |row, place| cells[row * places + place]))
}

/// The rows of a cover, end to end.
fn search<const T: usize>(rules: &ProductRules, solver: &mut Solver) -> Result<Vec<Id>> {
    let tuples = Tuples::<T>::new(&rules.lists);
    let cells = greedy::cover(&tuples, Size::of(&rules.lists, T).held_tuples, solver)?;

    // A row has only one tuple of the T longest lists, so each such tuple needs a row of its own.
    let longest = longest_lists(&rules.lists, T);
    let tuple_of_longest = |row: &[Id]| std::array::from_fn::<Id, T, _>(|slot| row[longest[slot]]);
    let rows = cells.chunks_exact(rules.lists.len());
    let fewest_rows = rows.map(tuple_of_longest).sorted_unstable().dedup().count();
    Ok(tabu::shorten(cells, fewest_rows, &tuples, solver))
}
