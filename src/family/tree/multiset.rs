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
    /// The ids that have unused copies.
    in_stock: IdSet,
}

impl Multiset {
    /// Stands before the first of `length` places, given how many copies there are of each id.
    pub fn empty(length: usize, copies: Vec<u32>) -> Self {
        Self { length, ..Self::at(Vec::new(), copies) }
    }

    /// Stands on `row`, given how many copies there are of each id.
    pub fn at(row: Vec<Id>, copies: Vec<u32>) -> Self {
        let mut unused = copies;
        for &id in &row {
            unused[id as usize] -= 1;
        }
        let in_stock = IdSet::new(unused.len(), |id| unused[id as usize] > 0);
        Self { length: row.len(), prefix: row, unused, in_stock }
    }

    /// The copies of `id` that the prefix does not use.
    pub fn unused(&self, id: Id) -> usize {
        self.unused[id as usize] as usize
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
        debug_assert!(self.open_places() > 0 && self.unused(id) > 0);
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

    /// A short row uses few of many ids, so the unused ids are listed a whole stretch at a time.
    fn list_allowed(&self, mut first: Id, most: usize, ids: &mut Vec<Id>) {
        while ids.len() < most
            && let Some(start) = self.movers(first).next()
        {
            let room = (most - ids.len()) as Id;
            let end = self.in_stock.stretch_end(start).min(start + room);
            ids.extend(start..end);
            first = end;
        }
    }

    /// Copies beyond the number of open places make no difference.
    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        let places = self.open_places() as u32;
        key.extend(movers.iter().map(|&id| self.unused[id as usize].min(places)));
    }
}
