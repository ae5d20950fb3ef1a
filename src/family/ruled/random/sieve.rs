//! Choosing among the proposals, by trying how many of their rows keep all the rules.
//!
//! Say that a shuffle takes 300 ns with its test, and that one in 100 is kept: a row then costs
//! 30 µs. A proposal that takes 5 µs and keeps every rule by itself is the better one.
//!
//! A proposal passes its *trial* if a few rows, [`PROOF`] of them, are kept within a set time.

use std::sync::Arc;

use super::proposal::{Proposal, Proposer, Sampler};
use crate::family::draw::{self, PROOF};
use crate::family::ruled::faults::Faults;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::math::budget::{
    PROPOSAL_PER_PLACE, QUICK_DRAW, QUICK_SIEVE_PER_PLACE, SIEVE_PER_PLACE, SLOW_DRAW,
};

/// The nanoseconds that testing a row takes, if there is more to test than its places.
const TEST: f64 = 200.0;
/// The time for a slow draw is shared by this many trials. The number is fixed, so that a further
/// proposer takes no time from the others.
const TRIALS: f64 = 4.0;

/// The quickest sampler that `proposers` lead to, if it gives a few rows in about so many
/// `nanoseconds`.
pub fn quickest(
    proposers: &[Proposer],
    problem: &Arc<Problem>,
    nanoseconds: f64,
) -> Option<Sampler> {
    let places = problem.length as f64;
    let time_for_one_row = nanoseconds.max(places * PROPOSAL_PER_PLACE);
    quickest_within(proposers, problem, time_for_one_row, first_trial_time(places, nanoseconds))
}

/// The quickest sampler that passes the trial of a quick draw, or that needs no trial because its
/// proposal keeps all the rules. The latter may be slow.
pub fn quickest_in_short_trial(proposers: &[Proposer], problem: &Arc<Problem>) -> Option<Sampler> {
    let trial_time = first_trial_time(problem.length as f64, QUICK_DRAW);
    quickest_within(proposers, problem, SLOW_DRAW, trial_time)
}

fn quickest_within(
    proposers: &[Proposer],
    problem: &Arc<Problem>,
    time_for_one_row: f64,
    mut trial_time: f64,
) -> Option<Sampler> {
    if !problem.is_possible || problem.length > problem.rules.elements {
        return None;
    }
    let mut best: Option<Sampler> = None;
    for propose in proposers {
        let Some(proposal) = propose(problem) else { continue };
        if proposal.nanoseconds > time_for_one_row {
            continue;
        }
        let Some(sampler) = sampler_from(proposal, problem, trial_time) else { continue };
        if best.as_ref().is_none_or(|best| sampler.nanoseconds < best.nanoseconds) {
            // To win, a later proposal must pass its trial in less time than this sampler needs.
            trial_time = trial_time.min(f64::from(PROOF) * sampler.nanoseconds);
            best = Some(sampler);
        }
    }
    best
}

/// The nanoseconds in which a proposal must give a few rows that keep the rules, until there is a
/// sampler to beat.
fn first_trial_time(places: f64, nanoseconds: f64) -> f64 {
    let time = if nanoseconds > QUICK_DRAW {
        nanoseconds / TRIALS
    } else {
        QUICK_SIEVE_PER_PLACE * (places + 1.0)
    };
    // A long row is allowed a few tries, however long they take.
    time.max(places * SIEVE_PER_PLACE)
}

/// The rows of `proposal` that keep all the rules, if a few come within the `trial_time`.
fn sampler_from(proposal: Proposal, problem: &Arc<Problem>, trial_time: f64) -> Option<Sampler> {
    if problem.has_only(proposal.keeps) {
        return Some(Sampler { draw: proposal.draw, nanoseconds: proposal.nanoseconds });
    }
    let tests_only_places = problem.has_only(&[Constraint::FixedPlaces, Constraint::AvoidedPlaces]);
    let each_try = proposal.nanoseconds + if tests_only_places { 0.0 } else { TEST };
    let mut faults = Faults::new(problem.clone());
    let draw::Sieved { draw, tries } =
        draw::sieved(proposal.draw, move |_, row| faults.allow(row), trial_time / each_try)?;
    Some(Sampler { draw, nanoseconds: tries * each_try })
}
