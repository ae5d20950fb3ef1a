//! Each method is forced, and held to a chi-squared test over all the rows of small cases.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::proposal::{Proposal, Proposer};
use super::{annealing, extensions, fixed, insertion, shuffle};
use crate::Rule;
use crate::family::draw::sieved;
use crate::family::ruled::Faults;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::tests::{all_rows, problem};
use crate::math::dice::Dealer;

/// The input, whether equal elements are one, the length, and the rules.
type Case<'a> = (&'a [u8], bool, usize, Vec<Rule<usize>>);

/// Annealing, as if it were a proposal that needs no sieve.
fn annealed(problem: &Arc<Problem>) -> Option<Proposal> {
    let draw = annealing::draw(problem.clone(), false);
    Some(Proposal { draw, nanoseconds: 0.0, keeps: &Constraint::ALL })
}

/// The rows are sieved only if the proposal does not claim to keep all the rules.
fn assert_uniform(propose: Proposer, (input, unique, length, rules): Case<'_>) {
    let problem = problem(input, unique, &rules, length).unwrap();
    let rows = all_rows(&problem);
    let Proposal { mut draw, keeps, .. } = propose(&problem).unwrap();
    if !problem.has_only(keeps) {
        let mut faults = Faults::new(problem, false);
        draw = sieved(draw, move |_, row| faults.allow(row), 1e6).unwrap().draw;
    }
    let (mut dealer, each) = (Dealer::new(1, &BigUint::ZERO), 12_000 / rows.len() + 20);
    let drawn = (0..each * rows.len()).map(|_| {
        let mut row = Vec::new();
        draw(&mut dealer.deal(), &mut row).unwrap();
        row
    });
    let seen = drawn.counts();
    assert!(rows.len() > 4 && seen.keys().sorted().eq(&rows), "{rules:?}");
    let chi_squared: f64 =
        seen.values().map(|&seen| (seen as f64 - each as f64).powi(2) / each as f64).sum();
    let freedom = (rows.len() - 1) as f64;
    assert!(
        chi_squared < freedom + 4.5 * (2.0 * freedom).sqrt(),
        "{chi_squared} on {freedom}: {rules:?}"
    );
}

#[test]
fn rejection_is_uniform() {
    for case in [
        (&b"abcde"[..], false, 5, vec![Rule::derange()]),
        (b"abcdef", false, 3, vec![Rule::require(5), Rule::exclusive([0, 1]), Rule::before(3, 2)]),
        (b"aaabbc", true, 6, vec![Rule::fix(2, 0), Rule::apart([1, 2])]),
        (b"aabcd", false, 3, vec![Rule::fix(-1, 0)]),
        (b"aaabbc", true, 4, vec![Rule::max_run(1)]),
    ] {
        assert_uniform(shuffle::proposal, case.clone());
        assert_uniform(
            |problem| fixed::proposal(problem).or_else(|| shuffle::proposal(problem)),
            case,
        );
    }
}

#[test]
fn annealing_cannot_be_told_from_uniform_on_small_sets() {
    for case in [
        (&b"aaabbbccd"[..], true, 9, vec![Rule::gap(2)]),
        (b"aaaabbbcc", true, 9, vec![Rule::max_run(1)]),
        (b"aabbbcc", true, 4, vec![Rule::gap(2), Rule::require(2)]),
        (
            b"abcdef",
            false,
            6,
            vec![Rule::together([0, 1, 2]), Rule::chain([3, 1, 4]), Rule::derange()],
        ),
        (b"abcdef", false, 3, vec![Rule::exclusive([0, 1]), Rule::before(3, 2), Rule::fix(2, 4)]),
        (b"aabcde", false, 6, vec![Rule::together([0, 1]), Rule::fix(3, 0)]),
    ] {
        assert_uniform(annealed, case);
    }
}

#[test]
fn linear_extensions_are_uniform() {
    let before =
        |pairs: &[(usize, usize)]| pairs.iter().map(|&(a, b)| Rule::before(a, b)).collect_vec();
    for case in [
        (&b"abcd"[..], false, 4, before(&[(0, 2), (1, 2), (1, 3)])),
        (b"abcdef", false, 6, before(&[(5, 4), (5, 3), (3, 2), (2, 1), (0, 1)])),
        (b"abcdefg", false, 7, before(&[(0, 1), (1, 2), (2, 3), (3, 4), (0, 5), (0, 6)])),
        (b"abcdef", false, 6, before(&[(0, 1), (2, 3), (2, 4)])),
        (b"aabbcd", true, 6, before(&[(0, 1), (2, 1)])),
        (b"aabc", false, 4, before(&[(0, 1)])),
    ] {
        assert_uniform(extensions::proposal, case);
    }
    let mixed = vec![Rule::chain([0, 1, 2]), Rule::before(0, 3), Rule::apart([1, 4])];
    assert_uniform(extensions::proposal, (b"abcdef", false, 6, mixed));
}

#[test]
fn limited_runs_are_uniform() {
    for case in [
        (&b"aaabbcc"[..], true, 7, vec![Rule::max_run(1)]),
        (b"aabbcd", true, 6, vec![Rule::max_run(1)]),
        (b"aabbc", false, 5, vec![Rule::max_run(1)]),
        (b"aaaaabbbb", true, 9, vec![Rule::max_run(2)]),
        (b"aaaabbbc", true, 8, vec![Rule::max_run(2)]),
        (b"aaaaaaabbbb", true, 11, vec![Rule::max_run(3)]),
        (b"abcde", false, 5, vec![Rule::apart([0, 1]), Rule::apart([2, 3])]),
    ] {
        assert_uniform(insertion::proposal, case);
    }
}
