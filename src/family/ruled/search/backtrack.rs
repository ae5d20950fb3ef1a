//! Backtracking in dictionary order, pruned by the lookahead and, once it stalls, by the oracles.
//!
//! Take `together a b` and `fix 4 a` on `a b c d`. The way to the first row is:
//!
//! | prefix | tried | what happens |
//! |---|---|---|
//! | | `a` | not allowed, as the only `a` is reserved for the last place |
//! | | `b` | placed |
//! | `b` | `a`, `c`, `d` | `a` is reserved, and `c` or `d` would end the stretch without it |
//! | `b` | nothing is left | a dead end: `b` is taken back, and the ids above it are tried |
//! | | `c` | placed, and the search goes on to `c d b a` |
//!
//! A long row can have that same dead end under billions of prefixes. So when dead ends have taken
//! too much effort, the search has *stalled*. It then calls in an oracle, and builds its prefix
//! again, up to the first id that the oracle rejects.

use std::sync::Arc;

use itertools::{Either, Itertools};

use super::groups::Verdict;
use super::lookahead::Lookahead;
use super::oracles::{Oracles, StallTimer};
use super::prefix::{MOST_PLACES_AS_BITS, Prefix};
use super::seam::Seam;
use super::stretches::Stretches;
use super::twins::Twins;
use crate::algo::Id;
use crate::error::{Result, Work};
use crate::family::ruled::problem::Problem;
use crate::family::tree::{Tree, TreeRows};
use crate::math::budget::{self, refuse_if};
use crate::rule::Label;

/// The search for a row has stalled once it has spent this much effort since its first dead end.
const PATIENCE: u64 = 20_000;
/// Setting up a problem costs one step of effort for so many places.
const PLACES_PER_EFFORT: u64 = 8;
/// Setting up a search costs one step of effort for each place, and so many for each label.
const EFFORT_PER_LABEL: usize = 10;
/// Passing over so many twins, or looking at so many labels of urgent lists, is one step of effort.
const LOOKS_PER_EFFORT: u64 = 4;
/// Once so many ids have been rejected at one place, only the ids on [urgent](Lookahead::urgent)
/// lists are tried.
const FEW_REJECTED: usize = 12;
/// Urgent lists are worth a look if they have at most so many labels for each rejected id.
const LABELS_PER_REJECTED: usize = 16;

/// The generator of ruled rows, which steps along the leaves of a [`Backtracker`].
pub type Stepper = TreeRows<Backtracker>;

/// The tree of the prefixes that keep the rules, and one prefix in it.
pub struct Backtracker {
    pub prefix: Prefix,
    lookahead: Lookahead,
    stretches: Stretches,
    /// Only a circle has a seam.
    seam: Option<Seam>,
    twins: Twins,
    oracles: Oracles,
}

/// How much effort one search may take: in all, and before it has stalled.
#[derive(Clone, Copy)]
struct Allowance {
    effort: u64,
    patience: u64,
}

const FULL_SEARCH: Allowance = Allowance { effort: budget::SEARCH, patience: PATIENCE };

/// What the search for the first row has found.
pub enum FirstRow {
    /// The backtracker stands on that row.
    Found(Box<Backtracker>),
    /// No row keeps the rules, and it took this `effort` to be sure.
    NoRows { effort: u64 },
}

/// Who judges a prefix when it has grown.
#[derive(Clone, Copy, PartialEq)]
enum Judges {
    Lookahead,
    LookaheadAndOracles,
}

impl Backtracker {
    /// Stands on `row`, a whole row or a prefix that keeps the rules.
    pub fn at(problem: Arc<Problem>, row: &[Id]) -> Self {
        let mut this = Self {
            lookahead: Lookahead::new(&problem),
            stretches: Stretches::new(&problem),
            seam: problem.is_circular.then(|| Seam::new(&problem)),
            twins: Twins::new(&problem),
            oracles: Oracles::default(),
            prefix: Prefix::empty(problem),
        };
        for &id in row {
            this.push(id);
        }
        this
    }

    /// Searches for the first row. The first circle in dictionary order is a first reading, as its
    /// other readings keep the rules too.
    pub fn first(problem: Arc<Problem>) -> Result<FirstRow> {
        let (first, _effort) = Self::first_within(problem, FULL_SEARCH);
        first
    }

