//! Ruling out chance: at most one search in a thousand blames an innocent element.
//!
//! An element is *innocent* if neither its place nor its presence changes the odds of a failure.
//! For each element that is blamed, two rows that differ only in that element are run k more times
//! each. One row must fail every time, and the other never. Where `a b c` fails and `a c b` passes:
//!
//! | blamed | failing row | passing row |
//! |---|---|---|
//! | `b` and `c`, for their places | `a b c` | `a c b` |
//! | `a`, for its presence | `a b c` | `b c`, the *witness* for `a` |
//!
//! If the element is innocent, both rows fail at one rate p. The runs then go as required with odds
//! of pᵏ(1 − p)ᵏ, which is at most 4⁻ᵏ whatever p is. Each failure is confirmed at most once, so a
//! search of F failures goes wrong with odds of at most F / 4ᵏ, and k is chosen to fit.
//!
//! The argument takes the runs, and the chance failures within a run, to be independent. Two
//! kinds of element are named without such a test: one that a rule keeps in the rows, and the
//! victim of a guess in `every.rs`.

use super::command::Phase;
use super::outcome::Symptom;
use super::trials::{Halt, Trials};
use crate::rule::Label;
use crate::shrink::Disagreement;

/// At most one search in this many blames an innocent element.
const SEARCHES_PER_FALSE_BLAME: u64 = 1000;
/// With fewer repeats, a command that fails in a rhythm, such as on every third run, could seem
/// steady.
const FEWEST_REPEATS: usize = 7;

/// How thoroughly the results of one search are confirmed.
#[derive(Clone, Copy)]
pub struct Confirmation {
    /// The k above: how many more times each row is run.
    pub repeats: usize,
}

impl Confirmation {
    /// The confirmation for a search in which so many `failures` vary. Up to 16 failures take 7
    /// repeats, as 4⁷ = 16,384 ≥ 16 × 1,000, and up to 65 take 8.
    pub fn of(failures: usize) -> Self {
        let wanted_odds = SEARCHES_PER_FALSE_BLAME * failures as u64;
        let mut repeats = FEWEST_REPEATS;
        while 4_u64.pow(repeats as u32) < wanted_odds {
            repeats += 1;
        }
        Self { repeats }
    }

    /// Halts unless both `rows` and all the `witnesses` go on reading as they first did.
    pub fn check(
        self,
        trials: &mut Trials,
        rows: &Disagreement<Label>,
        witnesses: &[Vec<Label>],
        symptom: Symptom,
    ) -> Result<(), Halt> {
        trials.command.enter(Phase::Confirming);
        for witness in witnesses {
            for number in 0..self.repeats {
                trials.repeat(witness, number, symptom)?;
            }
        }
        // The rows are run in the Thue-Morse sequence: pass, fail, fail, pass, fail, pass, and so
        // on. Each row gets half the runs, and there is no period for a command to keep step with.
        for number in 0..2 * self.repeats {
            let is_passing_row = number.count_ones().is_multiple_of(2);
            let row = if is_passing_row { &rows.pass } else { &rows.fail };
            trials.repeat(row, number, symptom)?;
        }
        Ok(())
    }
}
