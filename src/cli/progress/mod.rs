//! Showing what is going on. A thread of its own does the drawing, so it never delays a row.

mod meter;
mod rows;
mod runs;
mod screen;

pub use meter::Meter;
pub use rows::{Extent, Progress};
pub use runs::Runs;
