//! Drawing a uniform row of one length without counting.

use std::ops::Range;

use num_bigint::BigUint;

use super::stock;
use crate::algo::{Id, Order};
use crate::error::{Error, Result};
use crate::math::dice::Dice;

/// A sieve passes its trial once it has kept this many rows.
pub const PROOF: u8 = 3;

/// With more than this many elements for each place, a row is drawn without copying all of them.
const SHORT_ROW_RATIO: usize = 8;

/// Replaces a row by a random one, which depends on nothing but the dice. `Told` is what the draw
/// reports about that row.
pub type Draw<Told = ()> = Box<dyn FnMut(&mut Dice, &mut Vec<Id>) -> Result<Told> + Send>;

/// Like a [`Draw`], for rows that need only be nearly uniform.
pub type NearDraw = Draw<Mobility>;

/// Whether a nearly uniform row could move enough to be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mobility {
    Free,
    /// The rules left the row hardly any move, so it may be far from uniform.
    Stiff,
}

/// Exactly uniform rows, where nearly uniform ones would do.
pub fn as_near(mut draw: Draw) -> NearDraw {
    Box::new(move |dice, row| {
        draw(dice, row)?;
        Ok(Mobility::Free)
    })
}

/// A draw of either sort that fails with `error` whenever it is asked for a row.
pub fn refused<Told>(error: Error) -> Draw<Told> {
    Box::new(move |_, _| Err(error.clone()))
}

/// The first `length` of a shuffle of all the copies. That is uniform among distinct rows if the
/// rows are full, or if nothing repeats.
pub fn shuffled(copies: &[u32], length: usize) -> Draw {
    let sorted: Vec<Id> = stock::sorted(copies).collect();
    if SHORT_ROW_RATIO * length < sorted.len() {
        return shuffled_and_restored(sorted, length);
    }
    Box::new(move |dice, row| {
        row.clear();
        row.extend_from_slice(&sorted);
        dice.shuffle(row, length);
        row.truncate(length);
        Ok(())
    })
}

/// Makes the swaps of [`Dice::shuffle`] in `deck` itself, and undoes them after each row. The time
/// for a row then does not depend on the size of the deck.
fn shuffled_and_restored(mut deck: Vec<Id>, length: usize) -> Draw {
    // By place: the place that it was swapped with.
    let mut partners: Vec<usize> = vec![0; length];
    Box::new(move |dice, row| {
        for (place, partner) in partners.iter_mut().enumerate() {
            *partner = place + dice.below(deck.len() - place);
            deck.swap(place, *partner);
        }
        row.clear();
        row.extend_from_slice(&deck[..length]);
        for (place, &partner) in partners.iter().enumerate().rev() {
            deck.swap(place, partner);
        }
        Ok(())
    })
}

/// At each place, any id of that place's range.
pub fn independent(ranges: Vec<Range<Id>>) -> Draw {
    Box::new(move |dice, row| {
        row.resize(ranges.len(), 0);
        for (id, range) in row.iter_mut().zip(&ranges) {
            *id = range.start + dice.below(range.len()) as Id;
        }
        Ok(())
    })
}

/// The rows of `draw`, each replaced by the row that stands for it. The result is uniform if every
/// such row stands for equally many.
pub fn standardised<Told: 'static>(
    mut draw: Draw<Told>,
    standardise: impl Fn(&mut [Id]) + Send + 'static,
) -> Draw<Told> {
    Box::new(move |dice, row| {
        let told = draw(dice, row)?;
        standardise(row);
        Ok(told)
    })
}

/// A sieve that has passed its trial.
pub struct Sieved {
    pub draw: Draw,
    /// How many rows the trial proposed for each row that it kept.
    pub tries: f64,
}

/// A *sieve*: the rows of `proposal` that `keeps` accepts. They are uniform if the proposal's rows
/// are (von Neumann, "Various Techniques Used in Connection with Random Digits", 1951).
///
/// The sieve must first pass a *trial*, by keeping [`PROOF`] rows within `most_tries`. The trial has
/// fixed dice, so the choice of method is the same for every seed and machine.
pub fn sieved(
    mut proposal: Draw,
    mut keeps: impl FnMut(&mut Dice, &mut [Id]) -> bool + Send + 'static,
    most_tries: f64,
) -> Option<Sieved> {
    // So few tries cannot keep enough rows.
    if most_tries <= f64::from(PROOF - 1) {
        return None;
    }
    let mut dice = Dice::fixed();
    let mut row: Vec<Id> = Vec::new();
    let mut kept: u8 = 0;
    let mut tried: f64 = 0.0;
    while kept < PROOF && tried < most_tries {
        proposal(&mut dice, &mut row).ok()?;
        let is_kept = keeps(&mut dice, &mut row);
        kept += u8::from(is_kept);
        tried += 1.0;
    }
    if kept < PROOF {
        return None;
    }

    let draw: Draw = Box::new(move |dice, row| {
        loop {
            proposal(dice, row)?;
            let is_kept = keeps(dice, row);
            if is_kept {
                return Ok(());
            }
        }
    });
    Some(Sieved { draw, tries: tried / f64::from(PROOF) })
}

/// The row at a random index of `order`, which has `count` rows of `length`.
pub fn by_index(order: impl Order + 'static, length: usize, count: BigUint) -> Draw {
    Box::new(move |dice, row| {
        let index = dice.below_big(&count);
        *row = order.row_at(length, &index)?.expect("a draw is below the count");
        Ok(())
    })
}
