//! Shortening a cover by tabu search (Nurmela, "Upper Bounds for Covering Arrays by Tabu Search",
//! 2004).
//!
//! The row that is worth least is dropped, and *moves* then win its tuples back. A move picks a
//! missing tuple, and changes one cell of a row that has all the rest of that tuple. Of those cells
//! it takes the one that leaves the fewest tuples missing, even if that is more than before. A cell
//! that was changed in the last few moves is *tabu*, or left alone, so that no move is simply undone.
//! Once nothing is missing, the next row is dropped.

use std::sync::Arc;

use super::tally::{Missing, Tally};
use super::tuples::{self, Tuples};
use crate::algo::Id;
use crate::error::Result;
use crate::family::product::rules::ProductRules;
use crate::family::product::solver::Solver;
use crate::math::budget;
use crate::math::dice::Dice;

/// A cell is tabu for a random number of moves up to this. A fixed number would let moves cycle.
const LONGEST_TABU: usize = 5;
/// The search for one row fewer ends after so many moves for each tuple, so small covers are quick.
const MOVES_PER_TUPLE: u64 = 200;
/// Where no change of one cell wins a tuple back, one move in so many rebuilds a whole row.
const MOVES_PER_REBUILDING: usize = 10;

/// The fixed cost of a move, in steps. Looking at a cell is one step.
const MOVE_STEPS: u64 = 100;
/// The steps of one update of the tally.
const UPDATE_STEPS: u64 = 10;
/// What one of the solver's own steps is worth.
const SOLVER_STEPS: u64 = 4;
/// The tally of more tuples than this outgrows the cache, and an update takes twice the steps.
const MOST_CACHED_TUPLES: usize = 250_000;

/// A cell, and another id for it.
#[derive(Clone, Copy)]
struct Change {
    row: usize,
    place: usize,
    id: Id,
}

struct TabuSearch<'a, const T: usize> {
    rules: Arc<ProductRules>,
    solver: &'a mut Solver,
    tally: Tally<'a, T>,
    /// The rows that have not been dropped.
    rows: Vec<usize>,
    /// By cell: the first move that may change it again.
    tabu_until: Vec<u64>,
    moves: u64,
    /// The work done so far, besides the tally's.
    steps: u64,
    /// The steps of one update of the tally.
    update_steps: u64,
    dice: Dice,
    /// By slot of the tuple being won back: the missing tuples that have the id in that slot.
    missing_with: [Vec<Missing<T>>; T],
}

/// The shortest cover that the search finds from the rows that are end to end in `cells`. No cover
/// has fewer than `fewest_rows`.
pub fn shorten<const T: usize>(
    mut cells: Vec<Id>,
    fewest_rows: usize,
    tuples: &Tuples<T>,
    solver: &mut Solver,
) -> Vec<Id> {
    let rules = solver.row.rules.clone();
    let places = rules.lists.len();
    let rows = cells.len() / places;
    let tuples_per_row = tuples::count(rules.lists.iter().map(|_| 1.0), T) as u64;
    let update_steps =
        if tuples.count > MOST_CACHED_TUPLES { 2 * UPDATE_STEPS } else { UPDATE_STEPS };
    let steps_to_begin = rows as u64 * tuples_per_row * update_steps;
    if rows == fewest_rows || steps_to_begin > budget::PRODUCT_TABU {
        return cells;
    }
    let mut search = TabuSearch {
        rules,
        solver,
        tally: Tally::new(tuples, cells.clone(), places),
        rows: (0..rows).collect(),
        tabu_until: vec![0; cells.len()],
        moves: 0,
        steps: 0,
        update_steps,
        dice: Dice::fixed(),
        missing_with: std::array::from_fn(|_| Vec::new()),
    };
    while search.rows.len() > fewest_rows {
        search.drop_cheapest_row();
        // If the solver refuses, the cover so far is still good.
        let is_mended = search.mend(MOVES_PER_TUPLE * tuples.count as u64) == Ok(true);
        if !is_mended {
            break;
        }
        cells.clear();
        for &row in &search.rows {
            cells.extend_from_slice(search.tally.row(row));
        }
    }
    cells
}

