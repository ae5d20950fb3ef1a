//! Saying what a search found: the rows on standard output, and the rest on standard error.

mod advice;
mod failures;
mod first;
mod pieces;
mod summary;

pub use failures::{every, finding};
pub use first::first;
