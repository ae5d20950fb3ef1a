//! The kinds of row besides permutations.

/// Another kind of row, for [`Permutations::kind`](crate::Permutations::kind). Each is listed in
/// dictionary order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An element may be used any number of times.
    Repeat,
    /// Order does not matter: one row for each choice of elements.
    Combinations,
    /// Rotations of a row count as one.
    Circular,
    /// A row and its reverse count as one.
    Reversible,
}
