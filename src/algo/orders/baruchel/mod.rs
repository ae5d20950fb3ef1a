//! Baruchel's order: each row is the one before with a single node of a linked list moved.
//!
//! Thomas Baruchel, "An Efficient Algorithm for Permutation Iteration Using a Singly Linked
//! List", 2025.
//!
//! `abcd abdc adbc adcb acdb acbd cabd cadb ...`
//!
//! A level fetches its next front element from one of the two places that a singly linked list
//! reaches at once. Levels of odd size always pull their second node. Levels of even size pull
//! their last node, except on their first and final moves.

mod leap;
mod pile;

use std::ops::Range;

use self::leap::leap;
use crate::algo::nested::{Leap, Nested};
use crate::algo::nodes::{LastFour, Nodes};
use crate::algo::row::Id;

pub struct Baruchel;

impl Nested for Baruchel {
    type Row = Nodes;
    const LEAP: Option<Leap> = Some(leap);

    #[inline]
    fn step(row: &mut Nodes, size: usize, turn: usize) {
        if pulls_last(size, turn) {
            row.pull_last(size);
        } else {
            row.pull_second(size);
        }
    }

    fn hop(tail: &mut [Id], turn: usize) {
        finish(&mut tail[1..]);
        if pulls_last(tail.len(), turn) {
            tail.rotate_right(1);
        } else {
            tail.swap(0, 1);
        }
    }

    fn equal_hops(size: usize) -> Range<usize> {
        if size.is_multiple_of(2) { 2..size - 1 } else { 1..size }
    }
}

/// Whether a level begins `turn` by pulling its last node, rather than its second.
fn pulls_last(size: usize, turn: usize) -> bool {
    size.is_multiple_of(2) && turn > 1 && turn < size - 1
}

/// Turns the first row of a run into its last, by Baruchel's two lemmas: `1 0 2 3 ...` for an odd
/// size, `1 4 3 5 6 ... 2 0` for an even one.
fn finish(row: &mut [Id]) {
    match row.len() {
        1 => {}
        size if size == 2 || size % 2 == 1 => row.swap(0, 1),
        size => {
            row.rotate_left(1);
            row[1..size - 1].rotate_left(1);
            row.swap(1, 2);
        }
    }
}

/// Visits the 24 rows of the last four nodes: [`Baruchel::step`] written out for those levels.
#[inline(always)]
pub fn visit_four(nodes: &mut LastFour<'_>, visit: &mut impl FnMut()) {
    visit_three(nodes, visit);
    nodes.pull_second(4);
    visit_three(nodes, visit);
    nodes.pull_last();
    visit_three(nodes, visit);
    nodes.pull_second(4);
    visit_three(nodes, visit);
}

#[inline(always)]
fn visit_three(nodes: &mut LastFour<'_>, visit: &mut impl FnMut()) {
    visit_two(nodes, visit);
    nodes.pull_second(3);
    visit_two(nodes, visit);
    nodes.pull_second(3);
    visit_two(nodes, visit);
}

#[inline(always)]
fn visit_two(nodes: &mut LastFour<'_>, visit: &mut impl FnMut()) {
    visit();
    nodes.pull_second(2);
    visit();
}
