//! The search for order bugs: running a command on rows, and finding whose order changes its result.
//!
//! Nothing here knows of processes or flags. The command is a [`Command`], so a simulation can
//! stand in for a real suite. There are two searches:
//!
//! - [`first_disagreement`] stops once two rows disagree, and explains those two.
//! - [`every_failure`] runs all the rows, and gives each named failure a verdict and a cause.
//!
//! Once two rows disagree, both searches take the same steps. In this example the test `login`
//! leaves a user logged in, `logout` cleans that up, and `guest` fails while a user is logged in.
//!
//! | step | file | passing row | failing row |
//! |---|---|---|---|
//! | run the rows asked for | `first`, `survey` | `guest db login logout` | `logout login db guest` |
//! | shrink to one swap | `shorten` | `login logout guest` | `logout login guest` |
//! | try two elements alone | `shorten` | `guest login` | `login guest` |
//! | rule out chance | `confirm` | passes 7 more times | fails 7 more times |
//!
//! [`every_failure`] then runs `login` alone. That passes, so `login` is the *culprit*, and it
//! *breaks* the *victim* `guest`.

mod cause;
mod command;
mod confirm;
mod every;
mod first;
mod outcome;
mod shorten;
mod survey;
#[cfg(test)]
mod tests;
mod trials;
mod verdict;

pub use cause::Cause;
pub use command::{Command, Phase};
pub use every::{Findings, MOST_SHRINKINGS, every_failure};
pub use first::{Conclusion, first_disagreement};
pub use outcome::{End, Failure, Outcome, Reading, Symptom, UNNAMED};
pub use verdict::{Finding, Interruption, Verdict};
