//! Short rows for any algorithm: each subset of the elements in dictionary order, permuted by it.
//!
//! `a b c`, two at a time: `ab ba ac ca bc cb`. Full rows are the case of a single subset.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;

use super::{Family, pascal};
use crate::algo::block::{Block, GUEST, Pattern, Shape, Slot};
use crate::algo::order::{Generator, Jumper, Order};
use crate::algo::row::Id;
use crate::error::Result;
use crate::family::draw::{self, Draw};
use crate::math::counts::{factorial, falling_counts, is_above, log2_factorial, log2_falling};

/// Up to this length a subset has too few rows to make a block by itself.
const LONGEST_WITH_GUESTS: usize = 5;

/// A block whose guests are merged with its movers must have this many rows to pay for itself.
const FEWEST_MERGED_ROWS: usize = 100;
/// So few guests do not repay laying out a gap for each line, and are merged under any shape.
const FEW_GUESTS: usize = 6;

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
            merged: Vec::new(),
            movers: Vec::new(),
            guests: Vec::new(),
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
    pattern: Option<Pattern>,
    /// The same with so many guests among its movers.
    merged: Vec<Option<Pattern>>,
    movers: Vec<Id>,
    guests: Vec<Id>,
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

    /// Records a whole run of `inner`, which leaves it on its first row again. The last member is
    /// the guest.
    fn record(&mut self) -> Pattern {
        let mut row: Vec<Id> = vec![0; self.subset.len()];
        let (mut slots, movers): (Vec<Slot>, usize) = (Vec::new(), row.len() - 1);
        loop {
            self.inner.write_row(&mut row);
            slots.extend(row.iter().map(|&id| if id < movers as Id { id as Slot } else { GUEST }));
            if self.inner.step() != Ok(true) {
                return Pattern::new(row.len(), movers, slots);
            }
        }
    }

    /// The block of consecutive subsets that differ only in their last member.
    fn guest_block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        let (length, rows) = (self.subset.len(), (1..=self.subset.len()).product::<usize>());
        // Where rows are shuffled out whole, the guests are better merged with the movers.
        let most_merged = Some(shape.movers.saturating_sub(length) + 1)
            .filter(|most_merged| shape.is_streamed() && most_merged * rows >= FEWEST_MERGED_ROWS);
        let subsets = most_merged.unwrap_or(usize::MAX).min(most.min(shape.most_rows) / rows);
        if self.phase != Phase::First || subsets == 0 || length == 0 {
            return None;
        }
        if self.pattern.is_none() {
            self.pattern = Some(self.record());
        }
        let (last, others) = self.subset.split_last_mut()?;
        self.movers.clear();
        self.movers.extend_from_slice(others);
        self.guests.clear();
        let guests = (*last..self.elements as Id).take(subsets);
        let (pattern, count) = (self.pattern.as_ref()?, guests.len());
        (*last, self.phase) = (*last + count as Id - 1, Phase::Taken);
        if most_merged.is_some() || count <= FEW_GUESTS && count * rows >= FEWEST_MERGED_ROWS {
            self.movers.extend(guests);
            self.merged.resize(self.merged.len().max(count + 1), None);
            let pattern =
                self.merged[count].get_or_insert_with(|| pattern.with_guests_as_movers(count));
            return Some(Block::of_movers(&mut [], &mut self.movers, pattern));
        }
        self.guests.extend(guests);
        Some(Block {
            guests: &mut self.guests,
            ..Block::of_movers(&mut [], &mut self.movers, pattern)
        })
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

    fn block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        if self.subset.len() <= LONGEST_WITH_GUESTS {
            return self.guest_block(shape, most);
        }
        let mut block = self.inner.block(shape, most)?;
        block.rename(|member| self.subset[member as usize]);
        Some(block)
    }
}
