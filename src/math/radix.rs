//! Indices as digits in a mixed radix. Digits and radices are listed fastest first.
//!
//! Radices are gathered into *batches* whose product fits a machine word. A long index is split by
//! halves along a tree of products of batches, which lets the fast methods of division apply.

use std::ops::Range;

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::budget::afford;
use crate::error::Result;

/// Up to this many batches, dividing by one at a time is quicker than splitting by halves.
const FEW_BATCHES: usize = 16;

/// The digits of `index`, or `None` if it is not below the product of `radices`.
pub fn split(
    index: &BigUint,
    radices: impl ExactSizeIterator<Item = usize>,
) -> Result<Option<Vec<usize>>> {
    let mut digits: Vec<usize> = vec![0; radices.len()];
    let fits = match index.to_u64() {
        Some(word) => peel(word, radices, &mut digits),
        None => Splitter::new(radices, index.bits())?.split(index, &mut digits),
    };
    Ok(fits.then_some(digits))
}

/// What is worked out once for splitting many indices.
pub struct Splitter {
    radices: Vec<usize>,
    /// The product of each batch, and which of the radices it has.
    batches: Vec<(u64, Range<usize>)>,
    tree: Tree,
}

impl Splitter {
    /// For indices of up to `bits` bits.
    pub fn new(radices: impl ExactSizeIterator<Item = usize>, bits: u64) -> Result<Self> {
        afford(25.0 * (bits as f64 / 64.0).min(radices.len() as f64).powf(1.6))?;
        let (radices, mut batches) = (radices.collect_vec(), Vec::new());
        // Only as many batches are needed as it takes to pass the index.
        let (mut start, mut passed): (usize, f64) = (0, 0.0);
        for (_, product, length) in batched(radices.iter().map(|&radix| (0, radix))) {
            batches.push((product, start..start + length));
            (start, passed) = (start + length, passed + (product as f64).log2());
            if passed > bits as f64 + 1.0 {
                break;
            }
        }
        Ok(Self { tree: Tree::of(&batches, 0..batches.len()), radices, batches })
    }

    /// Sets the digits that an index can reach, and says whether `index` is below the product.
    pub fn split(&self, index: &BigUint, digits: &mut [usize]) -> bool {
        self.split_along(&self.tree, index, digits)
    }

    fn split_along(&self, tree: &Tree, index: &BigUint, digits: &mut [usize]) -> bool {
        if let Some([low, high]) = tree.halves.as_deref() {
            let (quotient, remainder) = index.div_rem(&low.product);
            return self.split_along(low, &remainder, digits)
                && self.split_along(high, &quotient, digits);
        }
        let (mut words, mut len) = ([0; FEW_BATCHES], index.iter_u64_digits().len());
        if len > tree.batches.len() {
            return false;
        }
        words.iter_mut().zip(index.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
        for (product, places) in &self.batches[tree.batches.clone()] {
            let word = divide(&mut words[..len], *product);
            peel(word, self.radices[places.clone()].iter().copied(), &mut digits[places.clone()]);
            len -= usize::from(words[..len].last() == Some(&0));
        }
        len == 0
    }
}

/// The index that has these `(digit, radix)` pairs.
pub fn join(digits: impl Iterator<Item = (usize, usize)>) -> BigUint {
    let words =
        batched(digits).map(|(word, product, _)| (BigUint::from(word), BigUint::from(product)));
    let joined =
        words.tree_reduce(|(low, below), (high, above)| (low + high * &below, below * above));
    joined.unwrap_or_default().0
}

/// Sets the digits of `word`, and says whether they use it up.
fn peel(mut word: u64, radices: impl Iterator<Item = usize>, digits: &mut [usize]) -> bool {
    for (digit, radix) in digits.iter_mut().zip(radices) {
        *digit = (word % radix as u64) as usize;
        word /= radix as u64;
    }
    word == 0
}

/// Divides a number in place, lowest word first in `words`, and returns the remainder.
fn divide(words: &mut [u64], divisor: u64) -> u64 {
    words.iter_mut().rfold(0, |remainder, word| {
        let low = *word;
        *word = ((u128::from(remainder) << 64 | u128::from(low)) / u128::from(divisor)) as u64;
        low.wrapping_sub(word.wrapping_mul(divisor))
    })
}

/// For each batch: the number that its digits spell, the product of its radices, and its length.
fn batched(
    digits: impl Iterator<Item = (usize, usize)>,
) -> impl Iterator<Item = (u64, u64, usize)> {
    digits.map(|(digit, radix)| (digit as u64, radix as u64, 1)).coalesce(|low, high| {
        let product = low.1.checked_mul(high.1).ok_or((low, high))?;
        Ok((low.0 + high.0 * low.1, product, low.2 + high.2))
    })
}

/// The product of some batches, and those of their two halves unless they are few.
struct Tree {
    batches: Range<usize>,
    product: BigUint,
    halves: Option<Box<[Tree; 2]>>,
}

impl Tree {
    fn of(all: &[(u64, Range<usize>)], batches: Range<usize>) -> Self {
        // Nothing is divided by a product that reaches the slowest batch.
        let is_needed = batches.end < all.len();
        if batches.len() <= FEW_BATCHES {
            let products = all[batches.clone()].iter().map(|(product, _)| product);
            return Self {
                product: products.filter(|_| is_needed).product(),
                batches,
                halves: None,
            };
        }
        let middle = batches.start.midpoint(batches.end);
        let [low, high] =
            [batches.start..middle, middle..batches.end].map(|half| Self::of(all, half));
        let product = if is_needed { &low.product * &high.product } else { BigUint::ONE };
        Self { batches, product, halves: Some(Box::new([low, high])) }
    }
}
