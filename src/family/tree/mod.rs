//! Rows in dictionary order, as the leaves of a tree of prefixes.
//!
//! A family that lists in this order only says which elements may follow a prefix: it is a
//! [`Tree`]. [`TreeRows`] walks any such tree by backtracking (Knuth, The Art of Computer Programming,
//! volume 4B, section 7.2.2), and hands out whole subtrees as blocks, from [`endings`].

mod endings;
pub mod id_set;
mod multiset;
mod rows;
mod walk;

pub use multiset::Multiset;
pub use rows::TreeRows;
pub use walk::Tree;
