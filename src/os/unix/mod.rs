//! Linux, macOS and other Unix systems.

mod children;
pub mod signals;
mod streams;

pub use children::{Group, shell};
pub use streams::{Input, Output};
