//! Counting full rows whose runs are limited, by a product of polynomials of Laguerre's type (Jair
//! Taylor, "Counting words with Laguerre series", 2014). The dynamic program would need a state for
//! each way to use up the copies.
//!
//! Take `a a b` under `max-run 1`. Of its 3! orders, 2 · 2! have the `a`s side by side, as if glued
//! into one piece in either order. That leaves 2, which both read `a b a`.
//!
//! By inclusion and exclusion, a label's elements are glued into k pieces, which are then arranged
//! freely. With runs of at most K, the signed weights of one piece by its length are the series
//! g = (x - x^(K+1)) / (1 - x^(K+1)), so c elements make k pieces in c!/k! [x^c] g^k ways, where
//! [x^c] takes the coefficient of x^c. These ways, by k, are one polynomial for each label. Their
//! product counts the pieces of all labels, and k pieces have k! orders.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::classes::Classes;
use super::formula::{Formula, Uses};
use super::tally::Tally;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::rules::{Rules, Watch};
use crate::math::counts::{factorial, log2_binomial, log2_factorial};
use crate::math::series::{multiply, unit_series};
use crate::rule::Watcher;

/// With up to 2¹⁵ states, the sum is as quick as the formula, and remembers what it has found.
const FEW_STATES_LOG2: f64 = 15.0;

/// Whether every watch limits the runs of one label, which no other watch lists.
pub fn only_limits_runs(rules: &Rules) -> bool {
    let limits_one_label = |watch: &Watch| match (watch.watcher, &watch.labels[..]) {
        (Watcher::MaxRun(_), &[label]) => rules.labels[label].watches.len() == 1,
        _ => false,
    };
    rules.watches.iter().all(limits_one_label)
}

/// The longest run that `watcher` allows, where [`only_limits_runs`] holds.
pub fn longest_run(watcher: Watcher) -> usize {
    let Watcher::MaxRun(longest) = watcher else { unreachable!("the watcher limits runs") };
    longest as usize
}

/// The formula, if the rules only limit the runs in full rows, and the sum would be slower.
pub fn formula(classes: &Classes) -> Option<Formula> {
    let (problem, rules) = (&classes.problem, &classes.problem.rules);
    if !problem.is_full || !problem.has_only(&[Constraint::Watches]) || !only_limits_runs(rules) {
        return None;
    }
    let largest = rules.watches.iter().map(|watch| watch.elements).max()?;
    let watched: usize = rules.watches.iter().map(|watch| watch.elements).sum();
    if log2_states(problem, watched) <= FEW_STATES_LOG2 {
        return None;
    }
    // There are about watched² products, each of a whole count and one label's coefficient.
    let words = 1.0 + log2_factorial(watched) / 64.0;
    let factor_words = 1.0 + log2_factorial(largest) / 64.0;
    let arranging = problem.length as f64 * log2_factorial(problem.length) / 64.0;
    let each_product = 20.0 + words * factor_words / 6.0;
    let nanoseconds = (watched as f64).powi(2) * each_product + arranging;
    // A place needs a count for each different number of unused copies, and one for free elements.
    let uses = rules.watches.len().min(largest) + 1;
    Some(Formula { completions, nanoseconds, uses_per_place: Uses::About(uses) })
}

/// Roughly the logarithm of the number of states that the sum would need: the ways to use up the
/// copies of each set of equally large labels, times the ways to use up the free elements.
fn log2_states(problem: &Problem, watched: usize) -> f64 {
    let sizes = problem.rules.watches.iter().map(|watch| watch.elements).dedup_with_count();
    let of_watched: f64 = sizes.map(|(labels, size)| log2_binomial(labels + size, size)).sum();
    let free = problem.length.saturating_sub(watched);
    of_watched + ((free + 1) as f64).log2()
}

/// The ways to fill the open places. The row is full, so the state alone says how many there are.
pub fn completions(classes: &Classes, state: &Tally, _place: usize) -> BigUint {
    // Entry k is the signed ways to glue all the watched elements into k pieces.
    let mut pieces = vec![BigInt::ONE];
    let mut free = 0;
    for &(id, labels) in state.entries() {
        let class = classes.get(id);
        let [listing] = class.listings[..] else {
            free += class.elements() * labels as usize;
            continue;
        };
        let longest = longest_run(classes.watcher(&listing));
        let own = gluings(class.elements(), longest, listing.memory as usize);
        for _ in 0..labels {
            pieces = multiply(&pieces, &own);
        }
    }
    // Horner's rule: each term has one piece more to arrange than the one before.
    let mut sum = BigInt::ZERO;
    for (k, ways) in pieces.into_iter().enumerate().rev() {
        sum = sum * (free + k + 1) + ways;
    }
    sum.magnitude() * factorial(free)
}

/// By k, the signed ways to glue `elements` into k pieces, where K is the `longest` run allowed.
/// For two elements and K = 1 that is 0, -2, 1.
///
/// The prefix ends in `run` elements of the same label, perhaps 0. That run may grow, which
/// multiplies g^k by (1 - x^(K+1-run)) / (1 - x^(K+1)).
pub fn gluings(elements: usize, longest: usize, run: usize) -> Vec<BigInt> {
    let period = longest + 1;
    let mut series = times_fraction(&unit_series(elements), 0, period - run, period);
    let mut ways: Vec<BigInt> = Vec::with_capacity(elements + 1);
    for _ in 0..=elements {
        ways.push(series[elements].clone());
        series = times_fraction(&series, 1, period, period);
    }
    // Entry k is multiplied by elements! / k!.
    let mut labellings = BigInt::ONE;
    for (k, ways) in ways.iter_mut().enumerate().rev() {
        *ways *= &labellings;
        labellings *= k;
    }
    ways
}

/// `series` times (x^plus - x^minus) / (1 - x^period), to as many terms.
fn times_fraction(series: &[BigInt], plus: usize, minus: usize, period: usize) -> Vec<BigInt> {
    let mut product: Vec<BigInt> = Vec::with_capacity(series.len());
    for power in 0..series.len() {
        let mut term = BigInt::ZERO;
        if power >= period {
            term += &product[power - period];
        }
        if power >= plus {
            term += &series[power - plus];
        }
        if power >= minus {
            term -= &series[power - minus];
        }
        product.push(term);
    }
    product
}
