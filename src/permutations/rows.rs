//! The iterator: a [`Walk`], which only steps, and the jumps that replace one walk by another.
//!
//! The next row's index is `window.start + walk.passed()`. After `iter_from(100)` and five rows,
//! that is 100 + 5. `nth(1000)` then starts a new walk on the window from 1,105.

use std::convert::Infallible;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::listing::Listing;
use super::walk::Walk;
use crate::error::Error;
use crate::sequence::{Part, Window};

/// Fewer rows than this are quicker to step over than to jump over.
const SHORTEST_JUMP: u64 = 64;
/// `count` and `last` step through so many rows first. Counting under tangled rules can take
/// seconds, also where they leave only a few rows.
const ROWS_BEFORE_COUNTING: u64 = 4096;

/// An iterator over rows of [`Permutations`](crate::Permutations).
///
/// `nth`, `skip`, `step_by`, `count` and `last` jump over rows, and a clone jumps to where its
/// original stands. Where a jump is too much work, they step. `count` panics if its answer does not
/// fit a `usize`. `size_hint` is exact whenever the number of rows left fits a `usize`, unless
/// [`Permutations::count`](crate::Permutations::count) would refuse the work of finding it.
///
/// ```
/// let numbers: Vec<u32> = (0..20).collect();
/// let mut rows = permgen::Permutations::new(&numbers).length(8).into_iter();
/// assert!(rows.nth(4_000_000_000).is_some());
/// assert_eq!(rows.size_hint(), (1_079_110_399, Some(1_079_110_399)));
/// ```
///
/// Where `E` is [`Error`], each item is a `Result`, and `size_hint` promises nothing, so that
/// collecting rows never counts them. An error is the last item. `nth` returns an error that it
/// meets, but the adaptor `skip` may drop it as it does any item, so prefer
/// [`iter_from`](crate::Permutations::iter_from).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Rows<'a, T, E = Infallible> {
    listing: Listing<'a, T>,
    /// The indices that `walk` was started on, including those that it has passed.
    window: Window,
    /// With a seed, the indices are those of its random rows, and not of the listing's order.
    seed: Option<u64>,
    walk: Walk<'a, T>,
    error: PhantomData<E>,
}

impl<'a, T, E> Rows<'a, T, E> {
    pub(super) fn new(listing: &Listing<'a, T>, window: Window, seed: Option<u64>) -> Self {
        let part = match seed {
            Some(seed) => Part::Random { window: window.clone(), seed },
            None => Part::Window(window.clone()),
        };
        let walk = Walk::new(listing, &part);
        Self { listing: listing.clone(), window, seed, walk, error: PhantomData }
    }

    /// These rows, or the error that would be their first item.
    pub(super) fn started(self) -> Result<Self, Error> {
        match self.walk.error() {
            Some(error) => Err(error.clone()),
            None => Ok(self),
        }
    }

    /// The indices that are left after `skipped` more rows.
    fn window_after(&self, skipped: impl Into<BigUint>) -> Window {
        self.window.clone().skip(&self.window.start + self.walk.passed() + skipped.into())
    }

    /// The rows after `skipped` more, unless the jump there is refused.
    fn jumped(&self, skipped: impl Into<BigUint>) -> Option<Self> {
        Self::new(&self.listing, self.window_after(skipped), self.seed).started().ok()
    }

    /// Passes over so many `rows`, or all that are left.
    fn pass_over(&mut self, rows: u64) {
        if rows >= SHORTEST_JUMP
            && self.walk.is_open()
            && let Some(jumped) = self.jumped(rows)
        {
            *self = jumped;
            return;
        }
        self.walk.skip(&self.listing, rows);
    }

    /// How many rows are in `window`, which is a part of the indices left. `None` if only stepping
    /// can tell: the rows are random, an error is next, or counting is refused.
    fn counted(&self, window: Window) -> Option<BigUint> {
        if self.seed.is_some() || self.walk.error().is_some() {
            return None;
        }
        if !self.walk.is_open() {
            return Some(BigUint::ZERO);
        }
        Part::Window(window).count(self.listing.sequence().ok()?).ok()
    }

