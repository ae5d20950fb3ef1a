//! No two of a group side by side: their runs are one place long.

use super::definition::Operand::List;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "apart",
    operands: &[List],
    summary: "Only rows with no two listed elements side by side",
    demand: |rule, demands| demands.watched.push((Watcher::MaxRun(1), rule.names.clone())),
};

impl<N> Rule<N> {
    /// No two neighbouring places both hold elements of `list`.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3, 4]).rules([Rule::apart(&[1, 2])]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&1, &3, &2, &4])));
    /// ```
    pub fn apart(list: impl IntoIterator<Item = N>) -> Self {
        RULE.rule(0, list)
    }
}
