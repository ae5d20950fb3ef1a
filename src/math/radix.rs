//! Indices as digits in a mixed radix. Digits and radices are listed fastest first.
//!
//! In the radices `2 3 4`, the index 13 has the digits `1 0 2`, as 13 = 1 + 2 · (0 + 3 · 2).
//!
//! Radices are gathered into *batches* whose product fits a machine word. A long index is split by
//! halves along a tree of products of batches, which lets the fast methods of division apply.

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::budget::afford;
use crate::error::Result;

/// The digits of `index`, or `None` if it is not below the product of `radices`.
pub fn split(
    index: &BigUint,
    radices: impl ExactSizeIterator<Item = usize>,
) -> Result<Option<Vec<usize>>> {
    let mut digits: Vec<usize> = vec![0; radices.len()];
    let splitter = Splitter::new(radices, index.bits())?;
    let fits = splitter.split(index, &mut digits);
    Ok(fits.then_some(digits))
}

/// What is worked out once for splitting many indices.
pub enum Splitter {
    /// The radices of one batch.
    Batch(Vec<usize>),
    Halves(Box<Halves>),
}

/// Radices that are too many for one batch.
pub struct Halves {
    faster: Splitter,
    slower: Splitter,
    /// How many radices the faster half has, and their product.
    faster_radices: usize,
    faster_product: BigUint,
}

impl Splitter {
    /// For indices of up to `bits` bits.
    pub fn new(radices: impl ExactSizeIterator<Item = usize>, bits: u64) -> Result<Self> {
        // Fast division takes time that grows as the words to the power 1.6.
        let words = (bits as f64 / 64.0).min(radices.len() as f64);
        afford(25.0 * words.powf(1.6))?;

        // Only as many radices are needed as it takes to pass the index, with a bit for rounding.
        let mut needed: Vec<usize> = Vec::new();
        let mut log2_product: f64 = 0.0;
        for radix in radices {
            needed.push(radix);
            log2_product += (radix as f64).log2();
            if log2_product > bits as f64 + 1.0 {
                break;
            }
        }
        Ok(Self::of(&needed))
    }

    /// The tree of batches over `radices`.
    fn of(radices: &[usize]) -> Self {
        if word_product(radices).is_some() {
            return Self::Batch(radices.to_vec());
        }
        let faster_radices = radices.len() / 2;
        let faster = Self::of(&radices[..faster_radices]);
        let slower = Self::of(&radices[faster_radices..]);
        let faster_product = faster.product();
        Self::Halves(Box::new(Halves { faster, slower, faster_radices, faster_product }))
    }

    /// The product of all its radices. Only faster halves need theirs, so no splitter stores its own.
    fn product(&self) -> BigUint {
        match self {
            Self::Batch(radices) => word_product(radices).expect("a batch fits a word").into(),
            Self::Halves(halves) => halves.slower.product() * &halves.faster_product,
        }
    }

    /// Sets the digits that an index can reach, and says whether `index` is below the product.
    pub fn split(&self, index: &BigUint, digits: &mut [usize]) -> bool {
        match self {
            Self::Batch(radices) => {
                let Some(mut word) = index.to_u64() else { return false };
                for (digit, &radix) in digits.iter_mut().zip(radices) {
                    *digit = (word % radix as u64) as usize;
                    word /= radix as u64;
                }
                word == 0
            }
            Self::Halves(halves) => {
                let (quotient, remainder) = index.div_rem(&halves.faster_product);
                let fits = halves.faster.split(&remainder, digits);
                debug_assert!(fits, "a remainder is below its divisor");
                halves.slower.split(&quotient, &mut digits[halves.faster_radices..])
            }
        }
    }
}

/// The product of `radices`, if it fits a machine word.
fn word_product(radices: &[usize]) -> Option<u64> {
    radices.iter().try_fold(1_u64, |product, &radix| product.checked_mul(radix as u64))
}

/// Some consecutive digits, taken as one digit whose radix is the product of theirs.
struct Digit<N> {
    value: N,
    radix: N,
}

impl Digit<u64> {
    fn widen(self) -> Digit<BigUint> {
        Digit { value: self.value.into(), radix: self.radix.into() }
    }
}

/// The index that has these `(digit, radix)` pairs.
pub fn join(digits: impl Iterator<Item = (usize, usize)>) -> BigUint {
    let mut batches: Vec<Digit<BigUint>> = Vec::new();
    let mut batch = Digit::<u64> { value: 0, radix: 1 };
    for (digit, radix) in digits {
        let slower = Digit { value: digit as u64, radix: radix as u64 };
        if let Some(radix) = batch.radix.checked_mul(slower.radix) {
            batch = Digit { value: batch.value + slower.value * batch.radix, radix };
        } else {
            batches.push(batch.widen());
            batch = slower;
        }
    }
    batches.push(batch.widen());

    // Halves of like size let the fast methods of multiplication apply.
    let whole = batches.into_iter().tree_reduce(|faster, slower| Digit {
        value: faster.value + slower.value * &faster.radix,
        radix: faster.radix * slower.radix,
    });
    whole.expect("there is a batch").value
}
