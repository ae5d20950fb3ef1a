//! Windows. Each item does the job of its namesake in `unix`, which documents it.

mod children;
pub mod signals;
mod streams;

pub use children::{Group, shell, tells_of_death};
pub use streams::{Input, Output};
