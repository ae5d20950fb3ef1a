//! A group side by side, in any order. The memory says whether its stretch has begun.

use super::definition::Operand::List;
use super::definition::{Definition, Rule};
use super::demands::{Automaton, Spacing, Verdict, Watcher};

pub const RULE: Definition = Definition {
    name: "together",
    operands: &[List],
    summary: "Only rows with the listed elements side by side",
    demand: |rule, demands| {
        let watcher = Watcher { automaton: &ONE_STRETCH, allowance: 1 };
        demands.watched.push((watcher, rule.names.clone()));
    },
};

static ONE_STRETCH: Automaton = Automaton {
    read: |has_begun, _, is_listed| match (has_begun, is_listed) {
        (_, true) => Verdict::Remember(1),
        (0, false) => Verdict::Remember(0),
        (_, false) => Verdict::Closes,
    },
    room: |_, _, _| usize::MAX,
    spacing: |_| Spacing::TOGETHER,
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
