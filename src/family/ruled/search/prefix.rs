//! The start of a row, and what it leaves for the rest. Every push can be undone.
//!
//! Take rows of three from `a b c d e`, under `before a b`, `fix 3 c` and `apart b d`:
//!
//! | after | what is left | the watch of `b d` |
//! |---|---|---|
//! | nothing | 5 usable elements, and `c` is reserved for the last place | remembers 0 |
//! | push `b` | `a` may not follow `b` and is *banned*, so 3 are usable | remembers 1 |
//! | push `e` | 2 are usable, and the one open place is reserved | remembers 0 |
//!
//! In a full row nothing may be left out, so there `b` *waits* until every `a` is placed.
//!
//! There may be thousands of watches. A push reads only those that list its label, and those that
//! are *awake*: they remember something. The others would ignore the element anyway.

use std::sync::Arc;

use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::required::Met;
use crate::family::tree::id_set::IdSet;
use crate::rule::{Judgement, Label, Memory};

/// The most open places for which [`Prefix::admitted`] has bits.
pub const MOST_PLACES_AS_BITS: usize = u32::BITS as usize;

/// A push costs this much effort, and so much more for each watch that reads it.
const EFFORT_PER_PUSH: u64 = 8;
const EFFORT_PER_READ: u64 = 4;
/// [`Prefix::allows`] mostly looks at no more watches than this.
const FEW_WATCHES: usize = 4;

/// What is left of one label.
#[derive(Clone, Copy, Default)]
pub struct Left {
    /// The label's elements that are not in the prefix.
    pub unused: usize,
    /// The open places that are fixed to the label.
    pub reserved: usize,
    /// The open places whose avoider is the label.
    pub avoided: usize,
    /// The label is required, and the prefix lacks it.
    pub is_missing: bool,
    /// How many things bar the label from the rest of the row: its watches that have closed, and in
    /// a short row the elements in the prefix that it may not follow.
    bans: u32,
    /// In a full row: how many of its earlier labels have elements left.
    waits: u32,
}

impl Left {
    /// The elements that the rest of the row may use.
    pub fn usable(&self) -> usize {
        if self.bans == 0 { self.unused } else { 0 }
    }

    /// Whether the row needs the label, but cannot have it.
    fn is_lost(&self) -> bool {
        self.bans > 0 && (self.reserved > 0 || self.is_missing)
    }

    /// Whether no chain and no closed watch keeps the label from the next place.
    pub fn is_ready(&self) -> bool {
        self.bans == 0 && self.waits == 0
    }
}

/// The state of one watch.
#[derive(Clone, Copy)]
pub struct Watching {
    /// `None` once the watch has *closed*: it allows no more listed elements. Also for a watch
    /// that the seam of a circle has taken over, which bans nothing.
    pub memory: Option<Memory>,
    /// The usable elements on its list.
    pub listed: usize,
}

/// A watch that a push has read, with the memory that it had before.
#[derive(Clone, Copy)]
struct Read {
    watch: usize,
    memory: Memory,
}

/// The first places of a row, which break no rule so far.
pub struct Prefix {
    pub problem: Arc<Problem>,
    pub row: Vec<Id>,
    /// By label.
    pub left: Vec<Left>,
    /// By watch.
    pub watching: Vec<Watching>,
    /// By id: its copies that are not in the prefix.
    pub unused: Vec<u32>,
    /// The sums of `usable`, `reserved`, `is_missing` and `is_lost` over the labels.
    pub usable: usize,
    pub reserved: usize,
    pub missing: usize,
    lost: usize,
    /// The required sets that the prefix meets.
    pub met: Met,
    /// The unused ids whose labels are ready. In a short row, those are all the usable ids.
    pub ready: IdSet,
    /// All unused ids.
    pub in_stock: IdSet,
    /// The watches that each push has read, so that the push can be undone. Only the watches that
    /// the last push has read can be awake.
    trail: Vec<Read>,
    /// By place: where its part of `trail` starts.
    trail_starts: Vec<usize>,
    /// The work done so far, in steps of some ten nanoseconds.
    pub effort: u64,
}

