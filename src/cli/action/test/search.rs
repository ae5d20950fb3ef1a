//! Finding the failures that some rows have and others lack, and shrinking and confirming each.
//!
//! Nothing here knows of processes, so a test can stand in for the command.

use std::collections::BTreeSet;
use std::rc::Rc;

use anyhow::Result;
use indexmap::IndexMap;

use crate::cli::progress::Phase;
use crate::rule::Label;
use crate::shrink::{Disagreement, Needs, Shrinker, Verdicts};

/// How many of the failures that vary are shrunk.
pub const MOST_SHRUNK: usize = 10;

/// The fresh runs of each final row that must agree.
///
/// If the swap is innocent, both rows fail at one rate p. Then k passes of one and k failures of
/// the other have odds of (p(1 − p))ᵏ, which is at most 4⁻ᵏ whatever p is. Even over all ten
/// failures of a search, that is 10 / 4⁷, or one in 1,638.
const CONFIRMATIONS: usize = 7;

/// The fresh runs of a *witness*: a shorter row whose result kept a further element in the result.
///
/// If that element is innocent, the witness and the final row that it was cut from fail at one
/// rate. With the run that first showed each, they must go opposite ways 5 and 8 times, which has
/// odds of at most (5/13)⁵ (8/13)⁸, or one in 5,777.
const WITNESS_CONFIRMATIONS: usize = 4;

/// How often a row is run in the hope of one run that is not cut short.
const TRIES: usize = 4;

/// Failures are numbered in order of appearance, after [`UNNAMED`].
pub type Failure = usize;
pub const UNNAMED: Failure = 0;

/// What one run showed.
#[derive(Clone, Default)]
pub struct Outcome {
    pub failures: BTreeSet<Failure>,
    /// It may have had more failures if it had gone on.
    pub is_cut_short: bool,
}

impl Outcome {
    /// `None` if the run is no evidence either way.
    fn has(&self, failure: Failure) -> Option<bool> {
        let has = self.failures.contains(&failure);
        (has || !self.is_cut_short).then_some(has)
    }
}

pub trait Command {
    fn run(&mut self, row: &[Label]) -> Result<Outcome>;
    fn enter(&self, phase: Phase);
}

/// A row that has some failure, and one that lacks it if there is one.
#[derive(Clone)]
pub struct Suspect {
    fail: Rc<[Label]>,
    /// Shrinking from a run that was cut short would meet more such runs.
    is_cut_short: bool,
    pass: Option<Rc<[Label]>>,
}

impl Suspect {
    pub fn rows(&self) -> Option<Disagreement<Label>> {
        Some(Disagreement { pass: self.pass.as_ref()?.to_vec(), fail: self.fail.to_vec() })
    }

    pub fn varies(&self) -> bool {
        self.pass.is_some()
    }
}

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Confirmed(Disagreement<Label>),
    /// This row both had the failure and lacked it.
    Flaky(Vec<Label>),
    /// Runs that were cut short left the matter open.
    Hidden,
    /// No row lacks the failure.
    Always,
    /// It varies, but has not been shrunk.
    Untried,
}

/// Why a failure was not confirmed.
enum Halt {
    Early(Verdict),
    Error(anyhow::Error),
}

impl From<anyhow::Error> for Halt {
    fn from(error: anyhow::Error) -> Self {
        Self::Error(error)
    }
}

pub struct Search<C> {
    pub command: C,
    /// In order of appearance.
    pub suspects: IndexMap<Failure, Suspect>,
    /// The best rows so far, if shrinking was broken off.
    pub best: Option<Disagreement<Label>>,
    outcomes: Verdicts<Outcome>,
    /// Further runs, by row and turn. One bug often fails many tests, and these confirm them all.
    /// They have no say in which rows are chosen, so they are as good as fresh for each failure.
    repeats: Verdicts<Outcome>,
    /// The latest row whose run was not cut short. It lacks every failure that is not yet known.
    latest: Option<Rc<[Label]>>,
}

impl<C: Command> Search<C> {
    pub fn new(command: C) -> Self {
        let (outcomes, repeats) = (Verdicts::default(), Verdicts::default());
        Self { command, suspects: IndexMap::new(), best: None, outcomes, repeats, latest: None }
    }

