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
        let part = &index * tail.length / &tail.rows;
        let start = tail.start_of_part(part.to_usize().expect("the part is below the length"));
        index -= tail.rows_in_parts(start.smaller_elements);
        tail.remove(start.id);
        row.push(start.id as Id);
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
struct Tail {
    copies: Vec<u32>,
    length: usize,
    rows: BigUint,
}

/// The value that the rows of one part begin with.
struct PartStart {
    id: usize,
    /// How many elements of the tail are smaller. So many parts begin with a smaller value.
    smaller_elements: usize,
}

impl Tail {
    fn empty(values: usize) -> Self {
        Self { copies: vec![0; values], length: 0, rows: BigUint::ONE }
    }

    fn start_of_part(&self, part: usize) -> PartStart {
        let mut id: usize = 0;
        let mut smaller_elements: usize = 0;
        while smaller_elements + self.copies[id] as usize <= part {
            smaller_elements += self.copies[id] as usize;
            id += 1;
        }
        PartStart { id, smaller_elements }
    }

    /// How many rows there are in the first so many `parts`. The division is exact only if those
    /// include either all the parts of a value or none.
    fn rows_in_parts(&self, parts: usize) -> BigUint {
        &self.rows * parts / self.length
    }

    /// Adds an element, or refuses if a tail that long would take too much work.
    fn add(&mut self, id: Id) -> Result<()> {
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
