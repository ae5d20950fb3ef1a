//! Several lists merged, each in its own order: chains that go by position in the input.

use super::definition::{Definition, Parts, Rule};

/// This rule follows from how the input is given, so it is not among [`ALL`](super::ALL).
pub const RULE: Definition = Definition {
    name: "interleave",
    operands: &[],
    summary: "Only rows with each list in its own order",
    demand: |rule, demands| {
        let Parts::Lists(lengths) = &rule.parts else { return };
        demands.interleavings.push(lengths.clone());
    },
};

impl<N> Rule<N> {
    /// The input is several lists of these `lengths`, joined, and each list stays in its own order.
    /// Equal elements count as different, so this rule cannot go with
    /// [`unique`](crate::Permutations::unique).
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let steps = ['a', 'b', 'x', 'y'];
    /// let rows = Permutations::new(&steps).rules([Rule::interleave([2, 2])]);
    /// let rows = rows.iter().map(|row| String::from_iter(row.unwrap()));
    /// assert!(rows.eq(["abxy", "axby", "axyb", "xaby", "xayb", "xyab"]));
    /// ```
    pub fn interleave(lengths: impl IntoIterator<Item = usize>) -> Self {
        Self { parts: Parts::Lists(lengths.into_iter().collect()), ..RULE.rule(0, []) }
    }
}
