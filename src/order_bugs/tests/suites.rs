//! Suites with real bugs: every victim is found, with its cause, in few runs.

use std::ops::Range;

use super::*;

const SEEDS: u64 = 40;

/// Checks the cause and the rows of every victim, and returns the most runs that a search took.
fn most_runs(rows: &[Vec<Label>], faults: Faults, expected: &BTreeMap<Label, Cause>) -> usize {
    let mut runs = Vec::new();
    for seed in 0..SEEDS {
        let searched = search(rows, seed, faults);
        assert_eq!(searched.causes(), *expected, "seed {seed}");
        for (victim, finding) in searched.found() {
            assert_eq!(Some(&finding.rows), finding.cause.rows_with(&[victim]).as_ref());
            let fails = |row| faults(row, &mut Rng::with_seed(0)).contains(&victim);
            assert!(fails(&finding.rows.fail) && !fails(&finding.rows.pass));
        }
        runs.push(searched.runs.len());
    }
    runs.sort();
    println!("runs: median {}, most {}", runs[runs.len() / 2], runs[runs.len() - 1]);
    runs[runs.len() - 1]
}

fn all(victims: Range<Label>, cause: Cause) -> BTreeMap<Label, Cause> {
    victims.map(|victim| (victim, cause.clone())).collect()
}

/// The `victims` that run before `setter`, or without it.
fn unprepared(row: &[Label], setter: Label, victims: Range<Label>) -> Vec<Label> {
    let early = row.iter().copied().take_while(|&test| test != setter);
    early.filter(|test| victims.contains(test)).collect()
}

#[test]
fn one_of_100_tests_breaks_30() {
    let faults: Faults = &|row, _| polluted(row, 0, |test| test <= 30, |_| false);
    let expected = all(1..31, Cause::Breaks(0));
    assert!(most_runs(&cover(Cover::Triples, 100), faults, &expected) <= 160);
}

#[test]
fn one_of_41_tests_breaks_12_and_20_clean_up() {
    let faults: Faults = &|row, _| polluted(row, 0, |test| test <= 12, |test| test > 20);
    let expected = all(1..13, Cause::Breaks(0));
    assert!(most_runs(&cover(Cover::Adjacent, 41), faults, &expected) <= 200);
}

#[test]
fn one_of_60_tests_breaks_3_and_6_need_another() {
    let faults: Faults = &|row, _| {
        [polluted(row, 0, |test| test <= 3, |_| false), unprepared(row, 10, 11..17)].concat()
    };
    let mut expected = all(1..4, Cause::Breaks(0));
    expected.extend(all(11..17, Cause::Needs(10)));
    assert!(most_runs(&cover(Cover::Triples, 60), faults, &expected) <= 200);
}

/// Test 2i breaks test 2i + 1, for each i below `bugs`.
fn separate_bugs(row: &[Label], bugs: usize) -> Vec<Label> {
    (0..bugs).filter(|bug| in_order(row, &[2 * bug, 2 * bug + 1])).map(|bug| 2 * bug + 1).collect()
}

#[test]
fn fifteen_separate_bugs_among_200_tests() {
    let faults: Faults = &|row, _| separate_bugs(row, 15);
    let expected = (0..15).map(|bug| (2 * bug + 1, Cause::Breaks(2 * bug))).collect();
    assert!(most_runs(&cover(Cover::Triples, 200), faults, &expected) <= 700);
}

#[test]
fn victims_that_clean_up_hide_no_other_victim() {
    let faults: Faults = &|row, _| polluted(row, 0, |test| test <= 9, |test| test % 3 == 0);
    most_runs(&cover(Cover::Adjacent, 16), faults, &all(1..10, Cause::Breaks(0)));
}

#[test]
fn a_setter_that_works_only_for_its_neighbour_is_a_cause_of_two() {
    let faults: Faults = &|row, _| {
        when(row.contains(&1) && !row.windows(2).any(|neighbours| neighbours == [0, 1]), 1)
    };
    most_runs(&cover(Cover::Adjacent, 20), faults, &all(1..2, Cause::Needs(0)));
}

#[test]
fn only_shrinkings_that_find_something_new_count_towards_the_limit() {
    let rows = cover(Cover::Pairs, 130);
    let searched = search(&rows, 1, &|row, _| separate_bugs(row, 55));
    let untried = searched.verdicts.values().filter(|&verdict| *verdict == Verdict::Untried);
    assert_eq!((searched.found().len(), untried.count()), (MOST_SHRINKINGS, 5));

    let one_bug: Faults = &|row, _| polluted(row, 0, |test| test <= 70, |_| false);
    for has_owners in [true, false] {
        let searched = search_with(&rows, 1, one_bug, has_owners);
        assert_eq!(searched.causes(), all(1..71, Cause::Breaks(0)));
    }
}

