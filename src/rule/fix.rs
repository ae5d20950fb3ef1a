//! An element at a given place.

use super::definition::Operand::{Name, Place};
use super::definition::{Definition, Rule};
use super::demands;

pub const RULE: Definition = Definition {
    name: "fix",
    operands: &[Place, Name("A")],
    summary: "Only rows with A at PLACE: 1 is the first, -1 the last",
    demand: |rule, demands| demands.fixed.push((demands::Place(rule.number), rule.names.clone())),
};

impl<N> Rule<N> {
    /// The row has `a` at `place`, counted from 1 at its start or from -1 at its end.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3]).rules([Rule::fix(2, &1)]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&2, &1, &3])));
    /// ```
    pub fn fix(place: isize, a: N) -> Self {
        RULE.rule(place, [a])
    }

    /// The row has some element of `list` at `place`. For the opposite, give [`Rule::avoid`] for
    /// each of them.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3]).rules([Rule::fix_any(1, &[2, 3])]);
    /// assert_eq!(rows.count(), Ok(4_u8.into()));
    /// ```
    pub fn fix_any(place: isize, list: impl IntoIterator<Item = N>) -> Self {
        RULE.rule(place, list)
    }
}
