//! Counting the ways to finish a row, by dynamic programming over the states of [`Classes`].
//!
//! The count of a state is the sum, over its moves, of the ways to make the move times the count of
//! the state after it. Under `before a b` on `a b c`, the first state has two moves. Taking `a`
//! leaves two free elements, which have 2 orders. Taking `c` leaves `a` and `b`, which have 1.
//!
//! The places of one *segment* can be exchanged without changing the count, so the sum may fill
//! them in any order. In full rows the [`FREE`] elements are *merged*: the sum counts them as if
//! they were equal, which keeps its numbers small, and their orders are multiplied in at the end.
//!
//! Counting the orders that keep some chains is #P-complete (Brightwell and Winkler, "Counting
//! Linear Extensions", 1991), so the work is metered, and refused when it runs over.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::classes::{ClassId, Classes, FREE, Move};
use super::formula::{FindFormula, Formula, Uses};
use super::tally::Tally;
use crate::error::Result;
use crate::family::ruled::problem::Problem;
use crate::math::budget::{Budget, afford_count};
use crate::math::counts::{factorial, falling, log2_factorial};

/// Up to this many steps down, dividing a factorial is quicker than computing the smaller one.
const FEW_FACTORS: usize = 16;
/// The bytes of an entry in the memo, apart from its state and its count.
const ENTRY_BYTES: usize = 160;
/// The bytes that a state takes for each of its classes.
const BYTES_PER_CLASS: usize = 8;
/// A listing slows a move down as much as this many classes do.
const CLASSES_PER_LISTING: usize = 6;
/// What it costs to try a move.
const TRYING: Charge = Charge { nanoseconds: 10, per_size: 2 };
/// What it costs to simplify the state after a move. This also stands for that state's memory on
/// the stack.
const KEEPING: Charge = Charge { nanoseconds: 250, per_size: 25 };

/// A time that grows with the [`Counter::size`] of a state.
struct Charge {
    nanoseconds: usize,
    per_size: usize,
}

impl Charge {
    fn for_size(&self, size: usize) -> usize {
        self.nanoseconds + self.per_size * size
    }
}

/// How the ways to finish are found.
#[derive(Clone, Copy)]
enum Counting {
    Sum,
    /// The sum stops at the first way, so it only tells whether there is one.
    Existence,
    Formula(Formula),
}

/// A state whose count is being summed.
struct Frame {
    place: usize,
    state: Tally,
    /// The states after this one whose counts are not in the sum yet.
    successors: Vec<Successor>,
    sum: BigUint,
}

/// The state after a move, and in how many ways the move can be made.
struct Successor {
    state: Tally,
    ways: BigUint,
}

/// Counts the ways to finish the rows of one problem, and remembers what it has summed.
pub struct Counter {
    pub classes: Classes,
    counting: Counting,
    /// By place: how many places of its segment are open when it is next to be filled.
    open_in_segment: Vec<u32>,
    /// The counts by place and state, without the orders of the merged elements.
    memo: Vec<FxHashMap<Tally, BigUint>>,
    last_factorial: Factorial,
}

impl Counter {
    /// A counter that uses the first of `formulas` that applies, and otherwise sums.
    pub fn new(problem: Arc<Problem>, formulas: &[FindFormula]) -> Self {
        let mut counter = Self::with(problem, Counting::Sum);
        if let Some(formula) = formulas.iter().find_map(|find| find(&counter.classes)) {
            counter.counting = Counting::Formula(formula);
        }
        counter
    }

    /// A counter whose counts only tell whether there is any row: 0 means that there is none.
    pub fn for_existence(problem: Arc<Problem>) -> Self {
        Self::with(problem, Counting::Existence)
    }

    fn with(problem: Arc<Problem>, counting: Counting) -> Self {
        let memo = vec![FxHashMap::default(); problem.length];
        let classes = Classes::new(problem);
        Self {
            open_in_segment: open_in_segment(&classes.segment),
            classes,
            counting,
            memo,
            last_factorial: Factorial { of: 0, value: BigUint::ONE },
        }
    }

