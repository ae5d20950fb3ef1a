//! From a description of rows to the rows themselves.
//!
//! A [`Description`] is checked and made into a [`Sequence`], which lays the lengths of one family
//! end to end. A [`Part`] picks some of its indices, and a [`Cursor`] walks them.

mod check;
pub mod clash;
mod cursor;
pub mod description;
mod kind;
mod numbering;
mod part;
mod random;
pub mod refusal;
mod relabel;
mod sample;
#[cfg(test)]
mod tests;

pub use cursor::Cursor;
pub use description::Description;
pub use kind::{Blend, Kind, Lists};
pub use numbering::Sequence;
pub use part::{Part, Window};
pub use relabel::{Copies, Lookalikes};
