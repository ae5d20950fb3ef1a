//! The counter on circles and reversible rows, against filtering all rows by their faults.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::counter::Counter;
use super::formula::FindFormula;
use super::readings::Readings;
use crate::algo::Id;
use crate::family::ruled::tests::{ALWAYS_RUNS, any_rules, problem};
use crate::family::ruled::{Faults, Problem};
use crate::math::budget::Budget;
use crate::rule::{Label, Rule};

/// Circles, reversible rows and both, as whether they are circular and whether reversible.
const SYMMETRIES: [(bool, bool); 3] = [(true, false), (false, true), (true, true)];

/// Checks the count, and the jump to and the rank of some rows, with each symmetry.
fn compare(input: &[u8], rules: &[Rule<Label>], length: usize, formulas: &[FindFormula]) {
    let straight = problem(input, false, rules, length).unwrap();
    for (is_circular, is_reversible) in SYMMETRIES {
        let problem = Problem { is_circular, ..Problem::new(straight.rules.clone(), length) };
        let problem = Arc::new(problem);
        let mut faults = Faults::new(problem.clone());
        let is_first_reading = |row: &Vec<Id>| {
            let rest = &row[usize::from(is_circular)..];
            (!is_circular || rest.iter().all(|&id| id > row[0]))
                && (!is_reversible || rest.first() <= rest.last())
        };
        let rows = (0..input.len() as Id).permutations(length).filter(is_first_reading);
        let rows = rows.filter(|row| problem.is_possible && faults.allow(row)).collect_vec();

        let mut readings = Readings::with_counter(Counter::new(problem, formulas), is_reversible);
        let budget = &mut Budget::full();
        assert_eq!(readings.count(budget), Ok(rows.len().into()));
        assert_eq!(readings.row_at(&rows.len().into(), budget), Ok(None));
        for (index, row) in rows.iter().enumerate().step_by(1 + rows.len() / 7) {
            let index = BigUint::from(index);
            assert_eq!(readings.row_at(&index, budget).unwrap().as_ref(), Some(row));
            assert_eq!(readings.rank(row, budget), Ok(index));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn first_readings_are_numbered_as_they_are_listed(
        mut rules in any_rules(6, 6, 5),
        twin in 0..8u8,
        shorter in 0..9usize,
    ) {
        rules.retain(|rule| !rule.demands().mind_places());
        let input = [0, 1, 2, 3, 4, 5, twin];
        compare(&input, &rules, 7 - shorter.saturating_sub(2), &[]);
    }

    #[test]
    fn the_formula_for_runs_closes_the_circle(
        input in prop::collection::vec(0..4u8, 1..8),
        most in 1..4usize,
    ) {
        compare(&input, &[Rule::max_run(most)], input.len(), &[ALWAYS_RUNS]);
    }
}
