//! Each part of the engine that is used only on large inputs, forced on small ones and held
//! against the general counter. That counter is tested against brute force with the library.

use std::hash::Hash;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Faults;
use super::count::counter::Counter;
use super::count::formula::{FindFormula, Formula, Uses};
use super::count::ranker::Ranker;
use super::count::{rook, runs};
use super::search::lookahead::Lookahead;
use super::search::oracles::Oracles;
use super::search::prefix::Prefix;
use super::search::{Backtracker, FirstRow, Stepper};
use crate::algo::{Generator, Id};
use crate::family::draw::Draw;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::{Rules, Setup};
use crate::family::stock::{self, Stock};
use crate::family::tree::Tree;
use crate::math::budget::Budget;
use crate::math::dice::Dealer;
use crate::rule::{Demands, Label, Operand, Rule};

/// Up to `most` rules of any type on so many labels, with places that a row of `length` has.
pub fn any_rules(
    labels: usize,
    length: usize,
    most: usize,
) -> impl Strategy<Value = Vec<Rule<Label>>> {
    let names = Just((0..labels).collect_vec()).prop_shuffle();
    let parts =
        (0..crate::rule::ALL.len(), names, 2..5usize, 1..=length.max(1) as isize, any::<bool>());
    let rule = parts.prop_map(|(which, names, listed, number, from_end)| {
        let definition = crate::rule::ALL[which];
        let (number, listed) = match definition.operands {
            [Operand::List] => (0, listed),
            [Operand::Count] if from_end => {
                return definition
                    .rule(1 + number % 3, [])
                    .among(names.into_iter().take(2 * listed), |name| name % listed / 2);
            }
            [Operand::Count] => (1 + number % 2, 0),
            [Operand::Place, _] => (if from_end { -number } else { number }, 1),
            operands => (0, operands.len()),
        };
        definition.rule(number, names.into_iter().cycle().take(listed))
    });
    prop::collection::vec(rule, 1..=most)
}

/// The problem for rows of `length`, unless the chains have a cycle.
pub(super) fn problem(
    input: &[impl Hash + Eq],
    unique: bool,
    rules: &[Rule<Label>],
    length: usize,
) -> Option<Arc<Problem>> {
    let (labels, mut demands) = (Arc::new(Stock::of(input)), Demands::default());
    for rule in rules {
        rule.add_to(&mut demands);
    }
    let stock = if unique { labels.clone() } else { Stock::distinct(input.len()).into() };
    let setup = Setup {
        stock,
        labels,
        demands: demands.into(),
        has_short_rows: length < input.len(),
        repeat_up_to: None,
    };
    Some(Problem::new(Rules::new(setup).ok()?.into(), length).into())
}

pub(super) fn any_problem() -> impl Strategy<Value = Arc<Problem>> {
    let input = prop_oneof![prop::collection::vec(0..4u8, 4..9), Just((0..6).collect_vec())];
    let case = (input, any::<bool>(), 0..5usize).prop_flat_map(|(input, unique, shorter)| {
        let length = input.len() - shorter.saturating_sub(2);
        let rules = any_rules(input.iter().unique().count(), length, 4);
        (Just((input, unique, length)), rules)
    });
    case.prop_filter_map("a cycle", |((input, unique, length), rules)| {
        problem(&input, unique || input.len() > 6, &rules, length)
    })
}

impl std::fmt::Debug for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} of {:?}", self.length, self.rules.setup.labels.ids)
    }
}

/// The closed forms, used however few states there are.
const ALWAYS_ROOK: FindFormula = |_| Some(Formula { completions: rook::completions, ..AT_NO_COST });
pub(super) const ALWAYS_RUNS: FindFormula =
    |_| Some(Formula { completions: runs::completions, ..AT_NO_COST });
const AT_NO_COST: Formula = Formula {
    completions: |_, _, _| BigUint::ZERO,
    nanoseconds: 0.0,
    uses_per_place: Uses::OncePerClass,
};

fn row_at(problem: &Arc<Problem>, formulas: &[FindFormula], index: usize) -> Option<Vec<Id>> {
    let mut counter = Counter::new(problem.clone(), formulas);
    Ranker::new(&counter).row_at(&index.into(), &mut counter, &mut Budget::full()).unwrap()
}

fn count(problem: &Arc<Problem>, formulas: &[FindFormula]) -> BigUint {
    let mut counter = Counter::new(problem.clone(), formulas);
    Ranker::new(&counter).count(&mut counter, &mut Budget::full()).unwrap()
}

fn first_row(problem: &Arc<Problem>) -> Option<Backtracker> {
    match Backtracker::first(problem.clone()).unwrap() {
        FirstRow::Found(backtracker) => Some(*backtracker),
        FirstRow::NoRows { .. } => None,
    }
}

pub(super) fn all_rows(problem: &Arc<Problem>) -> Vec<Vec<Id>> {
    let Some(mut backtracker) = first_row(problem) else { return Vec::new() };
    let mut rows = vec![backtracker.prefix.row.clone()];
    while backtracker.next_row().unwrap().is_some() {
        rows.push(backtracker.prefix.row.clone());
    }
    rows
}

