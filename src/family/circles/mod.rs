//! Rows that count once however they are turned, or turned over: necklaces and bracelets.
//!
//! Of the rows that count as one, the first in dictionary order is listed, and one [`tree`] finds
//! those. Elements that are all [`different`], under no rules, have indices by formula. All other
//! cases are [`necklaces`].

mod burnside;
mod different;
mod necklaces;
mod reversible;
mod symmetry;
mod tree;
mod walker;

pub use different::Different;
pub use necklaces::Necklaces;
pub use symmetry::Symmetry;
