//! Different indices, drawn uniformly. A seed must give the same ones for ever, so the rule uses
//! nothing of a library but the ChaCha20 key stream:
//!
//! 1. The key is the seed's 8 bytes, least significant first, then 24 zero bytes. The nonce and
//!    the block counter start at zero. The stream is read as little-endian 32-bit words.
//! 2. To draw below B, let b be the bit length of B - 1. Read ceil(b / 32) words, least
//!    significant first, keep the low b bits, and start again unless the result is below B.
//! 3. Draw i, from 0, swaps entry i of the list 0, 1, ..., total - 1 with the entry that is a draw
//!    below total - i further on, and yields the new entry i. This is the shuffle of Fisher and
//!    Yates in Durstenfeld's form, stopped early.

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

/// An entry's position, modulo 2^128, so that memory does not grow with the size of an index. Two
/// positions in the largest sample share a key with odds of 1 in 10^24, and even then no index
/// would come twice.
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
