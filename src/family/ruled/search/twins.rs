//! Ids that no rule tells apart are *twins*. Where one of them leads to no row, nor does another.
//!
//! Under `together a b c d`, all four are twins. If `a b` is a dead end, then so are `a c` and
//! `a d`, and all that start with `b`. That saves trying the group in each of its 24 orders.

use crate::algo::Id;
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::stock::Stock;
use crate::rule::Label;

pub struct Twins {
    /// By id: the nearest twin below it.
    below: Vec<Option<Id>>,
    /// By id: the last of the consecutive ids from there on that are its twins.
    last_in_run: Vec<Id>,
}

/// All that the rules ask of an element.
#[derive(PartialEq, Eq, Hash)]
enum Treatment<'a> {
    /// Rules on places may tell any two labels apart.
    Label(Label),
    Relations {
        earlier: &'a [Label],
        later: &'a [Label],
        watches: &'a [usize],
    },
}

impl Twins {
    pub fn new(problem: &Problem) -> Self {
        let rules = &problem.rules;
        let has_only_relations = problem.has_only(&[Constraint::Chains, Constraint::Watches]);
        let treatments = Stock::of(rules.labels.iter().enumerate().map(|(label, asked)| {
            if !has_only_relations {
                return Treatment::Label(label);
            }
            let (earlier, later, watches) = (&asked.earlier, &asked.later, &asked.watches);
            Treatment::Relations { earlier, later, watches }
        }));

        let ids = rules.label_of.len();
        let mut below: Vec<Option<Id>> = Vec::with_capacity(ids);
        let mut latest: Vec<Option<Id>> = vec![None; treatments.copies.len()];
        for (id, &label) in (0..).zip(&rules.label_of) {
            let treatment = treatments.ids[label] as usize;
            below.push(latest[treatment]);
            latest[treatment] = Some(id);
        }
        let mut last_in_run: Vec<Id> = (0..ids as Id).collect();
        for id in (1..ids).rev() {
            if below[id] == Some(id as Id - 1) {
                last_in_run[id - 1] = last_in_run[id];
            }
        }
        Self { below, last_in_run }
    }

    /// An id need not be tried if a smaller twin has `unused` copies, as that twin was tried first.
    /// If `id` is needless in this way, returns the last id of its run of twins.
    #[inline]
    pub fn needless_up_to(&self, id: Id, unused: &[u32]) -> Option<Id> {
        let twin = self.below[id as usize]?;
        if unused[twin as usize] > 0 { Some(self.last_in_run[id as usize]) } else { None }
    }
}
