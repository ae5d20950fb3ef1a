//! The dictionary successor for rows of any length over a multiset.
//!
//! This is Knuth's rule (The Art of Computer Programming, volume 4A, section 7.2.1.2), applied to
//! the numbers of unused copies. A search for a value passes only values that the row has used up,
//! so a step costs no more with a million elements than with ten.
//!
//! `1 2 2 3`: `1223 1232 1322 2123 2132 2213 2231 2312 ...`

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::algo::block::{Block, Pattern, Shape, Slot};
use crate::algo::order::Generator;
use crate::algo::row::{Id, list_unused};
use crate::error::Result;
use crate::family::stock;

/// The most movers when values repeat, as there is a pattern for each list of multiplicities.
const MOST_REPEATING_MOVERS: usize = 8;
/// Two places tell only one copy from several, so they have few patterns even for this many.
const MOST_MOVERS_FOR_TWO: usize = 16;
/// Within these bounds, long tails have only some hundreds of patterns.
const LONG_TAIL_PLACES: usize = 24;
const LONG_TAIL_ROWS: usize = 720;
/// A bound on memory.
const MOST_PATTERNS: usize = 1024;

pub struct Rows {
    row: Vec<Id>,
    /// The copies of each value that `row` does not use.
    unused: Vec<u32>,
    /// From this place on, `row` is the smallest that its elements and the unused ones allow.
    smallest_from: usize,
    has_repeats: bool,
    is_full: bool,
    /// How many places move in a block, and the most rows that makes.
    block_size: Option<(usize, usize)>,
    patterns: FxHashMap<u128, Pattern>,
    before: Vec<Id>,
    movers: Vec<Id>,
}

impl Rows {
    pub fn at(row: Vec<Id>, copies: &[u32]) -> Self {
        let mut unused = copies.to_vec();
        row.iter().for_each(|&id| unused[id as usize] -= 1);
        Self {
            smallest_from: row.len(),
            is_full: row.len() == stock::total(copies),
            row,
            unused,
            has_repeats: copies.iter().any(|&copies| copies > 1),
            block_size: None,
            patterns: FxHashMap::default(),
            before: Vec::new(),
            movers: Vec::new(),
        }
    }

    fn next_row(&mut self) -> bool {
        let mut end = self.row.len();
        while let Some(&old) = self.row[..end].last() {
            if let Some(larger) =
                (old as usize + 1..self.unused.len()).find(|&id| self.unused[id] > 0)
            {
                self.unused[old as usize] += 1;
                self.put(end - 1, larger);
                self.fill_from(end);
                return true;
            }
            // Nothing larger is left for the rest of its run either.
            let run = self.row[..end].iter().rev().take_while(|&&id| id == old).count();
            self.unused[old as usize] += run as u32;
            end -= run;
        }
        false
    }

    fn put(&mut self, place: usize, id: usize) {
        self.row[place] = id as Id;
        self.unused[id] -= 1;
    }

    fn fill_from(&mut self, first: usize) {
        let (mut open, mut values) = (&mut self.row[first..], self.unused.iter_mut().zip(0..));
        while !open.is_empty() {
            let (copies, id) = values.find(|(copies, _)| **copies > 0).expect("enough are unused");
            let run;
            (run, open) = open.split_at_mut(open.len().min(*copies as usize));
            run.fill(id);
            *copies -= run.len() as u32;
        }
        self.smallest_from = first;
    }

    /// The longest tail whose rows fit `shape`, whichever values are left for it.
    fn block_size(&self, shape: Shape) -> (usize, usize) {
        let spare = stock::total(&self.unused);
        let most_movers =
            shape.movers.min(if self.has_repeats { MOST_REPEATING_MOVERS } else { usize::MAX });
        // Few values make few rows, so more places may then move.
        let most_places =
            if self.has_repeats { shape.places.max(shape.movers) } else { shape.places };
        let fitting = (2..=most_places.min(self.row.len())).filter_map(|places| {
            let movers = self.unused.len().min(spare + places);
            let rows = (1..=places).map(|k| movers.min(spare + k)).fold(1, usize::saturating_mul);
            // Without repeats there is one pattern, so it may have any number of movers.
            let has_few_patterns =
                !self.has_repeats || places == 2 && movers <= MOST_MOVERS_FOR_TWO;
            let is_crowded = has_few_patterns && shape.holds_crowd(movers, places, rows);
            (is_crowded || movers <= most_movers && rows <= shape.rows).then_some((places, rows))
        });
        fitting.max().unwrap_or((1, 1))
    }

