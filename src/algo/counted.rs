//! The order of any [`Method`]: its generator, its blocks, its jumps and its ranks.
//!
//! While the fastest few levels go through all their turns, the same places move in the same way
//! whatever the slower levels hold. That pattern is recorded once, by running the method itself.
//!
//! With four elements and at most six rows to a block, `lex` takes the levels of sizes 1, 2 and 3.
//! They move the last three places, and a block opens whenever all three are on turn 0: at `abcd`,
//! `bacd`, `cabd` and `dabc`.

use std::marker::PhantomData;
use std::ops::Range;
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

/// What a rank costs, in nanoseconds for each place of each level.
const RANK_COST: f64 = 2.0;

/// The levels that make a block.
#[derive(Clone, Copy)]
struct BlockLevels {
    /// The sizes of the smallest and the largest level.
    smallest: usize,
    largest: usize,
    /// The product of all their sizes.
    rows: usize,
}

impl BlockLevels {
    /// As many of the fastest levels as make at most `most` rows.
    fn new(motion: Motion, length: usize, most: usize) -> Self {
        let mut levels: usize = 0;
        let mut rows: usize = 1;
        for size in motion.sizes(length) {
            if rows * size > most {
                break;
            }
            levels += 1;
            rows *= size;
        }
        match motion {
            Motion::Tail => Self { smallest: 1, largest: levels, rows },
            Motion::Sweep => Self { smallest: length + 1 - levels, largest: length, rows },
        }
    }

    fn sizes(self) -> Range<usize> {
        self.smallest..self.largest + 1
    }

    /// How many of the last places move.
    fn places(self) -> usize {
        self.largest
    }
}

/// The generator of method `M`.
struct CountedRows<M: Method> {
    row: M::Row,
    turns: Vec<usize>,
    /// The first row of the order, to which `step` returns after the last.
    first_row: Vec<Id>,
    /// The first row of the block last taken.
    opening: Vec<Id>,
    /// Chosen for the first block.
    levels: Option<BlockLevels>,
    /// The order's pattern, and its [second](Method::second_pattern), each recorded when first met.
    patterns: [Option<Arc<Pattern>>; 2],
    /// `row` and `turns` are those of the block's last row, and `step` must come next.
    is_block_taken: bool,
}

impl<M: Method> CountedRows<M> {
    fn at(turns: Vec<usize>) -> Self {
        let row = M::row_at(&turns);
        let is_first = turns.iter().all(|&turn| turn == 0);
        Self {
            first_row: if is_first { row.clone() } else { M::row_at(&vec![0; turns.len()]) },
            opening: row.clone(),
            row: row.into(),
            turns,
            levels: None,
            patterns: [None, None],
            is_block_taken: false,
        }
    }

    /// Records the block that opens here by running the method on a copy of its state.
    #[cold]
    fn record(&self, levels: BlockLevels) -> Arc<Pattern> {
        let places = levels.places();
        let mut ids: Vec<Id> = self.opening.clone();

        // A mover's slot is its position among the moving places of the opening row.
        let mut slot_of: Vec<Slot> = vec![0; ids.len()];
        for (slot, &mover) in tail(&mut ids, places).iter().enumerate() {
            slot_of[mover as usize] = slot as Slot;
        }

        let mut row = self.row.clone();
        let mut turns = self.turns.clone();
        let mut slots: Vec<Slot> = Vec::with_capacity(places * levels.rows);
        for _ in 0..levels.rows {
            row.write_row(&mut ids);
            slots.extend(tail(&mut ids, places).iter().map(|&mover| slot_of[mover as usize]));
            if let Some(size) = count_up(&mut turns, M::MOTION) {
                M::step(&mut row, &turns, size);
            }
        }
        Pattern::new(places, slots)
    }
}

impl<M: Method> Generator for CountedRows<M> {
    fn write_row(&self, row: &mut [Id]) {
        debug_assert!(!self.is_block_taken, "`step` must follow a block");
        self.row.write_row(row);
    }