    /// Roughly the nanoseconds that a formula adds to each place of a jump that starts with so many
    /// `classes`. A sum adds none, as its counts are in the memo.
    pub fn recount_cost(&self, classes: usize) -> f64 {
        let Counting::Formula(formula) = self.counting else { return 0.0 };
        let uses = match formula.uses_per_place {
            Uses::OncePerClass => classes,
            Uses::About(uses) => uses,
        };
        // Later places have shorter polynomials, so the average use takes a quarter of the first.
        formula.nanoseconds * uses as f64 / 4.0
    }

    /// The ways to fill the places from `place` on with what `state` has left.
    pub fn completions(
        &mut self,
        state: &Tally,
        place: usize,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        if let Counting::Formula(formula) = self.counting {
            budget.afford(formula.nanoseconds)?;
            return Ok((formula.completions)(&self.classes, state, place));
        }
        let state = self.classes.simplify(state, place);
        let merged = self.merged(&state);
        let sum = self.sum(state, place, budget)?;
        if matches!(self.counting, Counting::Existence) {
            return Ok(sum);
        }
        let orders_of_merged = self.last_factorial.move_to(merged)?;
        Ok(sum * orders_of_merged)
    }

    /// How many elements of `state` are merged.
    fn merged(&self, state: &Tally) -> usize {
        if self.classes.problem.is_full { state.amount(FREE) as usize } else { 0 }
    }

    /// The count of `state` at `place`, if it takes no more summing.
    fn known(&self, state: &Tally, place: usize) -> Option<&BigUint> {
        static ONE: BigUint = BigUint::ONE;
        let open_places = self.classes.problem.length - place;
        if open_places == 0 || self.merged(state) == open_places {
            return Some(&ONE);
        }
        self.memo[place].get(state)
    }

    /// The count of a simplified state. The sum goes depth first, on a stack of its own because
    /// rows can be long.
    fn sum(&mut self, state: Tally, place: usize, budget: &mut Budget) -> Result<BigUint> {
        if let Some(count) = self.known(&state, place) {
            return Ok(count.clone());
        }
        let first = self.new_frame(state.clone(), place, budget)?;
        let mut stack = vec![first];
        while let Some(mut frame) = stack.pop() {
            let Some(next) = frame.successors.last() else {
                self.remember(frame, budget)?;
                continue;
            };
            let Some(count) = self.known(&next.state, frame.place + 1) else {
                let deeper = self.new_frame(next.state.clone(), frame.place + 1, budget)?;
                stack.extend([frame, deeper]);
                continue;
            };
            frame.sum += &next.ways * count;
            frame.successors.pop();
            if matches!(self.counting, Counting::Existence) && !frame.sum.is_zero() {
                frame.sum = BigUint::ONE;
                frame.successors.clear();
            }
            stack.push(frame);
        }
        Ok(self.memo[place][&state].clone())
    }

    /// Puts a finished sum into the memo. That takes about a nanosecond for each byte.
    fn remember(&mut self, frame: Frame, budget: &mut Budget) -> Result<()> {
        let state_bytes = BYTES_PER_CLASS * frame.state.entries().len();
        let bytes = ENTRY_BYTES + state_bytes + frame.sum.bits() as usize / 8;
        budget.spend(bytes, bytes)?;
        self.memo[frame.place].insert(frame.state, frame.sum);
        Ok(())
    }

