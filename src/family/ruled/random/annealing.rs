//! A nearly uniform row under any rules, by simulated annealing (Kirkpatrick, Gelatt and Vecchi,
//! "Optimization by Simulated Annealing", 1983).
//!
//! Start from a shuffle, say `a a b b c c` under `gap 2`, which has three [`Faults`]. Swap two
//! places at random. A swap that adds no faults is kept. At a *coldness* of c, a swap that adds f
//! faults is kept once in 2^(c · f) times (Metropolis and others, 1953). Those odds depend only on
//! the faults, so in the long run all rows that have none are equally likely.
//!
//! A *look* asks whether the row has faults. Looks come only at fixed intervals, as stopping the
//! moment that the row is right would favour rows that are one swap from wrong ones.

use std::sync::Arc;

use itertools::Itertools;

use super::fixed;
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::family::draw::Draw;
use crate::family::ruled::faults::Faults;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Watch;
use crate::math::budget::{self, refuse_if};
use crate::math::dice::Dice;
use crate::rule::Watcher;

/// So many looks must find no fault, so that the row has moved on from the first one that did.
const GOOD_LOOKS: usize = 8;
/// At this coldness a fault is often added, and the row soon forgets how it was.
const MELTED: u64 = 1;
/// At this coldness a list that stands together seldom loses an element.
const HOLDS_TOGETHER: u64 = 4;
/// At this coldness a fault is hardly ever added, and a row that has some is stuck.
const FROZEN: u64 = 40;
/// Half of the swaps are at most this many places apart, as a tight row can often bear only those.
const NEAR: usize = 8;
/// At first, looks are this many moves apart, and so many more for each place.
const MOVES_PER_LOOK: usize = 50;
const MOVES_PER_PLACE: usize = 2;
/// The effort of choosing a move, whether or not it is made.
const EFFORT_PER_MOVE: u64 = 2;

/// A row that is being annealed.
struct Annealer<'a> {
    row: &'a mut [Id],
    /// By id: the copies that the row does not use.
    unused: Vec<u32>,
    faults: Faults,
    /// How often the odds of a move halve for each fault that it adds.
    coldness: u64,
}

/// A change to the row.
#[derive(Clone, Copy)]
enum Move {
    Swap {
        place: usize,
        other: usize,
    },
    /// In a short row, an unused element takes the place.
    Replace {
        place: usize,
        id: Id,
    },
}

/// Anneals each row from a new shuffle. `problem` must be possible. Its fixed places are dealt
/// first, and never change.
pub fn draw(problem: Arc<Problem>, is_circular: bool) -> Draw {
    let mut shuffle = fixed::draw(problem.clone());
    let has_stretches =
        problem.rules.watches.iter().any(|watch| watch.watcher == Watcher::Together);
    Box::new(move |dice, row| {
        shuffle(dice, row)?;
        let mut coldness = MELTED;
        if has_stretches {
            gather(&problem, row, dice);
            coldness = HOLDS_TOGETHER;
        }
        let no_faults = || Faults::new(problem.clone(), is_circular);
        Annealer::new(row, no_faults(), coldness).anneal(dice)?;
        assert!(no_faults().allow(row), "a row must keep the rules");
        Ok(())
    })
}

/// Gathers each `Together` list into one stretch, which random swaps would take very long to do.
/// Fixed places stay as they are, and the other elements keep their order.
fn gather(problem: &Problem, row: &mut [Id], dice: &mut Dice) {
    let rules = &problem.rules;
    let mut meeting_places: Vec<Option<usize>> = vec![None; rules.watches.len()];
    for (which, watch) in rules.watches.iter().enumerate() {
        if watch.watcher == Watcher::Together {
            meeting_places[which] = Some(meeting_place(problem, watch, dice));
        }
    }
    // The key is the place that an element heads for, and then its list, so that two lists that
    // meet at one place do not mix. An unlisted element heads for its own place, after any list.
    let heading = |&place: &usize| {
        let label = rules.label_of[row[place] as usize];
        for &watch in &rules.labels[label].watches {
            if let Some(meeting_place) = meeting_places[watch] {
                return (meeting_place, watch);
            }
        }
        (place, rules.watches.len())
    };
    let unfixed = || problem.fixed.iter().positions(Option::is_none);
    let gathered: Vec<Id> = unfixed().sorted_by_key(heading).map(|place| row[place]).collect();
    for (place, id) in unfixed().zip(gathered) {
        row[place] = id;
    }
}

