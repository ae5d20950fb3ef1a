//! For each job, the methods that can do it, in the order in which they are tried.
//!
//! A method is a function that answers, passes or refuses: see [`attempt::Attempt`]. The first
//! answer is taken. If there is none, the job ends with the first refusal. To add a method, write
//! that function in a file of its own, and give it a line here.
//!
//! The times are estimates, whose figures are in `math/budget.rs`. No method reads a clock, so the
//! same rules get the same method on every machine. The order of the lists for drawing decides
//! which rows a seed gives.

pub mod attempt;
pub mod counting;
pub mod engine;
mod mixing;
mod sampling;
mod splitting;
mod stepping;

use std::sync::Arc;

use num_bigint::BigUint;

use super::count::formula::FindFormula;
use super::count::{rook, runs};
use super::problem::Problem;
use super::random::proposal::{Proposal, Proposer};
use super::random::{extensions, fixed, insertion, shuffle};
use attempt::{Approximate, CountRequest, DrawRequest, Exact, JumpRequest, Landing};
use engine::Method;

/// Counting the rows of one length.
pub const COUNTING: &[Method<CountRequest, BigUint>] = &[
    // Clusters or layers, if no rule reaches across them. Up to 1 s for all their counts.
    splitting::count,
    // Any rules. One of the `FORMULAS`, or else up to 2 s of summing for all lengths together.
    counting::count,
    // Tangled rules that leave few rows, for the first 16 lengths of a range. Up to 0.25 s each.
    stepping::count,
];

/// The closed forms of the counter. It takes the first that applies, and otherwise sums over
/// states.
pub const FORMULAS: &[FindFormula] = &[
    // Only fixed and avoided places, with repeated elements. About n² products for n places.
    rook::formula,
    // Only limits on runs, in full rows that have many states. About n² products.
    runs::formula,
];

/// Reaching one index above 0 to list from there, as `--skip` does.
pub const JUMPING_ONCE: &[Method<JumpRequest, Landing>] = &[
    // An index above 1,000 and below 2⁶⁴, under rules that are easy to count. Up to 30 ms.
    counting::jump_briefly,
    // A near index, under any rules. Up to 0.25 s.
    stepping::jump_near,
    // Any index. A count, and up to 10 s for the walk along the row.
    counting::jump,
    // An index that the first steps show to be within reach. Up to 5 s.
    stepping::jump_far,
];

/// Finding the rows at many indices, as `--sample` does. The counter comes first, because what it
/// sums for one index serves all the others.
pub const JUMPING_OFTEN: &[Method<JumpRequest, Landing>] = &[counting::jump, stepping::jump_far];

/// Drawing exactly uniform rows. Under rules on spacing, which are gaps and rules on the groups of
/// a key, the last two methods get half of their times.
pub const EXACT_DRAWING: &[Method<DrawRequest, Exact>] = &[
    // One of the `PROPOSERS` gives a few rows quicker than any jump: in 5 µs for each place.
    sampling::quick,
    // The rules are not easy to count, and a proposer gives a few rows within 8 s.
    sampling::slow,
    // The row at a random index, under any rules that can be counted. Up to 2 s, then a jump a row.
    counting::draw,
];

/// Drawing the straight rows from which circles are sieved, in the time that the circles allow.
pub const DRAWING_FOR_CIRCLES: &[Method<DrawRequest, Exact>] = &[
    sampling::quick,
    sampling::slow,
    // The row at a random index. If time is short, only under rules that are easy to count.
    counting::draw_in_time,
];

/// The sources of uniform rows that keep some of the rules. Rows that break the other rules are
/// thrown away. All are tried, and the quickest is taken, or the first of equally quick ones. Those
/// that keep the most come first, as they set a time that cuts short the trials of the rest.
pub const PROPOSERS: &[Proposer] = &[
    // Keeps all that can be judged within clusters or layers, in full rows. One draw for each part.
    part_by_part,
    // Keeps limits on the runs of separate lists, in full rows. About n² products for n elements.
    insertion::proposal,
    // Keeps chains, in full rows. n³ log n steps for n linked elements, and n is at most 600.
    extensions::proposal,
    // Keeps fixed places, except in short rows with copies. 15 ns a place.
    fixed::proposal,
    // Keeps nothing. 8 ns a place, or a jump for short rows with copies.
    shuffle::proposal,
];

/// The parts of a problem are drawn by the same proposers as any row.
pub fn part_by_part(problem: &Arc<Problem>) -> Option<Proposal> {
    splitting::proposal(problem, PROPOSERS)
}

/// Drawing nearly uniform rows, as `--approximate` does.
pub const APPROXIMATE_DRAWING: &[Method<Arc<Problem>, Approximate>] = &[
    // Rules that are easy to count are drawn exactly. Up to 30 ms to find that out.
    counting::prefer_exact,
    // One of the `PROPOSERS` gives an exact row in 10 ms. Up to 0.2 s to find that out.
    sampling::prefer_exact,
    // Any rules, if annealing finds a row in 0.15 s, and 20 µs more for each place.
    mixing::anneal_briefly,
    // Exact rows after all, if counting takes up to 0.3 s, or a few sieved rows up to 1 s.
    counting::fall_back,
    sampling::fall_back,
    // Any rules, if annealing finds a row in 2 s.
    mixing::anneal,
    // Any rules whose first row can be found. The rows may be far from uniform.
    mixing::mix_first_row,
    // Short rows, if annealing finds a full row in 2 s. These too may be far from uniform.
    mixing::mix_cut_row,
];
