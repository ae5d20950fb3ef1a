//! Which indices of a sequence are wanted.

use num_bigint::BigUint;
use num_traits::{CheckedSub, Zero};

use super::numbering::Sequence;
use crate::error::{Error, Result};

/// The most rows in a sample. Each one drawn is remembered, in about 50 bytes.
const LARGEST_SAMPLE: u32 = 10_000_000;

#[derive(Clone, Debug)]
pub enum Part {
    Window(Window),
    /// `rows` different indices in the order drawn, or all if there are fewer.
    Sample {
        rows: BigUint,
        seed: u64,
    },
    /// A window on the endless list of random rows that a seed gives.
    Random {
        window: Window,
        seed: u64,
    },
}

impl Part {
    /// The index of the first row, unless rows are sampled.
    pub fn start(&self) -> Option<&BigUint> {
        match self {
            Self::Window(window) | Self::Random { window, .. } => Some(&window.start),
            Self::Sample { .. } => None,
        }
    }

    /// How many rows of `sequence` this part has.
    pub fn count(&self, sequence: &Sequence) -> Result<BigUint> {
        match self {
            Self::Window(window) => {
                let end = match &window.end {
                    Some(end) => sequence.count_up_to(end)?,
                    None => sequence.count()?,
                };
                Ok(end.checked_sub(&window.start).unwrap_or_default())
            }
            Self::Random { window, .. } => {
                if sequence.has_none_to_draw()? {
                    return Ok(BigUint::ZERO);
                }
                window.span().ok_or_else(|| Error::Invalid("random rows have no end".into()))
            }
            Self::Sample { rows, .. } => {
                let rows = sequence.count_up_to(rows)?;
                if rows > LARGEST_SAMPLE.into() {
                    return Err(Error::SampleTooLarge);
                }
                Ok(rows)
            }
        }
    }
}

/// The indices from `start` up to, not including, `end`. Either may be past the last row.
#[derive(Clone, Debug, Default)]
pub struct Window {
    pub start: BigUint,
    pub end: Option<BigUint>,
}

impl Window {
    /// Slice `number`, from 1, of `shards` slices whose sizes differ by at most one row.
    pub fn shard(sequence: &Sequence, number: &BigUint, shards: &BigUint) -> Result<Self> {
        if number.is_zero() || number > shards {
            return Err(Error::InvalidShard);
        }
        let total = sequence.count()?;
        Ok(Self { start: (number - 1u8) * &total / shards, end: Some(number * total / shards) })
    }

    /// Drops the indices below `index`.
    pub fn skip(self, index: BigUint) -> Self {
        Self { start: self.start.max(index), ..self }
    }

    /// Keeps the first `rows` indices.
    pub fn take(self, rows: &BigUint) -> Self {
        let mut end = &self.start + rows;
        if let Some(earlier_end) = self.end {
            end = end.min(earlier_end);
        }
        Self { start: self.start, end: Some(end) }
    }

    /// How many indices there are, if there is an end.
    pub fn span(&self) -> Option<BigUint> {
        self.end.as_ref().map(|end| end.checked_sub(&self.start).unwrap_or_default())
    }
}
