//! Different indices, drawn uniformly by the shuffle of Fisher and Yates in Durstenfeld's form,
//! stopped early.
//!
//! Think of a table that has each index at its own position. Draw k takes the entry at a random
//! position from k on, and moves the entry at position k into the gap. Only moved entries are stored:
//!
//! | draw | table from position k on | random position | index drawn | stored |
//! |---|---|---|---|---|
//! | 0 | `0 1 2 3 4` | 3 | 3 | 0 at position 3 |
//! | 1 | `1 2 0 4` | 3 | 0 | 1 at position 3 |
//! | 2 | `2 1 4` | 4 | 4 | 2 at position 4 |

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rustc_hash::FxHashMap;

use crate::math::random::{key_stream, up_to};

/// An entry's position, modulo 2^128, so that memory does not grow with the size of an index. Even
/// if two positions were to share a key, no index would come twice.
type Key = [u32; 4];

fn key_of(position: &BigUint) -> Key {
    let mut key: Key = [0; 4];
    for (word, digit) in key.iter_mut().zip(position.iter_u32_digits()) {
        *word = digit;
    }
    key
}

pub struct Sample {
    /// The index last drawn.
    pub index: BigUint,
    stream: ChaCha20Rng,
    /// How many indices have been drawn, and how many have not.
    drawn: u32,
    left: BigUint,
    /// By position: the entry that was moved there. Each such entry is below `drawn`.
    moved: FxHashMap<Key, u32>,
}

impl Sample {
    /// For the indices below `total`.
    pub fn new(total: BigUint, seed: u64) -> Self {
        Self {
            index: BigUint::ZERO,
            stream: key_stream(seed),
            drawn: 0,
            left: total,
            moved: FxHashMap::default(),
        }
    }

    /// The next index. There must be one left.
    pub fn draw(&mut self) -> &BigUint {
        self.left -= 1u32;
        let offset = up_to(&mut self.stream, &self.left);
        let position = offset + self.drawn;

        let front_key: Key = [self.drawn, 0, 0, 0];
        let front_entry = self.moved.get(&front_key).copied().unwrap_or(self.drawn);
        let replaced = self.moved.insert(key_of(&position), front_entry);
        self.index = match replaced {
            Some(entry) => entry.into(),
            None => position,
        };
        self.drawn += 1;
        &self.index
    }
}
