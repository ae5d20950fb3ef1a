//! The ids that combinations are chosen from, and the rules on them.
//!
//! Each rule becomes a *group* of ids. A row has at least one copy from a *required* group, and at
//! most one from any other group, which is an *exclusive list*. Searches and counts keep a table
//! `used`, which says by group how many copies of its ids the row has so far.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algo::Id;
use crate::family::ruled::rules::Setup;
use crate::family::stock;
use crate::rule::{Label, Requirements};

pub struct Group {
    /// Ascending.
    pub ids: Vec<Id>,
    pub is_required: bool,
}

impl Group {
    #[inline]
    pub fn ids_from(&self, first: Id) -> &[Id] {
        &self.ids[self.ids.partition_point(|&id| id < first)..]
    }
}

/// An exclusive list, seen as room for one element of a row. An id that is on several lists belongs
/// only to the first of them here, so that no id is counted twice.
struct Source {
    group: usize,
    /// The largest id that belongs to this list and has a copy. Beyond it, the list gives no room.
    last: Id,
}

pub struct Pool {
    /// By id: the most copies in a row.
    pub copies: Vec<u32>,
    /// The sum of the copies, before any rule lowers them.
    pub elements: usize,
    /// Whether elements repeat freely. Each id then starts with a copy for each place of the longest
    /// row.
    pub may_repeat: bool,
    /// The required groups come first.
    pub groups: Vec<Group>,
    /// So many of the first groups are required and share no id, so each needs a place of its own.
    pub separate: usize,
    /// By id: the groups that it is in. Without rules the table is empty.
    groups_of: Vec<Vec<usize>>,
    /// By id: the copies of the ids from there on that are on no exclusive list.
    unlisted_from: Vec<usize>,
    /// The exclusive lists that can give a row an element.
    sources: Vec<Source>,
}

impl Pool {
    /// `setup` may demand only required sets and exclusive lists.
    pub fn new(setup: &Setup) -> Self {
        let copies = setup.stock.copies_for(setup.repeat_up_to);
        let mut pool = Self {
            elements: stock::total(&copies),
            copies,
            may_repeat: setup.repeat_up_to.is_some(),
            groups: Vec::new(),
            separate: 0,
            groups_of: Vec::new(),
            unlisted_from: Vec::new(),
            sources: Vec::new(),
        };

        let ids_of = ids_of_named_labels(setup);
        let ids_in = |labels: &[Label]| -> Vec<Id> {
            labels.iter().unique().flat_map(|label| &ids_of[label]).copied().sorted().collect()
        };
        let Requirements { separate, overlapping } = setup.demands.requirements();
        pool.separate = separate.len();
        for set in separate.iter().chain(&overlapping) {
            pool.add_group(Group { ids: ids_in(set), is_required: true });
        }
        let required: Vec<Label> =
            separate.into_iter().filter(|set| set.len() == 1).flatten().collect();
        for (_, list) in &setup.demands.watched {
            pool.add_group(Group { ids: ids_in(list), is_required: false });

            // A required label shuts out its rivals from the start, which spares the search dead ends.
            if let Some(winner) = list.iter().find(|label| required.binary_search(label).is_ok()) {
                let rivals = list.iter().filter(|&label| label != winner);
                for &id in rivals.flat_map(|label| &ids_of[label]) {
                    pool.copies[id as usize] = 0;
                }
            }
        }
        pool.measure_room();
        pool
    }

    /// Adds `group`. An exclusive list also cuts each of its ids down to one copy.
    fn add_group(&mut self, group: Group) {
        self.groups_of.resize(self.copies.len(), Vec::new());
        for &id in &group.ids {
            let id = id as usize;
            self.groups_of[id].push(self.groups.len());
            if !group.is_required {
                self.copies[id] = self.copies[id].min(1);
            }
        }
        self.groups.push(group);
    }