    /// How many items are left. An error is one of them.
    fn count_items(mut self) -> usize {
        let passed_before = self.walk.passed();
        self.walk.skip(&self.listing, ROWS_BEFORE_COUNTING);
        let left = self.counted(self.window_after(0_u8));
        if left.is_none() {
            self.walk.skip(&self.listing, u64::MAX);
        }
        let stepped = self.walk.passed() - passed_before;
        let errors = u8::from(self.walk.error().is_some());
        let items = left.unwrap_or_default() + stepped + errors;
        items.to_usize().expect("more rows are left than a usize can count")
    }

    /// The last row, or the error that ends the rows. It steps a little, jumps to the last row if
    /// counting can find it, and steps to the end.
    fn last_item(mut self) -> Result<Option<Vec<&'a T>>, Error> {
        let early = self.last_of(ROWS_BEFORE_COUNTING);
        if let Some(left) = self.counted(self.window_after(0_u8))
            && !left.is_zero()
            && let Some(jumped) = self.jumped(left - 1_u8)
        {
            self = jumped;
        }
        let late = self.last_of(u64::MAX);
        self.walk.end()?;
        Ok(late.or(early))
    }

    /// Steps through up to `most` rows, and gives the last of them.
    fn last_of(&mut self, most: u64) -> Option<Vec<&'a T>> {
        let mut last: Option<Vec<&'a T>> = None;
        for _ in 0..most {
            if !self.walk.has_row(&self.listing) {
                break;
            }
            last = Some(self.walk.take_row());
        }
        last
    }

    #[inline]
    fn visit_all(mut self, mut visitor: impl FnMut(&[&'a T])) -> Result<(), Error> {
        let never_breaking = |row: &[&'a T]| {
            visitor(row);
            ControlFlow::<Infallible>::Continue(())
        };
        let ControlFlow::Continue(()) = self.walk.visit(&self.listing, never_breaking)?;
        Ok(())
    }
}

/// Why rows without kinds, rules or a cover give no error.
const PLAIN_CANNOT_FAIL: &str =
    "plain rows need no checks, and stepping through them takes no arithmetic";

impl<'a, T> Rows<'a, T> {
    /// Calls `visitor` on each row that is left, reusing one buffer for them all.
    ///
    /// ```
    /// let mut ascents = 0;
    /// let rows = permgen::Permutations::new(&[1, 2, 3, 4]);
    /// rows.iter().visit(|row| ascents += row.windows(2).filter(|pair| pair[0] < pair[1]).count());
    /// assert_eq!(ascents, 36);
    /// ```
    pub fn visit(self, visitor: impl FnMut(&[&'a T])) {
        self.visit_all(visitor).expect(PLAIN_CANNOT_FAIL);
    }

    /// Like [`visit`](Self::visit), but stops when `visitor` breaks, and returns what it broke with.
    /// The rows after that one are left.
    ///
    /// ```
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let mut rows = permgen::Permutations::new(&[1, 2, 3]).into_iter();
    /// let found = rows.visit_until(|row| if *row[0] == 3 { Break(*row[1]) } else { Continue(()) });
    /// assert_eq!(found, Break(1));
    /// assert_eq!(rows.next().unwrap(), [&3, &2, &1]);
    /// ```
    pub fn visit_until<B>(
        &mut self,
        visitor: impl FnMut(&[&'a T]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.walk.visit(&self.listing, visitor).expect(PLAIN_CANNOT_FAIL)
    }
}

impl<'a, T> Rows<'a, T, Error> {
    /// Calls `visitor` on each row that is left, reusing one buffer for them all.
    ///
    /// # Errors
    ///
    /// The error that the iterator would give as its last item, after the rows before it.
    ///
    /// # Examples
    ///
    /// ```
    /// # use permgen::{Permutations, Rule};
    /// let (rows, mut firsts) = (Permutations::new(&[1, 2, 3]).rules([Rule::derange()]), vec![]);
    /// rows.iter().try_visit(|row| firsts.push(*row[0]))?;
    /// assert_eq!(firsts, [2, 3]);
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn try_visit(self, visitor: impl FnMut(&[&'a T])) -> Result<(), Error> {
        self.visit_all(visitor)
    }

    /// Like [`try_visit`](Self::try_visit), but stops when `visitor` breaks, and returns what it
    /// broke with. The rows after that one are left.
    ///
    /// # Errors
    ///
    /// The error that the iterator would give as its last item, unless `visitor` breaks before it.
    pub fn try_visit_until<B>(
        &mut self,
        visitor: impl FnMut(&[&'a T]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Error> {
        self.walk.visit(&self.listing, visitor)
    }
}

impl<'a, T> Iterator for Rows<'a, T> {
    type Item = Vec<&'a T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Vec<&'a T>> {
        if !self.walk.has_row(&self.listing) {
            self.walk.end().expect(PLAIN_CANNOT_FAIL);
            return None;
        }
        Some(self.walk.take_row())
    }

    fn nth(&mut self, n: usize) -> Option<Vec<&'a T>> {
        self.pass_over(n as u64);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // Counting no further than this is quick for any number of elements.
        let past_usize = BigUint::from(usize::MAX) + 1_u8;
        match self.counted(self.window_after(0_u8).take(&past_usize)) {
            Some(left) => (left.to_usize().unwrap_or(usize::MAX), left.to_usize()),
            None => (0, None),
        }
    }

    fn count(self) -> usize {
        self.count_items()
    }

    #[inline]
    fn fold<A, F: FnMut(A, Vec<&'a T>) -> A>(mut self, first: A, fold: F) -> A {
        let folded = self.walk.fold(&self.listing, first, fold);
        self.walk.end().expect(PLAIN_CANNOT_FAIL);
        folded
    }

    fn last(self) -> Option<Vec<&'a T>> {
        self.last_item().expect(PLAIN_CANNOT_FAIL)
    }
}

impl<'a, T> Iterator for Rows<'a, T, Error> {
    type Item = Result<Vec<&'a T>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if !self.walk.has_row(&self.listing) {
            return self.walk.end().err().map(Err);
        }
        Some(Ok(self.walk.take_row()))
    }

    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.pass_over(n as u64);
        self.next()
    }

    fn count(self) -> usize {
        self.count_items()
    }

    #[inline]
    fn fold<A, F: FnMut(A, Self::Item) -> A>(mut self, first: A, mut fold: F) -> A {
        let folded = self.walk.fold(&self.listing, first, |folded, row| fold(folded, Ok(row)));
        match self.walk.end() {
            Ok(()) => folded,
            Err(error) => fold(folded, Err(error)),
        }
    }

    fn last(self) -> Option<Self::Item> {
        self.last_item().transpose()
    }
}

impl<T, E> Clone for Rows<'_, T, E> {
    fn clone(&self) -> Self {
        // A cursor cannot be cloned, so a walk that is under way is begun again and brought level.
        if let Some(walk) = self.walk.clone_if_over() {
            let (listing, window) = (self.listing.clone(), self.window.clone());
            return Self { listing, window, seed: self.seed, walk, error: PhantomData };
        }
        let mut rows = Self::new(&self.listing, self.window.clone(), self.seed);
        rows.pass_over(self.walk.passed());
        rows
    }
}

impl<T, E> FusedIterator for Rows<'_, T, E> where Self: Iterator {}

impl<T: fmt::Debug, E> fmt::Debug for Rows<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows")
            .field("of", &self.listing)
            .field("next_index", &self.window_after(0_u8).start)
            .finish()
    }
}
