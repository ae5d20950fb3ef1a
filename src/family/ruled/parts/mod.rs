//! Treating elements that are always side by side as one element.
//!
//! Such elements are a *group*: one of the layers that chains put in a fixed order, or a
//! cluster of `Together` lists. A full row then falls into *parts*, which are smaller problems: the
//! inside of each group, and the *outer* row, in which each group takes one place.
//!
//! With `together 'a b'`, `together 'c d e'` and `before c e` on `a b c d e f`:
//!
//! | part | elements | rules | rows |
//! |---|---|---|---|
//! | outer | `(a b)`, `(c d e)`, `f` | | 6 |
//! | inner | `a b` | | 2 |
//! | inner | `c d e` | `before c e` | 3 |
//!
//! Each of the 6 · 2 · 3 rows of the whole comes from one row of each part. A rule that reaches
//! across parts, such as `apart 'b c'`, must still be tested on the whole row.

mod part;
mod share;

use std::sync::Arc;

use super::clusters::Clusters;
use super::layers::Layer;
use super::problem::{Constraint, Problem};
use super::rules::Rules;
use crate::algo::Id;
use crate::family::draw::Draw;
use crate::rule::{Label, Watcher};
use part::Part;
pub use share::Gaps;
use share::{Group, Sharer};

/// Parts are split again, but only so deep: overlapping lists can give up one element a level.
const DEEPEST: usize = 8;

/// A problem in its parts.
pub struct Split {
    outer: Part,
    inner: Vec<Part>,
    /// By id in the outer row: the group that the id stands for, if it stands for one.
    groups: Vec<Option<usize>>,
    /// No rule reaches across parts.
    pub is_complete: bool,
}

impl Split {
    /// The parts of `problem`, unless it has no group or plainly no row.
    pub fn of(problem: &Problem, gaps: Gaps) -> Option<Self> {
        if !problem.is_full || problem.nesting >= DEEPEST {
            return None;
        }
        let rules = &problem.rules;
        // Layers come first, as their places are known.
        let mut groups = groups_of_layers(problem);
        if groups.is_empty() {
            groups = groups_of_clusters(rules);
        }
        if groups.is_empty() {
            return None;
        }
        let sharer = Sharer::new(problem, &groups);
        let shares = sharer.share(gaps);

        let loose = (0..rules.labels.len()).filter(|&label| sharer.group_of[label].is_none());
        let mut outer_elements: Vec<Id> =
            loose.flat_map(|label| rules.elements_of(label)).collect();
        let mut inner: Vec<Part> = Vec::new();
        for (group, demands) in groups.iter().zip(shares.inner) {
            let labels = group.labels.iter();
            let elements: Vec<Id> = labels.flat_map(|&label| rules.elements_of(label)).collect();
            outer_elements.push(elements[0]);
            inner.push(Part::new(problem, &elements, demands)?);
        }
        let outer = Part::new(problem, &outer_elements, shares.outer)?;
        let group_of = |&id: &Id| sharer.group_of[rules.label_of[id as usize]];
        let groups = outer.ids.iter().map(group_of).collect();
        Some(Self { outer, inner, groups, is_complete: shares.are_complete })
    }

    /// The problem of each group, and last that of the outer row.
    pub fn problems(&self) -> impl Iterator<Item = &Arc<Problem>> {
        self.inner.iter().chain([&self.outer]).map(|part| &part.problem)
    }

    /// Whole rows, put together from the `draws` for each of the [`Self::problems`].
    pub fn join(self, mut draws: Vec<Draw>) -> Draw {
        let mut draw_outer = draws.pop().expect("the outer row has a draw");
        let mut outer_row: Vec<Id> = Vec::new();
        let mut inner_row: Vec<Id> = Vec::new();
        Box::new(move |dice, row| {
            row.clear();
            draw_outer(dice, &mut outer_row)?;
            for &outer_id in &outer_row {
                let Some(which) = self.groups[outer_id as usize] else {
                    row.push(self.outer.ids[outer_id as usize]);
                    continue;
                };
                draws[which](dice, &mut inner_row)?;
                let ids = &self.inner[which].ids;
                row.extend(inner_row.iter().map(|&id| ids[id as usize]));
            }
            Ok(())
        })
    }
}

/// The layers that have a choice inside, if there are several layers.
fn groups_of_layers(problem: &Problem) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    if !problem.has(Constraint::Chains) {
        return groups;
    }
    for Layer { labels, places } in problem.layers().several() {
        let ids: usize = labels.iter().map(|&label| problem.rules.labels[label].ids.len()).sum();
        if ids > 1 {
            let (start, elements) = (Some(places.start), places.len());
            groups.push(Group { labels: labels.clone(), start, elements });
        }
    }
    groups
}

fn groups_of_clusters(rules: &Rules) -> Vec<Group> {
    if !rules.holds_some_together() {
        return Vec::new();
    }
    let mut clusters = Clusters::new(rules.labels.iter().map(|label| label.elements).collect());
    for watch in rules.watches.iter().filter(|watch| watch.watcher == Watcher::Together) {
        clusters.join(&watch.labels);
    }
    let group = |labels: Vec<Label>| {
        let elements = rules.size_of(&labels);
        Group { labels, start: None, elements }
    };
    clusters.labels().into_iter().map(group).collect()
}