    /// Whether a full row has just come to end in so many equal values that no block holds another.
    fn ends_in_long_run(&self) -> bool {
        let sorted = self.row.get(self.smallest_from..).unwrap_or_default();
        let last = sorted.last_chunk::<LONG_TAIL_PLACES>();
        self.is_full && last.is_some_and(|last| last.first() == last.last())
    }

    /// In a full row, the longest tail above `places` that opens here and has at most `most` rows.
    /// A tail of few values has few rows, however many values the whole row has.
    fn longer_tail(&self, places: usize, most: usize) -> Option<usize> {
        let tail =
            self.row.get(self.smallest_from..).filter(|_| self.has_repeats && self.is_full)?;
        let (mut rows, mut values, mut copies, mut length) = (1, 0, 0, 0);
        for (place, id) in tail.iter().enumerate().rev().take(LONG_TAIL_PLACES) {
            let is_new = tail.get(place + 1) != Some(id);
            (values, copies) = if is_new { (values + 1, 1) } else { (values, copies + 1) };
            rows = rows * (length + 1) / copies;
            if rows > most || values > MOST_REPEATING_MOVERS {
                break;
            }
            length += 1;
        }
        (length > places).then_some(length)
    }

    /// All generators share their patterns, so what is made from one serves the next run too.
    #[cold]
    fn pattern(places: usize, copies: Vec<u32>) -> Pattern {
        type Known = BTreeMap<(usize, Vec<u32>), Pattern>;
        static KNOWN: Mutex<Known> = Mutex::new(BTreeMap::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == MOST_PATTERNS {
            known.clear();
        }
        known
            .entry((places, copies))
            .or_insert_with_key(|(_, copies)| Self::record(places, copies))
            .clone()
    }

    /// Records the rows of `places` places over `copies` by running a small generator.
    fn record(places: usize, copies: &[u32]) -> Pattern {
        let mut rows = Self::at(stock::sorted(copies).take(places).collect(), copies);
        let mut slots: Vec<Slot> = Vec::new();
        loop {
            slots.extend(rows.row.iter().map(|&id| id as Slot));
            if !rows.next_row() {
                return Pattern::new(places, copies.len(), slots);
            }
        }
    }

    /// Gives back the last `places` elements, and notes those before them.
    fn open_tail(&mut self, places: usize) {
        let (before, tail) = self.row.split_at(self.row.len() - places);
        tail.iter().for_each(|&id| self.unused[id as usize] += 1);
        self.before.clear();
        self.before.extend_from_slice(before);
        self.movers.clear();
    }

    /// The block of all the rows that share everything before the last `places`.
    fn tail_block(&mut self, places: usize) -> Block<'_> {
        self.open_tail(places);
        self.movers.extend((0..self.unused.len() as Id).filter(|&id| self.unused[id as usize] > 0));
        let copies = self.movers.iter().map(|&id| self.unused[id as usize].min(places as u32));
        let key = copies.clone().fold(0, |key: u128, copies| key << 8 | u128::from(copies));
        if self.patterns.len() == MOST_PATTERNS {
            self.patterns.clear();
        }
        let pattern =
            self.patterns.entry(key).or_insert_with(|| Self::pattern(places, copies.collect()));
        for (id, &slot) in self.row[self.before.len()..].iter_mut().zip(pattern.last_line()) {
            *id = self.movers[usize::from(slot)];
            self.unused[*id as usize] -= 1;
        }
        Block::of_movers(&mut self.before, &mut self.movers, pattern)
    }

    /// The block of up to `most` rows that differ only in their last place.
    fn guest_block(&mut self, most: usize) -> Option<Block<'_>> {
        let first = *self.row.last().filter(|_| most > 0)?;
        self.open_tail(1);
        let reach = self.unused.len().min(first as usize + most);
        list_unused(&self.unused, 0, first..reach as Id, &mut self.movers);
        self.put(self.row.len() - 1, self.movers[self.movers.len() - 1] as usize);
        Some(Block::of_guests(&mut self.before, &mut self.movers))
    }
}

impl Generator for Rows {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(&self.row);
    }

    fn step(&mut self) -> Result<bool> {
        Ok(self.next_row())
    }

    fn block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        let (places, rows) = self.block_size.unwrap_or_else(|| self.block_size(shape));
        self.block_size = Some((places, rows));
        if self.ends_in_long_run() {
            return None;
        }
        if let Some(places) = self.longer_tail(places, most.min(shape.rows).min(LONG_TAIL_ROWS)) {
            return Some(self.tail_block(places));
        }
        if places == 1 {
            return self.guest_block(most.min(shape.rows));
        }
        (self.smallest_from + places <= self.row.len() && rows <= most)
            .then(|| self.tail_block(places))
    }
}
