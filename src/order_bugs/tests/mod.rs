//! Searches of simulated suites, whose faults are known.

mod chance;
mod outputs;
mod suites;

use std::collections::BTreeMap;

use anyhow::Result;
use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::rule::Label;
use crate::shrink::{Disagreement, Needs};
use crate::{Cover, Permutations};

/// The tests that fail in a run of a row. [`KILLED`] among them ends the run before it names any.
type Faults<'a> = &'a dyn Fn(&[Label], &mut Rng) -> Vec<Label>;
const KILLED: Label = Label::MAX;
/// As the last of them, ends the run after it has named the others.
const HANGS: Label = KILLED - 1;

/// The failure of test t has the number t + 1.
struct Simulation<'a> {
    faults: Faults<'a>,
    /// Failures are named after their tests.
    has_owners: bool,
    tests: usize,
    rng: Rng,
    runs: Vec<Vec<Label>>,
}

impl Command for Simulation<'_> {
    fn run(&mut self, row: &[Label]) -> Result<Outcome> {
        self.runs.push(row.to_vec());
        let failed = (self.faults)(row, &mut self.rng);
        if failed.contains(&KILLED) {
            return Ok(Outcome { failures: [UNNAMED].into(), end: End::Killed, output: 0 });
        }
        if let [named @ .., HANGS] = &failed[..] {
            let failures = named.iter().map(|test| test + 1).chain([UNNAMED]).collect();
            return Ok(Outcome { failures, end: End::TimedOut, output: 0 });
        }
        Ok(Outcome { failures: failed.iter().map(|test| test + 1).collect(), ..Outcome::default() })
    }

    fn owner(&self, failure: Failure) -> Option<Label> {
        failure.checked_sub(1).filter(|&test| self.has_owners && test < self.tests)
    }

    fn enter(&self, _phase: Phase) {}

    fn announce(&self, _failure: Failure, _finding: &Finding) -> Result<()> {
        Ok(())
    }
}

fn cover(cover: Cover, n: usize) -> Vec<Vec<Label>> {
    let tests = (0..n).collect_vec();
    let rows = Permutations::new(&tests).cover(cover);
    rows.iter().map(|row| row.unwrap().into_iter().copied().collect()).collect()
}

struct Searched {
    /// By the test that failed, with [`KILLED`] for the unnamed failure.
    verdicts: BTreeMap<Label, Verdict>,
    runs: Vec<Vec<Label>>,
}

impl Searched {
    fn found(&self) -> BTreeMap<Label, &Finding> {
        let found = self.verdicts.iter().filter_map(|(&test, verdict)| match verdict {
            Verdict::Found(finding) => Some((test, finding)),
            _ => None,
        });
        found.collect()
    }

    fn causes(&self) -> BTreeMap<Label, Cause> {
        self.found().into_iter().map(|(test, finding)| (test, finding.cause.clone())).collect()
    }
}

/// The seed also decides where in the input each test stands.
fn search(cover: &[Vec<Label>], seed: u64, faults: Faults) -> Searched {
    search_with(cover, seed, faults, true)
}

fn search_with(cover: &[Vec<Label>], seed: u64, faults: Faults, has_owners: bool) -> Searched {
    let (mut rng, mut tests) = (Rng::with_seed(seed), cover[0].clone());
    rng.shuffle(&mut tests);
    let mut suite = Simulation { faults, has_owners, tests: tests.len(), rng, runs: Vec::new() };
    let rows = cover.iter().map(|row| Ok(row.iter().map(|&place| tests[place]).collect()));
    let (findings, ended) = every_failure(&mut suite, rows, &Needs::new(tests.len(), &[]));
    assert!(ended.is_ok());
    let by_test = findings.into_iter().map(|(failure, verdict)| (failure.wrapping_sub(1), verdict));
    Searched { verdicts: by_test.collect(), runs: suite.runs }
}

fn in_order(row: &[Label], tests: &[Label]) -> bool {
    let mut rest = row.iter();
    tests.iter().all(|test| rest.contains(test))
}

/// The `victims` that run after `polluter`, with none of the `cleaners` in between.
fn polluted(
    row: &[Label],
    polluter: Label,
    victims: impl Fn(Label) -> bool,
    cleaners: impl Fn(Label) -> bool,
) -> Vec<Label> {
    let mut failed = Vec::new();
    for &test in row.iter().skip_while(|&&test| test != polluter).skip(1) {
        if victims(test) {
            failed.push(test);
        }
        if cleaners(test) {
            break;
        }
    }
    failed
}

fn when(condition: bool, test: Label) -> Vec<Label> {
    Vec::from_iter(condition.then_some(test))
}

fn swap(first: Label, second: Label) -> Disagreement<Label> {
    Disagreement { pass: vec![second, first], fail: vec![first, second] }
}
