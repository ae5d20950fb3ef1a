//! Linux, macOS and other Unix systems.

mod children;
pub mod signals;
mod streams;

pub use children::{Group, shell, tells_of_death};
pub use streams::{Input, Output};
