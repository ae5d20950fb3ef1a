//! The public API.

mod allocation;
mod brute_force;
mod circles;
mod layout;
mod persistent;
mod released;
mod rows;
mod rules;
mod shrink;
