//! Squares in which each element directly follows each other: E. J. Williams, "Experimental designs
//! balanced for the estimation of residual effects of treatments", 1949.
//!
//! The zigzag 0, 1, n - 1, 2, n - 2, ... takes steps of 1, -2, 3, -4, ... For even n these all
//! differ modulo n, so its n shifts have each ordered pair side by side just once. Elements are
//! named by their place in the zigzag, which makes the first row the input.
//!
//! For n = 4 the shifts are `0132 1203 2310 3021`. The numbers 0, 1, 3 and 2 are named `a b c d`, so
//! the rows are `abcd bdac dcba cadb`.

use super::listed::Listed;
use crate::algo::Id;

/// The element at `place` in the zigzag of `n`, shifted by `shift`.
fn element_at(n: usize, shift: usize, place: usize) -> usize {
    // Place 0 gives n, which is 0 modulo n.
    let unshifted = if place % 2 == 1 { place.div_ceil(2) } else { n - place / 2 };
    let mut number = unshifted + shift;
    if number >= n {
        number -= n;
    }
    place_in_zigzag(n, number)
}

/// Where `number` stands in the zigzag of `n`: the low numbers at odd places, the high at even ones.
fn place_in_zigzag(n: usize, number: usize) -> usize {
    match number {
        0 => 0,
        low if 2 * low <= n => 2 * low - 1,
        high => 2 * (n - high),
    }
}

/// The n shifts. For odd n half of the steps come twice and half never, so the reverse of each row
/// follows, to even that out.
pub fn balanced(n: usize) -> Listed {
    let rows = if n.is_multiple_of(2) { n } else { 2 * n };
    Listed::new(rows, move |row, place| {
        if row < n {
            element_at(n, row, place) as Id
        } else {
            element_at(n, row - n, n - 1 - place) as Id
        }
    })
}

/// Rows in which each element directly follows each other at least once. For odd n they are the
/// square of n + 1 without its last element. Leaving an element out parts no other pair.
pub fn adjacent(n: usize) -> Listed {
    if n.is_multiple_of(2) {
        return balanced(n);
    }
    let size = n + 1;
    // By row: the place of the element that is left out. If a shift has element e at place p, the
    // opposite shift has element p at place e.
    let gaps: Vec<usize> = (0..size).map(|row| element_at(size, (size - row) % size, n)).collect();
    Listed::new(size, move |row, place| {
        let place_in_square = if place < gaps[row] { place } else { place + 1 };
        element_at(size, row, place_in_square) as Id
    })
}
