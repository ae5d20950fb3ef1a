//! Sorting the input into groups of equal elements.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use crate::algo::row::{Id, identity};

/// The different values of a list, numbered in order of first appearance.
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
    /// `values` if there are any, or else so many different elements.
    pub fn or_distinct(values: Option<&Arc<Self>>, elements: usize) -> Arc<Self> {
        values.cloned().unwrap_or_else(|| Arc::new(Self::distinct(elements)))
    }

    pub fn of<K: Hash + Eq>(list: impl IntoIterator<Item = K>) -> Self {
        Self::with_lookup(list).0
    }

    /// Also gives the id of each value.
    pub fn with_lookup<K: Hash + Eq>(list: impl IntoIterator<Item = K>) -> (Self, HashMap<K, Id>) {
        let mut stock = Self::default();
        let mut seen: HashMap<K, Id> = HashMap::new();
        for (position, value) in list.into_iter().enumerate() {
            let next = seen.len() as Id;
            stock.add(*seen.entry(value).or_insert(next), position);
        }
        (stock, seen)
    }

    /// Like [`Stock::of`], but a short list takes no hashing and no new memory.
    pub fn refill<'a, T, K: Hash + Eq>(&mut self, list: &'a [T], value: impl Fn(&'a T) -> K) {
        if list.len() > 32 {
            *self = Self::of(list.iter().map(value));
            return;
        }
        self.refill_distinct(0);
        for (position, item) in list.iter().enumerate() {
            let id = self.firsts.iter().position(|&first| value(&list[first]) == value(item));
            self.add(id.unwrap_or(self.firsts.len()) as Id, position);
        }
    }

    /// Makes a stock of different elements, or an empty one, into that of `elements` such.
    pub fn refill_distinct(&mut self, elements: usize) {
        self.ids.truncate(elements);
        self.firsts.truncate(elements);
        self.copies.truncate(elements);
        (self.ids.len()..elements).for_each(|position| self.add(position as Id, position));
    }

    /// Notes the value at the next position. A new value has the next id.
    fn add(&mut self, id: Id, position: usize) {
        if id as usize == self.copies.len() {
            self.firsts.push(position);
            self.copies.push(0);
        }
        self.copies[id as usize] += 1;
        self.ids.push(id);
    }

    /// The most copies of each value in a row. `repeat_up_to` is the length of the longest one, if
    /// elements may repeat without limit.
    pub fn copies_for(&self, repeat_up_to: Option<usize>) -> Vec<u32> {
        self.copies
            .iter()
            .map(|&copies| repeat_up_to.map_or(copies, |longest| longest.max(1) as u32))
            .collect()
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
