//! Short rows for any algorithm: each subset of the elements in dictionary order, permuted by it.
//!
//! `a b c`, two at a time: `ab ba ac ca bc cb`. Full rows are the case of a single subset.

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

    /// The subset that holds the row at `index`, and the index among that subset's rows.
    fn locate(&self, length: usize, index: &BigUint) -> Result<Option<(Vec<Id>, BigUint)>> {
        let (subset, within) = if is_above(log2_factorial(length), index) {
            (BigUint::ZERO, index.clone())
        } else {
            index.div_rem(&factorial(length))
        };
        Ok(pascal::subset_at(self.elements, length, &subset)?.map(|subset| (subset, within)))
    }
}

impl Order for Subsets {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        if length == self.elements {
            return self.order.row_at(length, index);
        }
        let Some((subset, within)) = self.locate(length, index)? else { return Ok(None) };
        let row = self.order.row_at(length, &within)?;
        Ok(row.map(|row| row.into_iter().map(|member| subset[member as usize]).collect()))
    }

    fn jumper(&self, length: usize) -> Option<Jumper> {
        (length == self.elements).then(|| self.order.jumper(length))?
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        if length == self.elements {
            return self.order.start(length, index);
        }
        let Some((subset, within)) = self.locate(length, index)? else { return Ok(None) };
        let Some(inner) = self.order.start(length, &within)? else { return Ok(None) };
        Ok(Some(Box::new(Rows {
            elements: self.elements,
            subset,
            inner,
            phase: if within == BigUint::ZERO { Phase::First } else { Phase::Within },
            pattern: None,
        })))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let subset: Vec<Id> = row.iter().copied().sorted_unstable().collect();
        let members = row.iter().map(|id| subset.partition_point(|other| other < id) as Id);
        let within = self.order.rank(&members.collect::<Vec<Id>>())?;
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
    /// A block took them all, and `inner` never left its first row.
    Taken,
}

struct Rows {
    elements: usize,
    /// Ascending.
    subset: Vec<Id>,
    /// Permutes the positions of `subset`.
    inner: Box<dyn Generator>,
    phase: Phase,
    /// The rows of many subsets that differ only in their last member.
    pattern: Option<Arc<Pattern>>,
}

impl Rows {
    fn next_subset(&mut self) -> bool {
        let spare = self.elements - self.subset.len();
        let can_grow = |&place: &usize| (self.subset[place] as usize) < spare + place;
        let Some(place) = (0..self.subset.len()).rfind(can_grow) else { return false };
        let grown = self.subset[place] + 1;
        self.subset[place..].iter_mut().zip(grown..).for_each(|(member, id)| *member = id);
        true
    }

    /// Records the rows of so many subsets. Each is a whole run of `inner`, which leaves it on its
    /// first row again.
    #[cold]
    fn record(&mut self, subsets: usize) -> Arc<Pattern> {
        let (length, mut run) = (self.subset.len(), self.inner.row(self.subset.len()));
        while self.inner.step() == Ok(true) {
            run.extend(self.inner.row(length));
        }
        let last = length as Id - 1;
        let slots = (last..).take(subsets).flat_map(|newcomer| {
            run.iter().map(move |&member| if member == last { newcomer } else { member } as Slot)
        });
        Pattern::new(length, slots.collect())
    }

    /// Takes up to `most` whole subsets of so many `rows`, which differ only in their last member.
    /// For `ab ba ac ca` the movers are `a b c`, and the pattern is `01 10 02 20`.
    fn take_subsets(&mut self, most: usize, rows: usize, block: &mut Block) {
        let (length, most) = (self.subset.len(), most.min(self.elements + 1 - self.subset.len()));
        let pattern = self.pattern.take().unwrap_or_else(|| self.record(most));
        let later = (self.subset[length - 1] + 1..self.elements as Id).take(most - 1);
        block.set(&[], &self.subset, &pattern);
        block.rows = rows * (1 + later.len());
        block.movers.extend(later);
        self.subset[length - 1] = block.movers[block.movers.len() - 1];
        (self.pattern, self.phase) = (Some(pattern), Phase::Taken);
    }
}

impl Generator for Rows {
    fn write_row(&self, row: &mut [Id]) {
        self.inner.write_row(row);
        row.iter_mut().for_each(|member| *member = self.subset[*member as usize]);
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
        let fitting = |rows: usize, size: usize| Some(rows * size).filter(|&rows| rows <= most);
        if let Some(rows) = (1..=self.subset.len()).try_fold(1, fitting) {
            let opens = self.phase == Phase::First && !self.subset.is_empty();
            if opens {
                self.take_subsets(most / rows, rows, block);
            }
            return opens;
        }
        let is_taken = self.inner.block(most, block);
        if is_taken {
            block.rename(|member| self.subset[member as usize]);
        }
        is_taken
    }
}
