//! The check that a searched cover passes before it is used. It shares nothing with the search.
//!
//! A set of rows is held as bits. The rows that have `a b c` in that order are those that have `a`
//! before `b`, *and* `b` before `c`.

use itertools::Itertools;

use crate::algo::Id;

/// Whether every `strength` elements, three or four, occur in each order in one of `rows`.
pub fn covers(rows: &[Vec<Id>], strength: usize) -> bool {
    let elements = rows[0].len();
    let batches: Vec<Batch> = rows.chunks(u64::BITS as usize).map(Batch::new).collect();
    let mut starts = (0..elements).permutations(strength - 1);
    starts.all(|start| all_others_follow(&start, &batches, elements))
}

/// Whether every tuple that consists of `start` and then one more element is in some row.
fn all_others_follow(start: &[usize], batches: &[Batch], elements: usize) -> bool {
    // By element: not zero if some row has it after the start.
    let mut found: Vec<u64> = vec![0; elements];
    for batch in batches {
        let with_start = batch.rows_with(start);
        for (found, after_last) in found.iter_mut().zip(&batch.before[start[start.len() - 1]]) {
            *found |= with_start & after_last;
        }
    }
    // The elements of the start itself never follow it.
    found.iter().filter(|&&rows| rows == 0).count() == start.len()
}

/// Up to 64 rows.
struct Batch {
    /// Bit r of `before[a][b]` says that row r has a before b.
    before: Vec<Vec<u64>>,
}

impl Batch {
    fn new(rows: &[Vec<Id>]) -> Self {
        let elements = rows[0].len();
        let mut before: Vec<Vec<u64>> = vec![vec![0; elements]; elements];
        for (bit, row) in rows.iter().enumerate() {
            for [&a, &b] in row.iter().array_combinations() {
                before[a as usize][b as usize] |= 1 << bit;
            }
        }
        Self { before }
    }

    /// The rows that have `tuple` in its order.
    fn rows_with(&self, tuple: &[usize]) -> u64 {
        let mut rows = u64::MAX;
        for pair in tuple.windows(2) {
            rows &= self.before[pair[0]][pair[1]];
        }
        rows
    }
}
