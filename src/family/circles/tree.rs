//! The tree of the rows that come first among their readings.
//!
//! The *period* of a prefix is the length of the shortest front that it goes on repeating: `a a b a`
//! has period 3. Fredricksen, Kessler and Maiorana go from one necklace to the next in four steps:
//!
//! 1. *Find* the last place that can take a larger id.
//! 2. *Increment* the id there. The period is now the whole prefix.
//! 3. *Copy* into each later place the id that stands one period before it. With a smaller id, a
//!    rotation would come first: `a b a a` loses to `a a a b`.
//! 4. *Test* that the row ends at the end of a period. If it does not, go back to step 1.
//!
//! Four beads that may each be `a` or `b`, from `aaaa` on:
//!
//! | find | increment | period | copy | test |
//! |---|---|---|---|---|
//! | `aaaa` | `aaab` | 4 | `aaab` | a necklace |
//! | `aaa` | `aab` | 3 | `aaba` | none: 3 does not divide 4 |
//! | `aaba` | `aabb` | 4 | `aabb` | a necklace |
//! | `aa` | `ab` | 2 | `abab` | a necklace |
//! | `aba` | `abb` | 3 | `abba` | none |
//! | `abba` | `abbb` | 4 | `abbb` | a necklace |
//! | `a` | `b` | 1 | `bbbb` | a necklace |
//!
//! Here a copy may be out of stock or against a rule, so the steps are taken one place at a time.
//! [`Tree::complete`] finds, `may_stay_necklace` lets an id copy or increment and makes the test,
//! and `push` keeps the period. Bracelets also compare the row with its reverse.
//!
//! See Cattell, Ruskey, Sawada, Serra and Miers, "Fast Algorithms to Generate Necklaces, Unlabeled
//! Necklaces, and Irreducible Polynomials over GF(2)", 2000, and Sawada, "Generating Bracelets in
//! Constant Amortized Time", 2001.

use std::cmp::Ordering;

use itertools::Either;

use super::symmetry::Symmetry;
use crate::algo::Id;
use crate::family::ruled::Backtracker;
use crate::family::tree::{Multiset, Tree};

/// The effort of filling one place.
const PUSH_EFFORT: u64 = 4;
/// Comparing a row with its readings takes one step of effort for so many places.
const PLACES_COMPARED_PER_STEP: u64 = 4;

pub struct FirstReadings {
    symmetry: Symmetry,
    /// The prefix, and the elements that it leaves.
    elements: Multiset,
    /// The same prefix under the rules, if there are any.
    rules: Option<Backtracker>,
    /// By place: the period of the prefix that ends there.
    periods: Vec<usize>,
    /// How many places at the start of the prefix hold the same id: 2 in `a a b a`.
    opening_run: usize,
    effort: u64,
}

impl FirstReadings {
    /// Stands on a `prefix` of a row of `length`, given how many `copies` there are of each id.
    pub fn at(
        symmetry: Symmetry,
        copies: Vec<u32>,
        rules: Option<Backtracker>,
        length: usize,
        prefix: &[Id],
    ) -> Self {
        let elements = Multiset::empty(length, copies);
        let mut tree =
            Self { symmetry, elements, rules, periods: Vec::new(), opening_run: 0, effort: 0 };
        for &id in prefix {
            tree.push(id);
        }
        tree
    }

    /// The id that stands one `period` before the next place.
    #[inline]
    fn id_to_copy(&self, period: usize) -> Id {
        let prefix = self.prefix();
        prefix[prefix.len() - period]
    }

    /// Whether the prefix may go on with `id`, without a rotation of the row coming first.
    #[inline]
    fn may_stay_necklace(&self, id: Id) -> bool {
        // Any id may open the row.
        let Some(&period) = self.periods.last() else { return true };
        match id.cmp(&self.id_to_copy(period)) {
            // The rotation that starts one period later would come first.
            Ordering::Less => false,
            // Copy. The last place must pass the test: it ends a period.
            Ordering::Equal => {
                self.open_places() > 1 || (self.prefix().len() + 1).is_multiple_of(period)
            }
            // Increment. The whole prefix becomes the period, so it would pass the test.
            Ordering::Greater => true,
        }
    }

    /// The part of the prefix that is compared with the end of the row, read backwards. On a circle
    /// that reading starts with the opening run too, so only what follows the run is compared:
    /// `a a b c` is read back as `a a c b`, and `b c` is compared with `c b`.
    fn compared_front(&self) -> &[Id] {
        let shared = if self.symmetry.is_circular { self.opening_run } else { 0 };
        &self.prefix()[shared..]
    }

    /// Whether the prefix might be finished so that the row is no later than its reverse. The best
    /// hope is a reverse that opens with the largest ids that are left, in descending order. That
    /// opening is compared with the front, run by run.
    ///
    /// A straight row that opens with `c c` is hopeless if `a b c` are left, as its reverse opens
    /// with `c b` at best.
    fn may_face_forwards(&self) -> bool {
        let front = self.compared_front();
        let front = &front[..front.len().min(self.open_places())];
        // The ids from this one on have been used up in matching earlier runs.
        let mut used_up_from = Id::MAX;
        for run in front.chunk_by(Id::eq) {
            let id = run[0];
            let next_larger = self.elements.movers(id + 1).next();
            if next_larger.is_some_and(|larger| larger < used_up_from) {
                return true;
            }
            match self.elements.unused(id).cmp(&run.len()) {
                Ordering::Less => return false,
                Ordering::Equal => used_up_from = id,
                Ordering::Greater => return true,
            }
        }
        true
    }

