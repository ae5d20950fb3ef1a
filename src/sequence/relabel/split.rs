//! Giving copies labels of their own, where a chain goes by position in the input.
//!
//! Interleave the lists `a b` and `a c`, under `avoid 1 a`. The two `a`s share the label 0, but only
//! the first must come before `b`:
//!
//! | input | `a` | `b` | `a` | `c` | chains | kept from place 1 |
//! |---|---|---|---|---|---|---|
//! | labels before | 0 | 1 | 0 | 2 | by position | 0 |
//! | labels after | 0 | 1 | 2 | 3 | 0 1, and 2 3 | 0 and 2 |

use std::sync::Arc;

use itertools::Itertools;

use super::links;
use crate::family::ruled::rules::Setup;
use crate::family::stock::Stock;
use crate::rule::{Label, Place, Set};
use crate::sequence::refusal::Refusal;

/// A setup that has the same rows, and whose chains all go by label.
pub fn split(setup: Setup) -> Result<Setup, Refusal> {
    if !setup.demands.go_by_position() {
        return Ok(setup);
    }
    let old = &*setup.labels;
    let chains = setup.demands.chains_of_positions(&old.positions());
    // A chained element is keyed by its position too, which gives it a label of its own.
    let mut own_position: Vec<Option<usize>> = vec![None; old.ids.len()];
    for &position in chains.iter().flatten() {
        own_position[position] = Some(position);
    }
    let new = Stock::of(old.ids.iter().zip(own_position));
    // By old label: the new labels that it is split into.
    let mut parts: Vec<Set> = vec![Vec::new(); old.copies.len()];
    for (part, &position) in new.firsts.iter().enumerate() {
        parts[old.ids[position] as usize].push(part);
    }

    let mut demands = setup.demands.with_lists_spelt_out(&setup.elements());
    if demands.derange {
        // A place avoids its own label, but must also avoid the other parts of its old one.
        for (&label, place) in old.ids.iter().zip(1..) {
            if parts[label as usize].len() > 1 {
                demands.avoided.push((Place(place), vec![label as Label]));
            }
        }
    }
    // Each label in a set is replaced by all its parts, so the growth is checked first.
    let growth = demands.sets_mut().flatten().map(|label| parts[*label].len() - 1);
    links::check(growth.sum())?;
    for set in demands.sets_mut() {
        *set = set.iter().flat_map(|&label| &parts[label]).copied().collect();
    }

    demands.in_input_order.clear();
    demands.interleavings.clear();
    for chain in chains {
        let steps = chain.into_iter().map(|position| vec![new.ids[position] as Label]);
        demands.chains.push(steps.collect_vec());
    }
    Ok(Setup { labels: Arc::new(new), demands: Arc::new(demands), ..setup })
}
