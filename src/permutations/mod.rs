//! A sequence of rows over a caller's elements.

mod rows;

use std::fmt;
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

pub use rows::Rows;

use crate::algo::Id;
use crate::algo::registry::Algorithm;
use crate::error::Error;
use crate::sequence::{Cursor, Part, Sequence, Stock, Window};

/// The permutations of a slice, in one order. Making one generates and counts nothing.
///
/// Rows and indices are the same as those of the `permgen` command. Methods that work with indices
/// return [`Error::TooMuchWork`] rather than run for minutes, which takes rows of thousands of
/// elements. The slice must have fewer than 2^32 elements, or the constructors panic.
///
/// ```
/// use permgen::{Algorithm, Permutations};
///
/// let letters: Vec<char> = ('a'..='m').collect();
/// let rows = Permutations::with_algorithm(&letters, Algorithm::Lex);
/// assert_eq!(rows.count()?, 6_227_020_800_u64.into());
///
/// let row = rows.row(600_000_000_u32)?.unwrap();
/// assert_eq!(String::from_iter(row.clone()), "beaghmjfcdikl");
/// assert_eq!(rows.rank(row)?, 600_000_000_u32.into());
/// # Ok::<(), permgen::Error>(())
/// ```
pub struct Permutations<'a, T> {
    elements: &'a [T],
    algorithm: Algorithm,
    /// The groups of equal elements, if they are interchangeable.
    stock: Option<Arc<Stock>>,
    sequence: Sequence,
}

impl<'a, T> Permutations<'a, T> {
    /// Every full row, in Baruchel's order. Equal elements count as different.
    pub fn new(elements: &'a [T]) -> Self {
        Self::with_algorithm(elements, Algorithm::Baruchel)
    }

    /// Every full row, in the order of `algorithm`. Equal elements count as different.
    pub fn with_algorithm(elements: &'a [T], algorithm: Algorithm) -> Self {
        let n = elements.len();
        assert!(Id::try_from(n).is_ok(), "there must be fewer than 2^32 elements");
        Self { elements, algorithm, stock: None, sequence: Sequence::new(algorithm, n, n..=n) }
    }

    /// Each distinct full row once. Values rank by their first appearance.
    ///
    /// The algorithm must be [`Algorithm::Lex`] or [`Algorithm::ReverseColex`].
    ///
    /// ```
    /// use permgen::{Algorithm, Permutations};
    ///
    /// let rows = Permutations::unique(&['b', 'a', 'b'], Algorithm::Lex)?;
    /// assert!(rows.iter().map(String::from_iter).eq(["bba", "bab", "abb"]));
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn unique(elements: &'a [T], algorithm: Algorithm) -> Result<Self, Error>
    where
        T: Eq + Hash,
    {
        let (stock, n) = (Stock::of(elements), elements.len());
        let sequence = Sequence::unique(algorithm, stock.copies.clone(), n..=n)?;
        Ok(Self {
            stock: Some(Arc::new(stock)),
            sequence,
            ..Self::with_algorithm(elements, algorithm)
        })
    }

    /// Rows of `length` elements instead. There are none if the input is shorter.
    ///
    /// ```
    /// let pairs = permgen::Permutations::new(&['a', 'b', 'c']).length(2);
    /// assert!(pairs.iter().map(String::from_iter).eq(["ab", "ba", "ac", "ca", "bc", "cb"]));
    /// ```
    #[must_use]
    pub fn length(self, length: usize) -> Self {
        self.lengths(length..=length)
    }

    /// Rows of each of `lengths` in turn instead, shortest first.
    #[must_use]
    pub fn lengths(self, lengths: RangeInclusive<usize>) -> Self {
        let sequence = match &self.stock {
            Some(stock) => Sequence::unique(self.algorithm, stock.copies.clone(), lengths)
                .expect("the constructor accepted the algorithm"),
            None => Sequence::new(self.algorithm, self.elements.len(), lengths),
        };
        Self { sequence, ..self }
    }

    /// The exact number of rows.
    pub fn count(&self) -> Result<BigUint, Error> {
        self.sequence.count()
    }

    /// The row at `index`, or `None` past the end.
    pub fn row(&self, index: impl Into<BigUint>) -> Result<Option<Vec<&'a T>>, Error> {
        Ok(self.sequence.row_at(&index.into())?.map(|row| self.elements_of(&row).collect()))
    }

