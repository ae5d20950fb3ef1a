//! What shrinking starts from, keeps, and ends with.

use std::cmp::Ordering;

/// Two orders of the same elements, of which one passes a test and one fails it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disagreement<T> {
    /// The row that passes.
    pub pass: Vec<T>,
    /// The row that fails.
    pub fail: Vec<T>,
}

impl<T> Disagreement<T> {
    /// Two rows with their results, if those differ. The row with the greater result passes, as
    /// `true` is greater than `false`.
    pub(crate) fn of<R: Ord>(one: (Vec<T>, R), other: (Vec<T>, R)) -> Option<Self> {
        match one.1.cmp(&other.1) {
            Ordering::Greater => Some(Self { pass: one.0, fail: other.0 }),
            Ordering::Less => Some(Self { pass: other.0, fail: one.0 }),
            Ordering::Equal => None,
        }
    }

    pub(crate) fn map<U>(&self, mut change: impl FnMut(&[T]) -> Vec<U>) -> Disagreement<U> {
        Disagreement { pass: change(&self.pass), fail: change(&self.fail) }
    }
}
