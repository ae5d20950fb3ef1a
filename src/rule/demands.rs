//! The terms in which a rule says what it wants. Searching and counting know only these.

use itertools::Itertools;

/// What a rule names. Elements that read the same share a label, even where they count as
/// different elements.
pub type Label = usize;

#[derive(Clone, Default)]
pub struct Demands {
    /// No label of a chain stands before one that is earlier in it.
    pub chains: Vec<Vec<Label>>,
    /// Each of these labels is in the row.
    pub required: Vec<Label>,
    /// Each of these places holds its label.
    pub fixed: Vec<(Place, Label)>,
    /// None of these places holds its label.
    pub avoided: Vec<(Place, Label)>,
    /// No place holds the label that the input has there.
    pub derange: bool,
    /// Each list is read along the row by its watcher.
    pub watched: Vec<(Watcher, Vec<Label>)>,
    /// Every label is a list of its own for each of these.
    pub each_watched: Vec<Watcher>,
    /// Some watchers keep wide gaps, or read the groups of a key.
    pub has_spacing: bool,
}

impl Demands {
    /// Each list that is watched, ascending, given how many `labels` there are.
    pub fn lists(&self, labels: usize) -> impl Iterator<Item = (Watcher, Vec<Label>)> {
        let sorted = |list: &[Label]| list.iter().copied().sorted_unstable().dedup().collect();
        let each = self.each_watched.iter().cartesian_product(0..labels);
        let named = self.watched.iter().map(move |(watcher, list)| (*watcher, sorted(list)));
        named.chain(each.map(|(&watcher, label)| (watcher, vec![label])))
    }

    /// Whether they depend on where a row starts, or which way it runs.
    pub fn mind_places(&self) -> bool {
        self.derange || self.chains.len() + self.fixed.len() + self.avoided.len() > 0
    }
}

/// Counted from 1 at the start of a row, or from -1 at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub isize);

impl Place {
    /// Counted from 0, if a row of `length` has it.
    pub fn within(self, length: usize) -> Option<usize> {
        let distance =
            self.0.unsigned_abs().checked_sub(1).filter(|&distance| distance < length)?;
        Some(if self.0 > 0 { distance } else { length - 1 - distance })
    }
}

/// Reads a row from the left, and sees of each element only whether it is on a list.
#[derive(Clone, Copy)]
pub struct Watcher {
    pub automaton: &'static Automaton,
    /// The number in its rule, and the most that it remembers.
    pub allowance: u32,
}

/// What a watcher remembers of a prefix, from 0 up to its allowance. It starts at 0, and an
/// unlisted element leaves 0 as it is.
pub type Memory = u32;

pub struct Automaton {
    /// What follows from the next element, given the memory, the allowance and whether it is
    /// listed.
    pub read: fn(Memory, u32, bool) -> Verdict,
    /// The most listed elements that can still come, given the memory, the allowance and how many
    /// unlisted ones may come between them. More memory never gives more room.
    pub room: fn(Memory, u32, usize) -> usize,
    /// The same rule as a condition on the places of the listed elements, given the allowance.
    pub spacing: fn(u32) -> Spacing,
}

/// How many places it is from each listed element to the `nth` one after it.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub nth: usize,
    pub least: usize,
    pub most: usize,
}

impl Spacing {
    pub const TOGETHER: Self = Self { nth: 1, least: 1, most: 1 };
    /// No row is this long.
    pub const NO_SECOND: Self = Self::at_least(1, u32::MAX as usize);

    pub const fn at_least(nth: usize, least: usize) -> Self {
        Self { nth, least, most: usize::MAX }
    }

    pub fn is_together(self) -> bool {
        self.most == 1
    }

    /// Whether it matters where the listed elements are, and not only which.
    pub fn minds_order(self) -> bool {
        self.least != Self::NO_SECOND.least
    }

    /// By how many places a `distance` is wrong.
    pub fn miss(self, distance: usize) -> usize {
        if self.minds_order() {
            distance.abs_diff(distance.clamp(self.least, self.most))
        } else {
            1
        }
    }

    /// The fewest places from the first to the last of so many `listed` elements, both included.
    pub fn span(self, listed: usize) -> usize {
        let steps = listed.saturating_sub(1);
        (steps / self.nth).saturating_mul(self.least).saturating_add(steps % self.nth + 1)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Breaks,
    Remember(Memory),
    /// The rule holds, as long as no listed element follows.
    Closes,
}

impl Watcher {
    pub fn read(self, memory: Memory, is_listed: bool) -> Verdict {
        (self.automaton.read)(memory, self.allowance, is_listed)
    }

    pub fn spacing(self) -> Spacing {
        (self.automaton.spacing)(self.allowance)
    }

    /// Whether `places` can be filled, with no more than `unlisted` elements from outside the list.
    pub fn has_room(self, memory: Memory, unlisted: usize, places: usize) -> bool {
        places <= unlisted.saturating_add((self.automaton.room)(memory, self.allowance, unlisted))
    }

    /// Whether `listed` more elements could still break the rule.
    pub fn binds(self, memory: Memory, listed: usize) -> bool {
        let nth = self.spacing().nth;
        nth.min(memory as usize) + listed > nth
    }

    /// Equal for watchers that do the same.
    pub fn key(self) -> (usize, u32) {
        (std::ptr::from_ref(self.automaton).addr(), self.allowance)
    }
}