    /// The index of `row`.
    ///
    /// Fails with [`Error::NotInSequence`] if it has none, and with [`Error::AmbiguousRow`] if it
    /// uses one of several equal elements that count as different.
    pub fn rank<'b>(&self, row: impl IntoIterator<Item = &'b T>) -> Result<BigUint, Error>
    where
        T: PartialEq + 'b,
    {
        let mut used: Vec<u32> = vec![0; self.elements.len()];
        let ids = row.into_iter().map(|wanted| {
            let mut equal = (0..self.elements.len()).filter(|&at| self.elements[at] == *wanted);
            let first = equal.next().ok_or(Error::NotInSequence)?;
            let (id, copies) = match &self.stock {
                Some(stock) => (stock.ids[first], stock.copies[stock.ids[first] as usize]),
                None if equal.next().is_some() => return Err(Error::AmbiguousRow),
                None => (first as Id, 1),
            };
            used[first] += 1;
            if used[first] > copies { Err(Error::NotInSequence) } else { Ok(id) }
        });
        self.sequence.rank(&ids.collect::<Result<Vec<Id>, Error>>()?)
    }

    /// All the rows.
    pub fn iter(&self) -> Rows<'a, T> {
        Rows::new(self, Window::default()).expect("the first row takes no arithmetic")
    }

    /// The rows from `index` on, reached by a jump.
    pub fn iter_from(&self, index: impl Into<BigUint>) -> Result<Rows<'a, T>, Error> {
        Rows::new(self, Window::default().skip(index.into()))
    }

    /// Slice `number`, from 1, of `shards` consecutive slices whose sizes differ by at most one.
    ///
    /// ```
    /// let rows = permgen::Permutations::new(&[1, 2, 3, 4]);
    /// assert!(rows.shard(2, 3)?.eq(rows.iter().skip(8).take(8)));
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn shard(&self, number: u64, shards: u64) -> Result<Rows<'a, T>, Error> {
        Rows::new(self, Window::shard(&self.sequence, &number.into(), &shards.into())?)
    }

    /// `rows` rows with different indices, uniformly at random, or all if there are fewer.
    ///
    /// A seed gives the same rows on every machine and in every release, and a smaller sample is
    /// a prefix of a larger one. At most 10,000,000 rows are drawn.
    pub fn sample(&self, rows: usize, seed: u64) -> Result<Vec<Vec<&'a T>>, Error> {
        let mut cursor = Cursor::new(&self.sequence, &Part::Sample { rows: rows.into(), seed })?;
        let mut sample: Vec<Vec<&'a T>> = Vec::new();
        while !cursor.is_done() {
            sample.push(self.elements_of(cursor.row()).collect());
            cursor.advance()?;
        }
        Ok(sample)
    }

    fn elements_of(&self, row: &[Id]) -> impl Iterator<Item = &'a T> {
        let position = |id: usize| self.stock.as_ref().map_or(id, |stock| stock.firsts[id]);
        row.iter().map(move |&id| &self.elements[position(id as usize)])
    }
}

impl<T> Clone for Permutations<'_, T> {
    fn clone(&self) -> Self {
        Self { stock: self.stock.clone(), sequence: self.sequence.clone(), ..*self }
    }
}

impl<T: fmt::Debug> fmt::Debug for Permutations<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Permutations")
            .field("elements", &self.elements)
            .field("algorithm", &self.algorithm)
            .field("lengths", &self.sequence.lengths())
            .field("unique", &self.stock.is_some())
            .finish()
    }
}

impl<'a, T> IntoIterator for Permutations<'a, T> {
    type Item = Vec<&'a T>;
    type IntoIter = Rows<'a, T>;

    fn into_iter(self) -> Rows<'a, T> {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &Permutations<'a, T> {
    type Item = Vec<&'a T>;
    type IntoIter = Rows<'a, T>;

    fn into_iter(self) -> Rows<'a, T> {
        self.iter()
    }
}
