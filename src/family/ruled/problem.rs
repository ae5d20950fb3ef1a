//! The rules, laid on the places of rows of one length.
//!
//! `derange`, `fix 2 a` and `avoid -1 b` on the input `a b c d` give the table below. Rules count
//! places from 1, or from -1 at the end, and the code counts them from 0.
//!
//! | place | 0 | 1 | 2 | 3 |
//! |---|---|---|---|---|
//! | `fixed` | | `a` | | |
//! | `avoider` | `a` | | `c` | `d` |
//! | `also_avoided` | | | | by `b` |
//!
//! A place that is fixed to a set of several labels counts as avoided by all the other labels.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::layers::Layers;
use super::required::RequiredSets;
use crate::family::ruled::rules::Rules;
use crate::rule::{Label, Requirements, Set};

/// Some places for each of a few labels, ascending.
#[derive(Default)]
pub struct Places(FxHashMap<Label, Vec<usize>>);

impl Places {
    /// The places of `label`, from the place `first` on.
    pub fn from(&self, label: Label, first: usize) -> &[usize] {
        let places = self.0.get(&label).map_or(&[][..], Vec::as_slice);
        &places[places.partition_point(|&place| place < first)..]
    }

    /// Whether `label` has any place.
    pub fn has(&self, label: Label) -> bool {
        self.0.contains_key(&label)
    }

