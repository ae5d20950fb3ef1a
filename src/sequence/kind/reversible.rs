//! The first of each row and its reverse.

use super::definition::Definition;
use crate::family::circles::Reversible;
use crate::sequence::numbering::Sequence;

pub const KIND: Definition = Definition {
    details: None,
    takes: &[],
    instead_of_rules: Some("--before A B, which picks one direction"),
    leaves_out: Some("another row that is the same, turned, comes first. Give that"),
    may_repeat: false,
    reorders: true,
    sequence: |request| {
        Ok(Sequence::new(Reversible { elements: request.different()? }, request.lengths.clone()))
    },
};
