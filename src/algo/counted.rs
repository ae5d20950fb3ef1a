//! What all the algorithms share: a mixed-radix counter that drives their moves.
//!
//! An order of n elements has a *level* of each size from 1 to n, and the level of size k takes k
//! *turns*. `turns[k]` is the turn that it is on, and those digits spell the row's index. A
//! [`Method`] says what happens to the row when one of them goes up; [`Counted`] does the rest.

use std::marker::PhantomData;

use num_bigint::BigUint;

use super::block::{Block, GUEST, Pattern, Shape, Slot};
use super::{Generator, Id, Order, place_of, radix, tail};
use crate::error::{Result, afford};

/// Which end of the counter runs fastest.
#[derive(Clone, Copy)]
pub enum Motion {
    /// The smallest level: only the last few places change from row to row.
    Tail,
    /// The largest level: one element travels the whole row.
    Sweep,
}

impl Motion {
    /// The sizes of the levels, fastest first.
    fn sizes(
        self,
        length: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        (0..length).map(move |level| match self {
            Self::Tail => level + 1,
            Self::Sweep => length - level,
        })
    }
}

/// How a method keeps its row.
pub trait Storage: Clone + Send + From<Vec<Id>> {
    fn write_row(&self, row: &mut [Id]);

    /// Puts `elements` in the last places. They are the elements already there, reordered.
    fn set_tail(&mut self, elements: impl ExactSizeIterator<Item = Id>);
}

impl Storage for Vec<Id> {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(self);
    }

    fn set_tail(&mut self, elements: impl ExactSizeIterator<Item = Id>) {
        for (place, element) in tail(self, elements.len()).iter_mut().zip(elements) {
            *place = element;
        }
    }
}

/// One algorithm. `turns` is indexed by size, so it is one longer than the row.
pub trait Method: 'static {
    type Row: Storage;
    const MOTION: Motion;

    /// Makes the next row: `turns[size]` has just gone up, and the faster levels back to 0.
    fn step(row: &mut Self::Row, turns: &[usize], size: usize);

    fn row_at(turns: &[usize]) -> Vec<Id>;

    fn turns_of(row: &[Id]) -> Vec<usize>;

    /// Whether the block whose slowest level has `size` follows the order's second pattern.
    fn second_pattern(_turns: &[usize], _size: usize) -> bool {
        false
    }
}

/// Advances the counter. Returns the size of the level that went up, or `None` if all wrapped.
#[inline]
pub fn count_up(turns: &mut [usize], motion: Motion) -> Option<usize> {
    motion.sizes(turns.len() - 1).find(|&size| {
        turns[size] += 1;
        if turns[size] == size {
            turns[size] = 0;
        }
        turns[size] > 0
    })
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
        for (size, digit) in M::MOTION.sizes(length).zip(digits) {
            turns[size] = digit;
        }
        // A level that has left its first turn is restored in a few passes over its places.
        let moved = (1..=length).filter(|&size| turns[size] > 0);
        let passes = match M::MOTION {
            Motion::Tail => 2.5,
            Motion::Sweep => 0.2,
        };
        afford(passes * moved.map(|size| size as f64).sum::<f64>())?;
        Ok(Some(turns))
    }
}

impl<M: Method> Order for Counted<M> {
    fn elements(&self, length: usize) -> usize {
        length
    }

    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        Ok(Self::turns_at(length, index)?.map(|turns| M::row_at(&turns)))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(Self::turns_at(length, index)?.map(|turns| Box::new(Run::<M>::at(turns)) as _))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        afford(2.0 * (row.len() as f64).powi(2))?;
        let turns = M::turns_of(row);
        Ok(radix::join(M::MOTION.sizes(row.len()).map(|size| (turns[size], size))))
    }
}

/// The generator of method `M`.
struct Run<M: Method> {
    row: M::Row,
    turns: Vec<usize>,
    first_row: Vec<Id>,
    /// The first row of the block last taken.
    opening: Vec<Id>,
    /// How many of the fastest levels make a block, and how many rows that is.
    block_size: Option<(usize, usize)>,
    patterns: [Option<Pattern>; 2],
}

impl<M: Method> Run<M> {
    fn at(turns: Vec<usize>) -> Self {
        Self {
            row: M::row_at(&turns).into(),
            first_row: M::row_at(&vec![0; turns.len()]),
            opening: vec![0; turns.len() - 1],
            turns,
            block_size: None,
            patterns: [None, None],
        }
    }

    fn block_size(length: usize, shape: Shape) -> (usize, usize) {
        let most_levels = match M::MOTION {
            Motion::Tail => shape.places,
            Motion::Sweep if length < usize::from(GUEST) => shape.places / 2,
            Motion::Sweep => 0,
        };
        let (mut levels, mut rows) = (0, 1);
        for size in M::MOTION.sizes(length).take(most_levels) {
            if rows * size > shape.rows {
                break;
            }
            (levels, rows) = (levels + 1, rows * size);
        }
        (levels, rows)
    }

    /// Records the next `rows` rows by running the method on a copy of its state.
    fn record(&self, places: usize, rows: usize) -> Pattern {
        let (mut row, mut turns) = (self.row.clone(), self.turns.clone());
        let mut current = self.opening.clone();
        let movers = tail(&mut current, places).to_vec();
        let mut slots: Vec<Slot> = Vec::with_capacity(places * rows);
        for _ in 0..rows {
            row.write_row(&mut current);
            slots
                .extend(tail(&mut current, places).iter().map(|&id| place_of(&movers, id) as Slot));
            if let Some(size) = count_up(&mut turns, M::MOTION) {
                M::step(&mut row, &turns, size);
            }
        }
        Pattern::new(places, places, slots)
    }
}

impl<M: Method> Generator for Run<M> {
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

    fn block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        let length = self.opening.len();
        let (levels, rows) =
            *self.block_size.get_or_insert_with(|| Self::block_size(length, shape));
        let sizes = M::MOTION.sizes(length).take(levels);
        if rows < 2 || rows > most || sizes.clone().any(|size| self.turns[size] > 0) {
            return None;
        }
        let (places, slowest) = match M::MOTION {
            Motion::Tail => (levels, levels),
            Motion::Sweep => (length, length + 1 - levels),
        };
        self.row.write_row(&mut self.opening);
        let which = usize::from(M::second_pattern(&self.turns, slowest));
        if self.patterns[which].is_none() {
            self.patterns[which] = Some(self.record(places, rows));
        }
        let pattern = self.patterns[which].as_ref()?;
        let (before, movers) = self.opening.split_at_mut(length - places);

        self.row.set_tail(pattern.last_line().iter().map(|&slot| movers[usize::from(slot)]));
        sizes.for_each(|size| self.turns[size] = size - 1);
        Some(Block { before, movers, after: &mut [], guests: &mut [], pattern })
    }
}
