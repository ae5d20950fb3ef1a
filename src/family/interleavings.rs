//! Full rows under chains that share no element.
//!
//! Call each chain a *list*, and each element outside the chains a list by itself. A row is decided
//! by the list that each place takes from, so the rows are counted and drawn as the permutations of
//! a multiset. For the lists `a b` and `x y`:
//!
//! | row | `a b x y` | `a x b y` | `a x y b` | `x a b y` | `x a y b` | `x y a b` |
//! |---|---|---|---|---|---|---|
//! | lists | `0 0 1 1` | `0 1 0 1` | `0 1 1 0` | `1 0 0 1` | `1 0 1 0` | `1 1 0 0` |
//!
//! Indices are worked out as for a multiset too, except that the lists come in the order of their
//! *heads*: the ids that they would give next. The engine for rules would need a state for every
//! choice of heads, so it does only the stepping.
//!
//! One other rule is allowed. A chain that must also stand together, as an album does, moves as one
//! element. Its list is just its first id, which the others *follow*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::dictionary::full::{self, Tail};
use super::draw::{self, Draw};
use super::ruled::Ruled;
use super::ruled::rules::Rules;
use super::{Family, stock};
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};
use crate::rule::Watcher;

pub struct Interleavings {
    lists: Arc<Lists>,
    ruled: Ruled,
}

/// Lists that, with their followers, have every id once between them.
pub struct Lists {
    /// By list: its ids in their order, without followers.
    ids: Vec<Vec<Id>>,
    /// By list: the ids that follow its only id, if it stands together.
    followers: Vec<Vec<Id>>,
    /// By id: the list that has it, or that it follows.
    list_of: Vec<usize>,
}

impl Lists {
    /// The lists that `rules` interleave, if that is all they do.
    pub fn of(rules: &Rules) -> Option<Self> {
        let demands = &rules.setup.demands;
        let minds_places =
            demands.derange || !demands.fixed.is_empty() || !demands.avoided.is_empty();
        let has_other_rules = minds_places || !demands.required.is_empty();
        if has_other_rules || rules.setup.has_short_rows || rules.has_copies() {
            return None;
        }
        if rules.watches.iter().any(|watch| watch.watcher != Watcher::Together) {
            return None;
        }
        let mut lists = Self::of_chains(rules)?;
        // What stands together must be exactly one list, whose first id then leads the others.
        for watch in &rules.watches {
            let ids = watch.labels.iter().flat_map(|&label| &rules.labels[label].ids);
            let list = ids.map(|&id| lists.list_of[id as usize]).all_equal_value().ok()?;
            if lists.ids[list].len() != watch.elements {
                return None;
            }
            lists.followers[list] = lists.ids[list].split_off(1);
        }
        Some(lists)
    }

    /// A list for each chain and each other element, unless chains branch or meet.
    fn of_chains(rules: &Rules) -> Option<Self> {
        let mut ids: Vec<Vec<Id>> = Vec::new();
        let mut list_of: Vec<usize> = vec![0; rules.elements];
        let unchained = rules.labels.iter().filter(|label| !label.is_chained());
        for &id in unchained.flat_map(|label| &label.ids) {
            list_of[id as usize] = ids.len();
            ids.push(vec![id]);
        }
        for label in rules.ordered.iter().map(|&label| &rules.labels[label]) {
            let &[id] = &label.ids[..] else { return None };
            if label.earlier.len() > 1 || label.later.len() > 1 {
                return None;
            }
            let list: usize;
            if let Some(&earlier) = label.earlier.first() {
                list = list_of[rules.labels[earlier].ids[0] as usize];
            } else {
                list = ids.len();
                ids.push(Vec::new());
            }
            ids[list].push(id);
            list_of[id as usize] = list;
        }
        Some(Self { followers: vec![Vec::new(); ids.len()], ids, list_of })
    }

    fn lengths(&self) -> Vec<u32> {
        self.ids.iter().map(|list| list.len() as u32).collect()
    }

    /// The first id of `list` that is in `tail`, if the tail has any.
    fn head(&self, list: usize, tail: &Tail) -> Option<Id> {
        let ids = &self.ids[list];
        ids.get(ids.len() - tail.copies[list] as usize).copied()
    }

    /// `leaders`, with the followers of each after it.
    fn with_followers(&self, leaders: &[Id]) -> Vec<Id> {
        let mut row: Vec<Id> = Vec::with_capacity(self.list_of.len());
        for &id in leaders {
            row.push(id);
            row.extend(&self.followers[self.list_of[id as usize]]);
        }
        row
    }

