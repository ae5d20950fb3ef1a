//! Which elements cannot be run without which others.

use crate::rule::Label;

/// For each label, those directly before it in some chain.
#[derive(Clone)]
pub struct Needs(Vec<Vec<Label>>);

impl Needs {
    /// Every label is below `labels`.
    pub fn new(labels: usize, chains: &[Vec<Label>]) -> Self {
        let mut earlier: Vec<Vec<Label>> = vec![Vec::new(); labels];
        for link in chains.iter().flat_map(|chain| chain.windows(2)) {
            earlier[link[1]].push(link[0]);
        }
        Self(earlier)
    }

    /// Whether no chain puts anything before `label`.
    pub fn can_run_alone(&self, label: Label) -> bool {
        self.0[label].is_empty()
    }

    /// For each label, whether the chains put it before one of `wanted`, however indirectly.
    pub(super) fn of(&self, mut wanted: Vec<Label>) -> Vec<bool> {
        let mut is_needed = vec![false; self.0.len()];
        while let Some(label) = wanted.pop() {
            for &earlier in &self.0[label] {
                if !is_needed[earlier] {
                    is_needed[earlier] = true;
                    wanted.push(earlier);
                }
            }
        }
        is_needed
    }
}
