//! A limit on alike neighbours. The memory is the length of the run that the prefix ends in.

use std::hash::Hash;

use super::definition::Operand::Count;
use super::definition::{Definition, Rule};
use super::demands::{Automaton, Spacing, Verdict, Watcher};

pub const RULE: Definition = Definition {
    name: "max-run",
    operands: &[Count],
    summary: "Only rows with at most K alike elements side by side",
    demand: |rule, demands| rule.watch_alike(runs_of_at_most(rule.count()), demands),
};

pub fn runs_of_at_most(allowance: u32) -> Watcher {
    Watcher { automaton: &SHORT_RUNS, allowance }
}

static SHORT_RUNS: Automaton = Automaton {
    read: |run, most, is_listed| match is_listed {
        true if run == most => Verdict::Breaks,
        true => Verdict::Remember(run + 1),
        false => Verdict::Remember(0),
    },
    // Each unlisted element makes room for one more run.
    room: |run, most, unlisted| (most as usize).saturating_mul(unlisted + 1) - run as usize,
    spacing: |most| Spacing::at_least(most as usize, most as usize + 1),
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
