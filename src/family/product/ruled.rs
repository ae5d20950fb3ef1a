//! A product under rules. Its rows are listed from a tree, and numbered by counting.
//!
//! An index is found place by place. The rows that share a prefix are cut into a stretch for each id
//! of the next list, and the solver tells the length of the stretch for each class. In `a b` by
//! `x y z`, where `a` excludes `x`, the stretches of `a` and `b` have 2 and 3 rows. So the index 3 is
//! row 1 of those that start with `b`.

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::rules::{ClassId, ProductRules};
use super::solver::{Goal, Solver};
use super::tree::ProductTree;
use crate::algo::{Generator, Id, Order, identity};
use crate::error::{Error, Result, Work};
use crate::family::Family;
use crate::family::draw::{self, Draw, NearDraw};
use crate::family::tree::TreeRows;
use crate::math::budget;
use crate::math::counts::last_where;

/// Up to this index, stepping is tried first. It is quick even where counting would be refused.
const FEW_STEPS: u64 = 10_000;
/// A sieve that keeps its first rows within so many tries is quicker than a jump.
const QUICK_TRIES: f64 = 100.0;
/// Roughly the nanoseconds that a sieve takes for each place of a row.
const SIEVE_PLACE_COST: f64 = 100.0;
/// How often a nearly uniform row is offered another id, for each of its places.
const CHANGES_PER_PLACE: usize = 50;

/// Its only length is the number of lists.
pub struct RuledProduct {
    rules: Arc<ProductRules>,
    /// All counts and jumps share its memo.
    counter: Mutex<Solver>,
    count: OnceLock<Result<BigUint>>,
}

/// The rows that share a prefix, by the id that follows it.
struct Stretches<'a> {
    rules: &'a ProductRules,
    /// Each live class of the next list, with the rows that any one of its ids starts.
    rows_by_class: Vec<(ClassId, BigUint)>,
}

impl Stretches<'_> {
    /// The rows in the stretches of the ids below `id`.
    fn rows_before(&self, id: Id) -> BigUint {
        let classes = self.rows_by_class.iter();
        classes.map(|(class, rows)| rows * self.rules.classes[*class].ids_below(id)).sum()
    }

    /// The rows in the stretch of `id`.
    fn rows_with(&self, id: Id) -> BigUint {
        self.rows_before(id + 1) - self.rows_before(id)
    }
}

impl RuledProduct {
    pub fn new(rules: Arc<ProductRules>) -> Self {
        let counter = Mutex::new(Solver::new(rules.clone(), Goal::Count));
        Self { rules, counter, count: OnceLock::new() }
    }

    /// The counter, with every place open and a whole budget.
    fn counter(&self) -> MutexGuard<'_, Solver> {
        let mut counter = self.counter.lock().expect("counting does not panic");
        counter.row.open_all();
        counter.renew();
        counter
    }

    fn count(&self) -> Result<BigUint> {
        self.count.get_or_init(|| self.counter().ways()).clone()
    }

    /// The stretches at `place`. The `counter` holds the prefix before that place, and so many
    /// `rows` start with that prefix.
    fn stretches(
        &self,
        counter: &mut Solver,
        place: usize,
        rows: &BigUint,
    ) -> Result<Stretches<'_>> {
        let region = counter.row.region_of(place);
        let mut stretches = Stretches { rules: &self.rules, rows_by_class: Vec::new() };
        let classes: Vec<ClassId> = counter.row.live_classes(place).collect();
        for class in classes {
            stretches.rows_by_class.push((class, counter.ways_with(class, &region, 0)?));
        }
        // So far these are the ways within the region. Each goes with every way outside it.
        let ways_outside = rows / stretches.rows_before(self.rules.lists[place].end);
        // Long numbers take about a step for each byte.
        counter.row.steps += rows.bits() / u64::from(u8::BITS);
        for (_, ways) in &mut stretches.rows_by_class {
            *ways *= &ways_outside;
        }
        Ok(stretches)
    }

    /// A generator on the row at `index`, by passing the rows before it. The refusal of an index
    /// that is out of reach blames the count, which is the better way there.
    fn step_to(&self, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let refusal = Work::RuledCount.refusal();
        let Some(rows) = index.to_u64() else { return Err(refusal) };
        let Some(tree) = ProductTree::first(self.rules.clone())? else { return Ok(None) };
        let mut generator = TreeRows::new(tree, true);
        let skipped = generator.skip(rows, budget::SEARCH)?;
        if skipped.is_past_end {
            return Ok(None);
        }
        if skipped.rows < rows {
            return Err(refusal);
        }
        Ok(Some(Box::new(generator)))
    }

    /// Random rows of the whole product, less those that break a rule.
    fn sieve(&self, most_tries: f64) -> Option<Draw> {
        let rules = self.rules.clone();
        let proposal = draw::independent(rules.lists.to_vec());
        let sieved = draw::sieved(proposal, move |_, row| rules.allow(row), most_tries)?;
        Some(sieved.draw)
    }

    /// Fills the places in a random order, each with any id that leads on. That favours the ids that
    /// leave few ways, so random changes then even the rows out (Metropolis, Rosenbluth, Rosenbluth,
    /// Teller and Teller, "Equation of State Calculations by Fast Computing Machines", 1953).
    fn fill_and_stir(&self) -> Draw {
        let rules = self.rules.clone();
        let places = rules.lists.len();
        let mut solver = Solver::new(rules.clone(), Goal::Find);
        Box::new(move |dice, row| {
            solver.row.open_all();
            solver.renew();
            row.resize(places, 0);
            let mut order = identity(places);
            dice.shuffle(&mut order, places);
            for place in order {
                row[place as usize] = solver.admit_any(place as usize, dice)?;
            }
            for _ in 0..CHANGES_PER_PLACE * places {
                let place = dice.below(places);
                let list = &rules.lists[place];
                let id = list.start + dice.below(list.len()) as Id;
                if rules.allow_change(row, id) {
                    row[place] = id;
                }
            }
            Ok(())
        })
    }
}

