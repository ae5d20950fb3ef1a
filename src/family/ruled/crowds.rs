//! Blocks for short rows from many elements, where a *crowd* of movers competes for few places.
//!
//! The graph of tails cannot hold so many movers. But rules name few of them, so the same pattern
//! comes again and again. It is searched once, and found again by what the rules say of each mover.

use rustc_hash::FxHashMap;

use super::prefix::Prefix;
use super::search::Search;
use super::tails::MOST_MOVERS;
use crate::algo::block::{Block, GUEST, Pattern, Slot};
use crate::algo::row::Id;
use crate::rule::demands::Label;

/// When the patterns hold this much, they are begun again.
const MOST_BYTES: usize = 2 << 20;
/// With more patterns than this, it keeps to those of two places.
const MOST_LONG_PATTERNS: usize = 512;
/// A pattern costs as much to prepare as some blocks cost without one. This is how many, and how
/// many patterns are made before any has to pay.
const PRICE: i64 = 3;
const ADVANCE: i64 = 64;
/// The graph of tails does better, if it has room for the movers of this many places.
const SHORTEST_TAIL: usize = 4;
/// Fixed places add no rows, so something else must bound their number.
const MOST_PLACES: usize = 6;

#[derive(Default)]
pub struct Crowds {
    patterns: FxHashMap<Vec<u32>, Pattern>,
    bytes: usize,
    /// The price of the patterns made, less the blocks played. Past the advance, it tries
    /// shorter patterns, of which there are fewer, or gives up.
    debt: i64,
    given_up_places: usize,
    key: Vec<u32>,
    before: Vec<Id>,
    movers: Vec<Id>,
}

impl Crowds {
    /// Takes off the row its last places, if they open a block of a crowd with at most `most` rows.
    pub fn open(&mut self, search: &mut Search, most: usize) -> bool {
        let Search { prefix, smallest_from, .. } = search;
        // Each further place that holds a last copy brings the graph one more mover.
        let last = prefix.row.iter().rev().take(SHORTEST_TAIL);
        let growth = last.filter(|&&id| prefix.unused[id as usize] == 0).count();
        let spare = prefix.ready.len();
        let most_places = MOST_PLACES - self.given_up_places;
        if spare + growth <= MOST_MOVERS || spare * spare > most || most_places < 2 {
            return false;
        }
        self.before.clone_from(&prefix.row);
        while prefix.row.len() > *smallest_from {
            let id = prefix.pop().expect("the row is not empty");
            if prefix.ready.len() >= GUEST.into()
                || prefix.open_places() > most_places
                || most_endings(prefix) > most
            {
                prefix.push(id);
                break;
            }
        }
        if prefix.open_places() < 2 {
            self.before[prefix.row.len()..].iter().for_each(|&id| prefix.push(id));
            return false;
        }
        self.prepare(prefix);
        self.before.truncate(prefix.row.len());
        // The renderer keeps more for a pattern than this does, so it runs out of memory sooner.
        let is_costly = prefix.open_places() > 2 && self.patterns.len() > MOST_LONG_PATTERNS;
        if is_costly || self.debt > ADVANCE * PRICE {
            (self.debt, self.given_up_places) = (0, MOST_PLACES + 1 - prefix.open_places());
        }
        true
    }

    /// The block just opened.
    pub fn block(&mut self) -> Block<'_> {
        Block::of_movers(&mut self.before, &mut self.movers, &self.patterns[&self.key])
    }

    /// Makes sure of the pattern for the endings of `prefix`.
    fn prepare(&mut self, prefix: &mut Prefix) {
        self.movers.clear();
        self.movers.extend(prefix.ready.from(0));
        self.key.clear();
        self.movers.iter().for_each(|&id| describe(prefix, id, &mut self.key));
        self.key.push(prefix.open_places() as u32);
        self.debt -= 1;
        if self.patterns.contains_key(&self.key) {
            return;
        }
        if self.bytes > MOST_BYTES {
            (self.patterns, self.bytes) = Default::default();
        }
        let mut slots: Vec<Slot> = Vec::new();
        list_endings(prefix, &self.movers, &mut Vec::new(), &mut slots);
        self.bytes += slots.len() + size_of_val(&self.key[..]);
        self.debt += PRICE;
        let pattern = Pattern::new(prefix.open_places(), self.movers.len(), slots);
        self.patterns.insert(self.key.clone(), pattern);
    }
}

/// A bound on the ways to finish `prefix`.
fn most_endings(prefix: &Prefix) -> usize {
    let ids_of = |label: Label| prefix.board.rules.labels[label].ids.len();
    let (open, ready) = (&prefix.board.fixed[prefix.row.len()..], prefix.ready.len());
    // A missing label takes one of the free places.
    let missing = prefix.board.required.iter().find(|&&label| prefix.left[label].is_missing);
    let mut owed = missing.map(|&label| open.len() * ids_of(label));
    let choices =
        open.iter().map(|fixed| fixed.map_or_else(|| owed.take().unwrap_or(ready), ids_of));
    choices.fold(1, usize::saturating_mul)
}

/// Appends all that the rules still say of `id`. It names a label only where others refer to it.
fn describe(prefix: &Prefix, id: Id, key: &mut Vec<u32>) {
    let (label, rules) = (prefix.label(id), &prefix.board.rules);
    let (asked, is_missing) = (&rules.labels[label], prefix.left[label].is_missing);
    let is_named = is_missing || !asked.earlier.is_empty() || !asked.later.is_empty();
    let copies = prefix.copies(id).min(prefix.open_places()) as u32;
    key.extend([
        copies,
        prefix.admitted(label),
        if is_named { 2 * label as u32 + 2 + u32::from(is_missing) } else { 0 },
    ]);
    key.extend(prefix.binding(label).flat_map(|(watch, memory)| [watch as u32 + 1, memory]));
    key.push(0);
}

/// Appends each ending of `prefix` to `slots`, after `line`.
pub fn list_endings(
    prefix: &mut Prefix,
    movers: &[Id],
    line: &mut Vec<Slot>,
    slots: &mut Vec<Slot>,
) {
    for (&id, slot) in movers.iter().zip(0..) {
        if prefix.copies(id) == 0 || !prefix.allows(id) {
            continue;
        }
        line.push(slot);
        if prefix.open_places() == 1 {
            slots.extend_from_slice(line);
        } else {
            prefix.push(id);
            if prefix.is_sound() {
                list_endings(prefix, movers, line, slots);
            }
            prefix.pop();
        }
        line.pop();
    }
}
