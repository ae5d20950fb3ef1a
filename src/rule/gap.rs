//! Spacing out alike elements. The memory is how many more places must pass before the next one.

use std::hash::Hash;

use super::definition::Operand::Count;
use super::definition::{Definition, Rule};
use super::demands::{Automaton, Spacing, Verdict, Watcher};
use super::max_run::runs_of_at_most;

pub const RULE: Definition = Definition {
    name: "gap",
    operands: &[Count],
    summary: "Only rows with at least K places between alike elements",
    demand: |rule, demands| match rule.count() {
        // Limited runs have closed forms.
        1 => rule.watch_alike(runs_of_at_most(1), demands),
        allowance => rule.watch_alike(Watcher { automaton: &WIDE_GAPS, allowance }, demands),
    },
};

static WIDE_GAPS: Automaton = Automaton {
    read: |wait, least, is_listed| match is_listed {
        true if wait > 0 => Verdict::Breaks,
        true => Verdict::Remember(least),
        false => Verdict::Remember(wait.saturating_sub(1)),
    },
    // After the wait one more fits, and then one for each further gap.
    room: |wait, least, unlisted| {
        unlisted.checked_sub(wait as usize).map_or(0, |spare| 1 + spare / least as usize)
    },
    spacing: |least| Spacing::at_least(1, least as usize + 1),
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
