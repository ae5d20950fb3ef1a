//! The rows that keep the rules, one by one from the search or in blocks: from a crowd, from the
//! graph of tails, or as the guests of one place.

use super::crowds::Crowds;
use super::guests::Guests;
use super::search::Search;
use super::tails::{MOST_MOVERS, Node, NodeId, Slots, Tails};
use crate::algo::block::{Block, Shape, Slot};
use crate::algo::order::Generator;
use crate::algo::row::Id;
use crate::error::Result;

/// So few movers make few patterns, so their blocks may have more places.
const NARROW_MOVERS: usize = 3;
const NARROW_PLACES: usize = 24;

/// A node on the way from a tail to one of its blocks, and the edge taken from it.
#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    edge: u32,
    movers: Slots,
}

pub struct Rows {
    search: Search,
    tails: Tails,
    crowds: Crowds,
    guests: Guests,
    /// While a tail is played, the search holds only the places before it. This is then the way to
    /// the current block, and `before` has the elements in front of that.
    path: Vec<Visit>,
    before: Vec<Id>,
    /// The movers of the whole tail.
    movers: Vec<Id>,
    /// The block at the end of `path` has been taken.
    is_taken: bool,
    /// What a block lends out, since a wrapper may rewrite it.
    lent: [Vec<Id>; 2],
}

impl Rows {
    pub fn new(search: Search) -> Self {
        Self {
            search,
            tails: Tails::default(),
            crowds: Crowds::default(),
            guests: Guests::default(),
            path: Vec::new(),
            before: Vec::new(),
            movers: Vec::new(),
            is_taken: false,
            lent: Default::default(),
        }
    }

    /// Moves on by up to `rows` rows, whole tails at a time, until `effort` is spent. Returns how
    /// many it has passed, and whether it still stands on a row.
    pub fn skip(&mut self, rows: u64, effort: u64) -> Result<(u64, bool)> {
        let (mut passed, limit) = (0, self.search.prefix.effort + effort);
        while passed < rows && self.search.prefix.effort < limit {
            let most = rows - passed;
            passed += match self.open_tail(most) {
                Some(visit) => self.tails.get(visit.node).rows,
                None => {
                    let most = usize::try_from(most).unwrap_or(usize::MAX);
                    self.guests.open(&mut self.search, most).max(1) as u64
                }
            };
            if !self.search.step()? {
                return Ok((passed, false));
            }
        }
        Ok((passed, true))
    }

    /// Takes off the row the longest tail that it is the first of, if that has at most `most` rows.
    fn open_tail(&mut self, most: u64) -> Option<Visit> {
        if self.search.prefix.ready.len() > MOST_MOVERS {
            return None;
        }
        let node;
        (node, self.movers) = self.tails.open(&mut self.search, most)?;
        let (mut visit, prefix) =
            (Visit { node, edge: 0, movers: Slots::ALL }, &mut self.search.prefix);
        while self.tails.get(visit.node).rows > most.min(u64::MAX - 1) {
            let (id, next) = follow(&self.tails, &self.movers, visit);
            prefix.push(id);
            visit = next;
        }
        Some(visit).filter(|_| prefix.open_places() > 0)
    }

    /// The first row of the block at the end of `path`.
    fn first_of_block(&self) -> impl Iterator<Item = Id> {
        let mut visit = self.path[self.path.len() - 1];
        let tail = (0..self.tails.get(visit.node).places).map(move |_| {
            let id;
            (id, visit) = follow(&self.tails, &self.movers, visit);
            id
        });
        self.before.iter().copied().chain(tail)
    }

    #[inline(always)]
    fn descend(&mut self) {
        let (id, next) = follow(&self.tails, &self.movers, self.path[self.path.len() - 1]);
        self.before.push(id);
        self.path.push(next);
    }
}

/// The element on the edge that a visit takes, and the visit that it leads to.
#[inline]
fn follow(tails: &Tails, movers: &[Id], visit: Visit) -> (Id, Visit) {
    let edge = tails.get(visit.node).edges[visit.edge as usize];
    let next = Visit { node: edge.to, edge: 0, movers: visit.movers.along(edge) };
    (movers[usize::from(visit.movers.get(edge.slot))], next)
}

impl Generator for Rows {
    fn write_row(&self, row: &mut [Id]) {
        if self.path.is_empty() {
            row.copy_from_slice(&self.search.prefix.row);
        } else {
            row.iter_mut().zip(self.first_of_block()).for_each(|(place, id)| *place = id);
        }
    }

    fn step(&mut self) -> Result<bool> {
        if !std::mem::take(&mut self.is_taken) && !self.path.is_empty() {
            // Rows are wanted one by one again, so the search takes over from here.
            let rest: Vec<Id> = self.first_of_block().skip(self.search.prefix.row.len()).collect();
            rest.into_iter().for_each(|id| self.search.prefix.push(id));
            self.path.clear();
        }
        self.path.pop();
        while let Some(visit) = self.path.last_mut() {
            self.before.pop();
            visit.edge += 1;
            if (visit.edge as usize) < self.tails.get(visit.node).edges.len() {
                self.descend();
                return Ok(true);
            }
            self.path.pop();
        }
        self.search.step()
    }

    fn block(&mut self, shape: Shape, most: usize) -> Option<Block<'_>> {
        if self.path.is_empty() {
            if self.crowds.open(&mut self.search, most.min(shape.most_rows)) {
                return Some(self.crowds.block());
            }
            let Some(visit) = self.open_tail(most as u64) else {
                let rows = self.guests.open(&mut self.search, most.min(shape.rows));
                return (rows > 0).then(|| self.guests.block(&self.search.prefix));
            };
            self.before.clone_from(&self.search.prefix.row);
            self.path.push(visit);
        }
        let visit = loop {
            let visit = self.path[self.path.len() - 1];
            let Node { places, movers, rows, .. } = *self.tails.get(visit.node);
            // Rules leave fewer rows to a tail than plain orders do, so more places may move.
            let has_few_movers = places <= 1 || movers.max(places) <= shape.most_movers;
            let is_narrow = movers <= NARROW_MOVERS && places <= NARROW_PLACES;
            if rows <= shape.rows as u64
                && (has_few_movers
                    || is_narrow
                    || rows == 1
                    || shape.holds_crowd(movers, places, rows as usize))
            {
                break visit;
            }
            self.descend();
        };
        let mover = |slot: Slot| self.movers[usize::from(visit.movers.get(slot))];
        let (node, [before, movers]) = (self.tails.get(visit.node), &mut self.lent);
        self.is_taken = true;
        before.clone_from(&self.before);
        movers.clear();
        match node.places {
            0 => movers.extend(before.pop()),
            2.. if node.rows == 1 => {
                let line = self.tails.pattern(visit.node).last_line();
                before.extend(line.iter().copied().map(mover));
                movers.extend(before.pop());
            }
            1 => movers.extend(node.edges.iter().map(|edge| mover(edge.slot))),
            _ => {
                movers.extend((0..node.movers as Slot).map(mover));
                return Some(Block::of_movers(before, movers, self.tails.pattern(visit.node)));
            }
        }
        Some(Block::of_guests(before, movers))
    }
}
