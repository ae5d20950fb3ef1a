//! The machinery of orders, on positions: how to step, jump and rank.
//!
//! Each algorithm has a page in [`orders`] and a line in [`registry`]. It is a [`method::Method`],
//! most by way of [`nested::Nested`]. The rest of the crate sees only an [`order::Order`].

pub mod block;
mod counted;
pub mod method;
pub mod mirror;
mod nested;
pub mod nodes;
pub mod order;
pub mod orders;
pub mod registry;
pub mod row;
