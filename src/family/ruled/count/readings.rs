//! Counting, jumping and ranking among circles and reversible rows of different elements.
//!
//! Such a row is listed as its first reading in dictionary order. That adds two conditions to
//! the rules, and a [`Ranker`] can follow both:
//!
//! - A circle opens with its smallest element. The smaller ones are dropped, and that one is taken.
//! - A reversible row ends above the element at its *compared* place: the first, or on a circle the
//!   second. Elements of one class end equally many rows, so each class is counted once.
//!
//! Take the reversible rows of `a b c d` under `apart a d`, and the prefix `b`. It has the endings
//! `acd` and `dca`. Both end in the class of `a` and `d`, one for each. Only `d` is above `b`, so
//! the prefix opens one row.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::classes::{ClassId, Move};
use super::counter::Counter;
use super::ranker::{Candidates, Ranker, choose, rows_before};
use super::runs;
use super::tally::Tally;
use crate::algo::Id;
use crate::error::{Error, Result};
use crate::family::ruled::problem::Problem;
use crate::math::budget::Budget;
use crate::rule::Label;

/// A jump among reversible rows takes about as long as this many among other rows.
const REVERSAL_COST: f64 = 8.0;

/// The first readings of one problem, whose elements all differ and whose rows are not empty.
pub struct Readings {
    counter: Counter,
    /// `None` if the rows are not reversible, or are too short to have a direction.
    compared_place: Option<usize>,
}

/// A ranker with the ids that it has taken.
struct Walk {
    ranker: Ranker,
    row: Vec<Id>,
}

/// How many usable ids are above the compared one, and so may end the row.
struct Above {
    by_label: Vec<u32>,
    by_class: Tally,
}

/// All that decides how many reversible rows an id opens at the next place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Opening {
    step: Move,
    /// The id itself is above the compared one.
    is_above: bool,
    /// How many ids are above the compared one: of the same label, and of all labels.
    above_in_label: u32,
    above_in_all: usize,
}

/// By a move and a class after it: the ways to finish the row on any one id of that class.
type Endings = FxHashMap<(Move, ClassId), BigUint>;

impl Readings {
    pub fn new(problem: Arc<Problem>, is_reversible: bool) -> Self {
        Self::with_counter(Counter::new(problem, &[runs::formula]), is_reversible)
    }

    pub(super) fn with_counter(counter: Counter, is_reversible: bool) -> Self {
        let problem = &counter.classes.problem;
        let place = usize::from(problem.is_circular);
        let has_direction = is_reversible && place + 1 < problem.length;
        let compared_place = has_direction.then_some(place);
        Self { counter, compared_place }
    }

    pub fn count(&mut self, budget: &mut Budget) -> Result<BigUint> {
        self.count_from(0, budget)
    }

    /// The row at `index`, if there are more rows than that.
    pub fn row_at(&mut self, index: &BigUint, budget: &mut Budget) -> Result<Option<Vec<Id>>> {
        let count = self.count(budget)?;
        if *index >= count {
            return Ok(None);
        }
        let rows_from_index = &count - index;
        let smallest = self.opening_id(&rows_from_index, budget)?;
        let mut index = self.count_from(smallest, budget)? - rows_from_index;
        let mut walk = self.start(smallest, &count, budget)?;
        while walk.row.len() < self.problem().length {
            let choices = self.choices(&walk, budget)?;
            let id = choose(&choices, &mut index);
            self.take(id, &mut walk);
        }
        Ok(Some(walk.row))
    }

    /// The index of `row`, which is a first reading and keeps the rules.
    pub fn rank(&mut self, row: &[Id], budget: &mut Budget) -> Result<BigUint> {
        let count = self.count(budget)?;
        let smallest = if self.problem().is_circular { row[0] } else { 0 };
        let mut index = &count - self.count_from(smallest, budget)?;
        let mut walk = self.start(smallest, &count, budget)?;
        for &id in &row[walk.row.len()..] {
            let choices = self.choices(&walk, budget)?;
            index += rows_before(&choices, id).ok_or(Error::NotInSequence)?;
            self.take(id, &mut walk);
        }
        Ok(index)
    }

    fn problem(&self) -> &Problem {
        &self.counter.classes.problem
    }

    /// How many rows have no id below `smallest`, which is 0 unless they are short circles.
    fn count_from(&mut self, smallest: Id, budget: &mut Budget) -> Result<BigUint> {
        let Problem { is_circular, is_full, is_possible, length, .. } = *self.problem();
        if !is_possible {
            return Ok(BigUint::ZERO);
        }
        let counter = &mut self.counter;
        let Some(mut ranker) = Ranker::without_ids_below(smallest, counter) else {
            return Ok(BigUint::ZERO);
        };
        let mut rows: BigUint;
        if is_circular && is_full {
            // Every full circle opens with the id 0.
            let first = ranker.move_of(0, &counter.classes).expect("no id is used up");
            rows = ranker.ways_after(first, counter, budget)?;
        } else {
            rows = ranker.count(counter, budget)?;
            if is_circular {
                // The counter has read each circle from every place.
                rows /= length;
            }
        }
        if self.compared_place.is_some() {
            // Each row has been counted in both directions.
            rows /= 2_u8;
        }
        Ok(rows)
    }

