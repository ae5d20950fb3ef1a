//! The ways to read one row that count as the same row.
//!
//! On a circle, `b a c` may also be read as `a c b` and `c b a`. If it may be turned over, so may
//! the reverse of each. The first of all these *readings* stands for them: `a b c`.
//!
//! A reading is only a start and a direction, so readings are compared without being copied.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::algo::Id;

#[derive(Clone, Copy)]
pub struct Symmetry {
    pub is_circular: bool,
    pub is_reversible: bool,
}

impl Symmetry {
    /// How many places a reading of a row of `length` may start at, in one direction.
    pub fn turns(self, length: usize) -> usize {
        if self.is_circular { length.max(1) } else { 1 }
    }

    /// How many readings a row of `length` has, equal ones included.
    pub fn readings(self, length: usize) -> usize {
        self.turns(length) * self.directions().len()
    }

    /// Replaces a row by its first reading. Returns how many readings are equal to the first.
    pub fn standardise(self, row: &mut [Id]) -> usize {
        if row.iter().all_equal() {
            return self.readings(row.len());
        }
        let ring = Ring { front: &row[..row.len() - 1], last: row[row.len() - 1] };
        let mut first = AS_WRITTEN;
        let mut equal: usize = 0;
        for &direction in self.directions() {
            for reading in self.candidates(ring, direction) {
                match ring.compare(reading, first) {
                    Ordering::Less => (first, equal) = (reading, 1),
                    Ordering::Equal => equal += 1,
                    Ordering::Greater => {}
                }
            }
        }
        first.apply_to(row);
        equal
    }

    /// Whether `prefix` and then `last` make a row that no backward reading comes before.
    pub fn faces_forwards(self, prefix: &[Id], last: Id) -> bool {
        let ring = Ring { front: prefix, last };
        let mut backwards = self.candidates(ring, Direction::Backwards);
        backwards.all(|reading| ring.compare(reading, AS_WRITTEN).is_ge())
    }

    fn directions(self) -> &'static [Direction] {
        if self.is_reversible {
            &[Direction::Forwards, Direction::Backwards]
        } else {
            &[Direction::Forwards]
        }
    }

    /// The readings in one direction that could be first. A straight row is read from one end. On a
    /// circle whose ids are not all equal, the first reading ends on a larger id than it starts on:
    /// `a b a` loses to `a a b`, which starts one place sooner.
    #[inline]
    fn candidates(self, ring: Ring, direction: Direction) -> impl Iterator<Item = Reading> {
        let length = ring.length();
        let starts = match direction {
            _ if self.is_circular => 0..length,
            Direction::Forwards => 0..1,
            Direction::Backwards => length - 1..length,
        };
        let readings = starts.map(move |start| Reading { start, direction });
        readings.filter(move |&reading| {
            !self.is_circular || ring.id_at(reading.start) < ring.read(reading, length - 1)
        })
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Forwards,
    Backwards,
}

#[derive(Clone, Copy)]
struct Reading {
    /// The place that is read first.
    start: usize,
    direction: Direction,
}

const AS_WRITTEN: Reading = Reading { start: 0, direction: Direction::Forwards };

impl Reading {
    /// Replaces `row` by this reading of it.
    fn apply_to(self, row: &mut [Id]) {
        match self.direction {
            Direction::Forwards => row.rotate_left(self.start),
            Direction::Backwards => {
                // From its place 1, `a b c d` is read backwards as `b a`, and then `d c`.
                let (up_to_start, rest) = row.split_at_mut(self.start + 1);
                up_to_start.reverse();
                rest.reverse();
            }
        }
    }
}

/// A row whose ends meet. The last id is held apart, so that a search can ask about an id before it
/// puts that id in the last place.
#[derive(Clone, Copy)]
struct Ring<'a> {
    front: &'a [Id],
    last: Id,
}

impl Ring<'_> {
    fn length(self) -> usize {
        self.front.len() + 1
    }

    #[inline]
    fn id_at(self, place: usize) -> Id {
        debug_assert!(place < self.length());
        self.front.get(place).copied().unwrap_or(self.last)
    }

    /// The id that `reading` comes to after so many `steps`, which are fewer than the places.
    #[inline]
    fn read(self, reading: Reading, steps: usize) -> Id {
        let length = self.length();
        let place = match reading.direction {
            Direction::Forwards => reading.start + steps,
            Direction::Backwards => reading.start + length - steps,
        };
        self.id_at(if place < length { place } else { place - length })
    }

    /// Compares two readings in dictionary order.
    #[inline]
    fn compare(self, left: Reading, right: Reading) -> Ordering {
        for steps in 0..self.length() {
            let order = self.read(left, steps).cmp(&self.read(right, steps));
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}