#[test]
fn flaky_tests_do_not_use_up_the_shrinkings() {
    let faults: Faults = &|row, rng| {
        let flaky = row.iter().copied().filter(|&test| test >= 100 && rng.u8(..5) == 0);
        flaky.chain(separate_bugs(row, 5)).collect()
    };
    let searched = search(&cover(Cover::Triples, 200), 1, faults);
    let flaky = searched.verdicts.values().filter(|&verdict| *verdict == Verdict::Flaky).count();
    assert_eq!((searched.found().len(), flaky), (5, searched.verdicts.len() - 5));
    assert!(flaky > 90);
}

#[test]
fn the_failures_of_one_pair_share_their_runs() {
    let rows = cover(Cover::Triples, 30);
    let failing = |names: Range<Label>| {
        search(&rows, 1, &|row, _| names.clone().filter(|_| in_order(row, &[0, 1])).collect())
    };
    let (alone, shared) = (failing(100..101), failing(100..116));
    assert_eq!(shared.causes(), all(100..116, Cause::Breaks(0)));
    assert_eq!(shared.runs, alone.runs);
}

#[test]
fn a_bug_of_three_tests_has_no_single_culprit() {
    let rows = cover(Cover::Triples, 12);
    let faults: Faults = &|row, _| {
        let victims = (2..5).filter(|&victim| in_order(row, &[0, 1, victim]));
        victims.chain(when(in_order(row, &[5, 6, 7]), 99)).collect()
    };
    let mut expected = all(2..5, Cause::After(vec![0, 1]));
    expected.insert(99, Cause::Other(vec![5, 6, 7]));
    for seed in 0..SEEDS {
        assert_eq!(search(&rows, seed, faults).causes(), expected);
    }
}

#[test]
fn a_known_cause_is_not_tried_against_the_rules() {
    // Test 0 breaks 1, 2 and 3, and 3 cannot run without 4.
    let rows = [vec![0, 1, 2, 4, 3], vec![4, 3, 2, 1, 0]];
    let bug: Faults = &|row, _| polluted(row, 0, |test| test <= 3, |_| false);
    let mut suite = Simulation {
        faults: bug,
        has_owners: true,
        tests: 5,
        rng: Rng::with_seed(0),
        runs: vec![],
    };
    let asked = rows.into_iter().map(Ok);
    let (findings, _) = every_failure(&mut suite, asked, &Needs::new(5, &[vec![vec![4], vec![3]]]));
    assert!(suite.runs.iter().all(|row| !row.contains(&3) || in_order(row, &[4, 3])));
    let Verdict::Found(finding) = &findings[&4] else { panic!("{findings:?}") };
    assert!(finding.rows.fail.len() == 3 && finding.cause.culprit().is_none());
}

#[test]
fn three_bugs_are_found_beside_a_flaky_test_and_a_broken_one() {
    let faults: Faults = &|row, rng| {
        let flaky = when(row.contains(&77) && rng.u8(..5) == 0, 77);
        [separate_bugs(row, 3), flaky, when(row.contains(&33), 33)].concat()
    };
    let rows = cover(Cover::Triples, 200);
    let mut runs = Vec::new();
    for seed in 0..SEEDS {
        let searched = search(&rows, seed, faults);
        let expected = [1, 3, 5].map(|victim| (victim, Cause::Breaks(victim - 1)));
        assert_eq!(searched.causes(), expected.into(), "seed {seed}");
        assert_eq!(searched.verdicts[&33], Verdict::Always);
        assert!(matches!(searched.verdicts.get(&77), None | Some(Verdict::Flaky)), "seed {seed}");
        runs.push(searched.runs.len());
    }
    runs.sort();
    println!("runs: median {}", runs[runs.len() / 2]);
    assert!(runs[runs.len() / 2] <= 250);
}

#[test]
fn a_killed_run_is_no_evidence_of_absence() {
    let rows = cover(Cover::Triples, 30);
    let with_killer = |is_killed: &dyn Fn(&[Label], &mut Rng) -> bool, seed| {
        let faults: Faults = &|row, rng| match is_killed(row, rng) {
            true => vec![KILLED],
            false => [separate_bugs(row, 1), when(row.contains(&9), 9)].concat(),
        };
        let searched = search(&rows, seed, faults);
        searched.found().into_iter().map(|(test, it)| (test, it.rows.clone())).collect_vec()
    };
    let mut found = 0;
    for seed in 0..100 {
        // The failure that is always there must not be blamed on the order that kills.
        let steady = with_killer(&|row, _| in_order(row, &[5, 6]), seed);
        assert_eq!(steady, [(1, swap(0, 1)), (KILLED, swap(5, 6))]);

        let by_chance = with_killer(&|row, rng| row.contains(&5) && rng.u8(..5) == 0, seed);
        assert!(by_chance.iter().all(|finding| *finding == (1, swap(0, 1))));
        found += by_chance.len();
    }
    assert!(found >= 95, "{found}");
}
