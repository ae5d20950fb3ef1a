//! A pattern's lines, each cut into a few *phrases*.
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
/// What it costs each row that its pieces differ in length from those of the last.
const MISPREDICTION: usize = 6;
/// Lines up to this long are never better cut into their runs.
const FEW_PLACES: usize = 10;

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
        // Some orders that sweep also change the first places in every row.
        let heads = if places > FEW_PLACES { 0..3 } else { 0..1 };
        let copying = |(length, head): (usize, usize)| {
            rows * (usize::from(head > 0) + (places - head).div_ceil(length))
                * copy_cost(length * width)
        };
        let mut best: Option<Self> = None;
        let bound =
            |best: &Option<Self>| best.as_ref().map_or(copying((1, 0)) + 1, |best| best.cost);
        // Where an element sweeps, a line has few runs however long it is.
        if places > FEW_PLACES {
            let per_line = pattern.lines().map(|line| runs_of(line).count()).fold(0, usize::max);
            let cost =
                rows * (per_line * copy_cost(64) + copy_cost(places * width) / 2 + MISPREDICTION);
            let lines = pattern.lines().flat_map(|line| runs_of(line).pad_using(per_line, |_| &[]));
            best = Self::of(lines, rows, width, cost..bound(&best));
        }
        let cuts = lengths.cartesian_product(heads).filter(|(length, head)| head < length);
        for cut @ (length, head) in cuts.sorted_by_key(|&cut| copying(cut)) {
            let phrases = pattern
                .lines()
                .flat_map(|line| line[..head].chunks(length).chain(line[head..].chunks(length)));
            best = Self::of(phrases, rows, width, copying(cut)..bound(&best)).or(best);
        }
        best.expect("single cells need no putting together, so they are within the bound")
    }

    /// Numbers the phrases of `rows` lines, if putting them together keeps the cost within `costs`.
    fn of<'a>(
        cut: impl Iterator<Item = &'a [Slot]>,
        rows: usize,
        width: usize,
        costs: Range<usize>,
    ) -> Option<Self> {
        let mut numbers: FxHashMap<&[Slot], u16> = FxHashMap::default();
        let (mut phrases, mut lines): (Vec<&[Slot]>, Vec<u16>) = Default::default();
        let (mut per_phrase, mut longest, mut cost) = (1, 0, costs.start);
        for phrase in cut {
            lines.push(match numbers.entry(phrase) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    phrases.push(phrase);
                    per_phrase = per_phrase.max(runs_of(phrase).count());
                    longest = longest.max(phrase.len() * width.max(1));
                    let joined = if per_phrase > 1 { phrases.len() } else { 0 };
                    cost = costs.start + joined * per_phrase * copy_cost(longest.min(64));
                    if cost >= costs.end || joined * longest > MOST_BYTES {
                        return None;
                    }
                    *new.insert(phrases.len() as u16 - 1)
                }
            });
        }
        let ends = |run: &[Slot]| [run[0], run[run.len() - 1] + 1];
        let padded = |phrase| runs_of(phrase).map(ends).pad_using(per_phrase, |_| [0, 0]);
        let runs: Vec<Run> = phrases.into_iter().flat_map(padded).collect();
        let longest_run = runs.iter().map(|[first, end]| end - first).fold(0, Slot::max).into();
        Some(Self { runs, per_phrase, longest_run, per_line: lines.len() / rows, lines, cost })
    }

    /// Roughly the memory that it holds.
    pub fn size(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.runs[..]) + size_of_val(&self.lines[..])
    }
}

fn copy_cost(bytes: usize) -> usize {
    LOOKUP + STORE * if bytes <= 32 { 1 } else { 2 * bytes.div_ceil(64) }
}

fn runs_of(phrase: &[Slot]) -> impl Iterator<Item = &[Slot]> {
    phrase.chunk_by(|a, b| a + 1 == *b)
}
