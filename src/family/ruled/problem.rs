//! The rules, laid on the places of rows of one length.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::family::ruled::rules::Rules;
use crate::rule::Label;

/// Some places for each of a few labels, ascending.
#[derive(Default)]
pub struct Places(FxHashMap<Label, Vec<usize>>);

impl Places {
    /// Those of `label` from `first` on.
    pub fn from(&self, label: Label, first: usize) -> &[usize] {
        let places = self.0.get(&label).map_or(&[][..], Vec::as_slice);
        &places[places.partition_point(|&place| place < first)..]
    }

    pub fn iter(&self) -> impl Iterator<Item = (Label, &[usize])> {
        self.0.iter().map(|(&label, places)| (label, &places[..]))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

pub struct Problem {
    pub rules: Arc<Rules>,
    pub length: usize,
    /// Every row uses every element.
    pub is_full: bool,
    /// By place: the label that it must hold. `pinned` has the same by label.
    pub fixed: Vec<Option<Label>>,
    pub pinned: Places,
    /// By place: a label that it must not hold, whose *home* it is. Fixed places are no homes.
    pub home: Vec<Option<Label>>,
    /// The further places that labels must not take. Homes are much cheaper to count.
    pub avoided: Places,
    /// The labels that have homes, each with its homes and elements in sum, most first.
    pub with_homes: Vec<(Label, usize)>,
    /// The labels that a row must hold, and might not by the above. Ascending.
    pub required: Vec<Label>,
    /// Nothing above plainly contradicts anything else.
    pub is_possible: bool,
}

impl Problem {
    pub fn new(rules: Arc<Rules>, length: usize) -> Self {
        let (demands, input) = (&rules.setup.demands, &rules.setup.labels.ids);
        let (is_full, mut is_possible) =
            (length == rules.elements && rules.setup.repeat_up_to.is_none(), true);
        let mut fixed: Vec<Option<Label>> = vec![None; length];
        for &(place, label) in &demands.fixed {
            is_possible &=
                place.within(length).is_some_and(|at| *fixed[at].get_or_insert(label) == label);
        }
        let mut pinned = Places::default();
        for (place, label) in fixed.iter().enumerate() {
            label.inspect(|&label| pinned.0.entry(label).or_default().push(place));
        }
        is_possible &=
            pinned.iter().all(|(label, places)| places.len() <= rules.labels[label].elements);

        let deranged = (0..length).zip(input).filter(|_| demands.derange);
        let named = demands
            .avoided
            .iter()
            .filter_map(|&(place, label)| Some((place.within(length)?, label)));
        let (mut home, mut avoided) = (vec![None; length], Places::default());
        for (place, label) in deranged
            .map(|(place, &label)| (place, label as Label))
            .chain(named.sorted_unstable().dedup())
        {
            match fixed[place] {
                Some(holder) => is_possible &= holder != label,
                None if *home[place].get_or_insert(label) == label => {}
                None => avoided.0.entry(label).or_default().push(place),
            }
        }
        let homes = home.iter().flatten().copied().sorted_unstable().dedup_with_count();
        let with_homes = homes.map(|(homes, label)| (label, homes + rules.labels[label].elements));
        let with_homes = with_homes.sorted_by_key(|&(_, weight)| Reverse(weight)).collect();

        let may_lack = |label: &Label| !is_full && pinned.from(*label, 0).is_empty();
        let required: Vec<Label> =
            demands.required.iter().copied().filter(may_lack).sorted_unstable().dedup().collect();
        is_possible &= required.len() + fixed.iter().flatten().count() <= length;
        Self {
            rules,
            length,
            is_full,
            fixed,
            pinned,
            home,
            avoided,
            with_homes,
            required,
            is_possible,
        }
    }

    /// Whether `label` may stand at `place`, whatever stands elsewhere.
    #[inline]
    pub fn admits(&self, place: usize, label: Label) -> bool {
        match (self.fixed[place], self.home[place]) {
            (Some(holder), _) => holder == label,
            (None, None) => true,
            // Derangements ask this for every block, and have only homes.
            (None, Some(home)) if self.avoided.is_empty() => home != label,
            (None, Some(home)) => {
                home != label && self.avoided.from(label, place).first() != Some(&place)
            }
        }
    }
}
