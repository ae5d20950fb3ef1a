//! Treating elements that are always side by side as one element.
//!
//! Such elements are a *bundle*: one of the blocks that chains put in a fixed order, or a
//! cluster of `Together` lists. A full row then falls into *parts*, which are smaller problems: the
//! inside of each bundle, and the *outer* row, in which each bundle takes one place.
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

use super::blocks::Block;
use super::clusters::Clusters;
use super::problem::{Constraint, Problem};
use super::rules::Rules;
use crate::algo::Id;
use crate::family::draw::Draw;
use crate::rule::{Label, Watcher};
use part::Part;
pub use share::Gaps;
use share::{Bundle, Sharer};

/// Parts are split again, but only so deep: overlapping lists can give up one element a level.
const DEEPEST: usize = 8;

/// A problem in its parts.
pub struct Split {
    outer: Part,
    inner: Vec<Part>,
    /// By id in the outer row: the bundle that the id stands for, if it stands for one.
    bundles: Vec<Option<usize>>,
    /// No rule reaches across parts.
    pub is_complete: bool,
}

impl Split {
    /// The parts of `problem`, unless it has no bundle or plainly no row.
    pub fn of(problem: &Problem, gaps: Gaps) -> Option<Self> {
        if !problem.is_full || problem.nesting >= DEEPEST {
            return None;
        }
        let rules = &problem.rules;
        // Blocks come first, as their places are known.
        let mut bundles = bundles_of_blocks(problem);
        if bundles.is_empty() {
            bundles = bundles_of_clusters(rules);
        }
        if bundles.is_empty() {
            return None;
        }
        let sharer = Sharer::new(problem, &bundles);
        let shares = sharer.share(gaps);

        let loose = (0..rules.labels.len()).filter(|&label| sharer.bundle_of[label].is_none());
        let mut outer_elements: Vec<Id> =
            loose.flat_map(|label| rules.elements_of(label)).collect();
        let mut inner: Vec<Part> = Vec::new();
        for (bundle, demands) in bundles.iter().zip(shares.inner) {
            let labels = bundle.labels.iter();
            let elements: Vec<Id> = labels.flat_map(|&label| rules.elements_of(label)).collect();
            outer_elements.push(elements[0]);
            inner.push(Part::new(problem, &elements, demands)?);
        }
        let outer = Part::new(problem, &outer_elements, shares.outer)?;
        let bundle_of = |&id: &Id| sharer.bundle_of[rules.label_of[id as usize]];
        let bundles = outer.ids.iter().map(bundle_of).collect();
        Some(Self { outer, inner, bundles, is_complete: shares.are_complete })
    }

    /// The problem of each bundle, and last that of the outer row.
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
                let Some(which) = self.bundles[outer_id as usize] else {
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

/// The blocks that have a choice inside, if there are several blocks.
fn bundles_of_blocks(problem: &Problem) -> Vec<Bundle> {
    let mut bundles: Vec<Bundle> = Vec::new();
    if !problem.has(Constraint::Chains) {
        return bundles;
    }
    for Block { labels, places } in &problem.blocks().blocks {
        let ids: usize = labels.iter().map(|&label| problem.rules.labels[label].ids.len()).sum();
        if ids > 1 && places.len() < problem.length {
            let (start, elements) = (Some(places.start), places.len());
            bundles.push(Bundle { labels: labels.clone(), start, elements });
        }
    }
    bundles
}

fn bundles_of_clusters(rules: &Rules) -> Vec<Bundle> {
    if !rules.holds_some_together() {
        return Vec::new();
    }
    let mut clusters = Clusters::new(rules.labels.iter().map(|label| label.elements).collect());
    for watch in rules.watches.iter().filter(|watch| watch.watcher == Watcher::Together) {
        clusters.join(&watch.labels);
    }
    let bundle = |labels: Vec<Label>| {
        let elements = labels.iter().map(|&label| rules.labels[label].elements).sum();
        Bundle { labels, start: None, elements }
    };
    clusters.labels().into_iter().map(bundle).collect()
}
