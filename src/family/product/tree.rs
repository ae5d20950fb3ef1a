//! The prefixes of a product under rules. The solver shows each dead end at once, even one that
//! only the last places would run into.

use std::iter::successors;
use std::sync::Arc;

use num_traits::Zero;

use super::rules::{ClassId, ProductRules};
use super::solver::{Goal, Solver};
use crate::algo::Id;
use crate::error::Result;
use crate::family::tree::Tree;

/// The steps of filling a place, besides those of the solver.
const PLACE_STEPS: u64 = 4;
/// Ends the classes in the key of a situation.
const END_OF_CLASSES: u32 = u32::MAX;

pub struct ProductTree {
    rules: Arc<ProductRules>,
    prefix: Vec<Id>,
    /// Its row has the classes of the prefix.
    solver: Solver,
    /// The solver has refused a question, and is asked no other.
    has_given_up: bool,
}

impl ProductTree {
    /// Stands on `prefix`, with which some row starts.
    pub fn at(rules: Arc<ProductRules>, prefix: &[Id]) -> Self {
        let solver = Solver::new(rules.clone(), Goal::Find);
        let mut tree = Self { rules, prefix: Vec::new(), solver, has_given_up: false };
        for &id in prefix {
            tree.push(id);
        }
        tree
    }

    /// Stands on the first row, if there is one.
    pub fn first(rules: Arc<ProductRules>) -> Result<Option<Self>> {
        let mut tree = Self::at(rules, &[]);
        if tree.solver.ways()?.is_zero() {
            return Ok(None);
        }
        let has_row = tree.complete(0)?.is_some();
        Ok(has_row.then_some(tree))
    }

    /// Whether `class`, which is of the next place's list, may take that place.
    #[inline]
    fn allows_class(&self, class: ClassId) -> bool {
        let row = &self.solver.row;
        row.is_live(class) && (self.open_places() > 1 || row.is_completed_by(class))
    }
}

impl Tree for ProductTree {
    fn prefix(&self) -> &[Id] {
        &self.prefix
    }

    fn open_places(&self) -> usize {
        self.rules.lists.len() - self.prefix.len()
    }

    fn push(&mut self, id: Id) {
        self.prefix.push(id);
        self.solver.row.fill(self.rules.class_of(id));
        self.solver.row.steps += PLACE_STEPS;
    }

    fn pop(&mut self) -> Option<Id> {
        let id = self.prefix.pop()?;
        self.solver.row.open(self.prefix.len());
        Some(id)
    }

    /// Every id of the open places' lists, even one that is shut out.
    #[inline]
    fn movers(&self, first: Id) -> impl Iterator<Item = Id> {
        match &self.rules.lists[self.prefix.len()..] {
            [] => 0..0,
            [next, ..] => first.max(next.start)..self.rules.lists[self.rules.lists.len() - 1].end,
        }
    }

    #[inline]
    fn allows(&self, id: Id) -> bool {
        self.rules.lists[self.prefix.len()].contains(&id)
            && self.allows_class(self.rules.class_of(id))
    }

    /// A list may have a long stretch of ids that are not allowed, so that is passed class by class.
    #[inline]
    fn first_allowed(&self, first: Id) -> Option<Id> {
        let place = self.prefix.len();
        let list = &self.rules.lists[place];
        let first = first.max(list.start);
        if first >= list.end {
            return None;
        }
        if self.allows(first) {
            return Some(first);
        }
        let allowed =
            self.rules.classes_of[place].clone().filter(|&class| self.allows_class(class));
        let classes = allowed.map(|class| &self.rules.classes[class]);
        classes.filter_map(|class| class.ids.get(class.ids_below(first)).copied()).min()
    }

    fn list_allowed(&self, first: Id, most: usize, ids: &mut Vec<Id>) {
        ids.extend(successors(Some(first), |&id| self.first_allowed(id + 1)).take(most));
    }

    fn is_dead_end(&mut self) -> bool {
        if self.has_given_up || self.open_places() == 0 {
            return false;
        }
        let last = self.pop().expect("an id has just been pushed");
        self.solver.renew();
        let leads_on = self.solver.leads_on(self.rules.class_of(last));
        self.push(last);
        self.has_given_up = leads_on.is_err();
        leads_on == Ok(false)
    }

    /// The classes of the open places that are shut out, and the unmet groups.
    fn describe(&self, _movers: &[Id], key: &mut Vec<u32>) {
        let row = &self.solver.row;
        let classes = self.rules.classes_of[self.prefix.len()].start..self.rules.classes.len();
        key.extend(classes.filter(|&class| !row.is_live(class)).map(|class| class as u32));
        key.push(END_OF_CLASSES);
        key.extend(row.unmet_groups().map(|group| group as u32));
    }

    fn effort(&self) -> u64 {
        self.solver.row.steps
    }
}
