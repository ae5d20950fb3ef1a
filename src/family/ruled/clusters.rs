//! The largest sets of labels that `Together` lists hold side by side.
//!
//! Two lists that share a label stand side by side as one *cluster*: `a b` and `b c` make `a b c`.
//! A cluster of all the elements would say nothing, so a list that would complete one is left out.

use itertools::Itertools;

use crate::rule::Label;

/// Labels joined into clusters, as the trees of Galler and Fischer ("An Improved Equivalence
/// Algorithm", 1964).
pub struct Clusters {
    /// By label: a label of the same cluster that is nearer its root. A root has itself.
    parents: Vec<Label>,
    /// By root: the elements of its cluster.
    elements: Vec<usize>,
    all_elements: usize,
    /// By label: some list that was joined has it.
    is_listed: Vec<bool>,
}

impl Clusters {
    /// Starts with each label by itself, given how many `elements` each has.
    pub fn new(elements: Vec<usize>) -> Self {
        Self {
            parents: (0..elements.len()).collect(),
            all_elements: elements.iter().sum(),
            is_listed: vec![false; elements.len()],
            elements,
        }
    }

    /// Joins the clusters that `list` touches, unless they hold every element. Returns whether
    /// they were joined.
    pub fn join(&mut self, list: &[Label]) -> bool {
        let roots: Vec<Label> = list.iter().map(|&label| self.root(label)).unique().collect();
        let elements: usize = roots.iter().map(|&root| self.elements[root]).sum();
        // The largest cluster takes in the others, which keeps every tree shallow.
        let largest = roots.iter().copied().max_by_key(|&root| self.elements[root]);
        let Some(largest) = largest else { return true };
        if elements == self.all_elements {
            return false;
        }
        for root in roots {
            self.parents[root] = largest;
        }
        self.elements[largest] = elements;
        for &label in list {
            self.is_listed[label] = true;
        }
        true
    }

    /// The labels of each cluster, ascending.
    pub fn labels(&self) -> Vec<Vec<Label>> {
        let mut by_root: Vec<Vec<Label>> = vec![Vec::new(); self.parents.len()];
        for label in self.is_listed.iter().positions(|&is_listed| is_listed) {
            by_root[self.root(label)].push(label);
        }
        by_root.retain(|labels| !labels.is_empty());
        by_root
    }

    fn root(&self, mut label: Label) -> Label {
        while self.parents[label] != label {
            label = self.parents[label];
        }
        label
    }
}
