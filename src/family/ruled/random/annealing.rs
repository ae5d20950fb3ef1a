//! A nearly uniform row under any rules, by simulated annealing (Kirkpatrick, Gelatt and Vecchi,
//! "Optimization by Simulated Annealing", 1983).
//!
//! Start from a shuffle, say `a a b b c c` under `gap 2`, which has three [`Faults`]. Swap two
//! places at random, and keep the swap if it adds no faults, or else with odds that halve so many
//! times for each that it adds (Metropolis and others, 1953). Those odds depend only on the faults,
//! so in the long run all rows that have none are equally likely. The row is looked at only at
//! fixed intervals, as stopping the moment that it is right would favour rows beside wrong ones.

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

/// So many looks must find no fault, so that the row has moved on from the first one that did.
const GOOD_LOOKS: usize = 8;
/// At this coldness a fault is hardly ever added, and a row that has some is stuck.
const FROZEN: u64 = 40;
/// At this one, a list that stands together seldom loses an element.
const HOLDS_TOGETHER: u64 = 4;
/// Half of the swaps are at most this many places apart, as a tight row can often bear only those.
const NEAR: usize = 8;

struct Chain<'a> {
    row: &'a mut [Id],
    /// By id: the copies that the row does not use.
    unused: Vec<u32>,
    faults: Faults,
    /// How often the odds of a move halve for each fault that it adds.
    coldness: u64,
}

/// `problem` must be possible. Its fixed places are dealt first, and never change.
pub fn draw(problem: Arc<Problem>, is_circular: bool) -> Draw {
    let mut shuffle = fixed::draw(problem.clone());
    Box::new(move |dice, row| {
        shuffle(dice, row)?;
        let has_gathered = gather(&problem, row, dice);
        let mut faults = Faults::new(problem.clone(), is_circular);
        let mut unused = problem.rules.copies.clone();
        for (place, &id) in row.iter().enumerate() {
            unused[id as usize] -= 1;
            faults.set(place, id, true);
        }
        let coldness = if has_gathered { HOLDS_TOGETHER } else { 1 };
        Chain { row, unused, faults, coldness }.anneal(dice)?;
        assert!(Faults::new(problem.clone(), is_circular).allow(row), "a row must keep the rules");
        Ok(())
    })
}

/// Brings each list that stands together to one of its fixed places, or else to a random one, as
/// swaps would take very long to. Returns whether there is any.
fn gather(problem: &Problem, row: &mut [Id], dice: &mut Dice) -> bool {
    let Problem { rules, pinned, fixed, length, .. } = problem;
    let start = |watch: &Watch| {
        let pin = watch.labels.iter().find_map(|&label| pinned.from(label, 0).first().copied());
        (watch.watcher == crate::rule::Watcher::Together)
            .then(|| pin.unwrap_or_else(|| dice.below(*length)))
    };
    let starts: Vec<Option<usize>> = rules.watches.iter().map(start).collect();
    let goal = |&place: &usize| {
        let mut watches = rules.labels[rules.label_of[row[place] as usize]].watches.iter();
        watches.find_map(|&watch| Some((starts[watch]?, watch))).unwrap_or((place, usize::MAX))
    };
    let free = || fixed.iter().positions(Option::is_none);
    let gathered: Vec<Id> = free().sorted_by_key(goal).map(|place| row[place]).collect();
    free().zip(gathered).for_each(|(place, id)| row[place] = id);
    starts.iter().any(Option::is_some)
}

impl Chain<'_> {
    fn anneal(mut self, dice: &mut Dice) -> Result<()> {
        let (mut interval, mut good_looks) = (2 * self.row.len() + 50, 0);
        while good_looks < GOOD_LOOKS {
            for _ in 0..interval {
                self.try_move(dice);
                refuse_if(self.faults.effort > budget::ANNEALING, Work::Search)?;
            }
            if self.faults.total == 0 {
                good_looks += 1;
            } else if self.coldness < FROZEN {
                self.coldness += 1;
            } else {
                // It is melted, and cooled more slowly.
                (self.coldness, interval) = (1, 2 * interval);
            }
        }
        Ok(())
    }

    /// Each move is as likely to be tried as the one that undoes it.
    fn try_move(&mut self, dice: &mut Dice) {
        let (length, before) = (self.row.len(), self.faults.total);
        let place = dice.below(length);
        let (other, id) = match dice.below(if self.faults.problem.is_full { 2 } else { 3 }) {
            0 => (dice.below(length), None),
            1 => ((place + 1 + dice.below(NEAR)) % length, None),
            _ => (place, Some(dice.below(self.unused.len()) as Id)),
        };
        let old = [self.row[place], self.row[other]];
        let new = id.map_or([old[1], old[0]], |id| [id, id]);
        self.faults.effort += 2;
        let fixed = &self.faults.problem.fixed;
        let is_fixed = fixed[place].or(fixed[other]).is_some();
        if is_fixed || old == new || id.is_some_and(|id| self.unused[id as usize] == 0) {
            return;
        }
        let changed = &[place, other][..if id.is_some() { 1 } else { 2 }];
        self.replace(changed, new);
        let added = self.faults.total.saturating_sub(before);
        if u64::from(dice.bits().leading_zeros()) < added * self.coldness {
            self.replace(changed, old);
        }
    }

    fn replace(&mut self, places: &[usize], ids: [Id; 2]) {
        for &place in places {
            self.faults.set(place, self.row[place], false);
            self.unused[self.row[place] as usize] += 1;
        }
        for (&place, id) in places.iter().zip(ids) {
            self.faults.set(place, id, true);
            self.unused[id as usize] -= 1;
            self.row[place] = id;
        }
    }
}
