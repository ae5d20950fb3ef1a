//! Which rows are wanted, as one plain value, and the one function that makes a sequence of it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::check;
use super::kind::Kind;
use super::numbering::Sequence;
use super::refusal::Refusal;
use super::request::Request;
use crate::algo::mirror::Mirror;
use crate::algo::registry::Algorithm;
use crate::family::cover::{Cover, Listed};
use crate::family::dictionary::Dictionary;
use crate::family::stock::Stock;
use crate::family::subsets::Subsets;
use crate::rule::definition::Rule;
use crate::rule::demands::Label;

/// The most places in a row whose elements may repeat.
const LONGEST_REPEATING: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lengths {
    pub shortest: usize,
    /// Without one, it is that of a full row.
    pub longest: Option<usize>,
}

impl From<RangeInclusive<usize>> for Lengths {
    fn from(lengths: RangeInclusive<usize>) -> Self {
        Self { shortest: *lengths.start(), longest: Some(*lengths.end()) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Description {
    pub elements: usize,
    /// The elements by value, if equal ones are interchangeable.
    pub unique: Option<Arc<Stock>>,
    /// Without one, the other choices decide.
    pub algorithm: Option<Algorithm>,
    /// Without these, rows are full.
    pub lengths: Option<Lengths>,
    pub kinds: Vec<Kind>,
    pub rules: Vec<Rule<Label>>,
    /// The elements by the label that rules know them by. It is set wherever rules were asked
    /// for, so that an empty list of them keeps the order that any other has.
    pub labels: Option<Arc<Stock>>,
    pub cover: Option<Cover>,
}

impl Description {
    /// Checks the description and chooses its family. Only a cover takes any time.
    pub fn sequence(&self) -> Result<Sequence, Refusal> {
        let (n, algorithm, lengths) = (self.elements, self.algorithm()?, self.lengths()?);
        let request = Request {
            elements: n,
            unique: self.unique.as_ref(),
            lengths: lengths.clone(),
            has_length: self.lengths.is_some(),
            repeat_up_to: self.may_repeat().then_some(*lengths.end()),
            kinds: self.kinds.iter().map(|kind| kind.name()).collect(),
            rules: &self.rules,
            labels: self.labels.as_ref(),
        };
        if let Some(cover) = self.cover {
            return Ok(Sequence::new(self.cover(cover, &request)?, lengths));
        }
        if let Some(kind) = self.leading_kind()? {
            return (kind.definition().sequence)(&request);
        }
        // The dictionary orders have their own way with short rows and with repeats.
        let is_plain = request.ids() == n && *lengths.start() >= n;
        Ok(match algorithm {
            _ if !self.rules.is_empty() => request.ruled()?,
            Algorithm::Lex if !is_plain => {
                Sequence::new(Dictionary::new(request.copies()), lengths)
            }
            Algorithm::ReverseColex if !is_plain => {
                let backwards: Vec<u32> = request.copies().into_iter().rev().collect();
                Sequence::new(Mirror(Dictionary::new(backwards)), lengths)
            }
            _ => Sequence::new(Subsets::new(algorithm.order(), n), lengths),
        })
    }

    /// The ids that rows are made of.
    pub fn stock(&self) -> Arc<Stock> {
        Stock::or_distinct(self.unique.as_ref(), self.elements)
    }

    /// Whether an element may recur without limit.
    pub fn may_repeat(&self) -> bool {
        self.kinds.iter().any(|kind| kind.definition().may_repeat)
    }

    /// The lengths asked for, less those that the elements do not reach. It may be empty.
    pub fn lengths(&self) -> Result<RangeInclusive<usize>, Refusal> {
        let values = self.unique.as_ref().filter(|_| self.may_repeat());
        let full = values.map_or(self.elements, |stock| stock.copies.len());
        let Lengths { shortest, longest } = self.lengths.unwrap_or((full..=full).into());
        match longest.unwrap_or(full) {
            longest if !self.may_repeat() => Ok(shortest..=longest.min(full)),
            longest @ ..=LONGEST_REPEATING => Ok(shortest..=longest),
            _ => Err(Refusal::TooLong),
        }
    }

    /// The kind that takes all the others, and the rules.
    fn leading_kind(&self) -> Result<Option<Kind>, Refusal> {
        let leads = |kind: &Kind| {
            (kind.definition().instead_of_rules.is_none() || self.labels.is_none())
                && self.kinds.iter().all(|&other| kind.takes(other))
        };
        match self.kinds.iter().copied().find(leads) {
            None if !self.kinds.is_empty() => {
                Err(Refusal::Mix("one of these kinds of row takes no other kind, or no rules"))
            }
            kind => Ok(kind),
        }
    }

    fn algorithm(&self) -> Result<Algorithm, Refusal> {
        let (needs_lex, is_unique) =
            (self.labels.is_some() || !self.kinds.is_empty(), self.unique.is_some());
        match self.algorithm {
            None if !needs_lex && !is_unique => Ok(Algorithm::Baruchel),
            None | Some(Algorithm::Lex) => Ok(Algorithm::Lex),
            Some(algorithm) if needs_lex => Err(Refusal::NeedsLex(algorithm)),
            Some(algorithm) if is_unique && algorithm != Algorithm::ReverseColex => {
                Err(Refusal::UniqueNeedsDictionary(algorithm))
            }
            Some(algorithm) => Ok(algorithm),
        }
    }

    fn cover(&self, cover: Cover, request: &Request<'_>) -> Result<Listed, Refusal> {
        let (n, chooses_rows) = (self.elements, self.algorithm.is_some() || self.lengths.is_some());
        if chooses_rows || self.unique.is_some() || !self.kinds.is_empty() {
            return Err(Refusal::Mix("a cover picks its own full rows"));
        }
        check::only_chains(&self.rules, cover)?;
        let rules = (!self.rules.is_empty()).then(|| request.indexed_rules()).transpose()?;
        let rules = rules.filter(|rules| !rules.ordered.is_empty());
        match (cover.most_elements(rules.is_some()), rules) {
            (most, _) if n > most => Err(Refusal::CoverTooLarge(most)),
            (_, Some(rules)) => Ok(cover.rows_under(&rules)),
            (_, None) => Ok(cover.rows(n)),
        }
    }
}
