//! What is left of the input, with everything forgotten that does not affect the count.
//!
//! Under `max-run 1`, it does not matter whether `a a b` or `c c d` is left: each is one label with
//! two copies and one label with one.
//!
//! Labels that chains treat alike have the same *role*. Places that may be exchanged without
//! changing the count form a *segment*. A label's [`Class`] is then its role, its unused copies,
//! the segments of its open homes and whatever else the rules still ask of it, and a state is a
//! [`Tally`] of classes. Two hundred elements that no rule tells apart are one entry in it.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::tally::Tally;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Watch;
use crate::family::stock::Stock;
use crate::rule::{Label, Memory, Verdict};

pub type ClassId = u32;

/// One element with no rule on it.
pub const FREE: ClassId = 0;
/// The role of a label in no chain.
const UNORDERED: usize = 0;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Class {
    role: usize,
    /// The label itself, as long as an open place is fixed to it.
    pin: Option<Label>,
    is_missing: bool,
    /// The segments of its open homes.
    pub homes: Tally,
    /// The other open places that it avoids.
    avoided: Tally,
    /// Ascending.
    pub marks: Vec<Mark>,
    /// The numbers of unused copies of its ids.
    pub copies: Tally,
}

/// A label's part in a watch. Every label on the list carries the watcher's memory.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark {
    /// The watch if it lists other labels too, and otherwise the first of its sort, so that labels
    /// with watches of their own are alike.
    pub watch: usize,
    pub is_shared: bool,
    pub memory: Memory,
}

impl Class {
    pub fn elements(&self) -> usize {
        self.copies.entries().iter().map(|&(copies, ids)| copies as usize * ids as usize).sum()
    }
}

/// Filling one place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub place: usize,
    /// The class of the label whose home the place is, if that label is still usable.
    pub home: Option<ClassId>,
    /// The class of the label put there, which is another one.
    pub taken: ClassId,
    /// How many unused copies the id put there had.
    pub copies: u32,
}

pub struct Classes {
    pub problem: Arc<Problem>,
    /// By place.
    pub segment: Vec<u32>,
    /// By label, before any place is filled.
    pub initial: Vec<Option<ClassId>>,
    /// By role: the roles that must not come after it, and those that must not come before it.
    neighbours: Vec<[Vec<usize>; 2]>,
    classes: Vec<Class>,
    ids: FxHashMap<Class, ClassId>,
}

impl Classes {
    pub fn new(problem: Arc<Problem>) -> Self {
        let rules = &problem.rules;
        let unordered: (&[Label], &[Label]) = (&[], &[]);
        let chained = rules.labels.iter().map(|label| (&label.earlier[..], &label.later[..]));
        let roles = Stock::of(std::iter::once(unordered).chain(chained));
        let role_of = |label: Label| roles.ids[label + 1] as usize;
        let mut neighbours: Vec<[Vec<usize>; 2]> = vec![Default::default()];
        neighbours.extend(roles.firsts[1..].iter().map(|&first| {
            let label = &rules.labels[first - 1];
            [&label.earlier, &label.later].map(|labels| {
                labels.iter().copied().map(role_of).sorted_unstable().dedup().collect()
            })
        }));
        let segment = segments(&problem, |label| role_of(label) != UNORDERED);
        let mut homes: Vec<Tally> = vec![Tally::default(); rules.labels.len()];
        for (place, label) in problem.home.iter().enumerate() {
            label.inspect(|&label| homes[label].add(segment[place], 1));
        }

        let (classes, ids) = Default::default();
        let mut this = Self {
            problem: problem.clone(),
            segment,
            initial: Vec::new(),
            neighbours,
            classes,
            ids,
        };
        this.intern(Class { copies: Tally::of(1, 1), ..Class::default() });
        for (label, (asked, homes)) in rules.labels.iter().zip(homes).enumerate() {
            let mut stock = Tally::default();
            for copies in asked.ids.iter().map(|&id| rules.copies[id as usize]) {
                // Full rows are counted as if all copies differed, which makes for far fewer
                // states. Each distinct row is then counted the same number of times.
                if problem.is_full { stock.add(1, copies) } else { stock.add(copies, 1) }
            }
            let mark = |&watch: &usize| this.mark(watch, rules.watches[watch].labels.len() > 1, 0);
            let class = Class {
                role: role_of(label),
                pin: problem.pinned.from(label, 0).first().map(|_| label),
                is_missing: problem.required.binary_search(&label).is_ok(),
                homes,
                avoided: problem.avoided.from(label, 0).iter().map(|&place| place as u32).collect(),
                marks: asked.watches.iter().map(mark).sorted().collect(),
                copies: stock,
            };
            let class = (!asked.ids.is_empty()).then(|| this.intern(class));
            this.initial.push(class);
        }
        this
    }

