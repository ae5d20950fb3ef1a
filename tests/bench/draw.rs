//! Inputs that nobody has tuned for: they are drawn anew for each run, from a seed that it prints.

use std::hash::{BuildHasher, RandomState};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use itertools::Itertools;

pub static SEED: LazyLock<u64> = LazyLock::new(|| match std::env::var("PERMGEN_BENCH_SEED") {
    Ok(seed) => seed.parse().expect("PERMGEN_BENCH_SEED is a number"),
    Err(_) => RandomState::new().hash_one(0) % 1_000_000,
});

pub struct Draw(fastrand::Rng);

impl Draw {
    pub fn new() -> Self {
        Self(fastrand::Rng::with_seed(*SEED))
    }

    pub fn word(&mut self, letters: RangeInclusive<usize>) -> String {
        (0..self.0.usize(letters)).map(|_| self.0.lowercase()).collect()
    }

    /// Different words.
    pub fn words(&mut self, words: usize, letters: RangeInclusive<usize>) -> Vec<String> {
        std::iter::repeat_with(|| self.word(letters.clone())).unique().take(words).collect()
    }

    /// Different letters and digits.
    pub fn chars(&mut self, chars: usize) -> Vec<String> {
        std::iter::repeat_with(|| self.0.alphanumeric().into()).unique().take(chars).collect()
    }

    /// Some of `elements` in a random order, as a list.
    pub fn list(&mut self, elements: &[String], names: usize) -> Vec<String> {
        let mut list = elements.to_vec();
        self.0.shuffle(&mut list);
        list.split_off(elements.len() - names)
    }

    pub fn one_of<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.0.usize(..choices.len())]
    }

    pub fn number(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0.usize(range)
    }
}
