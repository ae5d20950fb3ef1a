//! The ways to read one row that count as the same row.
//!
//! On a circle, `b a c` may also be read as `a c b` and `c b a`. If it may be turned over, so may
//! the reverse of each. The first of all these *readings* stands for them: `a b c`.
//!
//! Readings are compared within the row itself, and never copied.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::algo::Id;

#[derive(Clone, Copy)]
pub struct Symmetry {
    pub is_circular: bool,
    pub is_reversible: bool,
}

/// The first of the forward readings of a row.
struct FirstTurn {
    /// The place that it starts at.
    start: usize,
    /// How many forward readings are equal to it, itself included.
    equal: usize,
}

impl Symmetry {
    /// How many places a reading of a row of `length` may start at, in one direction.
    pub fn turns(self, length: usize) -> usize {
        if self.is_circular { length.max(1) } else { 1 }
    }

    /// How many readings a row of `length` has, equal ones included.
    pub fn readings(self, length: usize) -> usize {
        let directions = if self.is_reversible { 2 } else { 1 };
        self.turns(length) * directions
    }

    /// Replaces a row by its first reading. Returns how many readings are equal to the first.
    pub fn standardise(self, row: &mut [Id]) -> usize {
        if row.iter().all_equal() {
            return self.readings(row.len());
        }
        let forwards = self.first_turn(row);
        row.rotate_left(forwards.start);
        if !self.is_reversible {
            return forwards.equal;
        }

        // Turn the row over. The first forward reading is then the row read from its end.
        row.reverse();
        let backwards = self.first_turn(row);
        let order = turned(row, backwards.start).cmp(row.iter().rev());
        if order.is_lt() {
            row.rotate_left(backwards.start);
        } else {
            row.reverse();
        }
        // Both directions have equally many equal readings, so `forwards.equal` serves for either.
        if order.is_eq() { forwards.equal + backwards.equal } else { forwards.equal }
    }

    /// The first forward reading of a row whose ids are not all equal.
    fn first_turn(self, row: &[Id]) -> FirstTurn {
        let mut first: usize = 0;
        if !self.is_circular {
            return FirstTurn { start: first, equal: 1 };
        }
        for start in 1..row.len() {
            // The first reading opens with a whole run of the smallest id, after a larger id.
            if row[start - 1] <= row[start] {
                continue;
            }
            match compare_turns(row, start, first) {
                Ordering::Less => first = start,
                Ordering::Greater => {}
                // The row repeats with this period, so no later start brings a new reading.
                Ordering::Equal => {
                    let period = start - first;
                    return FirstTurn { start: first, equal: row.len() / period };
                }
            }
        }
        FirstTurn { start: first, equal: 1 }
    }

    /// Whether a row *faces forwards*: none of its backward readings comes before it. The row is
    /// `prefix` and then `last`, so that a search can ask before it fills the last place. The caller
    /// must know that the row is the first of its forward readings.
    ///
    /// A backward reading of a circle reverses two parts, each where it stands. From the second `a`,
    /// `a b a` `d c` is read as `a b a` `c d`, which comes first.
    pub fn faces_forwards(self, prefix: &[Id], last: Id) -> bool {
        if !self.is_circular {
            return compare_reverse_with_last(prefix, last).is_ge();
        }
        let mut run_end: usize = 0;
        for run in prefix.chunk_by(Id::eq) {
            run_end += run.len();
            // Only a reading from the end of a run of the smallest id could come first.
            if run[0] != prefix[0] {
                continue;
            }
            let (front, rest) = prefix.split_at(run_end);
            let order = compare_reverse(front).then_with(|| compare_reverse_with_last(rest, last));
            if order.is_lt() {
                return false;
            }
        }
        true
    }
}

/// The forward reading of a circle from the place `start`.
fn turned(row: &[Id], start: usize) -> impl Iterator<Item = &Id> {
    row[start..].iter().chain(&row[..start])
}

/// Compares the forward readings of a circle from a `later` place and from an `earlier` place.
#[inline]
fn compare_turns(row: &[Id], later: usize, earlier: usize) -> Ordering {
    // Readings mostly differ before the later one passes the end of the row.
    let to_end = row.len() - later;
    let order = row[later..].cmp(&row[earlier..earlier + to_end]);
    order.then_with(|| turned(row, later).cmp(turned(row, earlier)))
}

/// Compares the reverse of `part` with `part`. If their first halves agree, so does the rest.
#[inline]
fn compare_reverse(part: &[Id]) -> Ordering {
    let first_half = &part[..part.len() / 2];
    for (id, opposite) in first_half.iter().zip(part.iter().rev()) {
        if opposite != id {
            return opposite.cmp(id);
        }
    }
    Ordering::Equal
}

/// [`compare_reverse`] for the part that is `front` and then `last`.
#[inline]
fn compare_reverse_with_last(front: &[Id], last: Id) -> Ordering {
    let Some((first, middle)) = front.split_first() else { return Ordering::Equal };
    last.cmp(first).then_with(|| compare_reverse(middle))
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use super::*;

    /// Every reading of `row`, written out.
    fn all_readings(symmetry: Symmetry, row: &[Id]) -> Vec<Vec<Id>> {
        let mut readings: Vec<Vec<Id>> = Vec::new();
        for start in 0..symmetry.turns(row.len()) {
            let reading: Vec<Id> = turned(row, start).copied().collect();
            if symmetry.is_reversible {
                readings.push(reading.iter().rev().copied().collect());
            }
            readings.push(reading);
        }
        readings
    }

    #[test]
    fn the_first_reading_is_the_least_of_all() {
        let rows = (1..=8).flat_map(|length| repeat_n(0..3, length).multi_cartesian_product());
        for row in rows {
            for (is_circular, is_reversible) in [(true, false), (false, true), (true, true)] {
                let symmetry = Symmetry { is_circular, is_reversible };
                let least = all_readings(symmetry, &row).into_iter().min_set();
                let mut first = row.clone();
                let equal = symmetry.standardise(&mut first);
                assert_eq!((&first, equal), (&least[0], least.len()), "{row:?}");

                let one_way = Symmetry { is_circular, is_reversible: false };
                if is_reversible && all_readings(one_way, &row).iter().all(|other| *other >= row) {
                    let (&last, prefix) = row.split_last().unwrap();
                    assert_eq!(symmetry.faces_forwards(prefix, last), first == row, "{row:?}");
                }
            }
        }
    }
}