    pub fn get(&self, id: ClassId) -> &Class {
        &self.classes[id as usize]
    }

    pub fn watch(&self, mark: &Mark) -> &Watch {
        &self.problem.rules.watches[mark.watch]
    }

    fn mark(&self, watch: usize, is_shared: bool, memory: Memory) -> Mark {
        let sorts = &self.problem.rules.sorts;
        let first_of_sort = sorts[sorts.partition_point(|&first| first <= watch) - 1];
        Mark { watch: if is_shared { watch } else { first_of_sort }, is_shared, memory }
    }

    fn intern(&mut self, class: Class) -> ClassId {
        *self.ids.entry(class).or_insert_with_key(|class| {
            self.classes.push(class.clone());
            self.classes.len() as ClassId - 1
        })
    }

    /// How many places from `place` on are fixed to a class.
    pub fn reserved(&self, class: &Class, place: usize) -> usize {
        class.pin.map_or(0, |label| self.problem.pinned.from(label, place).len())
    }

    /// A class once its home at `place` is filled.
    pub fn less_home(&mut self, id: ClassId, place: usize) -> ClassId {
        let mut class = self.get(id).clone();
        class.homes.remove(self.segment[place]);
        self.intern(class)
    }

    /// The class of the label that a move takes, afterwards, if it is still usable.
    pub fn less_copy(&mut self, step: Move) -> Option<ClassId> {
        let runs_out = self.problem.rules.setup.repeat_up_to.is_none();
        if runs_out && self.get(step.taken).copies.entries() == [(1, 1)] {
            return None;
        }
        let mut class = Class { is_missing: false, ..self.get(step.taken).clone() };
        if runs_out {
            class.copies.remove(step.copies);
            class.copies.add(step.copies - 1, u32::from(step.copies > 1));
        }
        self.read(class, |_| true)
    }

    /// The class of any other label afterwards, if its watchers leave it usable.
    pub fn beside(&mut self, id: ClassId, step: Move) -> Option<ClassId> {
        let (class, taken) = (self.get(id), &self.get(step.taken).marks);
        let is_listed = |mark: &Mark| mark.is_shared && taken.binary_search(mark).is_ok();
        if !class.marks.iter().any(|mark| mark.memory > 0 || is_listed(mark)) {
            return Some(id);
        }
        let (class, taken) = (class.clone(), taken.clone());
        self.read(class, |mark| mark.is_shared && taken.binary_search(mark).is_ok())
    }

    fn read(&mut self, mut class: Class, is_listed: impl Fn(&Mark) -> bool) -> Option<ClassId> {
        for mark in &mut class.marks {
            let Verdict::Remember(memory) =
                self.watch(mark).watcher.read(mark.memory, is_listed(mark))
            else {
                return None;
            };
            mark.memory = memory;
        }
        class.marks.sort_unstable();
        Some(self.intern(class))
    }

    /// The state after a move, unless the move breaks a rule or plainly leaves no way to finish.
    pub fn after(&mut self, state: &Tally, step: Move) -> Option<Tally> {
        let (taken, is_full) = (self.get(step.taken), self.problem.is_full);
        let fits = match self.problem.fixed[step.place] {
            Some(label) => taken.pin == Some(label),
            None => {
                taken.elements() > self.reserved(taken, step.place)
                    && taken.avoided.amount(step.place as u32) == 0
            }
        };
        let breaks =
            |mark: &Mark| self.watch(mark).watcher.read(mark.memory, true) == Verdict::Breaks;
        let earlier = &self.neighbours[taken.role][0];
        let is_banned = |id: ClassId| earlier.binary_search(&self.get(id).role).is_ok();
        // Each label that the row cannot do without must stay usable.
        let is_needed = |classes: &Self, id: ClassId| {
            is_full
                || classes.get(id).is_missing
                || classes.reserved(classes.get(id), step.place + 1) > 0
        };
        if !fits
            || taken.marks.iter().any(breaks)
            || state.entries().iter().any(|&(id, _)| is_banned(id) && is_needed(self, id))
        {
            return None;
        }

        let mut others = state.clone();
        others.retain(|id| !is_banned(id));
        others.remove(step.taken);
        if let Some(home) = step.home.filter(|&home| !is_banned(home)) {
            others.remove(home);
            others.add(self.less_home(home, step.place), 1);
        }
        let mut next = others;
        if !self.problem.rules.watches.is_empty() {
            for &(id, labels) in std::mem::take(&mut next).entries() {
                match self.beside(id, step) {
                    Some(id) => next.add(id, labels),
                    None if is_needed(self, id) => return None,
                    None => {}
                }
            }
        }
        match self.less_copy(step) {
            Some(rest) => next.add(rest, 1),
            None if self.reserved(self.get(step.taken), step.place + 1) > 0 => return None,
            None => {}
        }
        let cannot_run_short = is_full && self.problem.rules.watches.is_empty();
        (cannot_run_short || self.may_fill(&next, self.problem.length - step.place - 1))
            .then_some(next)
    }

