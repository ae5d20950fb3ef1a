//! The endings of a prefix, searched once for all the prefixes that leave the same situation.
//!
//! In the rows of `a a b b c`, the prefix `a b` leaves `a b c`: three movers with a copy each. So
//! does `b a`, and both end in the pattern `012 021 102 120 201 210`. The prefix `a a` leaves
//! `b b c`, and `b b` leaves `a a c`: another situation, with the pattern `001 010 100`.
//!
//! What [`Tree::describe`] says of a situation keys a memo. A new situation is put together from
//! those that follow each of its movers, which are mostly known.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::walk::Tree;
use crate::algo::{Id, Pattern, Slot};
use crate::math::budget;

/// With more movers than this, one place alone makes a large enough block.
pub const MOST_MOVERS: usize = 4096;
/// When the memo has grown to this size, it is begun again.
const MOST_BYTES: usize = 7 << 20;

/// All the ways to finish a prefix.
#[derive(Clone)]
pub struct Subtree {
    pub rows: u64,
    /// Unless they are only counted.
    pub pattern: Option<Arc<Pattern>>,
}

pub struct Endings {
    /// Larger subtrees are given up on.
    most_rows: u64,
    pub most_places: usize,
    has_patterns: bool,
    memo: FxHashMap<Vec<u32>, Option<Subtree>>,
    bytes: usize,
    /// The work done so far.
    pub steps: u64,
    key: Vec<u32>,
}

impl Endings {
    /// For blocks of up to `most_rows`. Longer lines than these would seldom be used again.
    pub fn with_patterns(most_rows: usize) -> Self {
        Self {
            most_rows: most_rows as u64,
            most_places: 64,
            has_patterns: true,
            ..Self::counting()
        }
    }

    /// For passing over rows. The limit on places bounds the depth of recursion.
    pub fn counting() -> Self {
        Self {
            most_rows: u64::MAX,
            most_places: 1024,
            has_patterns: false,
            memo: FxHashMap::default(),
            bytes: 0,
            steps: 0,
            key: Vec::new(),
        }
    }

    /// The subtree of the prefix and its `movers`, unless it is too large or too hard to search.
    pub fn of(&mut self, tree: &mut impl Tree, movers: &mut Vec<Id>) -> Option<Subtree> {
        if self.bytes > MOST_BYTES {
            (self.memo, self.bytes) = Default::default();
        }
        self.recall(tree, movers)
    }

    fn recall(&mut self, tree: &mut impl Tree, movers: &mut Vec<Id>) -> Option<Subtree> {
        movers.clear();
        movers.extend(tree.movers(0).take(MOST_MOVERS + 1));
        if movers.len() > MOST_MOVERS || tree.open_places() > self.most_places {
            return None;
        }
        self.key.clear();
        self.key.extend([tree.open_places() as u32, movers.len() as u32]);
        tree.describe(movers, &mut self.key);
        self.steps += 10 + self.key.len() as u64;
        if let Some(known) = self.memo.get(&self.key) {
            return known.clone();
        }
        let key = self.key.clone();
        let subtree = self.search(tree, movers);
        self.bytes += 160 + size_of_val(&key[..]);
        self.memo.insert(key, subtree.clone());
        subtree
    }

    #[cold]
    fn search(&mut self, tree: &mut impl Tree, movers: &[Id]) -> Option<Subtree> {
        let (places, limit) = (tree.open_places(), self.steps + budget::SUBTREE);
        let (mut rows, mut slots, mut later): (u64, Vec<Slot>, Vec<Id>) = Default::default();
        for (&id, slot) in movers.iter().zip(0..) {
            if !tree.allows(id) {
                continue;
            }
            if places == 1 {
                rows += 1;
                slots.push(slot);
                continue;
            }
            tree.push(id);
            let rest = (!tree.is_dead_end()).then(|| self.recall(tree, &mut later));
            tree.pop();
            self.steps += 10;
            if self.steps > limit {
                // Other situations of this size would be as hard.
                self.most_places = self.most_places.min(places - 1);
                return None;
            }
            let Some(rest) = rest else { continue };
            let rest = rest?;
            rows = rows.checked_add(rest.rows).filter(|&rows| rows <= self.most_rows)?;
            if let Some(pattern) = rest.pattern {
                append(slot, &pattern, &slots_among(movers, &later), &mut slots);
            }
        }
        let pattern = self.has_patterns.then(|| Pattern::new(places, slots));
        self.bytes += pattern.as_ref().map_or(0, |pattern| size_of_val(&pattern.slots[..]));
        (rows <= self.most_rows).then_some(Subtree { rows, pattern })
    }
}

/// Where each of `some` is in `movers`. Both are ascending.
fn slots_among(movers: &[Id], some: &[Id]) -> Vec<Slot> {
    let mut slots = movers.iter().zip(0..);
    let slot_of = |id: &Id| slots.find(|&(mover, _)| mover == id).expect("a push adds no mover").1;
    some.iter().map(slot_of).collect()
}

/// Appends each line of `rest`, renamed, after the slot `first`.
fn append(first: Slot, rest: &Pattern, renamed: &[Slot], slots: &mut Vec<Slot>) {
    for line in rest.lines() {
        slots.push(first);
        slots.extend(line.iter().map(|&slot| renamed[usize::from(slot)]));
    }
}
