//! Searches of simulated suites, whose faults are known.

use std::collections::BTreeSet;

use anyhow::Result;
use fastrand::Rng;
use itertools::Itertools;

use super::search::{Command, Failure, MOST_SHRUNK, Outcome, Search, UNNAMED, Verdict};
use crate::cli::progress::Phase;
use crate::rule::Label;
use crate::shrink::{Disagreement, Needs};
use crate::{Cover, Permutations};

/// The failures of a run of a row. [`KILLED`] among them ends the run before it names any.
type Faults<'a> = &'a dyn Fn(&[Label], &mut Rng) -> Vec<Failure>;
const KILLED: Failure = Failure::MAX;

struct Simulation<'a> {
    faults: Faults<'a>,
    rng: Rng,
    runs: Vec<Vec<Label>>,
}

impl Command for Simulation<'_> {
    fn run(&mut self, row: &[Label]) -> Result<Outcome> {
        self.runs.push(row.to_vec());
        let failures = BTreeSet::from_iter((self.faults)(row, &mut self.rng));
        let is_cut_short = failures.contains(&KILLED);
        Ok(Outcome {
            failures: if is_cut_short { [UNNAMED].into() } else { failures },
            is_cut_short,
        })
    }

    fn enter(&self, _phase: Phase) {}
}

fn cover(n: usize) -> Vec<Vec<Label>> {
    let steps = (0..n).collect_vec();
    let rows = Permutations::new(&steps).cover(Cover::Triples);
    rows.iter().map(|row| row.unwrap().into_iter().copied().collect()).collect()
}

/// The verdicts of one search, and the rows that it ran. The seed also renames the steps.
fn search(
    cover: &[Vec<Label>],
    seed: u64,
    faults: Faults,
) -> (Vec<(Failure, Verdict)>, Vec<Vec<Label>>) {
    let (mut rng, mut steps) = (Rng::with_seed(seed), cover[0].clone());
    rng.shuffle(&mut steps);
    let mut search = Search::new(Simulation { faults, rng, runs: Vec::new() });
    for row in cover {
        search.survey(row.iter().map(|&place| steps[place]).collect()).unwrap();
    }
    let suspects = search.suspects.clone();
    let starts = suspects.iter().filter_map(|(&failure, suspect)| Some((failure, suspect.rows()?)));
    let judge = |(failure, start)| {
        (failure, search.judge(failure, start, Needs::new(steps.len(), &[])).unwrap())
    };
    let verdicts = starts.take(MOST_SHRUNK).map(judge).collect();
    (verdicts, search.command.runs)
}

fn in_order(row: &[Label], steps: &[Label]) -> bool {
    let mut rest = row.iter();
    steps.iter().all(|step| rest.contains(step))
}

/// The failures whose conditions hold, numbered from 1.
fn those(conditions: &[bool]) -> Vec<Failure> {
    conditions.iter().positions(|&holds| holds).map(|at| at + 1).collect()
}

fn swap(first: Label, second: Label) -> Verdict {
    Verdict::Confirmed(Disagreement { pass: vec![second, first], fail: vec![first, second] })
}

/// In how many of 2,000 searches a result holds a step from `innocent` on.
fn false_blames(innocent: Label, faults: Faults) -> usize {
    let blames = |(_, verdict): &(Failure, Verdict)| match verdict {
        Verdict::Confirmed(rows) => rows.fail.iter().any(|&step| step >= innocent),
        _ => false,
    };
    let cover = cover(6);
    (0..2000).filter(|&seed| search(&cover, seed, faults).0.iter().any(blames)).count()
}

const RATES: [f64; 6] = [0.02, 0.1, 0.3, 0.5, 0.7, 0.9];

#[test]
fn chance_alone_is_not_blamed_on_the_order() {
    for rate in RATES {
        let any_run = false_blames(0, &|_, rng| those(&[rng.f64() < rate]));
        let one_step = false_blames(0, &|row, rng| those(&[row.contains(&4) && rng.f64() < rate]));
        println!("rate {rate}: {any_run} and {one_step} of 2,000");
        assert!(any_run <= 2 && one_step <= 2);
    }
}

