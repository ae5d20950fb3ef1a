//! Finding out which copy each element of a row is, where chains go by position.
//!
//! A row that is to be ranked comes as text, in which copies look alike. Under the interleaved lists
//! `a b` and `a c`, the row `a c a b` can only start with the second `a`, since `c` follows. The row
//! `a a b c` may start with either, and so has two indices.
//!
//! The search is depth first. Telling whether a word is a merge of several others is NP-complete
//! (Warmuth and Haussler, "On the Complexity of Iterated Shuffle", 1984), so its work is limited.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algo::Id;
use crate::family::ruled::rules::Setup;
use crate::math::budget;

/// The steps of filling or emptying a place, besides one for each ready id.
const PLACE_STEPS: usize = 8;

/// Elements that look alike have the same look.
type Look = Id;

/// The chains that go by position, with what each of their elements looks like.
pub struct Copies {
    /// By id.
    looks: Vec<Look>,
    /// By id: the ids that are directly after it in a chain.
    later: Vec<Vec<Id>>,
}

/// The rows that look like a given one, and keep the chains.
pub enum Lookalikes {
    None,
    One(Vec<Id>),
    /// There are more rows than this one.
    Several(Vec<Id>),
    /// The search gave up.
    Unknown,
}

/// The start of a row that keeps the chains.
struct Attempt<'a> {
    copies: &'a Copies,
    row: Vec<Id>,
    /// By id: how many ids that are directly before it are not in the row.
    waits: Vec<u32>,
    /// The unused ids that wait for no other. Which ids are used follows from these.
    ready: BTreeSet<(Look, Id)>,
}

impl Copies {
    /// `None` unless the rows are full and some `looks` are equal. Each id must be a position.
    pub fn new(setup: &Setup, looks: Vec<Look>) -> Option<Self> {
        if setup.has_short_rows || looks.iter().all_unique() {
            return None;
        }
        let mut later: Vec<Vec<Id>> = vec![Vec::new(); looks.len()];
        for chain in setup.demands.chains_of_positions(&setup.labels.positions()) {
            for link in chain.windows(2) {
                later[link[0]].push(link[1] as Id);
            }
        }
        Some(Self { looks, later })
    }

    /// The rows that look like `row` and keep the chains, as far as it takes to find two.
    pub fn lookalikes(&self, row: &[Id]) -> Lookalikes {
        let mut attempt = Attempt::empty(self);
        let mut found: Option<Vec<Id>> = None;
        // So many places still hold the start of the row that was found.
        let mut unchanged: usize = 0;
        // The states from which no row can be finished.
        let mut dead_ends: FxHashSet<Vec<Id>> = FxHashSet::default();
        let mut first_untried: Id = 0;
        let mut steps: usize = 0;
        while steps < budget::LOOKALIKES {
            steps += PLACE_STEPS;
            let wanted = row.get(attempt.row.len()).map(|&id| self.looks[id as usize]);
            if let Some(look) = wanted
                && let Some(id) = attempt.ready_with(look, first_untried)
            {
                attempt.push(id);
                first_untried = 0;
                if !dead_ends.is_empty() {
                    steps += attempt.ready.len();
                    if dead_ends.contains(&attempt.state()) {
                        attempt.pop();
                        first_untried = id + 1;
                    }
                }
                continue;
            }

            // The row is either whole or stuck. Both ways the search goes back one place.
            if wanted.is_none() {
                if let Some(first) = found {
                    return Lookalikes::Several(first);
                }
                found = Some(attempt.row.clone());
                unchanged = row.len();
            } else if attempt.row.len() > unchanged {
                steps += attempt.ready.len();
                dead_ends.insert(attempt.state());
            }
            let Some(last) = attempt.pop() else {
                return found.map_or(Lookalikes::None, Lookalikes::One);
            };
            first_untried = last + 1;
            unchanged = unchanged.min(attempt.row.len());
        }
        Lookalikes::Unknown
    }
}

impl<'a> Attempt<'a> {
    fn empty(copies: &'a Copies) -> Self {
        let mut waits: Vec<u32> = vec![0; copies.looks.len()];
        for &id in copies.later.iter().flatten() {
            waits[id as usize] += 1;
        }
        let firsts = waits.iter().positions(|&waits| waits == 0);
        let ready = firsts.map(|id| (copies.looks[id], id as Id)).collect();
        Self { copies, row: Vec::new(), waits, ready }
    }

    /// The smallest ready id from `first` on that has this `look`.
    fn ready_with(&self, look: Look, first: Id) -> Option<Id> {
        self.ready.range((look, first)..=(look, Id::MAX)).next().map(|&(_, id)| id)
    }

    /// All that decides how the row can go on.
    fn state(&self) -> Vec<Id> {
        self.ready.iter().map(|&(_, id)| id).collect()
    }

    fn push(&mut self, id: Id) {
        let Copies { looks, later } = self.copies;
        self.ready.remove(&(looks[id as usize], id));
        for &next in &later[id as usize] {
            self.waits[next as usize] -= 1;
            if self.waits[next as usize] == 0 {
                self.ready.insert((looks[next as usize], next));
            }
        }
        self.row.push(id);
    }

    fn pop(&mut self) -> Option<Id> {
        let Copies { looks, later } = self.copies;
        let id = self.row.pop()?;
        for &next in &later[id as usize] {
            self.waits[next as usize] += 1;
            self.ready.remove(&(looks[next as usize], next));
        }
        self.ready.insert((looks[id as usize], id));
        Some(id)
    }
}
