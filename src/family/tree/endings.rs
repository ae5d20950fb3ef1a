//! The *endings* of a prefix are the ways to fill its open places. They are searched once for all
//! the prefixes that leave the same situation.
//!
//! In the rows of `a a b b c`, the prefix `a b` leaves `a b c`: three movers with a copy each. So
//! does `b a`, and both end in the pattern `012 021 102 120 201 210`. The prefix `a a` leaves
//! `b b c`, and `b b` leaves `a a c`: another situation, with the pattern `001 010 100`.
//!
//! A *situation* is the number of open places, the number of movers, and what [`Tree::describe`]
//! says of those movers. It is the key of a memo. The endings of a new situation are put together
//! from those of the situations that follow each mover, which are mostly known.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::walk::Tree;
use crate::algo::{Id, Pattern, Slot};
use crate::math::budget;

/// With more movers than this, one place alone makes a large enough block.
pub const MOST_MOVERS: usize = 4096;
/// Patterns with more places than this would seldom be used again.
const MOST_RECORDED_PLACES: usize = 64;
/// The bound on the depth of recursion, where endings are only counted.
const MOST_COUNTED_PLACES: usize = 1024;

/// When the memo has grown to this size, it is begun again.
const MOST_BYTES: usize = 7 << 20;
/// Roughly the memory of an entry in the memo, besides its key and its pattern.
const ENTRY_BYTES: usize = 160;

/// The effort of a look in the memo, besides one step for each word of the key.
const LOOKUP_EFFORT: u64 = 10;
/// The effort of putting a mover in a place and taking it out again.
const MOVER_EFFORT: u64 = 10;

/// All the ways to finish a prefix.
#[derive(Clone)]
pub struct Subtree {
    pub rows: u64,
    /// `None` if the endings are only counted, or if the prefix is a dead end.
    pub pattern: Option<Arc<Pattern>>,
}

pub struct Endings {
    /// The search gives up on a subtree that has more rows than this.
    most_rows: u64,
    /// A subtree with more open places than this is not searched.
    pub most_places: usize,
    records_patterns: bool,
    /// By situation: its endings, or `None` if they were given up on.
    memo: FxHashMap<Vec<u32>, Option<Subtree>>,
    memo_bytes: usize,
    /// The work done so far, in the steps of [`Tree::effort`].
    pub effort: u64,
    /// Room for the situation that is being looked up.
    key: Vec<u32>,
}

impl Endings {
    /// Endings that are only counted, for passing over rows.
    pub fn counting() -> Self {
        Self {
            most_rows: u64::MAX,
            most_places: MOST_COUNTED_PLACES,
            records_patterns: false,
            memo: FxHashMap::default(),
            memo_bytes: 0,
            effort: 0,
            key: Vec::new(),
        }
    }

    /// Endings with their patterns, for blocks of up to `most_rows`.
    pub fn recording(most_rows: usize) -> Self {
        Self {
            most_rows: most_rows as u64,
            most_places: MOST_RECORDED_PLACES,
            records_patterns: true,
            ..Self::counting()
        }
    }

    /// The endings of the prefix that `tree` stands on, unless they are too many or too hard to
    /// search. The movers of the prefix are left in `movers`.
    pub fn of(&mut self, tree: &mut impl Tree, movers: &mut Vec<Id>) -> Option<Subtree> {
        if self.memo_bytes > MOST_BYTES {
            self.memo = FxHashMap::default();
            self.memo_bytes = 0;
        }
        self.recall_or_search(tree, movers)
    }

    /// [`Self::of`] within a search, where the memo is never begun again.
    fn recall_or_search(&mut self, tree: &mut impl Tree, movers: &mut Vec<Id>) -> Option<Subtree> {
        movers.clear();
        movers.extend(tree.movers(0).take(MOST_MOVERS + 1));
        if movers.len() > MOST_MOVERS || tree.open_places() > self.most_places {
            return None;
        }

        self.key.clear();
        self.key.extend([tree.open_places() as u32, movers.len() as u32]);
        tree.describe(movers, &mut self.key);
        self.effort += LOOKUP_EFFORT + self.key.len() as u64;
        if let Some(known) = self.memo.get(&self.key) {
            return known.clone();
        }

        // The search looks up other situations, which overwrite `self.key`.
        let key = self.key.clone();
        let subtree = self.search(tree, movers);
        self.memo_bytes += ENTRY_BYTES + size_of_val(&key[..]);
        self.memo.insert(key, subtree.clone());
        subtree
    }

    /// Puts each mover in the next place, and joins the endings that follow.
    #[cold]
    fn search(&mut self, tree: &mut impl Tree, movers: &[Id]) -> Option<Subtree> {
        let places = tree.open_places();
        let limit = self.effort + budget::SUBTREE;
        let mut rows: u64 = 0;
        let mut slots: Vec<Slot> = Vec::new();
        let mut later_movers: Vec<Id> = Vec::new();
        for (&mover, slot) in movers.iter().zip(0..) {
            if !tree.allows(mover) {
                continue;
            }
            if places == 1 {
                rows += 1;
                slots.push(slot);
                continue;
            }
            let rest = self.after(mover, tree, &mut later_movers);
            if self.effort > limit {
                // Other situations of this size would be as hard.
                self.most_places = self.most_places.min(places - 1);
                return None;
            }
            let rest = rest?;
            rows = rows.checked_add(rest.rows)?;
            if rows > self.most_rows {
                return None;
            }
            if let Some(pattern) = rest.pattern {
                append_lines(slot, &pattern, &slots_among(movers, &later_movers), &mut slots);
            }
        }

        let mut pattern: Option<Arc<Pattern>> = None;
        if self.records_patterns {
            self.memo_bytes += size_of_val(&slots[..]);
            pattern = Some(Pattern::new(places, slots));
        }
        (rows <= self.most_rows).then_some(Subtree { rows, pattern })
    }

    /// The endings of the prefix with `mover` added. Unless that is a dead end, their movers are
    /// left in `later_movers`. The tree is left as it was.
    fn after(
        &mut self,
        mover: Id,
        tree: &mut impl Tree,
        later_movers: &mut Vec<Id>,
    ) -> Option<Subtree> {
        tree.push(mover);
        let subtree = if tree.is_dead_end() {
            Some(Subtree { rows: 0, pattern: None })
        } else {
            self.recall_or_search(tree, later_movers)
        };
        tree.pop();
        self.effort += MOVER_EFFORT;
        subtree
    }
}

/// The *slot* of each of `later_movers`, which is its position in `movers`. Both lists are
/// ascending. Among `a b c`, the movers `a c` have the slots `0 2`.
fn slots_among(movers: &[Id], later_movers: &[Id]) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::with_capacity(later_movers.len());
    let mut slot: usize = 0;
    for later in later_movers {
        slot +=
            movers[slot..].iter().position(|mover| mover == later).expect("a push adds no mover");
        slots.push(slot as Slot);
    }
    slots
}

/// Appends a line to `slots` for each line of `rest`: the slot `first`, then that line `renamed`.
/// With `first` 1 and `renamed` `0 2`, the lines `01 10` give `102 120`.
fn append_lines(first: Slot, rest: &Pattern, renamed: &[Slot], slots: &mut Vec<Slot>) {
    for line in rest.lines() {
        slots.push(first);
        slots.extend(line.iter().map(|&slot| renamed[usize::from(slot)]));
    }
}
