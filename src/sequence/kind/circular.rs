//! The first of each row's rotations.

use super::definition::Definition;
use crate::family::circles::Circular;
use crate::sequence::numbering::Sequence;

pub const KIND: Definition = Definition {
    details: None,
    takes: &["reversible"],
    instead_of_rules: Some(
        "seat one element with --fix 1 A in its place, and mind that place -1 is then beside A",
    ),
    leaves_out: Some("another row that is the same, turned, comes first. Give that"),
    is_endless: false,
    reorders: true,
    sequence: |request| {
        let (elements, is_reversible) =
            (request.different()?, request.kinds.contains(&"reversible"));
        Ok(Sequence::new(Circular { elements, is_reversible }, request.lengths.clone()))
    },
};
