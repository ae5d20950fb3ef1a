//! Random numbers that a seed must give for ever.
//!
//! So libraries supply only raw bits, here from ChaCha20 (Bernstein, "ChaCha, a Variant of
//! Salsa20", 2008). `docs/testing.md` states the recipe, which must not change.

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub fn key_stream(seed: u64) -> ChaCha20Rng {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    ChaCha20Rng::from_seed(key)
}

/// A uniform number from 0 to `last`, by rejection.
pub fn up_to(stream: &mut impl Rng, last: &BigUint) -> BigUint {
    let bits = last.bits();
    loop {
        let mut words = (0..bits)
            .step_by(32)
            .map(|used| stream.next_u32() & u32::MAX >> (used + 32).saturating_sub(bits));
        let candidate = if bits <= 64 {
            let low = words.next().unwrap_or(0);
            BigUint::from(u64::from(words.next().unwrap_or(0)) << 32 | u64::from(low))
        } else {
            BigUint::new(words.collect())
        };
        if candidate <= *last {
            return candidate;
        }
    }
}
