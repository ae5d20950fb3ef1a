//! Why a description makes no sequence. The command words these with its flags.

use crate::algo::Algorithm;
use crate::error::Error;
use crate::family::product::cover::Size;
use crate::rule::Label;

#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    UniqueNeedsDictionary(Algorithm),
    /// Rules or a kind of row were asked for with this algorithm.
    NeedsLex(Algorithm),
    CombinationsNeedLength,
    /// Elements may repeat, and a length is past the limit for that.
    TooLong,
    /// Choices that make no sense together, and why.
    Mix(&'static str),
    /// The cover has more elements than this limit.
    CoverTooLarge(usize),
    /// The cover of a product is past a limit on its size.
    ProductCoverTooLarge(Size),
    /// A product was asked for with a cover of neighbours.
    CoverOfNeighbours,
    /// Building the rows ended with this error.
    Failed(Error),
    /// Rules on groups and sets make more than [`MOST_LINKS`].
    TooManyLinks,
    /// Something is wrong with the rule at this position, alone or together with earlier rules.
    Rule(usize, Fault),
}

/// What is wrong with a rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// The rule names a place outside the longest row, which has this length.
    PlaceOutside(usize),
    /// The rule fixes a place that is already fixed to this label.
    PlaceTaken(Label),
    /// Each label must come before the next, and the last before the first.
    Cycle(Vec<Label>),
    CountBelowOne,
    /// The rule is about order, but the rows are combinations or a product.
    MindsOrder,
    /// The rule is about places or direction, but the rows are circles or reversible.
    MindsPlaces,
    /// A row of `length` must hold `needed` elements from the list of `label`, and has no room to
    /// space them out. `rivals` counts the rule's other lists that need at least as many.
    TooFrequent {
        label: Label,
        needed: usize,
        rivals: usize,
        length: usize,
    },
    NotForCover,
    /// With this rule, the chains make more than [`MOST_PAIRS`].
    ChainTooLong,
    /// The rule goes by position, and so tells apart the copies of this label, which are
    /// interchangeable.
    TellsCopiesApart(Label),
    /// The rule divides the input into lists, but their lengths do not add up to that of the input.
    ListsDoNotFit,
}

/// Short rows need every pair of a chain spelt out, where full rows need only its neighbours.
pub const MOST_PAIRS: usize = 2_000_000;
/// The most pairs of two labels, or of a label and a place, that rules on sets may be spelt out to.
pub const MOST_LINKS: usize = 10_000_000;

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        let message = match refusal {
            Refusal::UniqueNeedsDictionary(_) => return Self::UniqueUnsupported,
            Refusal::NeedsLex(algorithm) => format!("rules and kinds need lex, not {algorithm}"),
            Refusal::CombinationsNeedLength => "combinations need a length".to_owned(),
            Refusal::TooLong => "a row has a limit of 1,000,000 places".to_owned(),
            Refusal::Mix(reason) => reason.to_owned(),
            Refusal::CoverTooLarge(most) => format!("this cover has a limit of {most} elements"),
            Refusal::ProductCoverTooLarge(size) => size.complaint(),
            Refusal::CoverOfNeighbours => {
                "a product's cover is of pairs, triples or quadruples".into()
            }
            Refusal::Failed(error) => return error,
            Refusal::TooManyLinks => {
                "the rules have a limit of 10,000,000 pairs of elements or places".to_owned()
            }
            Refusal::Rule(rule, fault) => format!("rule {rule} {}", complaint(&fault)),
        };
        Self::Invalid(message)
    }
}

/// The library's words for a fault. Their subject is the rule.
fn complaint(fault: &Fault) -> &'static str {
    match fault {
        Fault::PlaceOutside(_) => "names a place that the longest row does not have",
        Fault::PlaceTaken(_) => "gives one place a second element",
        Fault::Cycle(_) => "puts an element before itself",
        Fault::MindsOrder => "is about order, which combinations and products leave no choice of",
        Fault::MindsPlaces => "depends on where a row starts, or which way it runs",
        Fault::TooFrequent { .. } => "cannot be kept, as too many elements are alike",
        Fault::NotForCover => "is not one that this cover can keep",
        Fault::CountBelowOne => "needs a count of at least 1",
        Fault::ChainTooLong => "is too long a chain for short rows",
        Fault::TellsCopiesApart(_) => "tells equal elements apart, which distinct rows do not",
        Fault::ListsDoNotFit => "has lengths that do not add up to the number of elements",
    }
}
