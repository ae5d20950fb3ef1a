//! Walking a part of a sequence, by rows or by blocks.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::numbering::Sequence;
use super::part::Part;
use super::random::Random;
use super::sample::Sample;
use crate::algo::{Block, Generator, Id, Jumper};
use crate::error::Result;

enum State {
    Stream(Box<dyn Generator>),
    Sample(Box<Sample>, Jumper),
    Random(Box<Random>),
    Done,
}

/// Stands on a row until [`Cursor::is_done`].
pub struct Cursor {
    sequence: Sequence,
    state: State,
    row: Vec<Id>,
    /// The rows still wanted, this one included. No run lasts the decades that 2^64 rows take, so
    /// the largest value stands for any larger one.
    left: u64,
    /// The same at the start. A short run is not worth preparing larger blocks.
    wanted: u64,
    block: Block,
}

impl Cursor {
    pub fn new(sequence: &Sequence, part: &Part) -> Result<Self> {
        let wanted = match part {
            Part::Window(window) | Part::Random { window, .. } => window.span(),
            Part::Sample { .. } => Some(part.count(sequence)?),
        };
        let left = wanted.and_then(|rows| rows.to_u64()).unwrap_or(u64::MAX);
        let (row, block) = Default::default();
        let mut cursor =
            Self { sequence: sequence.clone(), state: State::Done, row, left, wanted: left, block };
        match part {
            _ if left == 0 => {}
            Part::Window(window) => cursor.stream(sequence.start(&window.start)?),
            Part::Random { .. } if sequence.has_none_to_draw()? => {}
            Part::Random { window, seed } => {
                cursor.state = State::Random(Box::new(Random::new(sequence, *seed, &window.start)));
                cursor.step()?;
            }
            Part::Sample { seed, .. } => {
                let sample = Box::new(Sample::new(sequence.count()?, *seed));
                // A jumper made now shares the count, so that no draw repeats that work.
                cursor.state = State::Sample(sample, sequence.jumper());
                cursor.step()?;
            }
        }
        Ok(cursor)
    }

    pub fn is_done(&self) -> bool {
        matches!(self.state, State::Done)
    }

    /// The length of the current row.
    pub fn length(&self) -> usize {
        self.row.len()
    }

    pub fn row(&mut self) -> &[Id] {
        if let State::Stream(generator) = &self.state {
            generator.write_row(&mut self.row);
        }
        &self.row
    }

    /// The index of the current row, if it was drawn and so does not follow the one before.
    pub fn drawn_index(&self) -> Option<&BigUint> {
        match &self.state {
            State::Sample(sample, _) => Some(&sample.index),
            _ => None,
        }
    }

    /// Takes the block that opens at the current row, or else that row alone. `advance` must come
    /// next. A block has at most `most` rows, which must not vary among rows of one length.
    #[inline]
    pub fn block(&mut self, most: usize) -> &Block {
        let (most, block) = (self.wanted.min(most as u64) as usize, &mut self.block);
        if let State::Stream(generator) = &mut self.state {
            if most < 2 || !generator.block(most, block) {
                generator.write_row(block.single_row(self.row.len()));
            }
        } else {
            block.single_row(self.row.len()).copy_from_slice(&self.row);
        }
        block.rows = self.left.min(block.rows as u64) as usize;
        self.left -= block.rows as u64 - 1;
        block
    }

    /// Moves past the current row or the block just taken.
    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        self.left -= 1;
        if self.left == 0 {
            self.state = State::Done;
        }
        self.step()
    }

    #[inline]
    fn step(&mut self) -> Result<()> {
        match &mut self.state {
            State::Stream(generator) => {
                if !generator.step()? {
                    self.stream(self.sequence.first_from(self.row.len() + 1)?);
                }
            }
            State::Sample(sample, jump) => jump(sample.draw(), &mut self.row)?,
            State::Random(random) => random.draw(&mut self.row)?,
            State::Done => {}
        }
        Ok(())
    }

    fn stream(&mut self, start: Option<(usize, Box<dyn Generator>)>) {
        self.state = start.map_or(State::Done, |(length, generator)| {
            self.row.resize(length, 0);
            State::Stream(generator)
        });
    }
}
