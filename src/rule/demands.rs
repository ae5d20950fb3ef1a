//! The terms in which a rule says what it wants. Searching and counting know only these.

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
    /// How many listed elements are too few to break the rule. Memory counts against it.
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
    /// Whether it matters where the listed elements are, and not only which.
    pub minds_order: bool,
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

    /// Whether `places` can be filled, with no more than `unlisted` elements from outside the list.
    pub fn has_room(self, memory: Memory, unlisted: usize, places: usize) -> bool {
        places <= unlisted.saturating_add((self.automaton.room)(memory, self.allowance, unlisted))
    }

    /// Whether `listed` more elements could still break the rule.
    pub fn binds(self, memory: Memory, listed: usize) -> bool {
        memory as usize + listed > self.allowance as usize
    }

    /// Equal for watchers that do the same.
    pub fn key(self) -> (usize, u32) {
        (std::ptr::from_ref(self.automaton).addr(), self.allowance)
    }
}