/// A chi-squared test of `draw` over all the rows of a small problem, on about so many `draws`.
pub(super) fn assert_all_equally_often<Told>(
    problem: &Arc<Problem>,
    mut draw: Draw<Told>,
    draws: usize,
    rules: &[Rule<Label>],
) {
    let rows = all_rows(problem);
    let (mut dealer, each) = (Dealer::new(1, &BigUint::ZERO), draws / rows.len() + 20);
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

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        max_global_rejects: 3000,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn oracles_cut_off_no_row_and_exact_ones_every_dead_end(problem in any_problem(), calls in 1..=3, picks: [usize; 8]) {
        prop_assume!(problem.is_possible);
        let (rows, mut prefix, mut oracles) = (all_rows(&problem), Prefix::empty(problem.clone()), Oracles::default());
        for _ in 0..calls {
            oracles.call(&problem);
        }
        for pick in picks.into_iter().take(problem.length) {
            let ids = problem.rules.copies.len();
            let found = (0..ids).map(|id| ((id + pick % ids) % ids) as Id).find(|&id| {
                if prefix.unused[id as usize] == 0 || !prefix.allows(id) {
                    return false;
                }
                prefix.push(id);
                let has_rows = rows.iter().any(|row| row.starts_with(&prefix.row));
                let follows = prefix.has_what_it_needs() && oracles.follow(&prefix, id);
                assert!(follows == has_rows || follows && !oracles.are_exact(&problem));
                follows || prefix.pop().is_none()
            });
            if found.is_none() {
                break;
            }
        }
    }

    #[test]
    fn skipping_subtrees_equals_stepping(problem in any_problem(), skipped in 0..400u64) {
        let rows = all_rows(&problem);
        prop_assume!(!rows.is_empty());
        let mut generator = Stepper::new(first_row(&problem).unwrap(), true);
        let expected = rows.get(skipped as usize);
        let reached = generator.skip(skipped, u64::MAX / 2).unwrap();
        prop_assert_eq!((reached.rows, reached.is_past_end), (skipped.min(rows.len() as u64), expected.is_none()));
        prop_assert!(expected.is_none_or(|row| *row == generator.row(problem.length)));
    }

    #[test]
    fn a_row_has_no_faults_just_if_the_search_finds_it(problem in any_problem(), seed: u64) {
        prop_assume!(problem.is_possible);
        let (rows, mut faults) = (all_rows(&problem), Faults::new(problem.clone()));
        let (mut random, mut deck) = (fastrand::Rng::with_seed(seed), stock::sorted(&problem.rules.copies).collect_vec());
        for _ in 0..20 {
            random.shuffle(&mut deck);
            let row = &deck[..problem.length];
            let is_found = rows.binary_search(&row.to_vec()).is_ok();
            prop_assert_eq!(faults.allow(row), is_found);
            let mut places = (0..row.len()).collect_vec();
            random.shuffle(&mut places);
            for &place in &places {
                faults.put(place, row[place]);
            }
            prop_assert_eq!(faults.total == 0, is_found);
            random.shuffle(&mut places);
            for &place in &places {
                faults.take_out(place, row[place]);
            }
        }
    }

    #[test]
    fn a_layer_ends_just_where_every_row_has_the_same_elements_before(
        links in prop::collection::vec((0..6usize, 0..6usize), 0..16),
    ) {
        let rules = links.iter().filter(|(a, b)| a != b).map(|&(a, b)| Rule::before(a.min(b), a.max(b)));
        let problem = problem(b"abcdef", false, &rules.collect_vec(), 6).unwrap();
        let rows = all_rows(&problem);
        let is_end = |&end: &usize| rows.iter().map(|row| row[..end].iter().sorted().collect_vec()).all_equal();
        let ends = problem.layers().layers.iter().map(|layer| layer.places.end);
        prop_assert_eq!(ends.collect_vec(), (1..=6).filter(is_end).collect_vec());
    }

    #[test]
    fn closed_forms_equal_the_general_counter(
        input in prop::collection::vec(0..4u8, 1..14),
        most in 1..4usize,
        avoided in prop::collection::btree_map(0..14usize, 0..14usize, 0..14),
        index in 0..3000usize,
    ) {
        let (n, labels) = (input.len(), Stock::of(&input).ids);
        let avoid = avoided.range(..n).map(|(&place, at)| Rule::avoid(place as isize + 1, labels[at % n] as Label));
        for (rules, formula) in [
            (vec![Rule::max_run(most)], ALWAYS_RUNS),
            (vec![Rule::derange(), Rule::fix(1, labels[n - 1] as Label)], ALWAYS_ROOK),
            (avoid.collect(), ALWAYS_ROOK),
        ] {
            let problem = problem(&input, true, &rules, n).unwrap();
            prop_assert_eq!(count(&problem, &[formula]), count(&problem, &[]));
            prop_assert_eq!(row_at(&problem, &[formula], index), row_at(&problem, &[], index));
        }
    }
}

#[test]
fn the_lookahead_finds_every_dead_end_of_before_and_fix() {
    let before = (0..5).array_combinations().map(|[a, b]| Rule::before(a, b));
    let fixes = (1..=5).cartesian_product(0..5).map(|(place, a)| Rule::fix(place, a));
    for (before, fixes) in
        before.combinations(3).cartesian_product(fixes.combinations(2).collect_vec())
    {
        let problem = problem(b"abcde", false, &[before, fixes].concat(), 5).unwrap();
        let may_finish =
            || Lookahead::new(&problem).may_finish(&mut Prefix::empty(problem.clone()));
        assert_eq!(problem.is_possible && may_finish(), count(&problem, &[]).bits() > 0);
    }
}