impl Order for RuledProduct {
    fn row_at(&self, _length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let mut rows = self.count()?;
        if *index >= rows {
            return Ok(None);
        }
        let mut index = index.clone();
        let mut counter = self.counter();
        let mut row: Vec<Id> = Vec::new();
        for (place, list) in self.rules.lists.iter().enumerate() {
            let stretches = self.stretches(&mut counter, place, &rows)?;
            let ids = list.start as usize..=list.end as usize - 1;
            let id = last_where(ids, |id| stretches.rows_before(id as Id) <= index) as Id;
            index -= stretches.rows_before(id);
            rows = stretches.rows_with(id);
            counter.row.fill(self.rules.class_of(id));
            row.push(id);
        }
        Ok(Some(row))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        if index.is_zero() {
            let first = ProductTree::first(self.rules.clone())?;
            return Ok(first.map(|tree| TreeRows::boxed(tree, true)));
        }
        if *index <= FEW_STEPS.into()
            && let Ok(generator) = self.step_to(index)
        {
            return Ok(generator);
        }
        match self.row_at(length, index) {
            Ok(Some(row)) => {
                Ok(Some(TreeRows::boxed(ProductTree::at(self.rules.clone(), &row), false)))
            }
            Ok(None) => Ok(None),
            Err(_) => self.step_to(index),
        }
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let has_one_of_each = self.rules.lists.iter().zip(row).all(|(list, id)| list.contains(id));
        if !has_one_of_each || !self.rules.allow(row) {
            return Err(Error::NotInSequence);
        }
        let mut rows = self.count()?;
        let mut index = BigUint::ZERO;
        let mut counter = self.counter();
        for (place, &id) in row.iter().enumerate() {
            let stretches = self.stretches(&mut counter, place, &rows)?;
            index += stretches.rows_before(id);
            rows = stretches.rows_with(id);
            counter.row.fill(self.rules.class_of(id));
        }
        Ok(index)
    }
}

impl Family for RuledProduct {
    fn counts(&self, _lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        Ok(vec![self.count()?])
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        if let Some(quick) = self.sieve(QUICK_TRIES) {
            return Some(quick);
        }
        // If the rows can be counted, the caller jumps to a random index.
        if self.count().is_ok() {
            return None;
        }
        self.sieve(budget::SLOW_DRAW / (SIEVE_PLACE_COST * length as f64))
    }

    fn draw_nearly(&self, length: usize) -> Option<NearDraw> {
        if self.has_rows(length) != Ok(true) {
            return None;
        }
        if let Some(quick) = self.sieve(QUICK_TRIES) {
            return Some(draw::as_near(quick));
        }
        if self.count().is_ok() {
            return None;
        }
        Some(draw::as_near(self.fill_and_stir()))
    }

    fn plainly_exceeds(&self, _length: usize, rows: &BigUint) -> bool {
        *rows <= FEW_STEPS.into() && matches!(self.step_to(rows), Ok(Some(_)))
    }

    fn has_rows(&self, _length: usize) -> Result<bool> {
        let ways = Solver::new(self.rules.clone(), Goal::Find).ways()?;
        Ok(!ways.is_zero())
    }
}
