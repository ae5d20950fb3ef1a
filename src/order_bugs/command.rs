//! The command under test.

use anyhow::Result;

use super::outcome::{Failure, Outcome};
use super::verdict::Finding;
use crate::rule::Label;

pub trait Command {
    /// Runs the command on `row`. A run that fails is an `Outcome`; an error breaks off the search.
    fn run(&mut self, row: &[Label]) -> Result<Outcome>;

    /// What the command sees of `row`. Copies that a chain tells apart have labels of their own,
    /// but read the same, and rows that read the same need only one run.
    fn as_read(&self, row: &[Label]) -> Vec<Label> {
        row.to_vec()
    }

    /// The element that `failure` is named after, if any. That element is the *owner*: the test
    /// that failed, without which a row cannot have the failure.
    fn owner(&self, failure: Failure) -> Option<Label>;

    /// Tells the command what the next runs are for, so that it can show progress.
    fn enter(&self, phase: Phase);

    /// Tells the command of a finding as soon as it is confirmed, so that it can print it.
    fn announce(&self, failure: Failure, finding: &Finding) -> Result<()>;
}

/// What a stretch of runs is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// Running the rows that were asked for.
    Searching,
    /// Shrinking rows that began with this many elements.
    Shrinking(usize),
    /// Trying a known cause on other failures.
    Explaining,
    /// Repeating rows, to rule out chance.
    Confirming,
}
