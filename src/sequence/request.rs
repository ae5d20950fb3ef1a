//! A description with its lengths settled: what a family is made from.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::check;
use super::numbering::Sequence;
use super::refusal::Refusal;
use crate::family::ruled::Ruled;
use crate::family::ruled::rules::{Rules, Setup};
use crate::family::stock::Stock;
use crate::rule::definition::Rule;
use crate::rule::demands::Label;

pub struct Request<'a> {
    pub elements: usize,
    pub unique: Option<&'a Arc<Stock>>,
    pub lengths: RangeInclusive<usize>,
    /// The lengths were asked for, and are not just that of a full row.
    pub has_length: bool,
    /// The length of the longest row, if elements may recur without limit.
    pub repeat_up_to: Option<usize>,
    /// By name.
    pub kinds: Vec<&'static str>,
    pub rules: &'a [Rule<Label>],
    pub labels: Option<&'a Arc<Stock>>,
}

impl Request<'_> {
    /// The ids that rows are made of.
    pub fn stock(&self) -> Arc<Stock> {
        Stock::or_distinct(self.unique, self.elements)
    }

    pub fn ids(&self) -> usize {
        self.unique.map_or(self.elements, |stock| stock.copies.len())
    }

    pub fn copies(&self) -> Vec<u32> {
        self.unique.map_or_else(|| vec![1; self.elements], |stock| stock.copies.clone())
    }

    /// The number of elements, which must all count as different.
    pub fn different(&self) -> Result<usize, Refusal> {
        Some(self.elements).filter(|&elements| elements == self.ids()).ok_or(Refusal::EqualElements)
    }

    /// Dictionary order less the rows that break a rule.
    pub fn ruled(&self) -> Result<Sequence, Refusal> {
        let rules = self.indexed_rules()?;
        let lengths = rules.shortest().max(*self.lengths.start())..=*self.lengths.end();
        Ok(Sequence::new(Ruled::new(rules), lengths))
    }

    pub fn indexed_rules(&self) -> Result<Rules, Refusal> {
        let has_short_rows = *self.lengths.start() < self.elements || self.repeat_up_to.is_some();
        let setup = Setup {
            stock: self.stock(),
            labels: self.labels.cloned().unwrap_or_default(),
            demands: Arc::new(check::demands(self.rules, &self.lengths, has_short_rows)?),
            has_short_rows,
            repeat_up_to: self.repeat_up_to,
        };
        Rules::new(setup).map_err(|cycle| check::blame(self.rules, cycle))
    }
}
