//! Measuring the steps between full rows of different elements.
//!
//! The steps inside a block depend only on its pattern, so each pattern is measured once.

use rustc_hash::FxHashMap;

use crate::algo::{Block, Id};
use crate::error::Result;
use crate::math::inversions::smaller_after;
use crate::sequence::Cursor;

/// The most places in all the rows of a block.
const BLOCK_PLACES: usize = 1 << 17;
/// The most patterns whose totals are kept, as a bound on memory.
const MOST_PATTERNS: usize = 1 << 16;

/// All that the steps inside a block depend on.
#[derive(PartialEq, Eq, Hash)]
struct BlockShape {
    pattern_id: usize,
    rows: usize,
}

/// Totals over some *steps*, each from one row to the next. The step from `a b c d` to `c b a d`
/// changes two places, and reverses three pairs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub rows: u64,
    /// Pairs of elements that changed their relative order: the Kendall tau distance.
    pub kendall: u64,
    /// Steps that only exchange two neighbours.
    pub adjacent_swaps: u64,
    pub places_changed: u64,
}

impl Stats {
    /// Measures all the rows of `cursor`. `show` is told how many rows have been read.
    pub fn measure(mut cursor: Cursor, show: impl Fn(u64)) -> Result<Self> {
        let mut total = Self::default();
        let mut ruler = Ruler::at(cursor.row());
        let mut inside_blocks: FxHashMap<BlockShape, Self> = FxHashMap::default();
        let mut row: Vec<Id> = Vec::new();
        let most_rows = BLOCK_PLACES / cursor.length().max(1);
        while !cursor.is_done() {
            let block = cursor.block(most_rows);
            block.write_row(0, &mut row);
            let into_block = ruler.step(&row);
            total.add(into_block);
            if block.rows > 1 {
                if inside_blocks.len() == MOST_PATTERNS {
                    inside_blocks.clear();
                }
                let shape = BlockShape { pattern_id: block.pattern.id, rows: block.rows };
                let inside = inside_blocks.entry(shape).or_insert_with(|| ruler.through(block));
                total.add(*inside);
                block.write_row(block.rows - 1, &mut ruler.previous);
            }
            show(total.rows);
            cursor.advance()?;
        }
        Ok(total)
    }

    fn add(&mut self, other: Self) {
        self.rows += other.rows;
        self.kendall += other.kendall;
        self.adjacent_swaps += other.adjacent_swaps;
        self.places_changed += other.places_changed;
    }

    /// The mean of `total` per step, or 0 if there is no step.
    pub fn per_step(&self, total: u64) -> f64 {
        total as f64 / self.rows.saturating_sub(1).max(1) as f64
    }
}

/// Measures each row against the row before.
struct Ruler {
    previous: Vec<Id>,
    /// For each id in the stretch that a step changes, its place in that stretch before the step.
    place_of: Vec<u32>,
    /// A buffer for [`smaller_after`].
    tree: Vec<usize>,
}

impl Ruler {
    fn at(row: &[Id]) -> Self {
        Self { previous: row.to_vec(), place_of: vec![0; row.len()], tree: Vec::new() }
    }

    /// Measures the step from the previous row to `row`, which becomes the previous row.
    fn step(&mut self, row: &[Id]) -> Stats {
        let differs = |&place: &usize| row[place] != self.previous[place];
        // The elements outside the changed stretch keep their order with every other one.
        let Some(first) = (0..row.len()).find(differs) else {
            return Stats { rows: 1, ..Stats::default() };
        };
        let last = (first..row.len()).rfind(differs).unwrap_or(first);
        let places_changed = (first..=last).filter(differs).count() as u64;
        let old = &mut self.previous[first..=last];
        let new = &row[first..=last];
        for (place, &id) in (0..).zip(&*old) {
            self.place_of[id as usize] = place;
        }
        old.copy_from_slice(new);
        // A pair is reversed if the later of its two elements had the earlier place.
        let places = new.iter().map(|&id| self.place_of[id as usize] as usize);
        let kendall = smaller_after(places, &mut self.tree).sum::<usize>() as u64;
        Stats { rows: 1, kendall, adjacent_swaps: u64::from(last == first + 1), places_changed }
    }

    /// Measures the steps inside `block`, whose first row must be the previous row.
    fn through(&mut self, block: &Block) -> Stats {
        let mut total = Stats::default();
        let mut row: Vec<Id> = Vec::new();
        for number in 1..block.rows {
            block.write_row(number, &mut row);
            let step = self.step(&row);
            total.add(step);
        }
        total
    }
}
