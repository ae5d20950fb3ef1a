//! The public API.

mod allocation;
mod persistent;
mod rows;
