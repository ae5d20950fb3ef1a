//! A group side by side, in any order.

use std::hash::Hash;

use super::definition::Operand::List;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "together",
    operands: &[List],
    summary: "Only rows with the listed elements side by side",
    demand: |rule, demands| rule.watch(Watcher::Together, demands),
};

impl<N> Rule<N> {
    /// The places that hold elements of `list` are consecutive.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3, 4]).rules([Rule::together(&[1, 4])]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&1, &4, &2, &3])));
    /// ```
    pub fn together(list: impl IntoIterator<Item = N>) -> Self {
        RULE.rule(0, list)
    }

    /// [`Rule::together`] holds for each group: the elements of `list` that have the same `key`.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let tracks = ["a1", "b1", "a2", "b2"];
    /// let rule = Rule::together_by(&tracks, |track| &track[..1]);
    /// assert_eq!(Permutations::new(&tracks).rules([rule]).count(), Ok(8_u8.into()));
    /// ```
    pub fn together_by<K: Hash + Eq>(
        list: impl IntoIterator<Item = N>,
        key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        Self::together([]).among(list, key)
    }
}
