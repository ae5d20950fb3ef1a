//! The machinery of orders, on positions: how to step, jump and rank.
//!
//! Each algorithm has a page in [`orders`] and a line in [`registry`]. It is a [`method::Method`],
//! most by way of [`nested::Nested`]. The rest of the crate sees only an [`order::Order`].

mod block;
mod counted;
pub mod method;
mod mirror;
mod nested;
pub mod nodes;
mod order;
pub mod orders;
pub mod paired;
mod registry;
mod row;

pub use block::{Block, Pattern, Slot};
pub use mirror::Mirror;
pub use order::{Generator, Jumper, Order};
pub use registry::Algorithm;
pub use row::{Id, identity};
