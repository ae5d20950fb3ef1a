//! Rows that count once however they are turned, or turned over: necklaces and bracelets.
//!
//! Of the rows that count as one, the first in dictionary order is listed, and one [`tree`] finds
//! those. Where elements are all different and there are no rules, [`circular`] and [`reversible`]
//! give indices by formula. All other cases are [`necklaces`].

mod burnside;
mod circular;
mod necklaces;
mod reversible;
mod symmetry;
mod tree;
mod walker;

pub use circular::Circular;
pub use necklaces::Necklaces;
pub use reversible::Reversible;
pub use symmetry::Symmetry;
