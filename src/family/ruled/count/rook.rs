//! Counting derangements of repeated elements, by inclusion and exclusion over rook polynomials
//! (Kaplansky and Riordan, "The Problem of the Rooks and Its Applications", 1946). The dynamic
//! program would need a state for each way to use up the copies.
//!
//! Of the 24 orders of `a a b b`, take away the 8 · 3! that put a chosen one at home, add back the
//! 20 · 2! with a chosen two, and so on: 24 - 48 + 40 - 16 + 4 = 4, which all read `b b a a`.
//!
//! A label with e elements and h homes can put k of them at home in C(h, k) e! / (e - k)! ways. The
//! product of these polynomials counts the ways r(k) to put k elements at home in all, and the rows
//! with none at home are the alternating sum of r(k) times the ways to fill the other places.

use num_bigint::{BigInt, BigUint};

use super::classes::Classes;
use super::tally::Tally;
use crate::math::counts::{falling, log2_falling};
use crate::math::series::multiply;

/// Roughly the nanoseconds that one count takes, if the rules are of the sort that this counts, and
/// counts faster.
pub fn cost(Classes { problem, .. }: &Classes) -> Option<f64> {
    let rules = &problem.rules;
    let commonest =
        problem.with_homes.iter().map(|&(label, _)| rules.labels[label].elements).max()?;
    let has_repeats = commonest > 1 || problem.with_homes[0].1 > 2;
    let copies_differ = problem.is_full || rules.copies.iter().all(|&copies| copies == 1);
    let is_all = rules.ordered.is_empty()
        && rules.watches.is_empty()
        && problem.avoided.is_empty()
        && problem.required.is_empty();
    let homes = problem.home.iter().flatten().count();
    // A few homes make few states, however long the row is.
    if !(is_all && has_repeats && copies_differ && (rules.setup.demands.derange || homes > 20)) {
        return None;
    }
    let words = log2_falling(rules.elements, problem.length) / 64.0;
    let factor_words = 1.0 + words * commonest.min(problem.length) as f64 / problem.length as f64;
    Some((problem.length as f64).powi(2) * (15.0 + words * factor_words / 6.0))
}

/// The ways to fill the places from `place` on.
pub fn completions(classes: &Classes, state: &Tally, place: usize) -> BigUint {
    let (mut elements, mut places) = (0, classes.problem.length - place);
    let mut at_fixed_places = BigUint::ONE;
    let mut at_home = vec![BigInt::ONE];
    for &(id, labels) in state.entries() {
        let class = classes.get(id);
        let reserved = classes.reserved(class, place);
        let (spare, homes) = (class.elements() - reserved, class.homes.total());
        at_fixed_places *= falling(class.elements(), reserved);
        elements += spare * labels as usize;
        places -= reserved;
        let mut rooks = vec![BigInt::ONE];
        for k in 0..spare.min(homes) {
            rooks.push(&rooks[k] * (homes - k) * (spare - k) / (k + 1));
        }
        for _ in (0..labels).filter(|_| rooks.len() > 1) {
            at_home = multiply(&at_home, &rooks);
        }
    }
    // Horner's rule: each term has one place fewer to fill than the one before.
    let most = at_home.len() - 1;
    let sum = at_home.into_iter().enumerate().fold(BigInt::ZERO, |sum, (k, ways)| {
        let sum = sum * (elements + 1 - k);
        if k % 2 == 0 { sum + ways } else { sum - ways }
    });
    sum.magnitude() * falling(elements - most, places - most) * at_fixed_places
}
