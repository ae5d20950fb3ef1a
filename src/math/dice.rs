//! The random numbers of one `--random` row. `docs/testing.md` states the recipe, which must not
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

/// Deals the dice of one row after another.
pub struct Dealer {
    stream: ChaCha20Rng,
    next: u128,
}

impl Dealer {
    pub fn new(seed: u64, first: &BigUint) -> Self {
        let next =
            first.iter_u64_digits().take(2).rfold(0, |high, low| high << 64 | u128::from(low));
        let mut dealer = Self { stream: key_stream(seed), next };
        dealer.seek();
        dealer
    }

    #[inline]
    pub fn deal(&mut self) -> Dice {
        let mut state = [0; 32];
        self.stream.fill_bytes(&mut state);
        self.next = self.next.wrapping_add(1);
        if self.next as u64 == 0 {
            self.seek();
        }
        Dice(Xoshiro256PlusPlus::from_seed(state))
    }

    fn seek(&mut self) {
        self.stream.set_stream((self.next >> 64) as u64);
        self.stream.set_word_pos(8 * u128::from(self.next as u64));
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

    /// A uniform number below `bound`, by Lemire's method ("Fast Random Integer Generation in an
    /// Interval", 2019).
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        let bound = bound as u64;
        loop {
            let product = u128::from(self.bits()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as usize;
            }
        }
    }

    pub fn below_big(&mut self, bound: &BigUint) -> BigUint {
        random::up_to(&mut self.0, &(bound - 1u8))
    }

    /// A position in `weights`, with a chance in proportion to its entry. Not all may be zero.
    pub fn pick(&mut self, weights: &[BigUint]) -> usize {
        let (drawn, mut sum) = (self.below_big(&weights.iter().sum()), BigUint::ZERO);
        let is_reached = |weight: &BigUint| {
            sum += weight;
            sum > drawn
        };
        weights.iter().position(is_reached).expect("the draw is below the sum")
    }

    /// Fills the first `places` at random from all of `items` (Fisher and Yates; Durstenfeld,
    /// "Algorithm 235: Random Permutation", 1964).
    #[inline]
    pub fn shuffle<T>(&mut self, items: &mut [T], places: usize) {
        for place in 0..places {
            items.swap(place, place + self.below(items.len() - place));
        }
    }
}
