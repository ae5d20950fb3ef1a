//! A product without rules.
//!
//! `a b` by `x y z`: `ax ay az bx by bz`

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::odometer::Odometer;
use crate::algo::{Generator, Id, Order};
use crate::error::Result;
use crate::family::draw::{self, Draw};
use crate::family::{Family, digits};

/// Its only length is the number of lists.
pub struct Product {
    /// The ids of each list. Each range starts where the one before it ends.
    pub lists: Arc<[Range<Id>]>,
}

impl Order for Product {
    fn row_at(&self, _length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        digits::row_at(self.lists.iter().cloned(), index)
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(row) = self.row_at(length, index)? else { return Ok(None) };
        Ok(Some(Box::new(Odometer::at(self.lists.clone(), row))))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        digits::rank(self.lists.iter().cloned(), row)
    }
}

impl Family for Product {
    /// A count has fewer bits than the lists have elements, so it needs no budget.
    fn counts(&self, _lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        let sizes = self.lists.iter().map(|list| BigUint::from(list.len()));
        Ok(vec![sizes.tree_reduce(|left, right| left * right).unwrap_or(BigUint::ONE)])
    }

    fn draw(&self, _length: usize) -> Option<Draw> {
        Some(draw::independent(self.lists.to_vec()))
    }
}
