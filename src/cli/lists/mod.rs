//! The input as lists: several under `--product` and `--interleave`, and otherwise one.

mod joined;
mod read;

pub use joined::Joined;
pub use read::{read, title};