impl<const T: usize> TabuSearch<'_, T> {
    fn drop_cheapest_row(&mut self) {
        let loss = |&at: &usize| self.tally.losses(self.rows[at]).iter().sum::<u32>();
        let cheapest = (0..self.rows.len()).min_by_key(loss).expect("a row is left");
        self.steps += 2 * (self.rows.len() * self.rules.lists.len()) as u64;
        let row = self.rows.remove(cheapest);
        self.tally.drop_row(row);
    }

    /// Makes up to `most_moves`, and says whether they have won every missing tuple back.
    fn mend(&mut self, most_moves: u64) -> Result<bool> {
        let last_move = self.moves + most_moves;
        loop {
            let steps = self.steps + self.update_steps * self.tally.updates;
            if self.moves > last_move || steps > budget::PRODUCT_TABU {
                return Ok(false);
            }
            if self.tally.missing.is_empty() {
                return Ok(true);
            }
            self.make_move()?;
        }
    }

    fn make_move(&mut self) -> Result<()> {
        self.moves += 1;
        self.steps += MOVE_STEPS;
        let goal = self.tally.missing[self.dice.below(self.tally.missing.len())];
        if let Some(change) = self.best_change(&goal) {
            self.tally.change(change.row, change.place, change.id);
            self.make_tabu(change.row, change.place);
            return Ok(());
        }
        let is_time_to_rebuild = self.dice.below(MOVES_PER_REBUILDING) == 0;
        if is_time_to_rebuild {
            let row = self.rows[self.dice.below(self.rows.len())];
            self.rebuild(row, &goal)?;
        }
        Ok(())
    }

    /// The best change of one cell that wins `goal` back, keeps the rules, and is not tabu.
    fn best_change(&mut self, goal: &Missing<T>) -> Option<Change> {
        for (related, id) in self.missing_with.iter_mut().zip(&goal.ids) {
            related.clear();
            related.extend(self.tally.missing.iter().filter(|tuple| tuple.ids.contains(id)));
        }
        self.steps += (T * (self.tally.missing.len() + self.rows.len())) as u64;

        let places = self.rules.lists.len();
        let mut best: Option<Change> = None;
        let mut best_profit = i64::MIN;
        let mut ties: usize = 0;
        for &row in &self.rows {
            let ids = self.tally.row(row);
            let Some(slot) = only_slot_lacking(goal, ids) else { continue };
            let change = Change { row, place: goal.places[slot] as usize, id: goal.ids[slot] };
            if self.moves < self.tabu_until[row * places + change.place] {
                continue;
            }
            // Each of these tuples lacks the new id, so it is won if that is all that it lacks.
            let related = &self.missing_with[slot];
            let won =
                related.iter().filter(|tuple| only_slot_lacking(tuple, ids).is_some()).count();
            self.steps += (T * (related.len() + T)) as u64;
            let profit = won as i64 - i64::from(self.tally.losses(row)[change.place]);
            if profit < best_profit || !self.rules.allow_change(ids, change.id) {
                continue;
            }
            ties = if profit == best_profit { ties + 1 } else { 1 };
            best_profit = profit;
            // Each of the changes that tie has the same chance.
            let wins_tie = self.dice.below(ties) == 0;
            if wins_tie {
                best = Some(change);
            }
        }
        best
    }

    fn make_tabu(&mut self, row: usize, place: usize) {
        let tabu = 1 + self.dice.below(LONGEST_TABU) as u64;
        self.tabu_until[row * self.rules.lists.len() + place] = self.moves + 1 + tabu;
    }

    /// Puts `goal` in `row`, which keeps those of its ids that the rules still allow.
    fn rebuild(&mut self, row: usize, goal: &Missing<T>) -> Result<()> {
        let solver_steps = self.solver.row.steps;
        self.solver.renew();
        let is_possible = self.solver.start_with(&goal.ids)?;
        debug_assert!(is_possible, "a valid row had this tuple");
        let mut ids = self.tally.row(row).to_vec();
        // An id that is not admitted leaves its place open, to be filled below.
        for (place, &id) in ids.iter().enumerate() {
            if self.solver.row.is_open(place) {
                self.solver.admit(id)?;
            }
        }
        for (&place, &id) in goal.places.iter().zip(&goal.ids) {
            ids[place as usize] = id;
        }
        for (place, id) in ids.iter_mut().enumerate() {
            if self.solver.row.is_open(place) {
                *id = self.solver.admit_any(place, &mut self.dice)?;
            }
        }
        self.steps += SOLVER_STEPS * (self.solver.row.steps - solver_steps + ids.len() as u64);
        for (place, &id) in ids.iter().enumerate() {
            if self.tally.row(row)[place] != id {
                self.make_tabu(row, place);
            }
        }
        self.tally.replace(row, &ids);
        Ok(())
    }
}

/// The slot of the one id of `tuple` that `row` lacks, if it lacks just one.
#[inline(always)]
fn only_slot_lacking<const T: usize>(tuple: &Missing<T>, row: &[Id]) -> Option<usize> {
    // A bit for each slot whose id the row lacks.
    let mut lacking: u32 = 0;
    for slot in 0..T {
        lacking |= u32::from(row[tuple.places[slot] as usize] != tuple.ids[slot]) << slot;
    }
    lacking.is_power_of_two().then_some(lacking.trailing_zeros() as usize)
}
