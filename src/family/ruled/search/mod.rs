//! Finding the rows that keep the rules, without counting them.
//!
//! The search ([`backtrack`]) grows a [`prefix`] by the smallest element that breaks no rule, and
//! backs out where none is left. With `fix 3 a` and `before a b` on `a b c d`, it tries `c`, `c d`,
//! `c d a` and `c d a b`. What makes that quick on long rows is seeing dead ends early:
//!
//! - [`lookahead`] tests every prefix cheaply.
//! - [`stretches`] makes its tests for spacing within [`groups`] that stand side by side.
//! - [`twins`] keep a dead end from being tried again with elements that are just alike.
//! - [`oracles`] are asked once the search has stalled. One is the [`matching`], with [`room`] as
//!   its test for watchers.
//!
//! On a circle, [`seam`] also checks the rules between the last places and the first.

mod backtrack;
pub mod groups;
pub mod lookahead;
mod matching;
pub mod oracles;
pub mod prefix;
mod room;
mod seam;
mod stretches;
mod twins;

pub use backtrack::{Backtracker, FirstRow, Stepper};
