//! Each method is forced, and held to a chi-squared test over all the rows of small cases.

use itertools::Itertools;

use super::proposal::{Proposal, Proposer};
use super::{extensions, fixed, insertion, shuffle};
use crate::Rule;
use crate::family::draw::sieved;
use crate::family::ruled::Faults;
use crate::family::ruled::methods::part_by_part;
use crate::family::ruled::tests::{assert_all_equally_often, problem};

/// The input, whether equal elements are one, the length, and the rules.
type Case<'a> = (&'a [u8], bool, usize, Vec<Rule<usize>>);

/// The rows are sieved only if the proposal does not claim to keep all the rules.
fn assert_uniform(propose: Proposer, (input, unique, length, rules): Case<'_>) {
    let problem = problem(input, unique, &rules, length).unwrap();
    let Proposal { mut draw, keeps, .. } = propose(&problem).unwrap();
    if !problem.has_only(keeps) {
        let mut faults = Faults::new(problem.clone());
        draw = sieved(draw, move |_, row| faults.allow(row), 1e6).unwrap().draw;
    }
    assert_all_equally_often(&problem, draw, 12_000, &rules);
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
fn rows_drawn_part_by_part_are_uniform() {
    let together = |list: &[usize]| Rule::together(list.to_vec());
    let layers = || (0..3).cartesian_product(3..6).map(|(a, b)| Rule::before(a, b)).collect_vec();
    for case in [
        (
            &b"abcdef"[..],
            false,
            6,
            vec![together(&[0, 1]), together(&[2, 3, 4]), Rule::before(2, 4)],
        ),
        (
            b"abcdef",
            false,
            6,
            vec![together(&[0, 1, 2, 3]), together(&[1, 2]), Rule::apart([3, 4])],
        ),
        (b"abcdef", false, 6, vec![together(&[0, 1]), together(&[1, 2]), Rule::before(5, 1)]),
        (b"abcde", false, 5, vec![together(&[0, 1, 2]), together(&[2, 3, 4])]),
        (b"aabbcd", true, 6, vec![together(&[0, 2]), Rule::gap(1)]),
        (b"abcdef", false, 6, vec![together(&[0, 1, 2]), Rule::fix(-1, 1)]),
        (b"abcdef", false, 6, vec![together(&[0, 1, 2]), Rule::fix_any(1, [0, 2])]),
        (b"abcdef", false, 6, vec![together(&[0, 1, 2]), Rule::fix_any(-1, [1, 4])]),
        (b"abcdef", false, 6, [layers(), vec![Rule::apart([2, 3, 4]), Rule::avoid(1, 0)]].concat()),
        (b"abcdef", false, 6, [layers(), vec![Rule::fix(5, 3), Rule::before(1, 0)]].concat()),
    ] {
        assert_uniform(part_by_part, case);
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
        (b"abcdef", false, 6, vec![Rule::apart([0, 1, 2]), Rule::before(1, 4)]),
        (b"aaabcccd", true, 8, vec![Rule::apart([0, 1]), Rule::apart([2, 3]), Rule::apart([1, 3])]),
        (
            b"aabcddef",
            true,
            8,
            vec![Rule::apart([0, 1, 2]), Rule::apart([3, 4, 5]), Rule::together([1, 4])],
        ),
    ] {
        assert_uniform(insertion::proposal, case);
    }
}
