//! The methods that draw nearly uniform rows, by mixing a row that keeps the rules.

use std::sync::Arc;

use super::attempt::{Approximate, Attempt};
use super::engine::Engine;
use crate::algo::Generator;
use crate::family::ruled::annealing;
use crate::family::ruled::faults::Faults;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::{Rules, Setup};
use crate::math::budget::{ANNEALING, BRIEF_ANNEALING};

/// Anneals each row, if a brief trial finds one.
pub fn anneal_briefly(_: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    anneal_within(problem, BRIEF_ANNEALING)
}

/// Anneals each row, if a long trial finds one.
pub fn anneal(_: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    anneal_within(problem, ANNEALING)
}

/// Mixes the first row in dictionary order, if the search finds that.
pub fn mix_first_row(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    let first = match engine.first_row(problem.length) {
        Ok(Some(stepper)) => stepper.row(problem.length),
        Ok(None) => return Attempt::Answered(Approximate::NoRows),
        Err(refusal) => return Attempt::Refused(refusal),
    };
    let draw = annealing::draw_from(problem.clone(), first);
    Attempt::Answered(Approximate::Direct(draw))
}

/// Mixes the start of a full row without repeats. A row that takes nearly all the elements is hard
/// to anneal, as its groups are not known in advance like those of a full row.
pub fn mix_cut_row(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    let setup = Setup { repeat_up_to: None, ..engine.rules.setup.clone() };
    let elements = setup.stock.ids.len();
    if problem.is_full || problem.length > elements {
        return Attempt::Passed;
    }
    let rules = Rules::new(setup).expect("the chains had no cycle before");
    let full = Arc::new(Problem::new(Arc::new(rules), elements));
    if !full.is_possible {
        return Attempt::Passed;
    }
    let Some(mut row) = annealing::any_row(full, ANNEALING) else { return Attempt::Passed };
    row.truncate(problem.length);
    if !Faults::new(problem.clone()).allow(&row) {
        return Attempt::Passed;
    }
    Attempt::Answered(Approximate::Direct(annealing::draw_from(problem.clone(), row)))
}

fn anneal_within(problem: &Arc<Problem>, effort: u64) -> Attempt<Approximate> {
    match annealing::draw_if_found(problem.clone(), effort) {
        Some(draw) => Attempt::Answered(Approximate::Direct(draw)),
        None => Attempt::Passed,
    }
}