impl Prefix {
    pub fn empty(problem: Arc<Problem>) -> Self {
        let rules = &problem.rules;
        let left = left_at_start(&problem);
        let watching =
            rules.watches.iter().map(|watch| Watching { memory: Some(0), listed: watch.elements });
        let is_ready = |id: Id| left[rules.label_of[id as usize]].is_ready();
        Self {
            row: Vec::with_capacity(problem.length),
            watching: watching.collect(),
            unused: rules.copies.clone(),
            usable: rules.elements,
            reserved: problem.fixed.iter().flatten().count(),
            missing: problem.required.len(),
            lost: 0,
            met: Met::none_of(&problem.required_sets),
            ready: IdSet::new(rules.copies.len(), is_ready),
            in_stock: IdSet::new(rules.copies.len(), |_| true),
            left,
            trail: Vec::new(),
            trail_starts: Vec::new(),
            effort: 0,
            problem,
        }
    }

    pub fn open_places(&self) -> usize {
        self.problem.length - self.row.len()
    }

    pub fn label(&self, id: Id) -> Label {
        self.problem.rules.label_of[id as usize]
    }

    /// The copies of `id` that the rest of the row may use.
    pub fn usable_copies(&self, id: Id) -> usize {
        self.left[self.label(id)].usable().min(self.unused[id as usize] as usize)
    }

    /// The required labels that the prefix lacks.
    pub fn missing_labels(&self) -> impl Iterator<Item = Label> {
        self.problem.required.iter().copied().filter(|&label| self.left[label].is_missing)
    }

    /// The open places that admit `label`, as bits. The lowest bit is the last place.
    pub fn admitted(&self, label: Label) -> u32 {
        debug_assert!(self.open_places() <= MOST_PLACES_AS_BITS);
        let places = self.row.len()..self.problem.length;
        places.fold(0, |bits, place| bits << 1 | u32::from(self.problem.admits(place, label)))
    }

    /// What `watch` remembers, unless it has closed or has too few elements left to be broken.
    #[inline]
    pub fn memory_if_breakable(&self, watch: usize) -> Option<Memory> {
        let Watching { memory, listed } = self.watching[watch];
        memory.filter(|&memory| self.problem.rules.watches[watch].watcher.can_break(memory, listed))
    }

    /// Whether every open place is needed for a fixed or a required label.
    pub fn is_fully_reserved(&self) -> bool {
        self.reserved + self.missing == self.open_places()
    }

    /// Whether enough elements are usable, and all that the row still needs are among them.
    pub fn has_what_it_needs(&self) -> bool {
        self.lost == 0 && self.usable >= self.open_places()
    }

    /// The watches that list the last element.
    pub fn last_watches(&self) -> &[usize] {
        self.row.last().map_or(&[], |&id| &self.problem.rules.labels[self.label(id)].watches)
    }

    /// Charges for finding a candidate, and for asking whether it is allowed.
    pub fn pay_for_candidate(&mut self) {
        self.effort += 1 + self.last_reads().len().min(FEW_WATCHES) as u64;
    }

    /// The smallest id from `first` on that is worth trying at the next place.
    pub fn candidate(&mut self, first: Id) -> Option<Id> {
        if let Some(label) = self.problem.fixed[self.row.len()] {
            return self.first_unused(label, first);
        }
        if self.is_fully_reserved() {
            self.effort += self.problem.required.len() as u64;
            return self.missing_labels().filter_map(|label| self.first_unused(label, first)).min();
        }
        self.ready.from(first).next()
    }

    /// The smallest unused id of `label`, from `first` on.
    pub fn first_unused(&self, label: Label, first: Id) -> Option<Id> {
        let ids = &self.problem.rules.labels[label].ids;
        let untried = &ids[ids.partition_point(|&id| id < first)..];
        untried.iter().copied().find(|&id| self.unused[id as usize] > 0)
    }

