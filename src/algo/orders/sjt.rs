//! Plain changes: each row is the one before with two neighbours swapped.
//!
//! Known after Steinhaus, Johnson and Trotter, and to bell ringers long before. See Donald Knuth,
//! The Art of Computer Programming, volume 4A, section 7.2.1.2, Algorithm P.
//!
//! `abcd abdc adbc dabc dacb adcb acdb acbd ...`
//!
//! The level of size k walks the k-th element through the k - 1 before it, from right to left and
//! then back. Its turn is how far it has come. Between walks it waits at one end of them.

use crate::algo::method::{Method, Motion};
use crate::algo::row::{Id, identity, place_of};

pub struct Sjt;

impl Method for Sjt {
    type Row = Vec<Id>;
    const MOTION: Motion = Motion::Sweep;

    fn step(row: &mut Vec<Id>, turns: &[usize], size: usize) {
        let faster = size + 1..=row.len();
        let waiting_on_the_left = faster.filter(|&level| goes_right(turns, level)).count();
        let from = from_start(turns, size, turns[size] - 1);
        let to = from_start(turns, size, turns[size]);
        row[waiting_on_the_left..].swap(from, to);
    }

    fn row_at(turns: &[usize]) -> Vec<Id> {
        let mut row = identity(turns.len() - 1);
        for size in 2..turns.len() {
            row[from_start(turns, size, turns[size])..size].rotate_right(1);
        }
        row
    }

    fn turns_of(row: &[Id]) -> Vec<usize> {
        let mut places: Vec<usize> = vec![0; row.len() + 1];
        let mut rest = row.to_vec();
        for size in (1..=row.len()).rev() {
            places[size] = place_of(&rest, size as Id - 1);
            rest.remove(places[size]);
        }
        let mut turns: Vec<usize> = vec![0; row.len() + 1];
        for size in 2..=row.len() {
            turns[size] = from_start(&turns, size, places[size]);
        }
        turns
    }

    fn second_pattern(turns: &[usize], size: usize) -> bool {
        goes_right(turns, size)
    }
}

/// Whether a level has finished an odd number of walks. That number is the index spelt by the
/// slower levels, and one of the two nearest levels has an even radix, so no other level affects
/// the parity.
fn goes_right(turns: &[usize], size: usize) -> bool {
    size > 2 && (turns[size - 2] * (size - 1) + turns[size - 1]) % 2 == 1
}

/// Converts between a place and its distance from the start of the level's walk, either way.
fn from_start(turns: &[usize], size: usize, distance: usize) -> usize {
    if goes_right(turns, size) { distance } else { size - 1 - distance }
}
