//! Covers whose rows keep some chains: the hitting families of Chistikov, Majumdar and Niksic,
//! "Hitting Families of Schedules for Asynchronous Programs", 2016.
//!
//! A *target* is a tuple in some order, or a pair side by side, that some valid row has. Each row
//! takes, in turn, every target that still fits. That is then done again with the targets listed
//! row by row, which cannot need more rows and often needs fewer, as in Culberson's iterated greedy
//! colouring ("Iterated Greedy Graph Coloring and the Difficulty Landscape", 1992). The work is
//! fixed and the dice are, so every machine finds the same rows.

use std::cmp::Reverse;

use itertools::Itertools;

use super::draft::Draft;
use crate::algo::Id;
use crate::math::budget;
use crate::math::dice::Dice;

/// Small covers stop sooner, after this many passes that gain no row.
const PATIENCE: usize = 3_000;

/// A row, and the targets that no earlier one has.
type Packed<const T: usize> = (Vec<Id>, Vec<[u16; T]>);

struct Packer<'a> {
    rules: &'a Draft,
    side_by_side: bool,
    work: usize,
}

/// Rows that keep `rules` and have each order of `T` elements, or each pair `side_by_side`. The
/// first of them is the first such row in dictionary order.
pub fn rows<const T: usize>(rules: &Draft, side_by_side: bool) -> Vec<Vec<Id>> {
    let (first, mut dice) = (rules.first_row(), Dice::fixed());
    let mut packer = Packer { rules, side_by_side, work: 0 };
    let n = first.len();
    let tuples = (0..n.pow(T as u32))
        .map(|number| std::array::from_fn(|digit| (number / n.pow(digit as u32) % n) as u16));
    let is_tuple = |tuple: &[u16; T]| (1..T).all(|later| !tuple[..later].contains(&tuple[later]));
    let mut targets: Vec<[u16; T]> =
        tuples.filter(|tuple| is_tuple(tuple) && packer.fits(rules, tuple)).collect();
    packer.take(&first, &mut targets);
    let len = targets.len();
    dice.shuffle(&mut targets, len);

    let (mut packed, mut idle) = (packer.pack(targets), 0);
    while packer.work < budget::COVER_PACKING && idle < PATIENCE && packed.len() > 1 {
        let rows = packed.len();
        match dice.below(4) {
            0 => packed.reverse(),
            1 => packed.sort_by_key(|(_, targets)| Reverse(targets.len())),
            _ => dice.shuffle(&mut packed, rows),
        }
        packed = packer.pack(packed.into_iter().flat_map(|(_, targets)| targets).collect());
        idle = if packed.len() < rows { 0 } else { idle + 1 };
    }
    [first].into_iter().chain(packed.into_iter().map(|(row, _)| row)).collect()
}

impl Packer<'_> {
    fn pack<const T: usize>(&mut self, mut targets: Vec<[u16; T]>) -> Vec<Packed<T>> {
        let mut packed: Vec<Packed<T>> = Vec::new();
        while !targets.is_empty() {
            let mut draft = self.rules.clone();
            draft.work = 0;
            for target in &targets {
                match target.map(usize::from) {
                    _ if !self.fits(&draft, target) => {}
                    pair if self.side_by_side => draft.join(pair[0], pair[1]),
                    tuple => tuple.into_iter().tuple_windows().for_each(|(a, b)| draft.order(a, b)),
                }
            }
            let row = draft.row();
            self.work += draft.work + 150 * row.len() + 7 * T * targets.len();
            let taken = self.take(&row, &mut targets);
            packed.push((row, taken));
        }
        packed
    }

    #[inline]
    fn fits<const T: usize>(&self, draft: &Draft, target: &[u16; T]) -> bool {
        if self.side_by_side {
            draft.can_join(target[0].into(), target[1].into())
        } else {
            draft.can_order(target)
        }
    }

    /// Removes and returns the targets that `row` has.
    fn take<const T: usize>(&self, row: &[Id], targets: &mut Vec<[u16; T]>) -> Vec<[u16; T]> {
        let mut place_of: Vec<usize> = vec![0; row.len()];
        row.iter().enumerate().for_each(|(place, &id)| place_of[id as usize] = place);
        let is_there = |target: &mut [u16; T]| {
            let places = target.map(|element| place_of[usize::from(element)]);
            if self.side_by_side { places[0] + 1 == places[1] } else { places.is_sorted() }
        };
        targets.extract_if(.., is_there).collect()
    }
}
