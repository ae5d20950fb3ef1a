//! The public API.

mod allocation;
mod blocks;
mod brute_force;
mod circles;
mod first_rows;
mod layout;
mod persistent;
mod products;
mod released;
mod rows;
mod rules;
mod shrink;
