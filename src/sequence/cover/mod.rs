//! Sequence covering arrays: a few full rows in which every T elements occur in each of their T!
//! relative orders (Kuhn, Higdon, Lawrence, Kacker and Lei, "Combinatorial Methods for Event
//! Sequence Testing", 2012).

mod check;
mod search;
mod tarui;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Family, Sequence};
use crate::algo::registry::Algorithm;
use crate::algo::{Generator, Id, Order, identity, place_of};
use crate::error::{Error, Result};
use search::Search;

/// Above this many elements, the search takes seconds and gains little, so it is skipped.
const MOST_SEARCHED_FOR_TRIPLES: usize = 150;

/// How many elements must occur in every relative order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strength {
    Pairs = 2,
    Triples = 3,
    Quadruples = 4,
}

impl Strength {
    /// The most elements whose cover can be built and checked in about ten seconds.
    pub fn most_elements(self) -> usize {
        match self {
            Self::Pairs => usize::MAX,
            Self::Triples => 2_000,
            Self::Quadruples => 60,
        }
    }
}

impl Sequence {
    /// A cover whose first row is the input, for at most [`Strength::most_elements`].
    pub fn cover(strength: Strength, elements: usize) -> Self {
        let full = elements..=elements;
        if elements <= strength as usize {
            return Self::new(Algorithm::Lex, elements, full);
        }
        let rows = match strength {
            Strength::Pairs => input_and_reverse(elements),
            Strength::Triples if elements > MOST_SEARCHED_FOR_TRIPLES => tarui::rows(elements),
            Strength::Triples => from_input(Search::<2>::shorten(elements, tarui::rows(elements))),
            Strength::Quadruples => from_input(Search::<3>::shorten(elements, Vec::new())),
        };
        assert!(check::covers(&rows, strength as usize), "a cover was built with a gap");
        Self::of(Listed(rows), elements, full)
    }
}

fn input_and_reverse(elements: usize) -> Vec<Vec<Id>> {
    vec![identity(elements), (0..elements as Id).rev().collect()]
}

/// Renames the elements so that the first row is the input. A cover stays a cover.
fn from_input(rows: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
    let rename = |&id: &Id| place_of(&rows[0], id) as Id;
    rows.iter().map(|row| row.iter().map(rename).collect()).collect()
}

/// Rows that are simply stored. As a generator, it stands on the first of them.
struct Listed(Vec<Vec<Id>>);

impl Listed {
    fn rows_from(&self, index: &BigUint) -> Option<&[Vec<Id>]> {
        self.0.get(index.to_usize()?..).filter(|rows| !rows.is_empty())
    }
}

impl Order for Listed {
    fn elements(&self, length: usize) -> usize {
        length
    }

    fn row_at(&self, _length: usize, index: &BigUint) -> Result<Option<Vec<Id>>> {
        Ok(self.rows_from(index).map(|rows| rows[0].clone()))
    }

    fn start(&self, _length: usize, index: &BigUint) -> Result<Option<Box<dyn Generator>>> {
        Ok(self.rows_from(index).map(|rows| Box::new(Self(rows.to_vec())) as _))
    }

    fn rank(&self, row: &[Id]) -> Result<BigUint> {
        self.0
            .iter()
            .position(|listed| listed == row)
            .map(BigUint::from)
            .ok_or(Error::NotInSequence)
    }
}

impl Family for Listed {
    fn counts(&self, _lengths: RangeInclusive<usize>) -> Result<Vec<BigUint>> {
        Ok(vec![self.0.len().into()])
    }
}

impl Generator for Listed {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(&self.0[0]);
    }

    fn step(&mut self) -> Result<bool> {
        self.0.remove(0);
        Ok(!self.0.is_empty())
    }
}