    /// Starts the sum for `state`, by listing the states that its moves lead to.
    fn new_frame(&mut self, state: Tally, place: usize, budget: &mut Budget) -> Result<Frame> {
        let avoider = self.easiest_avoider(&state, place);
        let size = self.size(&state);
        let mut successors: Vec<Successor> = Vec::new();
        for &(taken, labels) in state.entries() {
            // The avoider itself cannot take the place, but other labels of its class can.
            let labels = labels - u32::from(avoider == Some(taken));
            if labels == 0 {
                continue;
            }
            for entry in 0..self.classes.get(taken).copies.entries().len() {
                let (copies, ids) = self.classes.get(taken).copies.entries()[entry];
                let step = Move { place, avoider, taken, copies };
                budget.spend(TRYING.for_size(size), 0)?;
                let Some(next) = self.classes.after(&state, step) else { continue };
                budget.spend(KEEPING.for_size(size), 0)?;
                let next = self.classes.simplify(&next, place + 1);
                let choices = u64::from(labels) * u64::from(ids);
                let ways = self.ways_to_move(&state, taken, choices, &next, budget)?;
                successors.push(Successor { state: next, ways });
            }
        }
        Ok(Frame { place, state, successors, sum: BigUint::ZERO })
    }

    /// A measure of the time that one move from `state` takes.
    fn size(&self, state: &Tally) -> usize {
        // A required set slows a move down as a listing does.
        let classes = state.items().map(|id| self.classes.get(id));
        let listings: usize =
            classes.map(|class| class.listings.len() + class.lacking_sets.len()).sum();
        state.entries().len() + CLASSES_PER_LISTING * listings
    }

    /// In how many ways a move leads from `state` to `next`. The move takes one of `choices` ids,
    /// whose labels are of the class `taken`.
    fn ways_to_move(
        &self,
        state: &Tally,
        taken: ClassId,
        choices: u64,
        next: &Tally,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        let takes_merged = taken == FREE && self.classes.problem.is_full;
        let choices = if takes_merged { 1 } else { choices };
        // Elements that the move sets free are merged in `next` but not in `state`. So their places
        // among all the merged ones are chosen here.
        let still_merged = self.merged(state) - usize::from(takes_merged);
        let newly_merged = self.merged(next) - still_merged;
        let nanoseconds_to_multiply = newly_merged.pow(2) / 32;
        budget.spend(nanoseconds_to_multiply, 0)?;
        Ok(falling(still_merged + newly_merged, newly_merged) * choices)
    }

    /// Chooses which open place of the segment to fill next, and returns the class of its avoider.
    ///
    /// Any choice gives the same count, but this order leads to the fewest different states. First
    /// come the places that no usable label avoids, for which the answer is `None`. Then come the
    /// places of the label that avoids the fewest.
    fn easiest_avoider(&self, state: &Tally, place: usize) -> Option<ClassId> {
        let segment = self.classes.segment[place];
        let avoided_by = |id: ClassId| self.classes.get(id).avoided.amount(segment);
        let avoided: u32 =
            state.entries().iter().map(|&(id, labels)| avoided_by(id) * labels).sum();
        let has_unavoided_place = avoided != self.open_in_segment[place];
        if has_unavoided_place {
            return None;
        }
        state.items().filter(|&id| avoided_by(id) > 0).min_by_key(|&id| avoided_by(id))
    }
}

/// By place: how many places from that one on are in its segment.
fn open_in_segment(segments: &[u32]) -> Vec<u32> {
    let mut seen: FxHashMap<u32, u32> = FxHashMap::default();
    let mut open = vec![0; segments.len()];
    for (place, &segment) in segments.iter().enumerate().rev() {
        let from_here_on = seen.entry(segment).or_default();
        *from_here_on += 1;
        open[place] = *from_here_on;
    }
    open
}

/// The factorial that was last needed. The next one is nearly always close.
struct Factorial {
    of: usize,
    value: BigUint,
}

impl Factorial {
    /// Becomes the factorial of `n`, and returns that.
    fn move_to(&mut self, n: usize) -> Result<&BigUint> {
        afford_count(log2_factorial(n))?;
        if n >= self.of {
            self.value *= falling(n, n - self.of);
        } else if self.of - n < FEW_FACTORS {
            self.value /= falling(self.of, self.of - n);
        } else {
            self.value = factorial(n);
        }
        self.of = n;
        Ok(&self.value)
    }
}
