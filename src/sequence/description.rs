//! Which rows are wanted, as one plain value, and the one function that makes a sequence of it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::check;
use super::kind::Kind;
use super::numbering::Sequence;
use super::refusal::Refusal;
use crate::algo::{Algorithm, Mirror};
use crate::family::circles::{Different, Necklaces, Symmetry};
use crate::family::combinations::{Combinations, Pool};
use crate::family::cover::{Cover, Listed};
use crate::family::dictionary::Dictionary;
use crate::family::repetition::Repetition;
use crate::family::ruled::Ruled;
use crate::family::ruled::rules::{Rules, Setup};
use crate::family::stock::Stock;
use crate::family::subsets::Subsets;
use crate::rule::{Label, Rule};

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
    /// Random rows need only be nearly uniform.
    pub is_approximate: bool,
}

impl Description {
    /// Checks the description and chooses its family. Only a cover takes any time.
    pub fn sequence(&self) -> Result<Sequence, Refusal> {
        let mut sequence = self.exact_sequence()?;
        // Necklaces of thousands of beads need annealing even without rules.
        let is_hard = !self.rules.is_empty()
            || self.has(Kind::Circular) && (self.may_repeat() || self.unique.is_some());
        if self.is_approximate && is_hard && !sequence.lengths().is_empty() {
            self.check_room()?;
            sequence.is_approximate = true;
        }
        Ok(sequence)
    }

    /// Fails if the numbers of copies show that no row keeps some rule.
    pub fn check_room(&self) -> Result<(), Refusal> {
        let lengths = self.lengths()?;
        if self.rules.is_empty() || lengths.is_empty() {
            return Ok(());
        }
        let is_circular = self.has(Kind::Circular);
        check::enough_room(&self.rules, &self.setup(&lengths)?, *lengths.start(), is_circular)
    }

    fn exact_sequence(&self) -> Result<Sequence, Refusal> {
        let (n, algorithm, lengths) = (self.elements, self.algorithm()?, self.lengths()?);
        let copies = || self.stock().copies.clone();
        let ids = self.unique.as_ref().map_or(n, |stock| stock.copies.len());
        if let Some(cover) = self.cover {
            return Ok(Sequence::new(self.cover(cover, &lengths)?, lengths));
        } else if self.has(Kind::Circular) || self.has(Kind::Reversible) {
            return self.circles(ids == n && !self.may_repeat(), lengths);
        } else if self.has(Kind::Combinations) {
            return self.combinations(lengths);
        } else if !self.rules.is_empty() {
            let rules = self.indexed_rules(&lengths)?;
            let lengths = rules.shortest().max(*lengths.start())..=*lengths.end();
            return Ok(Sequence::new(Ruled::new(rules), lengths));
        }
        // The dictionary orders have their own way with short rows and with repeats.
        let is_plain = ids == n && *lengths.start() >= n;
        Ok(match algorithm {
            _ if self.may_repeat() => Sequence::new(Repetition { elements: ids }, lengths),
            Algorithm::Lex if !is_plain => Sequence::new(Dictionary::new(copies()), lengths),
            Algorithm::ReverseColex if !is_plain => {
                let backwards: Vec<u32> = copies().into_iter().rev().collect();
                Sequence::new(Mirror(Dictionary::new(backwards)), lengths)
            }
            _ => Sequence::new(Subsets::new(algorithm.order(), n), lengths),
        })
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    /// The ids that rows are made of.
    pub fn stock(&self) -> Arc<Stock> {
        self.unique.clone().unwrap_or_else(|| Arc::new(Stock::distinct(self.elements)))
    }

    /// Whether an element may recur without limit.
    pub fn may_repeat(&self) -> bool {
        self.has(Kind::Repeat)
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

    fn circles(
        &self,
        are_different: bool,
        lengths: RangeInclusive<usize>,
    ) -> Result<Sequence, Refusal> {
        if self.has(Kind::Combinations) {
            return Err(Refusal::Mix("combinations have no order to turn"));
        }
        check::only_symmetric(&self.rules)?;
        let (is_circular, is_reversible) = (self.has(Kind::Circular), self.has(Kind::Reversible));
        let symmetry = Symmetry { is_circular, is_reversible };
        if are_different && self.rules.is_empty() {
            return Ok(Sequence::new(Different { elements: self.elements, symmetry }, lengths));
        }
        Ok(Sequence::new(Necklaces::new(symmetry, self.indexed_rules(&lengths)?), lengths))
    }

    fn combinations(&self, lengths: RangeInclusive<usize>) -> Result<Sequence, Refusal> {
        self.lengths.ok_or(Refusal::CombinationsNeedLength)?;
        check::only_in_any_order(&self.rules)?;
        let pool = Pool::new(&self.setup(&lengths)?);
        let lengths = *lengths.start()..=pool.longest().min(*lengths.end());
        Ok(Sequence::new(Combinations::new(pool), lengths))
    }

    /// What the rules demand of rows of these `lengths`.
    pub fn setup(&self, lengths: &RangeInclusive<usize>) -> Result<Setup, Refusal> {
        let has_short_rows = *lengths.start() < self.elements || self.may_repeat();
        Ok(Setup {
            stock: self.stock(),
            labels: self.labels.clone().unwrap_or_else(|| self.stock()),
            demands: Arc::new(check::demands(&self.rules, lengths, has_short_rows)?),
            has_short_rows,
            repeat_up_to: self.may_repeat().then_some(*lengths.end()),
        })
    }

    fn indexed_rules(&self, lengths: &RangeInclusive<usize>) -> Result<Rules, Refusal> {
        Rules::new(self.setup(lengths)?).map_err(|cycle| check::blame(&self.rules, cycle))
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

    fn cover(&self, cover: Cover, lengths: &RangeInclusive<usize>) -> Result<Listed, Refusal> {
        let chooses_rows = self.algorithm.is_some() || self.lengths.is_some();
        if chooses_rows || self.unique.is_some() || !self.kinds.is_empty() {
            return Err(Refusal::Mix("a cover picks its own full rows"));
        }
        check::only_chains(&self.rules, cover)?;
        if !self.rules.is_empty() {
            let rules = self.indexed_rules(lengths)?;
            // Chains of a single element order nothing.
            if !rules.ordered.is_empty() {
                check::cover_size(self.elements, cover.most_elements_under_chains())?;
                return Ok(cover.rows_under(&rules));
            }
        }
        check::cover_size(self.elements, cover.most_elements())?;
        Ok(cover.rows(self.elements))
    }
}
