//! Uniform random rows under rules, where counting is slow or out of reach.
//!
//! A *proposal* draws uniformly from the rows that keep some of the rules. Throwing away those that
//! break the others leaves a uniform row (von Neumann, "Various Techniques Used in Connection with
//! Random Digits", 1951). Whether enough are kept is tried out with fixed dice, so the choice of
//! method is the same for every seed and on every machine.

mod extensions;
mod insertion;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::search::prefix::Prefix;
use crate::algo::row::Id;
use crate::family::draw::{self, Draw};
use crate::family::ruled::problem::Problem;
use crate::family::stock;
use crate::math::dice::Dice;

/// A proposal is used once this many of its rows have been kept.
const PROOF: usize = 3;

/// A proposal, and roughly the nanoseconds that one of its rows takes.
type Proposal = (Draw, f64);

/// A method that takes no more than about so many `nanoseconds` for a few rows, if there is one.
pub fn within(problem: &Arc<Problem>, nanoseconds: f64) -> Option<Draw> {
    let rules = &problem.rules;
    let is_placed = !problem.pinned.is_empty() || !problem.with_homes.is_empty();
    // Each with whether it keeps all the rules by itself.
    let proposals = [
        (shuffled(problem), false),
        (extensions::proposal(problem), !is_placed && rules.watches.is_empty()),
        (insertion::proposal(problem), !is_placed && rules.ordered.is_empty()),
    ];
    let proposals =
        proposals.into_iter().filter_map(|(proposal, is_exact)| Some((proposal?, is_exact)));
    let proposals: Vec<(Proposal, bool)> =
        proposals.filter(|((_, cost), _)| *cost <= nanoseconds).collect();
    // No trial goes on for longer than an exact method would take.
    let exact = proposals.iter().filter(|(_, is_exact)| *is_exact).map(|((_, cost), _)| *cost);
    let allowed = exact.fold(nanoseconds / 4.0, f64::min);
    proposals.into_iter().find_map(|((mut draw, cost), is_exact)| {
        if is_exact {
            return Some(draw);
        }
        let (mut prefix, mut dice, mut row) =
            (Prefix::empty(problem.clone()), Dice::fixed(), Vec::new());
        // A long row is allowed a few tries, however long they take.
        let (mut kept, mut spent, allowed) = (0, 0.0, allowed.max(problem.length as f64 * 1e3));
        while kept < PROOF && spent + 10.0 * (prefix.effort as f64) < allowed {
            draw(&mut dice, &mut row).ok()?;
            (kept, spent) = (kept + usize::from(keeps_rules(&mut prefix, &row)), spent + cost);
        }
        (kept == PROOF).then(|| filtered(draw, prefix))
    })
}

fn filtered(mut proposal: Draw, mut prefix: Prefix) -> Draw {
    Box::new(move |dice, row| {
        loop {
            proposal(dice, row)?;
            if keeps_rules(&mut prefix, row) {
                return Ok(());
            }
        }
    })
}

/// Stops at the first broken rule. The prefix is empty before and after.
fn keeps_rules(prefix: &mut Prefix, row: &[Id]) -> bool {
    if !row.iter().enumerate().all(|(place, &id)| prefix.problem.admits(place, prefix.label(id))) {
        return false;
    }
    let rules = &prefix.problem.rules;
    if rules.ordered.is_empty() && rules.watches.is_empty() && prefix.problem.required.is_empty() {
        return true;
    }
    let keeps = row.iter().all(|&id| {
        prefix.allows(id) && {
            prefix.push(id);
            prefix.is_sound()
        }
    });
    while prefix.pop().is_some() {}
    keeps
}

/// Rows that have their fixed places right, and nothing else.
fn shuffled(problem: &Problem) -> Option<Proposal> {
    let (rules, length) = (problem.rules.clone(), problem.length);
    let fixed: Vec<(usize, usize)> =
        (0..length).filter_map(|place| Some((place, problem.fixed[place]?))).collect();
    if rules.setup.repeat_up_to.is_some() {
        let mut any = draw::independent(rules.copies.len(), length);
        let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
            any(dice, row)?;
            for (place, ids) in
                fixed.iter().map(|&(place, label)| (place, &rules.labels[label].ids))
            {
                row[place] = ids[dice.below(ids.len())];
            }
            Ok(())
        };
        return Some((Box::new(draw), 50.0 + 5.0 * length as f64));
    }
    if !problem.is_full && rules.elements > rules.copies.len() {
        return None;
    }
    if fixed.is_empty() {
        return Some((draw::shuffled(&rules.copies, length), 50.0 + 8.0 * length as f64));
    }
    // In a shuffle of everything, the first copies of a label take its fixed places.
    let (holders, cost) = (problem.fixed.clone(), 200.0 + 30.0 * rules.elements as f64);
    let pinned: Vec<Vec<usize>> =
        (0..rules.labels.len()).map(|label| problem.pinned.from(label, 0).to_vec()).collect();
    let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
        let (mut deck, mut filled): (Vec<Id>, Vec<usize>) =
            (stock::sorted(&rules.copies).collect(), vec![0; pinned.len()]);
        dice.shuffle(&mut deck, rules.elements);
        row.resize(length, 0);
        deck.retain(|&id| {
            let label = rules.label_of[id as usize];
            filled[label] += 1;
            pinned[label].get(filled[label] - 1).map(|&place| row[place] = id).is_none()
        });
        // Those copies were early in the deck, so what is left of their labels is not yet uniform.
        dice.shuffle(&mut deck, length - fixed.len());
        let free = row.iter_mut().zip(&holders).filter(|(_, fixed)| fixed.is_none());
        free.zip(deck).for_each(|((place, _), id)| *place = id);
        Ok(())
    };
    Some((Box::new(draw), cost))
}
