//! The kinds of row besides permutations. Each has a file that makes its sequence, and a line in
//! the list here, from which its flag, its help and its conflicts follow.

pub mod definition;

use definition::Definition;

/// Declares [`Kind`] and the files from lines of `Variant = file, summary;`. The file's name is
/// also the flag's.
macro_rules! kinds {
    ($($variant:ident = $file:ident, $summary:literal;)*) => {
        $(mod $file;)*

        /// Another kind of row, for [`Permutations::kind`](crate::Permutations::kind). Each is
        /// listed in dictionary order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = concat!($summary, ".")] $variant,)*
        }

        impl Kind {
            pub(crate) const ALL: &'static [Self] = &[$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($file),)* }
            }

            pub(crate) fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }

            pub(crate) fn definition(self) -> &'static Definition {
                match self { $(Self::$variant => &$file::KIND,)* }
            }
        }
    };
}

kinds! {
    Repeat = repeat, "An element may be used any number of times";
    Combinations = combinations, "Order does not matter: one row for each choice of elements";
    Circular = circular, "Rotations of a row count as one";
    Reversible = reversible, "A row and its reverse count as one";
}

impl Kind {
    /// Whether its sequence can be `other` as well.
    pub(crate) fn takes(self, other: Self) -> bool {
        self == other || self.definition().takes.contains(&other.name())
    }
}
