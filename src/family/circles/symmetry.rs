//! The ways to read one row that count as the same row.
//!
//! On a circle, `b a c` may also be read as `a c b` and `c b a`. If it may be turned over, so may
//! the reverse of each. The first of all these *readings* stands for them: `a b c`.

use std::iter::once;

use itertools::Itertools;

use crate::algo::Id;

#[derive(Clone, Copy)]
pub struct Symmetry {
    pub is_circular: bool,
    pub is_reversible: bool,
}

impl Symmetry {
    /// How many readings a row of `length` has, equal ones included.
    pub fn readings(self, length: usize) -> usize {
        (if self.is_circular { length.max(1) } else { 1 }) << u8::from(self.is_reversible)
    }

    /// Replaces a row by its first reading. Returns how many readings are equal to that.
    pub fn standardise(self, row: &mut [Id]) -> usize {
        if row.iter().all_equal() {
            return self.readings(row.len());
        }
        let forwards = self.laid_out(row.iter());
        let backwards = self.laid_out(row.iter().rev().filter(|_| self.is_reversible));
        let firsts =
            [&forwards, &backwards].into_iter().flat_map(|line| self.likely_first(line)).min_set();
        row.copy_from_slice(firsts[0]);
        firsts.len()
    }

    /// Whether `prefix` and then `last` make a row that no backward reading comes before.
    pub fn faces_forwards(self, prefix: &[Id], last: Id) -> bool {
        let backwards = self.laid_out(once(&last).chain(prefix.iter().rev()));
        let is_later = |reading: &[Id]| {
            reading.split_last().map(|(&end, start)| (start, end)) >= Some((prefix, last))
        };
        self.likely_first(&backwards).all(is_later)
    }

    /// A row so that each forward reading is a stretch of it: on a circle, twice over.
    fn laid_out<'a>(self, row: impl Iterator<Item = &'a Id>) -> Vec<Id> {
        row.copied().collect_vec().repeat(1 + usize::from(self.is_circular))
    }

    /// The readings in such a `line` that could be first. On a circle, each comes after a larger
    /// id.
    fn likely_first(self, line: &[Id]) -> impl Iterator<Item = &[Id]> {
        let (length, starts) = if self.is_circular {
            (line.len() / 2, 1..line.len() / 2 + 1)
        } else {
            (line.len(), 0..line.len().min(1))
        };
        let starts = starts.filter(move |&start| start == 0 || line[start] < line[start - 1]);
        starts.map(move |start| &line[start..start + length])
    }
}
