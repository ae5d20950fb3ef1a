//! Counting derangements of repeated elements, by inclusion and exclusion over rook polynomials
//! (Kaplansky and Riordan, "The Problem of the Rooks and Its Applications", 1946). The dynamic
//! program would need a state for each way to use up the copies.
//!
//! Call an element *misplaced* if it stands at a place that its label avoids. Under `derange`,
//! `a a b b` has 8 ways to misplace one element, and 20 to misplace two. From its 4! orders take
//! away 8 · 3!, add back 20 · 2!, and so on: 24 - 48 + 40 - 16 + 4 = 4, which all read `b b a a`.
//!
//! A label with e elements that avoids h places can misplace k elements in C(h, k) e! / (e - k)!
//! ways. The product of these polynomials counts the ways r(k) to misplace k elements in all. The
//! rows with none misplaced are the alternating sum of r(k) times the ways to fill the other
//! places.

use num_bigint::{BigInt, BigUint};

use super::classes::Classes;
use super::formula::{Formula, Uses};
use super::tally::Tally;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::math::counts::{falling, log2_falling};
use crate::math::series::multiply;

/// Up to this many avoided places make few states, however long the row is.
const FEW_PLACES: usize = 20;
/// The weight of an avoider that has one element and one place.
const LEAST_WEIGHT: usize = 2;

/// The formula, if the rules only fix and avoid places, and the sum would be slower.
pub fn formula(classes: &Classes) -> Option<Formula> {
    let problem = &*classes.problem;
    if !applies(problem) || !has_many_states(problem) {
        return None;
    }
    let (rules, length) = (&problem.rules, problem.length);
    let avoiders = problem.avoiders.iter();
    let commonest = avoiders.map(|avoider| rules.labels[avoider.label].elements).max()?;
    // There are about length² products, each of a whole count and one label's coefficient.
    let words = log2_falling(rules.elements, length) / 64.0;
    let factor_words = 1.0 + words * commonest.min(length) as f64 / length as f64;
    let each_product = 15.0 + words * factor_words / 6.0;
    let nanoseconds = (length as f64).powi(2) * each_product;
    Some(Formula { completions, nanoseconds, uses_per_place: Uses::OncePerClass })
}

/// Whether the formula is right for `problem`. No place may be avoided by two labels. The formula
/// also treats copies as different elements, which the counter does only in full rows.
fn applies(problem: &Problem) -> bool {
    problem.has_only(&[Constraint::FixedPlaces, Constraint::AvoidedPlaces])
        && problem.also_avoided.is_empty()
        && (problem.is_full || !problem.rules.has_copies())
}

/// Whether the sum would need many states. It needs few if the avoided places are few, or if each
/// avoider has one element and one place.
fn has_many_states(problem: &Problem) -> bool {
    let places = problem.avoider.iter().flatten().count();
    let has_many_places = problem.rules.setup.demands.derange || places > FEW_PLACES;
    has_many_places && problem.avoiders.iter().any(|avoider| avoider.weight > LEAST_WEIGHT)
}

/// The ways to fill the places from `place` on.
pub fn completions(classes: &Classes, state: &Tally, place: usize) -> BigUint {
    // The fixed places are filled first, which leaves so many elements and places.
    let mut elements = 0;
    let mut places = classes.problem.length - place;
    let mut at_fixed_places = BigUint::ONE;
    // Entry k is r(k).
    let mut misplacings = vec![BigInt::ONE];
    for &(id, labels) in state.entries() {
        let class = classes.get(id);
        // A class with fixed places has only one label.
        let reserved = classes.reserved(class, place);
        let spare = class.elements() - reserved;
        at_fixed_places *= falling(class.elements(), reserved);
        elements += spare * labels as usize;
        places -= reserved;
        let own = rook_polynomial(spare, class.avoided.total());
        if own.len() > 1 {
            for _ in 0..labels {
                misplacings = multiply(&misplacings, &own);
            }
        }
    }
    // Horner's rule: each term has one place fewer to fill than the one before.
    let most = misplacings.len() - 1;
    let mut sum = BigInt::ZERO;
    for (k, ways) in misplacings.into_iter().enumerate() {
        sum *= elements + 1 - k;
        sum += if k % 2 == 0 { ways } else { -ways };
    }
    sum.magnitude() * falling(elements - most, places - most) * at_fixed_places
}

/// By k, the ways to put k of so many `elements` on so many `places`. For 2 and 2 that is 1, 4, 2.
fn rook_polynomial(elements: usize, places: usize) -> Vec<BigInt> {
    let mut ways = vec![BigInt::ONE];
    for k in 0..elements.min(places) {
        ways.push(&ways[k] * (places - k) * (elements - k) / (k + 1));
    }
    ways
}
