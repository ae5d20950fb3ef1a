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

    /// The *movers* from `first` on, ascending: the ids that some open place might take. A `push`
    /// adds no mover.
    fn movers(&self, first: Id) -> impl Iterator<Item = Id>;

    /// Whether a mover may take the next place. Before the last place, a yes may still lead to a
    /// dead end. At the last place, a yes must make a row.
    fn allows(&self, _mover: Id) -> bool {
        true
    }

    /// Lists in the empty `ids` up to `most` of the movers that may take the last place. The list
    /// starts with `first`, which is such a mover.
    fn list_allowed(&self, first: Id, most: usize, ids: &mut Vec<Id>) {
        ids.extend(self.movers(first).filter(|&id| self.allows(id)).take(most));
    }

    /// Whether a quick test shows that no row starts with the prefix.
    fn is_dead_end(&mut self) -> bool {
        false
    }

    /// Appends to `key` all that decides how the open places can be filled with `movers`. The key
    /// already has the number of open places and the number of movers. Prefixes with equal keys
    /// share their endings, so the less a key says of which ids the movers are, the better.
    fn describe(&self, movers: &[Id], key: &mut Vec<u32>);

    /// The length of the shortest prefix of the current row for which `describe` tells enough. The
    /// endings of shorter prefixes are never shared.
    fn described_from(&self) -> usize {
        0
    }

    /// The work done so far, in steps of some ten nanoseconds. The budgets of searches and walks
    /// are held against it, so a tree that needs neither may leave it at 0.
    fn effort(&self) -> u64 {
        0
    }

    /// The smallest mover from `first` on that may take the next place.
    #[inline]
    fn first_allowed(&self, first: Id) -> Option<Id> {
        self.movers(first).find(|&id| self.allows(id))
    }

    /// Moves to the first row after all that start with the prefix, if there is one. Returns the
    /// first place that has changed.
    fn next_row(&mut self) -> Result<Option<usize>> {
        match self.pop() {
            Some(last) => self.complete(last + 1),
            None => Ok(None),
        }
    }

    /// Moves to the first row that is not before the prefix followed by the id `first`. Returns the
    /// first place that has changed, or `None` if there is no such row.
    ///
    /// In the rows of `a b c`, from the prefix `b`, `complete(c)` moves to `b c a` and returns 1.
    /// `complete(c + 1)` has to go back, so it moves to `c a b` and returns 0.
    fn complete(&mut self, mut first: Id) -> Result<Option<usize>> {
        let mut changed_place = self.prefix().len();
        let limit = self.effort() + budget::SEARCH;
        while self.open_places() > 0 {
            refuse_if(self.effort() > limit, Work::Search)?;
            // Go down: fill the next place.
            if let Some(id) = self.first_allowed(first) {
                self.push(id);
                if !self.is_dead_end() {
                    first = 0;
                    continue;
                }
            }
            // Go back: empty the last place, to try a larger id there.
            let Some(last) = self.pop() else { return Ok(None) };
            first = last + 1;
            changed_place = changed_place.min(self.prefix().len());
        }
        Ok(Some(changed_place))
    }
}
