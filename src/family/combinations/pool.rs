//! What combinations are chosen from, and the rules among it.

use itertools::Itertools;

use crate::algo::row::Id;
use crate::family::stock::{self, Stock};
use crate::rule::demands::{Demands, Label};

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
    /// `repeat_up_to` is the longest row, if elements may repeat without limit.
    pub fn new(stock: &Stock, repeat_up_to: Option<usize>) -> Self {
        let copies = stock.copies_for(repeat_up_to);
        let elements = stock::total(&copies);
        Self {
            copies,
            elements,
            may_repeat: repeat_up_to.is_some(),
            groups: Vec::new(),
            groups_of: Vec::new(),
            room: Vec::new(),
            lists: Vec::new(),
        }
        .measured()
    }

    /// Adds the required labels and the watched lists, whose watchers must close at once.
    pub fn under(mut self, demands: &Demands, stock: &Stock, labels: &Stock) -> Self {
        let ids_of = (0..)
            .zip(&stock.firsts)
            .map(|(id, &first)| (labels.ids[first] as Label, id))
            .into_group_map();
        let group = |labels: &[Label], is_required: bool| {
            let ids = labels.iter().unique().flat_map(|label| &ids_of[label]);
            Group { ids: ids.copied().sorted().collect(), is_required }
        };
        let required: Vec<Label> = demands.required.iter().copied().sorted().dedup().collect();
        let lists = demands.watched.iter().map(|(_, list)| list);
        self.groups = required
            .iter()
            .map(|&label| group(&[label], true))
            .chain(lists.clone().map(|list| group(list, false)))
            .collect();
        self.groups_of = vec![Vec::new(); self.copies.len()];
        for (which, group) in self.groups.iter().enumerate() {
            for id in group.ids.iter().map(|&id| id as usize) {
                self.groups_of[id].push(which);
                self.copies[id] = self.copies[id].min(if group.is_required { u32::MAX } else { 1 });
            }
        }
        // A required label shuts out its rivals from the start, which spares the search dead ends.
        for list in lists {
            if let Some(winner) = list.iter().find(|label| required.binary_search(label).is_ok()) {
                let rivals =
                    list.iter().filter(|&label| label != winner).flat_map(|label| &ids_of[label]);
                rivals.for_each(|&id| self.copies[id as usize] = 0);
            }
        }
        self.measured()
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
