//! The orders, on positions: how to step, jump and rank in each.
//!
//! Every algorithm is a [`counted::Method`], most by way of [`nested::Nested`], and is listed in
//! [`registry`]. The rest of the crate sees them only as an [`Order`] and its [`Generator`].

mod backtrack;
pub mod baruchel;
pub mod block;
pub mod chain;
pub mod counted;
mod exchange;
mod fike;
mod heap;
mod insertion;
mod intact_rotate;
mod lex;
pub mod mirror;
mod nested;
mod ord_smith;
pub mod radix;
pub mod registry;
mod rotation;
mod run;
mod sjt;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use crate::error::Result;
use block::{Block, Shape};

/// An element, named by its position in the input.
pub type Id = u32;

/// Numbered rows of each length.
pub trait Order: Send + Sync {
    /// How many different elements the rows of `length` draw on.
    fn elements(&self, length: usize) -> usize;

    /// The row at `index`, or `None` past the end.
    fn row_at(&self, length: usize, index: &BigUint) -> Result<Option<Vec<Id>>>;

    /// A generator standing on the row at `index`, or `None` past the end.
    fn start(&self, length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>>;

    /// The index of `row`, which must use no element more often than the input has it.
    fn rank(&self, row: &[Id]) -> Result<BigUint>;
}

/// A position in an [`Order`]. It always stands on a row.
pub trait Generator: Send {
    /// Copies the current row into `row`, which has its length.
    fn write_row(&self, row: &mut [Id]);

    /// Moves to the next row, or returns `false` if there is none.
    ///
    /// The generator of a registered algorithm is then back on its first row.
    fn step(&mut self) -> Result<bool>;

    /// Takes the block that opens at the current row, if there is one of at most `most` rows.
    ///
    /// After a block the next call must be `step`, which moves to the row that follows it.
    fn block(&mut self, _shape: Shape, _most: usize) -> Option<Block<'_>> {
        None
    }
}

/// The row `0 1 2 ...`.
pub fn identity(length: usize) -> Vec<Id> {
    (0..length as Id).collect()
}

/// The last `size` places of `row`.
fn tail(row: &mut [Id], size: usize) -> &mut [Id] {
    let start = row.len() - size;
    &mut row[start..]
}

/// Where `element` stands in a row that holds it.
pub fn place_of(row: &[Id], element: Id) -> usize {
    let place = row.iter().position(|&other| other == element);
    place.expect("the row holds the element")
}
