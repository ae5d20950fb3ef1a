//! The methods that step along the rows from the first, over whole subtrees where they can.
//!
//! They need no counter, and so serve rules that are too tangled to count. They work in *rounds* of
//! a fixed effort.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::attempt::{Attempt, CountRequest, JumpRequest, Landing};
use super::engine::Engine;
use crate::algo::Generator;
use crate::family::ruled::search::Stepper;
use crate::math::budget::{STEPPED_LENGTHS, STEPPING_ROUND, STEPPING_ROUNDS};

/// The rounds for a count, or for a near index.
const ONE_ROUND: u64 = 1;

/// How far stepping towards an index has come.
enum Stepped {
    Reached(Box<Stepper>),
    /// The rows have run out before the index, and there are so many.
    Ended {
        rows: u64,
    },
    GaveUp,
}

/// Counts the rows by stepping past the last one, in one round.
pub fn count(engine: &Engine, request: &CountRequest) -> Attempt<BigUint> {
    if request.lengths_before >= STEPPED_LENGTHS {
        return Attempt::Passed;
    }
    match step_to(engine, request.length, u64::MAX, ONE_ROUND) {
        Stepped::Ended { rows } => Attempt::Answered(rows.into()),
        Stepped::Reached(_) | Stepped::GaveUp => Attempt::Passed,
    }
}

/// Steps to the index in one round.
pub fn jump_near(engine: &Engine, request: &JumpRequest) -> Attempt<Landing> {
    let Some(index) = request.index.to_u64() else { return Attempt::Passed };
    match step_to(engine, request.length, index, ONE_ROUND) {
        Stepped::Reached(stepper) => Attempt::Answered(Landing::Stepper(stepper)),
        Stepped::Ended { .. } => Attempt::Answered(Landing::PastTheEnd),
        Stepped::GaveUp => Attempt::Passed,
    }
}

/// Steps to the index in many rounds. Only the row is kept, and not the stepper with all the
/// tables that it has filled on the way.
pub fn jump_far(engine: &Engine, request: &JumpRequest) -> Attempt<Landing> {
    let Some(index) = request.index.to_u64() else { return Attempt::Passed };
    match step_to(engine, request.length, index, STEPPING_ROUNDS) {
        Stepped::Reached(stepper) => Attempt::Answered(Landing::Row(stepper.row(request.length))),
        Stepped::Ended { .. } => Attempt::Answered(Landing::PastTheEnd),
        Stepped::GaveUp => Attempt::Passed,
    }
}

/// Steps from the first row of `length` towards `index`, for up to so many `rounds`.
fn step_to(engine: &Engine, length: usize, index: u64, rounds: u64) -> Stepped {
    let mut stepper = match engine.first_row(length) {
        Ok(Some(stepper)) => stepper,
        Ok(None) => return Stepped::Ended { rows: 0 },
        Err(_) => return Stepped::GaveUp,
    };
    let mut passed = 0;
    for round in 1..=rounds {
        let Ok(skipped) = stepper.skip(index - passed, STEPPING_ROUND) else {
            return Stepped::GaveUp;
        };
        passed += skipped.rows;
        if skipped.is_past_end {
            return Stepped::Ended { rows: passed };
        }
        if passed == index {
            return Stepped::Reached(Box::new(stepper));
        }
        // At this pace, even twice the rounds would not get there.
        if passed / round < index / (2 * rounds) {
            break;
        }
    }
    Stepped::GaveUp
}
