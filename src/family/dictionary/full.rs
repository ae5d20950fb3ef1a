//! Indices of rows that use a whole multiset.
//!
//! Of the rows over m elements, a share c / m begins with a value that has c copies. So the rows
//! fall into m equal parts, and part p begins with the p-th smallest element.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algo::Id;
use crate::error::Result;
use crate::family::stock;
use crate::math::budget::{afford, afford_count};
use crate::math::counts::{falling, log2_falling, symmetries};

pub fn count(copies: &[u32]) -> Result<BigUint> {
    // The factorial of the commonest value cancels, so it is never computed.
    let others: Vec<u32> = copies.iter().copied().sorted_unstable().dropping_back(1).collect();
    let (elements, rest) = (stock::total(copies), stock::total(&others));
    afford_count(log2_falling(elements, rest))?;
    Ok(falling(elements, rest) / symmetries(&others))
}

pub fn row_at(copies: &[u32], index: &BigUint) -> Result<Option<Vec<Id>>> {
    // Only the shortest tail with more than `index` rows has moved.
    let mut row: Vec<Id> = stock::sorted(copies).collect();
    let mut tail = Tail::empty(copies.len());
    while tail.rows <= *index {
        let Some(id) = row.pop() else { return Ok(None) };
        tail.add(id)?;
    }
    let mut index = index.clone();
    while tail.length > 0 {
        let part = (&index * tail.length / &tail.rows).to_usize().expect("it is below the length");
        let (mut id, mut smaller) = (0, 0);
        while smaller + tail.copies[id] as usize <= part {
            (id, smaller) = (id + 1, smaller + tail.copies[id] as usize);
        }
        index -= &tail.rows * smaller / tail.length;
        tail.remove(id);
        row.push(id as Id);
    }
    Ok(Some(row))
}

pub fn rank(copies: &[u32], row: &[Id]) -> Result<BigUint> {
    let mut tail = Tail::empty(copies.len());
    let mut index = BigUint::ZERO;
    for &id in row.iter().rev() {
        tail.add(id)?;
        index += &tail.rows * stock::total(&tail.copies[..id as usize]) / tail.length;
    }
    Ok(index)
}

/// The elements in the last places of a row, and how many rows they make.
struct Tail {
    copies: Vec<u32>,
    length: usize,
    rows: BigUint,
}

impl Tail {
    fn empty(values: usize) -> Self {
        Self { copies: vec![0; values], length: 0, rows: BigUint::ONE }
    }

    fn add(&mut self, id: Id) -> Result<()> {
        self.length += 1;
        self.copies[id as usize] += 1;
        self.rows *= self.length;
        self.rows /= self.copies[id as usize];
        // Each place costs a scan of the values and a few passes over the count.
        afford(
            self.length as f64 * (self.copies.len() as f64 / 2.0 + self.rows.bits() as f64 / 6.0),
        )
    }

    fn remove(&mut self, id: usize) {
        self.rows *= self.copies[id];
        self.rows /= self.length;
        self.copies[id] -= 1;
        self.length -= 1;
    }
}
