//! Blocks for rows whose last places run through one list, whatever stands before them.
//!
//! Every two-digit ending follows each start of a PIN. In combinations the endings that follow a
//! start are those from some point of the list on. So the list is recorded once, by stepping.

use rustc_hash::FxHashMap;

use crate::algo::block::{Block, Endings, Shape};
use crate::algo::order::Generator;
use crate::algo::row::Id;
use crate::error::Result;

/// The most ids in all lists, and the most places in an ending.
const MOST_IDS: usize = 1 << 21;
const MOST_PLACES: usize = 16;

/// Steps through rows in dictionary order.
pub trait Stepper: Send {
    /// How many blocks' worth of endings a list may hold.
    const BLOCKS_PER_LIST: usize;

    fn row(&self) -> &[Id];

    /// Moves to the next row that has the same first `kept` places. If there is none, it returns
    /// `false`, and only `end_with` may follow.
    fn step(&mut self, kept: usize) -> Result<bool>;

    /// Puts `ending` in the last places. The row then has to be one of the sequence.
    fn end_with(&mut self, ending: &[Id]);

    /// A bound on the endings of so many places that follow one start.
    fn endings(&self, places: usize) -> f64;

    /// Notes what the endings from the current one on depend on in the first `kept` places.
    fn situation(&self, _kept: usize, _key: &mut Vec<u32>) {}

    /// If rules leave no choice in the last `places` or more, it lists up to `most` ids that the
    /// place before those takes from here on, stands on the last of them, and returns that place.
    fn guests(&mut self, _places: usize, _most: usize, _guests: &mut Vec<Id>) -> Option<usize> {
        None
    }
}

pub struct Rows<S> {
    stepper: S,
    places: Option<usize>,
    lists: FxHashMap<Vec<u32>, Endings>,
    ids: usize,
    key: Vec<u32>,
    before: Vec<Id>,
    guests: Vec<Id>,
}

impl<S: Stepper + 'static> Rows<S> {
    pub fn boxed(stepper: S) -> Box<dyn Generator> {
        let (lists, key, before, guests) = Default::default();
        Box::new(Self { stepper, places: None, lists, ids: 0, key, before, guests })
    }

    /// The endings from the current one on. The row is left as it was.
    #[cold]
    fn record(&mut self, kept: usize) -> Option<Endings> {
        let mut ids = self.stepper.row()[kept..].to_vec();
        let places = ids.len();
        let stepped = loop {
            match self.stepper.step(kept) {
                Ok(true) => ids.extend_from_slice(&self.stepper.row()[kept..]),
                outcome => break outcome,
            }
        };
        self.stepper.end_with(&ids[..places]);
        self.ids += ids.len() + self.key.len() + 32;
        stepped.ok().map(|_| Endings::new(places, ids))
    }
}

impl<S: Stepper + 'static> Generator for Rows<S> {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(self.stepper.row());
    }

    fn step(&mut self) -> Result<bool> {
        self.stepper.step(0)
    }

    fn block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        let length = self.stepper.row().len();
        // A short run is not worth a long list.
        let longest_list = (S::BLOCKS_PER_LIST * shape.rows).min(most) as f64;
        let fits = |&places: &usize| self.stepper.endings(places) <= longest_list;
        let places = *self.places.get_or_insert_with(|| {
            (2..=length.min(MOST_PLACES)).take_while(fits).last().unwrap_or(1)
        });
        let kept = length.checked_sub(places)?;
        self.before.clear();
        self.guests.clear();
        if let Some(place) = self.stepper.guests(places, most.min(shape.rows), &mut self.guests) {
            self.before.extend_from_slice(self.stepper.row());
            let (before, rest) = self.before.split_at_mut(place);
            return Some(Block {
                after: &mut rest[1..],
                ..Block::of_guests(before, &mut self.guests)
            });
        }
        self.before.extend_from_slice(&self.stepper.row()[..kept]);

        // Comparing empty keys would cost more than this one entry, as they have no valid address.
        self.key.clear();
        self.key.push(0);
        self.stepper.situation(kept, &mut self.key);
        let known =
            self.lists.get(&self.key).and_then(|list| list.find(&self.stepper.row()[kept..]));
        let first = match known {
            Some(first) => first,
            None if most < shape.rows.min(64) => return None,
            None => {
                if self.ids > MOST_IDS.max(4 * self.stepper.endings(1) as usize) {
                    (self.lists, self.ids) = Default::default();
                }
                let list = self.record(kept)?;
                self.lists.insert(self.key.clone(), list);
                0
            }
        };
        let list = &self.lists[&self.key];
        let lines = first..list.len().min(first + most.min(shape.rows));
        self.stepper.end_with(list.get(lines.end - 1));
        if places > 1 {
            return Some(Block::of_endings(&mut self.before, list, lines));
        }
        self.guests.extend_from_slice(list.ids_of(lines));
        Some(Block::of_guests(&mut self.before, &mut self.guests))
    }
}
