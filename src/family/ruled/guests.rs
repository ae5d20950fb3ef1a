//! Blocks for many elements that take one place in turn, as its *guests*.
//!
//! That place is the last, unless the last few are *owed* to fixed or required elements. Under
//! `require z` most rows end in `z`, so it is the place before that one which runs through the rest.

use itertools::Itertools;

use super::crowds::list_endings;
use super::prefix::Prefix;
use super::search::Search;
use crate::algo::block::{Block, GUEST, Pattern, Slot};
use crate::algo::row::Id;

/// The most owed places after a guest, and the most orders of those.
const MOST_OWED: usize = 3;
const MOST_LINES: usize = 6;
/// A bound on memory.
const MOST_GUESTS: usize = 1 << 16;

#[derive(Default)]
pub struct Guests {
    /// What the board says of the ids, once it is needed.
    is_named: Vec<bool>,
    unwelcome: Vec<Id>,
    doubtful: Vec<Id>,
    before: Vec<Id>,
    guests: Vec<Id>,
    owed: Vec<Id>,
    /// The orders of the owed elements, if there are several.
    pattern: Option<Pattern>,
}

impl Guests {
    /// Lists the guests from the current row on, for up to `most` rows, and returns how many rows
    /// they make. It leaves the search with the places up to the last guest.
    pub fn open(&mut self, search: &mut Search, most: usize) -> usize {
        let Search { prefix, smallest_from, .. } = search;
        let Some(mut first) = prefix.pop() else { return 0 };
        if self.is_named.is_empty() {
            (self.is_named, self.unwelcome) = (prefix.board.named(), prefix.board.unwelcome());
        }
        self.owed.clear();
        while prefix.owes_every_place()
            && prefix.board.rules.labels[prefix.label(first)].ids.len() == 1
            && prefix.row.len() >= 1.max(*smallest_from)
            && self.owed.len() < MOST_OWED
            && most >= MOST_LINES
        {
            self.owed.insert(0, first);
            first = prefix.pop().expect("the row is not empty");
        }
        self.pattern = (self.owed.len() > 1).then(|| self.orders_of_owed(prefix, first)).flatten();
        let lines = self.pattern.as_ref().map_or(1, |pattern| pattern.lines().len());
        self.list(prefix, first, MOST_GUESTS.min(most / lines));
        prefix.push(self.guests[self.guests.len() - 1]);
        self.guests.len() * lines
    }

    /// The block just opened on `prefix`.
    pub fn block(&mut self, prefix: &Prefix) -> Block<'_> {
        let Self { before, guests, owed, pattern, .. } = self;
        before.clear();
        before.extend_from_slice(&prefix.row[..prefix.row.len() - 1]);
        match pattern {
            Some(pattern) => Block { guests, ..Block::of_movers(before, owed, pattern) },
            None => Block { after: owed, ..Block::of_guests(before, guests) },
        }
    }

    /// If the owed elements can follow `guest` in several ways, it makes them the movers of those.
    fn orders_of_owed(&mut self, prefix: &mut Prefix, guest: Id) -> Option<Pattern> {
        let movers: Vec<Id> = self.owed.iter().copied().sorted_unstable().dedup().collect();
        let (places, mut slots): (usize, Vec<Slot>) = (1 + self.owed.len(), Vec::new());
        prefix.push(guest);
        list_endings(prefix, &movers, &mut vec![GUEST], &mut slots);
        prefix.pop();
        (slots.len() > places).then(|| {
            self.owed = movers;
            Pattern::new(places, self.owed.len(), slots)
        })
    }

    /// Up to `most` ids from `first` on that the next place takes, and that the same rows follow.
    fn list(&mut self, prefix: &mut Prefix, first: Id, most: usize) {
        let (guests, is_named) = (&mut self.guests, &self.is_named);
        let is_plain = |id: Id| !is_named[id as usize];
        guests.clear();
        if prefix.owes_every_place() || !self.owed.is_empty() && !is_plain(first) {
            return guests.push(first);
        }
        prefix.ready.list(first, most, guests);
        let effort = guests.len() as u64;
        if self.owed.is_empty() {
            self.keep_allowed(prefix);
        } else {
            guests.truncate(guests.iter().take_while(|&&id| is_plain(id)).count());
        }
        prefix.effort += effort;
    }

    /// Keeps the guests that may end the row. A watcher minds only the elements on a list that it
    /// is reading, so one test settles nearly all of them.
    fn keep_allowed(&mut self, prefix: &Prefix) {
        let (Self { guests, doubtful, unwelcome, .. }, rules) = (self, &prefix.board.rules);
        let read = prefix.awake().flat_map(|(watch, _)| &rules.watches[watch].labels);
        let minded = read.flat_map(|&label| &rules.labels[label].ids).chain(&*unwelcome);
        doubtful.clear();
        doubtful.extend(minded.take(guests.len()));
        doubtful.sort_unstable();
        let other = guests.iter().find(|id| doubtful.binary_search(id).is_err());
        match other.filter(|_| doubtful.len() < guests.len()) {
            Some(&other) if prefix.allows(other) => doubtful.iter().for_each(|id| {
                if let Ok(at) = guests.binary_search(id)
                    && !prefix.allows(*id)
                {
                    guests.remove(at);
                }
            }),
            _ => guests.retain(|&id| prefix.allows(id)),
        }
    }
}
