//! Going through the rows that were asked for, to find which failures vary between them.

use std::rc::Rc;

use indexmap::IndexMap;

use super::outcome::{End, Failure, Outcome};
use crate::rule::Label;
use crate::shrink::Disagreement;

/// The failures of the rows so far.
#[derive(Default)]
pub struct Survey {
    /// In order of appearance.
    pub suspects: IndexMap<Failure, Suspect>,
    /// The latest row whose run finished. It lacks every failure that has not yet appeared.
    latest_finished: Option<Rc<[Label]>>,
}

/// A failure that some row has.
pub struct Suspect {
    failing_row: Rc<[Label]>,
    /// How the run of `failing_row` ended.
    end: End,
    passing_row: Option<Rc<[Label]>>,
}

impl Suspect {
    pub fn varies(&self) -> bool {
        self.passing_row.is_some()
    }

    /// A row that lacks the failure and a row that has it, if it varies.
    pub fn rows(&self) -> Option<Disagreement<Label>> {
        let pass = self.passing_row.as_ref()?.to_vec();
        Some(Disagreement { pass, fail: self.failing_row.to_vec() })
    }
}

impl Survey {
    /// Notes the failures that `row` has, and those that it lacks.
    pub fn add(&mut self, row: Rc<[Label]>, outcome: &Outcome) {
        for &failure in &outcome.failures {
            if !self.suspects.contains_key(&failure) {
                let passing_row = self.latest_finished.clone();
                let suspect = Suspect { failing_row: row.clone(), end: outcome.end, passing_row };
                self.suspects.insert(failure, suspect);
            }
        }
        // A run that was cut short says nothing of the failures that it lacks.
        if outcome.end != End::Finished {
            return;
        }
        for (failure, suspect) in &mut self.suspects {
            let has_failure = outcome.failures.contains(failure);
            if !has_failure && !suspect.varies() {
                suspect.passing_row = Some(row.clone());
            }
            // Until a passing row comes, the latest failing row is kept: in most orders it is the
            // nearest to that passing row. A row whose run was cut short is replaced in any case,
            // as shrinking from it would meet more such runs.
            if has_failure && (!suspect.varies() || suspect.end != End::Finished) {
                suspect.failing_row = row.clone();
                suspect.end = End::Finished;
            }
        }
        self.latest_finished = Some(row);
    }
}
