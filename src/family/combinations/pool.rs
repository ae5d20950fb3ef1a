//! What combinations are chosen from, and the rules among it.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algo::Id;
use crate::family::ruled::rules::Setup;
use crate::family::stock;
use crate::rule::Label;

/// Some ids of which a row must have at least one copy, or may have at most one.
pub struct Group {
    /// Ascending.
    pub ids: Vec<Id>,
    pub is_required: bool,
}

pub struct Pool {
    /// By id: the most copies in a row.
    pub copies: Vec<u32>,
    pub elements: usize,
    /// Those are as many as any row has places.
    pub may_repeat: bool,
    /// The required groups come first, and share no id.
    pub groups: Vec<Group>,
    /// By id, if there are rules.
    groups_of: Vec<Vec<usize>>,
    /// By id: the copies of it and of all later ids that are on no exclusive list.
    pub room: Vec<usize>,
    /// The exclusive lists, each with the last id for which it is the first such list.
    pub lists: Vec<(usize, Id)>,
}

impl Pool {
    /// Of the demands it keeps the required labels, and the lists whose watchers close at once.
    pub fn new(Setup { stock, labels, demands, repeat_up_to, .. }: &Setup) -> Self {
        let mut copies = stock.copies_for(*repeat_up_to);
        let (elements, may_repeat) = (stock::total(&copies), repeat_up_to.is_some());
        let required: Vec<Label> = demands.required.iter().copied().sorted().dedup().collect();
        let lists = demands.watched.iter().map(|(_, list)| list);
        let named: FxHashSet<&Label> = required.iter().chain(lists.clone().flatten()).collect();
        let labelled = stock.firsts.iter().map(|&first| labels.ids[first] as Label).zip(0..);
        let ids_of = labelled.filter(|(label, _)| named.contains(label)).into_group_map();
        let group = |labels: &[Label], is_required: bool| {
            let ids = labels.iter().unique().flat_map(|label| &ids_of[label]);
            Group { ids: ids.copied().sorted().collect(), is_required }
        };
        let mut groups = required.iter().map(|&label| group(&[label], true)).collect_vec();
        groups.extend(lists.clone().map(|list| group(list, false)));
        let mut groups_of = vec![Vec::new(); if groups.is_empty() { 0 } else { copies.len() }];
        for (which, group) in groups.iter().enumerate() {
            for id in group.ids.iter().map(|&id| id as usize) {
                groups_of[id].push(which);
                copies[id] = copies[id].min(if group.is_required { u32::MAX } else { 1 });
            }
        }
        // A required label shuts out its rivals from the start, which spares the search dead ends.
        for list in lists {
            if let Some(winner) = list.iter().find(|label| required.binary_search(label).is_ok()) {
                let rivals =
                    list.iter().filter(|&label| label != winner).flat_map(|label| &ids_of[label]);
                rivals.for_each(|&id| copies[id as usize] = 0);
            }
        }
        let (room, lists) = Default::default();
        Self { copies, elements, may_repeat, groups, groups_of, room, lists }.measured()
    }

    fn measured(mut self) -> Self {
        let (mut room, mut lasts) = (vec![0; self.copies.len() + 1], vec![None; self.groups.len()]);
        for (id, &copies) in self.copies.iter().enumerate().rev() {
            room[id] = room[id + 1];
            match self.groups_of(id as Id).iter().find(|&&group| !self.groups[group].is_required) {
                Some(&list) if copies > 0 => _ = lasts[list].get_or_insert(id as Id),
                _ => room[id] += copies as usize,
            }
        }
        self.lists =
            lasts.into_iter().enumerate().filter_map(|(list, last)| Some((list, last?))).collect();
        Self { room, ..self }
    }

    /// No row is longer than this.
    pub fn longest(&self) -> usize {
        let is_lost = |group: &Group| group.is_required && self.copies[group.ids[0] as usize] == 0;
        if self.groups.iter().any(is_lost) { 0 } else { self.room[0] + self.lists.len() }
    }

    /// Whether `row` keeps the rules.
    pub fn allows(&self, row: &[Id]) -> bool {
        let mut used: Vec<u32> = vec![0; self.groups.len()];
        row.iter().flat_map(|&id| self.groups_of(id)).for_each(|&group| used[group] += 1);
        self.groups
            .iter()
            .zip(used)
            .all(|(group, used)| if group.is_required { used > 0 } else { used < 2 })
    }

    pub fn has_rules(&self) -> bool {
        !self.groups.is_empty()
    }

    #[inline]
    pub fn groups_of(&self, id: Id) -> &[usize] {
        self.groups_of.get(id as usize).map_or(&[], Vec::as_slice)
    }

    /// Whether `id` is shut out, given by group how many copies a row has of its ids.
    #[inline]
    pub fn is_shut_out(&self, id: Id, used: &[u32]) -> bool {
        self.groups_of(id).iter().any(|&group| used[group] > 0 && !self.groups[group].is_required)
    }
}
