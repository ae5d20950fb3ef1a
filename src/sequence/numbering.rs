//! One numbering for the rows of several lengths.
//!
//! The rows of `a b c` with lengths 1 to 3 number 3, 6 and 6, so the *ends* of those lengths are 3, 9
//! and 15. Index 10 is therefore row 1 of length 3.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algo::{Generator, Id, Jumper};
use crate::error::{Error, Result, Work};
use crate::family::Family;

/// The rows of a range of lengths, shortest first, numbered from 0.
#[derive(Clone)]
pub struct Sequence {
    family: Arc<dyn Family>,
    lengths: RangeInclusive<usize>,
    /// For each length, the number of rows up to its end. Set once a total has been needed.
    ends: OnceLock<Arc<[BigUint]>>,
    /// Random rows need only be nearly uniform.
    pub(super) is_approximate: bool,
}

/// A generator, and the length of its rows.
pub(super) struct Start {
    pub length: usize,
    pub generator: Box<dyn Generator>,
}

/// Where an index is among the lengths.
struct Location {
    length: usize,
    /// The index among the rows of that length. It may be past their end.
    offset: BigUint,
}

impl Sequence {
    pub(super) fn new(family: impl Family + 'static, lengths: RangeInclusive<usize>) -> Self {
        Self { family: Arc::new(family), lengths, ends: OnceLock::new(), is_approximate: false }
    }

    /// The lengths asked for, less those above the number of elements. The range may be empty.
    pub fn lengths(&self) -> RangeInclusive<usize> {
        self.lengths.clone()
    }

    pub(super) fn family(&self) -> &dyn Family {
        &*self.family
    }

    /// Whether there are no rows at all. It counts nothing.
    pub fn is_empty(&self) -> Result<bool> {
        for length in self.lengths() {
            if self.family.has_rows(length)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether there is no random row to draw. Annealing may find rows that a search cannot, so an
    /// approximate sequence is always left to try.
    pub(super) fn has_none_to_draw(&self) -> Result<bool> {
        if self.is_approximate {
            return Ok(false);
        }
        self.is_empty().map_err(|_| Work::Draw.refusal())
    }

    /// The number of rows of one of the sequence's lengths.
    pub(super) fn count_of(&self, length: usize) -> Result<BigUint> {
        let ends = self.all_ends()?;
        let shorter_lengths = length - self.lengths.start();
        Ok(&ends[shorter_lengths] - total(&ends[..shorter_lengths]))
    }

    /// The length of the row at an index below the count.
    pub(super) fn length_at(&self, index: &BigUint) -> Result<usize> {
        let shorter_lengths = self.all_ends()?.partition_point(|end| end <= index);
        Ok(self.lengths.start() + shorter_lengths)
    }

    pub fn count(&self) -> Result<BigUint> {
        Ok(total(self.all_ends()?).clone())
    }

    /// The smaller of `cap` and the count, which is not computed if it is plainly larger.
    pub fn count_up_to(&self, cap: &BigUint) -> Result<BigUint> {
        match self.length_with_more_than(cap, self.lengths()) {
            Some(_) => Ok(cap.clone()),
            None => Ok(self.count()?.min(cap.clone())),
        }
    }

    /// The row at `index`, or `None` past the end.
    pub fn row_at(&self, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let Some(Location { length, offset }) = self.locate(index)? else { return Ok(None) };
        self.family.row_at(length, &offset)
    }

    /// The quickest way to reach many rows.
    pub(super) fn jumper(&self) -> Jumper {
        let (shortest, longest) = self.lengths().into_inner();
        if shortest == longest
            && let Some(jumper) = self.family.jumper(longest)
        {
            return jumper;
        }
        let sequence = self.clone();
        Box::new(move |index, row| {
            *row = sequence.row_at(index)?.expect("the index is below the count");
            Ok(())
        })
    }

    /// The index of `row`, which must use no element more often than the input has it.
    pub fn rank(&self, row: &[Id]) -> Result<BigUint> {
        if !self.lengths.contains(&row.len()) {
            return Err(Error::NotInSequence);
        }
        let shorter_ends = self.ends_below(row.len())?;
        Ok(total(&shorter_ends) + self.family.rank(row)?)
    }

    /// A generator that stands on the row at `index`, or `None` past the end.
    pub(super) fn start(&self, index: &BigUint) -> Result<Option<Start>> {
        if index.is_zero() {
            return self.first_from(*self.lengths.start());
        }
        let Some(Location { length, offset }) = self.locate(index)? else { return Ok(None) };
        Ok(self.family.start(length, &offset)?.map(|generator| Start { length, generator }))
    }

    /// Like `start`, for the first row of at least `shortest` elements. It counts nothing.
    pub(super) fn first_from(&self, shortest: usize) -> Result<Option<Start>> {
        for length in shortest..=*self.lengths.end() {
            if let Some(generator) = self.family.start(length, &BigUint::ZERO)? {
                return Ok(Some(Start { length, generator }));
            }
        }
        Ok(None)
    }

    /// The only length that can hold `index`, unless there are no lengths. That length is never
    /// counted, and nor is any length that is plainly beyond the index.
    fn locate(&self, index: &BigUint) -> Result<Option<Location>> {
        if self.lengths.is_empty() {
            return Ok(None);
        }
        let (shortest, longest) = self.lengths().into_inner();
        let longest = self.length_with_more_than(index, shortest..longest).unwrap_or(longest);
        let ends = self.ends_below(longest)?;
        let passed = &ends[..ends.partition_point(|end| end <= index)];
        Ok(Some(Location { length: shortest + passed.len(), offset: index - total(passed) }))
    }

    /// The first of `lengths` that plainly has more than `rows` rows by itself.
    fn length_with_more_than(
        &self,
        rows: &BigUint,
        lengths: impl Iterator<Item = usize>,
    ) -> Option<usize> {
        // Once the counts are known, no estimate is needed.
        if self.ends.get().is_some() {
            return None;
        }
        let mut asked = lengths.take(self.family.lengths_worth_asking());
        asked.find(|&length| self.family.plainly_exceeds(length, rows))
    }

    /// The ends of all lengths, which are counted once.
    fn all_ends(&self) -> Result<&[BigUint]> {
        if let Some(ends) = self.ends.get() {
            return Ok(ends);
        }
        let ends = self.ends_below(self.lengths.end() + 1)?;
        Ok(self.ends.get_or_init(|| ends.into()))
    }

    /// For each length below `limit`, the number of rows up to its end.
    fn ends_below(&self, limit: usize) -> Result<Cow<'_, [BigUint]>> {
        let shortest = *self.lengths.start();
        if limit <= shortest {
            return Ok(Vec::new().into());
        }
        if let Some(ends) = self.ends.get() {
            return Ok(ends[..limit - shortest].into());
        }
        let mut ends = self.family.counts(shortest..=limit - 1)?;
        for length in 1..ends.len() {
            let (shorter, rest) = ends.split_at_mut(length);
            rest[0] += &shorter[length - 1];
        }
        Ok(ends.into())
    }
}

/// The number of rows of the lengths that have these `ends`.
fn total(ends: &[BigUint]) -> &BigUint {
    ends.last().unwrap_or(&BigUint::ZERO)
}
