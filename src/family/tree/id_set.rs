//! A set of ids that is quick to change and to list from any id on.
//!
//! Each id has a bit, and 64 of those make a *word*. Each word has a bit too, which says that the
//! word is not empty, and 64 of those make a *group*. A search therefore passes 4,096 absent ids in
//! one step.

use crate::algo::Id;

const BITS: usize = u64::BITS as usize;

pub struct IdSet {
    words: Vec<u64>,
    groups: Vec<u64>,
}

impl IdSet {
    /// The ids below `ids` that pass `is_in`.
    pub fn new(ids: usize, is_in: impl Fn(Id) -> bool) -> Self {
        // A search may start just past the last id, and go on just past the last word.
        let words = ids / BITS + 1;
        let mut set = Self { words: vec![0; words], groups: vec![0; words / BITS + 1] };
        for id in 0..ids as Id {
            set.set(id, is_in(id));
        }
        set
    }

    #[inline]
    pub fn set(&mut self, id: Id, is_in: bool) {
        let word = id as usize / BITS;
        set_bit(&mut self.words[word], id as usize % BITS, is_in);
        set_bit(&mut self.groups[word / BITS], word % BITS, self.words[word] != 0);
    }

    /// The ids of the set from `first` on, ascending.
    #[inline]
    pub fn from(&self, first: Id) -> impl Iterator<Item = Id> {
        let mut word = first as usize / BITS;
        let mut unlisted = bits_from(self.words[word], first as usize % BITS);
        std::iter::from_fn(move || {
            if unlisted == 0 {
                word = self.occupied_word_from(word + 1)?;
                unlisted = self.words[word];
            }
            let id = (word * BITS) as Id + unlisted.trailing_zeros();
            // This clears the lowest bit.
            unlisted &= unlisted - 1;
            Some(id)
        })
    }

    /// The first id after the member `start` that is not in the set, or is in the next word. In
    /// the set `2 3 4 7`, the stretch from 3 ends at 5.
    pub fn stretch_end(&self, start: Id) -> Id {
        let from_start = self.words[start as usize / BITS] >> (start as usize % BITS);
        debug_assert!(from_start & 1 == 1, "the start is in the set");
        start + from_start.trailing_ones()
    }

    /// The first word from `first` on that is not empty.
    #[inline]
    fn occupied_word_from(&self, first: usize) -> Option<usize> {
        let mut group = first / BITS;
        let mut occupied = bits_from(self.groups[group], first % BITS);
        while occupied == 0 {
            group += 1;
            occupied = *self.groups.get(group)?;
        }
        Some(group * BITS + occupied.trailing_zeros() as usize)
    }
}

/// `bits` without those below position `first`.
fn bits_from(bits: u64, first: usize) -> u64 {
    bits & (u64::MAX << first)
}

fn set_bit(bits: &mut u64, position: usize, value: bool) {
    let others = *bits & !(1 << position);
    *bits = others | (u64::from(value) << position);
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_lists_what_a_tree_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for ids in [1, 63, 64, 65, 4095, 4096, 9000] {
            let (mut set, mut tree) = (IdSet::new(ids as usize, |id| id == 0), BTreeSet::from([0]));
            for _ in 0..500 {
                let (id, first) = (random.u32(..ids), random.u32(..=ids));
                if let Some(&member) = tree.range(first..).next()
                    && random.bool()
                {
                    set.set(member, false);
                    tree.remove(&member);
                } else {
                    set.set(id, true);
                    tree.insert(id);
                }
                assert!(set.from(first).eq(tree.range(first..).copied()));
            }
        }
    }
}
