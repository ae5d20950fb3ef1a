//! A set of ids that is quick to change and to list from any id on.
//!
//! It is a bit for each id, and above those a bit for each word that is not empty. A search
//! therefore passes 4,096 absent ids in one step.

use crate::algo::Id;

pub struct IdSet {
    words: Vec<u64>,
    occupied: Vec<u64>,
}

impl IdSet {
    /// Those of the ids below `ids` that pass `is_in`.
    pub fn new(ids: usize, is_in: impl Fn(Id) -> bool) -> Self {
        let mut set =
            Self { words: vec![0; ids / 64 + 1], occupied: vec![0; (ids / 64 + 1) / 64 + 1] };
        (0..ids as Id).for_each(|id| set.set(id, is_in(id)));
        set
    }

    #[inline]
    pub fn set(&mut self, id: Id, is_in: bool) {
        let at = id as usize / 64;
        set_bit(&mut self.words[at], id as usize, is_in);
        set_bit(&mut self.occupied[at / 64], at, self.words[at] != 0);
    }

    /// Its ids from `first` on, ascending.
    #[inline]
    pub fn from(&self, first: Id) -> impl Iterator<Item = Id> {
        let mut at = first as usize / 64;
        let mut word = self.words[at] & u64::MAX << (first % 64);
        std::iter::from_fn(move || {
            if word == 0 {
                at = self.word_after(at)?;
                word = self.words[at];
            }
            let id = 64 * at as Id + word.trailing_zeros();
            word &= word - 1;
            Some(id)
        })
    }

    /// An id above `start`, which is in it, such that all between the two are in it too.
    pub fn stretch_end(&self, start: Id) -> Id {
        start + (self.words[start as usize / 64] >> (start % 64)).trailing_ones()
    }

    #[inline]
    fn word_after(&self, at: usize) -> Option<usize> {
        let (start, skipped) = ((at + 1) / 64, (at + 1) % 64);
        self.occupied[start..].iter().zip(start..).find_map(|(&bits, group)| {
            let bits = if group == start { bits & u64::MAX << skipped } else { bits };
            (bits != 0).then(|| 64 * group + bits.trailing_zeros() as usize)
        })
    }
}

fn set_bit(word: &mut u64, bit: usize, value: bool) {
    *word = *word & !(1 << (bit % 64)) | u64::from(value) << (bit % 64);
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
                let gone = tree.range(first..).next().copied().filter(|_| random.bool());
                set.set(gone.unwrap_or(id), gone.is_none());
                _ = if let Some(gone) = gone { tree.remove(&gone) } else { tree.insert(id) };
                assert!(set.from(first).eq(tree.range(first..).copied()));
            }
        }
    }
}
