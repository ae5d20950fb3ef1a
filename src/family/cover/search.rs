//! Local search for short covers of triples and quadruples.
//!
//! 1. Add greedy rows until every tuple is covered.
//! 2. Drop the least useful row, which leaves some tuples missing.
//! 3. Make *moves* until none is missing, and go back to step 2. If the moves fail, the answer is
//!    the cover from before the drop.
//!
//! A move lifts one element out of one row, and puts it back where it covers the most tuples that
//! no other row covers. Say that `x` is lifted out of `x a b c`, and that the other rows cover
//! every triple but `a x c` and `b x c`:
//!
//! | `x` goes back to | `x a b c` | `a x b c` | `a b x c` | `a b c x` |
//! |---|---|---|---|---|
//! | its *gain* | 0 | 1 | 2 | 0 |
//!
//! So the row becomes `a b x c`, unless the random *noise* that is added to each gain says
//! otherwise. The search uses only integers, a fixed seed and a fixed amount of work, so its result
//! is the same on every machine.

use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::Rng;

use super::tally::Tally;
use crate::algo::{Id, identity};
use crate::math::budget;
use crate::math::random::key_stream;

/// A repair gives up after this many *sweeps*. A sweep has a move for each place of each row.
const MOST_SWEEPS: u64 = 3_000;

/// Scores and noise are counted in fractions of a tuple. This is a whole tuple.
const ONE_TUPLE: u32 = 256;
/// The scale of the noise at the start of a repair, and at its end. Large searches do best with
/// little noise, and small ones need more to leave a local optimum.
const LEAST_NOISE: u32 = 12;
const MOST_NOISE: u32 = 100;

/// Only the last so many rows are weighed for dropping. Weighing every row would cost more than
/// repairing the loss of a poor choice.
const ROWS_WEIGHED: usize = 8;

/// The shortest cover found of the tuples of `OTHERS + 1` out of so many `elements`. The search
/// starts from `rows`, which need not be a cover.
pub fn shortest_cover<const OTHERS: usize>(elements: usize, rows: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
    let mut search = CoverSearch::<OTHERS>::new(elements, rows);
    while search.tally.missing() > 0 {
        search.add_greedy_row();
    }
    // A row has each choice of elements in only one of its orders.
    let fewest_possible: usize = (1..=OTHERS + 1).product();
    loop {
        let cover = search.rows.clone();
        if cover.len() == fewest_possible {
            return cover;
        }
        search.drop_least_useful_row();
        search.repair();
        if search.tally.missing() > 0 {
            return cover;
        }
    }
}

struct CoverSearch<const OTHERS: usize> {
    elements: usize,
    rows: Vec<Vec<Id>>,
    /// The tuples that `rows` cover.
    tally: Tally<OTHERS>,
    noise_scale: u32,
    random: ChaCha20Rng,
}

impl<const OTHERS: usize> CoverSearch<OTHERS> {
    fn new(elements: usize, rows: Vec<Vec<Id>>) -> Self {
        let mut tally = Tally::new(elements);
        for row in &rows {
            tally.add_row(row);
        }
        Self { elements, rows, tally, noise_scale: LEAST_NOISE, random: key_stream(0) }
    }

    /// Adds a row built by putting each element, in a random order, where it covers the most.
    fn add_greedy_row(&mut self) {
        let mut waiting = identity(self.elements);
        let mut row: Vec<Id> = Vec::new();
        while !waiting.is_empty() {
            let next = self.random_below(waiting.len());
            let element = waiting.swap_remove(next);
            let place = self.best_place(&row, element, None);
            self.tally.add_element(&row, element, place);
            row.insert(place, element);
        }
        self.rows.push(row);
    }

    /// Drops, of the last few rows, the row that has the fewest tuples to itself.
    fn drop_least_useful_row(&mut self) {
        let last_few = self.rows.len().saturating_sub(ROWS_WEIGHED)..self.rows.len();
        let least_useful = last_few.min_by_key(|&row| self.tally.covered_only_by(&self.rows[row]));
        let row = self.rows.remove(least_useful.expect("a cover has rows"));
        self.tally.remove_row(&row);
    }

    /// Makes moves, with ever more noise, until no tuple is missing or the work is spent.
    fn repair(&mut self) {
        let moves_in_sweep = self.rows.len() * self.elements;
        for sweep in 0..MOST_SWEEPS {
            let added_noise = sweep * u64::from(MOST_NOISE - LEAST_NOISE) / MOST_SWEEPS;
            self.noise_scale = LEAST_NOISE + added_noise as u32;
            for _ in 0..moves_in_sweep {
                if self.tally.missing() == 0 || self.tally.work() >= budget::COVER_SEARCH {
                    return;
                }
                self.make_move();
            }
        }
    }

    /// Lifts a random element out of a random row, and puts it back at its best place.
    fn make_move(&mut self) {
        let which = self.random_below(self.rows.len());
        let from = self.random_below(self.elements);
        let mut row = std::mem::take(&mut self.rows[which]);
        let element = row.remove(from);
        let to = self.best_place(&row, element, Some(from));
        if to != from {
            self.tally.remove_element(&row, element, from);
            self.tally.add_element(&row, element, to);
        }
        row.insert(to, element);
        self.rows[which] = row;
    }

    /// The place in `row` where `element` gains the most, give or take the noise. Of equal places
    /// it is the last. `lifted_from` is as in [`Tally::gains`].
    fn best_place(&mut self, row: &[Id], element: Id, lifted_from: Option<usize>) -> usize {
        let gains = self.tally.gains(row, element, lifted_from);
        let mut best_place: usize = 0;
        let mut best_score = i32::MIN;
        for (place, gain) in gains.into_iter().enumerate() {
            let noise = self.random_noise();
            let score = gain * ONE_TUPLE as i32 + noise as i32;
            if score >= best_score {
                best_place = place;
                best_score = score;
            }
        }
        best_place
    }

    /// `noise_scale` times a random number. That number is below 1 half of the time, between 1 and
    /// 2 a quarter of the time, and so on. So noise mostly breaks ties, and seldom outweighs a
    /// tuple.
    fn random_noise(&mut self) -> u32 {
        let bits = self.random.next_u32();
        let whole = (bits / ONE_TUPLE).trailing_zeros();
        let fraction = bits % ONE_TUPLE;
        whole * self.noise_scale + fraction * self.noise_scale / ONE_TUPLE
    }

    /// A nearly uniform number below `bound`.
    fn random_below(&mut self, bound: usize) -> usize {
        let bits = u64::from(self.random.next_u32());
        ((bits * bound as u64) >> u32::BITS) as usize
    }
}
