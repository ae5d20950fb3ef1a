//! What the rest of the crate sees of an order.

use num_bigint::BigUint;

use super::block::Block;
use super::row::Id;
use crate::error::Result;

/// Replaces a row by the one at an index, which must be below the count.
pub type Jumper = Box<dyn FnMut(&BigUint, &mut Vec<Id>) -> Result<()> + Send>;

/// Numbered rows of each length.
pub trait Order: Send + Sync {
    /// How many different elements the rows of `length` draw on, for an order that is mirrored.
    fn elements(&self, length: usize) -> usize {
        length
    }

    /// The row at `index`, or `None` past the end.
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        Ok(self.start(length, index)?.map(|rows| rows.row(length)))
    }

    /// A quicker way than `row_at` to reach many rows of one length, if there is one.
    fn jumper(&self, _length: usize) -> Option<Jumper> {
        None
    }

    /// A generator standing on the row at `index`, or `None` past the end.
    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>>;

    /// The index of `row`, which must use no element more often than the input has it.
    fn rank(&self, row: &[Id]) -> Result<BigUint>;
}

/// A position in an [`Order`]. It always stands on a row.
pub trait Generator: Send {
    /// Copies the current row into `row`, which has its length.
    fn write_row(&self, row: &mut [Id]);

    fn row(&self, length: usize) -> Vec<Id> {
        let mut row: Vec<Id> = vec![0; length];
        self.write_row(&mut row);
        row
    }

    /// Moves to the next row, or returns `false` if there is none.
    ///
    /// The generator of a registered algorithm is then back on its first row.
    fn step(&mut self) -> Result<bool>;

    /// Takes into `block` the one that opens at the current row, if there is one. It has at most
    /// `most` rows, which must be the same number in every call.
    ///
    /// After a block the next call must be `step`, which moves to the row that follows it, and the
    /// one after that `block` again.
    fn block(&mut self, _most: usize, _block: &mut Block) -> bool {
        false
    }
}
