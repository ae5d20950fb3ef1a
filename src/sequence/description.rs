//! Which rows are wanted, as one plain value, and the one function that makes a sequence of it.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::check;
use super::kind::{Blend, Kind, Lists};
use super::numbering::Sequence;
use super::refusal::Refusal;
use super::relabel::{self, Copies};
use crate::algo::{Algorithm, Id, Mirror};
use crate::family::circles::{Different, Necklaces, Symmetry};
use crate::family::combinations::{Combinations, Pool};
use crate::family::cover::{Cover, Listed};
use crate::family::dictionary::Dictionary;
use crate::family::interleavings::{self, Interleavings};
use crate::family::no_rows::NoRows;
use crate::family::product::{self, Product, ProductRules, RuledProduct};
use crate::family::repetition::Repetition;
use crate::family::ruled::reasons::{self, Reason};
use crate::family::ruled::rules::{Rules, Setup};
use crate::family::ruled::{Problem, Ruled};
use crate::family::stock::Stock;
use crate::family::subsets::Subsets;
use crate::rule::{Label, Rule};

/// The most places in a row whose elements may repeat.
const LONGEST_REPEATING: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lengths {
    pub shortest: usize,
    /// `None` stands for the length of a full row.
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
    /// `None` lets the other choices decide the order.
    pub algorithm: Option<Algorithm>,
    /// `None` asks for full rows.
    pub lengths: Option<Lengths>,
    pub kinds: Vec<Kind>,
    /// `None` if the elements are one list.
    pub lists: Option<Lists>,
    pub rules: Vec<Rule<Label>>,
    /// The elements by the label that rules know them by. It is set wherever rules were asked
    /// for, so that an empty list of rules gives the same order as any other list.
    pub labels: Option<Arc<Stock>>,
    pub cover: Option<Cover>,
    /// Random rows need only be nearly uniform.
    pub is_approximate: bool,
}

impl Description {
    /// Checks the description and chooses its family. Only a cover, or the brief search for a
    /// reason why there is no row, takes any time.
    pub fn sequence(&self) -> Result<Sequence, Refusal> {
        if let Some(lists) = self.factors() {
            return self.product(lists);
        }
        let mut sequence = self.exact_sequence()?;
        if self.reason_for_no_rows().is_some() {
            sequence = Sequence::new(NoRows, sequence.lengths());
        }
        if self.is_approximate && self.may_need_annealing() && !sequence.lengths().is_empty() {
            self.check_room()?;
            sequence.is_approximate = true;
        }
        Ok(sequence)
    }

    /// Whether exactly uniform rows may be too slow to draw. Besides rows under rules, that is so
    /// for necklaces of thousands of beads.
    fn may_need_annealing(&self) -> bool {
        let may_have_copies = self.may_repeat() || self.unique.is_some();
        !self.rules.is_empty() || (self.has(Kind::Circular) && may_have_copies)
    }

    /// Fails if the numbers of copies show that no row keeps some rule.
    pub fn check_room(&self) -> Result<(), Refusal> {
        let lengths = self.lengths()?;
        if self.rules.is_empty() || lengths.is_empty() {
            return Ok(());
        }
        let setup = self.setup(&lengths)?;
        check::enough_room(&self.rules, &setup, *lengths.start(), self.has(Kind::Circular))
    }

    /// A short reason why no row keeps all of several rules, if the rows are full.
    pub(super) fn reason_for_no_rows(&self) -> Option<Reason> {
        let lengths = self.lengths().ok()?;
        let are_full = lengths == (self.elements..=self.elements) && !self.may_repeat();
        let are_ordered = self.factors().is_none() && !self.has(Kind::Combinations);
        // Every such reason involves a watched list.
        let has_watcher = |rule: &Rule<Label>| {
            let demands = rule.demands();
            !demands.watched.is_empty() || !demands.each_watched.is_empty()
        };
        if !are_full || !are_ordered || self.rules.len() < 2 || !self.rules.iter().any(has_watcher)
        {
            return None;
        }
        let rules = Arc::new(self.indexed_rules(&lengths).ok()?);
        let is_circular = self.has(Kind::Circular);
        reasons::find(&Problem { is_circular, ..Problem::new(rules, self.elements) })
    }

