//! Rows of different elements that count once however they are turned, or turned over.

mod circular;
mod reversible;
mod tree;

pub use circular::Circular;
pub use reversible::Reversible;
