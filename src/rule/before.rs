//! Precedence. The full rows that keep such rules are the linear extensions of a partial order.

use super::definition::Operand::Name;
use super::definition::{Definition, Rule};

pub const RULE: Definition = Definition {
    name: "before",
    operands: &[Name("A"), Name("B")],
    summary: "Only rows in which no B stands before an A",
    demand: |rule, demands| demands.chains.push(rule.steps()),
};

impl<N> Rule<N> {
    /// No `b` stands before an `a`. A row that lacks either keeps the rule.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3]).rules([Rule::before(&3, &1)]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&2, &3, &1])));
    /// ```
    pub fn before(a: N, b: N) -> Self {
        RULE.rule(0, [a, b])
    }
}
