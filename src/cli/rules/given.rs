//! The rules of a command, with what messages need to know of each.

use std::sync::Arc;

use crate::family::stock::Stock;
use crate::render::Element;
use crate::rule::{Label, Rule};

/// The rules that were given.
#[derive(Clone, Default)]
pub struct Given {
    pub rules: Vec<Rule<Label>>,
    /// The source of each rule.
    pub sources: Vec<Source>,
    /// The label of each element. It is `None` unless a flag asked for rules.
    pub labels: Option<Arc<Stock>>,
}

impl Given {
    /// Adds the rule of `--interleave`, for `elements` that are lists of these `sizes`.
    pub fn interleave(&mut self, elements: &[Element], sizes: &[usize]) {
        if self.labels.is_none() {
            self.labels = Some(Arc::new(Stock::of(elements.iter().map(|element| &element.text))));
        }
        self.rules.push(Rule::interleave(sizes.iter().copied()));
        self.sources.push(Source::default());
    }
}

/// Where a rule and its groups came from.
#[derive(Clone, Default)]
pub struct Source {
    /// How a message about the rule starts: with its file and line, or for a flag with nothing.
    pub origin: String,
    /// If the rule goes by a field, the value of that field in each of the rule's groups.
    pub group_values: Vec<Vec<u8>>,
}
