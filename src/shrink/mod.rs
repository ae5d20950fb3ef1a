//! From two rows that disagree under a test to the few elements that matter.
//!
//! Rows here are lists of labels, so elements that read the same are never told apart.

mod disagreement;
mod memo;
mod needs;
mod path;
mod shrinker;

use std::collections::HashMap;
use std::convert::Infallible;
use std::hash::Hash;

use itertools::Itertools;

pub use disagreement::Disagreement;
pub use memo::Memo;
pub use needs::Needs;
pub use shrinker::Shrinker;

use crate::rule::Label;

/// Shrinks two orders of the same elements, of which one `passes` and the other does not.
///
/// The rows of the result differ by one swap of neighbours, and no element can be dropped from both
/// without losing the disagreement. `passes` is given rows of some of the elements, and never the
/// same row twice. If two of n elements are the cause, that is about 2 log₂ n rows.
///
/// It is `None` if the rows hold different elements, or if both pass or both fail.
///
/// ```
/// // Nothing can be read once the file is closed.
/// let passes = |row: &[&str]| !row.iter().skip_while(|&&s| s != "close").any(|&s| s == "read");
/// let (one, other) = (["log", "read", "seek", "close"], ["close", "seek", "log", "read"]);
///
/// let found = permgen::shrink(&one, &other, passes).unwrap();
/// assert_eq!(found.pass, ["read", "close"]);
/// assert_eq!(found.fail, ["close", "read"]);
/// ```
pub fn shrink<T: Clone + Eq + Hash>(
    one: &[T],
    other: &[T],
    mut passes: impl FnMut(&[T]) -> bool,
) -> Option<Disagreement<T>> {
    if one.iter().counts() != other.iter().counts() {
        return None;
    }
    let label_of: HashMap<&T, Label> = one.iter().zip(0..).collect();
    let labels = |row: &[T]| row.iter().map(|element| label_of[element]).collect_vec();
    let elements = |row: &[Label]| row.iter().map(|&label| one[label].clone()).collect_vec();
    let mut memo: Memo<bool> = Memo::default();
    let mut test =
        |row: &[Label]| memo.get_or_run(row, || Ok::<_, Infallible>(passes(&elements(row))));

    let (first, second) = (labels(one), labels(other));
    let Ok(first_passes) = test(&first);
    let Ok(second_passes) = test(&second);
    let start = Disagreement::of((first, first_passes), (second, second_passes))?;
    let mut shrinker = Shrinker::new(start, Needs::new(one.len(), &[]));
    let Ok(()) = shrinker.run(&mut test);
    Some(shrinker.best().map(elements))
}
