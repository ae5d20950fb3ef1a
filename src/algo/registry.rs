//! The list of algorithms. Help, completions and the shared tests all follow from it.

use std::fmt;
use std::str::FromStr;

use super::counted::Counted;
use super::mirror::Mirror;
use super::order::Order;
use super::orders::*;
use crate::error::Error;

/// Declares [`Algorithm`] from lines of `Variant = [names], order, summary;`.
macro_rules! algorithms {
    ($($variant:ident = $names:expr, $order:expr, $summary:literal;)*) => {
        /// An order in which to list permutations. Its rows and their indices never change.
        ///
        /// ```
        /// use permgen::Algorithm;
        ///
        /// assert_eq!("plain-changes".parse(), Ok(Algorithm::Sjt));
        /// assert_eq!(Algorithm::Sjt.name(), "sjt");
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $(#[doc = concat!($summary, ".")] $variant,)*
        }

        impl Algorithm {
            /// Every algorithm.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// Its name, then its aliases.
            pub(crate) fn names(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &$names,)* }
            }

            pub(crate) fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }

            pub(crate) fn order(self) -> &'static dyn Order {
                match self { $(Self::$variant => &$order,)* }
            }
        }
    };
}

algorithms! {
    Baruchel = ["baruchel"], Counted::<baruchel::Baruchel>::ORDER,
        "One element moves per row, mostly by one place";
    Heap = ["heap"], Mirror(Counted::<heap::Heap>::ORDER),
        "One swap per row: Heap's order of 1963";
    HeapMirror = ["heap-mirror"], Counted::<heap::Heap>::ORDER,
        "One swap per row, with the front changing least";
    IntactRotate = ["intact-rotate"], Counted::<intact_rotate::IntactRotate>::ORDER,
        "Verma's relative of Heap's order, easier to prove";
    HeapRotate = ["heap-rotate"], Mirror(Counted::<intact_rotate::IntactRotate>::ORDER),
        "Matches the much-copied Heap with an extra swap";
    Sjt = ["sjt", "plain-changes", "johnson-trotter"], Counted::<sjt::Sjt>::ORDER,
        "Only neighbours swap: the least change per row";
    SjtMirror = ["sjt-mirror"], Mirror(Counted::<sjt::Sjt>::ORDER),
        "Only neighbours swap, and the first element sweeps";
    Lex = ["lex", "lexicographic"], Counted::<lex::Lex>::ORDER,
        "Dictionary order, as in itertools; can skip repeats";
    OrdSmith = ["ord-smith"], Counted::<ord_smith::OrdSmith>::ORDER,
        "Dictionary order, with short rows grouped by subset";
    ReverseColex = ["reverse-colex", "topor"], Mirror(Counted::<lex::Lex>::ORDER),
        "The end changes least; can skip repeats";
    Fike = ["fike"], Counted::<fike::Fike>::ORDER,
        "Matches the usual swap, recurse, swap back";
    Backtrack = ["backtrack"], Mirror(Counted::<backtrack::Backtrack>::ORDER),
        "Matches backtracking that swaps to the end";
    Rotation = ["rotation"], Counted::<rotation::Rotation>::ORDER,
        "Matches nested rotations of the tail";
    Insertion = ["insertion"], Counted::<insertion::Insertion>::ORDER,
        "Matches the functional insert-everywhere recursion";
    Exchange = ["exchange"], Counted::<exchange::Exchange>::ORDER,
        "Matches Topor's Q: the head swaps with each place";
}

impl Algorithm {
    /// The name that `permgen --algo` takes.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    /// # Errors
    ///
    /// [`Error::UnknownAlgorithm`] if `name` is that of no algorithm.
    fn from_str(name: &str) -> Result<Self, Error> {
        let named = Self::ALL.iter().find(|algorithm| algorithm.names().contains(&name));
        named.copied().ok_or_else(|| Error::UnknownAlgorithm(name.to_owned()))
    }
}
