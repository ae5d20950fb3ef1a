//! Arithmetic, which knows nothing of rows.

pub mod cost;
pub mod counts;
pub mod dice;
pub mod inversions;
pub mod radix;
pub mod random;
pub mod series;
