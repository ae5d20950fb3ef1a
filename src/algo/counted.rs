//! The order of any [`Method`]: its generator, its blocks, its jumps and its ranks.
//!
//! While the fastest few levels go through all their turns, the same places move in the same way
//! whatever the slower levels hold. That pattern is recorded once, by running the method itself.

use std::marker::PhantomData;
use std::sync::Arc;

use num_bigint::BigUint;

use super::block::{Block, Pattern, Slot};
use super::method::{Method, Motion, Storage, count_up};
use super::order::{Generator, Jumper, Order};
use super::row::{Id, tail};
use crate::error::Result;
use crate::math::budget::afford;
use crate::math::counts::log2_factorial;
use crate::math::radix::{self, Splitter};

/// The levels that make a block.
#[derive(Clone, Copy)]
struct Span {
    /// They have the sizes from `smallest` up to, not including, `end`.
    smallest: usize,
    end: usize,
    rows: usize,
}

impl Span {
    /// As many of the fastest levels as make at most `most` rows.
    fn new(motion: Motion, length: usize, most: usize) -> Self {
        let (mut levels, mut rows) = (0, 1);
        for size in motion.sizes(length) {
            if rows * size > most {
                break;
            }
            (levels, rows) = (levels + 1, rows * size);
        }
        match motion {
            Motion::Tail => Self { smallest: 1, end: levels + 1, rows },
            Motion::Sweep => Self { smallest: length + 1 - levels, end: length + 1, rows },
        }
    }

    /// How many of the last places move: those of the largest level.
    fn places(self) -> usize {
        self.end - 1
    }
}

struct Rows<M: Method> {
    row: M::Row,
    turns: Vec<usize>,
    first_row: Vec<Id>,
    /// The first row of the block last taken.
    opening: Vec<Id>,
    span: Option<Span>,
    patterns: [Option<Arc<Pattern>>; 2],
}

impl<M: Method> Rows<M> {
    fn at(turns: Vec<usize>) -> Self {
        Self {
            row: M::row_at(&turns).into(),
            first_row: M::row_at(&vec![0; turns.len()]),
            opening: vec![0; turns.len() - 1],
            turns,
            span: None,
            patterns: [None, None],
        }
    }

    /// Records the block that opens here by running the method on a copy of its state.
    #[cold]
    fn record(&self, span: Span) -> Arc<Pattern> {
        let (mut row, mut turns) = (self.row.clone(), self.turns.clone());
        let mut current = self.opening.clone();
        let mut slot_of: Vec<Slot> = vec![0; current.len()];
        tail(&mut current, span.places())
            .iter()
            .zip(0..=Slot::MAX)
            .for_each(|(&id, slot)| slot_of[id as usize] = slot);
        let mut slots: Vec<Slot> = Vec::with_capacity(span.places() * span.rows);
        for _ in 0..span.rows {
            row.write_row(&mut current);
            slots.extend(tail(&mut current, span.places()).iter().map(|&id| slot_of[id as usize]));
            if let Some(size) = count_up(&mut turns, M::MOTION) {
                M::step(&mut row, &turns, size);
            }
        }
        Pattern::new(span.places(), slots)
    }
}

impl<M: Method> Generator for Rows<M> {
    fn write_row(&self, row: &mut [Id]) {
        self.row.write_row(row);
    }

    fn step(&mut self) -> Result<bool> {
        let advanced = count_up(&mut self.turns, M::MOTION);
        match advanced {
            Some(size) => M::step(&mut self.row, &self.turns, size),
            None => self.row.set_tail(self.first_row.iter().copied()),
        }
        Ok(advanced.is_some())
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        let length = self.opening.len();
        let span = *self.span.get_or_insert_with(|| Span::new(M::MOTION, length, most));
        if span.rows < 2 || self.turns[span.smallest..span.end].iter().any(|&turn| turn > 0) {
            return false;
        }
        self.row.write_row(&mut self.opening);
        let which = usize::from(M::second_pattern(&self.turns, span.smallest));
        let pattern = self.patterns[which].take().unwrap_or_else(|| self.record(span));
        let (front, movers) = self.opening.split_at(length - span.places());
        block.set(front, movers, &pattern);

        // The method goes on from the block's last row.
        let last_line = pattern.line(span.rows - 1);
        self.row.set_tail(last_line.iter().map(|&slot| movers[usize::from(slot)]));
        (span.smallest..span.end).for_each(|size| self.turns[size] = size - 1);
        self.patterns[which] = Some(pattern);
        true
    }
}

/// The order that method `M` generates.
pub struct Counted<M>(PhantomData<fn() -> M>);

impl<M: Method> Counted<M> {
    pub const ORDER: Self = Self(PhantomData);

    fn turns_at(length: usize, index: &BigUint) -> Result<Option<Vec<usize>>> {
        let Some(digits) = radix::split(index, M::MOTION.sizes(length))? else {
            return Ok(None);
        };
        let mut turns: Vec<usize> = vec![0; length + 1];
        Self::set_turns(&digits, &mut turns)?;
        Ok(Some(turns))
    }

    /// Refuses turns that would take too long to reach.
    fn set_turns(digits: &[usize], turns: &mut [usize]) -> Result<()> {
        let mut moved_places: usize = 0;
        for (size, &digit) in M::MOTION.sizes(digits.len()).zip(digits) {
            turns[size] = digit;
            moved_places = moved_places.saturating_add(if digit > 0 { size } else { 0 });
        }
        afford(M::JUMP_COST * moved_places as f64)
    }
}

impl<M: Method> Order for Counted<M> {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        Ok(Self::turns_at(length, index)?.map(|turns| M::row_at(&turns)))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(Self::turns_at(length, index)?.map(|turns| Box::new(Rows::<M>::at(turns)) as _))
    }

    fn jumper(&self, length: usize) -> Option<Jumper> {
        let splitter = Splitter::new(M::MOTION.sizes(length), log2_factorial(length) as u64 + 2);
        let (splitter, mut row_at) = (splitter.ok()?, M::rows_at());
        let (mut digits, mut turns) = (vec![0; length], vec![0; length + 1]);
        Some(Box::new(move |index, row| {
            splitter.split(index, &mut digits);
            Self::set_turns(&digits, &mut turns).map(|()| row_at(&turns, row))
        }))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        afford(2.0 * (row.len() as f64).powi(2))?;
        let turns = M::turns_of(row);
        Ok(radix::join(M::MOTION.sizes(row.len()).map(|size| (turns[size], size))))
    }
}
