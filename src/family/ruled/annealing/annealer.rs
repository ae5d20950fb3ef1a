//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing",
//! 1983).
//!
//! Take a row such as `a a b b c c` under `gap 2`, which has three [`Faults`], and make random
//! moves. A move that adds no faults is kept. At a *coldness* of c, a move that adds f faults is
//! kept once in 2^(c · f) times (Metropolis and others, 1953). Those odds depend only on the faults,
//! so in the long run all rows that have none are equally likely.

use std::sync::Arc;

use super::moves::{FAR, Move, Mover};
use crate::algo::Id;
use crate::family::ruled::faults::Faults;
use crate::family::ruled::problem::Problem;
use crate::math::dice::Dice;

/// At this coldness a fault is often added, and the row soon forgets how it was.
const MELTED: u64 = 1;
/// Cooling ends here, as a fault is hardly ever added.
const COLDEST: u64 = 40;
/// At this coldness no fault is added: the dice have only 64 bits.
const FROZEN: u64 = 65;
/// A *look* asks whether the row has faults. So many looks must find none, so that the row has moved
/// on since the first of them.
const GOOD_LOOKS: usize = 8;
/// Mending gives up after so many rounds in a row that remove no fault, if they had so many moves.
const PATIENCE_IN_ROUNDS: usize = 3;
const PATIENCE_IN_MOVES: usize = 10_000;
/// A round has so many moves, and so many more for each place.
const MOVES_PER_ROUND: usize = 50;
const MOVES_PER_PLACE: usize = 2;

/// The moves that are tried in a *round*, in which each place is offered a few.
pub fn moves_per_round(length: usize) -> usize {
    MOVES_PER_ROUND + MOVES_PER_PLACE * length
}

/// A row, with its faults and the effort that may be spent on it.
pub struct Annealer {
    pub row: Vec<Id>,
    /// By id: the copies that the row does not use.
    unused: Vec<u32>,
    faults: Faults,
    mover: Mover,
    limit: u64,
}

impl Annealer {
    /// Starts from `row`, whose fixed places must be right. They never change.
    pub fn new(problem: Arc<Problem>, row: Vec<Id>, limit: u64) -> Self {
        let mut unused = problem.rules.copies.clone();
        let mut faults = Faults::new(problem.clone());
        for (place, &id) in row.iter().enumerate() {
            unused[id as usize] -= 1;
            faults.put(place, id);
        }
        Self { row, unused, faults, mover: Mover::new(problem), limit }
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.faults.problem
    }

    pub fn keeps_rules(&self) -> bool {
        self.faults.total == 0
    }

    pub fn effort(&self) -> u64 {
        self.faults.effort + self.mover.effort
    }

    /// Sets the limit to so much more `effort` than has been spent.
    pub fn allow_further(&mut self, effort: u64) {
        self.limit = self.effort() + effort;
    }

    fn is_spent(&self) -> bool {
        self.effort() > self.limit
    }

    /// Removes the few faults of a good start, and adds none. Half of the moves begin at a place
    /// that is at fault, since chance alone would seldom pick one in a long row.
    pub fn mend(&mut self, dice: &mut Dice) {
        let moves = moves_per_round(self.row.len());
        let patience = PATIENCE_IN_ROUNDS.max(PATIENCE_IN_MOVES / moves);
        let mut fruitless_rounds = 0;
        while !self.keeps_rules() && fruitless_rounds < patience {
            let faults_before = self.faults.total;
            let faulty = self.faulty_places();
            for _ in 0..moves {
                if self.keeps_rules() || self.is_spent() {
                    return;
                }
                let place = if !faulty.is_empty() && dice.coin() {
                    faulty[dice.below(faulty.len())]
                } else {
                    dice.below(self.row.len())
                };
                self.try_move(place, FROZEN, dice);
            }
            let has_improved = self.faults.total < faults_before;
            fruitless_rounds = if has_improved { 0 } else { fruitless_rounds + 1 };
        }
    }

    fn faulty_places(&mut self) -> Vec<usize> {
        let mut faulty: Vec<usize> = Vec::new();
        for (place, &id) in self.row.iter().enumerate() {
            self.faults.take_out(place, id);
            let own_faults = self.faults.put(place, id);
            if own_faults > 0 {
                faulty.push(place);
            }
        }
        faulty
    }

    /// Moves until enough looks have found no fault, and cools a little after each look that finds
    /// some. Looks come only at fixed intervals, as stopping the moment that the row is right would
    /// favour rows that are one move from wrong ones.
    pub fn melt_and_cool(&mut self, moves_between_looks: usize, dice: &mut Dice) {
        let mut coldness = MELTED;
        let mut good_looks = 0;
        while good_looks < GOOD_LOOKS && coldness <= COLDEST && !self.is_spent() {
            self.wander(moves_between_looks, coldness, dice);
            if self.keeps_rules() {
                good_looks += 1;
            } else {
                coldness += 1;
            }
        }
    }

    /// Tries so many `rounds` of moves, and keeps those that keep the rules. Returns how many did.
    pub fn mix(&mut self, rounds: usize, dice: &mut Dice) -> usize {
        debug_assert!(self.keeps_rules());
        self.wander(rounds * moves_per_round(self.row.len()), FROZEN, dice)
    }

    /// Tries so many `moves` at random places, and returns how many were kept. In a long row the
    /// places come from a window that slides round the row once in a round.
    fn wander(&mut self, moves: usize, coldness: u64, dice: &mut Dice) -> usize {
        let mut kept: usize = 0;
        let length = self.row.len();
        for tried in 0..moves {
            if self.is_spent() {
                break;
            }
            let window_start = tried / MOVES_PER_PLACE;
            let place = (window_start + dice.below(FAR.min(length))) % length;
            let is_kept = self.try_move(place, coldness, dice);
            kept += usize::from(is_kept);
        }
        kept
    }

    /// Makes a random move at `place`, and undoes it unless the dice allow the faults that it adds.
    /// Returns whether the move is kept, and changes anything that a rule can see.
    fn try_move(&mut self, place: usize, coldness: u64, dice: &mut Dice) -> bool {
        let Some(step) = self.mover.pick(&self.row, &self.unused, place, dice) else {
            return false;
        };
        if let Move::Swap { place, other } = step
            && self.mover.are_alike(self.row[place], self.row[other])
        {
            self.row.swap(place, other);
            return false;
        }
        let faults_before = self.faults.total;
        let undoing = self.make(&step);
        let halvings = self.faults.total.saturating_sub(faults_before).saturating_mul(coldness);
        // Random bits start with k or more zeros with odds of 1 in 2 to the power k.
        let zeros = u64::from(dice.bits().leading_zeros());
        let is_kept = zeros >= halvings && self.mover.could_pick(&self.row, &undoing);
        if !is_kept {
            self.make(&undoing);
        }
        is_kept
    }

    /// Makes a move, and returns the move that undoes it.
    fn make(&mut self, step: &Move) -> Move {
        for place in step.places() {
            self.faults.take_out(place, self.row[place]);
            self.unused[self.row[place] as usize] += 1;
        }
        let undoing = step.apply(&mut self.row);
        for place in step.places() {
            self.faults.put(place, self.row[place]);
            self.unused[self.row[place] as usize] -= 1;
        }
        undoing
    }
}