    /// Each label that has places, with its places, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (Label, &[usize])> {
        self.0.iter().map(|(&label, places)| (label, &places[..]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives `label` one more place, which lies after its others.
    fn push(&mut self, label: Label, place: usize) {
        self.0.entry(label).or_default().push(place);
    }
}

/// A label that is the [`Problem::avoider`] of some places.
#[derive(Clone, Copy)]
pub struct Avoider {
    pub label: Label,
    /// The number of those places plus the number of its elements. The places need elements of
    /// other labels, so the higher this is, the sooner the row runs short.
    pub weight: usize,
}

/// The types of condition that a problem may have. Most methods suit only some.
#[derive(Clone, Copy, PartialEq)]
pub enum Constraint {
    FixedPlaces,
    AvoidedPlaces,
    Chains,
    Watches,
    RequiredLabels,
}

impl Constraint {
    pub const ALL: [Self; 5] =
        [Self::FixedPlaces, Self::AvoidedPlaces, Self::Chains, Self::Watches, Self::RequiredLabels];
}

/// What a row of one length must satisfy.
pub struct Problem {
    pub rules: Arc<Rules>,
    pub length: usize,
    /// Every row uses every element.
    pub is_full: bool,
    /// The last place is the neighbour of the first, for the search and the counter.
    pub is_circular: bool,
    /// By place: the label that the place must hold.
    pub fixed: Vec<Option<Label>>,
    /// By label: the places that are fixed to it.
    pub fixed_places: Places,
    /// By place: the first label that must not stand there. A fixed place has none.
    pub avoider: Vec<Option<Label>>,
    /// By label: the places that it must avoid although another label is their `avoider`. These are
    /// kept apart because one avoider for each place is much cheaper to count.
    pub also_avoided: Places,
    /// The labels in `avoider`, by falling weight.
    pub avoiders: Vec<Avoider>,
    /// The labels that a row must hold, and that neither a full row nor a fixed place assures.
    /// Ascending.
    pub required: Vec<Label>,
    /// The required sets of several labels that nothing assures.
    pub required_sets: RequiredSets,
    /// None of the fields above plainly contradicts another. There may still be no row.
    pub is_possible: bool,
    /// How many times a larger problem was split to make this one.
    pub nesting: usize,
    /// Use [`Self::layers`], which fills this when it is first needed.
    pub known_layers: OnceLock<Layers>,
}

impl Problem {
    pub fn new(rules: Arc<Rules>, length: usize) -> Self {
        let mut problem = Self {
            is_full: length == rules.elements && !rules.may_repeat(),
            is_circular: false,
            rules: rules.clone(),
            length,
            fixed: vec![None; length],
            fixed_places: Places::default(),
            avoider: vec![None; length],
            also_avoided: Places::default(),
            avoiders: Vec::new(),
            required: Vec::new(),
            required_sets: RequiredSets::default(),
            is_possible: true,
            nesting: 0,
            known_layers: OnceLock::new(),
        };
        problem.lay_fixed_places(&rules);
        problem.lay_avoided_places(&rules);
        problem.weigh_avoiders(&rules);
        problem.list_required_labels(&rules);
        problem
    }

    fn lay_fixed_places(&mut self, rules: &Rules) {
        for (place, set) in &rules.setup.demands.fixed {
            let Some(place) = place.within(self.length) else {
                self.is_possible = false;
                continue;
            };
            let &[label] = &set[..] else {
                self.is_possible &= !set.is_empty();
                continue;
            };
            match self.fixed[place] {
                None => self.fixed[place] = Some(label),
                Some(holder) => self.is_possible &= holder == label,
            }
        }
        for (place, &holder) in self.fixed.iter().enumerate() {
            if let Some(label) = holder {
                self.fixed_places.push(label, place);
            }
        }
        for (label, places) in self.fixed_places.iter() {
            self.is_possible &= places.len() <= rules.labels[label].elements;
        }
    }

    fn lay_avoided_places(&mut self, rules: &Rules) {
        let (demands, input, length) = (&rules.setup.demands, &rules.setup.labels.ids, self.length);
        if demands.derange {
            for (place, &label) in input.iter().take(length).enumerate() {
                self.avoid(place, label as Label);
            }
        }
        let mut named: Vec<(usize, Label)> = Vec::new();
        for (place, set) in &demands.avoided {
            let Some(place) = place.within(length) else { continue };
            named.extend(set.iter().map(|&label| (place, label)));
        }
        for (place, set) in self.fixed_sets() {
            named.extend(labels_outside(set, rules).map(|label| (place, label)));
        }
        for (place, label) in named.into_iter().sorted_unstable().dedup() {
            self.avoid(place, label);
        }
    }

    /// Keeps `label` from `place`.
    fn avoid(&mut self, place: usize, label: Label) {
        if let Some(holder) = self.fixed[place] {
            self.is_possible &= holder != label;
            return;
        }
        match self.avoider[place] {
            None => self.avoider[place] = Some(label),
            Some(first) if first == label => {}
            Some(_) => self.also_avoided.push(label, place),
        }
    }

    fn weigh_avoiders(&mut self, rules: &Rules) {
        let labels = self.avoider.iter().flatten().copied().sorted_unstable();
        for (places, label) in labels.dedup_with_count() {
            self.avoiders.push(Avoider { label, weight: places + rules.labels[label].elements });
        }
        self.avoiders.sort_by_key(|avoider| Reverse(avoider.weight));
    }

    fn list_required_labels(&mut self, rules: &Rules) {
        let demands = &rules.setup.demands;
        self.is_possible &= !demands.required.iter().any(Set::is_empty);
        if self.is_full {
            return;
        }
        let Requirements { mut separate, mut overlapping } = demands.requirements();
        let is_unassured = |set: &Set| !set.iter().any(|&label| self.fixed_places.has(label));
        separate.retain(is_unassured);
        overlapping.retain(is_unassured);
        let fixed = self.fixed.iter().flatten().count();
        self.is_possible &= separate.len() + fixed <= self.length;

        let (single, several): (Vec<Set>, Vec<Set>) =
            separate.into_iter().partition(|set| set.len() == 1);
        self.required = single.concat();
        self.required_sets = RequiredSets::new(several, overlapping, rules.labels.len());
    }

    /// The places that are fixed to a set of several labels, each with that set.
    pub fn fixed_sets(&self) -> impl Iterator<Item = (usize, &Set)> {
        let fixed = self.rules.setup.demands.fixed.iter().filter(|(_, set)| set.len() > 1);
        fixed.filter_map(|(place, set)| Some((place.within(self.length)?, set)))
    }

    /// The layers into which the chains cut a row.
    #[inline]
    pub fn layers(&self) -> &Layers {
        self.known_layers.get_or_init(|| Layers::new(&self.rules, self.length, self.is_full))
    }

    /// Whether the problem has any condition of this type.
    #[inline]
    pub fn has(&self, constraint: Constraint) -> bool {
        match constraint {
            Constraint::FixedPlaces => !self.fixed_places.is_empty(),
            Constraint::AvoidedPlaces => !self.avoiders.is_empty(),
            Constraint::Chains => !self.rules.ordered.is_empty(),
            Constraint::Watches => !self.rules.watches.is_empty(),
            Constraint::RequiredLabels => {
                !self.required.is_empty() || !self.required_sets.is_empty()
            }
        }
    }

    /// Whether all the conditions of the problem are of the `allowed` types.
    pub fn has_only(&self, allowed: &[Constraint]) -> bool {
        Constraint::ALL.into_iter().all(|each| allowed.contains(&each) || !self.has(each))
    }

    /// Whether `label` is among the [`Self::required`].
    #[inline]
    pub fn requires(&self, label: Label) -> bool {
        self.required.binary_search(&label).is_ok()
    }

    /// Whether `place` is fixed, or avoided by some label.
    pub fn is_ruled(&self, place: usize) -> bool {
        self.fixed[place].is_some() || self.avoider[place].is_some()
    }

    /// Whether `label` may stand at `place`, whatever stands elsewhere.
    #[inline]
    pub fn admits(&self, place: usize, label: Label) -> bool {
        match (self.fixed[place], self.avoider[place]) {
            (Some(holder), _) => holder == label,
            (None, None) => true,
            // Derangements ask this for every block, and have one avoider for each place.
            (None, Some(avoider)) if self.also_avoided.is_empty() => avoider != label,
            (None, Some(avoider)) => {
                avoider != label && self.also_avoided.from(label, place).first() != Some(&place)
            }
        }
    }
}

/// The labels that have elements, and are not in the ascending `set`.
fn labels_outside(set: &Set, rules: &Rules) -> impl Iterator<Item = Label> {
    let labels = rules.labels.iter().positions(|label| !label.ids.is_empty());
    labels.filter(|label| set.binary_search(label).is_err())
}
