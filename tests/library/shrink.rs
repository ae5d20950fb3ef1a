//! Shrinking, on planted bugs.

use std::collections::HashSet;

use fastrand::Rng;
use itertools::Itertools;
use permgen::{Disagreement, shrink};

/// Whether a row passes. The elements that matter are 0, 1, 2 and so on.
type Bug = fn(&[usize]) -> bool;

fn in_order(row: &[usize], steps: &[usize]) -> bool {
    let mut rest = row.iter();
    steps.iter().all(|step| rest.contains(step))
}

const SPOILS: Bug = |row| !in_order(row, &[0, 1]);
const NEEDS: Bug = |row| !row.contains(&1) || in_order(row, &[0, 1]);
const THREE: Bug = |row| !in_order(row, &[0, 1, 2]);
const ADJACENT: Bug = |row| !row.windows(2).contains(&&[0, 1][..]);
const UNDONE: Bug = |row| SPOILS(row) || in_order(row, &[0, 2, 1]);
const TWO_BUGS: Bug = |row| SPOILS(row) && !in_order(row, &[2, 3]);

/// A random order of `n` elements with the wanted result.
fn draw(n: usize, bug: Bug, passes: bool, rng: &mut Rng) -> Vec<usize> {
    let mut row = (0..n).collect_vec();
    loop {
        rng.shuffle(&mut row);
        // Chance alone seldom makes two elements neighbours.
        if rng.bool() {
            row.retain(|&element| element != 1);
            row.insert(row.iter().position(|&element| element == 0).unwrap() + 1, 1);
        }
        if bug(&row) == passes {
            return row;
        }
    }
}

/// Checks all that is promised of any result. Gives it with the lengths of the rows that were run
/// after the first two.
fn checked(
    one: &[usize],
    other: &[usize],
    bug: impl Fn(&[usize]) -> bool,
) -> (Disagreement<usize>, Vec<usize>) {
    let (mut seen, mut lengths) = (HashSet::new(), Vec::new());
    let found = shrink(one, other, |row| {
        assert!(seen.insert(row.to_vec()), "{row:?} was run twice");
        lengths.push(row.len());
        bug(row)
    });
    let found = found.unwrap();
    let Disagreement { pass, fail } = &found;
    assert!(bug(pass) && !bug(fail), "{found:?}");

    let place = (0..pass.len()).find(|&place| pass[place] != fail[place]).unwrap();
    let mut swapped = pass.clone();
    swapped.swap(place, place + 1);
    assert_eq!(&swapped, fail);

    for other in (0..pass.len()).filter(|&other| other != place && other != place + 1) {
        let without = |row: &[usize]| [&row[..other], &row[other + 1..]].concat();
        assert_eq!(bug(&without(pass)), bug(&without(fail)), "place {other} of {found:?}");
    }
    (found, lengths.split_off(2))
}

/// The most runs over many starts.
fn most_runs(n: usize, bug: Bug, longest: usize) -> usize {
    let runs = (0..60).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut rows = [true, false].map(|passes| draw(n, bug, passes, rng));
        // A row and its reverse are as far apart as rows can be.
        let reverse = rows[1].iter().rev().copied().collect_vec();
        if seed % 3 == 0 && bug(&reverse) {
            rows[0] = reverse;
        }
        // Half the time it is the input order that fails.
        rows.rotate_left(seed as usize % 2);
        let (found, lengths) = checked(&rows[0], &rows[1], bug);
        assert!(found.pass.len() <= longest, "{found:?}");
        lengths.len()
    });
    runs.max().unwrap()
}

#[test]
fn a_cause_of_two_takes_logarithmically_many_runs() {
    // Neighbours may be shown with the element that parts them.
    for (name, bug, longest) in [("spoils", SPOILS, 2), ("needs", NEEDS, 2), ("next", ADJACENT, 3)]
    {
        for n in [2, 3, 4, 5, 8, 16, 33, 65, 100, 200, 500, 1000] {
            let runs = most_runs(n, bug, longest);
            println!("{name}, {n} elements: {runs} runs");
            assert!(runs as f64 <= 3.0 * (n as f64).log2() + 8.0);
        }
    }
}

#[test]
fn a_cause_of_three_among_a_hundred_takes_at_most_seventy_runs() {
    for (name, bug) in [("three in order", THREE), ("undone", UNDONE)] {
        for n in [3, 4, 10, 100] {
            let runs = most_runs(n, bug, 3);
            println!("{name}, {n} elements: {runs} runs");
            assert!(runs <= 68);
        }
    }
}

#[test]
fn of_two_separate_bugs_one_is_isolated() {
    for n in [4, 10, 100, 1000] {
        assert!(most_runs(n, TWO_BUGS, 2) as f64 <= 3.0 * (n as f64).log2() + 8.0);
    }
}

#[test]
fn most_runs_of_a_long_row_are_short() {
    let row = (0..1000).map(|place| (place + 300) % 1000 * 7 % 1000).collect_vec();
    let reverse = row.iter().rev().copied().collect_vec();
    let (_, lengths) = checked(&row, &reverse, SPOILS);
    assert!(2 * lengths.iter().filter(|&&length| length <= 250).count() > lengths.len());
}

#[test]
fn any_test_at_all_gives_a_minimal_result_even_with_repeated_elements() {
    let mut tried = 0;
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let one = (0..rng.usize(2..12)).map(|_| rng.usize(..8)).collect_vec();
        let mut other = one.clone();
        rng.shuffle(&mut other);
        let mix =
            |hash: u64, &element: &usize| Rng::with_seed(hash + element as u64).u64(..1 << 60);
        let bug = |row: &[usize]| row.iter().fold(seed, mix) % 3 > 0;
        if bug(&one) != bug(&other) {
            checked(&one, &other, bug);
            tried += 1;
        }
    }
    assert!(tried > 500);
}

#[test]
fn rows_that_agree_or_do_not_match_give_nothing() {
    assert_eq!(shrink(&[0, 1, 2], &[2, 0, 1], SPOILS), None);
    assert_eq!(shrink(&[1, 0, 2], &[2, 1, 0], SPOILS), None);
    assert_eq!(shrink(&[0, 1, 1], &[1, 0, 0], SPOILS), None);
    assert_eq!(shrink(&[0, 1], &[1], SPOILS), None);
    assert_eq!(shrink(&[], &[], SPOILS), None);
}
