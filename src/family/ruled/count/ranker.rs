//! Filling real places with real ids while a counter follows: from rows to indices, and back.
//!
//! An id *opens* the rows that have it at the next place. Under `before a b` on `a b c`, `a` opens
//! two rows at the first place, `b` none and `c` one. So the row at index 2 starts with `c`, and
//! has index 0 among the rows that `c` opens.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::classes::{ClassId, Classes, Move};
use super::counter::Counter;
use super::tally::Tally;
use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::family::ruled::problem::Constraint;
use crate::math::budget::{Budget, afford_count};
use crate::math::counts::{log2_factorial, symmetries};
use crate::rule::Label;

/// A jump or a rank looks at every id at every place, and each look takes about this long.
pub const NANOSECONDS_PER_ID: f64 = 8.0;
/// At each place, the additions and products take about this long for each word of a count.
const NANOSECONDS_PER_WORD: f64 = 40.0;
/// Multiplying or dividing counts of w words takes about this long, times w to the power 1.5.
const NANOSECONDS_PER_PRODUCT: f64 = 30.0;
/// A move takes about this long, and so much longer for each class of the state.
const NANOSECONDS_PER_MOVE: usize = 200;
const NANOSECONDS_PER_CLASS: usize = 60;

/// Consecutive candidates for a place that each open the same number of rows.
pub(super) struct Candidates {
    pub ids: Vec<Id>,
    pub rows_each: BigUint,
}

/// All that decides how many rows an id opens at the next place.
#[derive(Clone, Copy, PartialEq)]
struct Opening {
    step: Move,
    unused_copies: u32,
}

/// A prefix, both as real ids and as the counter's state.
pub struct Ranker {
    /// The next place to be filled.
    place: usize,
    /// By id: its unused copies.
    unused: Vec<u32>,
    /// By label: its class, while it is usable.
    class_of: Vec<Option<ClassId>>,
    /// The tally of `class_of`.
    state: Tally,
    /// How many times the counter counts each distinct way to finish. In full rows it treats copies
    /// as different elements, so for `a a a b b` this starts as 3! · 2!.
    overcount: BigUint,
}

impl Ranker {
    /// Stands at the start of a row. Every later call must be given the same counter.
    pub fn new(counter: &Counter) -> Self {
        let class_of = counter.classes.initial.clone();
        let state: Tally = class_of.iter().flatten().copied().collect();
        let unused = counter.classes.problem.rules.copies.clone();
        Self { place: 0, unused, class_of, state, overcount: BigUint::ONE }
    }

    /// Like [`Self::new`] for different elements, without the ids below `smallest`. `None` if the
    /// row needs one of those.
    pub(super) fn without_ids_below(smallest: Id, counter: &mut Counter) -> Option<Self> {
        let mut this = Self::new(counter);
        let classes = &mut counter.classes;
        let problem = classes.problem.clone();
        this.unused[..smallest as usize].fill(0);
        for (label, class) in this.class_of.iter_mut().enumerate() {
            let Some(whole) = *class else { continue };
            let ids = &problem.rules.labels[label].ids;
            let dropped = ids.partition_point(|&id| id < smallest);
            if dropped == ids.len() {
                *class = None;
            } else if dropped > 0 {
                *class = Some(classes.with_elements(whole, ids.len() - dropped));
            }
        }
        let is_left = |&label: &Label| this.class_of[label].is_some();
        let mut required_sets = problem.required_sets.sets.iter();
        if !problem.required.iter().all(is_left)
            || !required_sets.all(|set| set.iter().any(is_left))
        {
            return None;
        }
        this.state = this.class_of.iter().flatten().copied().collect();
        Some(this)
    }

    pub(super) fn state(&self) -> &Tally {
        &self.state
    }

    /// The number of rows. This also sets the overcount, so jumps and ranks begin with it.
    pub fn count(&mut self, counter: &mut Counter, budget: &mut Budget) -> Result<BigUint> {
        debug_assert_eq!(self.place, 0);
        let problem = &counter.classes.problem;
        if !problem.is_possible {
            return Ok(BigUint::ZERO);
        }
        if problem.is_full {
            let bits = log2_factorial(problem.length);
            afford_count(bits)?;
            let words = bits / 64.0;
            budget.afford(words.powf(1.5) * NANOSECONDS_PER_PRODUCT)?;
            self.overcount = symmetries(&self.unused);
        }
        let completions = counter.completions(&self.state, 0, budget)?;
        Ok(completions / &self.overcount)
    }

