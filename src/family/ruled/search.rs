//! Backtracking in dictionary order, pruned by the lookahead and, once it stalls, by the guides.

use std::sync::Arc;

use super::board::Board;
use super::guides::Guides;
use super::lookahead::Lookahead;
use super::prefix::Prefix;
use crate::algo::row::Id;
use crate::error::{Error, Result, work};

/// After this much effort, from the first dead end on the way to a row, the search has stalled.
const STALLED: u64 = 20_000;
/// The search for one row gives up after this much effort: a few seconds.
pub const HOPELESS: u64 = 250_000_000;

pub struct Search {
    pub prefix: Prefix,
    /// From this place on, the row is the first that the places before it allow.
    pub smallest_from: usize,
    lookahead: Lookahead,
    guides: Guides,
}

impl Search {
    /// A search that stands on `row`, which keeps the rules.
    pub fn at(board: Arc<Board>, row: &[Id]) -> Self {
        let (lookahead, mut prefix) = (Lookahead::new(&board), Prefix::empty(board));
        row.iter().for_each(|&id| prefix.push(id));
        Self { prefix, smallest_from: row.len(), lookahead, guides: Guides::default() }
    }

    /// A search that stands on the first row. The inner error is the effort of finding none.
    pub fn first(board: Arc<Board>) -> Result<Result<Self, u64>> {
        let setting_up = (board.length + 10 * board.rules.labels.len()) as u64;
        if !board.is_possible {
            return Ok(Err(board.length as u64 / 8));
        }
        let mut search = Self::at(board, &[]);
        if search.may_finish() && search.complete(None)? {
            return Ok(Ok(Self { smallest_from: 0, ..search }));
        }
        Ok(Err(setting_up + search.prefix.effort + search.guides.effort()))
    }

    /// Moves to the first row after all that start with the prefix, if there is one.
    pub fn step(&mut self) -> Result<bool> {
        match self.prefix.pop() {
            Some(last) => self.complete(Some(last)),
            None => Ok(false),
        }
    }

    /// Finds the next row, starting with the ids above `tried` at the first open place.
    fn complete(&mut self, mut tried: Option<Id>) -> Result<bool> {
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
                return Ok(false);
            }
            if stays_guided || is_dead_end && effort > *stalled.get_or_insert(effort + patience) {
                tried = self.retrace().or(tried);
                (stalled, patience, is_guided) = (None, patience + patience / 8, true);
            }
            inherited = inherited.min(self.prefix.row.len());
        }
        self.guides.dismiss();
        self.smallest_from = inherited + 1;
        Ok(true)
    }

    /// Whether the quick tests see no dead end.
    pub fn may_finish(&mut self) -> bool {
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
