//! The generator of a product: raise the last place that can rise, and start the later ones again.
//!
//! The *tail* is the last places, as many as have all their rows fit a block. The place before them
//! is the *pivot*. A block takes a few ids at the pivot, each with every row of the tail, so it is
//! large whatever the sizes of the lists. With `a b c` by `x y`, in blocks of at most five rows:
//!
//! | block | movers | lines of the pattern |
//! |---|---|---|
//! | `ax ay bx by` | `x y a b` | `20 21 30 31` |
//! | `cx cy` | `x y c` | `20 21` |

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use crate::algo::{Block, Generator, Id, Pattern, Slot};
use crate::error::Result;

/// A block with this many rows repays its opening. A larger one would only crowd the cache.
const ENOUGH_ROWS: usize = 512;
/// The bound on a pattern's width, which only lists of one element can reach.
const MOST_TAIL_PLACES: usize = 64;
/// The most blocks of one front that are said to recur. A renderer keeps the text of each.
const MOST_RECURRING: usize = 4;

pub struct Odometer {
    lists: Arc<[Range<Id>]>,
    /// The current row, or the last row of the block just taken.
    row: Vec<Id>,
    /// `None` until the first block is asked for.
    shape: Option<Shape>,
}

/// What all blocks have in common.
struct Shape {
    pivot: usize,
    tail_rows: usize,
    /// The ids of the tail's lists. They are the first movers, and the pivot's ids follow.
    tail_ids: Range<Id>,
    /// The most ids at the pivot.
    turns: usize,
    pattern: Arc<Pattern>,
}

impl Shape {
    /// For blocks of at most `most` rows. There must be a list.
    fn new(lists: &[Range<Id>], most: usize) -> Self {
        let last = lists.len() - 1;
        let mut pivot = last;
        let mut tail_rows: usize = 1;
        while pivot > 0 && last - pivot < MOST_TAIL_PLACES {
            let with_pivot = tail_rows * lists[pivot].len();
            if with_pivot >= ENOUGH_ROWS || 2 * with_pivot > most {
                break;
            }
            tail_rows = with_pivot;
            pivot -= 1;
        }
        let turns = lists[pivot].len().min(most / tail_rows);

        let tail_ids = lists[pivot].end..lists[last].end;
        let slot = |id: Id| (id - tail_ids.start) as Slot;
        let pivot_slots = slot(tail_ids.end)..slot(tail_ids.end + turns as Id);
        let tail_slots = lists[pivot + 1..].iter().map(|list| slot(list.start)..slot(list.end));
        let lines = [pivot_slots].into_iter().chain(tail_slots).multi_cartesian_product();
        let pattern = Pattern::new(lists.len() - pivot, lines.flatten().collect());
        Self { pivot, tail_rows, tail_ids, turns, pattern }
    }
}

impl Odometer {
    /// Stands on `row`.
    pub fn at(lists: Arc<[Range<Id>]>, row: Vec<Id>) -> Self {
        Self { lists, row, shape: None }
    }
}

impl Generator for Odometer {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(&self.row);
    }

    fn step(&mut self) -> Result<bool> {
        for (id, list) in self.row.iter_mut().zip(&*self.lists).rev() {
            if *id + 1 < list.end {
                *id += 1;
                return Ok(true);
            }
            *id = list.start;
        }
        Ok(false)
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        // The empty row is no block.
        if self.row.is_empty() {
            return false;
        }
        let shape = self.shape.get_or_insert_with(|| Shape::new(&self.lists, most));
        let pivot = shape.pivot;
        let tail_lists = &self.lists[pivot + 1..];
        // After a jump, the rows come one by one until the tail starts again.
        if !self.row[pivot + 1..].iter().zip(tail_lists).all(|(&id, list)| id == list.start) {
            return false;
        }
        let first = self.row[pivot];
        let turns = first..self.lists[pivot].end.min(first + shape.turns as Id);
        block.set(&self.row[..pivot], &[], &shape.pattern);
        block.movers.extend(shape.tail_ids.clone());
        block.movers.extend(turns.clone());
        block.rows = turns.len() * shape.tail_rows;
        block.recurs = pivot > 0 && self.lists[pivot].len() <= MOST_RECURRING * shape.turns;

        self.row[pivot] = turns.end - 1;
        for (id, list) in self.row[pivot + 1..].iter_mut().zip(tail_lists) {
            *id = list.end - 1;
        }
        true
    }
}
