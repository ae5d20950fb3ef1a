//! Random numbers that a seed must give for ever.
//!
//! So libraries supply only raw bits, here from ChaCha20 (Bernstein, "ChaCha, a Variant of
//! Salsa20", 2008). `docs/reference.md` states the recipe, which must not change.

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The bits of a seed, which is the start of the key.
pub fn key_stream(seed: u64) -> ChaCha20Rng {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    ChaCha20Rng::from_seed(key)
}

/// A uniform number from 0 to `last`, by rejection.
pub fn up_to(stream: &mut impl Rng, last: &BigUint) -> BigUint {
    let bits = last.bits();
    loop {
        let candidate = random_bits(stream, bits);
        if candidate <= *last {
            return candidate;
        }
    }
}

/// A uniform number of so many `bits`, made from 32-bit words, the lowest first.
#[inline]
fn random_bits(stream: &mut impl Rng, bits: u64) -> BigUint {
    // A number that fits a machine word needs no list of words.
    if bits <= 64 {
        let low = if bits > 0 { next_word(stream, bits) } else { 0 };
        let high = if bits > 32 { next_word(stream, bits - 32) } else { 0 };
        return BigUint::from((u64::from(high) << 32) | u64::from(low));
    }
    let mut words: Vec<u32> = vec![0; bits.div_ceil(32) as usize];
    for (position, word) in words.iter_mut().enumerate() {
        *word = next_word(stream, bits - 32 * position as u64);
    }
    BigUint::new(words)
}

/// The next word of `stream`, cut down to its low bits if fewer than 32 are still wanted.
#[inline]
fn next_word(stream: &mut impl Rng, bits_wanted: u64) -> u32 {
    let unwanted = 32 - bits_wanted.min(32);
    stream.next_u32() & (u32::MAX >> unwanted)
}
