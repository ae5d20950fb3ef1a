//! What all the algorithms share: a mixed-radix counter that drives their moves.
//!
//! An order of n elements has a *level* of each size from 1 to n, and the level of size k takes k
//! *turns*. `turns[k]` is the turn that it is on, and those digits spell the row's index. A
//! [`Method`] says what happens to the row when a turn goes up, and `counted` does the rest.

use super::row::{Id, tail};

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
    pub fn sizes(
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
    /// What a jump costs, in nanoseconds for each place of each level that has left its first turn.
    const JUMP_COST: f64 = 0.2;

    /// Makes the next row: `turns[size]` has just gone up, and the faster levels back to 0.
    fn step(row: &mut Self::Row, turns: &[usize], size: usize);

    /// The row that the counter `turns` stands for.
    fn row_at(turns: &[usize]) -> Vec<Id>;

    /// A function that does as `row_at`, into a given row. It may keep tables, for many jumps among
    /// rows of one length.
    fn rows_at() -> impl FnMut(&[usize], &mut Vec<Id>) + Send {
        |turns, row| *row = Self::row_at(turns)
    }

    /// The counter that stands for `row`.
    fn turns_of(row: &[Id]) -> Vec<usize>;

    /// Whether the block whose smallest level has `size` follows the order's second pattern.
    fn second_pattern(_turns: &[usize], _size: usize) -> bool {
        false
    }
}

/// Advances the counter. Returns the size of the level that went up, or `None` if all wrapped.
#[inline]
pub fn count_up(turns: &mut [usize], motion: Motion) -> Option<usize> {
    for size in motion.sizes(turns.len() - 1) {
        turns[size] += 1;
        if turns[size] != size {
            return Some(size);
        }
        turns[size] = 0;
    }
    None
}
