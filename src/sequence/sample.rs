//! Different indices, drawn uniformly by the shuffle of Fisher and Yates in Durstenfeld's form,
//! stopped early.

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rustc_hash::FxHashMap;

use crate::math::random::{key_stream, up_to};

/// An entry's position, modulo 2^128, so that memory does not grow with the size of an index. Even
/// if two positions were to share a key, no index would come twice.
type Key = [u32; 4];

pub struct Sample {
    /// The index last drawn.
    pub index: BigUint,
    stream: ChaCha20Rng,
    /// The last position, counted from the first one that is left.
    last: BigUint,
    drawn: u32,
    /// The entries that a swap has changed. Each holds a number below `drawn`.
    swapped: FxHashMap<Key, u32>,
}

impl Sample {
    pub fn new(total: BigUint, seed: u64) -> Self {
        let (index, stream) = (BigUint::ZERO, key_stream(seed));
        Self { index, stream, last: total, drawn: 0, swapped: FxHashMap::default() }
    }

    /// The next index. There must be one left.
    pub fn draw(&mut self) -> &BigUint {
        self.last -= 1u32;
        self.index = up_to(&mut self.stream, &self.last) + self.drawn;
        let mut words = self.index.iter_u32_digits();
        let key: Key = std::array::from_fn(|_| words.next().unwrap_or(0));
        let displaced = self.swapped.get(&[self.drawn, 0, 0, 0]).copied().unwrap_or(self.drawn);
        self.drawn += 1;
        if let Some(entry) = self.swapped.insert(key, displaced) {
            self.index = entry.into();
        }
        &self.index
    }
}
