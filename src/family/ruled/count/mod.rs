//! Counting the rows that keep the rules, and so jumping to them and ranking them.
//!
//! With `before a b` on `a b c d e`, no rule tells `c`, `d` and `e` apart. What a prefix leaves is
//! then "`a`, `b` and k free elements", or only free ones once `a` has gone. So eight *states*
//! stand for the 23 sets of elements that an unfinished row can leave. [`classes`] finds such
//! states, the [`counter`] sums over them, and the [`ranker`] follows a real row through them.
//! [`rook`] and [`runs`] each have a [`formula`] for a common rule whose states would be too many.
//! [`readings`] leads the ranker along circles and reversible rows.

mod classes;
pub mod counter;
pub mod formula;
pub mod ranker;
pub mod readings;
pub mod rook;
pub mod runs;
mod tally;
#[cfg(test)]
mod tests;
