//! The start of a row, and what it leaves for the rest. Every push can be undone.

use std::sync::Arc;

use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::family::tree::id_set::IdSet;
use crate::rule::{Label, Memory, Verdict};

/// What is left of one label.
#[derive(Clone, Copy, Default)]
pub struct Left {
    pub unused: usize,
    /// Its fixed places that are still open.
    pub reserved: usize,
    /// Its homes that are still open.
    pub homes: usize,
    /// It is required, and the prefix lacks it.
    pub is_missing: bool,
    /// How many reasons there are why it cannot be used any more.
    bans: u32,
    /// In a full row: how many of its earlier labels have elements left.
    waits: u32,
}

impl Left {
    pub fn usable(&self) -> usize {
        if self.bans == 0 { self.unused } else { 0 }
    }

    fn is_lost(&self) -> bool {
        self.bans > 0 && (self.reserved > 0 || self.is_missing)
    }

    fn is_ready(&self) -> bool {
        self.bans == 0 && self.waits == 0
    }
}

/// The state of one watch.
#[derive(Clone, Copy)]
pub struct Watching {
    /// `None` once the watch has closed.
    pub memory: Option<Memory>,
    /// The usable elements on its list.
    pub listed: usize,
}

pub struct Prefix {
    pub problem: Arc<Problem>,
    pub row: Vec<Id>,
    pub left: Vec<Left>,
    pub watching: Vec<Watching>,
    /// By id.
    pub unused: Vec<u32>,
    /// The sums of `usable`, `reserved`, `is_missing` and `is_lost` over the labels.
    pub usable: usize,
    pub reserved: usize,
    pub missing: usize,
    lost: usize,
    /// The unused ids that wait for nothing. In a short row, all usable ones.
    pub ready: IdSet,
    /// All unused ids.
    pub in_stock: IdSet,
    /// Each watch that a push has read, with the memory that it had. No others have any memory.
    trail: Vec<(usize, Memory)>,
    /// By place: where its part of `trail` starts.
    trail_starts: Vec<usize>,
    /// The work done so far, in steps of some ten nanoseconds.
    pub effort: u64,
}