/// Where the list of `watch` is gathered: at one of its fixed places, or else at a random place.
fn meeting_place(problem: &Problem, watch: &Watch, dice: &mut Dice) -> usize {
    match watch.labels.iter().find_map(|&label| problem.fixed_places.from(label, 0).first()) {
        Some(&fixed) => fixed,
        None => dice.below(problem.length),
    }
}

impl<'a> Annealer<'a> {
    /// Starts from `row`. The places of `faults` must be empty.
    fn new(row: &'a mut [Id], mut faults: Faults, coldness: u64) -> Self {
        let mut unused = faults.problem.rules.copies.clone();
        for (place, &id) in row.iter().enumerate() {
            unused[id as usize] -= 1;
            faults.put(place, id);
        }
        Self { row, unused, faults, coldness }
    }

    /// Moves until enough looks have found no fault, and cools a little after each look that finds
    /// some.
    fn anneal(mut self, dice: &mut Dice) -> Result<()> {
        let mut moves_between_looks = MOVES_PER_LOOK + MOVES_PER_PLACE * self.row.len();
        let mut good_looks = 0;
        while good_looks < GOOD_LOOKS {
            for _ in 0..moves_between_looks {
                self.try_move(dice);
                refuse_if(self.faults.effort > budget::ANNEALING, Work::Search)?;
            }
            if self.faults.total == 0 {
                good_looks += 1;
            } else if self.coldness < FROZEN {
                self.coldness += 1;
            } else {
                // The row is stuck. It is melted, and cooled more slowly.
                self.coldness = MELTED;
                moves_between_looks *= 2;
            }
        }
        Ok(())
    }

    /// Makes a random move, and undoes it unless the dice allow the faults that it adds.
    fn try_move(&mut self, dice: &mut Dice) {
        let step = self.random_move(dice);
        self.faults.effort += EFFORT_PER_MOVE;
        if !self.is_worth_making(step) {
            return;
        }
        let before = self.faults.total;
        let undoing = self.make(step);
        let halvings = self.faults.total.saturating_sub(before) * self.coldness;
        // Random bits start with k or more zeros with odds of 1 in 2 to the power k.
        let zeros = u64::from(dice.bits().leading_zeros());
        if zeros < halvings {
            self.make(undoing);
        }
    }

    /// A swap of any two places, a swap of two near ones, or in a short row a replacement. Each
    /// move is as likely as the one that undoes it.
    fn random_move(&self, dice: &mut Dice) -> Move {
        let length = self.row.len();
        let place = dice.below(length);
        let types_of_move = if self.faults.problem.is_full { 2 } else { 3 };
        match dice.below(types_of_move) {
            0 => Move::Swap { place, other: dice.below(length) },
            1 => Move::Swap { place, other: (place + 1 + dice.below(NEAR)) % length },
            _ => Move::Replace { place, id: dice.below(self.unused.len()) as Id },
        }
    }

    /// Whether a move changes the row, touches no fixed place, and has the element that it needs.
    fn is_worth_making(&self, step: Move) -> bool {
        let is_free = |place: usize| self.faults.problem.fixed[place].is_none();
        match step {
            Move::Swap { place, other } => {
                is_free(place) && is_free(other) && self.row[place] != self.row[other]
            }
            Move::Replace { place, id } => {
                is_free(place) && self.row[place] != id && self.unused[id as usize] > 0
            }
        }
    }

    /// Makes a move, and returns the move that undoes it.
    fn make(&mut self, step: Move) -> Move {
        match step {
            Move::Swap { place, other } => {
                self.faults.take_out(place, self.row[place]);
                self.faults.take_out(other, self.row[other]);
                self.row.swap(place, other);
                self.faults.put(place, self.row[place]);
                self.faults.put(other, self.row[other]);
                step
            }
            Move::Replace { place, id } => {
                let old = self.row[place];
                self.faults.take_out(place, old);
                self.unused[old as usize] += 1;
                self.faults.put(place, id);
                self.unused[id as usize] -= 1;
                self.row[place] = id;
                Move::Replace { place, id: old }
            }
        }
    }
}
