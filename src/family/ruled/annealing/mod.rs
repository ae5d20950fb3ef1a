//! A nearly uniform row under any rules, in three steps.
//!
//! 1. [`start`] deals a random row that keeps the rules, or nearly does. It settles what moves of
//!    single elements would take too long to settle, such as how a frequent artist is spread.
//! 2. The [`annealer`] rids that row of its faults.
//! 3. The annealer mixes the row by [`moves`] that keep the rules, and favour no row over another.
//!
//! A draw also has a *known* row that keeps the rules. Where the second step fails, the known row
//! is mixed instead, and the result counts as [`Mobility::Stiff`].

mod annealer;
mod deal;
mod in_order;
mod moves;
mod start;
#[cfg(test)]
mod tests;
mod times;

use std::sync::Arc;

use super::faults::Faults;
use super::problem::Problem;
use crate::algo::Id;
use crate::error::Result;
use crate::family::draw::{Draw, Mobility, NearDraw};
use crate::math::budget::{ANNEALING, ANNEALING_PER_PLACE};
use crate::math::dice::Dice;
use annealer::{Annealer, moves_per_round};

/// A row of up to this many places is melted first. That lets it cross between rows that no single
/// move connects, and such a row can be cooled slowly enough to stay fair.
const SHORT_ROW: usize = 64;
/// One start in so many is melted, which takes longer than mending.
const STARTS_PER_MELTING: usize = 5;
/// A row is mixed until about so many moves for each place have been kept.
const KEPT_MOVES_PER_PLACE: usize = 10;
/// Mixing takes at least so many rounds.
const FEWEST_ROUNDS: usize = 10;
/// Beyond the fewest rounds, mixing takes at most so many rounds, and tries at most so many moves.
const MOST_FURTHER_ROUNDS: usize = 30;
const MOST_FURTHER_MOVES: usize = 50_000;
/// The known row is mixed for so many rounds, as far as so much effort allows.
const ROUNDS_FROM_KNOWN: usize = 1_000;
const EFFORT_FROM_KNOWN: u64 = ANNEALING / 8;
/// A row gets more effort than any trial, so that the known row is seldom needed.
const EFFORT_FOR_A_ROW: u64 = 2 * ANNEALING;
/// A row is stiff if mixing keeps less than one move for so many places.
const PLACES_PER_MOVE_WHEN_STIFF: usize = 4;

/// The search for a row that keeps the rules.
struct Finder {
    problem: Arc<Problem>,
    start: Draw,
}

/// Rows that each begin at random, if a trial with fixed dice finds one within the `effort`.
/// `problem` must be possible.
pub fn draw_if_found(problem: Arc<Problem>, effort: u64) -> Option<NearDraw> {
    let mut finder = Finder::new(problem);
    let mut dice = Dice::fixed();
    let Ok(Some(mut trial)) = finder.find(effort, &mut dice) else { return None };
    let rounds = rounds_of_mixing(&mut trial, &mut dice);
    let known = trial.row;
    let unfixed_places = finder.problem.fixed.iter().filter(|holder| holder.is_none()).count();

    Some(Box::new(move |dice, row| {
        let Some(mut annealer) = finder.find(EFFORT_FOR_A_ROW, dice)? else {
            return Ok(mix_known(&finder.problem, &known, dice, row));
        };
        let kept_moves = annealer.mix(rounds, dice);
        *row = checked(annealer);
        let is_stiff = kept_moves * PLACES_PER_MOVE_WHEN_STIFF < unfixed_places;
        Ok(if is_stiff { Mobility::Stiff } else { Mobility::Free })
    }))
}

/// Some row that keeps the rules, if one is found with fixed dice within the `effort`. `problem`
/// must be possible.
pub fn any_row(problem: Arc<Problem>, effort: u64) -> Option<Vec<Id>> {
    let Ok(Some(found)) = Finder::new(problem).find(effort, &mut Dice::fixed()) else {
        return None;
    };
    Some(found.row)
}

/// How many rounds a row is to be mixed, judged by one round on the row of the `trial`. A row that
/// stopped by its own count of moves would favour rows that are easy to move to.
fn rounds_of_mixing(trial: &mut Annealer, dice: &mut Dice) -> usize {
    let length = trial.row.len();
    let kept_in_a_round = trial.mix(1, dice);
    if kept_in_a_round == 0 {
        return FEWEST_ROUNDS;
    }
    let wanted = KEPT_MOVES_PER_PLACE * length / kept_in_a_round;
    let most_further = MOST_FURTHER_ROUNDS.min(MOST_FURTHER_MOVES / moves_per_round(length));
    wanted.clamp(FEWEST_ROUNDS, FEWEST_ROUNDS + most_further)
}

/// Rows that all begin as the `known` one, which must keep the rules.
pub fn draw_from(problem: Arc<Problem>, known: Vec<Id>) -> NearDraw {
    Box::new(move |dice, row| Ok(mix_known(&problem, &known, dice, row)))
}

/// Puts a mix of the `known` row into `row`. Nothing tells when a row has forgotten how it began,
/// so the result is stiff however often it has moved.
fn mix_known(problem: &Arc<Problem>, known: &[Id], dice: &mut Dice, row: &mut Vec<Id>) -> Mobility {
    let limit = limit(problem, EFFORT_FROM_KNOWN);
    let mut annealer = Annealer::new(problem.clone(), known.to_vec(), limit);
    annealer.mix(ROUNDS_FROM_KNOWN, dice);
    *row = checked(annealer);
    Mobility::Stiff
}

/// The limit on effort, given that for a short row. A long row needs some effort for each place
/// even if it is easy.
fn limit(problem: &Problem, effort: u64) -> u64 {
    effort + ANNEALING_PER_PLACE * problem.length as u64
}

/// The annealer's row, tested afresh.
fn checked(annealer: Annealer) -> Vec<Id> {
    let mut faults = Faults::new(annealer.problem().clone());
    assert!(faults.allow(&annealer.row), "a row must keep the rules");
    annealer.row
}

impl Finder {
    fn new(problem: Arc<Problem>) -> Self {
        Self { start: start::draw(&problem), problem }
    }

    /// An annealer whose row keeps the rules, if some start leads to one within the `effort`.
    fn find(&mut self, effort: u64, dice: &mut Dice) -> Result<Option<Annealer>> {
        let length = self.problem.length;
        let mut effort_left = limit(&self.problem, effort);
        let mut moves_between_looks = moves_per_round(length);
        let mut starts: usize = 0;
        while effort_left > 0 {
            let mut row: Vec<Id> = Vec::new();
            (self.start)(dice, &mut row)?;
            let mut annealer = Annealer::new(self.problem.clone(), row, effort_left);
            starts += 1;
            let melts_first = starts == 1 && length <= SHORT_ROW;
            if melts_first || starts.is_multiple_of(STARTS_PER_MELTING) {
                annealer.melt_and_cool(moves_between_looks, dice);
                moves_between_looks *= 2;
            } else {
                annealer.mend(dice);
            }
            if annealer.keeps_rules() {
                annealer.allow_further(limit(&self.problem, ANNEALING));
                return Ok(Some(annealer));
            }
            effort_left =
                effort_left.saturating_sub(annealer.effort() + start::effort(&self.problem));
        }
        Ok(None)
    }
}
