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
        let generator = self.start(length, index)?;
        Ok(generator.map(|generator| generator.row(length)))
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

/// A position in an [`Order`].
///
/// Handing out blocks is quick because a generator need not keep a whole row between them. That
/// limits which calls may follow which, and the generators assert it:
///
/// | after | may come |
/// |---|---|
/// | the start, a `step` past one row, or a `block` that took nothing | any call |
/// | a `block` that was taken | `step` |
/// | a `step` past a block | `block` |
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

    /// Fills `block` with the block that opens at the current row, or returns `false` if there is
    /// none. A block has at most `most` rows, which must be the same number in every call.
    ///
    /// The next `step` moves past the whole block.
    fn block(&mut self, _most: usize, _block: &mut Block) -> bool {
        false
    }
}
