//! An element kept from a given place.

use super::definition::Operand::{Name, Place};
use super::definition::{Definition, Rule};
use super::demands;

pub const RULE: Definition = Definition {
    name: "avoid",
    operands: &[Place, Name("A")],
    summary: "Only rows without A at PLACE",
    demand: |rule, demands| demands.avoided.push((demands::Place(rule.number), rule.names.clone())),
};

impl<N> Rule<N> {
    /// `a` is not at `place`, which counts as in [`Rule::fix`]. A row that is too short to have
    /// that place keeps the rule.
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let rows = Permutations::new(&[1, 2, 3]).rules([Rule::avoid(-1, &3)]);
    /// assert_eq!(rows.row(0_u8), Ok(Some(vec![&1, &3, &2])));
    /// ```
    pub fn avoid(place: isize, a: N) -> Self {
        RULE.rule(place, [a])
    }
}
