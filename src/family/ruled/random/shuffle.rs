//! A uniform row that heeds no rule.

use std::sync::Arc;

use super::proposal::Proposal;
use crate::algo::Id;
use crate::family::Family;
use crate::family::dictionary::Dictionary;
use crate::family::draw;
use crate::family::ruled::problem::Problem;
use crate::math::budget::QUICK_DRAW;

/// The nanoseconds that a shuffled row takes, and that each of its places adds.
const NANOSECONDS_PER_ROW: f64 = 50.0;
const NANOSECONDS_PER_PLACE: f64 = 8.0;

/// Any row of the problem's length.
pub fn proposal(problem: &Arc<Problem>) -> Option<Proposal> {
    let (rules, length) = (&problem.rules, problem.length);
    let draw = if rules.may_repeat() {
        draw::independent(vec![0..rules.copies.len() as Id; length])
    } else if problem.is_full || !rules.has_copies() {
        draw::shuffled(&rules.copies, length)
    } else {
        return by_index(problem);
    };
    let nanoseconds = NANOSECONDS_PER_ROW + NANOSECONDS_PER_PLACE * length as f64;
    Some(Proposal { draw, nanoseconds, keeps: &[] })
}

/// Any short row with copies, if that is quick. The start of a shuffle would favour the values with
/// many copies, so this jumps to a random index, in a time that grows as the length cubed.
fn by_index(problem: &Problem) -> Option<Proposal> {
    let length = problem.length;
    let nanoseconds = 2e3 * length as f64 + 50.0 * (length as f64).powi(3);
    if nanoseconds >= QUICK_DRAW {
        return None;
    }
    let all = Dictionary::new(problem.rules.copies.clone());
    let mut counts = all.counts(length..=length).ok()?;
    let count = counts.pop()?;
    Some(Proposal { draw: draw::by_index(all, length, count), nanoseconds, keeps: &[] })
}
