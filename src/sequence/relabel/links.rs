//! The limit on what rules on sets are spelt out to. A *link* is a pair of two labels that a chain
//! orders, or of a label and a place that it avoids.

use crate::family::ruled::rules::Setup;
use crate::rule::Demands;
use crate::sequence::refusal::{MOST_LINKS, Refusal};

/// How many links the engine makes of `setup`.
pub fn count(setup: &Setup) -> usize {
    let Demands { chains, fixed, avoided, .. } = &*setup.demands;
    let mut links: usize = avoided.iter().map(|(_, set)| set.len()).sum();
    // A place that is fixed to several labels is avoided by all the others.
    let loosely_fixed = fixed.iter().filter(|(_, set)| set.len() != 1).count();
    links = links.saturating_add(loosely_fixed.saturating_mul(setup.labels.copies.len()));
    for chain in chains {
        // A step is linked to the step before it, and in short rows to all the earlier steps.
        let mut linked: usize = 0;
        for step in chain {
            links = links.saturating_add(linked.saturating_mul(step.len()));
            linked = if setup.has_short_rows { linked + step.len() } else { step.len() };
        }
    }
    links
}

pub fn check(links: usize) -> Result<(), Refusal> {
    if links > MOST_LINKS { Err(Refusal::TooManyLinks) } else { Ok(()) }
}
