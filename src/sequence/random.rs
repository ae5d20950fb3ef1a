//! Independent rows, each uniform over a whole sequence.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::numbering::Sequence;
use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::family::draw::Draw;
use crate::math::dice::{Dealer, Dice};

/// The most lengths whose methods are kept ready.
const MOST_LENGTHS: usize = 16;

pub struct Random {
    sequence: Sequence,
    dealer: Dealer,
    /// By length, and by whether nearly uniform will do: the family's own method, if it has one.
    draws: FxHashMap<(usize, bool), Option<Draw>>,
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
        let (mut dice, sequence) = (self.dealer.deal(), &self.sequence);
        let length = match sequence.lengths().into_inner() {
            (shortest, longest) if shortest == longest => longest,
            _ => sequence.length_at(&any_index(sequence.count(), &mut dice)?)?,
        };
        if !sequence.is_approximate {
            return self.draw_of(length, false, &mut dice, row);
        }
        // Where annealing finds no row, a slow exact method still may.
        self.draw_of(length, true, &mut dice, row).or_else(|error| match error {
            Error::Invalid(_) => Err(error),
            _ => self.draw_of(length, false, &mut dice, row).map_err(|_| Work::Search.refusal()),
        })
    }

    #[inline]
    fn draw_of(
        &mut self,
        length: usize,
        nearly: bool,
        dice: &mut Dice,
        row: &mut Vec<Id>,
    ) -> Result<()> {
        if self.draws.len() > MOST_LENGTHS {
            self.draws.clear();
        }
        let family = self.sequence.family();
        let method = || if nearly { family.draw_nearly(length) } else { family.draw(length) };
        let drawn = match self.draws.entry((length, nearly)).or_insert_with(method) {
            Some(draw) => draw(dice, row),
            None => {
                let found =
                    family.row_at(length, &any_index(self.sequence.count_of(length), dice)?);
                found.map(|found| *row = found.expect("a draw is below the count"))
            }
        };
        drawn.map_err(|_| Work::Draw.refusal())
    }
}

fn any_index(count: Result<BigUint>, dice: &mut Dice) -> Result<BigUint> {
    let count = count.map_err(|_| Work::Draw.refusal())?;
    if count == BigUint::ZERO {
        return Err(Error::Invalid("no row keeps all the rules. Loosen or drop one".into()));
    }
    Ok(dice.below_big(&count))
}
