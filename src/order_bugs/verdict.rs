//! What a search says of a failure, and how a search ends early.

use std::rc::Rc;

use super::cause::Cause;
use super::outcome::Outcome;
use crate::rule::Label;
use crate::shrink::Disagreement;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// The failure depends on the order.
    Found(Finding),
    /// One row both had the failure and lacked it.
    Flaky,
    /// Runs that were cut short left the matter open.
    Hidden,
    /// Every row has the failure.
    Always,
    /// Some rows have the failure and others lack it, but it has not been shrunk.
    Untried,
    /// Every row so far has the failure, but the search ended before all the rows had run.
    AlwaysSoFar,
}

/// An order bug: the shortest rows that show a failure, and its cause.
#[derive(Debug, PartialEq)]
pub struct Finding {
    pub rows: Disagreement<Label>,
    pub cause: Cause,
    /// The outcome of the passing row, which may have other failures.
    pub passing: Rc<Outcome>,
    pub failing: Rc<Outcome>,
}

/// An error or a signal that broke off a search.
pub struct Interruption {
    pub error: anyhow::Error,
    /// The best rows so far, if a shrinking was under way.
    pub best: Option<Disagreement<Label>>,
}

impl From<anyhow::Error> for Interruption {
    fn from(error: anyhow::Error) -> Self {
        Self { error, best: None }
    }
}