impl Prefix {
    pub fn empty(problem: Arc<Problem>) -> Self {
        let rules = &problem.rules;
        let left = rules.labels.iter().map(|label| Left {
            unused: label.elements,
            waits: if problem.is_full { label.earlier.len() as u32 } else { 0 },
            ..Left::default()
        });
        let mut left: Vec<Left> = left.collect();
        problem.fixed.iter().flatten().for_each(|&label| left[label].reserved += 1);
        problem.home.iter().flatten().for_each(|&label| left[label].homes += 1);
        problem.required.iter().for_each(|&label| left[label].is_missing = true);
        let watching =
            rules.watches.iter().map(|watch| Watching { memory: Some(0), listed: watch.elements });
        Self {
            row: Vec::with_capacity(problem.length),
            watching: watching.collect(),
            unused: rules.copies.clone(),
            usable: rules.elements,
            reserved: problem.fixed.iter().flatten().count(),
            missing: problem.required.len(),
            lost: 0,
            ready: IdSet::new(rules.copies.len(), |id| {
                left[rules.label_of[id as usize]].is_ready()
            }),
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

    /// The copies of `id` that can still be used.
    pub fn copies(&self, id: Id) -> usize {
        self.left[self.label(id)].usable().min(self.unused[id as usize] as usize)
    }

    /// The open places that `label` may take, as bits. There must be at most 32.
    pub fn admitted(&self, label: Label) -> u32 {
        let places = self.row.len()..self.problem.length;
        places.fold(0, |set, place| set << 1 | u32::from(self.problem.admits(place, label)))
    }

    /// The watches on `label` that could still be broken, and what they remember.
    pub fn binding(&self, label: Label) -> impl Iterator<Item = (usize, Memory)> {
        let rules = &self.problem.rules;
        rules.labels[label].watches.iter().filter_map(|&watch| {
            let Watching { memory, listed } = self.watching[watch];
            Some((
                watch,
                memory.filter(|&memory| rules.watches[watch].watcher.can_break(memory, listed))?,
            ))
        })
    }

    /// The smallest id above `tried` that is worth trying at the next place.
    pub fn candidate(&mut self, tried: Option<Id>) -> Option<Id> {
        let (problem, first) = (&self.problem, tried.map_or(0, |tried| tried + 1));
        let first_of = |label: Label| {
            let ids = &problem.rules.labels[label].ids;
            let untried = &ids[ids.partition_point(|&id| id < first)..];
            untried.iter().copied().find(|&id| self.unused[id as usize] > 0)
        };
        self.effort += 1 + (self.trail.len() - self.last_start()).min(4) as u64;
        match problem.fixed[self.row.len()] {
            Some(label) => first_of(label),
            None if self.is_fully_reserved() => {
                self.effort += problem.required.len() as u64;
                let missing = problem.required.iter().filter(|&&label| self.left[label].is_missing);
                missing.copied().filter_map(first_of).min()
            }
            None => self.ready.from(first).next(),
        }
    }

    /// Whether every open place is needed for a fixed or a required label.
    pub fn is_fully_reserved(&self) -> bool {
        self.reserved + self.missing == self.open_places()
    }

    /// Whether an unused id breaks no rule at the next place. At the last, it then ends a row.
    #[inline]
    pub fn allows(&self, id: Id) -> bool {
        let (place, label, rules) = (self.row.len(), self.label(id), &self.problem.rules);
        let left = &self.left[label];
        let is_needed = self.problem.fixed[place].is_some() || left.is_missing;
        let keeps_watch = |(watch, memory): (usize, Memory)| {
            let is_listed = rules.labels[label].watches.binary_search(&watch).is_ok();
            match rules.watches[watch].watcher.read(memory, is_listed) {
                Verdict::Breaks => false,
                // This shows after the push too, but closing a long list takes a long time.
                Verdict::Closes if !is_listed => {
                    self.watching[watch].listed + self.open_places() <= self.usable
                }
                _ => true,
            }
        };
        // Its own watches come first, as they are few and the likeliest to object.
        let own = rules.labels[label].watches.iter();
        let own = own.filter_map(|&watch| Some((watch, self.watching[watch].memory?)));
        left.is_ready()
            && self.problem.admits(place, label)
            && (is_needed || left.unused > left.reserved && !self.is_fully_reserved())
            && own.chain(self.awake()).all(keeps_watch)
    }

    /// Whether enough elements are left, and all that the row still needs are among them.
    pub fn is_sound(&self) -> bool {
        self.lost == 0 && self.usable >= self.open_places()
    }

    /// Where the last push's part of `trail` starts.
    #[inline]
    fn last_start(&self) -> usize {
        self.trail_starts.last().copied().unwrap_or(0)
    }

    /// The watches that remember something.
    pub fn awake(&self) -> impl Iterator<Item = (usize, Memory)> {
        let read_last = &self.trail[self.last_start()..];
        let memories =
            read_last.iter().filter_map(|&(watch, _)| Some((watch, self.watching[watch].memory?)));
        memories.filter(|&(_, memory)| memory > 0)
    }

    /// Adds an id that is allowed.
    pub fn push(&mut self, id: Id) {
        let (problem, label) = (self.problem.clone(), self.label(id));
        let listing = &problem.rules.labels[label].watches;
        let (previous, start) = (self.last_start(), self.trail.len());
        for at in previous..start {
            let watch = self.trail[at].0;
            if listing.binary_search(&watch).is_err() {
                self.trail.extend(
                    self.watching[watch]
                        .memory
                        .filter(|&memory| memory > 0)
                        .map(|memory| (watch, memory)),
                );
            }
        }
        let first_listing = self.trail.len();
        self.trail.extend(
            listing.iter().filter_map(|&watch| Some((watch, self.watching[watch].memory?))),
        );
        self.trail_starts.push(start);
        self.effort += 8 + 4 * (self.trail.len() - start) as u64;

        self.account(&problem, id, self.row.len(), false);
        self.row.push(id);
        for at in start..self.trail.len() {
            let (watch, memory) = self.trail[at];
            let read = &problem.rules.watches[watch];
            self.watching[watch].memory = match read.watcher.read(memory, at >= first_listing) {
                Verdict::Remember(memory) => Some(memory),
                _ => {
                    self.ban(&problem, &read.labels, 1);
                    None
                }
            };
        }
    }

    /// Undoes the last `push`.
    pub fn pop(&mut self) -> Option<Id> {
        let (id, start, problem) =
            (self.row.pop()?, self.trail_starts.pop()?, self.problem.clone());
        for at in start..self.trail.len() {
            let (watch, memory) = self.trail[at];
            if self.watching[watch].memory.replace(memory).is_none() {
                self.ban(&problem, &problem.rules.watches[watch].labels, -1);
            }
        }
        self.trail.truncate(start);
        self.account(&problem, id, self.row.len(), true);
        Some(id)
    }

    /// Accounts for `id` at `place`, or with `undo` for its leaving.
    fn account(&mut self, problem: &Problem, id: Id, place: usize, undo: bool) {
        let (label, step) = (self.label(id), if undo { 1 } else { -1 });
        let asked = &problem.rules.labels[label];
        let is_required = problem.required.binary_search(&label).is_ok();
        let add = |number: &mut usize| *number = number.wrapping_add_signed(step);
        let had_none = self.left[label].unused == 0;

        self.unused[id as usize] = self.unused[id as usize].wrapping_add_signed(step as i32);
        if undo || self.unused[id as usize] == 0 {
            self.ready.set(id, undo);
            self.in_stock.set(id, undo);
        }
        self.change(problem, label, |left| {
            add(&mut left.unused);
            left.is_missing = is_required && left.unused == asked.elements;
            problem.fixed[place].inspect(|_| add(&mut left.reserved));
        });
        problem.fixed[place].inspect(|_| add(&mut self.reserved));
        problem.home[place].inspect(|&home| add(&mut self.left[home].homes));
        if !problem.is_full {
            self.ban(problem, &asked.earlier, -step as i32);
        } else if had_none || self.left[label].unused == 0 {
            for &later in &asked.later {
                self.change(problem, later, |left| {
                    left.waits = left.waits.wrapping_add_signed(step as i32)
                });
            }
        }
    }

    fn ban(&mut self, problem: &Problem, labels: &[Label], step: i32) {
        for &label in labels {
            self.change(problem, label, |left| left.bans = left.bans.wrapping_add_signed(step));
        }
    }

    /// Changes what is left of a label, and keeps the sums and the ready ids in step.
    #[inline]
    fn change(&mut self, problem: &Problem, label: Label, change: impl FnOnce(&mut Left)) {
        let (old, asked) = (self.left[label], &problem.rules.labels[label]);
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
