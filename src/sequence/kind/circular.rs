//! The first of each row's rotations.

use super::definition::Definition;
use crate::family::circles::Circular;
use crate::sequence::numbering::Sequence;

pub const KIND: Definition = Definition {
    details: None,
    takes: &["reversible"],
    instead_of_rules: Some(
        "--fix 1 A. The last place is then beside A too, so --apart 'A B' also needs --avoid -1 B",
    ),
    leaves_out: Some("another row that is the same, turned, comes first. Give that"),
    may_repeat: false,
    reorders: true,
    sequence: |request| {
        let (elements, is_reversible) =
            (request.different()?, request.kinds.contains(&"reversible"));
        Ok(Sequence::new(Circular { elements, is_reversible }, request.lengths.clone()))
    },
};
