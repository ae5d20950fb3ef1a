//! Joining the labels that no rule tells apart.
//!
//! All labels start in one class, and each set that a rule names cuts the classes that it touches
//! in two. This is partition refinement (Paige and Tarjan, "Three Partition Refinement Algorithms",
//! 1987), which takes time in proportion to the sets. Take `before 'a b' 'c d e'` and `avoid 1 e`:
//!
//! | after the set | classes |
//! |---|---|
//! | `a b` | `a b`, `c d e` |
//! | `c d e` | the same |
//! | `e` | `a b`, `c d`, `e` |

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::family::ruled::rules::Setup;
use crate::family::stock::Stock;
use crate::rule::{Demands, Label, Place, Set};

/// A setup that has the same rows, and as few labels as its sets allow. Each of its sets is
/// ascending, and has no label twice.
pub fn merge(setup: Setup) -> Setup {
    let old = &*setup.labels;
    let mut demands = setup.demands.with_lists_spelt_out(&setup.elements());
    demands.avoided = one_set_for_each_place(demands.avoided);
    let class_of = classes(old.copies.len(), &mut demands);

    let new = Stock::of(old.ids.iter().map(|&label| class_of[label as usize]));
    let renamed = |&label: &Label| new.ids[old.firsts[label]] as Label;
    for set in demands.sets_mut() {
        *set = set.iter().map(renamed).sorted_unstable().dedup().collect();
    }
    Setup { labels: Arc::new(new), demands: Arc::new(demands), ..setup }
}

/// Joins the sets that avoid the same place, as it does not matter which rule keeps a label away.
fn one_set_for_each_place(mut avoided: Vec<(Place, Set)>) -> Vec<(Place, Set)> {
    avoided.sort_by_key(|(place, _)| place.0);
    let of_one_place = avoided.chunk_by(|a, b| a.0 == b.0);
    of_one_place
        .map(|rules| (rules[0].0, rules.iter().flat_map(|(_, set)| set).copied().collect()))
        .collect()
}

/// By label: a number that two labels share if they are in the same sets of `demands`.
fn classes(labels: usize, demands: &mut Demands) -> Vec<usize> {
    if demands.derange {
        // Each label avoids places of its own.
        return (0..labels).collect();
    }
    let mut class_of: Vec<usize> = vec![0; labels];
    let mut unused_class: usize = 1;
    for set in demands.sets_mut() {
        // By class: the new class of those of its labels that are in the set.
        let mut inside: FxHashMap<usize, usize> = FxHashMap::default();
        for &label in set.iter().unique() {
            let next = unused_class + inside.len();
            class_of[label] = *inside.entry(class_of[label]).or_insert(next);
        }
        unused_class += inside.len();
    }
    class_of
}
