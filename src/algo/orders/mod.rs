//! One page for each algorithm: its source, its first rows, its invariant and its step.

pub mod backtrack;
pub mod baruchel;
pub mod exchange;
pub mod fike;
pub mod heap;
pub mod insertion;
pub mod intact_rotate;
pub mod lex;
pub mod ord_smith;
pub mod rotation;
pub mod sjt;
#[cfg(test)]
mod tests;
