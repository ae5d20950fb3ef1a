//! A list of full rows, given by the element at each place of each.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};
use crate::family::Family;

/// As a generator, it stands on row `at`.
#[derive(Clone)]
pub struct Listed {
    rows: usize,
    at: usize,
    id_at: Arc<dyn Fn(usize, usize) -> Id + Send + Sync>,
}

impl Listed {
    /// `id_at` is given a row's index and a place.
    pub fn new(rows: usize, id_at: impl Fn(usize, usize) -> Id + Send + Sync + 'static) -> Self {
        Self { rows, at: 0, id_at: Arc::new(id_at) }
    }

    fn at(&self, index: &BigUint) -> Option<Self> {
        Some(Self { at: index.to_usize().filter(|&at| at < self.rows)?, ..self.clone() })
    }
}

impl From<Vec<Vec<Id>>> for Listed {
    fn from(rows: Vec<Vec<Id>>) -> Self {
        Self::new(rows.len(), move |row, place| rows[row][place])
    }
}

impl Order for Listed {
    fn start(&self, _length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(self.at(index).map(|rows| Box::new(rows) as _))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let is_row = |&index: &usize| {
            row.iter().enumerate().all(|(place, &id)| (self.id_at)(index, place) == id)
        };
        (0..self.rows).find(is_row).map(BigUint::from).ok_or(Error::NotInSequence)
    }
}

impl Family for Listed {
    fn counts(&self, _lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        Ok(vec![self.rows.into()])
    }
}

impl Generator for Listed {
    fn write_row(&self, row: &mut [Id]) {
        row.iter_mut().enumerate().for_each(|(place, id)| *id = (self.id_at)(self.at, place));
    }

    fn step(&mut self) -> Result<bool> {
        self.at += 1;
        Ok(self.at < self.rows)
    }
}
