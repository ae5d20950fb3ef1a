//! Different indices, drawn uniformly by the shuffle of Fisher and Yates in Durstenfeld's form,
//! stopped early.
//!
//! A seed must give the same indices for ever, so nothing is taken from a library but the ChaCha20
//! key stream. `docs/testing.md` states the rule, which must not change.

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

/// An entry's position, modulo 2^128, so that memory does not grow with the size of an index. Even
/// if two positions were to share a key, no index would come twice.
type Key = [u32; 4];

pub struct Sample {
    stream: ChaCha20Rng,
    total: BigUint,
    drawn: u32,
    /// The entries that a swap has changed. Each holds a number below `drawn`.
    swapped: FxHashMap<Key, u32>,
}

impl Sample {
    pub fn new(total: BigUint, seed: u64) -> Self {
        Self { stream: key_stream(seed), total, drawn: 0, swapped: FxHashMap::default() }
    }

    /// The next index. There must be one left.
    pub fn draw(&mut self) -> BigUint {
        let position = self.below(&(&self.total - self.drawn)) + self.drawn;
        let mut words = position.iter_u32_digits();
        let key: Key = std::array::from_fn(|_| words.next().unwrap_or(0));
        let displaced = self.swapped.get(&[self.drawn, 0, 0, 0]).copied().unwrap_or(self.drawn);
        self.drawn += 1;
        self.swapped.insert(key, displaced).map_or(position, BigUint::from)
    }

    fn below(&mut self, bound: &BigUint) -> BigUint {
        let bits = (bound - 1u8).bits();
        loop {
            let mut words: Vec<u32> =
                (0..bits.div_ceil(32)).map(|_| self.stream.next_u32()).collect();
            if let Some(top) = words.last_mut() {
                *top &= u32::MAX >> (bits.next_multiple_of(32) - bits);
            }
            let candidate = BigUint::new(words);
            if candidate < *bound {
                return candidate;
            }
        }
    }
}

/// The ChaCha20 key stream of a seed.
pub fn key_stream(seed: u64) -> ChaCha20Rng {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    ChaCha20Rng::from_seed(key)
}
