//! The plainest tree: any element that is left may come next.
//!
//! `1 2 2 3`: `1223 1232 1322 2123 2132 2213 2231 2312 ...`

use super::id_set::IdSet;
use super::walk::Tree;
use crate::algo::Id;

pub struct Multiset {
    prefix: Vec<Id>,
    length: usize,
    /// By id: the copies that the prefix does not use.
    unused: Vec<u32>,
    /// The ids that have some.
    in_stock: IdSet,
}

impl Multiset {
    /// Stands before the first of `length` places, given how many copies there are of each id.
    pub fn empty(length: usize, copies: Vec<u32>) -> Self {
        Self { length, ..Self::at(Vec::new(), copies) }
    }

    /// The copies of `id` that are left.
    pub fn copies(&self, id: Id) -> usize {
        self.unused[id as usize] as usize
    }

    /// Stands on `row`.
    pub fn at(row: Vec<Id>, mut copies: Vec<u32>) -> Self {
        row.iter().for_each(|&id| copies[id as usize] -= 1);
        let in_stock = IdSet::new(copies.len(), |id| copies[id as usize] > 0);
        Self { length: row.len(), prefix: row, unused: copies, in_stock }
    }
}

impl Tree for Multiset {
    fn prefix(&self) -> &[Id] {
        &self.prefix
    }

    fn open_places(&self) -> usize {
        self.length - self.prefix.len()
    }

    #[inline]
    fn push(&mut self, id: Id) {
        self.prefix.push(id);
        self.unused[id as usize] -= 1;
        if self.unused[id as usize] == 0 {
            self.in_stock.set(id, false);
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Id> {
        let id = self.prefix.pop()?;
        if self.unused[id as usize] == 0 {
            self.in_stock.set(id, true);
        }
        self.unused[id as usize] += 1;
        Some(id)
    }

    #[inline]
    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        self.in_stock.from(first)
    }

    /// A short row uses few of many ids, so the others come in long stretches.
    fn list_allowed(&self, mut first: Id, most: usize, ids: &mut Vec<Id>) {
        while let Some(start) = self.movers(first).next().filter(|_| ids.len() < most) {
            first = self.in_stock.stretch_end(start).min(start + (most - ids.len()) as Id);
            ids.extend(start..first);
        }
    }

    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        let places = self.open_places() as u32;
        key.extend(movers.iter().map(|&id| self.unused[id as usize].min(places)));
    }
}
