//! A group side by side, in any order.

use super::definition::Operand::List;
use super::definition::{Definition, Rule};
use super::watcher::Watcher;

pub const RULE: Definition = Definition {
    name: "together",
    operands: &[List],
    summary: "Only rows with the listed elements side by side",
    demand: |rule, demands| demands.watched.push((Watcher::Together, rule.names.clone())),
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
}
