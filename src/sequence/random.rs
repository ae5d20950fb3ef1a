//! Independent rows, each uniform over a whole sequence.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::numbering::Sequence;
use crate::algo::Id;
use crate::error::{Error, Result, Work};
use crate::family::Family;
use crate::family::draw::{Draw, Mobility, NearDraw};
use crate::math::dice::{Dealer, Dice};

/// The most lengths whose methods are kept ready.
const MOST_LENGTHS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fairness {
    Uniform,
    NearlyUniform,
}

/// How the rows of one length are drawn.
enum Method {
    /// The family has a way of its own.
    Direct(Draw),
    /// The family has a way to nearly uniform rows.
    Near(NearDraw),
    /// A jump to a random index.
    ByIndex,
}

impl Method {
    /// Asks `family` for its way, which may take a trial of seconds.
    fn choose(family: &dyn Family, length: usize, fairness: Fairness) -> Self {
        match fairness {
            Fairness::Uniform => family.draw(length).map_or(Self::ByIndex, Self::Direct),
            Fairness::NearlyUniform => family.draw_nearly(length).map_or(Self::ByIndex, Self::Near),
        }
    }
}

pub struct Random {
    sequence: Sequence,
    dealer: Dealer,
    /// The methods chosen so far, by length and fairness.
    methods: FxHashMap<(usize, Fairness), Method>,
    /// Some row so far was [`Mobility::Stiff`].
    pub has_stiff_row: bool,
}

impl Random {
    /// Starts at row `first`. The sequence must have rows, unless it is approximate.
    pub fn new(sequence: &Sequence, seed: u64, first: &BigUint) -> Self {
        Self {
            sequence: sequence.clone(),
            dealer: Dealer::new(seed, first),
            methods: FxHashMap::default(),
            has_stiff_row: false,
        }
    }

    /// Replaces `row` by the next random row.
    #[inline]
    pub fn draw(&mut self, row: &mut Vec<Id>) -> Result<()> {
        let mut dice = self.dealer.deal();
        let length = self.draw_length(&mut dice)?;
        if !self.sequence.is_approximate {
            return self.draw_row(length, Fairness::Uniform, &mut dice, row);
        }
        match self.draw_row(length, Fairness::NearlyUniform, &mut dice, row) {
            Ok(()) => Ok(()),
            Err(no_rows @ Error::Invalid(_)) => Err(no_rows),
            // Where annealing finds no row, a slow exact method still may.
            Err(_) => {
                let drawn = self.draw_row(length, Fairness::Uniform, &mut dice, row);
                drawn.map_err(|error| refuse_as(Work::NearDraw, error))
            }
        }
    }

    /// A length, with a chance in proportion to its number of rows.
    #[inline]
    fn draw_length(&self, dice: &mut Dice) -> Result<usize> {
        let (shortest, longest) = self.sequence.lengths().into_inner();
        if shortest == longest {
            return Ok(longest);
        }
        let count = self.sequence.count().map_err(refuse_draw)?;
        let index = random_index(&count, dice)?;
        self.sequence.length_at(&index)
    }

    #[inline]
    fn draw_row(
        &mut self,
        length: usize,
        fairness: Fairness,
        dice: &mut Dice,
        row: &mut Vec<Id>,
    ) -> Result<()> {
        if self.methods.len() > MOST_LENGTHS {
            self.methods.clear();
        }
        let family = self.sequence.family();
        let entry = self.methods.entry((length, fairness));
        match entry.or_insert_with(|| Method::choose(family, length, fairness)) {
            Method::Direct(draw) => draw(dice, row).map_err(refuse_draw),
            Method::Near(draw) => {
                let mobility = draw(dice, row).map_err(refuse_draw)?;
                self.has_stiff_row |= mobility == Mobility::Stiff;
                Ok(())
            }
            Method::ByIndex => {
                let count = self.sequence.count_of(length).map_err(refuse_draw)?;
                let index = random_index(&count, dice)?;
                let found = family.row_at(length, &index).map_err(refuse_draw)?;
                *row = found.expect("a draw is below the count");
                Ok(())
            }
        }
    }
}

fn random_index(count: &BigUint, dice: &mut Dice) -> Result<BigUint> {
    if *count == BigUint::ZERO {
        return Err(Error::no_rows());
    }
    Ok(dice.below_big(count))
}

/// The user asked for a draw, so a refusal names that, whichever of its steps was too much work.
fn refuse_draw(step: Error) -> Error {
    refuse_as(Work::Draw, step)
}

/// Puts a refusal for too much work down to `work`. Any other error stays as it is.
fn refuse_as(work: Work, error: Error) -> Error {
    match error {
        Error::TooMuchWork(_) => work.refusal(),
        other => other,
    }
}