    /// `row` without the followers, if they all stand in their places.
    fn leaders(&self, mut row: &[Id]) -> Option<Vec<Id>> {
        let mut leaders: Vec<Id> = Vec::new();
        while let Some((&id, rest)) = row.split_first() {
            leaders.push(id);
            row = rest.strip_prefix(&self.followers[self.list_of[id as usize]][..])?;
        }
        Some(leaders)
    }

    /// The row that has the smallest head at each place, without the followers.
    fn first_row(&self) -> Vec<Id> {
        // Each head, with its position in its list.
        let mut heads: BinaryHeap<Reverse<(Id, usize)>> =
            self.ids.iter().map(|list| Reverse((list[0], 0))).collect();
        let mut row: Vec<Id> = Vec::new();
        while let Some(Reverse((id, at))) = heads.pop() {
            row.push(id);
            if let Some(&next) = self.ids[self.list_of[id as usize]].get(at + 1) {
                heads.push(Reverse((next, at + 1)));
            }
        }
        row
    }

    /// The row at `index`, or `None` past the end. The steps are those of [`full::row_at`].
    fn row_at(&self, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let mut row = self.first_row();
        let mut tail = Tail::empty(self.ids.len());
        while tail.rows <= *index {
            let Some(id) = row.pop() else { return Ok(None) };
            tail.add(self.list_of[id as usize] as Id)?;
        }

        let heads = (0..self.ids.len()).filter_map(|list| self.head(list, &tail));
        let mut heads: Vec<Id> = heads.sorted_unstable().collect();
        let mut index = index.clone();
        while tail.length > 0 {
            let lists_in_order = heads.iter().map(|&head| self.list_of[head as usize]);
            let nth = tail.take_first(lists_in_order, &mut index);
            let id = heads.remove(nth);
            row.push(id);
            if let Some(next) = self.head(self.list_of[id as usize], &tail) {
                heads.insert(heads.partition_point(|&head| head < next), next);
            }
        }
        Ok(Some(self.with_followers(&row)))
    }

    /// The index of `row`: over all its tails, the sum of the rows that begin with a smaller head.
    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let leaders = self.leaders(row).ok_or(Error::NotInSequence)?;
        let mut tail = Tail::empty(self.ids.len());
        let mut index = BigUint::ZERO;
        for &id in leaders.iter().rev() {
            let list = self.list_of[id as usize];
            tail.add(list as Id)?;
            if self.head(list, &tail) != Some(id) {
                return Err(Error::NotInSequence);
            }
            let is_ahead = |&list: &usize| self.head(list, &tail).is_some_and(|head| head < id);
            let ahead = (0..self.ids.len()).filter(is_ahead);
            index += tail.rows_in_parts(ahead.map(|list| tail.copies[list] as usize).sum());
        }
        Ok(index)
    }

    /// Replaces each list's number in `row` by the next id of that list.
    fn deal(&self, row: &mut [Id]) {
        let mut dealt: Vec<usize> = vec![0; self.ids.len()];
        for entry in row {
            let list = *entry as usize;
            *entry = self.ids[list][dealt[list]];
            dealt[list] += 1;
        }
    }
}

impl Interleavings {
    /// `lists` must be those of the rules of `ruled`.
    pub fn new(lists: Lists, ruled: Ruled) -> Self {
        Self { lists: Arc::new(lists), ruled }
    }
}

impl Order for Interleavings {
    fn row_at(&self, _length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        self.lists.row_at(index)
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        if *index == BigUint::ZERO {
            return self.ruled.start(length, index);
        }
        match self.lists.row_at(index) {
            Ok(Some(row)) => Ok(Some(self.ruled.start_at(&row))),
            Ok(None) => Ok(None),
            // A small index may need a very long tail, and still be reached by stepping.
            Err(_) if u32::try_from(index).is_ok() => self.ruled.start(length, index),
            Err(refusal) => Err(refusal),
        }
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        self.lists.rank(row)
    }
}

impl Family for Interleavings {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        lengths.map(|_| full::count(&self.lists.lengths())).collect()
    }

    fn draw(&self, _length: usize) -> Option<Draw> {
        let (lists, lengths) = (self.lists.clone(), self.lists.lengths());
        let mut shuffle = draw::shuffled(&lengths, stock::total(&lengths));
        Some(Box::new(move |dice, row| {
            shuffle(dice, row)?;
            lists.deal(row);
            *row = lists.with_followers(row);
            Ok(())
        }))
    }

    fn plainly_exceeds(&self, length: usize, rows: &BigUint) -> bool {
        matches!(self.row_at(length, rows), Ok(Some(_)))
    }
}