    /// Whether the prefix might be finished as the first reading of a circle.
    fn may_close_circle(&self) -> bool {
        let prefix = self.prefix();
        let Some(&first) = prefix.first() else { return true };
        // No id of the circle is below its first. Asking once, at the first place, is enough.
        if prefix.len() == 1 && !self.can_fill_from(first) {
            return false;
        }
        if self.opening_run == prefix.len() {
            return true;
        }
        // A necklace that has different ids ends on a larger id than its first.
        if self.elements.movers(first + 1).next().is_none() {
            return false;
        }
        !(self.symmetry.is_reversible && self.reads_smaller_backwards())
    }

    /// Whether enough elements are left, from the id `smallest` on, for all the open places.
    fn can_fill_from(&self, smallest: Id) -> bool {
        let open = self.open_places();
        let ids = self.elements.movers(smallest).take(open);
        ids.map(|id| self.elements.unused(id)).sum::<usize>() >= open
    }

    /// Whether the prefix of a circle, read backwards from its end, comes before the prefix itself,
    /// as `a c b a` does.
    fn reads_smaller_backwards(&self) -> bool {
        let prefix = self.prefix();
        // To come first, the backward reading must repeat the opening run. A look at the two ends of
        // that closing run is quicker than the whole comparison, and mostly rules it out.
        let closing_run = &prefix[prefix.len() - self.opening_run..];
        if closing_run[0] != prefix[0] || closing_run[closing_run.len() - 1] != prefix[0] {
            return false;
        }
        prefix.iter().rev().lt(prefix)
    }
}

impl Tree for FirstReadings {
    fn prefix(&self) -> &[Id] {
        self.elements.prefix()
    }

    fn open_places(&self) -> usize {
        self.elements.open_places()
    }

    fn push(&mut self, id: Id) {
        debug_assert_eq!(self.periods.len(), self.prefix().len());
        let filled = self.periods.len() + 1;
        let period = match self.periods.last() {
            // Copy: the period stays.
            Some(&period) if id == self.id_to_copy(period) => period,
            // Increment: the whole prefix becomes the period.
            _ => filled,
        };
        self.periods.push(period);
        if period == 1 {
            self.opening_run += 1;
        }
        self.elements.push(id);
        if let Some(rules) = &mut self.rules {
            rules.push(id);
        }

        self.effort += PUSH_EFFORT;
        if self.open_places() == 1 {
            // To fill the last place, `allows` will compare the whole row with its readings.
            self.effort += filled as u64 / PLACES_COMPARED_PER_STEP;
        }
    }

    fn pop(&mut self) -> Option<Id> {
        let period = self.periods.pop()?;
        if period == 1 {
            self.opening_run -= 1;
        }
        if let Some(rules) = &mut self.rules {
            rules.pop();
        }
        self.elements.pop()
    }

    fn movers(&self, mut first: Id) -> impl Iterator<Item = Id> {
        // A necklace opens with its smallest id.
        if self.symmetry.is_circular
            && let Some(&smallest) = self.prefix().first()
        {
            first = first.max(smallest);
        }
        match &self.rules {
            Some(rules) => Either::Left(rules.movers(first)),
            None => Either::Right(self.elements.movers(first)),
        }
    }

    fn allows(&self, id: Id) -> bool {
        if self.symmetry.is_circular && !self.may_stay_necklace(id) {
            return false;
        }
        if self.rules.as_ref().is_some_and(|rules| !rules.allows(id)) {
            return false;
        }
        if self.symmetry.is_reversible && self.open_places() == 1 {
            return self.symmetry.faces_forwards(self.prefix(), id);
        }
        true
    }

    /// A row that comes first among its readings still does with a larger last id, as every other
    /// reading has that id sooner. So only the rules are left to ask.
    fn list_allowed(&self, first: Id, most: usize, ids: &mut Vec<Id>) {
        match &self.rules {
            Some(rules) => ids.extend(self.movers(first).filter(|&id| rules.allows(id)).take(most)),
            None => self.elements.list_allowed(first, most, ids),
        }
    }

    fn is_dead_end(&mut self) -> bool {
        if self.open_places() == 0 {
            return false;
        }
        if self.symmetry.is_circular && !self.may_close_circle() {
            return true;
        }
        if self.symmetry.is_reversible && !self.may_face_forwards() {
            return true;
        }
        self.rules.as_mut().is_some_and(Backtracker::is_dead_end)
    }

    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        // A reversible row must end above the first id of its compared front. The movers ascend, so
        // one number says which of them are too small for the last place.
        if self.symmetry.is_reversible
            && let Some(&compared) = self.compared_front().first()
        {
            key.push(movers.partition_point(|&id| id < compared) as u32);
        }
        if let Some(rules) = &self.rules {
            rules.describe(movers, key);
        }
        self.elements.describe(movers, key);
    }

    /// The first place or two decide which reading comes first, provided that their ids have no
    /// copy: a circle opens with its smallest id, and a reversible row ends above the id that
    /// follows. With copies, readings may tie there, and the endings depend on the whole prefix.
    fn described_from(&self) -> usize {
        let row = self.prefix();
        let Symmetry { is_circular, is_reversible } = self.symmetry;
        let deciding = (usize::from(is_circular) + usize::from(is_reversible)).min(row.len());
        for (place, id) in row[..deciding].iter().enumerate() {
            let has_copy = self.elements.unused(*id) > 0 || row[place + 1..].contains(id);
            if has_copy {
                return row.len();
            }
        }
        deciding
    }

    fn effort(&self) -> u64 {
        self.effort + self.rules.as_ref().map_or(0, Backtracker::effort)
    }
}
