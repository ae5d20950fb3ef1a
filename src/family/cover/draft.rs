//! A row in the making: a partial order that is tightened until it is a total one.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::algo::Id;

#[derive(Clone)]
pub struct Draft {
    /// By element: all that must come before it, and all that must come after it.
    before: Vec<FixedBitSet>,
    after: Vec<FixedBitSet>,
    /// By element: the ones that must stand directly before and after it. Those make *strips*.
    previous: Vec<Option<usize>>,
    next: Vec<Option<usize>>,
    /// Roughly the nanoseconds that changing it has taken.
    pub work: usize,
}

impl Draft {
    pub fn new(elements: usize) -> Self {
        let (none, alone) =
            (vec![FixedBitSet::with_capacity(elements); elements], vec![None; elements]);
        Self { before: none.clone(), after: none, previous: alone.clone(), next: alone, work: 0 }
    }

    #[inline]
    pub fn precedes(&self, a: usize, b: usize) -> bool {
        self.after[a].contains(b)
    }

    /// Whether some row still has `tuple` in its order.
    #[inline]
    pub fn can_order(&self, tuple: &[u16]) -> bool {
        (1..tuple.len()).all(|later| {
            tuple[..later].iter().all(|&a| !self.precedes(tuple[later].into(), a.into()))
        })
    }

    /// Puts `a` before `b`, which must not precede it.
    #[inline]
    pub fn order(&mut self, a: usize, b: usize) {
        if self.precedes(a, b) {
            return;
        }
        let (mut up_to_a, mut from_b) = (self.before[a].clone(), self.after[b].clone());
        up_to_a.insert(a);
        from_b.insert(b);
        self.work +=
            60 + (5 + self.next.len() / 64) * (up_to_a.count_ones(..) + from_b.count_ones(..));
        up_to_a.ones().for_each(|earlier| self.after[earlier].union_with(&from_b));
        from_b.ones().for_each(|later| self.before[later].union_with(&up_to_a));
    }

    /// Whether some row still has `b` directly after `a`, which is not yet settled.
    #[inline]
    pub fn can_join(&self, a: usize, b: usize) -> bool {
        self.next[a].is_none()
            && self.previous[b].is_none()
            && !self.precedes(b, a)
            && self.after[a].is_disjoint(&self.before[b])
    }

    /// Puts `b` directly after `a`. What precedes or follows any of a strip does so for all of it.
    pub fn join(&mut self, a: usize, b: usize) {
        let (first, last) = (along(&self.previous, a).0, along(&self.next, b).0);
        let earlier =
            self.before[b].difference(&self.before[a]).filter(|&other| other != a).collect_vec();
        let later =
            self.after[a].difference(&self.after[b]).filter(|&other| other != b).collect_vec();
        self.order(a, b);
        earlier.into_iter().for_each(|earlier| self.order(earlier, first));
        later.into_iter().for_each(|later| self.order(last, later));
        (self.next[a], self.previous[b]) = (Some(b), Some(a));
    }

    /// A row that has all that was asked for. A strip with fewer before it cannot follow one with
    /// more.
    pub fn row(&self) -> Vec<Id> {
        let key = |&element: &Id| {
            let (first, steps) = along(&self.previous, element as usize);
            (self.before[first].count_ones(..), first, steps)
        };
        (0..self.next.len() as Id).sorted_by_cached_key(key).collect()
    }

    /// The first of its rows in dictionary order, if it has no strips.
    pub fn first_row(&self) -> Vec<Id> {
        let mut placed = FixedBitSet::with_capacity(self.next.len());
        let next = || {
            let ready = placed.zeroes().find(|&element| self.before[element].is_subset(&placed))?;
            placed.insert(ready);
            Some(ready as Id)
        };
        std::iter::from_fn(next).collect()
    }
}

/// Where `links` lead from an element, and in how many steps.
fn along(links: &[Option<usize>], from: usize) -> (usize, usize) {
    std::iter::successors(Some(from), |&element| links[element])
        .zip(0..)
        .last()
        .unwrap_or((from, 0))
}
