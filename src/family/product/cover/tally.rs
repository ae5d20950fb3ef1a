//! Rows that are being changed, with the tuples that they lack and what each cell is worth.
//!
//! The *loss* of a cell is the number of tuples that use the cell and are in no other row. It is kept
//! up to date, so a change can be judged without looking at the tuples that it would undo (Lin, Cai,
//! Luo, Lin and Zhang, "Towards More Efficient Meta-heuristic Algorithms for Combinatorial Test
//! Generation", 2019).

use std::ops::Range;

use super::tuples::{Stem, Tuples};
use crate::algo::Id;

/// The rows that have one tuple.
#[derive(Clone, Copy, Default)]
struct Holders {
    count: u32,
    /// The exclusive or of their numbers. If there is one such row, this is its number.
    rows: u32,
}

/// A tuple that the rows had, and have lost.
#[derive(Clone, Copy)]
pub struct Missing<const T: usize> {
    number: usize,
    /// The list of each id.
    pub places: [u32; T],
    pub ids: [Id; T],
}

pub struct Tally<'a, const T: usize> {
    tuples: &'a Tuples<T>,
    places: usize,
    /// All the rows end to end, also those that have been dropped.
    cells: Vec<Id>,
    /// By cell.
    losses: Vec<u32>,
    /// By the number of a tuple.
    holders: Vec<Holders>,
    pub missing: Vec<Missing<T>>,
    /// Room for the ids that stems are picked from.
    others: Vec<Id>,
    /// The work done so far: how often a tuple was entered or taken out.
    pub updates: u64,
}

/// One id of one row, and the other places of that row with which it makes tuples.
struct Site {
    row: usize,
    place: usize,
    /// The other places are `0..others_end`, except `place` itself.
    others_end: usize,
}

impl<'a, const T: usize> Tally<'a, T> {
    /// `cells` are rows of so many `places`, end to end.
    pub fn new(tuples: &'a Tuples<T>, cells: Vec<Id>, places: usize) -> Self {
        let mut tally = Self {
            tuples,
            places,
            losses: vec![0; cells.len()],
            cells,
            holders: vec![Holders::default(); tuples.count],
            missing: Vec::new(),
            others: Vec::new(),
            updates: 0,
        };
        for row in 0..tally.cells.len() / places {
            tally.enter_row(row);
        }
        tally
    }

    #[inline]
    fn cells_of(&self, row: usize) -> Range<usize> {
        row * self.places..(row + 1) * self.places
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Id] {
        &self.cells[self.cells_of(row)]
    }

    /// The loss of each cell of `row`.
    #[inline]
    pub fn losses(&self, row: usize) -> &[u32] {
        &self.losses[self.cells_of(row)]
    }

    fn enter_row(&mut self, row: usize) {
        for place in 0..self.places {
            self.enter(&Site { row, place, others_end: place });
        }
    }

    /// Takes all the tuples of `row` out.
    pub fn drop_row(&mut self, row: usize) {
        for place in 0..self.places {
            self.take_out(&Site { row, place, others_end: place });
        }
    }

    /// Puts `id` in a `place` of `row` that has another id.
    pub fn change(&mut self, row: usize, place: usize, id: Id) {
        let site = Site { row, place, others_end: self.places };
        self.take_out(&site);
        self.cells[row * self.places + place] = id;
        self.enter(&site);
        self.strike_out_held();
    }

    /// Replaces a whole row. Changing it cell by cell could pass through rows that break the rules,
    /// whose tuples would then be missed.
    pub fn replace(&mut self, row: usize, ids: &[Id]) {
        self.drop_row(row);
        let cells = self.cells_of(row);
        self.cells[cells].copy_from_slice(ids);
        self.enter_row(row);
        self.strike_out_held();
    }

    fn strike_out_held(&mut self) {
        self.missing.retain(|tuple| self.holders[tuple.number].count == 0);
    }

    /// Fills `others` for `site`, and returns the id at the site.
    fn gather(&mut self, site: &Site) -> Id {
        let row = &self.cells[self.cells_of(site.row)];
        self.others.clear();
        self.others.extend_from_slice(&row[..site.place]);
        self.others.extend(row[..site.others_end].iter().skip(site.place + 1));
        row[site.place]
    }

    /// Counts the row among the holders of each tuple at `site`.
    fn enter(&mut self, site: &Site) {
        let id = self.gather(site);
        self.tuples.each_stem(&self.others, site.place, |stem| {
            self.updates += 1;
            let holders = &mut self.holders[stem.with(id)];
            let before = *holders;
            *holders = Holders { count: before.count + 1, rows: before.rows ^ site.row as u32 };
            let (row, change): (usize, i32) = match before.count {
                0 => (site.row, 1),
                1 => (before.rows as usize, -1),
                _ => return,
            };
            add_to_losses(
                &mut self.losses[row * self.places..],
                places_of::<T>(&stem, site),
                change,
            );
        });
    }

    /// Undoes [`Self::enter`], and lists the tuples that no row has any more.
    fn take_out(&mut self, site: &Site) {
        let id = self.gather(site);
        let first_cell = site.row * self.places;
        self.tuples.each_stem(&self.others, site.place, |stem| {
            self.updates += 1;
            let number = stem.with(id);
            let holders = &mut self.holders[number];
            *holders = Holders { count: holders.count - 1, rows: holders.rows ^ site.row as u32 };
            if holders.count > 1 {
                return;
            }
            let places = places_of::<T>(&stem, site);
            if holders.count == 1 {
                add_to_losses(&mut self.losses[holders.rows as usize * self.places..], places, 1);
                return;
            }
            add_to_losses(&mut self.losses[first_cell..], places, -1);
            let ids = places.map(|place| self.cells[first_cell + place as usize]);
            self.missing.push(Missing { number, places, ids });
        });
    }
}

/// The places of the tuple that `stem` makes with the id at `site`.
#[inline(always)]
fn places_of<const T: usize>(stem: &Stem<'_>, site: &Site) -> [u32; T] {
    let mut places: [u32; T] = [site.place as u32; T];
    for (place, &pick) in places.iter_mut().zip(stem.picks) {
        *place = (pick + usize::from(pick >= site.place)) as u32;
    }
    places
}

/// Adds `change` at these `places` of the row that `losses` starts with.
#[inline(always)]
fn add_to_losses<const T: usize>(losses: &mut [u32], places: [u32; T], change: i32) {
    for place in places {
        losses[place as usize] = losses[place as usize].wrapping_add_signed(change);
    }
}
