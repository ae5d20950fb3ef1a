//! A random row that has its fixed places right, whatever the other rules say.
//!
//! With `fix 2 a` on `a a b c`, the second place is dealt an `a`, and the others the rest.

use std::sync::Arc;

use itertools::Itertools;

use super::proposal::Proposal;
use crate::algo::Id;
use crate::family::draw::Draw;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::rules::Rules;
use crate::math::dice::Dice;
use crate::rule::Label;

/// The nanoseconds that a row takes, and that each of its places adds. Each id adds one more.
const NANOSECONDS_PER_ROW: f64 = 200.0;
const NANOSECONDS_PER_PLACE: f64 = 15.0;

/// The rows of [`draw`], if there are fixed places and those rows are uniform.
pub fn proposal(problem: &Arc<Problem>) -> Option<Proposal> {
    let rules = &problem.rules;
    let is_uniform = problem.is_full || rules.may_repeat() || !rules.has_copies();
    if !is_uniform || !problem.has(Constraint::FixedPlaces) {
        return None;
    }
    let nanoseconds = cost(problem);
    Some(Proposal { draw: draw(problem.clone()), nanoseconds, keeps: &[Constraint::FixedPlaces] })
}

/// Roughly the nanoseconds for one row of [`draw`].
pub fn cost(problem: &Problem) -> f64 {
    let (places, ids) = (problem.length as f64, problem.rules.copies.len() as f64);
    NANOSECONDS_PER_ROW + NANOSECONDS_PER_PLACE * places + ids
}

/// Deals the fixed places, and then the others. The rows are uniform, unless they are short and
/// there are copies.
pub fn draw(problem: Arc<Problem>) -> Draw {
    debug_assert!(problem.is_possible);
    let labels = 0..problem.rules.labels.len();
    let unfixed = labels.filter(|&label| !problem.fixed_places.has(label));
    let unfixed: Vec<Id> = unfixed.flat_map(|label| deck(&problem.rules, label)).collect();
    Box::new(move |dice, row| {
        let rules = &problem.rules;
        let may_repeat = rules.may_repeat();
        let mut rest = unfixed.clone();
        row.resize(problem.length, 0);
        for (label, places) in problem.fixed_places.iter().sorted() {
            let mut own = deck(rules, label);
            for &place in places {
                row[place] = deal(&mut own, may_repeat, dice);
            }
            rest.append(&mut own);
        }
        for (id, holder) in row.iter_mut().zip(&problem.fixed) {
            if holder.is_none() {
                *id = deal(&mut rest, may_repeat, dice);
            }
        }
        Ok(())
    })
}

/// The elements with a label. An element that may repeat is there once.
fn deck(rules: &Rules, label: Label) -> Vec<Id> {
    if rules.may_repeat() {
        rules.labels[label].ids.clone()
    } else {
        rules.elements_of(label).collect()
    }
}

/// A random element of `deck`, which leaves the deck unless it `may_repeat`.
#[inline]
fn deal(deck: &mut Vec<Id>, may_repeat: bool, dice: &mut Dice) -> Id {
    let at = dice.below(deck.len());
    if may_repeat { deck[at] } else { deck.swap_remove(at) }
}
