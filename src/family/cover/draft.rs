//! A row in the making: a partial order that is tightened until it is a total one.
//!
//! After `order(a, b)` and `order(b, c)`, a draft knows that `a` precedes `c`. After `join(a, d)`,
//! the two stand side by side as a *strip*, so `d` precedes `b` and `c` too. Its row is `a d b c`.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::algo::Id;

/// Roughly the nanoseconds of an `order` that is not yet known, besides changing the sets.
const ORDER_WORK: usize = 60;
/// Roughly the nanoseconds of changing one set, besides one for each of its words.
const SET_WORK: usize = 5;
const WORD_BITS: usize = 64;

#[derive(Clone)]
pub struct Draft {
    /// By element: all the elements that must come before it, and all that must come after it.
    before: Vec<FixedBitSet>,
    after: Vec<FixedBitSet>,
    /// By element: its neighbours in its strip.
    previous: Vec<Option<usize>>,
    next: Vec<Option<usize>>,
    /// Roughly the nanoseconds that changing the draft has taken.
    pub work: usize,
}

impl Draft {
    /// A draft that allows every row.
    pub fn new(elements: usize) -> Self {
        let empty_sets = vec![FixedBitSet::with_capacity(elements); elements];
        Self {
            before: empty_sets.clone(),
            after: empty_sets,
            previous: vec![None; elements],
            next: vec![None; elements],
            work: 0,
        }
    }

    fn elements(&self) -> usize {
        self.next.len()
    }

    #[inline]
    fn precedes(&self, a: usize, b: usize) -> bool {
        self.after[a].contains(b)
    }

    /// Whether some row still has `tuple` in its order.
    #[inline]
    pub fn can_order(&self, tuple: &[u16]) -> bool {
        for later in 1..tuple.len() {
            for earlier in 0..later {
                if self.precedes(tuple[later].into(), tuple[earlier].into()) {
                    return false;
                }
            }
        }
        true
    }

    /// Puts `a` before `b`, and so all that precedes `a` before all that follows `b`.
    #[inline]
    pub fn order(&mut self, a: usize, b: usize) {
        debug_assert!(!self.precedes(b, a), "the order has no cycle");
        if self.precedes(a, b) {
            return;
        }
        let mut up_to_a = self.before[a].clone();
        up_to_a.insert(a);
        let mut from_b = self.after[b].clone();
        from_b.insert(b);
        for earlier in up_to_a.ones() {
            self.after[earlier].union_with(&from_b);
        }
        for later in from_b.ones() {
            self.before[later].union_with(&up_to_a);
        }
        let changed_sets = up_to_a.count_ones(..) + from_b.count_ones(..);
        self.work += ORDER_WORK + (SET_WORK + self.elements() / WORD_BITS) * changed_sets;
    }

    /// Whether `b` can be put directly after `a`: both are free on that side, and nothing must come
    /// between them.
    #[inline]
    pub fn can_join(&self, a: usize, b: usize) -> bool {
        self.next[a].is_none()
            && self.previous[b].is_none()
            && !self.precedes(b, a)
            && self.after[a].is_disjoint(&self.before[b])
    }

    /// Puts `b` directly after `a`, which joins their two strips. Whatever precedes or follows
    /// one element of a strip does so for the whole strip.
    pub fn join(&mut self, a: usize, b: usize) {
        debug_assert!(self.can_join(a, b));
        let first = strip_end(&self.previous, a).element;
        let last = strip_end(&self.next, b).element;
        let only_before_b = self.before[b].difference(&self.before[a]);
        let only_before_b: Vec<usize> = only_before_b.filter(|&other| other != a).collect();
        let only_after_a = self.after[a].difference(&self.after[b]);
        let only_after_a: Vec<usize> = only_after_a.filter(|&other| other != b).collect();

        // Nothing may come between `a` and `b`. So what precedes `b` must precede the whole strip,
        // and what follows `a` must follow it.
        self.order(a, b);
        for earlier in only_before_b {
            self.order(earlier, first);
        }
        for later in only_after_a {
            self.order(last, later);
        }
        self.next[a] = Some(b);
        self.previous[b] = Some(a);
    }

    /// A row that keeps every `order` and `join`. Strips are sorted by how many elements must
    /// precede them. That is enough, as that number is larger for a strip that must come later.
    pub fn row(&self) -> Vec<Id> {
        let key = |&element: &Id| {
            let start = strip_end(&self.previous, element as usize);
            (self.before[start.element].count_ones(..), start.element, start.distance)
        };
        (0..self.elements() as Id).sorted_by_cached_key(key).collect()
    }

    /// The first row in dictionary order that keeps every `order`. The draft must have no strips.
    pub fn first_row(&self) -> Vec<Id> {
        let mut row: Vec<Id> = Vec::new();
        let mut placed = FixedBitSet::with_capacity(self.elements());
        for _ in 0..self.elements() {
            let ready = placed.zeroes().find(|&element| self.before[element].is_subset(&placed));
            let ready = ready.expect("the order has no cycle");
            placed.insert(ready);
            row.push(ready as Id);
        }
        row
    }
}

struct StripEnd {
    element: usize,
    /// How many links away it is.
    distance: usize,
}

/// The end of a strip that `links` lead to, `from` one of its elements.
fn strip_end(links: &[Option<usize>], from: usize) -> StripEnd {
    let mut end = StripEnd { element: from, distance: 0 };
    while let Some(neighbour) = links[end.element] {
        end.element = neighbour;
        end.distance += 1;
    }
    end
}