    /// Searches a small row without oracles, for up to so much `effort`.
    pub fn search_briefly(problem: Problem, effort: u64) -> Verdict {
        // Patience that lasts as long as the effort never runs out.
        let allowance = Allowance { effort, patience: effort };
        let (first, effort) = Self::first_within(Arc::new(problem), allowance);
        Verdict { is_refuted: matches!(first, Ok(FirstRow::NoRows { .. })), effort }
    }

    /// The first row, if a search without oracles finds it within so much `effort`.
    pub fn first_row_within(problem: Arc<Problem>, effort: u64) -> Option<Vec<Id>> {
        match Self::first_within(problem, Allowance { effort, patience: effort }) {
            (Ok(FirstRow::Found(found)), _) => Some(found.prefix.row),
            _ => None,
        }
    }

    /// The first row, and the effort of the search for it.
    fn first_within(problem: Arc<Problem>, allowance: Allowance) -> (Result<FirstRow>, u64) {
        if !problem.is_possible {
            // Only the problem has been set up, which is quick.
            let effort = problem.length as u64 / PLACES_PER_EFFORT;
            return (Ok(FirstRow::NoRows { effort }), effort);
        }
        let setting_up = (problem.length + EFFORT_PER_LABEL * problem.rules.labels.len()) as u64;
        let mut this = Self::at(problem, &[]);
        let found = if this.may_finish() { this.find(None, allowance) } else { Ok(None) };
        let effort = setting_up + this.prefix.effort + this.oracles.effort();
        let first = match found {
            Ok(Some(_)) => Ok(FirstRow::Found(Box::new(this))),
            Ok(None) => Ok(FirstRow::NoRows { effort }),
            Err(refusal) => Err(refusal),
        };
        (first, effort)
    }

    /// Finds the next row, starting with the ids above `tried` at the first open place. Returns the
    /// first place that has changed, or `None` if there is no further row.
    fn find(&mut self, mut tried: Option<Id>, allowance: Allowance) -> Result<Option<usize>> {
        let effort_limit = self.prefix.effort + allowance.effort;
        let mut timer = StallTimer::new(allowance.patience);
        let mut judges = Judges::Lookahead;
        // So many places still hold what they held at the start.
        let mut unchanged = self.prefix.row.len();
        let is_first_search = unchanged == 0 && tried.is_none();
        // How many ids have been rejected since the prefix last changed.
        let mut rejected = 0;
        while self.prefix.open_places() > 0 {
            refuse_if(self.prefix.effort > effort_limit, Work::Search)?;
            // At a place of the previous row, a smaller id may have led to rows rather than failed.
            let smaller_ids_failed = is_first_search || self.prefix.row.len() > unchanged;
            if let Some(id) = self.candidate(tried, smaller_ids_failed, rejected) {
                let is_placed = self.try_push(id, judges);
                if is_placed {
                    tried = None;
                    rejected = 0;
                } else {
                    tried = Some(id);
                    rejected += 1;
                }
                continue;
            }
            rejected = 0;

            // Backing out of a place of the previous row is no dead end.
            let is_dead_end = self.prefix.row.len() > unchanged;
            let effort = self.prefix.effort;
            let Some(last) = self.pop() else { return Ok(None) };
            if is_dead_end {
                timer.note_dead_end(effort, self.prefix.row.len());
            }
            // Oracles cannot back out, so to ask them again the prefix must be rebuilt. That is
            // worth it at once if they find every dead end, and otherwise at the next stall.
            let has_exact_oracles = judges == Judges::LookaheadAndOracles
                && self.oracles.are_exact(&self.prefix.problem);
            if has_exact_oracles || (is_dead_end && timer.has_run_out(effort)) {
                let rejected_id = self.rebuild_with_oracles();
                tried = Some(rejected_id.unwrap_or(last));
                judges = Judges::LookaheadAndOracles;
                timer.restart();
            } else {
                tried = Some(last);
                judges = Judges::Lookahead;
            }
            unchanged = unchanged.min(self.prefix.row.len());
        }
        self.oracles.dismiss();
        Ok(Some(unchanged))
    }

