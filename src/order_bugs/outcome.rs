//! What one run shows, and what two runs are compared by.

use std::collections::BTreeSet;

/// The number of a failure's name.
pub type Failure = usize;
/// The failure of a run that fails without naming any, or does not finish.
pub const UNNAMED: Failure = 0;

/// What one run showed.
#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    pub failures: BTreeSet<Failure>,
    pub end: End,
    /// A number that two runs share if their output and status are the same. Only
    /// [`Symptom::Output`] reads it.
    pub output: usize,
}

/// How a run ended. A run that did not finish was *cut short*.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum End {
    #[default]
    Finished,
    Killed,
    TimedOut,
}

/// What two runs are compared by.
#[derive(Clone, Copy, PartialEq)]
pub enum Symptom {
    /// Whether the run has this failure.
    Failure(Failure),
    /// What the run printed, and its status.
    Output,
}

/// What a run says about a symptom. Of two rows that disagree, the one with the greater reading is
/// called the passing row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    Present,
    Absent,
    Output(usize),
}

impl Symptom {
    /// Whether a run that is cut short may say nothing of it.
    pub fn can_be_hidden(self) -> bool {
        matches!(self, Self::Failure(failure) if failure != UNNAMED)
    }
}

impl Outcome {
    /// What this run says about `symptom`. `None` if the run was cut short without the failure, as
    /// it might have had the failure later. Any other run *tells of* the symptom.
    pub fn reading(&self, symptom: Symptom) -> Option<Reading> {
        match symptom {
            Symptom::Output => Some(Reading::Output(self.output)),
            Symptom::Failure(failure) if self.failures.contains(&failure) => Some(Reading::Present),
            Symptom::Failure(_) if self.end == End::Finished => Some(Reading::Absent),
            Symptom::Failure(_) => None,
        }
    }
}
