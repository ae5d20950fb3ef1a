//! The generator of a tree's rows: one at a time, or a subtree at a time.

use std::sync::{Arc, LazyLock};

use super::endings::{Endings, MOST_MOVERS, Subtree};
use super::walk::Tree;
use crate::algo::{Block, Generator, Id, Pattern, Slot};
use crate::error::Result;

/// Each mover in turn, at one place.
static EACH_MOVER: LazyLock<Arc<Pattern>> =
    LazyLock::new(|| Pattern::new(1, (0..MOST_MOVERS as Slot).collect()));

pub struct Rows<T> {
    pub tree: T,
    /// The row is the first one under each of its prefixes of this length or more.
    first_from: usize,
    /// Made for the first block or the first skip.
    for_blocks: Option<Endings>,
    for_skips: Option<Endings>,
    /// The movers of the subtree last taken, and the ids taken off the row on the way to it.
    movers: Vec<Id>,
    removed: Vec<Id>,
    /// The next block, if `step` has come upon it. The tree then stands on its front.
    found: Option<Arc<Pattern>>,
}

impl<T: Tree> Rows<T> {
    /// `tree` stands on a row. `is_first` may be false if that is not known.
    pub fn new(tree: T, is_first: bool) -> Self {
        let first_from = if is_first { 0 } else { tree.prefix().len() };
        let (for_blocks, for_skips, movers, removed, found) = Default::default();
        Self { tree, first_from, for_blocks, for_skips, movers, removed, found }
    }

    pub fn boxed(tree: T, is_first: bool) -> Box<dyn Generator> {
        Box::new(Self::new(tree, is_first))
    }

    /// Stands on `row` instead.
    pub fn move_to(&mut self, row: &[Id], is_first: bool) {
        while self.tree.pop().is_some() {}
        row.iter().for_each(|&id| self.tree.push(id));
        self.first_from = if is_first { 0 } else { row.len() };
    }

    /// The tree's effort, with that of counting its subtrees.
    pub fn effort(&self) -> u64 {
        self.tree.effort() + self.for_skips.as_ref().map_or(0, |endings| endings.steps)
    }

    /// Like `block`, for up to `most` rows that are only counted, all before any later row `goal`.
    /// Returns how many it has taken.
    pub fn pass(&mut self, most: u64, goal: Option<&[Id]>) -> u64 {
        let row = self.tree.prefix();
        let kept =
            goal.map_or(0, |goal| 1 + row.iter().zip(goal).take_while(|(a, b)| a == b).count());
        if kept >= row.len() {
            return 1;
        }
        self.first_from = self.first_from.max(kept);
        let mut endings = self.for_skips.take().unwrap_or_else(Endings::counting);
        let rows = match self.take_subtree(&mut endings, most) {
            Some(subtree) => subtree.rows,
            None => self.take_siblings(most.min(MOST_MOVERS as u64) as usize) as u64,
        };
        endings.steps += self.movers.len() as u64;
        self.for_skips = Some(endings);
        rows
    }

    /// Moves on by up to `most` rows, until `effort` is spent. Returns how many it has passed, and
    /// whether it still stands on a row.
    pub fn skip(&mut self, most: u64, effort: u64) -> Result<(u64, bool)> {
        let (mut passed, limit) = (0, self.effort().saturating_add(effort));
        while passed < most && self.effort() < limit {
            passed += self.pass(most - passed, None);
            if !self.step()? {
                return Ok((passed, false));
            }
        }
        Ok((passed, true))
    }

    /// Goes up to the largest subtree of at most `most` rows that opens with the current row, if
    /// there is one of two places or more.
    #[inline]
    fn take_subtree(&mut self, endings: &mut Endings, most: u64) -> Option<Subtree> {
        let length = self.tree.prefix().len();
        let places =
            endings.most_places.min(length - self.first_from.max(self.tree.described_from()));
        if places < 2 {
            return None;
        }
        self.removed.clear();
        self.removed.extend((0..places).filter_map(|_| self.tree.pop()));
        while let Some(id) = self.removed.pop() {
            if (2..=endings.most_places).contains(&self.tree.open_places())
                && let Some(subtree) = endings.of(&mut self.tree, &mut self.movers)
                && subtree.rows <= most
            {
                return Some(subtree);
            }
            self.tree.push(id);
        }
        None
    }

    /// Goes from a block to the subtree beside it, if that is a block too. This saves filling the
    /// places of its first row, only to empty them again.
    #[inline]
    fn take_neighbour(&mut self) -> Option<Arc<Pattern>> {
        let (tree, endings) = (&mut self.tree, self.for_blocks.as_mut()?);
        if tree.open_places() == 0 || tree.prefix().len() <= tree.described_from() {
            return None;
        }
        let last = tree.pop()?;
        let next = tree.movers(last + 1).find(|&id| tree.allows(id));
        if let Some(next) = next {
            tree.push(next);
            let subtree = (!tree.is_dead_end()).then(|| endings.of(tree, &mut self.movers));
            if let Some(Subtree { rows: 1.., pattern }) = subtree.flatten() {
                return pattern;
            }
            tree.pop();
        }
        tree.push(last);
        None
    }

    /// Lists as movers the last ids of up to `most` rows that differ from the current one only
    /// there, and stands on the last of those rows. Returns how many there are.
    #[inline]
    fn take_siblings(&mut self, most: usize) -> usize {
        let first = self.tree.pop().expect("the row is not empty");
        self.movers.clear();
        self.tree.list_allowed(first, most, &mut self.movers);
        self.tree.push(self.movers[self.movers.len() - 1]);
        self.movers.len()
    }
}

impl<T: Tree> Generator for Rows<T> {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(self.tree.prefix());
    }

    fn step(&mut self) -> Result<bool> {
        self.found = self.take_neighbour();
        if self.found.is_some() {
            return Ok(true);
        }
        let changed = self.tree.next_row()?;
        Ok(changed.inspect(|changed| self.first_from = changed + 1).is_some())
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        if let Some(pattern) = &self.found {
            block.set(self.tree.prefix(), &self.movers, pattern);
            return true;
        }
        let Some(last_place) = self.tree.prefix().len().checked_sub(1) else { return false };
        let mut endings = self.for_blocks.take().unwrap_or_else(|| Endings::with_patterns(most));
        match self.take_subtree(&mut endings, most as u64).and_then(|subtree| subtree.pattern) {
            Some(pattern) => block.set(self.tree.prefix(), &self.movers, &pattern),
            None => {
                let rows = self.take_siblings(most.min(MOST_MOVERS));
                block.set(&self.tree.prefix()[..last_place], &self.movers, &EACH_MOVER);
                block.rows = rows;
            }
        }
        self.for_blocks = Some(endings);
        true
    }
}
