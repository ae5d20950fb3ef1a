//! Dictionary order less the rows that break a rule.
//!
//! The [`rules`] are laid on the places of one length, as a [`problem`]. Three parts work on that:
//!
//! - [`search`] lists the rows. It counts nothing, and so works however tangled the rules are. It
//!   is a tree of prefixes, which gives it blocks, and a way to step over whole subtrees.
//! - [`count`] gives counts and indices where that is within reach.
//! - [`random`] draws rows without counting, and tests them by their [`faults`].
//!
//! Where groups stand together, the problem is first cut into smaller [`parts`]. Where no exact
//! draw is within reach, [`annealing`] comes near to uniform.
//!
//! No part suits all rules. [`methods`] lists what is tried for each job, and in which order.
//! Where a glance at the rules shows that there is no row, [`reasons`] says why.

pub mod annealing;
mod clusters;
mod count;
mod faults;
mod layers;
mod methods;
mod parts;
mod precedence;
mod problem;
mod random;
pub mod reasons;
mod required;
pub mod rules;
mod search;
#[cfg(test)]
pub mod tests;

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::Zero;

use super::Family;
use super::draw::{self, Draw, NearDraw};
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result, Work};
use crate::math::budget::{self, MODERATE_DRAW, QUICK_DRAW, SLOW_DRAW, refuse_if};
use count::ranker::Ranker;
pub use count::readings::Readings;
pub use faults::Faults;
use methods::attempt::{Approximate, CountRequest, DrawRequest, Exact, JumpRequest, Landing};
use methods::counting;
use methods::engine::Engine;
pub use problem::Problem;
use random::proposal::Sampler;
use random::sieve;
use rules::Rules;
use search::Stepper;
pub use search::{Backtracker, FirstRow};

/// [`Family::plainly_exceeds`] takes a search here, so it is asked for only this many lengths.
const LENGTHS_WORTH_ASKING: usize = 64;

/// The family of straight rows under rules. It hands each job to a list of [`methods`].
pub struct Ruled {
    engine: Engine,
}

impl Ruled {
    pub fn new(rules: Rules) -> Self {
        Self { engine: Engine::new(rules, methods::FORMULAS, methods::PROPOSERS) }
    }

    /// Uniform rows from which circles can be sieved, if a few come in about so many `nanoseconds`.
    pub fn sampler(self, length: usize, nanoseconds: f64) -> Option<Sampler> {
        let request = DrawRequest { problem: self.engine.problem(length), nanoseconds };
        match self.engine.try_in_turn(methods::DRAWING_FOR_CIRCLES, &request).ok()? {
            Exact::Direct(sampler) => Some(sampler),
            Exact::ByIndex => {
                let mut counts = self.counts(length..=length).ok()?;
                let count = counts.pop()?;
                if count.is_zero() {
                    return None;
                }
                let cost = counting::jump_cost(&self.engine.new_counter(request.problem));
                Some(Sampler { draw: draw::by_index(self, length, count), nanoseconds: cost })
            }
        }
    }

    /// The rows from `row` on, which keeps the rules.
    pub fn start_at(&self, row: &[Id]) -> Box<dyn Generator> {
        Box::new(self.engine.stepper_at(row))
    }

    /// The rows from `index` on, unless there are none.
    fn rows_from(&self, length: usize, index: &BigUint) -> Result<Option<Stepper>> {
        if index.is_zero() {
            return self.engine.first_row(length);
        }
        let request = JumpRequest { length, index: index.clone() };
        Ok(match self.engine.try_in_turn(methods::JUMPING_ONCE, &request)? {
            Landing::PastTheEnd => None,
            Landing::Row(row) => Some(self.engine.stepper_at(&row)),
            Landing::Stepper(stepper) => Some(*stepper),
        })
    }
}

impl Order for Ruled {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let request = JumpRequest { length, index: index.clone() };
        Ok(match self.engine.try_in_turn(methods::JUMPING_OFTEN, &request)? {
            Landing::PastTheEnd => None,
            Landing::Row(row) => Some(row),
            Landing::Stepper(stepper) => Some(stepper.row(length)),
        })
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(stepper) = self.rows_from(length, index)? else { return Ok(None) };
        Ok(Some(Box::new(stepper)))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        self.engine.with_counter(row.len(), |counter, budget| {
            Ranker::new(counter).rank(row, counter, budget)
        })
    }
}

impl Family for Ruled {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let rules = &self.engine.rules;
        let mut counts: Vec<BigUint> = Vec::new();
        let mut places = 0;
        for length in lengths.clone() {
            // A row of this length could be cut down to the last length, which has no rows.
            if rules.survive_cutting() && counts.last().is_some_and(BigUint::is_zero) {
                break;
            }
            // Each length has a counter of its own, which takes memory even if it has little to do.
            places += rules.counter_places(length);
            refuse_if(places > budget::COUNTER_PLACES, Work::Lengths)?;
            let request = CountRequest { length, lengths_before: counts.len() };
            let count = self.engine.try_in_turn(methods::COUNTING, &request)?;
            counts.push(count);
        }
        counts.resize(lengths.count(), BigUint::ZERO);
        Ok(counts)
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        // Annealing is made for rules on spacing, so there the exact methods get half the time.
        let has_spacing = self.engine.rules.setup.demands.has_spacing;
        let nanoseconds = if has_spacing { SLOW_DRAW / 2.0 } else { SLOW_DRAW };
        let request = DrawRequest { problem: self.engine.problem(length), nanoseconds };
        match self.engine.try_in_turn(methods::EXACT_DRAWING, &request) {
            Ok(Exact::Direct(sampler)) => Some(sampler.draw),
            Ok(Exact::ByIndex) => None,
            Err(refusal) => Some(draw::refused(refusal)),
        }
    }

    fn draw_nearly(&self, length: usize) -> Option<NearDraw> {
        let problem = self.engine.problem(length);
        if !problem.is_possible {
            return None;
        }
        match self.engine.try_in_turn(methods::APPROXIMATE_DRAWING, &problem) {
            Ok(Approximate::NoRows) => Some(draw::refused(Error::no_rows())),
            Ok(Approximate::AsExact) => self.draw(length).map(draw::as_near),
            Ok(Approximate::Direct(draw)) => Some(draw),
            Err(refusal) => Some(draw::refused(refusal)),
        }
    }

    fn has_rows(&self, length: usize) -> Result<bool> {
        // A random row may be much easier to find than the first.
        let problem = self.engine.problem(length);
        if sieve::quickest(self.engine.proposers, &problem, QUICK_DRAW).is_some() {
            return Ok(true);
        }
        match self.engine.first_row(length) {
            Ok(first) => Ok(first.is_some()),
            Err(refusal) => match sieve::quickest(self.engine.proposers, &problem, MODERATE_DRAW) {
                Some(_) => Ok(true),
                None => Err(refusal),
            },
        }
    }

    fn lengths_worth_asking(&self) -> usize {
        LENGTHS_WORTH_ASKING
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        // Stepping cannot reach an index this large, so only a count could tell.
        if rows.bits() >= 64 {
            return false;
        }
        matches!(self.rows_from(length, rows), Ok(Some(_)))
    }
}
