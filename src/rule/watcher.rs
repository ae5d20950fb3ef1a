//! The four conditions on where the elements of a list stand.
//!
//! A watcher reads a row from the left, and sees of each element only whether it is on the list.
//! `Gap(2)` on the list `a` reads the row `a b c a b a` like this:
//!
//! | element | `a` | `b` | `c` | `a` | `b` | `a` |
//! |---|---|---|---|---|---|---|
//! | memory afterwards | 2 | 1 | 0 | 2 | 1 | the rule breaks |

/// A condition on the places of the listed elements, and a small automaton that checks it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Watcher {
    /// The listed elements stand side by side. The memory is 1 once their stretch has begun.
    Together,
    /// The row has at most one listed element. The memory stays 0.
    AtMostOne,
    /// At most this many listed elements stand side by side. The memory is the length of the run
    /// that the prefix ends in.
    MaxRun(u32),
    /// At least this many places lie between two listed elements. The memory is how many more
    /// places must pass before the next. The number is at least 2: a gap of 1 is `MaxRun(1)`.
    Gap(u32),
}

/// What a watcher remembers of a prefix. It starts at 0, and an unlisted element leaves 0 as it is.
pub type Memory = u32;

/// What follows when a watcher reads an element.
#[derive(Clone, Copy, PartialEq)]
pub enum Judgement {
    /// The element breaks the rule.
    Breaks,
    /// The rule holds so far, and this is the new memory.
    Remember(Memory),
    /// The rule holds, as long as no listed element follows.
    Closes,
}

impl Watcher {
    /// Reads the next element of a row.
    #[inline]
    pub fn read(self, memory: Memory, is_listed: bool) -> Judgement {
        debug_assert!(memory <= self.most_memory());
        if is_listed {
            match self {
                Self::Together => Judgement::Remember(1),
                Self::AtMostOne => Judgement::Closes,
                Self::MaxRun(longest) if memory == longest => Judgement::Breaks,
                Self::MaxRun(_) => Judgement::Remember(memory + 1),
                Self::Gap(_) if memory > 0 => Judgement::Breaks,
                Self::Gap(gap) => Judgement::Remember(gap),
            }
        } else {
            match self {
                Self::Together if memory > 0 => Judgement::Closes,
                Self::Together | Self::AtMostOne | Self::MaxRun(_) => Judgement::Remember(0),
                Self::Gap(_) => Judgement::Remember(memory.saturating_sub(1)),
            }
        }
    }

    /// The largest memory that the watcher can have, which leaves the least room.
    pub fn most_memory(self) -> Memory {
        match self {
            Self::Together => 1,
            Self::AtMostOne => 0,
            Self::MaxRun(number) | Self::Gap(number) => number,
        }
    }

    /// Whether `places` can be filled, with no more than `unlisted` elements from outside the list.
    #[inline]
    pub fn has_room(self, memory: Memory, unlisted: usize, places: usize) -> bool {
        places <= unlisted.saturating_add(self.room(memory as usize, unlisted))
    }

    /// The most listed elements that can still come, if `unlisted` others may stand between them.
    #[inline]
    fn room(self, memory: usize, unlisted: usize) -> usize {
        match self {
            Self::Together => usize::MAX,
            Self::AtMostOne => 1,
            // Each unlisted element makes room for one more run.
            Self::MaxRun(longest) => (longest as usize).saturating_mul(unlisted + 1) - memory,
            Self::Gap(_) if unlisted < memory => 0,
            // One element fits after the wait, and one more after each further gap.
            Self::Gap(gap) => 1 + (unlisted - memory) / gap as usize,
        }
    }

    /// Whether `listed` more elements could still break the rule.
    #[inline]
    pub fn can_break(self, memory: Memory, listed: usize) -> bool {
        let harmless = self.spacing().nth;
        let remembered = harmless.min(memory as usize);
        remembered + listed > harmless
    }

    /// Whether it matters where the listed elements are, and not only how many there are.
    pub fn minds_order(self) -> bool {
        self != Self::AtMostOne
    }

    /// How far apart the watcher keeps the listed elements.
    #[inline]
    pub fn spacing(self) -> Spacing {
        match self {
            Self::Together => Spacing { nth: 1, least: 1 },
            Self::AtMostOne => Spacing { nth: 1, least: LONGER_THAN_ANY_ROW },
            Self::MaxRun(longest) => Spacing { nth: longest as usize, least: longest as usize + 1 },
            Self::Gap(gap) => Spacing { nth: 1, least: gap as usize + 1 },
        }
    }

    /// By how many places the `distance` from a listed element to the [`Spacing::nth`] one after it
    /// is wrong.
    #[inline]
    pub fn miss(self, distance: usize) -> usize {
        match self {
            Self::Together => distance.abs_diff(1),
            // No distance is right, and none is nearer to right than another.
            Self::AtMostOne => 1,
            Self::MaxRun(number) | Self::Gap(number) => {
                (number as usize + 1).saturating_sub(distance)
            }
        }
    }
}

/// A distance that no two places of a row have.
const LONGER_THAN_ANY_ROW: usize = u32::MAX as usize;

/// From each listed element to the `nth` listed one after it, the distance is `least` or more.
///
/// `MaxRun(2)` allows `a a b a` but not `a a a`: the second `a` after any `a` is 3 or more away.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub nth: usize,
    pub least: usize,
}

impl Spacing {
    /// The fewest places from the first to the last of so many `listed` elements, both included.
    pub fn span(self, listed: usize) -> usize {
        let steps = listed.saturating_sub(1);
        (steps / self.nth).saturating_mul(self.least).saturating_add(steps % self.nth + 1)
    }
}