    /// Runs one more of the rows that were asked for.
    pub fn survey(&mut self, row: Rc<[Label]>) -> Result<()> {
        let outcome = self.outcomes.get_or_run(&*row, || self.command.run(&row))?;
        let is_cut_short = outcome.is_cut_short;
        for &failure in &outcome.failures {
            let first = Suspect { fail: row.clone(), is_cut_short, pass: self.latest.clone() };
            self.suspects.entry(failure).or_insert(first);
        }
        if is_cut_short {
            return Ok(());
        }
        for (failure, suspect) in &mut self.suspects {
            if !outcome.failures.contains(failure) {
                suspect.pass.get_or_insert_with(|| row.clone());
            } else if suspect.is_cut_short || !suspect.varies() {
                // In most orders the latest row is the nearest to the next.
                (suspect.fail, suspect.is_cut_short) = (row.clone(), false);
            }
        }
        self.latest = Some(row);
        Ok(())
    }

    /// Shrinks two rows that disagree about `failure`, and checks that the result was no chance.
    pub fn judge(
        &mut self,
        failure: Failure,
        start: Disagreement<Label>,
        needs: Needs,
    ) -> Result<Verdict> {
        self.command.enter(Phase::Shrinking(start.pass.len()));
        // A flaky failure shrinks ten times more slowly than a steady pair, which takes fewer steps
        // than this. Past it, a row with a named failure is run again whenever the steps double.
        let (mut steps, mut patience) = (0, 3 * start.pass.len().ilog2() + 12);
        let mut shrinker = Shrinker::new(start, needs);
        let shrunk = shrinker.run(&mut |row| {
            let lacks = self.lacks(row, failure)?;
            steps += 1;
            if !lacks && steps > patience && failure != UNNAMED {
                patience *= 2;
                self.repeat(row, 0, failure)?;
            }
            Ok(lacks)
        });
        match shrunk.and_then(|()| self.confirm(&shrinker, failure)) {
            Ok(()) => Ok(Verdict::Confirmed(shrinker.best())),
            Err(Halt::Early(verdict)) => Ok(verdict),
            Err(Halt::Error(error)) => {
                self.best = Some(shrinker.best());
                Err(error)
            }
        }
    }

    fn confirm(&mut self, shrinker: &Shrinker, failure: Failure) -> Result<(), Halt> {
        self.command.enter(Phase::Confirming);
        for Disagreement { pass, fail } in shrinker.best_less_one() {
            // The two agree, so one of them differs from the row that it was cut from.
            let witness = if self.lacks(&fail, failure)? { fail } else { pass };
            (0..WITNESS_CONFIRMATIONS).try_for_each(|turn| self.repeat(&witness, turn, failure))?;
        }
        let Disagreement { pass, fail } = shrinker.best();
        // The Thue-Morse sequence has no period, so a command that fails in a rhythm cannot keep
        // step with it. It ends on the failing row, whose output is then the one shown.
        let row = |turn: usize| if turn.count_ones().is_multiple_of(2) { &pass } else { &fail };
        (0..2 * CONFIRMATIONS).try_for_each(|turn| self.repeat(row(turn), turn, failure))
    }

    /// Runs `row` once more for each `turn`, and halts unless the result is its first one.
    fn repeat(&mut self, row: &[Label], turn: usize, failure: Failure) -> Result<(), Halt> {
        let before = self.known(row, failure)?.has(failure);
        let run = || run_for(&mut self.command, row, failure);
        match before.zip(self.repeats.get_or_run((row, turn), run)?.has(failure)) {
            None => Err(Halt::Early(Verdict::Hidden)),
            Some((before, now)) if before != now => Err(Halt::Early(Verdict::Flaky(row.to_vec()))),
            Some(_) => Ok(()),
        }
    }

    /// Whether some run has shown that `row` lacks `failure`.
    fn lacks(&mut self, row: &[Label], failure: Failure) -> Result<bool> {
        Ok(self.known(row, failure)?.has(failure) == Some(false))
    }

    /// A run that was made for one failure counts for all.
    fn known(&mut self, row: &[Label], failure: Failure) -> Result<Outcome> {
        self.outcomes.get_or_run(row, || run_for(&mut self.command, row, failure))
    }
}

/// Runs `row` until the outcome says whether it has `failure`, or [`TRIES`] times.
fn run_for(command: &mut impl Command, row: &[Label], failure: Failure) -> Result<Outcome> {
    for _ in 1..TRIES {
        let outcome = command.run(row)?;
        if outcome.has(failure).is_some() {
            return Ok(outcome);
        }
    }
    command.run(row)
}
