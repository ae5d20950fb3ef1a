//! Why a description makes no sequence. The command words these with its flags.

use crate::algo::Algorithm;
use crate::error::Error;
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
    /// With the most elements that it may have.
    CoverTooLarge(usize),
    /// Something is wrong with this rule, or with it and earlier ones.
    Rule(usize, Fault),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// Its place is not one of the longest row, which has so many.
    PlaceOutside(usize),
    /// Its place is already fixed to this label.
    PlaceTaken(Label),
    /// Each label must come before the next, and the last before the first.
    Cycle(Vec<Label>),
    CountBelowOne,
    /// The rows are combinations.
    MindsOrder,
    /// The rows are circles, or reversible.
    MindsPlaces,
    /// A row of `length` has no room for so many that are like `label`, beside so many `rivals`:
    /// other lists that are at least as long.
    TooFrequent {
        label: Label,
        needed: usize,
        rivals: usize,
        length: usize,
    },
    NotForCover,
    /// With it, the chains make more than [`MOST_PAIRS`].
    ChainTooLong,
}

/// Short rows need every pair of a chain spelt out, where full ones need only its neighbours.
pub const MOST_PAIRS: usize = 2_000_000;

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Invalid(match refusal {
            Refusal::UniqueNeedsDictionary(_) => return Self::UniqueUnsupported,
            Refusal::NeedsLex(algorithm) => format!("rules and kinds need lex, not {algorithm}"),
            Refusal::CombinationsNeedLength => "combinations need a length".to_owned(),
            Refusal::TooLong => "a row has a limit of 1,000,000 places".to_owned(),
            Refusal::Mix(reason) => reason.to_owned(),
            Refusal::CoverTooLarge(most) => format!("this cover has a limit of {most} elements"),
            Refusal::Rule(rule, fault) => {
                let fault = match fault {
                    Fault::PlaceOutside(_) => "names a place that the longest row does not have",
                    Fault::PlaceTaken(_) => "gives one place a second element",
                    Fault::Cycle(_) => "puts an element before itself",
                    Fault::MindsOrder => "is about order, which combinations do not have",
                    Fault::MindsPlaces => "depends on where a row starts, or which way it runs",
                    Fault::TooFrequent { .. } => "cannot be kept, as too many elements are alike",
                    Fault::NotForCover => "is not one that this cover can keep",
                    Fault::CountBelowOne => "needs a count of at least 1",
                    Fault::ChainTooLong => "is too long a chain for short rows",
                };
                format!("rule {rule} {fault}")
            }
        })
    }
}
