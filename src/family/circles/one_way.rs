//! The dictionary successor for rows of two or more that end above their start. The only new
//! condition is that one element above the start is always saved for the last place.

use itertools::Itertools;

use crate::algo::block::{Block, Pattern, Shape, Slot};
use crate::algo::order::Generator;
use crate::algo::row::{Id, list_unused};
use crate::error::Result;

pub struct Rows {
    row: Vec<Id>,
    is_used: Vec<bool>,
    /// How many unused elements are above the start.
    above: usize,
    /// From this place on, `row` is the smallest that the places before it allow.
    smallest_from: usize,
    /// By how many of the movers are below the start.
    patterns: Vec<Option<Pattern>>,
    before: Vec<Id>,
    movers: Vec<Id>,
}

impl Rows {
    pub fn at(row: Vec<Id>, elements: usize) -> Self {
        let mut is_used = vec![false; elements];
        row.iter().for_each(|&id| is_used[id as usize] = true);
        let above = is_used[row[0] as usize..].iter().filter(|&&is_used| !is_used).count();
        let (patterns, before, movers) = Default::default();
        Self { smallest_from: row.len(), row, is_used, above, patterns, before, movers }
    }

    /// The smallest unused id from `first` on that suits `place`, which is not the start.
    fn candidate(&self, place: usize, first: Id) -> Option<Id> {
        let (start, elements) = (self.row[0], self.is_used.len() as Id);
        let mut ids = match self.above {
            _ if place == self.row.len() - 1 => first.max(start)..elements,
            1 => first..start,
            _ => first..elements,
        };
        ids.find(|&id| !self.is_used[id as usize])
    }

    fn put(&mut self, place: usize, id: Id) {
        (self.row[place], self.is_used[id as usize]) = (id, true);
        self.above -= usize::from(id > self.row[0]);
    }

    fn release(&mut self, place: usize) {
        self.is_used[self.row[place] as usize] = false;
        self.above += usize::from(self.row[place] > self.row[0]);
    }

    fn fill_from(&mut self, first: usize) {
        let mut smallest = 0;
        for place in first..self.row.len() {
            smallest = self.candidate(place, smallest).expect("one above the start is saved");
            self.put(place, smallest);
        }
        self.smallest_from = first;
    }

    /// Gives back the last `places` elements, and notes those before them.
    fn open_tail(&mut self, places: usize) -> usize {
        let kept = self.row.len() - places;
        (kept..self.row.len()).for_each(|place| self.release(place));
        self.before.clear();
        self.before.extend_from_slice(&self.row[..kept]);
        self.movers.clear();
        kept
    }
}

impl Generator for Rows {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(&self.row);
    }

    fn step(&mut self) -> Result<bool> {
        for place in (1..self.row.len()).rev() {
            self.release(place);
            if let Some(larger) = self.candidate(place, self.row[place] + 1) {
                self.put(place, larger);
                self.fill_from(place + 1);
                return Ok(true);
            }
        }
        self.release(0);
        let start = self.row[0] + 1;
        self.above = self.is_used.len() - 1 - start as usize;
        if self.above > 0 {
            self.put(0, start);
            self.fill_from(1);
            return Ok(true);
        }
        Ok(false)
    }

    fn block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        let (elements, length) = (self.is_used.len(), self.row.len());
        let rows = |places: usize| (1..=places).map(|k| elements - length + k).product::<usize>();
        let fits = |&places: &usize| {
            let (movers, rows) = (elements - length + places, rows(places));
            // A crowd's pattern pays only behind a long front.
            (places == 2 || places + 3 < length) && shape.holds_crowd(movers, places, rows)
                // About half of these rows end above their start, so twice as many fit.
                || movers <= shape.movers && rows <= shape.most_rows.min(2 * shape.rows)
        };
        let Some(places) = (2..=shape.places.min(length - 1)).take_while(fits).last() else {
            let (first, last) = (self.row[length - 1], self.open_tail(1));
            let reach = elements.min(first as usize + most.min(shape.rows));
            list_unused(&self.is_used, true, first..reach as Id, &mut self.movers);
            self.put(last, self.movers[self.movers.len() - 1]);
            return Some(Block::of_guests(&mut self.before, &mut self.movers));
        };
        if self.smallest_from + places > length || rows(places) > most {
            return None;
        }
        let kept = self.open_tail(places);
        self.movers.extend((0..elements as Id).filter(|&id| !self.is_used[id as usize]));
        let (movers, below) = (self.movers.len(), self.movers.len() - self.above);
        self.patterns.resize_with(movers, || None);
        let pattern = self.patterns[below].take().unwrap_or_else(|| {
            let lines = (0..movers as Slot).permutations(places);
            Pattern::new(
                places,
                movers,
                lines.filter(|line| line[places - 1] >= below as Slot).concat(),
            )
        });
        for (place, &slot) in (kept..).zip(pattern.last_line()) {
            self.put(place, self.movers[usize::from(slot)]);
        }
        Some(Block::of_movers(
            &mut self.before,
            &mut self.movers,
            self.patterns[below].insert(pattern),
        ))
    }
}
