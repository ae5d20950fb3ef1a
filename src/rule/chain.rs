//! Steps in sequence: `before` for every two of a list.

use std::hash::Hash;

use itertools::Itertools;

use super::definition::Operand::List;
use super::definition::{Definition, Parts, Rule};

pub const RULE: Definition = Definition {
    name: "chain",
    operands: &[List],
    summary: "Only rows with the listed elements in the list's order",
    demand: |rule, demands| match &rule.parts {
        Parts::Groups(groups) if !groups.is_empty() => demands.in_input_order.extend(rule.sets()),
        // With no group at all the rule still counts as a chain, but one of no steps.
        _ => demands.chains.push(rule.steps()),
    },
};

impl<N> Rule<N> {
    /// [`Rule::before`] holds for every two of `list`, in its order.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3, 4]).rules([Rule::chain(&[4, 3, 1])]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&2, &4, &3, &1])));
    /// ```
    pub fn chain(list: impl IntoIterator<Item = N>) -> Self {
        RULE.rule(0, list)
    }

    /// The elements of `list` that have the same `key` stay in the input's order.
    ///
    /// Equal elements count as different here, so under [`unique`](crate::Permutations::unique)
    /// the input must not have a listed element twice.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let tracks = ["a1", "b1", "a2", "b2"];
    /// let rule = Rule::chain_by(&tracks, |track| &track[..1]);
    /// assert_eq!(Permutations::new(&tracks).rules([rule]).count(), Ok(6_u8.into()));
    /// ```
    pub fn chain_by<K: Hash + Eq>(
        list: impl IntoIterator<Item = N>,
        key: impl FnMut(N) -> K,
    ) -> Self
    where
        N: Copy,
    {
        Self::chain([]).among(list, key)
    }

    /// No element of `list` stands before one that has a smaller `key`. This is [`Rule::chain`]
    /// with a group of elements at each step.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let trials = [(2, "cat"), (1, "dog"), (2, "fox"), (1, "owl")];
    /// let by_block = Rule::sorted_by(&trials, |trial| trial.0);
    /// assert_eq!(Permutations::new(&trials).rules([by_block]).count(), Ok(4_u8.into()));
    /// ```
    pub fn sorted_by<K: Ord>(list: impl IntoIterator<Item = N>, key: impl FnMut(N) -> K) -> Self
    where
        N: Copy,
    {
        let rule = Self::chain(list);
        let keys: Vec<K> = rule.names.iter().copied().map(key).collect();
        let ascending: Vec<&K> = keys.iter().sorted().dedup().collect();
        let steps = keys.iter().map(|key| ascending.partition_point(|&other| other < key));
        Self { parts: Parts::Steps(steps.collect()), ..rule }
    }
}
