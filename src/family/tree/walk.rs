//! What a family says of its tree, and the step from one leaf to the next.

use crate::algo::Id;
use crate::error::{Result, Work};
use crate::math::budget::{self, refuse_if};

/// A tree of prefixes, and one prefix in it. The prefixes that have no open place are the rows.
pub trait Tree: Send + 'static {
    fn prefix(&self) -> &[Id];

    fn open_places(&self) -> usize;

    /// Fills the next place with a mover that is allowed.
    fn push(&mut self, id: Id);

    /// Undoes the last `push`.
    fn pop(&mut self) -> Option<Id>;

    /// The ids from `first` on that an open place might take, ascending. A `push` adds none.
    fn movers(&self, first: Id) -> impl Iterator<Item = Id>;

    /// Whether a mover may take the next place. At the last place the answer must be exact.
    fn allows(&self, _mover: Id) -> bool {
        true
    }

    /// Lists in `ids`, which is empty, up to `most` of the movers that may take the last place,
    /// starting with `first`, which may.
    fn list_allowed(&self, first: Id, most: usize, ids: &mut Vec<Id>) {
        ids.extend(self.movers(first).filter(|&id| self.allows(id)).take(most));
    }

    /// Whether it shows already that no row starts with the prefix.
    fn is_dead_end(&mut self) -> bool {
        false
    }

    /// Appends to `key` all that decides how the open places can be filled with `movers`, besides
    /// how many there are of both. The less it says of which ids they are, the more is shared.
    fn describe(&self, movers: &[Id], key: &mut Vec<u32>);

    /// The length of the shortest prefix of the current row that `describe` can speak for.
    fn described_from(&self) -> usize {
        0
    }

    /// The work done so far, in steps of some ten nanoseconds, if there are dead ends to bound.
    fn effort(&self) -> u64 {
        0
    }

    /// Moves to the first row after all that start with the prefix, if there is one. Returns the
    /// first place that has changed.
    fn next_row(&mut self) -> Result<Option<usize>> {
        self.pop().map_or(Ok(None), |last| self.complete(last + 1))
    }

    /// The same for the first row that has an id from `first` on at the next place, or comes later.
    fn complete(&mut self, mut first: Id) -> Result<Option<usize>> {
        let (mut changed, hopeless) = (self.prefix().len(), self.effort() + budget::SEARCH);
        while self.open_places() > 0 {
            refuse_if(self.effort() > hopeless, Work::Search)?;
            let next = self.movers(first).find(|&id| self.allows(id));
            if let Some(id) = next {
                self.push(id);
                first = 0;
            }
            if next.is_none() || self.is_dead_end() {
                let Some(last) = self.pop() else { return Ok(None) };
                (first, changed) = (last + 1, changed.min(self.prefix().len()));
            }
        }
        Ok(Some(changed))
    }
}
