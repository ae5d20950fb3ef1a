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
//!   [`Cover`] choose other rows, and a [product](Permutations::product) takes them from
//!   several lists.
//! - [`Rows`] is its iterator. [`Rows::visit`] allocates nothing per row, and is several times as
//!   fast. [`Rows::visit_until`] can stop early.
//! - [`LinkedList`] permutes itself in place by Baruchel's method, and never allocates.
//! - [`shrink()`] cuts an order that passes a test and one that fails it down to their cause.
//! - [`persistent`] has Topor's functional programs on immutable lists.
//!
//! The default `cli` feature builds the `permgen` command. A library user can turn it off with
//! `default-features = false`.
//!
//! # Coming from `itertools`
//!
//! The default order is Baruchel's. [`Algorithm::Lex`] gives the order of `permutations` in
//! `itertools`, for rows of any length.
//!
//! ```
//! use itertools::Itertools;
//! use permgen::{Algorithm, Permutations};
//!
//! let letters = ['d', 'a', 'c', 'b'];
//! let rows = Permutations::with_algorithm(&letters, Algorithm::Lex).length(3);
//! assert!(rows.iter().eq(letters.iter().permutations(3)));
//! ```
//!
//! # Searching in parallel
//!
//! Each [shard](Permutations::shard) starts with a jump, so threads share nothing but the elements.
//! This uses `rayon` to find the first way to set eight queens, one in each column and line, so that
//! none shares a diagonal with another.
//!
//! ```
//! use std::ops::ControlFlow::{Break, Continue};
//!
//! use permgen::{Algorithm, Permutations};
//! use rayon::prelude::*;
//!
//! fn is_peaceful(queens: &[&usize]) -> bool {
//!     (0..8).all(|a| (0..a).all(|b| queens[a].abs_diff(*queens[b]) != a - b))
//! }
//!
//! const SHARDS: u64 = 16;
//! let lines: Vec<usize> = (0..8).collect();
//! let boards = Permutations::with_algorithm(&lines, Algorithm::Lex);
//! let first = (1..=SHARDS).into_par_iter().find_map_first(|number| {
//!     let mut shard = boards.shard(number, SHARDS).expect("eight elements can be counted");
//!     let search = shard.visit_until(|queens| {
//!         if is_peaceful(queens) { Break(queens.to_vec()) } else { Continue(()) }
//!     });
//!     search.break_value()
//! });
//! assert_eq!(first.unwrap(), [&0, &4, &7, &5, &2, &6, &1, &3]);
//! ```

#![warn(missing_docs, clippy::missing_errors_doc, clippy::undocumented_unsafe_blocks)]
#![deny(unsafe_code)]
// The texts of help and some ways to look at rows serve only the command.
// The default build still finds dead code.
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

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
