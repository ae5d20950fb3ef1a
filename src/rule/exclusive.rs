//! Alternatives: the first of a group to be used shuts out the rest.

use std::hash::Hash;

use super::definition::Operand::List;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "exclusive",
    operands: &[List],
    summary: "Only rows with at most one of the listed elements",
    demand: |rule, demands| rule.watch(Watcher::AtMostOne, demands),
};

impl<N> Rule<N> {
    /// At most one place holds an element of `list`.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3]).length(2).rules([Rule::exclusive(&[1, 2])]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&1, &3])));
    /// ```
    pub fn exclusive(list: impl IntoIterator<Item = N>) -> Self {
        RULE.rule(0, list)
    }

    /// [`Rule::exclusive`] holds for each group: the elements of `list` that have the same `key`.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let players = ["a1", "a2", "b1", "b2"];
    /// let rule = Rule::exclusive_by(&players, |player| &player[..1]);
    /// assert_eq!(Permutations::new(&players).length(2).rules([rule]).count(), Ok(8_u8.into()));
    /// ```
    pub fn exclusive_by<K: Hash + Eq>(
        list: impl IntoIterator<Item = N>,
        key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        Self::exclusive([]).among(list, key)
    }
}
