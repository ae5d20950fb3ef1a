//! Alternatives: the first of a group to be used shuts out the rest.

use super::definition::Operand::List;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "exclusive",
    operands: &[List],
    summary: "Only rows with at most one of the listed elements",
    demand: |rule, demands| demands.watched.push((Watcher::AtMostOne, rule.names.clone())),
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
}
