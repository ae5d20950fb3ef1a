//! Rows in which an element may recur.

use super::definition::Definition;
use crate::family::repetition::Repetition;
use crate::sequence::numbering::Sequence;

pub const KIND: Definition = Definition {
    details: Some("Rows may then be longer than the input, up to 1,000,000."),
    takes: &[],
    instead_of_rules: None,
    leaves_out: None,
    may_repeat: true,
    reorders: false,
    sequence: |request| {
        if !request.rules.is_empty() {
            return request.ruled();
        }
        Ok(Sequence::new(Repetition { elements: request.ids() }, request.lengths.clone()))
    },
};
