//! The random numbers of one `--random` row. `docs/reference.md` states the recipe, which must not
//! change.
//!
//! Each row has a generator of its own, so any row can be drawn by itself: xoshiro256++ (Blackman
//! and Vigna, "Scrambled Linear Pseudorandom Number Generators", 2021), started from that row's
//! part of the seed's key stream.

use num_bigint::BigUint;
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::random::{self, key_stream};

/// The state of one row's dice, in the 32-bit words of the key stream.
const STATE_WORDS: usize = 8;

/// Deals the dice of one row after another. A key has 2^64 streams, and each serves 2^64 rows.
pub struct Dealer {
    stream: ChaCha20Rng,
    /// The number of the next row, modulo 2^128. Its high half picks the stream.
    next_row: u128,
}

impl Dealer {
    /// Starts at row `first`.
    pub fn new(seed: u64, first: &BigUint) -> Self {
        let mut halves = first.iter_u64_digits();
        let low = halves.next().unwrap_or(0);
        let high = halves.next().unwrap_or(0);
        let next_row = (u128::from(high) << 64) | u128::from(low);
        let mut dealer = Self { stream: key_stream(seed), next_row };
        dealer.seek();
        dealer
    }

    /// The dice of the next row.
    #[inline]
    pub fn deal(&mut self) -> Dice {
        let mut state = [0; 4 * STATE_WORDS];
        self.stream.fill_bytes(&mut state);
        self.next_row = self.next_row.wrapping_add(1);
        let opens_a_stream = self.next_row as u64 == 0;
        if opens_a_stream {
            self.seek();
        }
        Dice(Xoshiro256PlusPlus::from_seed(state))
    }

    /// Moves to the next row's part of the key stream.
    fn seek(&mut self) {
        let row_in_stream = self.next_row as u64;
        self.stream.set_stream((self.next_row >> 64) as u64);
        self.stream.set_word_pos(STATE_WORDS as u128 * u128::from(row_in_stream));
    }
}

#[derive(Clone)]
pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// The same for every run, for choices that must not depend on a seed.
    pub fn fixed() -> Self {
        Dealer::new(0, &BigUint::ZERO).deal()
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    #[inline]
    pub fn coin(&mut self) -> bool {
        self.bits() >> 63 == 1
    }

    /// A uniform number that is at least 0 and below 1, with the 53 bits of an `f64`.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A uniform number below `bound`, by Lemire's method ("Fast Random Integer Generation in an
    /// Interval", 2019).
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let bound = bound as u64;
        loop {
            let product = u128::from(self.bits()) * u128::from(bound);
            // The high half is fair once the low halves below 2^64 mod `bound` are rejected. The
            // first test mostly spares the division.
            let low_half = product as u64;
            if low_half >= bound || low_half >= bound.wrapping_neg() % bound {
                return (product >> 64) as usize;
            }
        }
    }

    /// A uniform number below `bound`, of any size.
    pub fn below_big(&mut self, bound: &BigUint) -> BigUint {
        random::up_to(&mut self.0, &(bound - 1u8))
    }

    /// A position in `weights`, with a chance in proportion to its entry. Not all may be zero.
    pub fn pick(&mut self, weights: &[BigUint]) -> usize {
        let total: BigUint = weights.iter().sum();
        let mut drawn = self.below_big(&total);
        let mut position: usize = 0;
        while drawn >= weights[position] {
            drawn -= &weights[position];
            position += 1;
        }
        position
    }

    /// Fills the first `places` at random from all of `items` (Fisher and Yates; Durstenfeld,
    /// "Algorithm 235: Random Permutation", 1964).
    #[inline]
    pub fn shuffle<T>(&mut self, items: &mut [T], places: usize) {
        for place in 0..places {
            let other = place + self.below(items.len() - place);
            items.swap(place, other);
        }
    }
}
