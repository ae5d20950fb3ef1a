//! A jump through the long levels of Baruchel's order, in O(n√n).
//!
//! The cycle of a level's equal hops takes in every other place, and then the rest. So the tail is
//! dealt into two piles, `evens` for its places 0, 2, 4, ... and `odds` for the others, with the
//! front on top. Any number of hops is then one cut of the two piles stacked.

use super::pile::{Pile, gather};
use crate::algo::row::Id;

/// Brings each level above size `kept`, which is at least 4, to its turn.
pub fn leap(row: &mut [Id], turns: &[usize], kept: usize) {
    let (mut cards, mut spare): (Vec<Id>, Vec<Id>) = Default::default();
    let [mut evens, mut odds] =
        [0, 1].map(|first| Pile::new(row[first..].iter().step_by(2).rev().copied(), &mut cards));
    let (fronts, rest) = row.split_at_mut(row.len() - kept);
    for (front, size) in fronts.iter_mut().zip((kept + 1..turns.len()).rev()) {
        match turns[size] {
            0 => {}
            turn if size % 2 == 1 => odd_level(&mut evens, &mut odds, size, turn),
            turn => even_level(&mut evens, &mut odds, size, turn),
        }
        *front = evens.pop().top(&cards);
        std::mem::swap(&mut evens, &mut odds);
        if (evens.packets() + odds.packets()).pow(2) > size {
            gather([&mut evens, &mut odds], &mut cards, &mut spare);
        }
    }
    for (place, id) in rest.iter_mut().enumerate() {
        *id = if place % 2 == 0 { evens.pop() } else { odds.pop() }.top(&cards);
    }
}

/// All hops are equal, and their cycle is `1 0 2 5 7 9 ... 3 4 6 8 ...`.
fn odd_level(evens: &mut Pile, odds: &mut Pile, size: usize, turn: usize) {
    let (zero, one, two, three) = (evens.pop(), odds.pop(), evens.pop(), odds.pop());
    evens.push(three);
    evens.stack(odds);
    [two, zero, one].into_iter().for_each(|card| evens.push(card));
    cut(evens, odds, turn);
    let (one, zero, two) = (evens.pop(), evens.pop(), evens.pop());
    evens.lift(size / 2 - 2, odds);
    odds.push(evens.pop());
    odds.push(one);
    evens.push(two);
    evens.push(zero);
}

/// The first and last hops rotate the first three places. Each of the others leaves place 2 alone,
/// and moves the rest one place on. In the cycle `0 3 5 7 ... 1 4 6 8 ...` that is about half way.
fn even_level(evens: &mut Pile, odds: &mut Pile, size: usize, turn: usize) {
    let (one, two, zero) = (evens.pop(), odds.pop(), evens.pop());
    let hops = turn.min(size - 2) - 1;
    evens.push(one);
    evens.stack(odds);
    evens.push(zero);
    cut(evens, odds, hops * (size / 2 - 1) % (size - 1));
    let zero = evens.pop();
    evens.lift(size / 2 - 1, odds);
    let one = evens.pop();
    let [zero, one, two] = if turn == size - 1 { [two, zero, one] } else { [zero, one, two] };
    odds.push(one);
    evens.push(two);
    evens.push(zero);
}

/// Moves the top `count` cards of `pile` to its bottom, by way of an empty one.
fn cut(pile: &mut Pile, empty: &mut Pile, count: usize) {
    pile.lift(count, empty);
    empty.stack(pile);
    std::mem::swap(pile, empty);
}