    /// Whether an unused id breaks no rule at the next place. If that place is the last, an allowed
    /// id completes a row that keeps all the rules.
    #[inline]
    pub fn allows(&self, id: Id) -> bool {
        let (place, label) = (self.row.len(), self.label(id));
        let left = &self.left[label];
        if !left.is_ready() || !self.problem.admits(place, label) {
            return false;
        }
        // Unless the place is fixed or the label is missing, both the element and the place must be
        // spare.
        let is_called_for = self.problem.fixed[place].is_some() || left.is_missing;
        if !is_called_for && (left.unused <= left.reserved || self.is_fully_reserved()) {
            return false;
        }
        if self.met.lacking > 0 && self.open_places() == 1 {
            let meets = self.met.lacking_with(&self.problem.required_sets, label).count();
            if meets < self.met.lacking {
                return false;
            }
        }
        self.watchers_allow(label)
    }

    /// Whether no watcher objects to an element of `label` at the next place.
    #[inline]
    fn watchers_allow(&self, label: Label) -> bool {
        let rules = &self.problem.rules;
        let own = &rules.labels[label].watches;
        for &watch in own {
            let Some(memory) = self.watching[watch].memory else { continue };
            if rules.watches[watch].watcher.read(memory, true) == Judgement::Breaks {
                return false;
            }
        }
        // An unlisted element breaks no watch. But it may close one, and so ban elements that the
        // row needs. That would show after the push too, but closing a long list takes a long time.
        for &Read { watch, .. } in self.last_reads() {
            let Watching { memory: Some(memory), listed } = self.watching[watch] else { continue };
            let row_needs_listed = listed + self.open_places() > self.usable;
            if rules.watches[watch].watcher.read(memory, false) == Judgement::Closes
                && row_needs_listed
                && own.binary_search(&watch).is_err()
            {
                return false;
            }
        }
        true
    }

    /// The last push's part of `trail`.
    #[inline]
    fn last_reads(&self) -> &[Read] {
        &self.trail[self.last_start()..]
    }

    /// Where the last push's part of `trail` starts.
    #[inline]
    fn last_start(&self) -> usize {
        self.trail_starts.last().copied().unwrap_or(0)
    }

    /// Fills the next place with an id that is allowed.
    pub fn push(&mut self, id: Id) {
        debug_assert!(self.open_places() > 0 && self.unused[id as usize] > 0);
        let problem = self.problem.clone();
        let own = &problem.rules.labels[self.label(id)].watches;

        let start = self.trail.len();
        self.trail_awake_watches_except(own);
        let start_of_own = self.trail.len();
        for &watch in own {
            if let Some(memory) = self.watching[watch].memory {
                self.trail.push(Read { watch, memory });
            }
        }
        self.trail_starts.push(start);
        self.effort += EFFORT_PER_PUSH + EFFORT_PER_READ * (self.trail.len() - start) as u64;

        self.use_up(&problem, id);
        self.met.put(&problem.required_sets, self.label(id));
        self.row.push(id);
        for at in start..self.trail.len() {
            let is_listed = at >= start_of_own;
            self.read(&problem, self.trail[at], is_listed);
        }
    }

    /// Adds to `trail` the watches that are awake, apart from `own`, the ascending watches of the
    /// label that is being pushed.
    #[inline]
    fn trail_awake_watches_except(&mut self, own: &[usize]) {
        for at in self.last_start()..self.trail.len() {
            let watch = self.trail[at].watch;
            if let Some(memory @ 1..) = self.watching[watch].memory
                && own.binary_search(&watch).is_err()
            {
                self.trail.push(Read { watch, memory });
            }
        }
    }

    /// Has one watch read the element that is being pushed. A watch that closes bans its list.
    #[inline]
    fn read(&mut self, problem: &Problem, Read { watch, memory }: Read, is_listed: bool) {
        match problem.rules.watches[watch].watcher.read(memory, is_listed) {
            Judgement::Remember(memory) => self.watching[watch].memory = Some(memory),
            Judgement::Closes | Judgement::Breaks => {
                self.watching[watch].memory = None;
                self.ban(problem, &problem.rules.watches[watch].labels);
            }
        }
    }

    /// Undoes the last `push`, and returns its id.
    pub fn pop(&mut self) -> Option<Id> {
        let id = self.row.pop()?;
        let start = self.trail_starts.pop()?;
        let problem = self.problem.clone();
        for at in start..self.trail.len() {
            let Read { watch, memory } = self.trail[at];
            let had_closed = self.watching[watch].memory.is_none();
            self.watching[watch].memory = Some(memory);
            if had_closed {
                self.unban(&problem, &problem.rules.watches[watch].labels);
            }
        }
        self.trail.truncate(start);
        self.give_back(&problem, id);
        self.met.take_out(&problem.required_sets, self.label(id));
        Some(id)
    }

