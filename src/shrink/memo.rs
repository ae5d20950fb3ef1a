//! The results so far, so that no row is run twice.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A million long rows would not fit in memory, so each is known by a hash of 128 bits.
#[derive(Default)]
pub struct Memo<T>(HashMap<[u64; 2], T>);

impl<T: Clone> Memo<T> {
    /// The result of `row`. Only a new row is `run`.
    pub fn get_or_run<E>(
        &mut self,
        row: impl Hash,
        run: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let key = [hash(0, &row), hash(1, &row)];
        if let Some(result) = self.0.get(&key) {
            return Ok(result.clone());
        }
        let result = run()?;
        self.0.insert(key, result.clone());
        Ok(result)
    }
}

fn hash(salt: u8, row: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    (salt, row).hash(&mut hasher);
    hasher.finish()
}
