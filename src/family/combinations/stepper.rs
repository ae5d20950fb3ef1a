//! The next combination: raise the last id that can rise, and follow it with the smallest ids
//! (Knuth, The Art of Computer Programming, volume 4A, section 7.2.1.3). Under rules that is a
//! backtracking search, which meets dead ends only where exclusive lists overlap.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::pool::Pool;
use crate::algo::row::Id;
use crate::error::{Error, Result, work};
use crate::family::endings::Stepper;
use crate::math::counts::log2_binomial;

/// The search for one row gives up after this many steps: a few seconds.
const HOPELESS: usize = 1_000_000_000;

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
        let mut stepper = Self { pool, length: row.len(), row: Vec::new(), taken, used };
        row.iter().for_each(|&id| stepper.push(id));
        stepper
    }

    pub fn first(pool: Arc<Pool>, length: usize) -> Result<Option<Self>> {
        let mut stepper = Self { length, ..Self::at(pool, &[]) };
        Ok((stepper.missing().count() <= length && stepper.complete(0, 0)?).then_some(stepper))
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

    /// The ids of each required group that the row lacks.
    fn missing(&self) -> impl Iterator<Item = &[Id]> {
        let required =
            self.pool.groups.iter().zip(&self.used).take_while(|(group, _)| group.is_required);
        required.filter(|&(_, &used)| used == 0).map(|(group, _)| &group.ids[..])
    }

    /// The smallest id from `first` on that may come next, unless it leaves too little after it.
    #[inline]
    fn candidate(&self, first: Id) -> Option<Id> {
        let (pool, open) = (&*self.pool, self.length - self.row.len());
        let is_free = |&id: &Id| {
            self.taken[id as usize] < pool.copies[id as usize] && !pool.is_shut_out(id, &self.used)
        };
        let id = if self.missing().count() == open {
            self.missing()
                .filter_map(|ids| {
                    ids[ids.partition_point(|&id| id < first)..].iter().copied().find(is_free)
                })
                .min()?
        } else {
            (first..pool.copies.len() as Id).find(is_free)?
        };
        let lists = pool.lists.iter().filter(|&&(list, last)| last >= id && self.used[list] == 0);
        let room = pool.room[id as usize] - self.taken[id as usize] as usize + lists.count();
        (room >= open && self.missing().all(|ids| ids.last() >= Some(&id))).then_some(id)
    }

    /// Fills the row, trying ids from `first` on at its next place, and keeps `kept` places.
    fn complete(&mut self, mut first: Id, kept: usize) -> Result<bool> {
        let mut steps = 0;
        while self.row.len() < self.length {
            steps += 8 + self.pool.groups.len();
            if steps > HOPELESS {
                return Err(Error::TooMuchWork(work::SEARCH));
            }
            if let Some(id) = self.candidate(first) {
                steps += (id - first) as usize;
                self.push(id);
                first = id;
            } else if let Some(last) = (self.row.len() > kept).then(|| self.pop()).flatten() {
                first = last + 1;
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Stepper for Combination {
    /// Most starts have only the last hundredth of the list.
    const BLOCKS_PER_LIST: usize = 32;

    fn row(&self) -> &[Id] {
        &self.row
    }

    fn step(&mut self, kept: usize) -> Result<bool> {
        let Some(last) = self.pop() else { return Ok(false) };
        self.complete(last + 1, kept)
    }

    fn end_with(&mut self, ending: &[Id]) {
        while self.row.len() + ending.len() > self.length {
            self.pop();
        }
        ending.iter().for_each(|&id| self.push(id));
    }

    fn endings(&self, places: usize) -> f64 {
        let ids = self.pool.copies.len();
        let spare = (self.pool.elements - self.length).min(ids - 1);
        log2_binomial(spare + places, places).exp2()
    }

    fn guests(&mut self, places: usize, most: usize, guests: &mut Vec<Id>) -> Option<usize> {
        let pool = &*self.pool;
        let is_owed = |&&id: &&Id| {
            pool.groups_of(id).first().is_some_and(|&group| {
                pool.groups[group].is_required
                    && pool.groups[group].ids == [id]
                    && self.used[group] == 1
            })
        };
        let owed = self.row.iter().rev().take_while(is_owed).count();
        let place = self.length.checked_sub(owed + 1).filter(|_| owed >= places)?;
        let is_plain = |&id: &Id| pool.groups_of(id).is_empty();
        guests.extend((self.row[place]..self.row[place + 1]).take(most).take_while(is_plain));
        let &last = guests.last()?;
        self.taken[self.row[place] as usize] -= 1;
        self.taken[last as usize] += 1;
        self.row[place] = last;
        Some(place)
    }

    fn situation(&self, kept: usize, key: &mut Vec<u32>) {
        if !self.pool.has_rules() {
            return;
        }
        let groups_of = |places: Range<usize>| {
            self.row[places].iter().flat_map(|&id| self.pool.groups_of(id)).copied()
        };
        let groups = &self.pool.groups;
        // A list that has no id left for the ending makes no difference to it.
        let closed = groups_of(0..kept).filter(|&list| {
            !groups[list].is_required && groups[list].ids.last() >= Some(&self.row[kept])
        });
        let missing = groups_of(kept..self.length)
            .filter(|&group| groups[group].is_required && !groups_of(0..kept).contains(&group));
        let start = key.len();
        key.extend(closed.chain(missing).map(|group| group as u32));
        key[start..].sort_unstable();
    }
}
