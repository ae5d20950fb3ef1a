//! What the kernels work from: a pattern turned into byte shuffles or into phrases, and kept.
//!
//! A shuffle table lists, for each byte of output, which byte of the stage to take. It depends on
//! the pattern and on the widths of the movers, never on their text, so it serves many blocks.

use rustc_hash::FxHashMap;

use super::pen::{Area, Bytes, Pen, Piece, SLACK, new_area};
use super::phrases::Phrases;
use super::stage::Stage;
use crate::algo::block::{Block, Pattern, Rounds, Slot};

/// The most bytes in all shuffle tables. Once they are used up, no more are made for a while.
pub const SHUFFLE_BYTES: usize = 6 << 20;
/// After this many blocks without a table, the old ones are taken to be out of use.
const MOST_MISSES: usize = 16_384;
/// When the phrases of all patterns hold this much, they are begun again.
const PHRASE_BYTES: usize = 2 << 20;

/// The position of a byte that is the same in every block, and so is not on the stage.
pub const LITERAL: u8 = 0xff;

pub struct Shuffles {
    /// The positions start at `aligned`, the start of a cache line, so that how fast they load
    /// does not depend on the allocator's luck.
    storage: Box<[u8]>,
    aligned: usize,
    /// How many positions each row takes.
    pub rows: Box<[u16]>,
    /// The most of those. A mover that repeats can make a row longer than the movers.
    pub longest: usize,
    /// How many positions each round takes.
    round_len: usize,
    /// Where each round's positions start, and how it renames the movers.
    rounds: Box<[(usize, [u8; SLACK])]>,
}

impl Shuffles {
    /// Renders `block` as the kernels do, from a stage on which each byte is its own position.
    fn new(block: &Block<'_>, stage: &Stage, whole_rows: bool, scratch: &mut Area) -> Self {
        let ramp: [u8; 256] = std::array::from_fn(|position| position as u8);
        let positions_of =
            |start: usize, end: usize| Piece { bytes: &ramp[..], start, len: end - start };
        let gap = if whole_rows { stage.gap } else { Default::default() };
        let mut pen = Pen::new(scratch, 0);
        let Rounds { count, period } = block.pattern.rounds();
        let per_round = block.pattern.lines().len() / count;
        let rows = block.pattern.lines().take(period * per_round).map(|line| {
            let start = pen.at();
            pen.put::<32>(positions_of(gap.row_start, gap.end));
            for span in line.iter().map(|&slot| stage.span(slot, slot + 1)) {
                pen.put::<16>(positions_of(span.start, span.end));
            }
            pen.back(stage.separator_len);
            pen.put::<32>(positions_of(gap.start, gap.row_start));
            (pen.at() - start) as u16
        });
        let rows: Box<[u16]> = rows.collect();
        let (len, longest) = (pen.at(), rows.iter().copied().fold(0, u16::max).into());
        let opening =
            |round: usize| block.pattern.lines().nth(round * per_round).unwrap_or_default();
        let rounds = (0..count).map(|round| {
            let mut renaming: [u8; SLACK] = *ramp[..].lanes(0);
            let pairs = opening(round % period).iter().zip(opening(round));
            for (&old, &new) in pairs.filter(|(old, new)| old != new) {
                renaming[stage.span(old, old + 1)].copy_from_slice(&ramp[stage.span(new, new + 1)]);
            }
            (round % period * (len / period), renaming)
        });
        let mut storage: Box<[u8]> = vec![0; len + 2 * SLACK].into();
        let aligned = storage.as_ptr().addr().wrapping_neg() % SLACK;
        storage[aligned..][..len].copy_from_slice(&scratch[..len]);
        Self { storage, aligned, round_len: len / period, rounds: rounds.collect(), rows, longest }
    }

    /// Followed by at least [`SLACK`] spare bytes.
    #[inline(always)]
    pub fn positions(&self) -> &[u8] {
        &self.storage[self.aligned..]
    }

    #[inline(always)]
    pub fn rounds(&self) -> impl Iterator<Item = Round<'_>> {
        self.rounds.iter().map(|(start, renaming)| Round {
            len: self.round_len,
            renaming: Some(renaming),
            positions: &self.positions()[*start..][..self.round_len + SLACK],
            literals: None,
        })
    }
}

