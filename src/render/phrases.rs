//! A pattern's lines, each cut at the same places into a few *phrases*.
//!
//! The 720 orders of six movers have only 120 different halves. Those are put together once for a
//! block, and a row then takes two copies, however wide its cells are. Longer phrases mean fewer
//! copies for each row but more phrases to put together, so the cut is chosen by counting both.

use std::collections::hash_map::Entry;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algo::block::{Pattern, Slot};

/// Where a phrase starts is noted in 16 bits.
const MOST_BYTES: usize = u16::MAX as usize;

/// What finding a piece costs, and what each vector of it costs to copy, in the same units.
const LOOKUP: usize = 1;
const STORE: usize = 2;

/// Movers that stay side by side: from the first up to, not including, the second.
pub type Run = [Slot; 2];

pub struct Phrases {
    /// The different phrases. Empty runs make them all equally long, which spares a branch.
    pub runs: Vec<Run>,
    pub per_phrase: usize,
    pub longest_run: usize,
    /// The phrases of each line, by their numbers.
    pub lines: Vec<u16>,
    pub per_line: usize,
    cost: usize,
}

impl Phrases {
    /// The cheapest cut for cells of up to `width` bytes.
    pub fn new(pattern: &Pattern, width: usize) -> Self {
        let (places, rows) = (pattern.last_line().len(), pattern.lines().len());
        let lengths = (places.min(2)..=places).map(|parts| places.div_ceil(parts)).dedup();
        let copying = |length: usize| rows * places.div_ceil(length) * copy_cost(length * width);
        let mut best: Option<Self> = None;
        for length in lengths.sorted_by_key(|&length| copying(length)) {
            // Single cells always fit, so there is no use in a cut that costs more.
            let bound = best.as_ref().map_or(copying(1) + 1, |best| best.cost);
            best = Self::cut(pattern, length, width, copying(length)..bound).or(best);
        }
        best.expect("single cells are a cut")
    }

    /// Phrases of `length` places, if with them the cost stays within `costs`.
    fn cut(pattern: &Pattern, length: usize, width: usize, costs: Range<usize>) -> Option<Self> {
        let mut numbers: FxHashMap<&[Slot], u16> = FxHashMap::default();
        let (mut phrases, mut lines): (Vec<&[Slot]>, Vec<u16>) = Default::default();
        let (mut per_phrase, mut cost) = (1, costs.start);
        for phrase in pattern.lines().flat_map(|line| line.chunks(length)) {
            lines.push(match numbers.entry(phrase) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    phrases.push(phrase);
                    per_phrase = per_phrase.max(runs_of(phrase).count());
                    if length > 1 {
                        let joining = per_phrase * copy_cost((length * width).min(64));
                        cost = costs.start + phrases.len() * joining;
                    }
                    if cost >= costs.end
                        || length > 1 && phrases.len() * length * width.max(1) > MOST_BYTES
                    {
                        return None;
                    }
                    *new.insert(phrases.len() as u16 - 1)
                }
            });
        }
        let padded = |phrase| runs_of(phrase).pad_using(per_phrase, |_| [0, 0]);
        let runs: Vec<Run> = phrases.into_iter().flat_map(padded).collect();
        let longest_run = runs.iter().map(|[first, end]| end - first).fold(0, Slot::max).into();
        let per_line = lines.len() / pattern.lines().len();
        Some(Self { runs, per_phrase, longest_run, lines, per_line, cost })
    }

    /// Roughly the memory that it holds.
    pub fn size(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.runs[..]) + size_of_val(&self.lines[..])
    }
}

fn copy_cost(bytes: usize) -> usize {
    LOOKUP + STORE * if bytes <= 32 { 1 } else { 2 * bytes.div_ceil(64) }
}

fn runs_of(phrase: &[Slot]) -> impl Iterator<Item = Run> {
    phrase.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[run.len() - 1] + 1])
}
