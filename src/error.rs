//! What can go wrong in the library.

use std::fmt;

/// A request that cannot be met.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No algorithm has this name.
    UnknownAlgorithm(String),
    /// Distinct rows were asked of an algorithm other than `lex` and `reverse-colex`.
    UniqueUnsupported,
    /// A shard's number is not between 1 and the number of shards.
    InvalidShard,
    /// A sample would draw more than 10,000,000 rows.
    SampleTooLarge,
    /// The row is not in the sequence.
    NotInSequence,
    /// The row has several indices, because it uses an element that is in the input twice.
    AmbiguousRow,
    /// The answer would take more than about ten seconds or 1 GiB. The text names the work.
    TooMuchWork(&'static str),
    /// The rows asked for make no sense, as when rules form a cycle. The text says why, and counts
    /// rules from 0.
    Invalid(String),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownAlgorithm(name) => write!(f, "no algorithm is named '{name}'"),
            Self::UniqueUnsupported => f.write_str("distinct rows need lex or reverse-colex"),
            Self::InvalidShard => f.write_str("shard I of N needs I to be from 1 to N"),
            Self::SampleTooLarge => f.write_str("a sample draws at most 10,000,000 rows"),
            Self::NotInSequence => f.write_str("the row is not in the sequence"),
            Self::AmbiguousRow => {
                f.write_str("the row has more than one index, as it uses a repeated element")
            }
            Self::Invalid(reason) => f.write_str(reason),
            Self::TooMuchWork(work) => {
                write!(f, "{work} would pass the limit of about ten seconds and 1 GiB")
            }
        }
    }
}

impl std::error::Error for Error {}

impl Error {
    /// The refusal to draw a random row where there is none.
    pub(crate) fn no_rows() -> Self {
        Self::Invalid("no row keeps all the rules. Loosen or drop one".into())
    }

    /// The work that was refused, if this error is [`Error::TooMuchWork`].
    ///
    /// That variant is public and holds only a text. This function is the one place that goes back
    /// from the text to its [`Work`].
    pub(crate) fn refused_work(&self) -> Option<Work> {
        let Self::TooMuchWork(text) = self else { return None };
        Work::ALL.into_iter().find(|work| work.text() == *text)
    }
}

/// The kinds of work that can be refused as too much. `math/budget.rs` has their limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Work {
    Index,
    Count,
    Lengths,
    RuledCount,
    Walk,
    Draw,
    NearDraw,
    Search,
}

impl Work {
    const ALL: [Self; 8] = [
        Self::Index,
        Self::Count,
        Self::Lengths,
        Self::RuledCount,
        Self::Walk,
        Self::Draw,
        Self::NearDraw,
        Self::Search,
    ];

    /// The subject of the message. No two kinds of work share a text.
    const fn text(self) -> &'static str {
        match self {
            Self::Index => "index arithmetic on rows this long",
            Self::Count => "counting rows this long",
            Self::Lengths => "counting rows of so many lengths",
            Self::RuledCount => "counting under these rules",
            Self::Walk => "numbering these rows, which have no formula,",
            Self::Draw => "drawing an exactly uniform row",
            Self::NearDraw => "finding a random row that keeps these rules",
            Self::Search => "finding a row that keeps these rules",
        }
    }

    /// The error that refuses this work.
    pub const fn refusal(self) -> Error {
        Error::TooMuchWork(self.text())
    }
}

#[test]
fn a_refusal_tells_which_work_was_refused() {
    for work in Work::ALL {
        assert_eq!(work.refusal().refused_work(), Some(work));
    }
    assert_eq!(Error::NotInSequence.refused_work(), None);
}
