//! Topor's functional programs, on immutable lists that share their tails.
//!
//! R. W. Topor, "Functional Programs for Generating Permutations", The Computer Journal, 1982.
//!
//! Each `permute` function returns a list of all the rows. They differ in their order and in how
//! many nodes they allocate, which [`count_nodes`] measures:
//!
//! | function | order | nodes for 7 elements |
//! |---|---|---|
//! | [`permute1`] | `insertion` | 29,030 |
//! | [`permute2`] | `lex` | 82,446 |
//! | [`permute3`] | `reverse-colex` | 25,585 |
//! | [`permute4`], [`permute5`] | `reverse-colex` | 18,732, the fewest possible |
//!
//! ```
//! use permgen::persistent::{List, count_nodes, permute4};
//!
//! let elements: List<char> = "abc".chars().collect();
//! let (rows, nodes) = count_nodes(|| permute4(&elements));
//! assert!(rows.iter().map(String::from_iter).eq(["abc", "bac", "acb", "cab", "bca", "cba"]));
//! assert_eq!(nodes, 18);
//! ```
//!
//! The `_with` forms take a [`Selection`] of shorter or distinct rows. Where the paper recurses
//! along a list, these programs loop, so their depth is only the length of a row.

mod insertion;
mod list;
mod removal;
mod selection;
mod successor;

pub use insertion::{permute1, permute1_with};
pub use list::{Iter, List, count_nodes};
pub use removal::{
    permute2, permute2_with, permute3, permute3_with, permute4, permute4_with, visit,
};
pub use selection::Selection;
pub use successor::{nextperm, permute5};
