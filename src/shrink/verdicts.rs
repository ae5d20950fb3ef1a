//! The results so far, so that no row is run twice.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A million long rows would not fit in memory, so each is known by a hash of 128 bits.
#[derive(Default)]
pub struct Verdicts<T>(HashMap<[u64; 2], T>);

impl<T: Clone> Verdicts<T> {
    /// The result of `row`. Only a new row is `run`.
    pub fn get_or_run<E>(
        &mut self,
        row: impl Hash,
        run: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let key = [0_u8, 1].map(|salt| {
            let mut hasher = DefaultHasher::new();
            (salt, &row).hash(&mut hasher);
            hasher.finish()
        });
        match self.0.get(&key) {
            Some(result) => Ok(result.clone()),
            None => run().inspect(|result| _ = self.0.insert(key, result.clone())),
        }
    }
}
