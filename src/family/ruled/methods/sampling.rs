//! The methods that draw rows without counting them.

use std::sync::Arc;

use super::attempt::{Approximate, Attempt, DrawRequest, Exact};
use super::counting;
use super::engine::Engine;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::{annealing, sieve};
use crate::math::budget::{QUICK_DRAW, TRIAL};

/// Takes a sampler that is quicker than any jump.
pub fn quick(engine: &Engine, request: &DrawRequest) -> Attempt<Exact> {
    sampler_within(engine, &request.problem, QUICK_DRAW)
}

/// Takes a sampler that needs up to all the time of the request, unless a jump is likely quicker.
pub fn slow(engine: &Engine, request: &DrawRequest) -> Attempt<Exact> {
    if request.nanoseconds <= QUICK_DRAW || counting::is_easy(engine, &request.problem) {
        return Attempt::Passed;
    }
    sampler_within(engine, &request.problem, request.nanoseconds)
}

/// Takes an exact sampler if a short trial finds one whose rows come quickly.
pub fn prefer_exact(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    match sieve::quickest(engine.proposers, problem, TRIAL) {
        Some(sampler) if sampler.nanoseconds <= QUICK_DRAW => {
            Attempt::Answered(Approximate::Direct(sampler.draw))
        }
        _ => Attempt::Passed,
    }
}

/// Anneals each row. Whether that succeeds shows only when the row is drawn.
pub fn anneal(_: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    let is_circular = false;
    Attempt::Answered(Approximate::Direct(annealing::draw(problem.clone(), is_circular)))
}

fn sampler_within(engine: &Engine, problem: &Arc<Problem>, nanoseconds: f64) -> Attempt<Exact> {
    match sieve::quickest(engine.proposers, problem, nanoseconds) {
        Some(sampler) => Attempt::Answered(Exact::Direct(sampler)),
        None => Attempt::Passed,
    }
}
