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
/// A bound on memory.
const MOST_PATTERNS: usize = 1 << 16;

/// Totals over all steps.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub rows: u64,
    /// Pairs of elements that changed their relative order: the Kendall tau distance.
    pub kendall: u64,
    pub adjacent_swaps: u64,
    pub places_changed: u64,
}

impl Stats {
    /// `show` is told how many rows have been read.
    pub fn measure(mut cursor: Cursor, show: impl Fn(u64)) -> Result<Self> {
        let (mut total, mut ruler) = (Self::default(), Ruler::at(cursor.row()));
        let (mut row, mut shares) = (Vec::new(), FxHashMap::<(usize, usize), Self>::default());
        let most = BLOCK_PLACES / cursor.length().max(1);
        while !cursor.is_done() {
            let block = cursor.block(most);
            block.write_row(0, &mut row);
            total.add(ruler.step(&row));
            if block.rows > 1 {
                if shares.len() == MOST_PATTERNS {
                    shares.clear();
                }
                let share = shares.entry((block.pattern.id, block.rows));
                total.add(*share.or_insert_with(|| ruler.through(block)));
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

/// Measures each row against the one before.
struct Ruler {
    previous: Vec<Id>,
    place_of: Vec<u32>,
    tree: Vec<usize>,
}

impl Ruler {
    fn at(row: &[Id]) -> Self {
        Self { previous: row.to_vec(), place_of: vec![0; row.len()], tree: Vec::new() }
    }

    fn step(&mut self, row: &[Id]) -> Stats {
        let differs = |&place: &usize| row[place] != self.previous[place];
        // The elements outside the changed stretch keep their order with every other one.
        let (Some(first), Some(last)) =
            ((0..row.len()).find(differs), (0..row.len()).rfind(differs))
        else {
            return Stats { rows: 1, ..Stats::default() };
        };
        let places_changed = (first..=last).filter(differs).count() as u64;
        let (old, new) = (&mut self.previous[first..=last], &row[first..=last]);
        old.iter().zip(0..).for_each(|(&id, place)| self.place_of[id as usize] = place);
        old.copy_from_slice(new);
        let places = new.iter().map(|&id| self.place_of[id as usize] as usize);
        let kendall = smaller_after(places, &mut self.tree).sum::<usize>() as u64;
        Stats { rows: 1, kendall, adjacent_swaps: u64::from(last == first + 1), places_changed }
    }

    /// The steps of a block on whose first row it stands.
    fn through(&mut self, block: &Block) -> Stats {
        let (mut total, mut row) = (Stats::default(), Vec::new());
        for number in 1..block.rows {
            block.write_row(number, &mut row);
            total.add(self.step(&row));
        }
        total
    }
}
