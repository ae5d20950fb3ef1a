//! Short rows for any algorithm: each subset of the elements in dictionary order, permuted by it.
//!
//! `a b c`, two at a time: `ab ba ac ca bc cb`. Full rows are the case of a single subset.
//!
//! The algorithm permutes *members*: positions in the subset. For the subset `a c`, its row `1 0`
//! stands for `ca`.

use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;

use super::{Family, pascal};
use crate::algo::{Block, Generator, Id, Jumper, Order, Pattern, Slot};
use crate::error::Result;
use crate::family::draw::{self, Draw};
use crate::math::counts::{factorial, falling_counts, is_above, log2_factorial, log2_falling};

pub struct Subsets {
    order: &'static dyn Order,
    elements: usize,
}

impl Subsets {
    pub fn new(order: &'static dyn Order, elements: usize) -> Self {
        Self { order, elements }
    }

    /// Where the row at `index` is, or `None` past the end.
    fn locate(&self, length: usize, index: &BigUint) -> Result<Option<Location>> {
        // A small index needs no factorial, which takes long for long rows.
        let (subset_index, within) = if is_above(log2_factorial(length), index) {
            (BigUint::ZERO, index.clone())
        } else {
            index.div_rem(&factorial(length))
        };
        let subset = pascal::subset_at(self.elements, length, &subset_index)?;
        Ok(subset.map(|subset| Location { subset, within }))
    }
}

struct Location {
    /// The elements of the row, ascending.
    subset: Vec<Id>,
    /// The row's index among the rows of that subset.
    within: BigUint,
}

impl Order for Subsets {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if length == self.elements {
            return self.order.row_at(length, index);
        }
        let Some(Location { subset, within }) = self.locate(length, index)? else {
            return Ok(None);
        };
        let Some(members) = self.order.row_at(length, &within)? else { return Ok(None) };
        Ok(Some(members.into_iter().map(|member| subset[member as usize]).collect()))
    }

    fn jumper(&self, length: usize) -> Option<Jumper> {
        if length == self.elements { self.order.jumper(length) } else { None }
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        if length == self.elements {
            return self.order.start(length, index);
        }
        let Some(Location { subset, within }) = self.locate(length, index)? else {
            return Ok(None);
        };
        let Some(inner) = self.order.start(length, &within)? else { return Ok(None) };
        Ok(Some(Box::new(SubsetRows {
            elements: self.elements,
            subset,
            inner,
            phase: if within == BigUint::ZERO { Phase::First } else { Phase::Within },
            pattern: None,
        })))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let subset: Vec<Id> = row.iter().copied().sorted_unstable().collect();
        let member_of = |id: &Id| subset.partition_point(|other| other < id) as Id;
        let members: Vec<Id> = row.iter().map(member_of).collect();
        let within = self.order.rank(&members)?;
        Ok(pascal::rank(self.elements, &subset)? * factorial(row.len()) + within)
    }
}

impl Family for Subsets {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        falling_counts(self.elements, lengths)
    }

    fn draw(&self, length: usize) -> Option<Draw> {
        Some(draw::shuffled(&vec![1; self.elements], length))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        is_above(log2_falling(self.elements, length), rows)
    }
}

/// How far the current subset's rows have come.
#[derive(PartialEq)]
enum Phase {
    First,
    Within,
    /// A block took them all, and `inner` never left its first row. `step` must come next.
    Taken,
}

struct SubsetRows {
    elements: usize,
    /// Ascending.
    subset: Vec<Id>,
    /// Permutes the members.
    inner: Box<dyn Generator>,
    phase: Phase,
    /// The pattern of `take_subsets`. `None` until the first such block.
    pattern: Option<Arc<Pattern>>,
}

impl SubsetRows {
    /// Raises the last member that can rise, and follows it with consecutive ids.
    fn next_subset(&mut self) -> bool {
        let left_out = self.elements - self.subset.len();
        let can_rise = |&place: &usize| (self.subset[place] as usize) < left_out + place;
        let Some(place) = (0..self.subset.len()).rfind(can_rise) else { return false };
        let risen = self.subset[place] + 1;
        for (member, id) in self.subset[place..].iter_mut().zip(risen..) {
            *member = id;
        }
        true
    }

    /// How many rows each subset has, unless that is more than `most`.
    fn rows_per_subset(&self, most: usize) -> Option<usize> {
        let mut rows: usize = 1;
        for size in 1..=self.subset.len() {
            rows *= size;
            if rows > most {
                return None;
            }
        }
        Some(rows)
    }

    /// Records the rows of so many `subsets` that differ only in their last member.
    #[cold]
    fn record(&mut self, subsets: usize) -> Arc<Pattern> {
        // The rows of one subset are a whole run of `inner`. Its last `step` takes it back to its
        // first row, so recording leaves it where it was.
        let length = self.subset.len();
        let mut run: Vec<Id> = self.inner.row(length);
        while self.inner.step() == Ok(true) {
            run.extend(self.inner.row(length));
        }

        // Each further subset has the next mover in place of the last member.
        let last = length as Id - 1;
        let mut slots: Vec<Slot> = Vec::with_capacity(subsets * run.len());
        for newcomer in last..last + subsets as Id {
            let slot_of = |&member: &Id| (if member == last { newcomer } else { member }) as Slot;
            slots.extend(run.iter().map(slot_of));
        }
        Pattern::new(length, slots)
    }

    /// Takes up to `most_subsets` whole subsets that differ only in their last member, and stands
    /// on the last of them. For `ab ba ac ca` the movers are `a b c`, and the pattern is
    /// `01 10 02 20`.
    fn take_subsets(&mut self, most_subsets: usize, rows_per_subset: usize, block: &mut Block) {
        let last = self.subset.len() - 1;
        // No more subsets than this share their other members.
        let most_subsets = most_subsets.min(self.elements - last);
        let pattern = self.pattern.take().unwrap_or_else(|| self.record(most_subsets));
        block.set(&[], &self.subset, &pattern);
        self.pattern = Some(pattern);

        let newcomers = (self.subset[last] + 1..self.elements as Id).take(most_subsets - 1);
        block.rows = rows_per_subset * (1 + newcomers.len());
        block.movers.extend(newcomers);
        self.subset[last] = block.movers[block.movers.len() - 1];
        self.phase = Phase::Taken;
    }
}

impl Generator for SubsetRows {
    fn write_row(&self, row: &mut [Id]) {
        debug_assert!(self.phase != Phase::Taken, "`step` must follow a block");
        self.inner.write_row(row);
        for member in row {
            *member = self.subset[*member as usize];
        }
    }

    fn step(&mut self) -> Result<bool> {
        if self.phase != Phase::Taken && self.inner.step()? {
            self.phase = Phase::Within;
            return Ok(true);
        }
        self.phase = Phase::First;
        Ok(self.next_subset())
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        debug_assert!(self.phase != Phase::Taken, "`step` must follow a block");
        // Short rows: a block holds whole subsets, so it opens only on a subset's first row.
        if let Some(rows_per_subset) = self.rows_per_subset(most) {
            if self.phase != Phase::First || self.subset.is_empty() {
                return false;
            }
            self.take_subsets(most / rows_per_subset, rows_per_subset, block);
            return true;
        }
        // Long rows: the algorithm has blocks of its own within a subset.
        let is_taken = self.inner.block(most, block);
        if is_taken {
            block.rename(|member| self.subset[member as usize]);
        }
        is_taken
    }
}
