//! Drawing a uniform row of one length without counting.

use num_bigint::BigUint;

use super::stock;
use crate::algo::{Id, Order};
use crate::error::Result;
use crate::math::dice::Dice;

/// A proposal is used once this many of its rows have been kept.
pub const PROOF: u8 = 3;

/// Replaces a row by a random one, which depends on nothing but the dice.
pub type Draw = Box<dyn FnMut(&mut Dice, &mut Vec<Id>) -> Result<()> + Send>;

/// The first `length` of a shuffle of all the copies. That is uniform among distinct rows if the
/// rows are full, or if nothing repeats.
pub fn shuffled(copies: &[u32], length: usize) -> Draw {
    let sorted: Vec<Id> = stock::sorted(copies).collect();
    if 8 * length >= sorted.len() {
        return Box::new(move |dice, row| {
            row.clear();
            row.extend_from_slice(&sorted);
            dice.shuffle(row, length);
            row.truncate(length);
            Ok(())
        });
    }
    // The same swaps, undone afterwards, so that a short row takes little time.
    let (mut deck, mut swaps) = (sorted, Vec::<usize>::new());
    Box::new(move |dice, row| {
        for place in 0..length {
            swaps.push(place + dice.below(deck.len() - place));
            deck.swap(place, swaps[place]);
        }
        row.clear();
        row.extend_from_slice(&deck[..length]);
        while let Some(other) = swaps.pop() {
            deck.swap(swaps.len(), other);
        }
        Ok(())
    })
}

/// Any of `ids` at each place.
pub fn independent(ids: usize, length: usize) -> Draw {
    Box::new(move |dice, row| {
        row.clear();
        row.extend((0..length).map(|_| dice.below(ids) as Id));
        Ok(())
    })
}

/// The rows of `draw`, each replaced by the one that stands for it. That is uniform if each stands
/// for equally many.
pub fn standardised(mut draw: Draw, standardise: impl Fn(&mut [Id]) + Send + 'static) -> Draw {
    Box::new(move |dice, row| draw(dice, row).map(|()| standardise(row)))
}

/// The rows of `proposal` that `keeps` accepts, if it accepts a few within so many `tries`, and how
/// many tries each took. They are uniform if the proposal's are (von Neumann, "Various Techniques
/// Used in Connection with Random Digits", 1951).
///
/// The trial has fixed dice, so the choice of method is the same for every seed and machine.
pub fn sieved(
    mut proposal: Draw,
    mut keeps: impl FnMut(&mut Dice, &mut [Id]) -> bool + Send + 'static,
    tries: f64,
) -> Option<(Draw, f64)> {
    let (mut dice, mut row, mut kept, mut tried) = (Dice::fixed(), Vec::new(), 0, 0.0);
    while kept < PROOF && tried < tries {
        proposal(&mut dice, &mut row).ok()?;
        (kept, tried) = (kept + u8::from(keeps(&mut dice, &mut row)), tried + 1.0);
    }
    let draw: Draw = Box::new(move |dice, row| {
        proposal(dice, row)?;
        while !keeps(dice, row) {
            proposal(dice, row)?;
        }
        Ok(())
    });
    (kept == PROOF).then_some((draw, tried / f64::from(PROOF)))
}

/// The row at a random index of `order`, which has `count` rows of `length`.
pub fn by_index(order: impl Order + 'static, length: usize, count: BigUint) -> Draw {
    Box::new(move |dice, row| {
        *row = order.row_at(length, &dice.below_big(&count))?.expect("a draw is below the count");
        Ok(())
    })
}
