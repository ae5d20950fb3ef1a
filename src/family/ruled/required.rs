//! Required sets of several labels: a row must hold some label of each.
//!
//! A single required label is simpler, as the row is lost once that label is. The search and the
//! counter keep track of those with the label itself.

use crate::rule::{Label, Set};

/// The sets that the rows of one problem could lack. They are known by their index in `sets`.
#[derive(Default)]
pub struct RequiredSets {
    pub sets: Vec<Set>,
    /// So many of the first sets each need a place of their own: they share no label with each
    /// other, or with the required and the fixed labels.
    pub separate: usize,
    /// By label: the sets that have it, ascending. Without sets the table is empty.
    sets_of: Vec<Vec<usize>>,
}

impl RequiredSets {
    pub fn new(separate: Vec<Set>, overlapping: Vec<Set>, labels: usize) -> Self {
        if separate.is_empty() && overlapping.is_empty() {
            return Self::default();
        }
        let mut this =
            Self { separate: separate.len(), sets: separate, sets_of: vec![Vec::new(); labels] };
        this.sets.extend(overlapping);
        for (which, set) in this.sets.iter().enumerate() {
            for &label in set {
                this.sets_of[label].push(which);
            }
        }
        this
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// The sets that have `label`, ascending.
    #[inline]
    pub fn with(&self, label: Label) -> &[usize] {
        self.sets_of.get(label).map_or(&[], Vec::as_slice)
    }
}

/// Which of the required sets the filled places of a row meet.
pub struct Met {
    /// By set: the places that hold one of its labels.
    places: Vec<u32>,
    /// The sets that have no such place.
    pub lacking: usize,
}

impl Met {
    /// For a row whose places are all empty.
    pub fn none_of(required: &RequiredSets) -> Self {
        Self { places: vec![0; required.sets.len()], lacking: required.sets.len() }
    }

    pub fn lacks(&self, set: usize) -> bool {
        self.places[set] == 0
    }

    /// The sets that the row lacks, and that `label` would meet.
    pub fn lacking_with(
        &self,
        required: &RequiredSets,
        label: Label,
    ) -> impl Iterator<Item = usize> {
        required.with(label).iter().copied().filter(|&set| self.lacks(set))
    }

    #[inline]
    pub fn put(&mut self, required: &RequiredSets, label: Label) {
        for &set in required.with(label) {
            self.lacking -= usize::from(self.lacks(set));
            self.places[set] += 1;
        }
    }

    #[inline]
    pub fn take_out(&mut self, required: &RequiredSets, label: Label) {
        for &set in required.with(label) {
            self.places[set] -= 1;
            self.lacking += usize::from(self.lacks(set));
        }
    }

    /// Empties all the places.
    pub fn clear(&mut self) {
        self.places.fill(0);
        self.lacking = self.places.len();
    }
}
