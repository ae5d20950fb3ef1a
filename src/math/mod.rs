//! Arithmetic, which knows nothing of rows.

pub mod budget;
pub mod counts;
pub mod dice;
pub mod inversions;
pub mod radix;
pub mod random;
pub mod series;
