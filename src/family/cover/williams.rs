//! Squares in which each element directly follows each other: E. J. Williams, "Experimental designs
//! balanced for the estimation of residual effects of treatments", 1949.
//!
//! The zigzag 0, 1, n - 1, 2, n - 2, ... takes steps of 1, -2, 3, -4, ... For even n these all
//! differ modulo n, so its n shifts have each ordered pair side by side just once. Elements are
//! named by their place in the zigzag, which makes the first row the input.
//!
//! `abcd bdac dcba cadb`

use super::listed::Listed;
use crate::algo::Id;

/// The element at `place` in the zigzag of `n`, shifted by `row`.
fn id_at(n: usize, row: usize, place: usize) -> usize {
    let zigzag = if place % 2 == 1 { place.div_ceil(2) } else { n - place / 2 };
    let shifted = zigzag + row;
    match if shifted < n { shifted } else { shifted - n } {
        0 => 0,
        low if 2 * low <= n => 2 * low - 1,
        high => 2 * (n - high),
    }
}

/// For odd n half of the steps come twice and half never, which the reversed rows even out.
pub fn balanced(n: usize) -> Listed {
    let id_at = move |row: usize, place: usize| match row.checked_sub(n) {
        None => id_at(n, row, place) as Id,
        Some(row) => id_at(n, row, n - 1 - place) as Id,
    };
    Listed::new(n + n % 2 * n, id_at)
}

/// For odd n, the square of n + 1 without its last element, which parts no other pair.
pub fn adjacent(n: usize) -> Listed {
    if n.is_multiple_of(2) {
        return balanced(n);
    }
    // Shifting back finds the place of an element.
    let gaps: Vec<usize> = (0..=n).map(|row| id_at(n + 1, (n + 1 - row) % (n + 1), n)).collect();
    Listed::new(n + 1, move |row, place| {
        id_at(n + 1, row, place + usize::from(place >= gaps[row])) as Id
    })
}
