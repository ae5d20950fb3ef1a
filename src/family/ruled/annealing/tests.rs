//! Annealing is forced on problems whose exact answers are known, small ones and long ones.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{draw_from, draw_if_found};
use crate::Rule;
use crate::algo::Id;
use crate::family::draw::{Draw, Mobility};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::extensions;
use crate::family::ruled::tests::{all_rows, any_problem, assert_all_equally_often, problem};
use crate::math::budget::{ANNEALING, BRIEF_ANNEALING};
use crate::math::dice::{Dealer, Dice};

/// Full rows of `n` different elements.
fn long_problem(n: usize, rules: &[Rule<usize>]) -> Arc<Problem> {
    problem(&(0..n).collect_vec(), false, rules, n).unwrap()
}

fn drawn<Told>(mut draw: Draw<Told>, rows: usize) -> Vec<Vec<Id>> {
    let mut dealer = Dealer::new(7, &BigUint::ZERO);
    let mut drawn = vec![Vec::new(); rows];
    for row in &mut drawn {
        draw(&mut dealer.deal(), row).unwrap();
    }
    drawn
}

fn annealed(problem: &Arc<Problem>, rows: usize) -> Vec<Vec<Id>> {
    drawn(draw_if_found(problem.clone(), BRIEF_ANNEALING).unwrap(), rows)
}

/// The mean of a statistic, and the variance of that mean.
fn mean(rows: &[Vec<Id>], statistic: impl Fn(&[Id]) -> f64) -> (f64, f64) {
    let (values, n) = (rows.iter().map(|row| statistic(row)).collect_vec(), rows.len() as f64);
    let mean = values.iter().sum::<f64>() / n;
    (mean, values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / n / n)
}

#[track_caller]
fn assert_agree((seen, variance): (f64, f64), (expected, other_variance): (f64, f64)) {
    let deviation = (variance + other_variance).sqrt();
    assert!((seen - expected).abs() <= 4.0 * deviation, "{seen} for {expected} ± {deviation}");
}

fn place_of(id: Id, row: &[Id]) -> f64 {
    row.iter().position(|&other| other == id).unwrap() as f64
}

#[test]
fn annealing_cannot_be_told_from_uniform_on_small_sets() {
    let together = |list: &[usize]| Rule::together(list.to_vec());
    for (input, unique, length, rules) in [
        (&b"aaabbbccd"[..], true, 9, vec![Rule::gap(2)]),
        (b"aaaabbbcc", true, 9, vec![Rule::max_run(1)]),
        (b"aabbbcc", true, 4, vec![Rule::gap(2), Rule::require(2)]),
        (b"abcdef", false, 6, vec![together(&[0, 1, 2]), Rule::chain([3, 1, 4]), Rule::derange()]),
        (b"abcdef", false, 3, vec![Rule::exclusive([0, 1]), Rule::before(3, 2), Rule::fix(2, 4)]),
        (b"aabcde", false, 6, vec![together(&[0, 1]), Rule::fix(3, 0)]),
        (
            b"abcdef",
            false,
            6,
            vec![together(&[0, 1, 2]), together(&[3, 4]), Rule::apart([0, 3, 5])],
        ),
        (b"abcdef", false, 6, vec![together(&[0, 1]), together(&[1, 2]), Rule::apart([2, 3])]),
        (b"abcdef", false, 4, vec![together(&[0, 1, 2]), together(&[3, 4])]),
    ] {
        let problem = problem(input, unique, &rules, length).unwrap();
        let draw = draw_if_found(problem.clone(), ANNEALING).unwrap();
        assert_all_equally_often(&problem, draw, 1_000, &rules);
    }
}

