//! Uniform random rows under rules, where counting is slow or out of reach.
//!
//! A *proposal* draws uniformly from the rows that keep some of the rules, and those that break the
//! others are thrown away. With `before a b`, every second shuffle is kept. With a hundred such
//! rules hardly any is, and [`extensions`] proposes only rows that keep them all. [`insertion`]
//! does that for limited runs. Where nothing is within reach, [`annealing`] comes near to uniform.

pub mod annealing;
mod extensions;
mod fixed;
mod insertion;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::faults::Faults;
use super::problem::Problem;
use super::rules::Rules;
use crate::family::Family;
use crate::family::dictionary::Dictionary;
use crate::family::draw::{self, Draw, PROOF};
use crate::math::budget::QUICK_DRAW;

/// A proposal, and roughly the nanoseconds that one of its rows takes.
type Proposal = (Draw, f64);

/// The quickest method, if it takes no more than about so many `nanoseconds` for a few rows.
pub fn within(problem: &Arc<Problem>, nanoseconds: f64) -> Option<Proposal> {
    let rules = &Some(problem).filter(|problem| problem.is_possible)?.rules;
    let is_placed = !problem.pinned.is_empty() || !problem.with_homes.is_empty();
    let is_read =
        !rules.ordered.is_empty() || !rules.watches.is_empty() || !problem.required.is_empty();
    let length = problem.length as f64;
    // Each with whether it keeps all the rules by itself.
    let proposals = [
        (shuffled(problem), !is_placed && !is_read),
        (with_fixed_places(problem), problem.with_homes.is_empty() && !is_read),
        (extensions::proposal(problem), !is_placed && rules.watches.is_empty()),
        (insertion::proposal(problem), !is_placed && rules.ordered.is_empty()),
    ];
    let proposals =
        proposals.into_iter().filter_map(|(proposal, is_exact)| Some((proposal?, is_exact)));
    // A long row is allowed a few tries, however long they take.
    let allowed = if nanoseconds > QUICK_DRAW { nanoseconds / 4.0 } else { 5e3 * (length + 1.0) };
    let (mut best, mut allowed): (Option<Proposal>, f64) = (None, allowed.max(length * 1e3));
    // The more rules a proposal keeps, the sooner it sets a time for the others to beat.
    for ((draw, cost), is_exact) in
        proposals.rev().filter(|((_, cost), _)| *cost <= nanoseconds.max(length * 100.0))
    {
        let mut faults = Faults::new(problem.clone(), false);
        let each = cost + if is_read { 200.0 } else { 0.0 };
        let method = match is_exact {
            true => Some((draw, cost)),
            false => draw::sieved(draw, move |_, row| faults.allow(row), allowed / each)
                .map(|(draw, tries)| (draw, tries * each)),
        };
        if let Some((draw, cost)) =
            method.filter(|(_, cost)| best.as_ref().is_none_or(|best| *cost < best.1))
        {
            (best, allowed) = (Some((draw, cost)), allowed.min(f64::from(PROOF) * cost));
        }
    }
    best
}

/// Any row, whatever the rules.
fn shuffled(problem: &Problem) -> Option<Proposal> {
    let (rules, length) = (&problem.rules, problem.length);
    let cost = 50.0 + 8.0 * length as f64;
    if rules.setup.repeat_up_to.is_some() {
        return Some((draw::independent(rules.copies.len(), length), cost));
    } else if problem.is_full || rules.elements == rules.copies.len() {
        return Some((draw::shuffled(&rules.copies, length), cost));
    }
    // Short rows of repeated values have no shuffle, and a jump takes the cube of their length.
    let (all, cost) = (
        Dictionary::new(rules.copies.clone()),
        2e3 * length as f64 + 50.0 * (length as f64).powi(3),
    );
    let count = (cost < QUICK_DRAW).then(|| all.counts(length..=length).ok())??.pop()?;
    Some((draw::by_index(all, length, count), cost))
}

/// Rows that have their fixed places right, where those are uniform.
fn with_fixed_places(problem: &Arc<Problem>) -> Option<Proposal> {
    let Rules { setup, elements, copies, .. } = &*problem.rules;
    let is_uniform = problem.is_full || setup.repeat_up_to.is_some() || *elements == copies.len();
    let cost = 200.0 + 15.0 * problem.length as f64 + copies.len() as f64;
    (is_uniform && !problem.pinned.is_empty()).then(|| (fixed::draw(problem.clone()), cost))
}