    /// The row at `index`, if there are more rows than that.
    pub fn row_at(
        mut self,
        index: &BigUint,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Id>>> {
        let count = self.count(counter, budget)?;
        self.afford_walks(1.0, &count, counter, budget)?;
        if *index >= count {
            return Ok(None);
        }
        let mut index = index.clone();
        let mut row: Vec<Id> = Vec::new();
        while self.place < counter.classes.problem.length {
            let choices = self.choices(counter, budget)?;
            let id = choose(&choices, &mut index);
            row.push(id);
            self.take(id, counter);
        }
        Ok(Some(row))
    }

    /// The index of `row`: at each place, the rows that the smaller ids open are added up.
    pub fn rank(
        mut self,
        row: &[Id],
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        let count = self.count(counter, budget)?;
        self.afford_walks(1.0, &count, counter, budget)?;
        if count.is_zero() {
            return Err(Error::NotInSequence);
        }
        let mut before = BigUint::ZERO;
        for &id in row {
            let choices = self.choices(counter, budget)?;
            before += rows_before(&choices, id).ok_or(Error::NotInSequence)?;
            self.take(id, counter);
        }
        Ok(before)
    }

    /// Whether some row goes on with `id`.
    pub fn opens_a_row(&self, id: Id, counter: &mut Counter, budget: &mut Budget) -> Result<bool> {
        // The move itself takes time, even if the count after it is in the memo.
        let classes = self.state.entries().len();
        budget.spend(NANOSECONDS_PER_MOVE + NANOSECONDS_PER_CLASS * classes, 0)?;
        let Some(step) = self.move_of(id, &counter.classes) else { return Ok(false) };
        let ways = self.ways_after(step, counter, budget)?;
        Ok(!ways.is_zero())
    }

    /// Refuses so many `walks` along a whole row, among `count` rows, if they would take too long.
    pub(super) fn afford_walks(
        &self,
        walks: f64,
        count: &BigUint,
        counter: &Counter,
        budget: &Budget,
    ) -> Result<()> {
        let words = (count.bits() + self.overcount.bits()) as f64 / 64.0;
        let looks = NANOSECONDS_PER_ID * self.unused.len() as f64;
        let division = words * self.overcount.bits() as f64 / 64.0;
        let recounts = counter.recount_cost(self.state.entries().len());
        let each_place = looks + NANOSECONDS_PER_WORD * words + division + recounts;
        let cost = walks * counter.classes.problem.length as f64 * each_place;
        budget.afford(cost).map_err(|_| Work::Index.refusal())
    }

    /// The ids that open a row at the next place, ascending. Each different [`Opening`] is counted
    /// only once.
    pub(super) fn choices(
        &self,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<Vec<Candidates>> {
        let mut choices: Vec<Candidates> = Vec::new();
        let mut counted: Vec<(Opening, BigUint)> = Vec::new();
        let mut previous: Option<Opening> = None;
        for id in 0..self.unused.len() as Id {
            let Some(step) = self.move_of(id, &counter.classes) else { continue };
            let opening = Opening { step, unused_copies: self.unused[id as usize] };
            if previous != Some(opening) {
                let rows_each = match counted.iter().find(|(other, _)| *other == opening) {
                    Some((_, rows)) => rows.clone(),
                    None => {
                        let rows = self.rows_opened(opening, counter, budget)?;
                        counted.push((opening, rows.clone()));
                        rows
                    }
                };
                choices.push(Candidates { ids: Vec::new(), rows_each });
                previous = Some(opening);
            }
            choices.last_mut().expect("the first id opens a choice").ids.push(id);
        }
        choices.retain(|choice| !choice.rows_each.is_zero());
        Ok(choices)
    }

    /// How many distinct rows go on with an id that has this `opening`.
    fn rows_opened(
        &self,
        opening: Opening,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        let ways = self.ways_after(opening.step, counter, budget)?;
        if !counter.classes.problem.is_full {
            return Ok(ways);
        }
        // Taking one of the copies divides the overcount by their number.
        Ok(ways * opening.unused_copies / &self.overcount)
    }

    /// The counter's number of ways to finish after `step`.
    pub(super) fn ways_after(
        &self,
        step: Move,
        counter: &mut Counter,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        match counter.classes.after(&self.state, step) {
            Some(next) => counter.completions(&next, self.place + 1, budget),
            None => Ok(BigUint::ZERO),
        }
    }

    /// The move that puts `id` at the next place, unless the id is used up, or its label is no
    /// longer usable or is the avoider of that place.
    #[inline]
    pub(super) fn move_of(&self, id: Id, classes: &Classes) -> Option<Move> {
        let problem = &classes.problem;
        let label = problem.rules.label_of[id as usize];
        let unused = self.unused[id as usize];
        let avoider = problem.avoider[self.place];
        if unused == 0 || avoider == Some(label) {
            return None;
        }
        Some(Move {
            place: self.place,
            avoider: avoider.and_then(|avoider| self.class_of[avoider]),
            taken: self.class_of[label]?,
            copies: if problem.is_full { 1 } else { unused },
        })
    }

    /// Fills the next place with an id that opens a row. Each label's class changes as the state
    /// does in [`Classes::after`].
    pub fn take(&mut self, id: Id, counter: &mut Counter) {
        let classes = &mut counter.classes;
        let problem = classes.problem.clone();
        let label = problem.rules.label_of[id as usize];
        let step = self.move_of(id, classes).expect("a choice is a move");
        self.state = classes.after(&self.state, step).expect("a choice opens a row");

        if let (Some(avoider), Some(class)) = (problem.avoider[self.place], step.avoider) {
            self.class_of[avoider] = Some(classes.avoider_after(class, self.place));
        }
        if problem.has(Constraint::Watches) || !problem.required_sets.is_empty() {
            self.update_other_labels(step, classes);
        }
        self.class_of[label] = classes.taken_after(step);
        for &earlier in &problem.rules.labels[label].earlier {
            self.class_of[earlier] = None;
        }

        if problem.is_full {
            self.overcount /= self.unused[id as usize];
        }
        if !problem.rules.may_repeat() {
            self.unused[id as usize] -= 1;
        }
        self.place += 1;
    }

    /// Updates the class of each label that is watched or in a required set, for the element that
    /// `step` takes.
    fn update_other_labels(&mut self, step: Move, classes: &mut Classes) {
        // A list that comes back to end a circle leaves out the labels that are not watched too.
        let is_circular = classes.problem.is_circular;
        // Many labels share a class, and each class is worked out once.
        let mut becomes: FxHashMap<ClassId, Option<ClassId>> = FxHashMap::default();
        for class in &mut self.class_of {
            let Some(id) = *class else { continue };
            let is_read =
                !classes.get(id).listings.is_empty() || !classes.get(id).lacking_sets.is_empty();
            if is_read || is_circular {
                *class = *becomes.entry(id).or_insert_with(|| classes.other_after(id, step));
            }
        }
    }
}

/// How many rows the `choices` below `id` open, if `id` is among the choices.
pub(super) fn rows_before(choices: &[Candidates], id: Id) -> Option<BigUint> {
    if !choices.iter().any(|choice| choice.ids.binary_search(&id).is_ok()) {
        return None;
    }
    let rows_below_id =
        |choice: &Candidates| &choice.rows_each * choice.ids.partition_point(|&other| other < id);
    Some(choices.iter().map(rows_below_id).sum())
}

/// The id among `choices` that opens the row at `index`. The index becomes that of the same row
/// among the rows that this id opens.
pub(super) fn choose(choices: &[Candidates], index: &mut BigUint) -> Id {
    for Candidates { ids, rows_each } in choices {
        let rows = rows_each * ids.len();
        if *index < rows {
            let (nth, rest) = index.div_rem(rows_each);
            *index = rest;
            return ids[nth.to_usize().expect("it is below the number of ids")];
        }
        *index -= rows;
    }
    unreachable!("the index is below the rows of all the choices")
}
