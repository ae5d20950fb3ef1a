//! Some elements of a problem, as a problem of their own.

use std::sync::Arc;

use itertools::Itertools;

use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::{Rules, Setup};
use crate::family::stock::Stock;
use crate::rule::{Demands, Label};

/// A problem for full rows, whose ids and labels are numbered afresh.
pub struct Part {
    pub problem: Arc<Problem>,
    /// By id in the part: the id in the whole.
    pub ids: Vec<Id>,
}

impl Part {
    /// The part of `whole` that has these `elements`, under `demands` on the labels of the whole.
    /// There is none if the demands plainly allow no row.
    pub fn new(whole: &Problem, elements: &[Id], mut demands: Demands) -> Option<Self> {
        let stock = Stock::of(elements);
        let ids: Vec<Id> = stock.firsts.iter().map(|&first| elements[first]).collect();
        let whole_labels = elements.iter().map(|&id| whole.rules.label_of[id as usize]);
        let (labels, numbers) = Stock::with_lookup(whole_labels);
        for set in demands.sets_mut() {
            *set = set.iter().map(|label| numbers[label] as Label).sorted().collect();
        }
        let setup = Setup::for_full_rows(Arc::new(stock), Arc::new(labels), demands);
        let rules = Rules::new(setup).ok()?;
        let mut problem = Problem::new(Arc::new(rules), elements.len());
        if !problem.is_possible {
            return None;
        }
        problem.nesting = whole.nesting + 1;
        Some(Self { problem: Arc::new(problem), ids })
    }
}