    /// The smallest id above `tried` that is worth trying at the next place, where so many ids have
    /// just been `rejected`. If all smaller ids have failed there, their twins are passed over.
    #[inline]
    fn candidate(
        &mut self,
        tried: Option<Id>,
        smaller_ids_failed: bool,
        rejected: usize,
    ) -> Option<Id> {
        self.prefix.pay_for_candidate();
        let mut first = tried.map_or(0, |tried| tried + 1);
        if rejected >= FEW_REJECTED {
            first = self.first_urgent(first, rejected * LABELS_PER_REJECTED)?;
        }
        let mut candidate = self.prefix.candidate(first);
        let mut passed = 0;
        while smaller_ids_failed
            && let Some(id) = candidate
            && let Some(last) = self.twins.needless_up_to(id, &self.prefix.unused)
        {
            candidate = self.prefix.candidate(last + 1);
            passed += 1;
        }
        self.prefix.effort += passed / LOOKS_PER_EFFORT;
        candidate
    }

    /// The smallest ready id from `first` on that is on an urgent list. It is just `first` if no
    /// list is urgent, or if the lists have more than `most_labels`.
    #[cold]
    fn first_urgent(&mut self, first: Id, most_labels: usize) -> Option<Id> {
        let urgent = self.lookahead.urgent(&mut self.prefix);
        let prefix = &mut self.prefix;
        let lists = urgent.iter().map(|&watch| &prefix.problem.rules.watches[watch].labels);
        let labels: usize = lists.clone().map(Vec::len).sum();
        if urgent.is_empty() || labels > most_labels {
            return Some(first);
        }
        let ready = lists.flatten().filter(|&&label| prefix.left[label].is_ready());
        let smallest = ready.filter_map(|&label| prefix.first_unused(label, first)).min();
        prefix.effort += labels as u64 / LOOKS_PER_EFFORT;
        smallest
    }

    /// Whether no quick test sees a dead end.
    fn may_finish(&mut self) -> bool {
        let Self { prefix, lookahead, stretches, seam, .. } = self;
        lookahead.may_finish(prefix)
            && stretches.have_room(prefix, lookahead, seam.as_ref())
            && seam.as_mut().is_none_or(|seam| seam.may_close(prefix))
    }

    /// `false` if a brief search shows that the tail of a circle cannot be filled.
    fn may_finish_tail(&mut self) -> bool {
        let Some(seam) = &mut self.seam else { return true };
        let search = |small_row: Problem| Self::search_briefly(small_row, budget::SMALL_ROW);
        let verdict = seam.judge_tail(&self.prefix, search);
        self.prefix.effort += verdict.effort;
        !verdict.is_refuted
    }

    /// Fills the next place with `id`, unless that breaks a rule or the `judges` see that it leads
    /// nowhere. Returns whether the place is filled.
    fn try_push(&mut self, id: Id, judges: Judges) -> bool {
        if !self.allows(id) {
            return false;
        }
        self.push(id);
        let mut is_hopeful = self.may_finish() && self.may_finish_tail();
        if is_hopeful && judges == Judges::LookaheadAndOracles {
            is_hopeful = self.oracles.follow(&self.prefix, id);
        }
        if !is_hopeful {
            self.pop();
        }
        is_hopeful
    }

    /// Calls in one more oracle, and builds the prefix again from its start. If an id is rejected,
    /// the prefix ends before that id, which is returned.
    fn rebuild_with_oracles(&mut self) -> Option<Id> {
        let row = self.prefix.row.clone();
        for _ in &row {
            self.pop();
        }
        self.oracles.call(&self.prefix.problem);
        for id in row {
            let is_placed = self.try_push(id, Judges::LookaheadAndOracles);
            if !is_placed {
                return Some(id);
            }
        }
        None
    }

