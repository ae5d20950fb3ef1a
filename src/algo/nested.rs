//! The recursive orders, and how to jump in them without stepping.
//!
//! The level of size k works on the last k places, its *tail*. At each turn it brings another
//! element to the front of the tail and hands the rest to the level below. What a finished
//! sub-run does to its places is known, so one *hop* takes a level from the start of one turn to
//! the start of the next. Where a hop costs a pass over the tail, all such hops are the same
//! permutation, and any number of them is one rotation along its cycle. A level thus costs O(k),
//! and a jump or a rank O(n²).
//!
//! Many jumps share a table for each short level, and an order may *leap* through the long ones.

use std::ops::Range;

use super::method::{Method, Motion, Storage};
use super::row::{Id, identity, tail};

/// Up to this size a level is *short*: a table can say what each of its turns does.
const SHORT: usize = 64;

/// Brings each level above a size to its turn.
pub type Leap = fn(&mut [Id], &[usize], usize);

/// A recursive order.
pub trait Nested: 'static {
    type Row: Storage;

    /// A quicker way than hops through the levels that are not short.
    const LEAP: Option<Leap> = None;

    /// Goes from the last row of the previous turn to the first row of `turn`.
    fn step(row: &mut Self::Row, size: usize, turn: usize);

    /// Prepares a tail for its level's first turn.
    fn enter(_tail: &mut [Id]) {}

    /// Goes from the tail as the previous turn handed it down to the tail that `turn` hands down.
    fn hop(tail: &mut [Id], turn: usize);

    /// The turns whose hops are all one permutation, with a single cycle through the front place.
    fn equal_hops(_size: usize) -> Range<usize> {
        0..0
    }
}

impl<N: Nested> Method for N {
    type Row = N::Row;
    const MOTION: Motion = Motion::Tail;
    // A leap costs less than splitting its index, which has a limit of its own.
    const JUMP_COST: f64 = if N::LEAP.is_some() { 0.0 } else { 2.5 };

    #[inline]
    fn step(row: &mut Self::Row, turns: &[usize], size: usize) {
        N::step(row, size, turns[size]);
    }

    fn row_at(turns: &[usize]) -> Vec<Id> {
        let mut row = identity(turns.len() - 1);
        turn_long_levels::<N>(&mut row, turns);
        hop_through::<N>(&mut row, turns, 2..turns.len().min(SHORT + 1));
        row
    }

    fn rows_at() -> impl FnMut(&[usize], &mut Vec<Id>) + Send {
        let mut tables: Vec<Vec<u8>> = vec![Vec::new(); SHORT + 1];
        move |turns, row| {
            row.clear();
            row.extend(0..turns.len() as Id - 1);
            turn_long_levels::<N>(row, turns);
            let short = tail(row, SHORT.min(turns.len() - 1));
            let mut ids: [Id; SHORT] = [0; SHORT];
            ids[..short.len()].copy_from_slice(short);
            // Each place is traced from the inside outwards, which needs no copy between levels.
            let mut places: [u8; SHORT] = std::array::from_fn(|place| place as u8);
            for size in 2..=short.len() {
                if tables[size].is_empty() {
                    tables[size] = sources::<N>(size);
                }
                let sources = &tables[size][turns[size] * SHORT..][..SHORT];
                places[..size].iter_mut().for_each(|at| *at = sources[usize::from(*at) % SHORT]);
            }
            let len = short.len();
            for (id, &place) in short.iter_mut().rev().zip(&places) {
                *id = ids[len - 1 - usize::from(place)];
            }
        }
    }

    fn turns_of(row: &[Id]) -> Vec<usize> {
        let mut turns: Vec<usize> = vec![0; row.len() + 1];
        let mut rebuilt = identity(row.len());
        for size in (2..=row.len()).rev() {
            let wanted = row[row.len() - size];
            turns[size] = hop_until::<N>(tail(&mut rebuilt, size), |_, front| front == wanted);
        }
        turns
    }
}

fn turn_long_levels<N: Nested>(row: &mut [Id], turns: &[usize]) {
    match N::LEAP {
        Some(leap) if row.len() > SHORT => leap(row, turns, SHORT),
        _ => hop_through::<N>(row, turns, SHORT + 1..turns.len()),
    }
}

/// Brings the levels of `sizes` to their turns, largest first.
fn hop_through<N: Nested>(row: &mut [Id], turns: &[usize], sizes: Range<usize>) {
    for size in sizes.rev() {
        hop_until::<N>(tail(row, size), |turn, _| turn == turns[size]);
    }
}

/// For each turn of a short level, [`SHORT`] apart: where the element in each place has come
/// from. Places count from the end of the row.
fn sources<N: Nested>(size: usize) -> Vec<u8> {
    let mut tail: Vec<Id> = (0..size as Id).rev().collect();
    let mut table: Vec<u8> = Vec::with_capacity(size * SHORT);
    for turn in 0..size {
        if turn == 0 {
            N::enter(&mut tail)
        } else {
            N::hop(&mut tail, turn)
        }
        table.extend(tail.iter().rev().map(|&place| place as u8));
        table.resize((turn + 1) * SHORT, 0);
    }
    table
}

/// Hops to the first turn at which `arrived(turn, front element)` holds, and returns that turn.
fn hop_until<N: Nested>(tail: &mut [Id], arrived: impl Fn(usize, Id) -> bool) -> usize {
    let equal = N::equal_hops(tail.len());
    let mut turn = 0;
    N::enter(tail);
    while !arrived(turn, tail[0]) {
        if equal.contains(&(turn + 1)) {
            let cycle = front_cycle::<N>(tail.len(), turn + 1);
            let mut riders: Vec<Id> = cycle.iter().map(|&place| tail[place as usize]).collect();
            let hops = (1..equal.len()).find(|&hops| arrived(turn + hops, riders[hops]));
            let hops = hops.unwrap_or(equal.len());
            riders.rotate_left(hops);
            for (&place, rider) in cycle.iter().zip(riders) {
                tail[place as usize] = rider;
            }
            turn += hops;
        } else {
            turn += 1;
            N::hop(tail, turn);
        }
    }
    turn
}

/// The places whose elements are at the front after 0, 1, 2, ... repeats of the hop to `turn`.
fn front_cycle<N: Nested>(size: usize, turn: usize) -> Vec<Id> {
    let mut source = identity(size);
    N::hop(&mut source, turn);
    let mut cycle: Vec<Id> = Vec::with_capacity(size);
    let next = |&place: &Id| Some(source[place as usize]).filter(|&from| from != 0);
    cycle.extend(std::iter::successors(Some(0), next));
    cycle
}
