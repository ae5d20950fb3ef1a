//! The machinery of orders, on positions: how to step, jump and rank.
//!
//! Each algorithm has a page in [`orders`] and a line in [`registry`]. It is a [`method::Method`],
//! most by way of [`nested::Nested`]. The rest of the crate sees only an [`order::Order`].

pub mod block;
pub mod chain;
pub mod method;
pub mod mirror;
mod nested;
pub mod order;
pub mod orders;
mod pile;
pub mod registry;
pub mod row;
mod run;