    /// The movers from `first` on, ascending, when every open place is reserved: the usable ids of
    /// the labels that are fixed there or missing.
    fn reserved_movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let (prefix, problem) = (&self.prefix, &self.prefix.problem);
        let fixed = problem.fixed[prefix.row.len()..].iter().flatten().copied();
        let labels = fixed.chain(prefix.missing_labels());
        let ids = labels.flat_map(|label| &problem.rules.labels[label].ids).copied();
        ids.filter(|&id| id >= first && prefix.usable_copies(id) > 0).sorted().dedup()
    }

    /// Appends to `key` what decides where the mover `id` can go: its copies, the open places that
    /// admit it, and the watches on it that can still be broken.
    ///
    /// The key says *which* label or watch it is only where that can matter, so that more prefixes
    /// share a key. Such a *name* is the label's or the watch's number plus 1, and 0 is no name.
    #[inline]
    fn describe_mover(&self, id: Id, key: &mut Vec<u32>) {
        let (prefix, rules) = (&self.prefix, &self.prefix.problem.rules);
        let (label, places) = (prefix.label(id), prefix.open_places());
        let asked = &rules.labels[label];

        let places_fit_in_bits = places <= MOST_PLACES_AS_BITS;
        let admitted = if places_fit_in_bits { prefix.admitted(label) } else { 0 };
        let is_usable = |&other: &Label| prefix.left[other].usable() > 0;
        let needs_name = !places_fit_in_bits
            || prefix.left[label].is_missing
            || asked.later.iter().chain(&asked.earlier).any(is_usable);
        let name = if needs_name { label as u32 + 1 } else { 0 };
        key.extend([prefix.usable_copies(id).min(places) as u32, admitted, name]);

        for &which in &asked.watches {
            let Some(memory) = prefix.memory_if_breakable(which) else { continue };
            let watch = &rules.watches[which];
            let lists_other_ids = watch.labels.len() > 1 || asked.ids.len() > 1;
            let name = if lists_other_ids { which as u32 + 1 } else { 0 };
            // Watchers count down from the top, so that none is taken for the next mover's copies.
            key.extend([u32::MAX - watch.watcher_number, memory, name]);
        }
    }

    /// Appends to `key` how many required sets the prefix lacks, and which of them each mover meets.
    fn describe_required_sets(&self, movers: &[Id], key: &mut Vec<u32>) {
        let (prefix, required) = (&self.prefix, &self.prefix.problem.required_sets);
        key.push(prefix.met.lacking as u32);
        for &id in movers {
            let sets = || prefix.met.lacking_with(required, prefix.label(id));
            key.push(sets().count() as u32);
            key.extend(sets().map(|set| set as u32));
        }
    }
}

impl Tree for Backtracker {
    fn prefix(&self) -> &[Id] {
        &self.prefix.row
    }

    fn open_places(&self) -> usize {
        self.prefix.open_places()
    }

    fn push(&mut self, id: Id) {
        if let Some(seam) = &mut self.seam {
            seam.before_push(&mut self.prefix, id);
        }
        self.stretches.change(self.prefix.label(id), -1);
        self.prefix.push(id);
    }

    fn pop(&mut self) -> Option<Id> {
        let id = self.prefix.pop()?;
        self.stretches.change(self.prefix.label(id), 1);
        if let Some(seam) = &mut self.seam {
            seam.after_pop(&mut self.prefix, id);
        }
        Some(id)
    }

    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        let prefix = &self.prefix;
        if prefix.problem.is_full {
            Either::Left(prefix.in_stock.from(first))
        } else if prefix.is_fully_reserved() {
            Either::Right(self.reserved_movers(first))
        } else {
            Either::Left(prefix.ready.from(first))
        }
    }

    #[inline]
    fn allows(&self, id: Id) -> bool {
        self.prefix.allows(id)
            && self.seam.as_ref().is_none_or(|seam| seam.allows(&self.prefix, id))
    }

    fn is_dead_end(&mut self) -> bool {
        !self.may_finish()
    }

    fn describe(&self, movers: &[Id], key: &mut Vec<u32>) {
        key.push(self.prefix.missing as u32);
        if !self.prefix.problem.required_sets.is_empty() {
            self.describe_required_sets(movers, key);
        }
        for &id in movers {
            self.describe_mover(id, key);
        }
        if let Some(seam) = &self.seam {
            seam.describe(&self.prefix, movers, key);
        }
    }

    fn effort(&self) -> u64 {
        self.prefix.effort
    }

    fn complete(&mut self, first: Id) -> Result<Option<usize>> {
        let tried = first.checked_sub(1);
        self.find(tried, FULL_SEARCH)
    }
}
