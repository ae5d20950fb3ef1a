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

use super::classes::{Class, ClassId, Classes};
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
fn only_limits_runs(rules: &Rules) -> bool {
    let limits_one_label = |watch: &Watch| match (watch.watcher, &watch.labels[..]) {
        (Watcher::MaxRun(_), &[label]) => rules.labels[label].watches.len() == 1,
        _ => false,
    };
    rules.watches.iter().all(limits_one_label)
}

/// The longest run that `watcher` allows, which must be one that limits runs.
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

/// The ways to fill the places from `place` on.
///
/// Up to two labels limit the last run of the row: the label that opens a circle, and one that
/// avoids the last place. No row breaks both limits, so what each rules out is taken off by itself.
pub fn completions(classes: &Classes, state: &Tally, place: usize) -> BigUint {
    let limits_last_run = |&id: &ClassId| {
        let class = classes.get(id);
        !class.also_avoided.is_empty() || class.listings.iter().any(|listing| listing.seam > 0)
    };
    let ways = |limiting: Option<ClassId>| arrangements(classes, state, place, limiting);
    match state.items().filter(limits_last_run).collect_vec()[..] {
        [] => ways(None),
        [one] => ways(Some(one)),
        [one, other] => ways(Some(one)) + ways(Some(other)) - ways(None),
        _ => unreachable!("one label opens a circle, and one avoids the last place"),
    }
}

/// The ways to fill the places from `place` on, where only the label of the class `limiting` has a
/// limit on the last run.
fn arrangements(
    classes: &Classes,
    state: &Tally,
    place: usize,
    limiting: Option<ClassId>,
) -> BigUint {
    // Entry k is the signed ways to glue all the watched elements into k pieces.
    let mut pieces = vec![BigInt::ONE];
    let mut free = 0;
    for &(id, labels) in state.entries() {
        let class = classes.get(id);
        let own = if limiting == Some(id) {
            gluings_with_limited_end(classes, class, place)
        } else if let [listing] = class.listings[..] {
            let longest = longest_run(classes.watcher(&listing));
            gluings(class.elements(), longest, listing.memory as usize)
        } else {
            free += class.elements() * labels as usize;
            continue;
        };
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
    let ends = times_fraction(&unit_series(elements), 0, period - run, period);
    gluings_between(ends, period)
}

/// [`gluings`] for a label of `class` that limits the last run of the row too.
///
/// The open places may start with a of its elements and end with b of them. Each pair that is
/// allowed multiplies g^k by x^(a+b) (1 - g)², where 1 - g = (1 - x) / (1 - x^(K+1)).
fn gluings_with_limited_end(classes: &Classes, class: &Class, place: usize) -> Vec<BigInt> {
    let elements = class.elements();
    let (longest, run, seam) = match class.listings.first() {
        Some(listing) => {
            (longest_run(classes.watcher(listing)), listing.memory as usize, listing.seam as usize)
        }
        None => (elements, 0, 0),
    };
    let may_be_last = class.also_avoided.is_empty();
    let is_in_first_run = run == place;
    if elements == classes.problem.length - place {
        // No other label is left, so these elements join the runs on both sides of them.
        let joined = if is_in_first_run { run + elements } else { run + elements + seam };
        let is_allowed = may_be_last && joined <= longest;
        return vec![if is_allowed { factorial(elements).into() } else { BigInt::ZERO }];
    }

    let mut pairs: Vec<usize> = vec![0; elements + 1];
    for a in 0..=elements.min(longest - run) {
        let first_run = if is_in_first_run { run + a } else { seam };
        let longest_last_run = if may_be_last { longest - first_run } else { 0 };
        for b in 0..=longest_last_run.min(elements - a) {
            pairs[a + b] += 1;
        }
    }
    let period = longest + 1;
    let pairs: Vec<BigInt> = pairs.into_iter().map(BigInt::from).collect();
    let ends = times_fraction(&times_fraction(&pairs, 0, 1, period), 0, 1, period);
    gluings_between(ends, period)
}

/// By k, the signed ways to glue a label's elements into k pieces and into the runs at the two ends
/// of the open places. `series` is the weight of those runs, with a term for each element.
fn gluings_between(mut series: Vec<BigInt>, period: usize) -> Vec<BigInt> {
    let elements = series.len() - 1;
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
