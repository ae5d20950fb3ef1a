//! Permutations in fifteen classic orders, with exact counts, jumps and ranks.
//!
//! ```
//! use permgen::Permutations;
//!
//! for row in Permutations::new(&["red", "green", "blue"]) {
//!     println!("{row:?}");
//! }
//! ```
//!
//! An *element* is an item of the input, a *row* is one permutation, and its *index* is its number
//! in the order, from 0.
//!
//! - [`Permutations`] describes a sequence of rows. It counts them, finds the row at an index or
//!   the index of a row, and shards or samples them. A [`Kind`], [`Rule`]s or a
//!   [`Cover`] choose other rows.
//! - [`Rows`] is its iterator. [`Rows::visit`] allocates nothing per row.
//! - [`LinkedList`] permutes itself in place by Baruchel's method, which is the fastest way here to
//!   visit every row.
//! - [`shrink()`] cuts an order that passes a test and one that fails it down to their cause.
//! - [`persistent`] has Topor's functional programs on immutable lists.
//!
//! The default `cli` feature builds the `permgen` command. A library user can turn it off with
//! `default-features = false`.

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]
#![deny(unsafe_code)]
// Blocks and the texts of help serve only the command. The default build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod algo;
#[cfg(feature = "cli")]
mod cache_line;
#[cfg(feature = "cli")]
mod cli;
mod error;
mod family;
mod linked_list;
mod math;
#[cfg(feature = "cli")]
mod order_bugs;
#[cfg(feature = "cli")]
mod os;
mod permutations;
pub mod persistent;
#[cfg(feature = "cli")]
mod render;
mod rule;
mod sequence;
mod shrink;
#[cfg(feature = "cli")]
mod sink;

pub use algo::Algorithm;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as cli_main;
pub use error::Error;
pub use family::cover::Cover;
pub use linked_list::LinkedList;
/// The type of counts and indices, which outgrow `u128` at 35 elements.
pub use num_bigint::BigUint;
pub use permutations::{Permutations, Rows};
pub use rule::Rule;
pub use sequence::Kind;
pub use shrink::{Disagreement, shrink};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
