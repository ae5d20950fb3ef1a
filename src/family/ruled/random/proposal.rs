//! Sources of uniform rows, before and after the sieve.

use std::sync::Arc;

use crate::family::draw::Draw;
use crate::family::ruled::problem::{Constraint, Problem};

/// Gives a proposal if it suits the problem, for which [`Problem::is_possible`] holds. The
/// problem may still have no row, and then no proposal may claim to keep all its rules. A proposer
/// should be quick: costly tables wait for the first row, as the proposal may never be used.
pub type Proposer = fn(&Arc<Problem>) -> Option<Proposal>;

/// A way to draw uniformly from the rows that keep some of the rules.
pub struct Proposal {
    pub draw: Draw,
    /// Roughly how long one row takes.
    pub nanoseconds: f64,
    /// The conditions that every row keeps.
    pub keeps: &'static [Constraint],
}

/// A way to draw uniformly from the rows that keep all the rules.
pub struct Sampler {
    pub draw: Draw,
    /// Roughly how long one row takes, with those that are thrown away on the way to it.
    pub nanoseconds: f64,
}