    /// Takes a copy of `id` and the first open place out of what is left.
    #[inline]
    fn use_up(&mut self, problem: &Problem, id: Id) {
        let (place, label) = (self.row.len(), self.label(id));
        self.unused[id as usize] -= 1;
        if self.unused[id as usize] == 0 {
            self.ready.set(id, false);
            self.in_stock.set(id, false);
        }
        let reservations = usize::from(problem.fixed[place].is_some());
        self.reserved -= reservations;
        self.change(problem, label, |left| {
            left.unused -= 1;
            left.reserved -= reservations;
            left.is_missing = false;
        });
        if let Some(avoider) = problem.avoider[place] {
            self.left[avoider].avoided -= 1;
        }

        let asked = &problem.rules.labels[label];
        if !problem.is_full {
            self.ban(problem, &asked.earlier);
        } else if self.left[label].unused == 0 {
            for &later in &asked.later {
                self.change(problem, later, |left| left.waits -= 1);
            }
        }
    }

    /// Undoes `use_up`.
    #[inline]
    fn give_back(&mut self, problem: &Problem, id: Id) {
        let (place, label) = (self.row.len(), self.label(id));
        let asked = &problem.rules.labels[label];
        self.unused[id as usize] += 1;
        self.ready.set(id, true);
        self.in_stock.set(id, true);
        let reservations = usize::from(problem.fixed[place].is_some());
        self.reserved += reservations;
        self.change(problem, label, |left| {
            left.unused += 1;
            left.reserved += reservations;
            left.is_missing = left.unused == asked.elements && problem.requires(label);
        });
        if let Some(avoider) = problem.avoider[place] {
            self.left[avoider].avoided += 1;
        }

        if !problem.is_full {
            self.unban(problem, &asked.earlier);
        } else if self.left[label].unused == 1 {
            for &later in &asked.later {
                self.change(problem, later, |left| left.waits += 1);
            }
        }
    }

    fn ban(&mut self, problem: &Problem, labels: &[Label]) {
        for &label in labels {
            self.change(problem, label, |left| left.bans += 1);
        }
    }

    fn unban(&mut self, problem: &Problem, labels: &[Label]) {
        for &label in labels {
            self.change(problem, label, |left| left.bans -= 1);
        }
    }

    /// Changes what is left of a label, and keeps the sums and the ready ids in step.
    #[inline]
    fn change(&mut self, problem: &Problem, label: Label, change: impl FnOnce(&mut Left)) {
        let asked = &problem.rules.labels[label];
        let old = self.left[label];
        change(&mut self.left[label]);
        let new = self.left[label];

        self.usable = self.usable + new.usable() - old.usable();
        self.missing = self.missing + usize::from(new.is_missing) - usize::from(old.is_missing);
        self.lost = self.lost + usize::from(new.is_lost()) - usize::from(old.is_lost());
        for &watch in &asked.watches {
            self.watching[watch].listed = self.watching[watch].listed + new.usable() - old.usable();
        }
        self.effort += 2 + asked.watches.len() as u64;
        if new.is_ready() != old.is_ready() {
            self.effort += 2 * asked.ids.len() as u64;
            for &id in asked.ids.iter().filter(|&&id| self.unused[id as usize] > 0) {
                self.ready.set(id, new.is_ready());
            }
        }
    }
}

/// By label: what is left before any place is filled.
fn left_at_start(problem: &Problem) -> Vec<Left> {
    let untouched = problem.rules.labels.iter().map(|label| Left {
        unused: label.elements,
        waits: if problem.is_full { label.earlier.len() as u32 } else { 0 },
        ..Left::default()
    });
    let mut left: Vec<Left> = untouched.collect();
    for &label in problem.fixed.iter().flatten() {
        left[label].reserved += 1;
    }
    for &label in problem.avoider.iter().flatten() {
        left[label].avoided += 1;
    }
    for &label in &problem.required {
        left[label].is_missing = true;
    }
    left
}
