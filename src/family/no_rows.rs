//! The family of rules that are known to leave no row.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Family;
use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};

pub struct NoRows;

impl Order for NoRows {
    fn start(&self, _length: usize, _index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(None)
    }

    fn rank(&self, _row: &[Id]) -> Result<BigUint> {
        Err(Error::NotInSequence)
    }
}

impl Family for NoRows {
    fn counts(&self, lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        Ok(vec![BigUint::ZERO; lengths.count()])
    }
}
