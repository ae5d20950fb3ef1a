//! The next combination: raise the last id that can rise, and follow it with the smallest ids
//! (Knuth, The Art of Computer Programming, volume 4A, section 7.2.1.3). Of `a b c d e`, the row
//! after `a d e` is `b c d`.
//!
//! Under rules that is a backtracking search, which meets dead ends only where groups overlap.

use std::sync::Arc;

use itertools::{Either, Itertools};

use super::pool::{Group, Pool};
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::family::tree::Tree;
use crate::math::budget::{self, refuse_if};

/// The steps of filling or emptying a place, besides one for each group and each id passed over.
const PLACE_STEPS: usize = 8;

pub struct Combination {
    pool: Arc<Pool>,
    length: usize,
    prefix: Vec<Id>,
    /// By id: its copies in the prefix.
    taken: Vec<u32>,
    /// By group: the copies of its ids in the prefix.
    used: Vec<u32>,
}

impl Combination {
    fn empty(pool: Arc<Pool>, length: usize) -> Self {
        let taken = vec![0; pool.copies.len()];
        let used = vec![0; pool.groups.len()];
        Self { pool, length, prefix: Vec::new(), taken, used }
    }

    /// Stands on `row`, which keeps the rules.
    pub fn at(pool: Arc<Pool>, row: &[Id]) -> Self {
        let mut tree = Self::empty(pool, row.len());
        for &id in row {
            tree.push(id);
        }
        tree
    }

    /// Stands on the first row of `length`, if there is one.
    pub fn first(pool: Arc<Pool>, length: usize) -> Result<Option<Self>> {
        let mut tree = Self::empty(pool, length);
        if tree.pool.separate > length {
            return Ok(None);
        }
        let has_row = tree.complete(0)?.is_some();
        Ok(has_row.then_some(tree))
    }

    /// The required groups that the prefix lacks.
    fn missing(&self) -> impl Iterator<Item = &Group> {
        let groups = self.pool.groups.iter().zip(&self.used);
        let required = groups.take_while(|(group, _)| group.is_required);
        required.filter(|&(_, &used)| used == 0).map(|(group, _)| group)
    }

    /// The missing groups that each need a place of their own.
    fn missing_separate(&self) -> impl Iterator<Item = &Group> {
        let groups = self.pool.groups[..self.pool.separate].iter().zip(&self.used);
        groups.filter(|&(_, &used)| used == 0).map(|(group, _)| group)
    }

    /// Whether `id` is in each missing group.
    fn is_in_all_missing(&self, id: Id) -> bool {
        self.missing().all(|group| group.ids.binary_search(&id).is_ok())
    }

    /// Whether `id` has a copy left that no exclusive list forbids.
    #[inline]
    fn is_available(&self, id: Id) -> bool {
        let has_copy = self.taken[id as usize] < self.pool.copies[id as usize];
        has_copy && !self.pool.is_shut_out(id, &self.used)
    }
}

impl Tree for Combination {
    fn prefix(&self) -> &[Id] {
        &self.prefix
    }

    fn open_places(&self) -> usize {
        self.length - self.prefix.len()
    }

    fn push(&mut self, id: Id) {
        debug_assert!(self.prefix.last().is_none_or(|&last| last <= id), "ids never fall");
        self.prefix.push(id);
        self.taken[id as usize] += 1;
        self.pool.enter(id, &mut self.used);
    }

    fn pop(&mut self) -> Option<Id> {
        let id = self.prefix.pop()?;
        self.taken[id as usize] -= 1;
        self.pool.leave(id, &mut self.used);
        Some(id)
    }

    #[inline]
    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let first = first.max(self.prefix.last().copied().unwrap_or(0));
        let ids = if self.missing_separate().count() == self.open_places() {
            // Every open place is needed for a required group.
            let required = self.missing_separate().map(|group| group.ids_from(first));
            Either::Left(required.kmerge().copied())
        } else {
            Either::Right(first..self.pool.copies.len() as Id)
        };
        // No places are kept for required groups that overlap, so the last id must meet all of them
        // that are still missing.
        let first_overlapping = self.pool.groups.get(self.pool.separate);
        let must_finish =
            self.open_places() == 1 && first_overlapping.is_some_and(|group| group.is_required);
        ids.filter(move |&id| self.is_available(id) && (!must_finish || self.is_in_all_missing(id)))
    }

    /// Whether enough elements are left from `id` on, with one of each missing group among them.
    #[inline]
    fn allows(&self, id: Id) -> bool {
        let room = self.pool.room_from(id, &self.used) - self.taken[id as usize] as usize;
        let is_in_reach = |group: &Group| {
            let mut later = group.ids.iter().rev().take_while(|&&other| other >= id);
            later.any(|&other| self.is_available(other))
        };
        room >= self.open_places() && self.missing().all(is_in_reach)
    }

    /// The number of missing groups, and for each mover its copies and its unused groups.
    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        key.push(self.missing().count() as u32);
        for &id in movers {
            let copies = self.pool.copies[id as usize] - self.taken[id as usize];
            key.push(copies.min(self.open_places() as u32));
            // Groups are written from `u32::MAX` down, so that a group cannot be mistaken for the
            // next mover's copies.
            let unused = self.pool.groups_of(id).iter().filter(|&&group| self.used[group] == 0);
            key.extend(unused.map(|&group| u32::MAX - group as u32));
        }
    }

    /// Unlike the general search, this one tries only the smallest mover at each place. If that
    /// mover leaves too few elements for the later places, so do all the larger movers.
    fn complete(&mut self, mut first: Id) -> Result<Option<usize>> {
        let mut changed_place = self.prefix.len();
        let mut steps: usize = 0;
        while self.open_places() > 0 {
            steps += PLACE_STEPS + self.pool.groups.len();
            refuse_if(steps > budget::COMBINATION_SEARCH, Work::Search)?;
            // Go down: fill the next place.
            let smallest = self.movers(first).next();
            if let Some(id) = smallest
                && self.allows(id)
            {
                steps += (id - first) as usize;
                self.push(id);
                first = id;
                continue;
            }
            // Go back: empty the last place, to try a larger id there.
            let Some(last) = self.pop() else { return Ok(None) };
            first = last + 1;
            changed_place = changed_place.min(self.prefix.len());
        }
        Ok(Some(changed_place))
    }
}
