//! Counting the ways to finish a row, by dynamic programming over the states of [`Classes`].
//!
//! Counting the orders that keep some chains is #P-complete (Brightwell and Winkler, "Counting
//! Linear Extensions", 1991), so the work is metered, and refused when it runs over.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::classes::{ClassId, Classes, FREE, Move};
use super::tally::Tally;
use super::{rook, runs};
use crate::error::Result;
use crate::family::ruled::problem::Problem;
use crate::math::budget::{Budget, afford_count};
use crate::math::counts::{factorial, falling, log2_factorial};

/// How the ways to finish are found.
#[derive(Clone, Copy, PartialEq)]
pub enum Counting {
    Sum,
    /// The sum stops at the first way, so it only tells whether there is one.
    Existence,
    /// Closed forms, with the nanoseconds that a count takes, and the counts that a place needs.
    Rooks(f64),
    Runs(f64, f64),
}

/// A state whose count is being summed.
struct Frame {
    place: usize,
    state: Tally,
    /// The states after it that are not summed yet, each with the ways to reach it.
    successors: Vec<(BigUint, Tally)>,
    sum: BigUint,
}

pub struct Counter {
    pub classes: Classes,
    pub counting: Counting,
    /// By place: how many places of its segment are open when it is next.
    open_in_segment: Vec<u32>,
    /// By place and state. For full rows the [`FREE`] elements are counted as if they were equal,
    /// which keeps the numbers small however many there are.
    memo: Vec<FxHashMap<Tally, BigUint>>,
    /// The factorial last needed, and of what. The next one is nearly always close.
    factorial: (usize, BigUint),
}

impl Counter {
    pub fn new(problem: Arc<Problem>) -> Self {
        let (length, classes) = (problem.length, Classes::new(problem));
        let runs = || runs::cost(&classes).map(|(cost, counts)| Counting::Runs(cost, counts));
        let mut open = classes.segment.iter().counts();
        let open_in_segment = classes
            .segment
            .iter()
            .map(|segment| {
                *open.entry(segment).and_modify(|open| *open -= 1).or_default() as u32 + 1
            })
            .collect();
        Self {
            counting: rook::cost(&classes)
                .map(Counting::Rooks)
                .or_else(runs)
                .unwrap_or(Counting::Sum),
            classes,
            open_in_segment,
            memo: vec![FxHashMap::default(); length],
            factorial: (0, BigUint::ONE),
        }
    }

    pub fn for_existence(problem: Arc<Problem>) -> Self {
        Self { counting: Counting::Existence, ..Self::new(problem) }
    }

    /// Roughly the nanoseconds that a closed form adds to each place of a jump that starts with so
    /// many classes. Later places have shorter polynomials.
    pub fn recount_cost(&self, classes: usize) -> f64 {
        match self.counting {
            Counting::Rooks(cost) => cost * classes as f64 / 4.0,
            Counting::Runs(cost, counts) => cost * counts / 4.0,
            Counting::Sum | Counting::Existence => 0.0,
        }
    }

    /// The ways to fill the places from `place` on.
    pub fn completions(
        &mut self,
        state: &Tally,
        place: usize,
        budget: &mut Budget,
    ) -> Result<BigUint> {
        if let Counting::Rooks(cost) | Counting::Runs(cost, _) = self.counting {
            budget.afford(cost)?;
        }
        match self.counting {
            Counting::Rooks(_) => Ok(rook::completions(&self.classes, state, place)),
            Counting::Runs(..) => Ok(runs::completions(&self.classes, state)),
            counting => {
                let state = self.classes.simplify(state, place);
                let free = if counting == Counting::Sum { self.merged(&state) } else { 0 };
                Ok(self.sum(state, place, budget)? * self.factorial(free)?)
            }
        }
    }

    /// How many elements of a state the memo counts as equal.
    fn merged(&self, state: &Tally) -> usize {
        if self.classes.problem.is_full { state.amount(FREE) as usize } else { 0 }
    }

