//! The tree of rows of different elements that come first among their turnings.

use crate::algo::row::Id;
use crate::family::tree::{Multiset, Tree};

pub struct Unturned {
    all: Multiset,
    elements: usize,
    /// The first element is the smallest.
    is_circular: bool,
    /// The last element is above the one at this place.
    anchor: Option<usize>,
}

impl Unturned {
    pub fn at(row: Vec<Id>, elements: usize, is_circular: bool, is_reversible: bool) -> Self {
        let anchor =
            Some(usize::from(is_circular)).filter(|at| is_reversible && at + 1 < row.len());
        Self { all: Multiset::at(row, vec![1; elements]), elements, is_circular, anchor }
    }

    /// What the last element must be above, once that is known.
    fn anchor_id(&self) -> Option<Id> {
        self.prefix().get(self.anchor?).copied()
    }

    /// What all later elements must be above.
    fn smallest(&self) -> Option<Id> {
        self.prefix().first().copied().filter(|_| self.is_circular)
    }
}

impl Tree for Unturned {
    fn prefix(&self) -> &[Id] {
        self.all.prefix()
    }

    fn open_places(&self) -> usize {
        self.all.open_places()
    }

    fn push(&mut self, id: Id) {
        self.all.push(id);
    }

    fn pop(&mut self) -> Option<Id> {
        self.all.pop()
    }

    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let anchor = self.anchor_id().filter(|_| self.open_places() == 1);
        self.all.movers(first.max(anchor.or(self.smallest()).unwrap_or(0)))
    }

    fn is_dead_end(&mut self) -> bool {
        let length = self.prefix().len() + self.open_places();
        let has_none_above =
            |id: Id| self.open_places() > 0 && self.all.movers(id).next().is_none();
        self.smallest().is_some_and(|smallest| smallest as usize + length > self.elements)
            || self.anchor_id().is_some_and(has_none_above)
    }

    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        key.extend(self.anchor_id().map(|anchor| movers.partition_point(|&id| id < anchor) as u32));
    }
}
