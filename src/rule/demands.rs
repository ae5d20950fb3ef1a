//! The terms in which a rule says what it wants. Searching and counting know only these.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::watcher::Watcher;

/// What a rule names. Elements that read the same share a label, even where they count as
/// different elements.
pub type Label = usize;

/// The labels that one name stands for. Most often there is one.
pub type Set = Vec<Label>;

/// The *steps* of a chain. No label of a step stands before a label of an earlier step.
pub type Chain = Vec<Set>;

/// What some rules ask of a row, all together.
#[derive(Clone, Default)]
pub struct Demands {
    pub chains: Vec<Chain>,
    /// The elements of each of these sets keep the input's order, copies included. This and
    /// `interleavings` *go by position*, and are made into `chains` before the engine sees them.
    pub in_input_order: Vec<Set>,
    /// Each of these cuts the input into lists of these lengths, and each list keeps its order.
    pub interleavings: Vec<Vec<usize>>,
    /// The row has some label of each of these sets.
    pub required: Vec<Set>,
    /// Each of these places holds a label of the set beside it.
    pub fixed: Vec<(Place, Set)>,
    /// None of these places holds a label of the set beside it.
    pub avoided: Vec<(Place, Set)>,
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

    /// The same demands with every list named, so that they keep their meaning under other labels.
    /// `elements` has how many there are of each label. Lists too short to break a rule are dropped.
    pub fn with_lists_spelt_out(&self, elements: &[usize]) -> Self {
        let breakable = self.lists(elements.len()).filter(|(watcher, list)| {
            watcher.can_break(0, list.iter().map(|&label| elements[label]).sum())
        });
        Self { watched: breakable.collect(), each_watched: Vec::new(), ..self.clone() }
    }

    /// Whether the demands depend on where a row starts, or which way it runs.
    pub fn mind_places(&self) -> bool {
        self.derange
            || !self.chains.is_empty()
            || self.go_by_position()
            || !self.fixed.is_empty()
            || !self.avoided.is_empty()
    }

    /// Whether some chain goes by position in the input, and not by label.
    pub fn go_by_position(&self) -> bool {
        !self.in_input_order.is_empty() || !self.interleavings.is_empty()
    }

    /// The chains that go by position, each as ascending positions in the input. `positions` has
    /// those of each label. A chain of one element orders nothing, and is left out.
    pub fn chains_of_positions(&self, positions: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let mut chains: Vec<Vec<usize>> = Vec::new();
        for set in &self.in_input_order {
            let of_set = set.iter().unique().flat_map(|&label| &positions[label]);
            chains.push(of_set.copied().sorted().collect());
        }
        for lengths in &self.interleavings {
            let mut start: usize = 0;
            for length in lengths {
                chains.push((start..start + length).collect());
                start += length;
            }
        }
        chains.retain(|chain| chain.len() > 1);
        chains
    }

    /// The sets that are chained, required, fixed or kept from a place.
    pub fn singled_out(&self) -> impl Iterator<Item = &Set> {
        let placed = self.fixed.iter().chain(&self.avoided).map(|(_, set)| set);
        self.chains.iter().flatten().chain(&self.required).chain(placed)
    }

    /// Whether any of the [`Self::singled_out`] sets has several labels, or none.
    pub fn name_several(&self) -> bool {
        self.singled_out().any(|set| set.len() != 1)
    }

    /// The [`Self::singled_out`] sets, and the watched lists.
    pub fn sets_mut(&mut self) -> impl Iterator<Item = &mut Set> {
        let placed = self.fixed.iter_mut().chain(&mut self.avoided).map(|(_, set)| set);
        let watched = self.watched.iter_mut().map(|(_, list)| list);
        self.chains.iter_mut().flatten().chain(&mut self.required).chain(placed).chain(watched)
    }

    /// The required sets, each once, and the smallest first.
    pub fn requirements(&self) -> Requirements {
        let mut requirements = Requirements::default();
        let mut claimed: FxHashSet<Label> = FxHashSet::default();
        for set in self.required.iter().sorted_unstable_by_key(|&set| (set.len(), set)).dedup() {
            if set.iter().any(|label| claimed.contains(label)) {
                requirements.overlapping.push(set.clone());
            } else {
                claimed.extend(set);
                requirements.separate.push(set.clone());
            }
        }
        requirements
    }
}

/// Required sets. Of `a`, `b c` and `c d`, the first two are separate.
#[derive(Default)]
pub struct Requirements {
    /// These share no label, so a row needs a place for each. All single labels are among them.
    pub separate: Vec<Set>,
    /// Each of these shares a label with a separate set.
    pub overlapping: Vec<Set>,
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
