//! The kinds of row besides permutations.

use std::ops::Range;
use std::sync::Arc;

use crate::algo::Id;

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

/// Several lists, which lie end to end among the elements.
#[derive(Clone, Debug)]
pub struct Lists {
    pub blend: Blend,
    /// The positions of each list's elements. Each range starts where the one before it ends.
    pub ranges: Arc<[Range<Id>]>,
}

/// What a row makes of several lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blend {
    /// It has one element of each list, in the order of the lists.
    Product,
    /// It has every element, with each list in its own order.
    Interleave,
}

impl Lists {
    /// Lists of these `sizes`.
    pub fn new(blend: Blend, sizes: impl IntoIterator<Item = usize>) -> Self {
        let mut ranges: Vec<Range<Id>> = Vec::new();
        let mut start: Id = 0;
        for size in sizes {
            let end = start + size as Id;
            ranges.push(start..end);
            start = end;
        }
        Self { blend, ranges: ranges.into() }
    }

    /// The index of the list that has the element at `position`.
    pub fn list_of(&self, position: usize) -> usize {
        self.ranges.partition_point(|range| range.end as usize <= position)
    }
}
