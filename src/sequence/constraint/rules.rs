//! Constraints, checked and indexed.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::algo::Id;
use crate::sequence::Stock;

/// What a constraint names. Elements that read the same share a label, even where they count as
/// different elements.
pub type Label = usize;

#[derive(Clone, Debug, Default)]
pub struct Constraints {
    /// For each `(a, b)`, no `b` stands before an `a`.
    pub before: Vec<(Label, Label)>,
    /// The label that each of these places, from 0, must hold.
    pub fixed: BTreeMap<usize, Label>,
    /// No place holds the label that the input has there.
    pub derange: bool,
}

/// Labels of which each must come before the next, and the last before the first.
#[derive(Debug, PartialEq)]
pub struct Cycle(pub Vec<Label>);

/// What is asked of the elements with one label.
#[derive(Clone, Default)]
pub struct LabelRules {
    /// Its ids, ascending.
    pub ids: Vec<Id>,
    pub elements: usize,
    /// The labels that must not come after it.
    pub earlier: Vec<Label>,
    /// The labels that must not come before it.
    pub later: Vec<Label>,
    /// The places that must hold it, ascending.
    pub fixed: Vec<usize>,
}

pub struct Rules {
    /// By id: how many interchangeable copies there are.
    pub(super) copies: Vec<u32>,
    pub(super) label_of: Vec<Label>,
    pub(super) labels: Vec<LabelRules>,
    /// The labels in a `before` constraint, each after all its earlier ones.
    pub(super) ordered: Vec<Label>,
    /// By place: the label that it must hold.
    pub(super) fixed: Vec<Option<Label>>,
    /// By place: the label that it must not hold, whose *home* it is. Fixed places are no homes.
    pub(super) home: Vec<Option<Label>>,
    /// The labels that have homes, those with the most elements first.
    pub(super) commonest: Vec<Label>,
    /// Whether the fixed places can all be filled, leaving order aside.
    pub(super) fixable: bool,
}

impl Rules {
    /// `stock` groups the input into ids, and `labels` into labels. No fixed place is past its end.
    pub fn new(stock: &Stock, labels: &Stock, constraints: &Constraints) -> Result<Self, Cycle> {
        let input = |place: usize| labels.ids[place] as Label;
        let label_of: Vec<Label> = stock.firsts.iter().map(|&first| input(first)).collect();
        let mut rules = vec![LabelRules::default(); labels.copies.len()];
        for (id, &label) in label_of.iter().enumerate() {
            rules[label].ids.push(id as Id);
            rules[label].elements += stock.copies[id] as usize;
        }
        let mut before = constraints.before.clone();
        before.sort_unstable();
        before.dedup();
        for (a, b) in before {
            rules[a].later.push(b);
            rules[b].earlier.push(a);
        }

        let places = 0..labels.ids.len();
        let mut fixed: Vec<Option<Label>> = vec![None; places.len()];
        let mut home: Vec<Option<Label>> =
            places.map(|place| constraints.derange.then(|| input(place))).collect();
        let mut fixable = true;
        for (&place, &label) in &constraints.fixed {
            fixed[place] = Some(label);
            rules[label].fixed.push(place);
            fixable &= home[place].take() != Some(label)
                && rules[label].fixed.len() <= rules[label].elements;
        }
        let mut commonest: Vec<Label> = (0..rules.len()).filter(|_| constraints.derange).collect();
        commonest.sort_by_key(|&label| Reverse(rules[label].elements));

        let ordered = sort_topologically(&rules)?;
        Ok(Self {
            copies: stock.copies.clone(),
            label_of,
            labels: rules,
            ordered,
            fixed,
            home,
            commonest,
            fixable,
        })
    }

    pub(super) fn elements(&self) -> usize {
        self.fixed.len()
    }

    /// The length of the shortest row that has every fixed place.
    pub(super) fn shortest(&self) -> usize {
        self.fixed.iter().rposition(Option::is_some).map_or(0, |place| place + 1)
    }
}

/// Kahn's method. What it cannot reach lies on or after a cycle.
fn sort_topologically(rules: &[LabelRules]) -> Result<Vec<Label>, Cycle> {
    let mut waiting: Vec<usize> = rules.iter().map(|rules| rules.earlier.len()).collect();
    let is_source = |&label: &Label| waiting[label] == 0 && !rules[label].later.is_empty();
    let mut sorted: Vec<Label> = (0..rules.len()).filter(is_source).collect();
    let mut done = 0;
    while let Some(&label) = sorted.get(done) {
        for &later in &rules[label].later {
            waiting[later] -= 1;
            if waiting[later] == 0 {
                sorted.push(later);
            }
        }
        done += 1;
    }

    // Every label still waiting has an earlier one that is too, so going back must come round.
    let is_waiting = |label: &Label| waiting[*label] > 0;
    let mut path: Vec<Label> = Vec::new();
    let mut next = (0..rules.len()).find(is_waiting);
    while let Some(label) = next {
        if let Some(start) = path.iter().position(|&seen| seen == label) {
            path[start + 1..].reverse();
            return Err(Cycle(path.split_off(start)));
        }
        path.push(label);
        next = rules[label].earlier.iter().copied().find(is_waiting);
    }
    Ok(sorted)
}
