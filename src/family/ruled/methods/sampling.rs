//! The methods that draw rows without counting them.

use std::sync::Arc;

use super::attempt::{Approximate, Attempt, DrawRequest, Exact};
use super::counting;
use super::engine::Engine;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::sieve;
use crate::math::budget::{MODERATE_DRAW, QUICK_DRAW, QUICK_SIEVE_PER_PLACE, TRIAL};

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

/// Takes an exact sampler if a short trial finds one whose rows come as quickly as annealed ones.
pub fn prefer_exact(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    let time_to_beat = QUICK_DRAW.max(QUICK_SIEVE_PER_PLACE * problem.length as f64);
    match sieve::quickest(engine.proposers, problem, TRIAL) {
        Some(sampler) if sampler.nanoseconds <= time_to_beat => {
            Attempt::Answered(Approximate::exactly(sampler))
        }
        _ => Attempt::Passed,
    }
}

/// Takes an exact sampler that gives a few rows in about a second.
pub fn fall_back(engine: &Engine, problem: &Arc<Problem>) -> Attempt<Approximate> {
    match sieve::quickest(engine.proposers, problem, MODERATE_DRAW) {
        Some(sampler) => Attempt::Answered(Approximate::exactly(sampler)),
        None => Attempt::Passed,
    }
}

fn sampler_within(engine: &Engine, problem: &Arc<Problem>, nanoseconds: f64) -> Attempt<Exact> {
    match sieve::quickest(engine.proposers, problem, nanoseconds) {
        Some(sampler) => Attempt::Answered(Exact::Direct(sampler)),
        None => Attempt::Passed,
    }
}
