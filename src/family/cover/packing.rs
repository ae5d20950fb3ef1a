//! Covers whose rows keep some chains: the hitting families of Chistikov, Majumdar and Niksic,
//! "Hitting Families of Schedules for Asynchronous Programs", 2016.
//!
//! A *target* is a tuple in some order, or a pair side by side, that some valid row has. In one
//! *pass*, each row in turn takes every target that still fits. Take the pairs of `a b c`, where `a`
//! must precede `b`. The first row is `abc`, which leaves the targets `ca` and `cb`. The next row
//! takes `ca`, then finds that `cb` fits too, and is `cab`.
//!
//! The rows are then reordered, and the next pass is offered their targets row by row. The targets
//! of one row all fit together, so that pass cannot need more rows, and it often needs fewer. This
//! is Culberson's iterated greedy colouring ("Iterated Greedy Graph Coloring and the Difficulty
//! Landscape", 1992). The work and the dice are fixed, so every machine finds the same rows.

use std::cmp::Reverse;

use super::draft::Draft;
use crate::algo::Id;
use crate::math::budget;
use crate::math::dice::Dice;

/// Small covers stop before their budget is spent, after this many passes that save no row.
const MOST_IDLE_PASSES: usize = 3_000;

/// Roughly the nanoseconds that a row takes for each of its places, and for each element of each
/// target that it is offered.
const PLACE_WORK: usize = 150;
const TARGET_WORK: usize = 7;

/// How a row must show the elements of a target.
#[derive(Clone, Copy)]
pub enum Shown {
    InOrder,
    /// Only for targets of two elements.
    SideBySide,
}

/// The elements of a target, in their order.
type Target<const T: usize> = [u16; T];

struct PackedRow<const T: usize> {
    row: Vec<Id>,
    /// The targets that this row has, and no earlier row.
    targets: Vec<Target<T>>,
}

/// Rows that keep the `chains` and show every target of `T` elements. They start with the first row
/// in dictionary order that keeps the chains.
pub fn rows<const T: usize>(chains: &Draft, shown: Shown) -> Vec<Vec<Id>> {
    let mut packer = Packer::<T> { chains, shown, work: 0 };
    let mut dice = Dice::fixed();

    let first_row = chains.first_row();
    let mut targets = packer.all_targets(first_row.len());
    packer.take_targets(&first_row, &mut targets);
    let target_count = targets.len();
    dice.shuffle(&mut targets, target_count);

    let mut packed = packer.pass(targets);
    let mut idle_passes: usize = 0;
    while packer.work < budget::COVER_PACKING && idle_passes < MOST_IDLE_PASSES && packed.len() > 1
    {
        let rows_before = packed.len();
        reorder(&mut packed, &mut dice);
        let targets = packed.into_iter().flat_map(|packed| packed.targets).collect();
        packed = packer.pass(targets);
        idle_passes = if packed.len() < rows_before { 0 } else { idle_passes + 1 };
    }

    let mut rows = vec![first_row];
    rows.extend(packed.into_iter().map(|packed| packed.row));
    rows
}

/// Reorders the rows for the next pass, by one of Culberson's ways: reversed, largest first, or,
/// half of the time, at random.
fn reorder<const T: usize>(packed: &mut [PackedRow<T>], dice: &mut Dice) {
    match dice.below(4) {
        0 => packed.reverse(),
        1 => packed.sort_by_key(|packed| Reverse(packed.targets.len())),
        _ => dice.shuffle(packed, packed.len()),
    }
}

struct Packer<'a, const T: usize> {
    /// The draft that every row starts from.
    chains: &'a Draft,
    shown: Shown,
    /// Roughly the nanoseconds that all passes have taken.
    work: usize,
}

impl<const T: usize> Packer<'_, T> {
    /// The tuples of `T` different elements, out of `n`, that some valid row shows.
    fn all_targets(&self, n: usize) -> Vec<Target<T>> {
        let mut targets: Vec<Target<T>> = Vec::new();
        for number in 0..n.pow(T as u32) {
            // The tuple's elements are the digits of `number` in base n, lowest first.
            let tuple = std::array::from_fn(|digit| (number / n.pow(digit as u32) % n) as u16);
            let has_repeat = (1..T).any(|later| tuple[..later].contains(&tuple[later]));
            if !has_repeat && self.fits(self.chains, &tuple) {
                targets.push(tuple);
            }
        }
        targets
    }

    /// Makes rows until they show all the `targets`.
    fn pass(&mut self, mut targets: Vec<Target<T>>) -> Vec<PackedRow<T>> {
        let mut packed: Vec<PackedRow<T>> = Vec::new();
        while !targets.is_empty() {
            let row = self.greedy_row(&targets);
            let taken = self.take_targets(&row, &mut targets);
            packed.push(PackedRow { row, targets: taken });
        }
        packed
    }

    /// A valid row that takes, in turn, each of `targets` that still fits.
    fn greedy_row(&mut self, targets: &[Target<T>]) -> Vec<Id> {
        let mut draft = self.chains.clone();
        draft.work = 0;
        for target in targets {
            if self.fits(&draft, target) {
                self.demand(&mut draft, target);
            }
        }
        let row = draft.row();
        self.work += draft.work + PLACE_WORK * row.len() + TARGET_WORK * T * targets.len();
        row
    }

    /// Whether `draft` can still be made to show `target`.
    #[inline]
    fn fits(&self, draft: &Draft, target: &Target<T>) -> bool {
        match self.shown {
            Shown::InOrder => draft.can_order(target),
            Shown::SideBySide => draft.can_join(target[0].into(), target[1].into()),
        }
    }

    /// Makes `draft` show a `target` that fits.
    #[inline]
    fn demand(&self, draft: &mut Draft, target: &Target<T>) {
        match self.shown {
            Shown::InOrder => {
                for pair in target.windows(2) {
                    draft.order(pair[0].into(), pair[1].into());
                }
            }
            Shown::SideBySide => draft.join(target[0].into(), target[1].into()),
        }
    }

    /// Removes and returns the targets that `row` shows.
    fn take_targets(&self, row: &[Id], targets: &mut Vec<Target<T>>) -> Vec<Target<T>> {
        let mut place_of: Vec<usize> = vec![0; row.len()];
        for (place, &id) in row.iter().enumerate() {
            place_of[id as usize] = place;
        }
        let is_shown = |target: &mut Target<T>| {
            let places = target.map(|element| place_of[usize::from(element)]);
            match self.shown {
                Shown::InOrder => places.is_sorted(),
                Shown::SideBySide => places[0] + 1 == places[1],
            }
        };
        targets.extract_if(.., is_shown).collect()
    }
}
