//! Walking a part of a sequence, by rows or by blocks.
//!
//! ```text
//! while !cursor.is_done() {        while !cursor.is_done() {
//!     show(cursor.row());              show_all(cursor.block(most));
//!     cursor.advance()?;               cursor.advance()?;
//! }                                }
//! ```
//!
//! A caller may change from the first loop to the second, but not back.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::numbering::{Sequence, Start};
use super::part::Part;
use super::random::Random;
use super::sample::Sample;
use crate::algo::{Block, Generator, Id, Jumper};
use crate::error::Result;

/// Stands for any larger number of rows too. No run lasts the decades that 2^64 rows take.
const ENDLESS: u64 = u64::MAX;

/// Where the rows come from.
enum Source {
    /// Consecutive rows. The generator serves one length, and is replaced for the next.
    Stream(Box<dyn Generator>),
    /// A jump to each index that the sample draws.
    Sample(Box<Sample>, Jumper),
    Random(Box<Random>),
    Done,
}

/// Which calls may come next. A generator that hands out blocks does not keep a whole row.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// No block has been taken yet: `row`, `block` or `advance`.
    OnRow,
    /// Only `advance`.
    BlockTaken,
    /// Only `block`.
    BeforeBlock,
}

/// Stands on a row until [`Cursor::is_done`].
pub struct Cursor {
    sequence: Sequence,
    source: Source,
    stage: Stage,
    /// It always has the current length. A stream writes its row here only when asked.
    row: Vec<Id>,
    block: Block,
    /// The rows wanted in all. No block is larger, as a short run would not repay preparing it.
    wanted: u64,
    /// The rows still wanted. The current row counts as one, and so does a block just taken.
    left: u64,
    has_stiff_row: bool,
}

impl Cursor {
    pub fn new(sequence: &Sequence, part: &Part) -> Result<Self> {
        let wanted = rows_wanted(sequence, part)?;
        let mut cursor = Self {
            sequence: sequence.clone(),
            source: Source::Done,
            stage: Stage::OnRow,
            row: Vec::new(),
            block: Block::default(),
            wanted,
            left: wanted,
            has_stiff_row: false,
        };
        if wanted > 0 {
            cursor.go_to_first_row(part)?;
        }
        Ok(cursor)
    }

    fn go_to_first_row(&mut self, part: &Part) -> Result<()> {
        let sequence = &self.sequence;
        match part {
            Part::Window(window) => {
                let start = sequence.start(&window.start)?;
                self.stream_from(start);
                Ok(())
            }
            Part::Random { window, seed } => {
                if sequence.has_none_to_draw()? {
                    return Ok(());
                }
                self.source = Source::Random(Box::new(Random::new(sequence, *seed, &window.start)));
                self.step()
            }
            Part::Sample { seed, .. } => {
                let sample = Box::new(Sample::new(sequence.count()?, *seed));
                // A jumper made after the count shares it, so that no draw repeats that work.
                self.source = Source::Sample(sample, sequence.jumper());
                self.step()
            }
        }
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        matches!(self.source, Source::Done)
    }

    /// The length of the current row.
    pub fn length(&self) -> usize {
        self.row.len()
    }

    /// The current row. No block may have been taken.
    #[inline]
    pub fn row(&mut self) -> &[Id] {
        debug_assert!(self.stage == Stage::OnRow, "a cursor gives no rows after a block");
        if let Source::Stream(generator) = &self.source {
            generator.write_row(&mut self.row);
        }
        &self.row
    }

    /// The index of the current row, if it was drawn and so does not follow the row before.
    pub fn drawn_index(&self) -> Option<&BigUint> {
        match &self.source {
            Source::Sample(sample, _) => Some(&sample.index),
            _ => None,
        }
    }

    /// Whether some random row so far may be far from uniform.
    pub fn has_stiff_row(&self) -> bool {
        self.has_stiff_row
    }

    /// Takes the block that opens at the current row, or else that row alone. `advance` must come
    /// next. A block has at most `most` rows, which must not vary among rows of one length.
    #[inline]
    pub fn block(&mut self, most: usize) -> &Block {
        debug_assert!(!self.is_done(), "a finished cursor has no block");
        debug_assert!(self.stage != Stage::BlockTaken, "`advance` must follow a block");
        self.stage = Stage::BlockTaken;

        let most = self.wanted.min(most as u64) as usize;
        let block = &mut self.block;
        if let Source::Stream(generator) = &mut self.source {
            let is_taken = most >= 2 && generator.block(most, block);
            if !is_taken {
                generator.write_row(block.single_row(self.row.len()));
            }
        } else {
            block.single_row(self.row.len()).copy_from_slice(&self.row);
        }

        // The part may end within the block.
        block.rows = self.left.min(block.rows as u64) as usize;
        // `advance` counts off the block's last row.
        self.left -= block.rows as u64 - 1;
        block
    }

    /// Moves past the current row or the block just taken.
    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        debug_assert!(!self.is_done(), "a finished cursor cannot advance");
        debug_assert!(self.stage != Stage::BeforeBlock, "only a block may follow a block");
        if self.stage == Stage::BlockTaken {
            self.stage = Stage::BeforeBlock;
        }
        self.left -= 1;
        if self.left == 0 {
            self.source = Source::Done;
        }
        self.step()
    }

    #[inline]
    fn step(&mut self) -> Result<()> {
        match &mut self.source {
            Source::Stream(generator) => {
                if !generator.step()? {
                    let longer = self.sequence.first_from(self.length() + 1)?;
                    self.stream_from(longer);
                }
            }
            Source::Sample(sample, jump) => jump(sample.draw(), &mut self.row)?,
            Source::Random(random) => {
                random.draw(&mut self.row)?;
                self.has_stiff_row = random.has_stiff_row;
            }
            Source::Done => {}
        }
        Ok(())
    }

    /// Goes on from `start`, or ends if there is none.
    fn stream_from(&mut self, start: Option<Start>) {
        self.source = match start {
            Some(Start { length, generator }) => {
                self.row.resize(length, 0);
                Source::Stream(generator)
            }
            None => Source::Done,
        };
    }
}

/// The most rows that `part` asks for. The sequence may end sooner.
fn rows_wanted(sequence: &Sequence, part: &Part) -> Result<u64> {
    let rows: BigUint = match part {
        Part::Window(window) | Part::Random { window, .. } => match window.span() {
            Some(rows) => rows,
            None => return Ok(ENDLESS),
        },
        Part::Sample { .. } => part.count(sequence)?,
    };
    Ok(rows.to_u64().unwrap_or(ENDLESS))
}
