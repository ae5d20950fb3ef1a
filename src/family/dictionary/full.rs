//! Indices of rows that use a whole multiset.
//!
//! Of the rows over m elements, a share c / m begins with a value that has c copies. So the rows
//! fall into m equal parts, and part p begins with the p-th smallest element.
//!
//! `a a b c` has 12 rows, in four parts of 3. Index 7 is in part 2, counted from 0, so its row
//! begins with `b`. The two parts of `a` are passed, which leaves index 1 among the rows of `a a c`:
//! `a c a`.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algo::Id;
use crate::error::Result;
use crate::family::stock;
use crate::math::budget::{afford, afford_count};
use crate::math::counts::{falling, log2_falling, symmetries};

/// Roughly the speeds of scanning the values, and of the arithmetic on the count at one place.
const VALUES_PER_NANOSECOND: f64 = 2.0;
const BITS_PER_NANOSECOND: f64 = 6.0;

/// The number of rows, given how many `copies` there are of each value.
pub fn count(copies: &[u32]) -> Result<BigUint> {
    // The factorial of the commonest value cancels, so it is never computed.
    let others: Vec<u32> = copies.iter().copied().sorted_unstable().dropping_back(1).collect();
    let elements = stock::total(copies);
    let other_elements = stock::total(&others);
    afford_count(log2_falling(elements, other_elements))?;
    Ok(falling(elements, other_elements) / symmetries(&others))
}

/// The row at `index`, or `None` past the end.
pub fn row_at(copies: &[u32], index: &BigUint) -> Result<Option<Vec<Id>>> {
    // The row differs from the first row only in a tail: the shortest that has more than `index`
    // rows. Take that tail off the first row.
    let mut row: Vec<Id> = stock::sorted(copies).collect();
    let mut tail = Tail::empty(copies.len());
    while tail.rows <= *index {
        let Some(id) = row.pop() else { return Ok(None) };
        tail.add(id)?;
    }

    // Put its elements back, from the left.
    let mut index = index.clone();
    while tail.length > 0 {
        let id = tail.take_first(0..copies.len(), &mut index);
        row.push(id as Id);
    }
    Ok(Some(row))
}

/// The index of `row`: over all its tails, the sum of the rows that begin with a smaller value.
pub fn rank(copies: &[u32], row: &[Id]) -> Result<BigUint> {
    let mut tail = Tail::empty(copies.len());
    let mut index = BigUint::ZERO;
    for &id in row.iter().rev() {
        tail.add(id)?;
        let smaller_elements = stock::total(&tail.copies[..id as usize]);
        index += tail.rows_in_parts(smaller_elements);
    }
    Ok(index)
}

/// The elements in the last places of a row, and how many rows they make.
pub struct Tail {
    pub copies: Vec<u32>,
    pub length: usize,
    pub rows: BigUint,
}

impl Tail {
    pub fn empty(values: usize) -> Self {
        Self { copies: vec![0; values], length: 0, rows: BigUint::ONE }
    }

    /// Takes out the element that the row at `index` begins with, if the rows begin with the
    /// `values` in that order. Returns its position among them. The index becomes that of the same
    /// row in the shorter tail.
    pub fn take_first(
        &mut self,
        values: impl Iterator<Item = usize>,
        index: &mut BigUint,
    ) -> usize {
        let part = &*index * self.length / &self.rows;
        let part = part.to_usize().expect("the part is below the length");
        let mut parts_passed: usize = 0;
        for (nth, value) in values.enumerate() {
            let parts = self.copies[value] as usize;
            if parts_passed + parts > part {
                *index -= self.rows_in_parts(parts_passed);
                self.remove(value);
                return nth;
            }
            parts_passed += parts;
        }
        unreachable!("the values have all the parts between them")
    }

    /// How many rows there are in the first so many `parts`. The division is exact only if those
    /// include either all the parts of a value or none.
    pub fn rows_in_parts(&self, parts: usize) -> BigUint {
        &self.rows * parts / self.length
    }

    /// Adds an element, or refuses if a tail that long would take too much work.
    pub fn add(&mut self, id: Id) -> Result<()> {
        self.length += 1;
        self.copies[id as usize] += 1;
        self.rows *= self.length;
        self.rows /= self.copies[id as usize];
        // Each place costs a scan of the values and a few passes over the count.
        let scan_cost = self.copies.len() as f64 / VALUES_PER_NANOSECOND;
        let passes_cost = self.rows.bits() as f64 / BITS_PER_NANOSECOND;
        afford(self.length as f64 * (scan_cost + passes_cost))
    }

    fn remove(&mut self, id: usize) {
        self.rows *= self.copies[id];
        self.rows /= self.length;
        self.copies[id] -= 1;
        self.length -= 1;
    }
}
