//! The family of a cover: a short list of full rows. They are given by a function, as a Williams
//! square may be too large to keep.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algo::{Generator, Id, Order};
use crate::error::{Error, Result};
use crate::family::Family;

#[derive(Clone)]
pub struct Listed {
    rows: usize,
    id_at: Arc<dyn Fn(usize, usize) -> Id + Send + Sync>,
}

impl Listed {
    /// `id_at` is given a row's index and a place.
    pub fn new(rows: usize, id_at: impl Fn(usize, usize) -> Id + Send + Sync + 'static) -> Self {
        Self { rows, id_at: Arc::new(id_at) }
    }
}

impl From<Vec<Vec<Id>>> for Listed {
    fn from(rows: Vec<Vec<Id>>) -> Self {
        Self::new(rows.len(), move |row, place| rows[row][place])
    }
}

impl Order for Listed {
    fn start(&self, _length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        match index.to_usize() {
            Some(index) if index < self.rows => {
                Ok(Some(Box::new(ListedRows { list: self.clone(), index })))
            }
            _ => Ok(None),
        }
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

struct ListedRows {
    list: Listed,
    index: usize,
}

impl Generator for ListedRows {
    fn write_row(&self, row: &mut [Id]) {
        for (place, id) in row.iter_mut().enumerate() {
            *id = (self.list.id_at)(self.index, place);
        }
    }

    fn step(&mut self) -> Result<bool> {
        self.index += 1;
        Ok(self.index < self.list.rows)
    }
}