    /// Fills in the tables behind [`Self::room_from`].
    fn measure_room(&mut self) {
        let mut unlisted_from: Vec<usize> = vec![0; self.copies.len() + 1];
        let mut has_source = vec![false; self.groups.len()];
        for id in (0..self.copies.len()).rev() {
            let copies = self.copies[id] as usize;
            unlisted_from[id] = unlisted_from[id + 1];
            match self.first_list_of(id as Id) {
                None => unlisted_from[id] += copies,
                Some(group) if copies > 0 && !has_source[group] => {
                    has_source[group] = true;
                    self.sources.push(Source { group, last: id as Id });
                }
                Some(_) => {}
            }
        }
        self.unlisted_from = unlisted_from;
    }

    fn first_list_of(&self, id: Id) -> Option<usize> {
        self.groups_of(id).iter().copied().find(|&group| !self.groups[group].is_required)
    }

    /// A bound on how many elements a row can have from the id `first` on: all that are on no
    /// exclusive list, and one from each unused list. It is exact unless lists overlap.
    ///
    /// Of `a b c d` with the list `a c`, the room from `b` on is 3, or 2 once the row has `a`.
    #[inline]
    pub fn room_from(&self, first: Id, used: &[u32]) -> usize {
        let is_open = |source: &&Source| source.last >= first && used[source.group] == 0;
        self.unlisted_from[first as usize] + self.sources.iter().filter(is_open).count()
    }

    /// No row is longer than this.
    pub fn longest(&self) -> usize {
        // Two required labels on one exclusive list leave no row at all.
        let is_lost = |group: &Group| {
            group.is_required && group.ids.iter().all(|&id| self.copies[id as usize] == 0)
        };
        if self.groups.iter().any(is_lost) {
            return 0;
        }
        self.unlisted_from[0] + self.sources.len()
    }

    /// Whether `row` keeps the rules.
    pub fn allows(&self, row: &[Id]) -> bool {
        let mut used: Vec<u32> = vec![0; self.groups.len()];
        for &id in row {
            self.enter(id, &mut used);
        }
        let is_kept = |(group, used): (&Group, u32)| {
            if group.is_required { used >= 1 } else { used <= 1 }
        };
        self.groups.iter().zip(used).all(is_kept)
    }

    pub fn has_rules(&self) -> bool {
        !self.groups.is_empty()
    }

    #[inline]
    pub fn groups_of(&self, id: Id) -> &[usize] {
        self.groups_of.get(id as usize).map_or(&[], Vec::as_slice)
    }

    /// Notes in `used` that the row has one more copy of `id`.
    #[inline]
    pub fn enter(&self, id: Id, used: &mut [u32]) {
        for &group in self.groups_of(id) {
            used[group] += 1;
        }
    }

    /// Undoes `enter`.
    #[inline]
    pub fn leave(&self, id: Id, used: &mut [u32]) {
        for &group in self.groups_of(id) {
            used[group] -= 1;
        }
    }

    /// Whether `id` is on an exclusive list that the row has used.
    #[inline]
    pub fn is_shut_out(&self, id: Id, used: &[u32]) -> bool {
        self.groups_of(id).iter().any(|&group| used[group] > 0 && !self.groups[group].is_required)
    }
}

/// The ids, ascending, of each label that a rule names.
fn ids_of_named_labels(setup: &Setup) -> FxHashMap<Label, Vec<Id>> {
    let listed = setup.demands.watched.iter().flat_map(|(_, list)| list);
    let named: FxHashSet<&Label> = setup.demands.required.iter().flatten().chain(listed).collect();
    let mut ids_of: FxHashMap<Label, Vec<Id>> = FxHashMap::default();
    for (id, &position) in setup.stock.firsts.iter().enumerate() {
        let label = setup.labels.ids[position] as Label;
        if named.contains(&label) {
            ids_of.entry(label).or_default().push(id as Id);
        }
    }
    ids_of
}
