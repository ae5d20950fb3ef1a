//! All that the count needs to know of a label, and of putting one of its elements at a place.

use crate::family::ruled::count::tally::Tally;
use crate::rule::{Label, Memory};

/// The number of a [`Class`].
pub type ClassId = u32;

/// The class of a label that has one element, and no rule on it.
pub const FREE: ClassId = 0;

/// What is left of a label, and what the rules still ask of it. Labels of one class can be
/// exchanged without changing the count.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Class {
    /// An index in `Rules::chain_groups`.
    pub chain_group: usize,
    /// The label itself, as long as an open place is fixed to it.
    pub fixed_label: Option<Label>,
    /// The label is required, and the prefix lacks it.
    pub is_missing: bool,
    /// The required sets that have the label, and that the prefix lacks. Ascending.
    pub lacking_sets: Vec<usize>,
    /// By segment: of how many open places the label is the avoider.
    pub avoided: Tally,
    /// The open places that the label avoids without being their avoider.
    pub also_avoided: Tally,
    /// The watches that list the label, ascending.
    pub listings: Vec<Listing>,
    /// For each number of unused copies, how many of the label's ids have that many. In a full row
    /// each copy counts as an id of its own, so `a a a` is three ids with one copy.
    pub copies: Tally,
}

impl Class {
    /// The unused elements of one label of this class.
    pub fn elements(&self) -> usize {
        self.copies.entries().iter().map(|&(copies, ids)| copies as usize * ids as usize).sum()
    }
}

/// A label's entry on the list of a watch. Every label on the list carries the watcher's memory.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Listing {
    /// The watch, if it is shared. Otherwise the first watch that has an equal watcher: under
    /// `max-run 1`, `a a` and `b b` each have a watch of their own, and yet are of one class.
    pub watch: usize,
    /// The watch lists other usable labels too.
    pub is_shared: bool,
    pub memory: Memory,
    /// On a circle: what the first places demand of the last ones. See `seam.rs`.
    pub seam: u32,
}

/// Filling one place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub place: usize,
    /// The class of the place's avoider, if it has one that is still usable.
    pub avoider: Option<ClassId>,
    /// The class of the label that fills the place. That label is not the avoider.
    pub taken: ClassId,
    /// The unused copies of the id that fills the place, before the move.
    pub copies: u32,
}
