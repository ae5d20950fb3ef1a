//! Which elements cannot be run without which others.

use crate::rule::{Chain, Label, Set};

/// For each label, the steps that are directly before it in some chain.
#[derive(Clone)]
pub struct Needs {
    /// The steps of all the chains, except the last of each.
    steps: Vec<Set>,
    /// By label: indices in `steps`.
    earlier_steps: Vec<Vec<usize>>,
}

impl Needs {
    /// Every label is below `labels`.
    pub fn new(labels: usize, chains: &[Chain]) -> Self {
        let mut steps: Vec<Set> = Vec::new();
        let mut earlier_steps: Vec<Vec<usize>> = vec![Vec::new(); labels];
        for link in chains.iter().flat_map(|chain| chain.windows(2)) {
            for &label in &link[1] {
                earlier_steps[label].push(steps.len());
            }
            steps.push(link[0].clone());
        }
        Self { steps, earlier_steps }
    }

    /// Whether no chain puts anything before `label`.
    pub fn can_run_alone(&self, label: Label) -> bool {
        self.earlier_steps[label].is_empty()
    }

    /// For each label, whether the chains put it before one of `wanted`, however indirectly.
    pub(super) fn of(&self, mut wanted: Vec<Label>) -> Vec<bool> {
        let mut is_needed = vec![false; self.earlier_steps.len()];
        let mut is_step_needed = vec![false; self.steps.len()];
        while let Some(label) = wanted.pop() {
            for &step in &self.earlier_steps[label] {
                if is_step_needed[step] {
                    continue;
                }
                is_step_needed[step] = true;
                for &earlier in &self.steps[step] {
                    is_needed[earlier] = true;
                    wanted.push(earlier);
                }
            }
        }
        is_needed
    }
}