    /// Whether a state has enough elements for `places`, and they have room for those it needs.
    fn may_fill(&self, state: &Tally, places: usize) -> bool {
        let classes =
            || state.entries().iter().map(|&(id, labels)| (self.get(id), labels as usize));
        let usable: usize = classes().map(|(class, labels)| class.elements() * labels).sum();
        let missing: usize =
            classes().map(|(class, labels)| usize::from(class.is_missing) * labels).sum();
        let lists = self.shared_lists(state);
        let has_room = |class: &Class, mark: &Mark| {
            let listed = if mark.is_shared { lists[&mark.watch].1 } else { class.elements() };
            self.watch(mark).watcher.has_room(mark.memory, usable - listed, places)
        };
        (missing..=usable).contains(&places)
            && classes().all(|(class, _)| class.marks.iter().all(|mark| has_room(class, mark)))
    }

    /// The labels and the elements on each list that several labels have shared.
    #[inline]
    fn shared_lists(&self, state: &Tally) -> FxHashMap<usize, (u32, usize)> {
        let mut lists: FxHashMap<usize, (u32, usize)> = FxHashMap::default();
        for &(id, labels) in state.entries() {
            for mark in self.get(id).marks.iter().filter(|mark| mark.is_shared) {
                let list = lists.entry(mark.watch).or_default();
                *list = (list.0 + labels, list.1 + self.get(id).elements() * labels as usize);
            }
        }
        lists
    }

    /// Forgets the rules that can no longer bind from `place` on, so that more states agree.
    pub fn simplify(&mut self, state: &Tally, place: usize) -> Tally {
        let mut present: Vec<bool> = vec![false; self.neighbours.len()];
        state.entries().iter().for_each(|&(id, _)| present[self.get(id).role] = true);
        let (mut simple, lists) =
            (Tally::with_capacity(state.entries().len()), self.shared_lists(state));
        for &(id, labels) in state.entries() {
            let class = self.get(id);
            let binds = self.neighbours[class.role].iter().flatten().any(|&role| present[role]);
            let role = if binds { class.role } else { UNORDERED };
            let pin = class.pin.filter(|_| self.reserved(class, place) > 0);
            let has_passed =
                class.avoided.entries().first().is_some_and(|&(first, _)| first < place as u32);
            let mut marks: Vec<Mark> = Vec::new();
            for mark in &class.marks {
                let (sharers, listed) =
                    if mark.is_shared { lists[&mark.watch] } else { (1, class.elements()) };
                if self.watch(mark).watcher.can_break(mark.memory, listed) {
                    marks.push(self.mark(mark.watch, sharers > 1, mark.memory));
                }
            }
            let holds_together = pin.is_some()
                || class.is_missing
                || !class.homes.is_empty()
                || marks.iter().any(|mark| !mark.is_shared);
            let falls_apart = !holds_together && !matches!(class.copies.entries(), [(_, 1)]);
            if !falls_apart
                && !has_passed
                && (role, pin, &marks) == (class.role, class.pin, &class.marks)
            {
                simple.add(id, labels);
                continue;
            }
            let marks: Vec<Mark> = marks.into_iter().sorted_unstable().dedup().collect();
            let mut class = Class { role, pin, marks, ..class.clone() };
            class.avoided.retain(|avoided| avoided >= place as u32);
            if !falls_apart {
                simple.add(self.intern(class), labels);
                continue;
            }
            for &(copies, ids) in class.copies.entries() {
                simple.add(
                    self.intern(Class { copies: Tally::of(copies, 1), ..class.clone() }),
                    ids * labels,
                );
            }
        }
        simple
    }
}

/// The segment of each place. A chained label cares only which side it is of a place that has rules
/// of its own. Without such labels, all the other places are alike wherever they are.
fn segments(problem: &Problem, is_chained: impl Fn(Label) -> bool) -> Vec<u32> {
    let minds_order = problem.rules.minds_order();
    let is_special = |place: usize| {
        minds_order
            || problem.fixed[place].is_some()
            || problem.home[place].is_some_and(&is_chained)
    };
    let mut special: Vec<bool> = (0..problem.length).map(is_special).collect();
    problem.avoided.iter().flat_map(|(_, places)| places).for_each(|&place| special[place] = true);
    let mut stretch: u32 = 0;
    let segment = |(is_special, place): (bool, u32)| {
        if is_special && !problem.rules.ordered.is_empty() {
            stretch = 2 * place + 2;
        }
        if is_special { 2 * place + 1 } else { stretch }
    };
    special.into_iter().zip(0..).map(segment).collect()
}
