//! A jump through the long levels of Baruchel's order, in O(n√n).
//!
//! The cycle of a level's equal hops takes in every other place, and then the rest. So the tail is
//! dealt into two piles, `evens` for its places 0, 2, 4, ... and `odds` for the others, with the
//! front on top. Any number of hops is then one cut of the two piles stacked.
//!
//! A tail of seven has the cycle `1 0 2 5 3 4 6`. Stacked in that order, `a b c d e f g` is the pile
//! `b a c f d e g`, from the top. Two hops cut it to `c f d e g b a`, which is dealt back to the same
//! places as `f c d g b e a`.

use super::pile::{Pile, gather};
use crate::algo::row::Id;

/// Brings each level above size `kept`, which is at least 4, to its turn.
pub fn leap(row: &mut [Id], turns: &[usize], kept: usize) {
    let mut cards: Vec<Id> = Vec::new();
    let mut spare: Vec<Id> = Vec::new();
    let mut evens = Pile::new(row.iter().step_by(2).rev().copied(), &mut cards);
    let mut odds = Pile::new(row[1..].iter().step_by(2).rev().copied(), &mut cards);
    let (fronts, rest) = row.split_at_mut(row.len() - kept);
    for (front, size) in fronts.iter_mut().zip((kept + 1..turns.len()).rev()) {
        match turns[size] {
            0 => {}
            turn if size % 2 == 1 => odd_level(&mut evens, &mut odds, size, turn),
            turn => even_level(&mut evens, &mut odds, size, turn),
        }
        // The front is settled. Without it, the even places become the odd places.
        let card = evens.pop();
        *front = card.top(&cards);
        std::mem::swap(&mut evens, &mut odds);
        let packets = evens.packets() + odds.packets();
        if packets * packets > size {
            gather([&mut evens, &mut odds], &mut cards, &mut spare);
        }
    }
    for (place, id) in rest.iter_mut().enumerate() {
        let card = if place % 2 == 0 { evens.pop() } else { odds.pop() };
        *id = card.top(&cards);
    }
}

/// Brings a level of odd size to `turn`. All its hops are equal, and their cycle is
/// `1 0 2 5 7 9 ... 3 4 6 8 ...`. Cards are named by their places.
fn odd_level(evens: &mut Pile, odds: &mut Pile, size: usize, turn: usize) {
    // Stack all the cards on `evens`, in the order of the cycle.
    let zero = evens.pop();
    let one = odds.pop();
    let two = evens.pop();
    let three = odds.pop();
    evens.push(three);
    evens.stack(odds);
    evens.push(two);
    evens.push(zero);
    evens.push(one);

    cut(evens, odds, turn);

    // Deal them back to their piles.
    let one = evens.pop();
    let zero = evens.pop();
    let two = evens.pop();
    evens.lift(size / 2 - 2, odds);
    let three = evens.pop();
    odds.push(three);
    odds.push(one);
    evens.push(two);
    evens.push(zero);
}

/// Brings a level of even size to `turn`, which is not 0. Its first and last hops rotate the first
/// three places. Each other hop leaves place 2 alone, and moves the rest one place on. In the cycle
/// `0 3 5 7 ... 1 4 6 8 ...` that is about half way round.
fn even_level(evens: &mut Pile, odds: &mut Pile, size: usize, turn: usize) {
    // The first hop: cards are named by the places that it takes them to.
    let one = evens.pop();
    let two = odds.pop();
    let zero = evens.pop();

    // The equal hops: stack all cards but `two` in the order of the cycle, and cut.
    evens.push(one);
    evens.stack(odds);
    evens.push(zero);
    let hops = turn.min(size - 2) - 1;
    cut(evens, odds, hops * (size / 2 - 1) % (size - 1));

    // Deal the cards back to their piles, after the last hop if it is made.
    let zero = evens.pop();
    evens.lift(size / 2 - 1, odds);
    let one = evens.pop();
    let [zero, one, two] = if turn == size - 1 { [two, zero, one] } else { [zero, one, two] };
    odds.push(one);
    evens.push(two);
    evens.push(zero);
}

/// Moves the top `count` cards of `pile` to its bottom, by way of an `empty` pile.
fn cut(pile: &mut Pile, empty: &mut Pile, count: usize) {
    debug_assert_eq!(empty.packets(), 0);
    pile.lift(count, empty);
    empty.stack(pile);
    std::mem::swap(pile, empty);
}
