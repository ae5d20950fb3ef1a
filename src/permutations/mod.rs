//! A sequence of rows over a caller's elements.

mod deal;
mod listing;
mod pairs;
mod rows;
mod walk;

use std::convert::Infallible;
use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;

pub use rows::Rows;

use crate::algo::Algorithm;
use crate::error::Error;
use crate::family::cover::Cover;
use crate::family::stock::Stock;
use crate::rule::{Label, Rule};
use crate::sequence::{Blend, Cursor, Description, Kind, Lists, Part, Window};
use listing::Listing;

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
/// let row = rows.row(600_000_000)?.unwrap();
/// assert_eq!(String::from_iter(row.clone()), "beaghmjfcdikl");
/// assert_eq!(rows.rank(row)?, 600_000_000_u32.into());
/// # Ok::<(), permgen::Error>(())
/// ```
///
/// `E` is what can go wrong while iterating. For plain rows nothing can. After
/// [`kind`](Self::kind), [`product`](Self::product), [`rules`](Self::rules) or
/// [`cover`](Self::cover) it is [`Error`], and the iterator's items are `Result`s: the choices are
/// checked when they are first used, and a search under rules may give up.
pub struct Permutations<'a, T, E = Infallible> {
    listing: Listing<'a, T>,
    error: PhantomData<E>,
}

impl<'a, T> Permutations<'a, T> {
    /// Every full row, in Baruchel's order, or in `lex` under rules. Equal elements count as
    /// different.
    pub fn new(elements: &'a [T]) -> Self {
        Self::of(Listing::new(elements))
    }

    /// Every full row, in the order of `algorithm`. Equal elements count as different.
    pub fn with_algorithm(elements: &'a [T], algorithm: Algorithm) -> Self {
        Self::new(elements).with(|description| description.algorithm = Some(algorithm))
    }

    /// Each distinct full row once. Values rank by their first appearance.
    ///
    /// # Errors
    ///
    /// [`Error::UniqueUnsupported`] unless the algorithm is [`Algorithm::Lex`] or
    /// [`Algorithm::ReverseColex`].
    ///
    /// # Examples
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
        let rows: Self = Self::with_algorithm(elements, algorithm)
            .with(|description| description.unique = Some(Arc::new(Stock::of(elements))));
        rows.listing.sequence()?;
        Ok(rows)
    }
}

impl<'a, T, E> Permutations<'a, T, E> {
    fn of(listing: Listing<'a, T>) -> Self {
        Self { listing, error: PhantomData }
    }

