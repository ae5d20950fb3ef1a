//! The ways to read one row that count as the same row.
//!
//! On a circle, `b a c` may also be read as `a c b` and `c b a`. If it may be turned over, so may
//! the reverse of each. The first of all these *readings* stands for them: `a b c`.

use itertools::Itertools;

use crate::algo::row::Id;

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
        let reverse = row.iter().rev().copied().filter(|_| self.is_reversible).collect_vec();
        let readings = [&*row, &reverse].into_iter().flat_map(|row| self.likely_first(row));
        let firsts = readings.min_set_by(|a, b| a.clone().cmp(b.clone()));
        let (equal, first): (usize, Vec<Id>) =
            (firsts.len(), firsts.into_iter().take(1).flatten().collect());
        row.copy_from_slice(&first);
        equal
    }

    /// Whether `prefix` and then `last` make a row that no backward reading comes before.
    pub fn faces_forwards(self, prefix: &[Id], last: Id) -> bool {
        let reverse = prefix.iter().copied().chain([last]).rev().collect_vec();
        self.likely_first(&reverse).all(|reading| reading.ge(reverse.iter().rev().copied()))
    }

    /// The forward readings that could be first: on a circle, each starts a run of the smallest id.
    fn likely_first(self, row: &[Id]) -> impl Iterator<Item = impl Iterator<Item = Id> + Clone> {
        let (smallest, before) = (row.iter().min(), row.last().into_iter().chain(row));
        let starts = row.iter().zip(before).enumerate().filter(move |&(place, (id, before))| {
            if self.is_circular { Some(id) == smallest && id != before } else { place == 0 }
        });
        starts.map(|(start, _)| row[start..].iter().chain(&row[..start]).copied())
    }
}
