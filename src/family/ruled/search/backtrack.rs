//! Backtracking in dictionary order, pruned by the lookahead and, once it stalls, by the oracles.

use std::sync::Arc;

use itertools::{Either, Itertools};

use super::lookahead::Lookahead;
use super::oracles::Oracles;
use super::prefix::Prefix;
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::family::ruled::problem::Problem;
use crate::family::tree::Tree;
use crate::math::budget::{self, refuse_if};
use crate::rule::Label;

/// After this much effort, from the first dead end on the way to a row, the search has stalled.
const STALLED: u64 = 20_000;

pub struct Search {
    pub prefix: Prefix,
    lookahead: Lookahead,
    oracles: Oracles,
}

impl Search {
    /// A search that stands on `row`, which keeps the rules.
    pub fn at(problem: Arc<Problem>, row: &[Id]) -> Self {
        let (lookahead, mut prefix) = (Lookahead::new(&problem), Prefix::empty(problem));
        row.iter().for_each(|&id| prefix.push(id));
        Self { prefix, lookahead, oracles: Oracles::default() }
    }

    /// A search that stands on the first row. The inner error is the effort of finding none.
    pub fn first(problem: Arc<Problem>) -> Result<Result<Self, u64>> {
        let setting_up = (problem.length + 10 * problem.rules.labels.len()) as u64;
        if !problem.is_possible {
            return Ok(Err(problem.length as u64 / 8));
        }
        let mut search = Self::at(problem, &[]);
        if search.may_finish() && search.find(None)?.is_some() {
            return Ok(Ok(search));
        }
        Ok(Err(setting_up + search.prefix.effort + search.oracles.effort()))
    }

    /// Finds the next row, starting with the ids above `tried` at the first open place. Returns the
    /// first place that has changed.
    fn find(&mut self, mut tried: Option<Id>) -> Result<Option<usize>> {
        let hopeless = self.prefix.effort + budget::SEARCH;
        let (mut stalled, mut patience, mut asks_oracles) = (None, STALLED, false);
        // A step backs out of places that it did not fill, and those are no dead ends.
        let mut inherited = self.prefix.row.len();
        while self.prefix.open_places() > 0 {
            refuse_if(self.prefix.effort > hopeless, Work::Search)?;
            if let Some(id) = self.prefix.candidate(tried) {
                tried = if self.extend(id, asks_oracles) { None } else { Some(id) };
                continue;
            }
            // The oracles cannot back out. Unless they are exact, they wait for the next stall.
            let keeps_asking =
                std::mem::take(&mut asks_oracles) && self.oracles.are_exact(&self.prefix.problem);
            let (effort, is_dead_end) = (self.prefix.effort, self.prefix.row.len() > inherited);
            tried = self.prefix.pop();
            if tried.is_none() {
                return Ok(None);
            }
            if keeps_asking || is_dead_end && effort > *stalled.get_or_insert(effort + patience) {
                tried = self.retrace().or(tried);
                (stalled, patience, asks_oracles) = (None, patience + patience / 8, true);
            }
            inherited = inherited.min(self.prefix.row.len());
        }
        self.oracles.dismiss();
        Ok(Some(inherited))
    }

    /// Whether the quick tests see no dead end.
    fn may_finish(&mut self) -> bool {
        self.lookahead.may_finish(&mut self.prefix)
    }

    /// Fills the next place with `id`, unless that is seen to lead nowhere.
    fn extend(&mut self, id: Id, asks_oracles: bool) -> bool {
        if !self.prefix.allows(id) {
            return false;
        }
        self.prefix.push(id);
        let is_hopeful =
            self.may_finish() && (!asks_oracles || self.oracles.follow(&self.prefix, id));
        if !is_hopeful {
            self.prefix.pop();
        }
        is_hopeful
    }

    /// Builds the prefix again with one more oracle. Returns the id that they stop at, if any.
    fn retrace(&mut self) -> Option<Id> {
        let row = self.prefix.row.clone();
        while self.prefix.pop().is_some() {}
        self.oracles.call(&self.prefix.problem);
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
        let (prefix, problem) = (&self.prefix, &self.prefix.problem);
        if problem.is_full {
            return Either::Left(prefix.in_stock.from(first));
        } else if !prefix.is_fully_reserved() {
            return Either::Left(prefix.ready.from(first));
        }
        let missing = problem.required.iter().filter(|&&label| prefix.left[label].is_missing);
        let labels = problem.fixed[prefix.row.len()..].iter().flatten().chain(missing);
        let ids = labels.flat_map(|&label| &problem.rules.labels[label].ids).copied();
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
        let (prefix, rules, places) =
            (&self.prefix, &self.prefix.problem.rules, self.open_places());
        let is_usable = |&label: &Label| prefix.left[label].usable() > 0;
        key.push(prefix.missing as u32);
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

    fn effort(&self) -> u64 {
        self.prefix.effort
    }

    fn complete(&mut self, first: Id) -> Result<Option<usize>> {
        self.find(first.checked_sub(1))
    }
}
