//! Drawing a uniform row of one length without counting.

use super::stock;
use crate::algo::row::Id;
use crate::error::Result;
use crate::math::dice::Dice;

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

/// Rows of `length` different elements, each replaced by the one that stands for it. That is
/// uniform if each stands for equally many.
pub fn standardised(
    elements: usize,
    length: usize,
    standardise: impl Fn(&mut [Id]) + Send + 'static,
) -> Draw {
    let mut draw = shuffled(&vec![1; elements], length);
    Box::new(move |dice, row| draw(dice, row).map(|()| standardise(row)))
}
