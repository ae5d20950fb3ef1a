//! Counting full rows whose runs are limited, by a product of polynomials of Laguerre's type (Jair
//! Taylor, "Counting words with Laguerre series", 2014). The dynamic program would need a state for
//! each way to use up the copies.
//!
//! `a a b` has 3! orders. Gluing the two `a`s into one piece, in either order, gives the 2 · 2! in
//! which they touch. That leaves 2, which both read `a b a`.
//!
//! By inclusion and exclusion, a label's elements are glued into k pieces, which are then arranged
//! freely. With runs of at most K, the signed weights of one piece by its length are the series
//! g = (x - x^(K+1)) / (1 - x^(K+1)), so c elements make k pieces in c!/k! [x^c] g^k ways. The
//! product of these polynomials in k counts the pieces of all labels, and k pieces have k! orders.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::classes::Classes;
use super::tally::Tally;
use crate::family::ruled::rules::Rules;
use crate::math::counts::{factorial, log2_binomial, log2_factorial};
use crate::math::series::{multiply, unit_series};
use crate::rule::Watcher;

/// Up to 2 to this power states, the dynamic program is as quick, and remembers what it has found.
const FEW_STATES: f64 = 15.0;

/// Whether every watch limits the runs of one label, which no other one watches.
pub fn only_limits_runs(rules: &Rules) -> bool {
    rules.watches.iter().all(|watch| {
        let is_alone =
            matches!(watch.labels[..], [label] if rules.labels[label].watches.len() == 1);
        is_alone && matches!(watch.watcher, Watcher::MaxRun(_))
    })
}

/// Roughly the nanoseconds that one count takes, and how many a jump needs at each place, if the
/// rules are of the sort that this counts, and counts faster.
pub fn cost(classes: &Classes) -> Option<(f64, f64)> {
    let (problem, rules) = (&classes.problem, &classes.problem.rules);
    let is_all =
        rules.ordered.is_empty() && problem.pinned.is_empty() && problem.with_homes.is_empty();
    let sizes = rules.watches.iter().map(|watch| watch.elements).dedup_with_count();
    let watched: usize = rules.watches.iter().map(|watch| watch.elements).sum();
    let states: f64 = sizes.map(|(labels, size)| log2_binomial(labels + size, size)).sum();
    let states = states + ((problem.length.saturating_sub(watched) + 1) as f64).log2();
    if !(problem.is_full && only_limits_runs(rules) && is_all && states > FEW_STATES) {
        return None;
    }
    let largest = rules.watches.iter().map(|watch| watch.elements).max()?;
    let [words, factor_words] = [watched, largest].map(|n| 1.0 + log2_factorial(n) / 64.0);
    let arranging = problem.length as f64 * log2_factorial(problem.length) / 64.0;
    let count = (watched as f64).powi(2) * (20.0 + words * factor_words / 6.0) + arranging;
    Some((count, rules.watches.len().min(largest) as f64 + 1.0))
}

/// The ways to fill the places that are left.
pub fn completions(classes: &Classes, state: &Tally) -> BigUint {
    let (mut pieces, mut free) = (vec![BigInt::ONE], 0);
    for &(id, labels) in state.entries() {
        let class = classes.get(id);
        let [mark] = class.marks[..] else {
            free += class.elements() * labels as usize;
            continue;
        };
        let most = classes.watch(&mark).watcher.most_memory() as usize;
        let own = gluings(class.elements(), most, mark.memory as usize);
        pieces = (0..labels).fold(pieces, |pieces, _| multiply(&pieces, &own));
    }
    // Horner's rule: each term has one piece more to arrange than the one before.
    let terms = pieces.into_iter().enumerate();
    let sum = terms.rfold(BigInt::ZERO, |sum, (k, ways)| sum * (free + k + 1) + ways);
    sum.magnitude() * factorial(free)
}

/// By k, the signed ways to glue `elements` into k pieces, after a prefix that ends in a `run` of
/// them. That run may grow, which multiplies g^k by (1 - x^(K+1-run)) / (1 - x^(K+1)).
pub fn gluings(elements: usize, most: usize, run: usize) -> Vec<BigInt> {
    // Multiplies by (x^rise - x^fall) / (1 - x^(K+1)).
    let times = |series: &[BigInt], rise: usize, fall: usize| {
        let term = |series: &[BigInt], c: usize, shift: usize| {
            c.checked_sub(shift).map_or(BigInt::ZERO, |c| series[c].clone())
        };
        let mut product: Vec<BigInt> = Vec::with_capacity(series.len());
        for c in 0..series.len() {
            product
                .push(term(&product, c, most + 1) + term(series, c, rise) - term(series, c, fall));
        }
        product
    };
    let one: Vec<BigInt> = unit_series(elements);
    let powers = std::iter::successors(Some(times(&one, 0, most + 1 - run)), |series| {
        Some(times(series, 1, most + 1))
    });
    let mut ways: Vec<BigInt> =
        powers.take(elements + 1).map(|series| series[elements].clone()).collect();
    let mut labellings = BigInt::ONE;
    for (k, ways) in ways.iter_mut().enumerate().rev() {
        *ways *= &labellings;
        labellings *= k;
    }
    ways
}
