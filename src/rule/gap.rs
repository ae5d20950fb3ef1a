//! Spacing out alike elements.

use std::hash::Hash;

use super::definition::Operand::Count;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "gap",
    operands: &[Count],
    summary: "Only rows with at least K places between alike elements",
    demand: |rule, demands| match rule.count() {
        // A gap of 1 is a limit on runs, which has quicker ways to count and to draw.
        1 => rule.watch_alike(Watcher::MaxRun(1), demands),
        gap => rule.watch_alike(Watcher::Gap(gap), demands),
    },
};

impl<N> Rule<N> {
    /// At least `least` other places lie between any two equal elements. It must be at least 1.
    ///
    /// ```
    /// # use permgen::{Algorithm, Permutations, Rule};
    /// let rows = Permutations::unique(b"aabbcc", Algorithm::Lex)?;
    /// assert_eq!(rows.rules([Rule::gap(2)]).count()?, 6_u8.into());
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn gap(least: usize) -> Self {
        RULE.rule(least.try_into().unwrap_or(isize::MAX), [])
    }

    /// Like [`Rule::gap`], for the elements of `list` that have the same `key`. Others are free.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let songs = [("Abba", "SOS"), ("Abba", "Waterloo"), ("Blur", "Parklife"), ("Cher", "Believe")];
    /// let rows = Permutations::new(&songs).rules([Rule::gap_by(2, &songs, |song| song.0)]);
    /// assert_eq!(rows.count(), Ok(4_u8.into()));
    /// ```
    pub fn gap_by<K: Hash + Eq>(
        least: usize,
        list: impl IntoIterator<Item = N>,
        key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        Self::gap(least).among(list, key)
    }
}
