//! The mirror of an order: each row read backwards, with the first and last elements of the input
//! trading roles, the second and second-last, and so on.
//!
//! `abc acb bac` becomes `abc bac acb`: `acb` backwards is `bca`, and then `a` and `c` trade roles.

use num_bigint::BigUint;

use super::block::Block;
use super::order::{Generator, Jumper, Order};
use super::row::Id;
use crate::error::Result;

pub struct Mirror<O>(pub O);

/// Mirrors a row that draws on `elements` elements. Doing so twice restores it.
fn reflect(row: &mut [Id], elements: Id) {
    row.reverse();
    for id in row {
        *id = elements - 1 - *id;
    }
}

impl<O: Order> Order for Mirror<O> {
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        let mut row = self.0.row_at(length, index)?;
        if let Some(row) = &mut row {
            reflect(row, self.0.elements(length) as Id);
        }
        Ok(row)
    }

    fn jumper(&self, length: usize) -> Option<Jumper> {
        let mut jump = self.0.jumper(length)?;
        let elements = self.0.elements(length) as Id;
        Some(Box::new(move |index, row| {
            jump(index, row)?;
            reflect(row, elements);
            Ok(())
        }))
    }

    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        let Some(inner) = self.0.start(length, index)? else { return Ok(None) };
        let elements = self.0.elements(length) as Id;
        Ok(Some(Box::new(MirroredRows { inner, elements })))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        let mut image = row.to_vec();
        reflect(&mut image, self.0.elements(row.len()) as Id);
        self.0.rank(&image)
    }
}

struct MirroredRows {
    inner: Box<dyn Generator>,
    elements: Id,
}

impl Generator for MirroredRows {
    fn write_row(&self, row: &mut [Id]) {
        self.inner.write_row(row);
        reflect(row, self.elements);
    }

    fn step(&mut self) -> Result<bool> {
        self.inner.step()
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        let is_taken = self.inner.block(most, block);
        if is_taken {
            block.reverse();
            block.rename(|id| self.elements - 1 - id);
        }
        is_taken
    }
}
