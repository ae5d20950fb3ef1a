//! Tables that are kept for later blocks, in bounded memory.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// When the tables have grown past this size, all of them are dropped.
const MOST_BYTES: usize = 8 << 20;

/// Tables of type `T` by key. Any table may be dropped, and is then made again.
pub struct Cache<K, T> {
    tables: FxHashMap<K, T>,
    /// Roughly the memory that `tables` holds.
    bytes: usize,
}

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Self { tables: FxHashMap::default(), bytes: 0 }
    }
}

impl<K: Hash + Eq, T> Cache<K, T> {
    /// The table for `key`. If there is none, `make` builds it, and `heap_bytes` says how much
    /// memory it holds.
    #[inline]
    pub fn get(
        &mut self,
        key: K,
        make: impl FnOnce() -> T,
        heap_bytes: impl FnOnce(&T) -> usize,
    ) -> &T {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        match self.tables.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let table = make();
                // A hash map may be half empty, so an entry counts twice.
                self.bytes += 2 * size_of::<(K, T)>() + heap_bytes(&table);
                unknown.insert(table)
            }
        }
    }
}