    /// The sequence of the first family that applies.
    fn exact_sequence(&self) -> Result<Sequence, Refusal> {
        let algorithm = self.algorithm()?;
        let lengths = self.lengths()?;
        if let Some(cover) = self.cover {
            let rows = self.cover(cover, &lengths)?;
            return Ok(Sequence::new(rows, lengths));
        }
        if self.has(Kind::Circular) || self.has(Kind::Reversible) {
            return self.circles(lengths);
        }
        if self.has(Kind::Combinations) {
            return self.combinations(lengths);
        }
        if !self.rules.is_empty() {
            return self.ruled(lengths);
        }
        if self.may_repeat() {
            return Ok(Sequence::new(Repetition { elements: self.values() }, lengths));
        }
        Ok(self.permutations(algorithm, lengths))
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    /// The ids of each list, if the rows are a product.
    pub fn factors(&self) -> Option<&Arc<[Range<Id>]>> {
        let lists = self.lists.as_ref()?;
        (lists.blend == Blend::Product).then_some(&lists.ranges)
    }

    /// The ids that rows are made of.
    pub fn stock(&self) -> Arc<Stock> {
        self.unique.clone().unwrap_or_else(|| Arc::new(Stock::distinct(self.elements)))
    }

    /// Whether an element may recur without limit.
    pub fn may_repeat(&self) -> bool {
        self.has(Kind::Repeat)
    }

    /// How many elements count as different.
    fn values(&self) -> usize {
        self.unique.as_ref().map_or(self.elements, |stock| stock.copies.len())
    }

    /// Whether some elements are interchangeable.
    fn has_copies(&self) -> bool {
        self.values() != self.elements
    }

    /// The lengths asked for, less those that the elements do not reach. The range may be empty.
    pub fn lengths(&self) -> Result<RangeInclusive<usize>, Refusal> {
        if let Some(lists) = self.factors() {
            return Ok(lists.len()..=lists.len());
        }
        let full = if self.may_repeat() { self.values() } else { self.elements };
        let asked = self.lengths.unwrap_or(Lengths { shortest: full, longest: None });
        let longest = asked.longest.unwrap_or(full);
        if !self.may_repeat() {
            return Ok(asked.shortest..=longest.min(full));
        }
        if longest > LONGEST_REPEATING {
            return Err(Refusal::TooLong);
        }
        Ok(asked.shortest..=longest)
    }

    /// Plain rows in the order of `algorithm`. The two dictionary orders have their own way with
    /// short rows and with copies.
    fn permutations(&self, algorithm: Algorithm, lengths: RangeInclusive<usize>) -> Sequence {
        let needs_dictionary = self.has_copies() || *lengths.start() < self.elements;
        match algorithm {
            Algorithm::Lex if needs_dictionary => {
                Sequence::new(Dictionary::new(self.stock().copies.clone()), lengths)
            }
            Algorithm::ReverseColex if needs_dictionary => {
                let backwards: Vec<u32> = self.stock().copies.iter().rev().copied().collect();
                Sequence::new(Mirror(Dictionary::new(backwards)), lengths)
            }
            _ => Sequence::new(Subsets::new(algorithm.order(), self.elements), lengths),
        }
    }

    fn product(&self, lists: &Arc<[Range<Id>]>) -> Result<Sequence, Refusal> {
        self.algorithm()?;
        if self.lengths.is_some() || !self.kinds.is_empty() {
            return Err(Refusal::Mix("a product has one element of each list"));
        }
        if self.unique.is_some() {
            return Err(Refusal::Mix("a product counts equal elements as different"));
        }
        let lengths = self.lengths()?;
        if self.rules.is_empty() && self.cover.is_none() {
            return Ok(Sequence::new(Product { lists: lists.clone() }, lengths));
        }
        let rules = self.product_rules(lists)?;
        if let Some(cover) = self.cover {
            let strength = cover.strength().ok_or(Refusal::CoverOfNeighbours)?;
            // With no more lists than a tuple has, every valid row is wanted.
            if lists.len() > strength {
                check::product_cover_size(lists, strength)?;
                let rows = product::cover::rows(rules, strength).map_err(Refusal::Failed)?;
                return Ok(Sequence::new(rows, lengths));
            }
        }
        if rules.is_empty() {
            return Ok(Sequence::new(Product { lists: lists.clone() }, lengths));
        }
        let mut sequence = Sequence::new(RuledProduct::new(rules), lengths);
        sequence.is_approximate = self.is_approximate;
        Ok(sequence)
    }

    /// The rules of the product of `lists`. They are those that combinations take.
    pub fn product_rules(&self, lists: &Arc<[Range<Id>]>) -> Result<Arc<ProductRules>, Refusal> {
        check::only_in_any_order(&self.rules)?;
        let pool = Pool::new(&self.setup(&self.lengths()?)?);
        Ok(Arc::new(ProductRules::new(lists.clone(), &pool.groups)))
    }

    fn ruled(&self, lengths: RangeInclusive<usize>) -> Result<Sequence, Refusal> {
        let rules = self.indexed_rules(&lengths)?;
        if let Some(lists) = interleavings::Lists::of(&rules) {
            return Ok(Sequence::new(Interleavings::new(lists, Ruled::new(rules)), lengths));
        }
        let shortest = rules.shortest().max(*lengths.start());
        Ok(Sequence::new(Ruled::new(rules), shortest..=*lengths.end()))
    }

    fn circles(&self, lengths: RangeInclusive<usize>) -> Result<Sequence, Refusal> {
        if self.has(Kind::Combinations) {
            return Err(Refusal::Mix("combinations have no order to turn"));
        }
        check::only_symmetric(&self.rules)?;
        let symmetry = Symmetry {
            is_circular: self.has(Kind::Circular),
            is_reversible: self.has(Kind::Reversible),
        };
        if !self.has_copies() && !self.may_repeat() && self.rules.is_empty() {
            return Ok(Sequence::new(Different { elements: self.elements, symmetry }, lengths));
        }
        let rules = self.indexed_rules(&lengths)?;
        Ok(Sequence::new(Necklaces::new(symmetry, rules), lengths))
    }

    fn combinations(&self, lengths: RangeInclusive<usize>) -> Result<Sequence, Refusal> {
        if self.lengths.is_none() {
            return Err(Refusal::CombinationsNeedLength);
        }
        check::only_in_any_order(&self.rules)?;
        let pool = Pool::new(&relabel::for_engine(self.setup(&lengths)?)?);
        let longest = pool.longest().min(*lengths.end());
        Ok(Sequence::new(Combinations::new(pool), *lengths.start()..=longest))
    }

    /// What the rules demand of rows of these `lengths`, in the labels that they name.
    pub fn setup(&self, lengths: &RangeInclusive<usize>) -> Result<Setup, Refusal> {
        let has_short_rows = *lengths.start() < self.elements || self.may_repeat();
        let labels = self.labels.clone().unwrap_or_else(|| self.stock());
        check::positions(&self.rules, &labels, self.unique.is_some())?;
        Ok(Setup {
            stock: self.stock(),
            labels,
            demands: Arc::new(check::demands(&self.rules, lengths, has_short_rows)?),
            has_short_rows,
            repeat_up_to: self.may_repeat().then_some(*lengths.end()),
        })
    }

    /// The [`Self::setup`] in which copies have labels of their own, if a chain tells them apart.
    pub fn setup_by_position(&self) -> Result<Setup, Refusal> {
        relabel::split(self.setup(&self.lengths()?)?)
    }

    /// Whether some chain goes by position in the input.
    pub fn goes_by_position(&self) -> bool {
        self.rules.iter().any(|rule| rule.demands().go_by_position())
    }

    /// The means to find which copy each element of a row is, if some chain goes by position. A rank
    /// needs that. `looks` gives a number for each id, which is the same for ids that look alike.
    pub fn copies(&self, looks: impl FnOnce() -> Vec<Id>) -> Option<Copies> {
        if self.unique.is_some() || !self.goes_by_position() {
            return None;
        }
        let lengths = self.lengths().ok()?;
        let setup = self.setup(&lengths).ok()?;
        Copies::new(&setup, looks())
    }

    /// The rules in the form that searches use. A cycle of chains is refused here.
    fn indexed_rules(&self, lengths: &RangeInclusive<usize>) -> Result<Rules, Refusal> {
        let named = self.setup(lengths)?;
        let setup = relabel::for_engine(named.clone())?;
        let as_named = |label: Label| named.labels.ids[setup.labels.firsts[label]] as Label;
        Rules::new(setup.clone())
            .map_err(|cycle| check::blame(&self.rules, cycle.into_iter().map(as_named).collect()))
    }

    /// The algorithm asked for, if it suits the other choices, or else their default.
    fn algorithm(&self) -> Result<Algorithm, Refusal> {
        let needs_lex = self.labels.is_some() || !self.kinds.is_empty() || self.lists.is_some();
        let is_unique = self.unique.is_some();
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

    /// Builds the rows of `cover`, which may take seconds.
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
