//! The next combination: raise the last id that can rise, and follow it with the smallest ids
//! (Knuth, The Art of Computer Programming, volume 4A, section 7.2.1.3). Under rules that is a
//! backtracking search, which meets dead ends only where exclusive lists overlap.

use std::sync::Arc;

use itertools::{Either, Itertools};

use super::pool::Pool;
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::family::tree::Tree;
use crate::math::budget;

pub struct Combination {
    pool: Arc<Pool>,
    length: usize,
    row: Vec<Id>,
    /// By id and by group: the copies in `row`.
    taken: Vec<u32>,
    used: Vec<u32>,
}

impl Combination {
    /// Stands on `row`, which keeps the rules.
    pub fn at(pool: Arc<Pool>, row: &[Id]) -> Self {
        let (taken, used) = (vec![0; pool.copies.len()], vec![0; pool.groups.len()]);
        let mut tree = Self { pool, length: row.len(), row: Vec::new(), taken, used };
        row.iter().for_each(|&id| tree.push(id));
        tree
    }

    pub fn first(pool: Arc<Pool>, length: usize) -> Result<Option<Self>> {
        let mut tree = Self { length, ..Self::at(pool, &[]) };
        Ok((tree.missing().count() <= length && tree.complete(0)?.is_some()).then_some(tree))
    }

    /// The ids of each required group that the row lacks.
    fn missing(&self) -> impl Iterator<Item = &[Id]> {
        let required =
            self.pool.groups.iter().zip(&self.used).take_while(|(group, _)| group.is_required);
        required.filter(|&(_, &used)| used == 0).map(|(group, _)| &group.ids[..])
    }
}

impl Tree for Combination {
    fn prefix(&self) -> &[Id] {
        &self.row
    }

    fn open_places(&self) -> usize {
        self.length - self.row.len()
    }

    fn push(&mut self, id: Id) {
        self.row.push(id);
        self.taken[id as usize] += 1;
        self.pool.groups_of(id).iter().for_each(|&group| self.used[group] += 1);
    }

    fn pop(&mut self) -> Option<Id> {
        let id = self.row.pop()?;
        self.taken[id as usize] -= 1;
        self.pool.groups_of(id).iter().for_each(|&group| self.used[group] -= 1);
        Some(id)
    }

    #[inline]
    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let (pool, first) = (&*self.pool, first.max(self.row.last().copied().unwrap_or(0)));
        let ids = if self.missing().count() == self.open_places() {
            let later = self.missing().map(|ids| &ids[ids.partition_point(|&id| id < first)..]);
            Either::Left(later.kmerge().copied())
        } else {
            Either::Right(first..pool.copies.len() as Id)
        };
        ids.filter(|&id| {
            self.taken[id as usize] < pool.copies[id as usize] && !pool.is_shut_out(id, &self.used)
        })
    }

    /// Whether enough elements are left from `id` on, the required ones among them.
    #[inline]
    fn allows(&self, id: Id) -> bool {
        let pool = &*self.pool;
        let lists = pool.lists.iter().filter(|&&(list, last)| last >= id && self.used[list] == 0);
        let room = pool.room[id as usize] - self.taken[id as usize] as usize + lists.count();
        room >= self.open_places() && self.missing().all(|ids| ids.last() >= Some(&id))
    }

    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        key.push(self.missing().count() as u32);
        for &id in movers {
            let copies = self.pool.copies[id as usize] - self.taken[id as usize];
            key.push(copies.min(self.open_places() as u32));
            // Groups count down from the top, so that none is taken for a number of copies.
            let unused = self.pool.groups_of(id).iter().filter(|&&group| self.used[group] == 0);
            key.extend(unused.map(|&group| u32::MAX - group as u32));
        }
    }

    fn complete(&mut self, mut first: Id) -> Result<Option<usize>> {
        let (mut steps, mut changed) = (0, self.row.len());
        while self.row.len() < self.length {
            steps += 8 + self.pool.groups.len();
            budget::refuse_if(steps > budget::COMBINATION_SEARCH, Work::Search)?;
            // If the smallest mover leaves too little after it, so do all the others.
            let next = self.movers(first).next().filter(|&id| self.allows(id));
            if let Some(id) = next {
                steps += (id - first) as usize;
                self.push(id);
                first = id;
            } else {
                let Some(last) = self.pop() else { return Ok(None) };
                (first, changed) = (last + 1, changed.min(self.row.len()));
            }
        }
        Ok(Some(changed))
    }
}
