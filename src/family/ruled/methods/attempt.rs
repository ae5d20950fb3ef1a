//! What a method is asked, and what it may answer.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::algo::Id;
use crate::error::{Error, Result};
use crate::family::draw::{self, NearDraw};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::proposal::Sampler;
use crate::family::ruled::search::Stepper;

/// What came of trying one method.
pub enum Attempt<Answer> {
    Answered(Answer),
    /// The method does not apply, or has used up its time.
    Passed,
    /// The method has failed too, and this is the error to report if no later method answers.
    Refused(Error),
}

impl<Answer> From<Result<Answer>> for Attempt<Answer> {
    fn from(result: Result<Answer>) -> Self {
        match result {
            Ok(answer) => Self::Answered(answer),
            Err(refusal) => Self::Refused(refusal),
        }
    }
}

/// Asks for the number of rows of one length.
pub struct CountRequest {
    pub length: usize,
    /// How many shorter lengths of the same range have been counted.
    pub lengths_before: usize,
}

/// Asks for the row at an index among the rows of one length.
pub struct JumpRequest {
    pub length: usize,
    pub index: BigUint,
}

/// Where a jump ends.
pub enum Landing {
    /// No row has the index.
    PastTheEnd,
    Row(Vec<Id>),
    /// The stepper stands on the row, and can go on from there.
    Stepper(Box<Stepper>),
}

/// Asks for a way to draw exactly uniform rows.
pub struct DrawRequest {
    pub problem: Arc<Problem>,
    /// About how long the first few rows may take.
    pub nanoseconds: f64,
}

/// How exactly uniform rows are to be drawn.
pub enum Exact {
    Direct(Sampler),
    /// Count the rows, and jump to a random index.
    ByIndex,
}

/// How nearly uniform rows are to be drawn.
pub enum Approximate {
    /// No row keeps the rules.
    NoRows,
    /// Exact rows are cheap, so there is no need to approximate.
    AsExact,
    Direct(NearDraw),
}

impl Approximate {
    /// The rows of an exact `sampler`, which are as good as any nearly uniform ones.
    pub fn exactly(sampler: Sampler) -> Self {
        Self::Direct(draw::as_near(sampler.draw))
    }
}
