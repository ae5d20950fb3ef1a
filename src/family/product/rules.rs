//! The rules of a product. Each is a *group* of ids: a row has at most one id of an *exclusive*
//! group, and at least one of a *required* group.
//!
//! The ids of one list that are in the same groups form a *class*. Searches and counts try each
//! class once, so a long list costs them no more than a short one. With `a b c d` by `x y` and the
//! exclusive group `a b x`, the classes are `a b`, `c d`, `x` and `y`.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algo::Id;
use crate::family::combinations::Group;

/// A position in [`ProductRules::classes`].
pub type ClassId = usize;

/// The groups that an id is in, as ascending positions in [`ProductRules::exclusive`] and in
/// [`ProductRules::required`].
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Membership {
    pub exclusive: Vec<usize>,
    pub required: Vec<usize>,
}

pub struct Class {
    pub list: usize,
    /// Ascending.
    pub ids: Vec<Id>,
    pub groups: Membership,
}

impl Class {
    /// How many of its ids are below `id`.
    pub fn ids_below(&self, id: Id) -> usize {
        self.ids.partition_point(|&own| own < id)
    }
}

pub struct ProductRules {
    /// The ids of each list.
    pub lists: Arc<[Range<Id>]>,
    pub classes: Vec<Class>,
    /// By list: its classes, with those that are likeliest to lead to a row first.
    pub classes_of: Vec<Range<ClassId>>,
    /// By id.
    class_of: Vec<ClassId>,
    /// The classes of each group.
    pub exclusive: Vec<Vec<ClassId>>,
    pub required: Vec<Vec<ClassId>>,
}

impl ProductRules {
    pub fn new(lists: Arc<[Range<Id>]>, groups: &[Group]) -> Self {
        let mut rules = Self {
            class_of: vec![0; lists.last().map_or(0, |list| list.end as usize)],
            lists: lists.clone(),
            classes: Vec::new(),
            classes_of: Vec::new(),
            exclusive: Vec::new(),
            required: Vec::new(),
        };
        let mut memberships: FxHashMap<Id, Membership> = FxHashMap::default();
        for group in groups {
            rules.add_group(group, &mut memberships);
        }
        for list in &*lists {
            rules.add_classes(list.clone(), &mut memberships);
        }
        rules
    }

    /// Adds a group that has no classes yet, and enters it in the `memberships` of its ids.
    fn add_group(&mut self, group: &Group, memberships: &mut FxHashMap<Id, Membership>) {
        if group.is_required {
            for &id in &group.ids {
                memberships.entry(id).or_default().required.push(self.required.len());
            }
            self.required.push(Vec::new());
            return;
        }
        // A row has only one id of a list anyway.
        let list_of = |&id: &Id| self.lists.partition_point(|list| list.end <= id);
        if group.ids.first().map(list_of) == group.ids.last().map(list_of) {
            return;
        }
        for &id in &group.ids {
            memberships.entry(id).or_default().exclusive.push(self.exclusive.len());
        }
        self.exclusive.push(Vec::new());
    }

    /// Sorts the `ids` of the next list into classes.
    fn add_classes(&mut self, ids: Range<Id>, memberships: &mut FxHashMap<Id, Membership>) {
        let mut alike: FxHashMap<Membership, Vec<Id>> = FxHashMap::default();
        for id in ids {
            let groups = memberships.remove(&id).unwrap_or_default();
            alike.entry(groups).or_default().push(id);
        }
        let easiest_first = alike.into_iter().sorted_by_key(|(groups, ids)| {
            (Reverse(groups.required.len()), groups.exclusive.len(), ids[0])
        });
        let first_class = self.classes.len();
        for (groups, ids) in easiest_first {
            let class = self.classes.len();
            for &id in &ids {
                self.class_of[id as usize] = class;
            }
            for &group in &groups.exclusive {
                self.exclusive[group].push(class);
            }
            for &group in &groups.required {
                self.required[group].push(class);
            }
            self.classes.push(Class { list: self.classes_of.len(), ids, groups });
        }
        self.classes_of.push(first_class..self.classes.len());
    }

    /// Whether every row keeps the rules, as there is no group.
    pub fn is_empty(&self) -> bool {
        self.exclusive.is_empty() && self.required.is_empty()
    }

    #[inline]
    pub fn class_of(&self, id: Id) -> ClassId {
        self.class_of[id as usize]
    }

    #[inline]
    pub fn list_of(&self, id: Id) -> usize {
        self.classes[self.class_of(id)].list
    }

    #[inline]
    fn groups_of(&self, id: Id) -> &Membership {
        &self.classes[self.class_of(id)].groups
    }

    /// The class of `list` that is in no group, if the list has one and is in no required group.
    /// Such a class can always fill the list's place, and no other class does a row more good.
    #[inline]
    pub fn harmless_class(&self, list: usize) -> Option<ClassId> {
        let easiest = self.classes_of[list].clone().next()?;
        let Membership { exclusive, required } = &self.classes[easiest].groups;
        (exclusive.is_empty() && required.is_empty()).then_some(easiest)
    }

    /// Whether two of `ids` are in one exclusive group.
    pub fn clash(&self, ids: &[Id]) -> bool {
        !ids.iter().flat_map(|&id| &self.groups_of(id).exclusive).all_unique()
    }

    /// Whether `row`, which has an id of each list, keeps the rules.
    pub fn allow(&self, row: &[Id]) -> bool {
        let met = row.iter().flat_map(|&id| &self.groups_of(id).required).unique();
        !self.clash(row) && met.count() == self.required.len()
    }

    /// Whether `row`, which keeps the rules, still does with `id` in the place of that id's list.
    #[inline]
    pub fn allow_change(&self, row: &[Id], id: Id) -> bool {
        let place = self.list_of(id);
        let is_held_elsewhere = |group: &[ClassId]| {
            group.iter().any(|&class| {
                let list = self.classes[class].list;
                list != place && self.class_of(row[list]) == class
            })
        };
        let (old, new) = (self.groups_of(row[place]), self.groups_of(id));
        let stays_met = |group: &usize| {
            new.required.contains(group) || is_held_elsewhere(&self.required[*group])
        };
        !new.exclusive.iter().any(|&group| is_held_elsewhere(&self.exclusive[group]))
            && old.required.iter().all(stays_met)
    }
}
