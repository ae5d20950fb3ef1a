//! Indices as digits in a mixed radix. Digits and radices are listed fastest first.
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
    let fits = Splitter::new(radices, index.bits())?.split(index, &mut digits);
    Ok(fits.then_some(digits))
}

/// What is worked out once for splitting many indices.
pub enum Splitter {
    /// The radices of one batch.
    Batch(Vec<usize>),
    /// The faster half and the slower, with how many radices the first has, and their product.
    Halves(Box<[Self; 2]>, usize, BigUint),
}

impl Splitter {
    /// For indices of up to `bits` bits.
    pub fn new(radices: impl ExactSizeIterator<Item = usize>, bits: u64) -> Result<Self> {
        afford(25.0 * (bits as f64 / 64.0).min(radices.len() as f64).powf(1.6))?;
        // Only as many radices are needed as it takes to pass the index.
        let mut passed: f64 = 0.0;
        let needed = radices.take_while_inclusive(|&radix| {
            passed += (radix as f64).log2();
            passed <= bits as f64 + 1.0
        });
        Ok(Self::of(&needed.collect_vec()))
    }

    fn of(radices: &[usize]) -> Self {
        if radices.iter().try_fold(1_u64, |word, &radix| word.checked_mul(radix as u64)).is_some() {
            return Self::Batch(radices.to_vec());
        }
        let (faster, slower) = radices.split_at(radices.len() / 2);
        let halves = [faster, slower].map(Self::of);
        let below = halves[0].product();
        Self::Halves(Box::new(halves), faster.len(), below)
    }

    /// The product of its radices. Only those of faster halves are ever needed.
    fn product(&self) -> BigUint {
        match self {
            Self::Batch(radices) => {
                radices.iter().map(|&radix| radix as u64).product::<u64>().into()
            }
            Self::Halves(halves, _, below) => halves[1].product() * below,
        }
    }

    /// Sets the digits that an index can reach, and says whether `index` is below the product.
    pub fn split(&self, index: &BigUint, digits: &mut [usize]) -> bool {
        match self {
            Self::Batch(radices) => index.to_u64().is_some_and(|mut word| {
                for (digit, &radix) in digits.iter_mut().zip(radices) {
                    (word, *digit) = (word / radix as u64, (word % radix as u64) as usize);
                }
                word == 0
            }),
            Self::Halves(halves, middle, below) => {
                let (high, low) = index.div_rem(below);
                halves[0].split(&low, digits) && halves[1].split(&high, &mut digits[*middle..])
            }
        }
    }
}

/// The index that has these `(digit, radix)` pairs.
pub fn join(digits: impl Iterator<Item = (usize, usize)>) -> BigUint {
    let batches =
        digits.map(|(digit, radix)| (digit as u64, radix as u64)).coalesce(|low, high| {
            let product = low.1.checked_mul(high.1).ok_or((low, high))?;
            Ok((low.0 + high.0 * low.1, product))
        });
    let words = batches.map(|(word, product)| (BigUint::from(word), BigUint::from(product)));
    let joined =
        words.tree_reduce(|(low, below), (high, above)| (low + high * &below, below * above));
    joined.unwrap_or_default().0
}
