//! Backtracking in dictionary order, pruned by the lookahead and, once it stalls, by the guides.

use std::sync::Arc;

use itertools::{Either, Itertools};

use super::board::Board;
use super::guides::Guides;
use super::lookahead::Lookahead;
use super::prefix::Prefix;
use crate::algo::row::Id;
use crate::error::{Error, Result, work};
use crate::family::tree::Tree;
use crate::rule::demands::Label;

/// After this much effort, from the first dead end on the way to a row, the search has stalled.
const STALLED: u64 = 20_000;
/// The search for one row gives up after this much effort: a few seconds.
pub const HOPELESS: u64 = 250_000_000;

pub struct Search {
    pub prefix: Prefix,
    lookahead: Lookahead,
    guides: Guides,
}

impl Search {
    /// A search that stands on `row`, which keeps the rules.
    pub fn at(board: Arc<Board>, row: &[Id]) -> Self {
        let (lookahead, mut prefix) = (Lookahead::new(&board), Prefix::empty(board));
        row.iter().for_each(|&id| prefix.push(id));
        Self { prefix, lookahead, guides: Guides::default() }
    }

    /// A search that stands on the first row. The inner error is the effort of finding none.
    pub fn first(board: Arc<Board>) -> Result<Result<Self, u64>> {
        let setting_up = (board.length + 10 * board.rules.labels.len()) as u64;
        if !board.is_possible {
            return Ok(Err(board.length as u64 / 8));
        }
        let mut search = Self::at(board, &[]);
        if search.may_finish() && search.complete(None)?.is_some() {
            return Ok(Ok(search));
        }
        Ok(Err(setting_up + search.prefix.effort + search.guides.effort()))
    }

    /// Finds the next row, starting with the ids above `tried` at the first open place. Returns the
    /// first place that has changed.
    fn complete(&mut self, mut tried: Option<Id>) -> Result<Option<usize>> {
        let hopeless = self.prefix.effort + HOPELESS;
        let (mut stalled, mut patience, mut is_guided) = (None, STALLED, false);
        // A step backs out of places that it did not fill, and those are no dead ends.
        let mut inherited = self.prefix.row.len();
        while self.prefix.open_places() > 0 {
            if self.prefix.effort > hopeless {
                return Err(Error::TooMuchWork(work::SEARCH));
            }
            if let Some(id) = self.prefix.candidate(tried) {
                tried = if self.extend(id, is_guided) { None } else { Some(id) };
                continue;
            }
            // The guides cannot back out. Unless they are exact, they wait for the next stall.
            let stays_guided =
                std::mem::take(&mut is_guided) && self.guides.are_exact(&self.prefix.board);
            let (effort, is_dead_end) = (self.prefix.effort, self.prefix.row.len() > inherited);
            tried = self.prefix.pop();
            if tried.is_none() {
                return Ok(None);
            }
            if stays_guided || is_dead_end && effort > *stalled.get_or_insert(effort + patience) {
                tried = self.retrace().or(tried);
                (stalled, patience, is_guided) = (None, patience + patience / 8, true);
            }
            inherited = inherited.min(self.prefix.row.len());
        }
        self.guides.dismiss();
        Ok(Some(inherited))
    }

    /// Whether the quick tests see no dead end.
    fn may_finish(&mut self) -> bool {
        self.lookahead.may_finish(&mut self.prefix)
    }

    /// Fills the next place with `id`, unless that is seen to lead nowhere.
    fn extend(&mut self, id: Id, is_guided: bool) -> bool {
        if !self.prefix.allows(id) {
            return false;
        }
        self.prefix.push(id);
        let is_hopeful = self.may_finish() && (!is_guided || self.guides.follow(&self.prefix, id));
        if !is_hopeful {
            self.prefix.pop();
        }
        is_hopeful
    }

    /// Builds the prefix again with one more guide. Returns the id that they stop at, if any.
    fn retrace(&mut self) -> Option<Id> {
        let row = self.prefix.row.clone();
        while self.prefix.pop().is_some() {}
        self.guides.call(&self.prefix.board);
        row.into_iter().find(|&id| !self.extend(id, true))
    }
}

impl Tree for Search {
    fn prefix(&self) -> &[Id] {
        &self.prefix.row
    }

    fn open_places(&self) -> usize {
        self.prefix.open_places()
    }

    fn push(&mut self, id: Id) {
        self.prefix.push(id);
    }

    fn pop(&mut self) -> Option<Id> {
        self.prefix.pop()
    }

    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let (prefix, board) = (&self.prefix, &self.prefix.board);
        if board.is_full {
            return Either::Left(prefix.in_stock.from(first));
        } else if !prefix.owes_every_place() {
            return Either::Left(prefix.ready.from(first));
        }
        let missing = board.required.iter().filter(|&&label| prefix.left[label].is_missing);
        let labels = board.fixed[prefix.row.len()..].iter().flatten().chain(missing);
        let ids = labels.flat_map(|&label| &board.rules.labels[label].ids).copied();
        Either::Right(ids.filter(|&id| id >= first && prefix.copies(id) > 0).sorted().dedup())
    }

    #[inline]
    fn allows(&self, id: Id) -> bool {
        self.prefix.allows(id)
    }

    fn is_dead_end(&mut self) -> bool {
        !self.may_finish()
    }

    /// For each mover: its copies, its places, and the rules that still bind it. Its label is
    /// named only where those do not say enough.
    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        let (prefix, rules, places) = (&self.prefix, &self.prefix.board.rules, self.open_places());
        let is_usable = |&label: &Label| prefix.left[label].usable() > 0;
        for &id in movers {
            let label = prefix.label(id);
            let asked = &rules.labels[label];
            let admitted = (places <= 32).then(|| prefix.admitted(label));
            let is_named = admitted.is_none()
                || prefix.left[label].is_missing
                || asked.later.iter().chain(&asked.earlier).any(is_usable);
            let name = if is_named { label as u32 + 1 } else { 0 };
            key.extend([prefix.copies(id).min(places) as u32, admitted.unwrap_or(0), name]);
            for (which, memory) in prefix.binding(label) {
                let watch = &rules.watches[which];
                let is_shared = watch.labels.len() > 1 || asked.ids.len() > 1;
                // Sorts count down from the top, so that none is taken for a number of copies.
                key.extend([
                    u32::MAX - watch.sort,
                    memory,
                    if is_shared { which as u32 + 1 } else { 0 },
                ]);
            }
        }
    }

    fn next_row(&mut self) -> Result<Option<usize>> {
        self.prefix.pop().map_or(Ok(None), |last| self.complete(Some(last)))
    }
}