    fn with<F>(self, change: impl FnOnce(&mut Description)) -> Permutations<'a, T, F> {
        Permutations::of(self.listing.with(|description| {
            change(description);
            Ok(())
        }))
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
        self.with(|description| description.lengths = Some(lengths.into()))
    }

    /// Rows of another `kind`, in `lex` order. Kinds combine, except that combinations cannot be
    /// circular or reversible. Circles and reversible rows take the rules that do not depend on
    /// where a row starts or which way it runs.
    ///
    /// ```
    /// use permgen::{Kind, Permutations};
    ///
    /// let dominoes = Permutations::new(&[0, 1, 2, 3, 4, 5, 6]).length(2);
    /// assert_eq!(dominoes.kind(Kind::Repeat).kind(Kind::Combinations).count()?, 28_u8.into());
    /// # Ok::<(), permgen::Error>(())
    /// ```
    #[must_use]
    pub fn kind(self, kind: Kind) -> Permutations<'a, T, Error> {
        self.with(|description| description.kinds.push(kind))
    }

    /// Rows with one element of each list instead, where the elements are several lists of these
    /// `lengths`, joined. The last list changes fastest, and equal elements count as different.
    ///
    /// Of the rules, a product keeps those that exclude or require elements. With a
    /// [`cover`](Self::cover), it has a few rows with every choice from any two, three or four lists.
    ///
    /// ```
    /// use permgen::{Cover, Permutations, Rule};
    ///
    /// let values = ["linux", "mac", "win", "gcc", "clang", "debug", "release"];
    /// let builds = Permutations::new(&values).product([3, 2, 2]);
    /// assert_eq!(builds.row(5)?, Some(vec![&"mac", &"gcc", &"release"]));
    ///
    /// let builds = builds.rules([Rule::exclusive([&"mac", &"gcc"])]);
    /// assert_eq!(builds.count()?, 10_u8.into());
    /// assert_eq!(builds.cover(Cover::Pairs).count()?, 6_u8.into());
    /// # Ok::<(), permgen::Error>(())
    /// ```
    #[must_use]
    pub fn product(self, lengths: impl IntoIterator<Item = usize>) -> Permutations<'a, T, Error> {
        let lengths: Vec<usize> = lengths.into_iter().collect();
        Permutations::of(self.listing.with(|description| {
            if lengths.iter().copied().fold(0, usize::saturating_add) != description.elements {
                let reason = "the lengths of the lists do not add up to the number of elements";
                return Err(Error::Invalid(reason.into()));
            }
            description.lists = Some(Lists::new(Blend::Product, lengths));
            Ok(())
        }))
    }

    /// Only the rows that keep `rules` too. Indices count only those, and the order must be `lex`.
    ///
    /// ```
    /// use permgen::{Permutations, Rule};
    ///
    /// let steps = ["close", "open", "read"];
    /// let rules = [Rule::before(&"open", &"read"), Rule::fix(3, &"close")];
    /// for row in Permutations::new(&steps).rules(rules) {
    ///     assert_eq!(row?, [&"open", &"read", &"close"]);
    /// }
    /// # Ok::<(), permgen::Error>(())
    /// ```
    #[must_use]
    pub fn rules<'b>(
        self,
        rules: impl IntoIterator<Item = Rule<&'b T>>,
    ) -> Permutations<'a, T, Error>
    where
        T: Eq + Hash + 'b,
    {
        let (labels, by_value) = Stock::with_lookup(self.listing.elements);
        Permutations::of(self.listing.with(|description| {
            description.labels = Some(Arc::new(labels));
            for rule in rules {
                let rule = rule.labelled(|name| by_value.get(name).map(|&label| label as Label));
                let which = description.rules.len();
                let unknown = |_| {
                    Error::Invalid(format!("rule {which} names something that is not an element"))
                };
                description.rules.push(rule.map_err(unknown)?);
            }
            Ok(())
        }))
    }

    /// A few full rows that form `cover` instead, starting with the first valid one. They are the
    /// same on every machine, but a later release may find fewer. Of the rules, they can keep
    /// [`Rule::before`] and [`Rule::chain`]. No algorithm, kind or length may be chosen. A
    /// [`product`](Self::product) has covers of its own.
    ///
    /// ```
    /// use permgen::{Cover, Permutations};
    ///
    /// let rows = Permutations::new(&[1, 2, 3, 4, 5, 6]).cover(Cover::Triples);
    /// assert!(rows.count()? <= 8_u8.into());
    /// # Ok::<(), permgen::Error>(())
    /// ```
    #[must_use]
    pub fn cover(self, cover: Cover) -> Permutations<'a, T, Error> {
        self.with(|description| description.cover = Some(cover))
    }

    /// The exact number of rows.
    ///
    /// # Errors
    ///
    /// [`Error::TooMuchWork`] if counting would take too long, and [`Error::Invalid`] if the kinds,
    /// rules and cover that were chosen do not go together.
    pub fn count(&self) -> Result<BigUint, Error> {
        self.listing.sequence()?.count()
    }

    /// The row at `index`, or `None` past the end. The index is a [`BigUint`] or any integer.
    ///
    /// # Errors
    ///
    /// [`Error::TooMuchWork`] if the jump would take too long. [`Error::Invalid`] if `index` is
    /// negative, or if the kinds, rules and cover that were chosen do not go together.
    pub fn row(&self, index: impl TryInto<BigUint>) -> Result<Option<Vec<&'a T>>, Error> {
        let row = self.listing.sequence()?.row_at(&natural(index)?)?;
        Ok(row.map(|row| self.listing.elements_of(&row)))
    }

    /// The index of `row`.
    ///
    /// # Errors
    ///
    /// [`Error::NotInSequence`] if it has none, [`Error::AmbiguousRow`] if it uses one of several
    /// equal elements that count as different, and those of [`count`](Self::count).
    pub fn rank<'b>(&self, row: impl IntoIterator<Item = &'b T>) -> Result<BigUint, Error>
    where
        T: PartialEq + 'b,
    {
        let sequence = self.listing.sequence()?;
        sequence.rank(&self.listing.ids_of(row)?)
    }

    /// All the rows.
    pub fn iter(&self) -> Rows<'a, T, E> {
        Rows::new(&self.listing, Window::default(), None)
    }

    /// The rows from `index` on, reached by a jump.
    ///
    /// # Errors
    ///
    /// Those of [`row`](Self::row).
    pub fn iter_from(&self, index: impl TryInto<BigUint>) -> Result<Rows<'a, T, E>, Error> {
        Rows::new(&self.listing, Window::default().skip(natural(index)?), None).started()
    }

    /// Slice `number`, from 1, of `shards` consecutive slices whose sizes differ by at most one.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidShard`] unless `number` is from 1 to `shards`, and those of
    /// [`count`](Self::count) and [`row`](Self::row).
    ///
    /// # Examples
    ///
    /// ```
    /// let rows = permgen::Permutations::new(&[1, 2, 3, 4]);
    /// assert!(rows.shard(2, 3)?.eq(rows.iter().skip(8).take(8)));
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn shard(&self, number: u64, shards: u64) -> Result<Rows<'a, T, E>, Error> {
        let shard = Window::shard(self.listing.sequence()?, &number.into(), &shards.into())?;
        Rows::new(&self.listing, shard, None).started()
    }

    /// Endless independent rows, each exactly uniform. Rows may recur, and nothing need be counted.
    /// Row K depends only on `seed` and K, so `skip` jumps. The algorithm makes no difference.
    ///
    /// A seed gives the same rows on every machine. For permutations of one length without rules,
    /// it does in every release too.
    ///
    /// ```
    /// let cards: Vec<u8> = (0..52).collect();
    /// let hands = permgen::Permutations::new(&cards).length(5);
    /// let third = hands.random(7).nth(2).unwrap()?;
    /// assert_eq!(third.len(), 5);
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn random(&self, seed: u64) -> Rows<'a, T, Error> {
        // `reverse-colex` would draw short rows and rows with copies by its own indices, so it is
        // replaced by `lex`. A description that is refused keeps its algorithm, and so its error.
        let is_mirrored = self.listing.description.algorithm == Some(Algorithm::ReverseColex)
            && self.listing.sequence().is_ok();
        let rows: Self = if is_mirrored {
            self.clone().with(|description| description.algorithm = Some(Algorithm::Lex))
        } else {
            self.clone()
        };
        Rows::new(&rows.listing, Window::default(), Some(seed))
    }

    /// Like [`random`](Self::random), but the rows are only nearly uniform, and in exchange tight
    /// rules on long rows are no obstacle. Every row keeps every rule, and rules that cannot be
    /// kept give an error. A later release may change these rows.
    ///
    /// ```
    /// use permgen::{Permutations, Rule};
    ///
    /// let songs: Vec<u32> = (0..200).collect();
    /// let by_artist = Rule::gap_by(10, &songs, |song| song % 20);
    /// let playlists = Permutations::new(&songs).rules([by_artist]);
    /// let playlist = playlists.random_approximate(1).next().unwrap()?;
    /// assert_ne!(playlist[0] % 20, playlist[10] % 20);
    /// # Ok::<(), permgen::Error>(())
    /// ```
    pub fn random_approximate(&self, seed: u64) -> Rows<'a, T, Error> {
        let rows: Self = self.clone().with(|description| description.is_approximate = true);
        rows.random(seed)
    }

    /// `rows` rows with different indices, uniformly at random, or all if there are fewer.
    ///
    /// A seed gives the same rows on every machine and in every release, and a smaller sample is
    /// a prefix of a larger one.
    ///
    /// # Errors
    ///
    /// [`Error::SampleTooLarge`] if over 10,000,000 rows would be drawn, and those of
    /// [`count`](Self::count) and [`row`](Self::row).
    pub fn sample(&self, rows: usize, seed: u64) -> Result<Vec<Vec<&'a T>>, Error> {
        let mut cursor =
            Cursor::new(self.listing.sequence()?, &Part::Sample { rows: rows.into(), seed })?;
        let mut sample: Vec<Vec<&'a T>> = Vec::new();
        while !cursor.is_done() {
            sample.push(self.listing.elements_of(cursor.row()));
            cursor.advance()?;
        }
        Ok(sample)
    }
}

/// An index as the library counts. Signed types are taken too, as a bare literal is an `i32`.
fn natural(index: impl TryInto<BigUint>) -> Result<BigUint, Error> {
    index.try_into().map_err(|_| Error::Invalid("an index must be a whole number from 0 on".into()))
}

impl<T, E> Clone for Permutations<'_, T, E> {
    fn clone(&self) -> Self {
        Self::of(self.listing.clone())
    }
}

impl<T: fmt::Debug, E> fmt::Debug for Permutations<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Permutations").field(&self.listing).finish()
    }
}

impl<'a, T, E> IntoIterator for Permutations<'a, T, E>
where
    Rows<'a, T, E>: Iterator,
{
    type Item = <Rows<'a, T, E> as Iterator>::Item;
    type IntoIter = Rows<'a, T, E>;

    fn into_iter(self) -> Rows<'a, T, E> {
        self.iter()
    }
}

impl<'a, T, E> IntoIterator for &Permutations<'a, T, E>
where
    Rows<'a, T, E>: Iterator,
{
    type Item = <Rows<'a, T, E> as Iterator>::Item;
    type IntoIter = Rows<'a, T, E>;

    fn into_iter(self) -> Rows<'a, T, E> {
        self.iter()
    }
}
