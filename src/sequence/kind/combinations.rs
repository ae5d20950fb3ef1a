//! One row for each choice of elements, which it has in the input's order.

use std::sync::Arc;

use super::definition::Definition;
use crate::family::combinations::{Combinations, Pool};
use crate::sequence::check;
use crate::sequence::numbering::Sequence;
use crate::sequence::refusal::Refusal;

pub const KIND: Definition = Definition {
    details: Some("It needs --length."),
    takes: &["repeat"],
    instead_of_rules: None,
    leaves_out: Some("a combination has its elements in the input's order, and keeps any rules"),
    may_repeat: false,
    reorders: false,
    sequence: |request| {
        if !request.has_length {
            return Err(Refusal::CombinationsNeedLength);
        }
        let (stock, demands) = (request.stock(), check::demands_in_any_order(request.rules)?);
        let mut pool = Pool::new(&stock, request.repeat_up_to);
        if let Some(labels) = request.labels {
            pool = pool.under(&demands, &stock, labels);
        }
        let lengths = *request.lengths.start()..=pool.longest().min(*request.lengths.end());
        Ok(Sequence::new(Combinations(Arc::new(pool)), lengths))
    },
};
