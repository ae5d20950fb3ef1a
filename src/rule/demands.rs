//! The terms in which a rule says what it wants. Searching and counting know only these.

use itertools::Itertools;

use super::watcher::Watcher;

/// What a rule names. Elements that read the same share a label, even where they count as
/// different elements.
pub type Label = usize;

/// What some rules ask of a row, all together.
#[derive(Clone, Default)]
pub struct Demands {
    /// No label of a chain stands before one that is earlier in it.
    pub chains: Vec<Vec<Label>>,
    /// Each of these labels is in the row.
    pub required: Vec<Label>,
    /// Each of these places holds the label beside it.
    pub fixed: Vec<(Place, Label)>,
    /// None of these places holds the label beside it.
    pub avoided: Vec<(Place, Label)>,
    /// No place holds the label that the input has there.
    pub derange: bool,
    /// Each list is read along the row by its watcher.
    pub watched: Vec<(Watcher, Vec<Label>)>,
    /// Each of these watchers reads every label, as a list of its own.
    pub each_watched: Vec<Watcher>,
    /// Some watcher keeps a gap, or reads the groups of a key. Such rules are seldom countable.
    pub has_spacing: bool,
}

impl Demands {
    /// Each watcher with the list that it reads, given how many `labels` there are. A list is
    /// ascending, and has no label twice.
    pub fn lists(&self, labels: usize) -> impl Iterator<Item = (Watcher, Vec<Label>)> {
        let sorted = |list: &[Label]| list.iter().copied().sorted_unstable().dedup().collect();
        let named = self.watched.iter().map(move |(watcher, list)| (*watcher, sorted(list)));
        let each = self.each_watched.iter().cartesian_product(0..labels);
        named.chain(each.map(|(&watcher, label)| (watcher, vec![label])))
    }

    /// Whether the demands depend on where a row starts, or which way it runs.
    pub fn mind_places(&self) -> bool {
        self.derange
            || !self.chains.is_empty()
            || !self.fixed.is_empty()
            || !self.avoided.is_empty()
    }
}

/// A place as a rule names it: counted from 1 at the start of a row, or from -1 at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub isize);

impl Place {
    /// The same place counted from 0, if a row of `length` has it.
    pub fn within(self, length: usize) -> Option<usize> {
        let number = self.0.unsigned_abs();
        if number == 0 || number > length {
            return None;
        }
        Some(if self.0 > 0 { number - 1 } else { length - number })
    }
}
