//! A first cover, one row at a time (Cohen, Dalal, Fredman and Patton, "The AETG System", 1997).
//!
//! Each row starts from a tuple that is still wanted. Its other places are filled in a random order,
//! each with the id that makes the most wanted tuples with the places filled before. A tuple from
//! which no valid row starts is wanted no longer, so the rules need not be analysed beforehand.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::tuples::Tuples;
use crate::algo::{Id, identity};
use crate::error::Result;
use crate::family::product::solver::Solver;
use crate::math::budget;
use crate::math::dice::Dice;

/// However large a cover is, so many ids are weighed for each place.
const FEWEST_WEIGHED: usize = 8;

struct Builder<'a, const T: usize> {
    tuples: &'a Tuples<T>,
    solver: &'a mut Solver,
    /// By number: the tuples that no row has yet, and that are not known to be impossible.
    wanted: FixedBitSet,
    /// The most ids that are weighed for one place.
    most_weighed: usize,
    dice: Dice,
    /// The ids of the row so far, ascending.
    row: Vec<Id>,
    /// Room for the gain of each id that is weighed.
    gains: Vec<u32>,
}

/// The rows of a cover, end to end. There must be a valid row. `held_tuples` is about how many
/// tuples those rows will hold, with repeats.
pub fn cover<const T: usize>(
    tuples: &Tuples<T>,
    held_tuples: f64,
    solver: &mut Solver,
) -> Result<Vec<Id>> {
    let mut wanted = FixedBitSet::with_capacity(tuples.count);
    wanted.insert_range(..);
    let mut order = identity(solver.row.rules.lists.len());
    let mut builder = Builder {
        tuples,
        solver,
        wanted,
        most_weighed: FEWEST_WEIGHED.max((budget::PRODUCT_WEIGHING / held_tuples) as usize),
        dice: Dice::fixed(),
        row: Vec::new(),
        gains: Vec::new(),
    };
    let mut cells: Vec<Id> = Vec::new();
    for number in (0..tuples.count).rev() {
        if !builder.wanted.contains(number) {
            continue;
        }
        let seed = tuples.ids(number);
        let is_possible = builder.solver.start_with(&seed)?;
        if is_possible {
            builder.complete(&seed, &mut order)?;
            cells.extend(&builder.row);
        } else {
            builder.wanted.remove(number);
        }
    }
    Ok(cells)
}

impl<const T: usize> Builder<'_, T> {
    /// Makes a row from the `seed` that the solver has admitted, and strikes out its tuples. `order`
    /// has each place once.
    fn complete(&mut self, seed: &[Id], order: &mut [Id]) -> Result<()> {
        seed.clone_into(&mut self.row);
        self.dice.shuffle(order, order.len());
        for &place in &*order {
            if self.solver.row.is_open(place as usize) {
                self.fill(place as usize)?;
            }
        }
        for (place, &id) in self.row.iter().enumerate() {
            self.tuples.each_stem(&self.row[..place], place, |stem| {
                self.wanted.remove(stem.with(id));
            });
        }
        Ok(())
    }

    fn fill(&mut self, place: usize) -> Result<()> {
        let list = self.solver.row.rules.lists[place].clone();
        let earlier = self.row.partition_point(|&id| id < list.start);
        let weighed = self.some_of(list);
        self.gains.clear();
        self.gains.resize(weighed.len(), 0);
        self.tuples.each_stem(&self.row, earlier, |stem| {
            for (gain, id) in self.gains.iter_mut().zip(weighed.clone()) {
                *gain += u32::from(self.wanted.contains(stem.with(id)));
            }
        });
        let id = self.admit_best(place, weighed.start)?;
        self.row.insert(earlier, id);
        Ok(())
    }

    /// A random stretch of `list` that is short enough to be weighed.
    fn some_of(&mut self, list: Range<Id>) -> Range<Id> {
        let ids = list.len().min(self.most_weighed);
        let start = list.start + self.dice.below(list.len() - ids + 1) as Id;
        start..start + ids as Id
    }

    /// Fills `place` with the id of the greatest gain that leads on. The gains are those of the ids
    /// from `first` on.
    fn admit_best(&mut self, place: usize, first: Id) -> Result<Id> {
        loop {
            let greatest = self.gains.iter().copied().max().unwrap_or(0);
            if greatest == 0 {
                return self.solver.admit_any(place, &mut self.dice);
            }
            let best = || (0..self.gains.len()).filter(|&at| self.gains[at] == greatest);
            let tie_break = self.dice.below(best().count());
            let at = best().nth(tie_break).expect("so many have the greatest gain");
            let is_admitted = self.solver.admit(first + at as Id)?;
            if is_admitted {
                return Ok(first + at as Id);
            }
            self.gains[at] = 0;
        }
    }
}
