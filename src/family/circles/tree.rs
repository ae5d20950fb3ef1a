//! The tree of the rows that come first among their readings.
//!
//! `a a b a` may grow into a necklace, but `a b a a` cannot, as its rotation `a a ...` would come
//! first. The prefixes that can are those that repeat a *period* or rise above it (Fredricksen,
//! Kessler and Maiorana; see Cattell, Ruskey, Sawada, Serra and Miers, "Fast Algorithms to Generate
//! Necklaces, Unlabeled Necklaces, and Irreducible Polynomials over GF(2)", 2000). Bracelets also
//! compare a prefix with its reverse (Sawada, "Generating Bracelets in Constant Amortized Time",
//! 2001).

use std::cmp::Ordering;

use itertools::Either;

use super::symmetry::Symmetry;
use crate::algo::Id;
use crate::family::ruled::Seam;
use crate::family::tree::{Multiset, Tree};

pub struct Firsts {
    symmetry: Symmetry,
    all: Multiset,
    rules: Option<Seam>,
    /// By place: the shortest period of the prefix up to there.
    periods: Vec<usize>,
    /// How many of its first places hold the same id.
    opening_run: usize,
    effort: u64,
}

impl Firsts {
    /// Stands on a `prefix` of a row of `length`, given how many copies there are of each id.
    pub fn at(
        symmetry: Symmetry,
        (copies, rules): (Vec<u32>, Option<Seam>),
        length: usize,
        prefix: &[Id],
    ) -> Self {
        let all = Multiset::empty(length, copies);
        let mut tree =
            Self { symmetry, all, rules, periods: Vec::new(), opening_run: 0, effort: 0 };
        prefix.iter().for_each(|&id| tree.push(id));
        tree
    }

    /// The id that would repeat the period at the next place.
    fn repeated(&self) -> Option<Id> {
        Some(self.prefix()[self.prefix().len() - self.periods.last()?])
    }

    /// What the end of the row, read backwards, is compared with: on a circle, all that follows
    /// the opening run.
    fn mirrored(&self) -> &[Id] {
        &self.prefix()[if self.symmetry.is_circular { self.opening_run } else { 0 }..]
    }

    /// Whether the largest ids that are left, put in the last places, could keep the reverse of
    /// the row from coming first.
    fn may_face_forwards(&self) -> bool {
        let (mirrored, mut ceiling) = (self.mirrored(), Id::MAX);
        for run in mirrored[..mirrored.len().min(self.open_places())].chunk_by(Id::eq) {
            let has_larger = self.all.movers(run[0] + 1).next().is_some_and(|id| id < ceiling);
            match self.all.unused(run[0]).cmp(&run.len()) {
                Ordering::Equal if !has_larger => ceiling = run[0],
                order => return has_larger || order.is_gt(),
            }
        }
        true
    }

    /// Whether a circle could be closed: it needs enough ids from its first one on, and unless
    /// they are all the same it ends on a larger one.
    fn may_close(&self, first: Id) -> bool {
        let (prefix, open) = (self.prefix(), self.open_places());
        let copies = self.all.movers(first).take(open).map(|id| self.all.unused(id));
        // Only a run as long as the opening one can start a reading that comes first.
        let ends = [prefix[prefix.len() - 1], prefix[prefix.len() - self.opening_run]];
        let is_read_back = self.symmetry.is_reversible && ends == [first; 2];
        (prefix.len() > 1 || copies.sum::<usize>() >= open)
            && (self.mirrored().is_empty()
                || self.all.movers(first + 1).next().is_some()
                    && (!is_read_back || prefix.iter().rev().ge(prefix)))
    }
}

impl Tree for Firsts {
    fn prefix(&self) -> &[Id] {
        self.all.prefix()
    }

    fn open_places(&self) -> usize {
        self.all.open_places()
    }

    fn push(&mut self, id: Id) {
        let period = self.periods.last().filter(|_| self.repeated() == Some(id));
        self.periods.push(period.copied().unwrap_or(self.periods.len() + 1));
        self.opening_run += usize::from(self.periods.last() == Some(&1));
        self.all.push(id);
        self.rules.iter_mut().for_each(|rules| rules.push(id));
        // A whole row is compared with its readings.
        self.effort += 4 + if self.open_places() == 1 { self.periods.len() as u64 / 4 } else { 0 };
    }

    fn pop(&mut self) -> Option<Id> {
        self.opening_run -= usize::from(self.periods.pop()? == 1);
        self.rules.iter_mut().for_each(Seam::pop);
        self.all.pop()
    }

    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let smallest = self.prefix().first().filter(|_| self.symmetry.is_circular);
        let first = first.max(smallest.copied().unwrap_or(0));
        match &self.rules {
            Some(rules) => Either::Left(rules.movers(first)),
            None => Either::Right(self.all.movers(first)),
        }
    }

    fn allows(&self, id: Id) -> bool {
        let (Symmetry { is_circular, is_reversible }, places) = (self.symmetry, self.periods.len());
        let is_last = self.open_places() == 1;
        let is_necklace = match self.repeated().filter(|_| is_circular) {
            // A row must not end in the middle of a period.
            Some(repeated) if repeated == id => {
                !is_last || (places + 1) % self.periods[places - 1] == 0
            }
            repeated => repeated < Some(id),
        };
        is_necklace
            && self.rules.as_ref().is_none_or(|rules| rules.allows(id))
            && !(is_last && is_reversible && !self.symmetry.faces_forwards(self.prefix(), id))
    }

    /// A row that comes first among its readings still does with a larger last id, as every other
    /// reading has that id sooner. So only the rules are left to ask.
    fn list_allowed(&self, first: Id, most: usize, ids: &mut Vec<Id>) {
        match &self.rules {
            Some(rules) => ids.extend(self.movers(first).filter(|&id| rules.allows(id)).take(most)),
            None => self.all.list_allowed(first, most, ids),
        }
    }

    fn is_dead_end(&mut self) -> bool {
        let Symmetry { is_circular, is_reversible } = self.symmetry;
        self.open_places() > 0
            && (is_circular && self.prefix().first().is_some_and(|&first| !self.may_close(first))
                || is_reversible && !self.may_face_forwards()
                || self.rules.as_mut().is_some_and(Seam::is_dead_end))
    }

    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        let mirrored = self.mirrored().first().filter(|_| self.symmetry.is_reversible);
        key.extend(mirrored.map(|&mirrored| movers.partition_point(|&id| id < mirrored) as u32));
        self.rules.iter().for_each(|rules| rules.describe(movers, key));
        self.all.describe(movers, key);
    }

    /// Readings cannot tie if the first id has no copy, nor the one that the last is compared with.
    /// Otherwise the endings depend on the whole prefix.
    fn described_from(&self) -> usize {
        let row = self.prefix();
        let deciding =
            usize::from(self.symmetry.is_circular) + usize::from(self.symmetry.is_reversible);
        let is_single =
            |(at, id): (usize, &Id)| self.all.unused(*id) == 0 && !row[at + 1..].contains(id);
        if row.iter().enumerate().take(deciding).all(is_single) {
            deciding.min(row.len())
        } else {
            row.len()
        }
    }

    fn effort(&self) -> u64 {
        self.effort + self.rules.as_ref().map_or(0, Seam::effort)
    }
}