    fn step(&mut self) -> Result<bool> {
        self.is_block_taken = false;
        let Some(size) = count_up(&mut self.turns, M::MOTION) else {
            self.row.set_tail(self.first_row.iter().copied());
            return Ok(false);
        };
        M::step(&mut self.row, &self.turns, size);
        Ok(true)
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        debug_assert!(!self.is_block_taken, "`step` must follow a block");
        let length = self.opening.len();
        let levels = *self.levels.get_or_insert_with(|| BlockLevels::new(M::MOTION, length, most));
        debug_assert_eq!(levels.rows, BlockLevels::new(M::MOTION, length, most).rows);
        // A block opens where all its levels are on their first turn.
        if levels.rows < 2 || self.turns[levels.sizes()].iter().any(|&turn| turn > 0) {
            return false;
        }

        self.row.write_row(&mut self.opening);
        let which = usize::from(M::second_pattern(&self.turns, levels.smallest));
        let pattern = self.patterns[which].take().unwrap_or_else(|| self.record(levels));
        let (front, movers) = self.opening.split_at(length - levels.places());
        block.set(front, movers, &pattern);

        // The method goes on from the block's last row, where those levels are on their last turn.
        let last_line = pattern.line(levels.rows - 1);
        self.row.set_tail(last_line.iter().map(|&slot| movers[usize::from(slot)]));
        for size in levels.sizes() {
            self.turns[size] = size - 1;
        }
        self.patterns[which] = Some(pattern);
        self.is_block_taken = true;
        true
    }
}

/// The order that method `M` generates.
pub struct Counted<M>(PhantomData<fn() -> M>);

impl<M: Method> Counted<M> {
    pub const ORDER: Self = Self(PhantomData);

    /// The turns of the row at `index`, or `None` past the end.
    fn turns_at(length: usize, index: &BigUint) -> Result<Option<Vec<usize>>> {
        let mut turns: Vec<usize> = vec![0; length + 1];
        // Most runs start here, and splitting would be a tenth of a short run's work.
        if *index == BigUint::ZERO {
            return Ok(Some(turns));
        }
        let Some(digits) = radix::split(index, M::MOTION.sizes(length))? else {
            return Ok(None);
        };
        Self::set_turns(&digits, &mut turns)?;
        Ok(Some(turns))
    }

    /// Files the `digits` of an index, which come fastest first, under the sizes of their levels.
    /// Refuses turns that would take too long to reach.
    fn set_turns(digits: &[usize], turns: &mut [usize]) -> Result<()> {
        let mut moved_places: usize = 0;
        for (size, &digit) in M::MOTION.sizes(digits.len()).zip(digits) {
            turns[size] = digit;
            if digit > 0 {
                moved_places = moved_places.saturating_add(size);
            }
        }
        afford(M::JUMP_COST * moved_places as f64)
    }
}

impl<M: Method> Order for Counted<M> {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let Some(turns) = Self::turns_at(length, index)? else { return Ok(None) };
        Ok(Some(M::row_at(&turns)))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(turns) = Self::turns_at(length, index)? else { return Ok(None) };
        Ok(Some(Box::new(CountedRows::<M>::at(turns))))
    }

    fn jumper(&self, length: usize) -> Option<Jumper> {
        // One bit more for rounding the logarithm down, and one for its error.
        let index_bits = log2_factorial(length) as u64 + 2;
        let splitter = Splitter::new(M::MOTION.sizes(length), index_bits).ok()?;
        let mut write_row_at = M::rows_at();
        let mut digits: Vec<usize> = vec![0; length];
        let mut turns: Vec<usize> = vec![0; length + 1];
        Some(Box::new(move |index, row| {
            splitter.split(index, &mut digits);
            Self::set_turns(&digits, &mut turns)?;
            write_row_at(&turns, row);
            Ok(())
        }))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        afford(RANK_COST * (row.len() as f64).powi(2))?;
        let turns = M::turns_of(row);
        Ok(radix::join(M::MOTION.sizes(row.len()).map(|size| (turns[size], size))))
    }
}
