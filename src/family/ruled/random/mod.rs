//! Random rows under rules, where counting is slow or out of reach.
//!
//! A [`proposal`] draws uniformly from the rows that keep some of the rules, and the [`sieve`]
//! throws away those that break the others. With `before a b`, every second [`shuffle`] is kept.
//! With a hundred such rules hardly any is, and [`extensions`] proposes only rows that keep them
//! all. [`insertion`] does that for limited runs, and [`fixed`] for fixed places.

pub mod extensions;
pub mod fixed;
pub mod insertion;
pub mod proposal;
pub mod shuffle;
pub mod sieve;
#[cfg(test)]
mod tests;
