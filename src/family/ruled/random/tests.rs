//! Each method is forced, and held to a chi-squared test over all the rows of small cases.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Proposal, annealing, extensions, insertion, shuffled, with_fixed_places};
use crate::Rule;
use crate::family::draw::sieved;
use crate::family::ruled::Faults;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::tests::{all_rows, problem};
use crate::math::dice::Dealer;

type Case<'a> = (&'a [u8], bool, usize, Vec<Rule<usize>>);

fn assert_uniform(
    proposal: impl Fn(&Arc<Problem>) -> Option<Proposal>,
    is_exact: bool,
    (input, unique, length, rules): Case<'_>,
) {
    let problem = problem(input, unique, &rules, length).unwrap();
    let (rows, (draw, _)) = (all_rows(&problem), proposal(&problem).unwrap());
    let mut faults = Faults::new(problem, false);
    let mut draw =
        if is_exact { draw } else { sieved(draw, move |_, row| faults.allow(row), 1e6).unwrap().0 };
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
        assert_uniform(|problem| shuffled(problem), false, case.clone());
        assert_uniform(
            |problem| with_fixed_places(problem).or_else(|| shuffled(problem)),
            false,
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
        assert_uniform(|problem| Some((annealing::draw(problem.clone(), false), 0.0)), true, case);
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
        assert_uniform(|problem| extensions::proposal(problem), true, case);
    }
    let mixed = vec![Rule::chain([0, 1, 2]), Rule::before(0, 3), Rule::apart([1, 4])];
    assert_uniform(|problem| extensions::proposal(problem), false, (b"abcdef", false, 6, mixed));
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
        assert_uniform(|problem| insertion::proposal(problem), true, case);
    }
}
