//! Running the command, and remembering each run. A run made for one failure counts for all.

use std::rc::Rc;

use anyhow::Result;

use super::command::Command;
use super::outcome::{End, Outcome, Reading, Symptom};
use crate::rule::Label;
use crate::shrink::{Disagreement, Memo};

/// How often a row is run in the hope of one run that is not cut short.
const TRIES: usize = 4;

/// The command, and the outcomes of all its runs so far.
pub struct Trials<'a> {
    pub command: &'a mut dyn Command,
    /// The first outcome of each row. Shrinking and guessing choose their rows by these alone.
    firsts: Memo<Rc<Outcome>>,
    /// Further outcomes, by row and number. They are kept apart from `firsts`, so that no lucky run
    /// both chooses a row and confirms it. All failures share them.
    repeats: Memo<Rc<Outcome>>,
}

/// One row that gave two different readings.
#[derive(Debug, PartialEq)]
pub struct Flake {
    pub row: Vec<Label>,
    pub readings: [Reading; 2],
}

/// Why two rows that seemed to disagree were given up.
pub enum Halt {
    Flaky(Flake),
    /// Runs that were cut short left the matter open.
    Hidden,
    Error(anyhow::Error),
}

impl From<anyhow::Error> for Halt {
    fn from(error: anyhow::Error) -> Self {
        Self::Error(error)
    }
}

impl<'a> Trials<'a> {
    pub fn new(command: &'a mut dyn Command) -> Self {
        Self { command, firsts: Memo::default(), repeats: Memo::default() }
    }

    /// The first outcome of `row`. A new row is run once.
    pub fn once(&mut self, row: &[Label]) -> Result<Rc<Outcome>> {
        self.firsts.get_or_run(self.command.as_read(row), || self.command.run(row).map(Rc::new))
    }

    /// The first outcome of `row`. A new row is run until the outcome tells of `symptom`, or
    /// [`TRIES`] times.
    pub fn outcome(&mut self, row: &[Label], symptom: Symptom) -> Result<Rc<Outcome>> {
        let is_evidence = |outcome: &Outcome| outcome.reading(symptom).is_some();
        self.firsts
            .get_or_run(self.command.as_read(row), || run_until(self.command, row, is_evidence))
    }

    /// What the first outcome of `row` says about `symptom`.
    pub fn reading(&mut self, row: &[Label], symptom: Symptom) -> Result<Option<Reading>> {
        Ok(self.outcome(row, symptom)?.reading(symptom))
    }

    /// Whether the failing row of `rows` has the failure `symptom`, and the passing row lacks it.
    pub fn shows(&mut self, rows: &Disagreement<Label>, symptom: Symptom) -> Result<bool> {
        // A wrong guess mostly lacks the failure in both rows, so this order saves a run.
        if self.reading(&rows.fail, symptom)? != Some(Reading::Present) {
            return Ok(false);
        }
        Ok(self.reading(&rows.pass, symptom)? == Some(Reading::Absent))
    }

    /// Runs both `rows` again. That exposes most flakiness, and costs far less than shrinking.
    pub fn repeat_both(
        &mut self,
        rows: &Disagreement<Label>,
        symptom: Symptom,
    ) -> Result<(), Halt> {
        // A confirmation gives its first two runs these numbers, and so can reuse them.
        self.repeat(&rows.fail, 1, symptom)?;
        self.repeat(&rows.pass, 0, symptom)
    }

    /// Runs `row` again, and halts unless the reading is the row's first one. Each `number` is a
    /// run of its own, which is made only once.
    pub fn repeat(&mut self, row: &[Label], number: usize, symptom: Symptom) -> Result<(), Halt> {
        let first = self.outcome(row, symptom)?;
        // Whether a run is tried again must not depend on its reading, or chance would get several
        // tries at giving the reading that confirms.
        let must_finish = first.end == End::Finished && symptom.can_be_hidden();
        let is_good = |outcome: &Outcome| outcome.end == End::Finished || !must_finish;
        let key = (self.command.as_read(row), number);
        let later = self.repeats.get_or_run(key, || run_until(self.command, row, is_good))?;
        let (Some(first), Some(later)) = (first.reading(symptom), later.reading(symptom)) else {
            return Err(Halt::Hidden);
        };
        if first != later {
            return Err(Halt::Flaky(Flake { row: row.to_vec(), readings: [first, later] }));
        }
        Ok(())
    }
}

/// Runs `row` until an outcome `is_good`, at most [`TRIES`] times, and gives the last.
fn run_until(
    command: &mut dyn Command,
    row: &[Label],
    is_good: impl Fn(&Outcome) -> bool,
) -> Result<Rc<Outcome>> {
    let mut outcome = command.run(row)?;
    for _ in 1..TRIES {
        if is_good(&outcome) {
            break;
        }
        outcome = command.run(row)?;
    }
    Ok(Rc::new(outcome))
}
