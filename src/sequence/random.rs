//! Independent rows, each uniform over a whole sequence.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::numbering::Sequence;
use crate::algo::row::Id;
use crate::error::{Error, Result, work};
use crate::family::draw::Draw;
use crate::math::dice::{Dealer, Dice};

/// The most lengths whose methods are kept ready.
const MOST_LENGTHS: usize = 16;

pub struct Random {
    sequence: Sequence,
    dealer: Dealer,
    /// By length: the family's own method, if it has one.
    draws: FxHashMap<usize, Option<Draw>>,
}

impl Random {
    /// Starts at row `first`. The sequence must have rows, unless it is approximate.
    pub fn new(sequence: &Sequence, seed: u64, first: &BigUint) -> Self {
        Self {
            sequence: sequence.clone(),
            dealer: Dealer::new(seed, first),
            draws: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn draw(&mut self, row: &mut Vec<Id>) -> Result<()> {
        self.try_draw(row).map_err(|error| match error {
            Error::Invalid(_) | Error::TooMuchWork(work::SEARCH)
                if self.sequence.is_approximate =>
            {
                error
            }
            _ => Error::TooMuchWork(work::DRAW),
        })
    }

    #[inline]
    fn try_draw(&mut self, row: &mut Vec<Id>) -> Result<()> {
        let (mut dice, sequence) = (self.dealer.deal(), &self.sequence);
        let length = match sequence.lengths().into_inner() {
            (shortest, longest) if shortest == longest => longest,
            _ => sequence.length_at(&any_index(sequence.count()?, &mut dice)?)?,
        };
        if self.draws.len() > MOST_LENGTHS {
            self.draws.clear();
        }
        let method = || match sequence.is_approximate {
            true => sequence.family().draw_nearly(length),
            false => sequence.family().draw(length),
        };
        match self.draws.entry(length).or_insert_with(method) {
            Some(draw) => draw(&mut dice, row),
            None => {
                let index = any_index(sequence.count_of(length)?, &mut dice)?;
                *row =
                    sequence.family().row_at(length, &index)?.expect("a draw is below the count");
                Ok(())
            }
        }
    }
}

fn any_index(count: BigUint, dice: &mut Dice) -> Result<BigUint> {
    if count == BigUint::ZERO {
        return Err(Error::Invalid("no row keeps all the rules. Loosen or drop one".into()));
    }
    Ok(dice.below_big(&count))
}
