//! An element that a short row may not leave out.

use super::definition::Operand::Name;
use super::definition::{Definition, Rule};

pub const RULE: Definition = Definition {
    name: "require",
    operands: &[Name("A")],
    summary: "Only rows that hold A",
    demand: |rule, demands| demands.required.push(rule.names.clone()),
};

impl<N> Rule<N> {
    /// Some place holds `a`.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3]).length(2).rules([Rule::require(&3)]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&1, &3])));
    /// ```
    pub fn require(a: N) -> Self {
        RULE.rule(0, [a])
    }

    /// Some place holds an element of `list`.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3, 4]).length(2).rules([Rule::require_any(&[3, 4])]);
    /// assert_eq!(rows.count(), Ok(10_u8.into()));
    /// ```
    pub fn require_any(list: impl IntoIterator<Item = N>) -> Self {
        RULE.rule(0, list)
    }
}
