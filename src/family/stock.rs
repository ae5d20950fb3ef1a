//! Sorting the input into groups of equal elements.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algo::{Id, identity};

/// `--each` makes a stock for every word, so a stock starts with room for the letters of most words.
const WORD_LETTERS: usize = 14;

/// The different values of a list, numbered in order of first appearance.
///
/// `b a b` has the ids `0 1 0`, the firsts `0 1` and the copies `2 1`.
#[derive(Clone, Debug, Default)]
pub struct Stock {
    /// The value at each position of the list.
    pub ids: Vec<Id>,
    /// For each value, the position where it first appears.
    pub firsts: Vec<usize>,
    /// For each value, how often it appears.
    pub copies: Vec<u32>,
}

impl Stock {
    pub fn of<K: Hash + Eq>(list: impl IntoIterator<Item = K>) -> Self {
        Self::with_lookup(list).0
    }

    /// The stock of `list`, and a table of the id of each value.
    pub fn with_lookup<K: Hash + Eq>(
        list: impl IntoIterator<Item = K>,
    ) -> (Self, FxHashMap<K, Id>) {
        let mut seen: FxHashMap<K, Id> =
            FxHashMap::with_capacity_and_hasher(WORD_LETTERS, FxBuildHasher);
        let mut stock = Self {
            ids: Vec::with_capacity(WORD_LETTERS),
            firsts: Vec::with_capacity(WORD_LETTERS),
            copies: Vec::with_capacity(WORD_LETTERS),
        };
        for (position, value) in list.into_iter().enumerate() {
            let id = match seen.entry(value) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(unknown) => {
                    let id = stock.copies.len() as Id;
                    unknown.insert(id);
                    stock.firsts.push(position);
                    stock.copies.push(0);
                    id
                }
            };
            stock.copies[id as usize] += 1;
            stock.ids.push(id);
        }
        (stock, seen)
    }

    /// The most copies of each value in a row. `repeat_up_to` is the length of the longest row, if
    /// elements may repeat without limit.
    pub fn copies_for(&self, repeat_up_to: Option<usize>) -> Vec<u32> {
        match repeat_up_to {
            Some(longest) => vec![longest.max(1) as u32; self.copies.len()],
            None => self.copies.clone(),
        }
    }

    /// For each value, all the positions where it appears, ascending.
    pub fn positions(&self) -> Vec<Vec<usize>> {
        let mut positions: Vec<Vec<usize>> = vec![Vec::new(); self.copies.len()];
        for (position, &id) in self.ids.iter().enumerate() {
            positions[id as usize].push(position);
        }
        positions
    }

    /// The stock of `elements` elements that all count as different.
    pub fn distinct(elements: usize) -> Self {
        Self { ids: identity(elements), firsts: (0..elements).collect(), copies: vec![1; elements] }
    }
}

/// How many elements there are, given the copies of each value.
pub fn total(copies: &[u32]) -> usize {
    copies.iter().map(|&copies| copies as usize).sum()
}

/// All the elements in ascending order.
pub fn sorted(copies: &[u32]) -> impl DoubleEndedIterator<Item = Id> {
    let values = copies.iter().enumerate();
    values.flat_map(|(id, &copies)| std::iter::repeat_n(id as Id, copies as usize))
}
