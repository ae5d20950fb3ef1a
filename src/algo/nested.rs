//! The recursive orders, and how to jump in them without stepping.
//!
//! The level of size k works on the last k places, its *tail*. At each turn it brings another
//! element to the front of the tail and hands the rest to the level below. What a finished
//! sub-run does to its places is known, so one *hop* takes a level from the start of one turn to
//! the start of the next. Where a hop costs a pass over the tail, all such hops are the same
//! permutation, and any number of them is one rotation along its cycle. A level thus costs O(k),
//! and a jump or a rank O(n²).
//!
//! In the order `rotation`, a hop rotates the tail left. To reach the turns 2, 1 and 1 of the levels
//! 4, 3 and 2, two hops make `abcd` into `cdab`, one makes its tail `dab` into `abd`, and one makes
//! `bd` into `db`. The row is `cadb`.
//!
//! Many jumps share a table for each short level, and an order may *leap* through the long ones.

use std::ops::Range;

use super::method::{Method, Motion, Storage};
use super::row::{Id, identity, tail};

/// Up to this size a level is *short*: a table can say what each of its turns does.
const SHORT: usize = 64;

/// Brings each level above the size `kept` to its turn.
pub type Leap = fn(row: &mut [Id], turns: &[usize], kept: usize);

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
            let length = turns.len() - 1;
            row.clear();
            row.extend(0..length as Id);
            turn_long_levels::<N>(row, turns);
            turn_short_levels::<N>(tail(row, length.min(SHORT)), turns, &mut tables);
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

/// Brings the levels that are not short to their turns.
fn turn_long_levels<N: Nested>(row: &mut [Id], turns: &[usize]) {
    match N::LEAP {
        Some(leap) if row.len() > SHORT => leap(row, turns, SHORT),
        _ => hop_through::<N>(row, turns, SHORT + 1..turns.len()),
    }
}

/// Brings the levels within a short `tail` to their turns. `tables` keeps, by size, the result of
/// [`source_table`], or nothing if that has not been needed yet.
#[inline]
fn turn_short_levels<N: Nested>(tail: &mut [Id], turns: &[usize], tables: &mut [Vec<u8>]) {
    let length = tail.len();
    // Trace each place back to its source, from the smallest level outwards. That moves no element
    // between levels. Places count from the end of the row.
    let mut sources: [u8; SHORT] = std::array::from_fn(|place| place as u8);
    for size in 2..=length {
        if tables[size].is_empty() {
            tables[size] = source_table::<N>(size);
        }
        let source_of = &tables[size][turns[size] * SHORT..][..SHORT];
        for source in &mut sources[..size] {
            // The remainder changes nothing, but spares a check of bounds.
            *source = source_of[usize::from(*source) % SHORT];
        }
    }

    let mut old_tail: [Id; SHORT] = [0; SHORT];
    old_tail[..length].copy_from_slice(tail);
    for (id, &source) in tail.iter_mut().rev().zip(&sources) {
        *id = old_tail[length - 1 - usize::from(source)];
    }
}

/// Brings the levels of `sizes` to their turns, largest first.
fn hop_through<N: Nested>(row: &mut [Id], turns: &[usize], sizes: Range<usize>) {
    for size in sizes.rev() {
        hop_until::<N>(tail(row, size), |turn, _| turn == turns[size]);
    }
}

/// A line of [`SHORT`] entries for each turn of a short level, which says where the element in each
/// place has come from. Places count from the end of the row.
fn source_table<N: Nested>(size: usize) -> Vec<u8> {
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
            debug_assert_eq!(turn + 1, equal.start, "equal hops are made all at once");
            turn += make_equal_hops::<N>(tail, equal.clone(), &arrived);
        } else {
            turn += 1;
            N::hop(tail, turn);
        }
    }
    turn
}

/// Makes the equal hops to the `turns` in one rotation, but stops early at a turn where `arrived`
/// holds. Returns how many hops it has made.
fn make_equal_hops<N: Nested>(
    tail: &mut [Id],
    turns: Range<usize>,
    arrived: impl Fn(usize, Id) -> bool,
) -> usize {
    let cycle = front_cycle::<N>(tail.len(), turns.start);
    // Entry h is the element at the front after h hops.
    let mut fronts: Vec<Id> = cycle.iter().map(|&place| tail[place as usize]).collect();
    let mut arrivals = turns.clone().zip(&fronts[1..]);
    let hops = match arrivals.position(|(turn, &front)| arrived(turn, front)) {
        Some(earlier_hops) => earlier_hops + 1,
        None => turns.len(),
    };
    fronts.rotate_left(hops);
    for (&place, id) in cycle.iter().zip(fronts) {
        tail[place as usize] = id;
    }
    hops
}

/// The places whose elements are at the front after 0, 1, 2, ... repeats of the hop to `turn`.
fn front_cycle<N: Nested>(size: usize, turn: usize) -> Vec<Id> {
    let mut source_of = identity(size);
    N::hop(&mut source_of, turn);
    let mut cycle: Vec<Id> = Vec::with_capacity(size);
    let mut place: Id = 0;
    loop {
        cycle.push(place);
        place = source_of[place as usize];
        if place == 0 {
            return cycle;
        }
    }
}