#[test]
fn nor_is_it_with_ten_flaky_failures_at_the_worst_rate() {
    let flaky = |row: &[Label], rng: &mut Rng| {
        those(&(0..10).map(|test| row.contains(&(test % 6)) && rng.bool()).collect_vec())
    };
    assert!(false_blames(0, &flaky) <= 2);
}

#[test]
fn chance_adds_no_innocent_step_to_a_real_bug() {
    for rate in RATES {
        let bug = |row: &[Label]| in_order(row, &[0, 1]);
        let noisy = false_blames(2, &|row, rng| those(&[bug(row) || rng.f64() < rate]));
        let intermittent = false_blames(2, &|row, rng| those(&[bug(row) && rng.f64() < rate]));
        println!("rate {rate}: {noisy} and {intermittent} of 2,000");
        assert!(noisy <= 2 && intermittent <= 2);
    }
}

#[test]
fn three_bugs_are_found_beside_a_flaky_step_and_a_broken_one() {
    const BUGS: [[Label; 2]; 3] = [[150, 40], [3, 99], [120, 121]];
    let faults = |row: &[Label], rng: &mut Rng| {
        let [one, two, three] = BUGS.map(|bug| in_order(row, &bug));
        those(&[one, two, three, row.contains(&77) && rng.u8(..5) == 0, row.contains(&33)])
    };
    let cover = cover(200);
    let runs = (0..60).map(|seed| {
        let (mut verdicts, runs) = search(&cover, seed, &faults);
        verdicts.sort_by_key(|(failure, _)| *failure);
        let others = verdicts.split_off(3);
        assert!(verdicts.into_iter().map(|it| it.1).eq(BUGS.map(|[a, b]| swap(a, b))), "{seed}");
        assert!(matches!(others[..], [] | [(4, Verdict::Flaky(_))]), "{seed}");
        runs.len()
    });
    let runs = runs.sorted().collect_vec();
    println!("runs: median {}, most {}", runs[30], runs[59]);
    assert!(runs[30] <= 250);
}

#[test]
fn confirming_repeats_only_short_rows() {
    let cover = cover(6);
    for (cause, repeats) in [(&[0, 1][..], 14), (&[0, 1, 2], 18)] {
        let (verdicts, runs) = search(&cover, 1, &|row, _| those(&[in_order(row, cause)]));
        assert!(matches!(&verdicts[..], [(1, Verdict::Confirmed(rows))] if rows.fail == cause));
        let (earlier, last) = runs.split_at(runs.len() - repeats);
        assert!(earlier.iter().all_unique());
        assert!(last.iter().all(|row| row.len() <= cause.len() && earlier.contains(row)));
    }
}

#[test]
fn the_failures_of_one_bug_share_their_runs() {
    let cover = cover(30);
    let (_, alone) = search(&cover, 1, &|row, _| those(&[in_order(row, &[0, 1])]));
    let (verdicts, shared) = search(&cover, 1, &|row, _| those(&[in_order(row, &[0, 1]); 6]));
    assert!(verdicts.into_iter().eq((1..=6).map(|failure| (failure, swap(0, 1)))));
    assert_eq!(shared, alone);
}

#[test]
fn a_killed_run_is_no_evidence_of_absence() {
    let cover = cover(30);
    let with_killer = |is_killed: &dyn Fn(&[Label], &mut Rng) -> bool, seed| {
        let faults = |row: &[Label], rng: &mut Rng| match is_killed(row, rng) {
            true => vec![KILLED],
            false => those(&[in_order(row, &[0, 1]), row.contains(&9)]),
        };
        search(&cover, seed, &faults).0.into_iter().sorted_by_key(|it| it.0).collect_vec()
    };
    let mut found = 0;
    for seed in 0..100 {
        // The failure that is always there must not be blamed on the order that kills.
        let steady = with_killer(&|row, _| in_order(row, &[5, 6]), seed);
        assert_eq!(steady, [(UNNAMED, swap(5, 6)), (1, swap(0, 1))]);

        let by_chance = with_killer(&|row, rng| row.contains(&5) && rng.u8(..5) == 0, seed);
        let confirmed = by_chance.iter().filter(|it| matches!(it.1, Verdict::Confirmed(_)));
        found += confirmed.inspect(|&it| assert_eq!(*it, (1, swap(0, 1)))).count();
    }
    assert!(found >= 95, "{found}");
}
