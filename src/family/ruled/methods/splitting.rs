//! The methods that split a problem into its parts, and deal with each part by itself.

use std::sync::Arc;

use num_bigint::BigUint;

use super::attempt::{Attempt, CountRequest};
use super::counting;
use super::engine::Engine;
use crate::error::Result;
use crate::family::draw::Draw;
use crate::family::ruled::count::counter::Counter;
use crate::family::ruled::count::ranker::Ranker;
use crate::family::ruled::parts::{Gaps, Split};
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::random::proposal::{Proposal, Proposer, Sampler};
use crate::family::ruled::random::{fixed, sieve};
use crate::math::budget::{Budget, COUNTING_PARTS, QUICK_DRAW};

/// The nanoseconds for copying one element from its part into the whole row.
const NANOSECONDS_PER_PLACE: f64 = 3.0;

/// Multiplies the counts of the parts, if no rule reaches across them.
pub fn count(engine: &Engine, request: &CountRequest) -> Attempt<BigUint> {
    let Some(split) = complete_split(&engine.problem(request.length)) else {
        return Attempt::Passed;
    };
    product_of_counts(engine, &split, &mut Budget::half()).into()
}

fn complete_split(problem: &Problem) -> Option<Split> {
    Split::of(problem, Gaps::Weakened).filter(|split| split.is_complete)
}

fn product_of_counts(engine: &Engine, split: &Split, budget: &mut Budget) -> Result<BigUint> {
    let mut product = BigUint::ONE;
    for part in split.problems() {
        product *= match complete_split(part) {
            Some(smaller) => product_of_counts(engine, &smaller, budget)?,
            None => {
                let mut counter = engine.new_counter(part.clone());
                Ranker::new(&counter).count(&mut counter, budget)?
            }
        };
    }
    Ok(product)
}

/// How the rows of one part can be drawn.
enum PartRows {
    Exact(Sampler),
    /// No exact method is quick enough.
    TooHard,
    NoRows,
}

/// Rows whose parts are each uniform. A part that is too hard is only shuffled, which leaves its rules
/// to the sieve of the whole row. That sieve may have far more time than any part gets.
pub fn proposal(problem: &Arc<Problem>, proposers: &[Proposer]) -> Option<Proposal> {
    let split = Split::of(problem, Gaps::Weakened)?;
    let mut keeps: &[Constraint] =
        if split.is_complete { &Constraint::ALL } else { &[Constraint::Chains] };
    let mut draws: Vec<Draw> = Vec::new();
    let mut nanoseconds = NANOSECONDS_PER_PLACE * problem.length as f64;
    let mut time_for_counts = COUNTING_PARTS;
    for part in split.problems() {
        let sampler = match part_rows(part, proposers, &mut time_for_counts) {
            PartRows::Exact(sampler) => sampler,
            PartRows::TooHard => {
                keeps = &[];
                Sampler { draw: fixed::draw(part.clone()), nanoseconds: fixed::cost(part) }
            }
            PartRows::NoRows => return None,
        };
        draws.push(sampler.draw);
        nanoseconds += sampler.nanoseconds;
    }
    Some(Proposal { draw: split.join(draws), nanoseconds, keeps })
}

/// Looks for uniform rows of one `part`. Thousands of parts may ask, so none gets a long trial, and
/// all share the `time_for_counts`.
fn part_rows(part: &Arc<Problem>, proposers: &[Proposer], time_for_counts: &mut usize) -> PartRows {
    let sieved = match sieve::quickest_in_short_trial(proposers, part) {
        Some(sampler) if sampler.nanoseconds <= QUICK_DRAW => return PartRows::Exact(sampler),
        Some(slow) => PartRows::Exact(slow),
        None => PartRows::TooHard,
    };
    if *time_for_counts == 0 {
        return sieved;
    }
    let mut budget = Budget::small();
    let counted = counting::sampler(Counter::new(part.clone(), &[]), &mut budget);
    *time_for_counts = time_for_counts.saturating_sub(budget.nanoseconds);
    match counted {
        Ok(Some(sampler)) => PartRows::Exact(sampler),
        Ok(None) => PartRows::NoRows,
        Err(_) => sieved,
    }
}
