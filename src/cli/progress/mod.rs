//! Showing what is going on. A thread of its own does the drawing, so it never delays a row.

mod busy;
mod rows;
mod runs;
mod screen;
mod ticker;

pub use busy::Busy;
pub use rows::{Extent, Progress};
pub use runs::{Phase, Runs};
