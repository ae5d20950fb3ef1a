//! A limit on alike neighbours.

use std::hash::Hash;

use super::definition::Operand::Count;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "max-run",
    operands: &[Count],
    summary: "Only rows with at most K alike elements side by side",
    demand: |rule, demands| rule.watch_alike(Watcher::MaxRun(rule.count()), demands),
};

impl<N> Rule<N> {
    /// No more than `most` neighbouring places hold equal elements. It must be at least 1.
    ///
    /// ```
    /// # use permgen::{Algorithm, Permutations, Rule};
    /// let rows = Permutations::unique(b"mississippi", Algorithm::Lex)?;
    /// assert_eq!(rows.rules([Rule::max_run(1)]).count()?, 2016_u32.into());
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn max_run(most: usize) -> Self {
        RULE.rule(most.try_into().unwrap_or(isize::MAX), [])
    }

    /// Like [`Rule::max_run`], for the elements of `list` that have the same `key`. Others are
    /// free.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let trials = ["r1", "r2", "r3", "b1"];
    /// let rule = Rule::max_run_by(2, &trials, |trial| &trial[..1]);
    /// assert_eq!(Permutations::new(&trials).rules([rule]).count(), Ok(12_u8.into()));
    /// ```
    pub fn max_run_by<K: Hash + Eq>(
        most: usize,
        list: impl IntoIterator<Item = N>,
        key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        Self::max_run(most).among(list, key)
    }
}