/// 24 groups of two to four hold the first 72 of 120 guests. Each group is as likely to stand at an
/// end as each of the 48 single guests, whom no rule keeps from the ends.
#[test]
fn groups_stand_at_either_end_as_often_as_single_guests() {
    let groups = (0..8)
        .flat_map(|at| [0..2, 2..5, 5..9].map(|group| group.map(move |guest| 9 * at + guest)));
    let mut rules = groups.map(Rule::together).collect_vec();
    let rows = annealed(&long_problem(120, &rules), 500);
    for end in [0, 119] {
        assert_agree(mean(&rows, |row| f64::from(row[end] < 72)), (24.0 / 72.0, 0.0));
    }
    assert_agree(mean(&rows, |row| place_of(8, row) - place_of(5, row)), (0.0, 0.0));

    // These rules read the same from either end.
    rules.push(Rule::apart((0..120).step_by(9).chain(72..90)));
    let rows = annealed(&long_problem(120, &rules), 500);
    assert_agree(mean(&rows, |row| f64::from(row[0] < 72) - f64::from(row[119] < 72)), (0.0, 0.0));
    assert_agree(mean(&rows, |row| (72..90).map(|id| place_of(id, row)).sum()), (18.0 * 59.5, 0.0));
}

/// 30 songs with a gap of 5 take 175 of 200 places. The other 25 fall into 31 stretches, like stars
/// between 30 bars, so each stretch gets none with a chance of 30 in 55.
#[test]
fn a_frequent_artist_is_spread_as_in_a_uniform_row() {
    let rule = Rule::gap(5).among(0..30, |_| ());
    let rows = annealed(&long_problem(200, &[rule]), 400);
    let places = |row: &[Id]| row.iter().positions(|&id| id < 30).collect_vec();
    for end in [0, 199] {
        assert_agree(mean(&rows, |row| f64::from(row[end] < 30)), (30.0 / 55.0, 0.0));
    }
    let tightest =
        |row: &[Id]| places(row).iter().tuple_windows().filter(|&(a, b)| b - a == 6).count();
    assert_agree(mean(&rows, |row| tightest(row) as f64), (29.0 * 30.0 / 55.0, 0.0));
    assert_agree(mean(&rows, |row| places(row).iter().sum::<usize>() as f64), (30.0 * 99.5, 0.0));
}

#[test]
fn chained_steps_stand_where_the_exact_method_has_them() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut rules = Vec::new();
    for _ in 0..140 {
        let step = random.usize(..69);
        rules.push(Rule::before(step, random.usize(step + 1..70.min(step + 10))));
    }
    let problem = long_problem(70, &rules);
    let exact = drawn(extensions::proposal(&problem).unwrap().draw, 300);
    let rows = annealed(&problem, 300);
    for id in (0..70).step_by(3) {
        assert_agree(mean(&rows, |row| place_of(id, row)), mean(&exact, |row| place_of(id, row)));
    }
}

#[test]
fn lists_that_overlap_are_no_obstacle() {
    let lists = (0..300).filter(|first| first % 30 < 28).map(|first| first..first + 3);
    let rows = annealed(&long_problem(300, &lists.map(Rule::together).collect_vec()), 4);
    assert!(rows.iter().all_unique());
    for cluster in rows.iter().flat_map(|row| row.chunks(30)) {
        assert!(cluster.iter().tuple_windows().all(|(a, b)| a.abs_diff(*b) == 1), "{cluster:?}");
    }
}

#[test]
fn a_row_is_stiff_if_it_cannot_move_or_was_not_begun_at_random() {
    let mobility = |mut draw: Draw<Mobility>| draw(&mut Dice::fixed(), &mut Vec::new()).unwrap();
    let artists = |gap| long_problem(100, &[Rule::gap(gap).among(0..100, |song| song % 10)]);
    assert_eq!(mobility(draw_if_found(artists(8), ANNEALING).unwrap()), Mobility::Free);
    assert_eq!(mobility(draw_if_found(artists(9), ANNEALING).unwrap()), Mobility::Stiff);
    assert_eq!(mobility(draw_from(artists(8), (0..100).collect())), Mobility::Stiff);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        max_global_rejects: 3000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn annealing_finds_rows_under_any_rules(problem in any_problem()) {
        let rows = all_rows(&problem);
        prop_assume!(!rows.is_empty());
        for row in annealed(&problem, 2) {
            prop_assert!(rows.contains(&row));
        }
    }
}
