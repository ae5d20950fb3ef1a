//! Shortest paths of neighbour swaps between two orders of the same, different elements.
//!
//! One such path from `a b c d` to `d b a c` lifts each element of the goal in turn to its place:
//!
//! ```text
//! a b c d    a b d c    a d b c    d a b c    d b a c
//! ```
//!
//! It swaps only pairs that the two ends have in opposite orders, each once. So wherever both ends
//! have one element before another, every row on the path has too.

use rustc_hash::FxHashMap;

use crate::math::inversions::smaller_after;

/// The row in the middle of the path, or `None` if there is no row between its ends.
pub fn halfway(from: &[usize], to: &[usize]) -> Option<Vec<usize>> {
    // Each element passes those in front of it that are not lifted yet.
    let lifts: Vec<usize> = smaller_after(places(to, from).into_iter(), &mut Vec::new()).collect();
    let mut swaps = lifts.iter().sum::<usize>() / 2;
    if swaps == 0 {
        return None;
    }
    let mut lifted: usize = 0;
    while lifts[lifted] <= swaps {
        swaps -= lifts[lifted];
        lifted += 1;
    }
    let waiting = from.iter().zip(places(from, to)).filter(|&(_, goal)| goal >= lifted);
    let mut row = to[..lifted].to_vec();
    row.extend(waiting.map(|(&element, _)| element));
    // The next element gets only part of the way.
    let place = lifted + lifts[lifted];
    row[place - swaps..=place].rotate_right(1);
    Some(row)
}

/// The elements that take part in some swap.
pub fn swapped(from: &[usize], to: &[usize]) -> Vec<usize> {
    // An element takes no part if it keeps its place and nothing from before it ends up after it.
    let mut furthest: usize = 0;
    let mut swapped: Vec<usize> = Vec::new();
    for (place, goal) in places(from, to).into_iter().enumerate() {
        furthest = furthest.max(goal);
        if goal != place || furthest > place {
            swapped.push(from[place]);
        }
    }
    swapped
}

/// Where each of `elements` is in `row`.
fn places(elements: &[usize], row: &[usize]) -> Vec<usize> {
    let place_of: FxHashMap<usize, usize> = row.iter().copied().zip(0..).collect();
    elements.iter().map(|element| place_of[element]).collect()
}
