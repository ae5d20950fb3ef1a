//! No two of a group side by side: their runs are one place long.

use super::definition::Operand::List;
use super::definition::{Definition, Parts, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "apart",
    operands: &[List],
    summary: "Only rows with no two listed elements side by side",
    demand: |rule, demands| match rule.parts {
        // On the groups of a field the rule is exactly `gap 1`, so a seed gives the same rows.
        Parts::Groups(_) => rule.watch_alike(Watcher::MaxRun(1), demands),
        _ => rule.watch(Watcher::MaxRun(1), demands),
    },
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
