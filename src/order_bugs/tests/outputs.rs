//! Commands that are compared by their output, which changes with every element that is dropped.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use super::*;

/// Prints which elements it got, and whatever its function makes of their order.
struct Printer<F>(F);

impl<F: FnMut(&[Label]) -> usize> Command for Printer<F> {
    fn run(&mut self, row: &[Label]) -> Result<Outcome> {
        let mut hasher = DefaultHasher::new();
        (row.iter().sorted().collect_vec(), self.0(row)).hash(&mut hasher);
        Ok(Outcome { output: hasher.finish() as usize, ..Outcome::default() })
    }

    fn owner(&self, _failure: Failure) -> Option<Label> {
        None
    }

    fn enter(&self, _phase: Phase) {}

    fn announce(&self, _failure: Failure, _finding: &Finding) -> Result<()> {
        Ok(())
    }
}

fn compare(seed: u64, output: impl FnMut(&[Label]) -> usize) -> Conclusion {
    static ROWS: LazyLock<Vec<Vec<Label>>> = LazyLock::new(|| cover(Cover::Triples, 20));
    let mut rows = ROWS.clone();
    Rng::with_seed(seed).shuffle(&mut rows);
    let (rows, needs) = (rows.into_iter().map(Ok), Needs::new(20, &[]));
    first_disagreement(&mut Printer(output), rows, &needs, Symptom::Output).ok().unwrap()
}

#[test]
fn of_flags_that_overrule_each_other_two_are_found_in_the_inputs_order() {
    const RIVALS: [Label; 4] = [3, 8, 12, 17];
    let last_wins = |row: &[Label]| *row.iter().rfind(|flag| RIVALS.contains(flag)).unwrap_or(&0);
    for seed in 0..100 {
        let Conclusion::Disagreed(rows, _) = compare(seed, last_wins) else { panic!("{seed}") };
        let [first, second] = rows.pass[..] else { panic!("{rows:?}") };
        assert!(first < second && RIVALS.contains(&first) && RIVALS.contains(&second));
        assert_eq!(rows.fail, [second, first]);
    }
}

#[test]
fn a_flag_that_only_uncovers_the_difference_stays() {
    let output = |row: &[Label]| usize::from(row.contains(&9) && in_order(row, &[4, 2]));
    for seed in 0..100 {
        let Conclusion::Disagreed(rows, _) = compare(seed, output) else { panic!("{seed}") };
        assert!(rows.pass.iter().sorted().eq(&[2, 4, 9]) && in_order(&rows.pass, &[2, 4]));
    }
}

#[test]
fn output_that_ignores_the_order_agrees_and_a_clock_is_flaky_at_once() {
    assert!(matches!(compare(0, |_| 0), Conclusion::Agreed(_)));
    for runs_per_tick in 1..8 {
        let mut runs = 0;
        let clock = |_: &[Label]| {
            runs += 1;
            runs / runs_per_tick
        };
        assert!(matches!(compare(0, clock), Conclusion::Flaky(_)));
        assert!(runs <= runs_per_tick + 3);
    }
}
