//! Tables that are kept for later blocks, in bounded memory.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// When the tables have grown to this size, they are begun again.
const MOST_BYTES: usize = 8 << 20;

pub struct Cache<K, T> {
    tables: FxHashMap<K, T>,
    bytes: usize,
}

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Self { tables: FxHashMap::default(), bytes: 0 }
    }
}

impl<K: Hash + Eq, T> Cache<K, T> {
    /// The table for `key`. If there is none, `make` gives it, and its size in bytes.
    #[inline]
    pub fn get(&mut self, key: K, make: impl FnOnce() -> (T, usize)) -> &T {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.tables.entry(key).or_insert_with(|| {
            let (table, bytes) = make();
            self.bytes += 2 * size_of::<(K, T)>() + bytes;
            table
        })
    }
}
