//! Suites that fail at random: at most one search in a thousand blames an innocent test.

use super::*;
use crate::order_bugs::confirm::Confirmation;

const SEARCHES: u64 = 2000;
const RATES: [f64; 6] = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9];

/// In how many searches of the `rows` some finding `is_wrong`.
fn false_blames(
    rows: &[Vec<Label>],
    faults: Faults,
    is_wrong: fn(Label, &Finding) -> bool,
) -> usize {
    let blames = |&seed: &u64| {
        search(rows, seed, faults).found().into_iter().any(|(test, found)| is_wrong(test, found))
    };
    let blames = (0..SEARCHES).filter(blames).count();
    println!("{blames} of {SEARCHES}");
    blames
}

/// The tests of `row` from `first` on, each with even odds. That is the worst rate for the bound.
fn flaky_from(first: Label, row: &[Label], rng: &mut Rng) -> Vec<Label> {
    row.iter().copied().filter(|&test| test >= first && rng.bool()).collect()
}

#[test]
fn chance_alone_is_not_blamed_on_the_order() {
    let rows = cover(Cover::Triples, 6);
    for rate in RATES {
        assert!(false_blames(&rows, &|_, rng| when(rng.f64() < rate, 99), |_, _| true) <= 2);
        let one_test: Faults = &|row, rng| when(row.contains(&4) && rng.f64() < rate, 4);
        assert!(false_blames(&rows, one_test, |_, _| true) <= 2);
    }
}

#[test]
fn thirty_flaky_tests_are_not_blamed_on_the_order() {
    assert!(
        false_blames(&cover(Cover::Triples, 30), &|row, rng| flaky_from(0, row, rng), |_, _| true)
            <= 2
    );
}

#[test]
fn thirty_flaky_tests_are_not_blamed_on_a_real_cause() {
    let faults: Faults = &|row, rng| {
        [polluted(row, 0, |test| test <= 3, |_| false), flaky_from(4, row, rng)].concat()
    };
    let is_wrong = |victim, finding: &Finding| victim > 3 || finding.rows != swap(0, victim);
    assert!(false_blames(&cover(Cover::Triples, 34), faults, is_wrong) <= 2);
}

#[test]
fn chance_adds_no_innocent_test_to_a_real_bug() {
    let is_wrong = |_, finding: &Finding| finding.rows.fail.iter().any(|&test| test >= 2);
    let rows = cover(Cover::Triples, 6);
    for rate in RATES {
        let noisy: Faults = &|row, rng| when(in_order(row, &[0, 1]) || rng.f64() < rate, 99);
        let intermittent: Faults = &|row, rng| when(in_order(row, &[0, 1]) && rng.f64() < rate, 1);
        assert!(false_blames(&rows, noisy, is_wrong) <= 2);
        assert!(false_blames(&rows, intermittent, is_wrong) <= 2);
    }
}

#[test]
fn chance_gets_no_further_tries_in_a_row_that_hangs() {
    // The test fails in every second run of the row that hangs, and never in the other row.
    let faults: Faults = &|row, rng| match in_order(row, &[0, 1]) {
        true => [when(rng.bool(), 1), vec![HANGS]].concat(),
        false => Vec::new(),
    };
    let is_steady = |test, _: &Finding| test == 1;
    // Seven repeats pass for steady once in 128 times. With four tries each, 2 in 3 would.
    assert!(false_blames(&cover(Cover::Pairs, 2), faults, is_steady) <= 20);
}

#[test]
fn more_failures_take_more_repeats() {
    for (failures, repeats) in [(1, 7), (16, 7), (17, 8), (65, 8), (66, 9), (100_000, 14)] {
        assert_eq!(Confirmation::of(failures).repeats, repeats);
    }
}

#[test]
fn confirming_repeats_only_short_rows() {
    let rows = cover(Cover::Triples, 6);
    for (cause, repeats) in [(&[0, 1][..], 14), (&[0, 1, 2], 21)] {
        let Searched { runs, .. } = search(&rows, 1, &|row, _| when(in_order(row, cause), 99));
        let repeated = runs.iter().enumerate().filter(|&(run, row)| runs[..run].contains(row));
        let lengths = repeated.map(|(_, row)| row.len()).collect_vec();
        // The two full rows are run again before they are shrunk.
        let (full, short) = lengths.split_at(2);
        assert_eq!((full, short.len()), (&[6, 6][..], repeats));
        assert!(short.iter().all(|&length| length <= cause.len()));
    }
}