    fn factorial(&mut self, n: usize) -> Result<&BigUint> {
        afford_count(log2_factorial(n))?;
        let (last, value) = &mut self.factorial;
        if n >= *last {
            *value *= falling(n, n - *last);
        } else if *last - n < 16 {
            *value /= falling(*last, *last - n);
        } else {
            *value = factorial(n);
        }
        *last = n;
        Ok(value)
    }

    fn known(&self, state: &Tally, place: usize) -> Option<&BigUint> {
        static ONE: BigUint = BigUint::ONE;
        let only_merged_are_left = self.merged(state) == self.classes.problem.length - place;
        if place == self.classes.problem.length || only_merged_are_left {
            Some(&ONE)
        } else {
            self.memo[place].get(state)
        }
    }

    /// A depth-first sum, on a stack of its own because rows can be long.
    fn sum(&mut self, state: Tally, place: usize, budget: &mut Budget) -> Result<BigUint> {
        if let Some(ways) = self.known(&state, place) {
            return Ok(ways.clone());
        }
        let mut stack = vec![self.open(state.clone(), place, budget)?];
        while let Some(mut frame) = stack.pop() {
            let Some((ways, next)) = frame.successors.last() else {
                let bytes = 160 + 8 * frame.state.entries().len() + frame.sum.bits() as usize / 8;
                budget.spend(bytes, bytes)?;
                self.memo[frame.place].insert(frame.state, frame.sum);
                continue;
            };
            if let Some(completions) = self.known(next, frame.place + 1) {
                frame.sum += ways * completions;
                frame.successors.pop();
                if self.counting == Counting::Existence && !frame.sum.is_zero() {
                    (frame.sum, frame.successors) = (BigUint::ONE, Vec::new());
                }
                stack.push(frame);
            } else {
                let deeper = self.open(next.clone(), frame.place + 1, budget)?;
                stack.extend([frame, deeper]);
            }
        }
        Ok(self.memo[place][&state].clone())
    }

    fn open(&mut self, state: Tally, place: usize, budget: &mut Budget) -> Result<Frame> {
        let home = self.easiest_home(&state, place);
        let marks = state.entries().iter().map(|&(class, _)| self.classes.get(class).marks.len());
        let size = state.entries().len() + 6 * marks.sum::<usize>();
        let mut successors: Vec<(BigUint, Tally)> = Vec::new();
        for &(taken, labels) in state.entries() {
            let labels = labels - u32::from(home == Some(taken));
            for entry in (0..self.classes.get(taken).copies.entries().len()).filter(|_| labels > 0)
            {
                let (copies, ids) = self.classes.get(taken).copies.entries()[entry];
                budget.spend(10 + 2 * size, 0)?;
                let Some(next) = self.classes.after(&state, Move { place, home, taken, copies })
                else {
                    continue;
                };
                // Beside the time, this stands for the memory that it holds on the stack.
                budget.spend(250 + 25 * size, 0)?;
                let next = self.classes.simplify(&next, place + 1);
                let takes_merged = taken == FREE && self.classes.problem.is_full;
                let choices = if takes_merged { 1 } else { u64::from(labels) * u64::from(ids) };
                // Elements that become free are merged, and so must be told apart here.
                let (merged, stayed) =
                    (self.merged(&next), self.merged(&state) - usize::from(takes_merged));
                budget.spend((merged - stayed).pow(2) / 32, 0)?;
                successors.push((falling(merged, merged - stayed) * choices, next));
            }
        }
        Ok(Frame { place, state, successors, sum: BigUint::ZERO })
    }

    /// The places of a segment may be filled in any order. Taking first those that are no label's
    /// home, then those of the label with the fewest, leaves the fewest different states.
    fn easiest_home(&self, state: &Tally, place: usize) -> Option<ClassId> {
        let homes =
            |class: ClassId| self.classes.get(class).homes.amount(self.classes.segment[place]);
        let all_homes: u32 =
            state.entries().iter().map(|&(class, labels)| homes(class) * labels).sum();
        let classes =
            state.entries().iter().map(|&(class, _)| class).filter(|&class| homes(class) > 0);
        classes
            .min_by_key(|&class| homes(class))
            .filter(|_| all_homes == self.open_in_segment[place])
    }
}