    /// The id that opens the circle that is so many `rows` from the end, or 0 for straight rows.
    /// Bisection finds the largest id for which [`Self::count_from`] is at least `rows`.
    fn opening_id(&mut self, rows: &BigUint, budget: &mut Budget) -> Result<Id> {
        let problem = self.problem();
        if !problem.is_circular {
            return Ok(0);
        }
        let (mut low, mut high) = (0, (problem.rules.elements - problem.length) as Id);
        while low < high {
            let middle = (low + high).div_ceil(2);
            if self.count_from(middle, budget)? >= *rows {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        Ok(low)
    }

    /// Starts a straight row, or a circle that opens with the id `smallest`. This refuses a walk
    /// along a whole row, among `count` rows, that would take too long.
    fn start(&mut self, smallest: Id, count: &BigUint, budget: &Budget) -> Result<Walk> {
        let ranker = Ranker::without_ids_below(smallest, &mut self.counter);
        let mut walk =
            Walk { ranker: ranker.expect("some row has only such ids"), row: Vec::new() };
        let walks = if self.compared_place.is_some() { REVERSAL_COST } else { 1.0 };
        walk.ranker.afford_walks(walks, count, &self.counter, budget)?;
        if self.problem().is_circular {
            self.take(smallest, &mut walk);
        }
        Ok(walk)
    }

    fn take(&mut self, id: Id, walk: &mut Walk) {
        walk.ranker.take(id, &mut self.counter);
        walk.row.push(id);
    }

    /// The ids that open a row at the next place, ascending.
    fn choices(&mut self, walk: &Walk, budget: &mut Budget) -> Result<Vec<Candidates>> {
        let Some(compared_place) = self.compared_place else {
            return walk.ranker.choices(&mut self.counter, budget);
        };
        // At the compared place, each id in turn is the compared one.
        let compared: Option<Id> = walk.row.get(compared_place).copied();
        let mut above = self.ids_from(compared.map_or(0, |compared| compared + 1), walk);
        let mut above_in_all = above.by_class.total();

        let mut choices: Vec<Candidates> = Vec::new();
        let mut counted: FxHashMap<Opening, BigUint> = FxHashMap::default();
        let mut endings = Endings::default();
        let mut previous: Option<Opening> = None;
        for id in 0..self.problem().rules.elements as Id {
            let Some(step) = walk.ranker.move_of(id, &self.counter.classes) else { continue };
            let label: Label = self.problem().rules.label_of[id as usize];
            if compared.is_none() {
                above.by_label[label] -= 1;
                above.by_class.remove(step.taken);
                above_in_all -= 1;
            }
            let is_above = compared.is_some_and(|compared| id > compared);
            let opening =
                Opening { step, is_above, above_in_label: above.by_label[label], above_in_all };
            if previous != Some(opening) {
                if let Entry::Vacant(unknown) = counted.entry(opening) {
                    let rows = self.rows_opened(opening, &above, walk, &mut endings, budget)?;
                    unknown.insert(rows);
                }
                choices.push(Candidates { ids: Vec::new(), rows_each: counted[&opening].clone() });
                previous = Some(opening);
            }
            choices.last_mut().expect("the first id opens a choice").ids.push(id);
        }
        choices.retain(|choice| !choice.rows_each.is_zero());
        Ok(choices)
    }

    /// Tallies the usable ids from `first` on.
    fn ids_from(&self, first: Id, walk: &Walk) -> Above {
        let rules = &self.problem().rules;
        let mut above = Above { by_label: vec![0; rules.labels.len()], by_class: Tally::default() };
        for id in first..rules.elements as Id {
            if let Some(step) = walk.ranker.move_of(id, &self.counter.classes) {
                above.by_label[rules.label_of[id as usize]] += 1;
                above.by_class.add(step.taken, 1);
            }
        }
        above
    }

    /// How many rows go on with an id that has this `opening`, and end above the compared id.
    fn rows_opened(
        &mut self,
        opening: Opening,
        above: &Above,
        walk: &Walk,
        endings: &mut Endings,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        let step = opening.step;
        let Some(next) = self.counter.classes.after(walk.ranker.state(), step) else {
            return Ok(BigUint::ZERO);
        };
        if step.place + 1 == self.problem().length {
            return Ok(u8::from(opening.is_above).into());
        }
        let mut rows = BigUint::ZERO;
        for &(class, ids) in self.above_after(opening, above).entries() {
            if let Entry::Vacant(unknown) = endings.entry((step, class)) {
                let ways = self.ways_to_end_on_one(class, &next, step.place + 1, budget)?;
                unknown.insert(ways);
            }
            rows += &endings[&(step, class)] * ids;
        }
        Ok(rows)
    }

    /// By class: the usable ids that are `above`, once an id with this `opening` has been taken.
    fn above_after(&mut self, opening: Opening, above: &Above) -> Tally {
        let Opening { step, is_above, above_in_label, .. } = opening;
        let classes = &mut self.counter.classes;
        let mut after = Tally::default();
        for &(class, ids) in above.by_class.entries() {
            let of_other_labels = if class == step.taken { ids - above_in_label } else { ids };
            if let Some(class) = classes.other_after(class, step) {
                after.add(class, of_other_labels);
            }
        }
        if let Some(class) = classes.taken_after(step) {
            after.add(class, above_in_label - u32::from(is_above));
        }
        after
    }

    /// The ways to fill the places from `place` on so that one given id of a `class` is last. The
    /// ways to end on its label are all the ways, less those in which the label avoids the end.
    fn ways_to_end_on_one(
        &mut self,
        class: ClassId,
        state: &Tally,
        place: usize,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        let counter = &mut self.counter;
        let mut avoiding = state.clone();
        avoiding.remove(class);
        avoiding.add(counter.classes.avoiding_last_place(class), 1);
        let all = counter.completions(state, place, budget)?;
        let others = counter.completions(&avoiding, place, budget)?;
        Ok((all - others) / counter.classes.get(class).elements())
    }
}