/// A stretch of `len` bytes of output. At least [`SLACK`] more follow in its tables.
#[derive(Clone, Copy)]
pub struct Round<'a> {
    pub len: usize,
    /// The shuffle that makes its source out of the stage.
    pub renaming: Option<&'a [u8; SLACK]>,
    pub positions: &'a [u8],
    /// The bytes whose position is [`LITERAL`].
    pub literals: Option<&'a [u8]>,
}

/// What a shuffle table depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    pattern: usize,
    /// The movers' widths, a byte each, or the complement of the one that all have.
    widths: u64,
    /// For whole rows, where the gap's parts end on the stage.
    gap: u32,
}

pub struct Tables {
    shuffles: Vec<Shuffles>,
    shuffle_bytes: usize,
    misses: usize,
    by_key: FxHashMap<Key, usize>,
    /// The last lookup. With equal widths it is nearly always the next one too.
    last: Option<(Key, usize)>,
    scratch: Box<Area>,
    /// By the pattern and the widest cell.
    phrases: FxHashMap<(usize, usize), Phrases>,
    phrase_bytes: usize,
}

impl Tables {
    pub fn new() -> Self {
        Self {
            shuffles: Vec::new(),
            shuffle_bytes: 0,
            misses: 0,
            by_key: FxHashMap::default(),
            last: None,
            scratch: new_area(),
            phrases: FxHashMap::default(),
            phrase_bytes: 0,
        }
    }

    #[inline]
    pub fn make_room(&mut self) {
        if self.shuffle_bytes > SHUFFLE_BYTES {
            *self = Self::new();
        }
    }

    /// The shuffles for the staged `block`: of its whole rows, or of only their moving places.
    /// Their source must be no longer than two vectors.
    #[inline(always)]
    pub fn shuffles(
        &mut self,
        block: &Block<'_>,
        stage: &Stage,
        equal_widths: bool,
        whole_rows: bool,
    ) -> Option<&Shuffles> {
        let width = |slot: Slot| stage.span(slot, slot + 1).len() as u64;
        let widths = match (equal_widths, block.movers.len()) {
            (true, _) => !width(0),
            (false, movers @ ..=8) => {
                (0..movers as Slot).fold(0, |widths, slot| widths << 8 | width(slot))
            }
            (false, _) => return None,
        };
        let gap = if whole_rows { (stage.gap.row_start << 8 | stage.gap.end) as u32 } else { 0 };
        let key = Key { pattern: block.pattern.id(), widths, gap };
        let found = match self.last {
            Some((last, found)) if last == key => found,
            _ => self
                .by_key
                .get(&key)
                .copied()
                .or_else(|| self.add_shuffles(key, block, stage, whole_rows))?,
        };
        self.last = Some((key, found));
        Some(&self.shuffles[found])
    }

    #[cold]
    fn add_shuffles(
        &mut self,
        key: Key,
        block: &Block<'_>,
        stage: &Stage,
        whole_rows: bool,
    ) -> Option<usize> {
        // No other kernel plays rounds, and there is just one such pattern per length.
        if self.shuffle_bytes > SHUFFLE_BYTES && block.pattern.rounds() == Rounds::ONE {
            self.misses += 1;
            if self.misses < MOST_MISSES {
                return None;
            }
            self.make_room();
        }
        let table = Shuffles::new(block, stage, whole_rows, &mut self.scratch);
        self.shuffle_bytes +=
            size_of_val(&*table.rounds) + table.storage.len() + size_of_val(&*table.rows);
        self.by_key.insert(key, self.shuffles.len());
        self.shuffles.push(table);
        Some(self.shuffles.len() - 1)
    }

    #[inline]
    pub fn phrases(&mut self, pattern: &Pattern, widest: usize) -> &Phrases {
        if self.phrase_bytes > PHRASE_BYTES {
            (self.phrases, self.phrase_bytes) = Default::default();
        }
        self.phrases.entry((pattern.id(), widest)).or_insert_with(|| {
            let phrases = Phrases::new(pattern, widest);
            self.phrase_bytes += phrases.size();
            phrases
        })
    }
}
