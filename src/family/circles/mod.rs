//! Rows that count once however they are turned, or turned over.
//!
//! A *necklace* is a circle that may be turned, and a *bracelet* may be turned over too. A row that
//! is no circle is *straight*. It may still be *reversible*: the same row as its reverse.
//!
//! The ways to read one row are its *readings* ([`symmetry`]). Only the first reading in dictionary
//! order is listed, and one [`tree`] finds those rows. There are two families:
//!
//! | family | for | its indices come from |
//! |---|---|---|
//! | [`different`] | elements that all differ, under no rules | formulas, some in [`reversible`] |
//! | [`necklaces`] | copies, repetition or rules | [`burnside`], the rules' counter ([`counted`]) and a [`walker`] |

mod burnside;
mod counted;
mod different;
mod necklaces;
mod random;
mod reversible;
mod symmetry;
mod tree;
mod walker;

pub use different::Different;
pub use necklaces::Necklaces;
pub use symmetry::Symmetry;
