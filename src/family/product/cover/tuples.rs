//! Numbering the tuples, so that the number of a tuple is a sum with one term for each of its ids.
//!
//! Tuples are ordered by their last id, then by the id before it, and so on. So the term of an id in
//! *slot* k, from 0, counts the tuples of k + 1 ids that end in a smaller id. For `a b`, `m n`, `x y`:
//!
//! | id | a | b | m | n | x | y |
//! |---|---|---|---|---|---|---|
//! | term in slot 0 | 0 | 1 | 2 | 3 | 4 | 5 |
//! | term in slot 1 | 0 | 0 | 0 | 2 | 4 | 8 |
//!
//! The pairs are then `am bm an bn ax bx mx nx ay by my ny`, and `nx` has the number 3 + 4 = 7.

use std::ops::Range;

use crate::algo::Id;

/// The number of tuples of `strength` ids, from lists of these `sizes`.
pub fn count(sizes: impl Iterator<Item = f64>, strength: usize) -> f64 {
    // By length: the tuples from the lists so far.
    let mut tuples: Vec<f64> = vec![0.0; strength + 1];
    tuples[0] = 1.0;
    for size in sizes {
        for length in (1..=strength).rev() {
            tuples[length] += tuples[length - 1] * size;
        }
    }
    tuples[strength]
}

pub struct Tuples<const T: usize> {
    /// By slot, and then by id.
    terms: [Vec<usize>; T],
    pub count: usize,
}

/// A tuple that lacks the id of one list.
pub struct Stem<'a> {
    /// The sum of the terms of the ids that it has.
    sum: usize,
    /// By id: the term in the slot that is lacking.
    terms: &'a [usize],
    /// Where its T - 1 ids are among those that it was picked from.
    pub picks: &'a [usize],
}

impl Stem<'_> {
    /// The number of the tuple that `id` completes.
    #[inline(always)]
    pub fn with(&self, id: Id) -> usize {
        self.sum + self.terms[id as usize]
    }
}

impl<const T: usize> Tuples<T> {
    pub fn new(lists: &[Range<Id>]) -> Self {
        let mut terms: [Vec<usize>; T] = std::array::from_fn(|_| Vec::new());
        // By slot: the tuples that end in that slot, with an id that has been passed.
        let mut passed: [usize; T] = [0; T];
        for list in lists {
            let from_earlier_lists = passed;
            for _ in list.clone() {
                for slot in 0..T {
                    terms[slot].push(passed[slot]);
                    passed[slot] += if slot == 0 { 1 } else { from_earlier_lists[slot - 1] };
                }
            }
        }
        Self { terms, count: passed[T - 1] }
    }

    /// The ids, ascending, of the tuple with this `number`.
    pub fn ids(&self, mut number: usize) -> [Id; T] {
        let mut ids: [Id; T] = [0; T];
        for slot in (0..T).rev() {
            let id = self.terms[slot].partition_point(|&term| term <= number) - 1;
            number -= self.terms[slot][id];
            ids[slot] = id as Id;
        }
        ids
    }

    /// Calls `visit` with each choice of T - 1 of `others`, which are ascending ids of different
    /// lists. The list that is lacking comes after the first so many `earlier` ones.
    #[inline(always)]
    pub fn each_stem(&self, others: &[Id], earlier: usize, mut visit: impl FnMut(Stem<'_>)) {
        if others.len() < T - 1 {
            return;
        }
        // The last entry is no pick, but the bound on the last pick.
        let mut picks: [usize; T] = std::array::from_fn(|at| at);
        picks[T - 1] = others.len();
        loop {
            let mut sum: usize = 0;
            let mut lacking_slot: usize = 0;
            for (at, &pick) in picks[..T - 1].iter().enumerate() {
                let is_earlier = pick < earlier;
                lacking_slot += usize::from(is_earlier);
                sum += self.terms[at + usize::from(!is_earlier)][others[pick] as usize];
            }
            visit(Stem { sum, terms: &self.terms[lacking_slot], picks: &picks[..T - 1] });

            // Raise the first pick that can rise, and start those before it again. In this order,
            // tuples mostly follow others with near numbers, which are in the cache.
            let Some(raised) = (0..T - 1).find(|&at| picks[at] + 1 < picks[at + 1]) else { return };
            picks[raised] += 1;
            for (at, pick) in picks[..raised].iter_mut().enumerate() {
                *pick = at;
            }
        }
    }
}
