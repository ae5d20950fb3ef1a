//! Local search for short covers.
//!
//! A move lifts one element out of one row and puts it back where it covers the most tuples that
//! no other row covers, with a little noise. Whenever everything is covered, the least useful row
//! is dropped and the search goes on. It uses only integers and a fixed amount of work, so the
//! result is the same on every machine.

use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::Rng;

use crate::algo::{Id, identity};
use crate::math::budget;
use crate::math::random::key_stream;

/// Small searches stop sooner, once this many moves per row and element have gained no row.
const PATIENCE: u64 = 3_000;
/// The noise grows as patience runs out. Large searches do best with little, and small ones need
/// more to leave a local optimum.
const COOLEST: u32 = 12;
const HOTTEST: u32 = 100;

/// Covers tuples of `OTHERS + 1` elements. A tuple's number has its elements as digits.
pub struct CoverSearch<const OTHERS: usize> {
    elements: usize,
    rows: Vec<Vec<Id>>,
    /// By tuple: how many rows cover it.
    covered: Vec<u16>,
    missing: usize,
    work: u64,
    /// The scale of the noise.
    heat: u32,
    random: ChaCha20Rng,
}

impl<const OTHERS: usize> CoverSearch<OTHERS> {
    /// The shortest cover found, starting from `rows`, which need not be a cover.
    pub fn shorten(elements: usize, rows: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
        let mut search = Self {
            elements,
            rows: Vec::new(),
            covered: vec![0; elements.pow(OTHERS as u32 + 1)],
            missing: (elements - OTHERS..=elements).product(),
            work: 0,
            heat: COOLEST,
            random: key_stream(0),
        };
        rows.into_iter().for_each(|row| search.add_row(row));
        while search.missing > 0 {
            search.add_greedy_row();
        }
        let fewest_possible: usize = (1..=OTHERS + 1).product();
        loop {
            let best = search.rows.clone();
            search.drop_least_useful_row();
            if best.len() == fewest_possible || !search.repair() {
                return best;
            }
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.random.next_u32()) * bound as u64) >> 32) as usize
    }

    fn add_row(&mut self, row: Vec<Id>) {
        for place in OTHERS..row.len() {
            self.cover(&row[..place], row[place], place);
        }
        self.rows.push(row);
    }

    /// Adds a row built by putting each element, in a random order, where it covers the most.
    fn add_greedy_row(&mut self) {
        let mut waiting = identity(self.elements);
        let mut row: Vec<Id> = Vec::new();
        while !waiting.is_empty() {
            let next = self.below(waiting.len());
            let element = waiting.swap_remove(next);
            let place = self.best_place(&row, element, None);
            self.cover(&row, element, place);
            row.insert(place, element);
        }
        self.rows.push(row);
    }

    fn drop_least_useful_row(&mut self) {
        let only_here = |row: &Vec<Id>| {
            let mut tuples: usize = 0;
            for place in OTHERS..row.len() {
                Self::tuples(self.elements, &row[..place], row[place], place, |tuple| {
                    tuples += usize::from(self.covered[tuple] == 1)
                });
            }
            tuples
        };
        // Weighing every row would cost more than repairing the loss of a poor choice.
        let last_few = self.rows.len().saturating_sub(8)..self.rows.len();
        let least =
            last_few.min_by_key(|&row| only_here(&self.rows[row])).expect("a cover has rows");
        let row = self.rows.remove(least);
        for place in OTHERS..row.len() {
            self.uncover(&row[..place], row[place], place);
        }
    }

    /// Moves until everything is covered, or returns `false` when the work is spent.
    fn repair(&mut self) -> bool {
        let sweep = (self.rows.len() * self.elements) as u64;
        for moves in 0..PATIENCE * sweep {
            if self.missing == 0 || self.work >= budget::COVER_SEARCH {
                break;
            }
            self.heat = COOLEST + (moves / sweep * (HOTTEST - COOLEST) as u64 / PATIENCE) as u32;
            let (which, from) = (self.below(self.rows.len()), self.below(self.elements));
            let mut row = std::mem::take(&mut self.rows[which]);
            let element = row.remove(from);
            let to = self.best_place(&row, element, Some(from));
            if to != from {
                self.uncover(&row, element, from);
                self.cover(&row, element, to);
            }
            row.insert(to, element);
            self.rows[which] = row;
        }
        self.missing == 0
    }

    /// Where in `row` `element` covers the most, give or take the noise. `from` is the place at
    /// which it is still counted, if it was lifted out.
    fn best_place(&mut self, row: &[Id], element: Id, from: Option<usize>) -> usize {
        // Entry p is how many more tuples it covers at place p than at the place before.
        let mut changes: Vec<i32> = vec![0; row.len() + 1];
        self.work += 20 * changes.len() as u64;
        Self::subsets(row.len(), |places| {
            let counted = from.map(|from| Self::rank(places, from));
            let needs_this_row = |rank: usize| {
                let tuple = Self::tuple(self.elements, row, places, element, rank);
                i32::from(self.covered[tuple] == u16::from(counted == Some(rank)))
            };
            for (rank, place) in places.into_iter().enumerate() {
                changes[place + 1] += needs_this_row(rank + 1) - needs_this_row(rank);
            }
            self.work += OTHERS as u64 + 1;
        });
        let mut gain: i32 = 0;
        let scores = changes.into_iter().zip(0..).map(|(change, place)| {
            gain += change;
            (gain * 256 + self.noise(), place)
        });
        scores.max().expect("there is a place").1
    }

    /// In 256ths of a tuple. Mostly it only breaks ties; each further tuple is much rarer.
    fn noise(&mut self) -> i32 {
        let bits = self.random.next_u32();
        ((bits >> 8).trailing_zeros() * self.heat + (bits & 0xff) * self.heat / 256) as i32
    }

    fn cover(&mut self, row: &[Id], element: Id, place: usize) {
        Self::tuples(self.elements, row, element, place, |tuple| {
            self.missing -= usize::from(self.covered[tuple] == 0);
            self.covered[tuple] += 1;
            self.work += 2;
        });
    }

    fn uncover(&mut self, row: &[Id], element: Id, place: usize) {
        Self::tuples(self.elements, row, element, place, |tuple| {
            self.covered[tuple] -= 1;
            self.missing += usize::from(self.covered[tuple] == 0);
            self.work += 2;
        });
    }

    /// Visits the tuples that `element` is in when it is put into `row` at `place`.
    #[inline(always)]
    fn tuples(
        elements: usize,
        row: &[Id],
        element: Id,
        place: usize,
        mut visit: impl FnMut(usize),
    ) {
        Self::subsets(row.len(), |places| {
            visit(Self::tuple(elements, row, places, element, Self::rank(places, place)));
        });
    }

    /// How many of `places` an element put in at `place` comes after.
    #[inline(always)]
    fn rank(places: [usize; OTHERS], place: usize) -> usize {
        places.iter().filter(|&&other| other < place).count()
    }

    /// The tuple of the elements at `places`, with `element` after `rank` of them.
    #[inline(always)]
    fn tuple(
        elements: usize,
        row: &[Id],
        places: [usize; OTHERS],
        element: Id,
        rank: usize,
    ) -> usize {
        (0..=OTHERS).fold(0, |number, digit| {
            let id = if digit == rank {
                element
            } else {
                row[places[digit - usize::from(digit > rank)]]
            };
            number * elements + id as usize
        })
    }

    /// Visits each ascending choice of `OTHERS` places, which is two or three.
    #[inline(always)]
    fn subsets(length: usize, mut visit: impl FnMut([usize; OTHERS])) {
        let firsts = if OTHERS == 3 { length } else { 1 };
        for first in 0..firsts {
            for second in first + OTHERS - 2..length {
                for third in second + 1..length {
                    visit(std::array::from_fn(|i| [first, second, third][i + 3 - OTHERS]));
                }
            }
        }
    }
}
