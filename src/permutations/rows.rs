//! The iterator.

use std::fmt;
use std::iter::FusedIterator;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Permutations;
use crate::error::Result;
use crate::sequence::{Cursor, Part, Window};

/// An iterator over rows of [`Permutations`].
///
/// `nth`, and so `skip` and `step_by`, jump. `size_hint` is exact whenever the number of rows left
/// fits a `usize`, unless [`Permutations::count`] would refuse the work of finding it.
///
/// ```
/// let numbers: Vec<u32> = (0..20).collect();
/// let mut rows = permgen::Permutations::new(&numbers).length(8).into_iter();
/// assert!(rows.nth(4_000_000_000).is_some());
/// assert_eq!(rows.size_hint(), (1_079_110_399, Some(1_079_110_399)));
/// ```
pub struct Rows<'a, T> {
    permutations: Permutations<'a, T>,
    /// Where `cursor` started, and how many rows it has passed since.
    window: Window,
    passed: u64,
    cursor: Cursor,
}

impl<'a, T> Rows<'a, T> {
    pub(super) fn new(permutations: &Permutations<'a, T>, window: Window) -> Result<Self> {
        let cursor = Cursor::new(&permutations.sequence, &Part::Window(window.clone()))?;
        Ok(Self { permutations: permutations.clone(), window, passed: 0, cursor })
    }

    /// Calls `visitor` on each row that is left, reusing one buffer for them all.
    ///
    /// ```
    /// let mut ascents = 0;
    /// let rows = permgen::Permutations::new(&[1, 2, 3, 4]);
    /// rows.iter().visit(|row| ascents += row.windows(2).filter(|pair| pair[0] < pair[1]).count());
    /// assert_eq!(ascents, 36);
    /// ```
    pub fn visit(mut self, mut visitor: impl FnMut(&[&'a T])) {
        let mut row: Vec<&'a T> = Vec::new();
        while !self.cursor.is_done() {
            row.clear();
            row.extend(self.permutations.elements_of(self.cursor.row()));
            visitor(&row);
            self.advance();
        }
    }

    fn advance(&mut self) {
        self.cursor.advance().expect("stepping takes no arithmetic");
        self.passed += 1;
    }

    /// The indices that are left after `skipped` more rows.
    fn rest(&self, skipped: usize) -> Window {
        self.window.clone().skip(&self.window.start + self.passed + skipped)
    }
}

impl<'a, T> Iterator for Rows<'a, T> {
    type Item = Vec<&'a T>;

    fn next(&mut self) -> Option<Vec<&'a T>> {
        if self.cursor.is_done() {
            return None;
        }
        let row = self.permutations.elements_of(self.cursor.row()).collect();
        self.advance();
        Some(row)
    }

    fn nth(&mut self, n: usize) -> Option<Vec<&'a T>> {
        // A short way is quicker on foot, and stepping also works where a jump is refused.
        match (n >= 64).then(|| Self::new(&self.permutations, self.rest(n))) {
            Some(Ok(jumped)) => *self = jumped,
            _ => {
                for _ in 0..n {
                    self.next()?;
                }
            }
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let too_many = BigUint::from(usize::MAX) + 1u8;
        match Part::Window(self.rest(0).take(&too_many)).count(&self.permutations.sequence) {
            Ok(left) => (left.to_usize().unwrap_or(usize::MAX), left.to_usize()),
            Err(_) => (0, None),
        }
    }
}

impl<T> FusedIterator for Rows<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for Rows<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows")
            .field("of", &self.permutations)
            .field("next_index", &self.rest(0).start)
            .finish()
    }
}
