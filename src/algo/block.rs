//! Blocks: stretches of rows that repeat a recorded pattern of moves.
//!
//! In `lex`, the six rows from `d a b c` to `d c b a` keep `d` in front and deal out the *movers*
//! `a b c` as `012 021 102 120 201 210`. So does every other group of six, with its own movers.
//! A renderer that has prepared this pattern needs only the first row of each block.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

use itertools::Itertools;

use super::row::Id;

/// A mover, named by its position in [`Block::movers`].
pub type Slot = u8;

/// The slot that each of [`Block::guests`] takes in turn.
pub const GUEST: Slot = Slot::MAX;

/// The blocks that a renderer would like. It stays the same for the life of a generator.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shape {
    /// How many places should move, in orders that move only the last few.
    pub places: usize,
    /// How many movers may compete for those places when rows are short.
    pub movers: usize,
    /// How many there may be, at some cost, where a block would otherwise have few rows.
    pub most_movers: usize,
    /// The most rows in a block, or in each of its rounds.
    pub rows: usize,
    /// How many there may be in a block whose pattern comes again and again.
    pub most_rows: usize,
    /// The most rows in a block that is played in [`Rounds`], or 0 if none may be.
    pub rows_in_rounds: usize,
}

impl Shape {
    /// Whether a pattern that comes again and again may be that of a crowd of `movers`.
    pub fn holds_crowd(self, movers: usize, places: usize, rows: usize) -> bool {
        movers < GUEST.into() && (2..=3).contains(&places) && rows <= self.most_rows
    }

    /// Whether rows are shuffled out whole, which is also the only way to play rounds.
    pub fn is_streamed(self) -> bool {
        self.rows_in_rounds > 0
    }
}

/// Rows made of `before`, one line of `pattern`, and `after`.
///
/// The slices are the generator's scratch space, so a wrapper may rewrite them in place.
pub struct Block<'a> {
    pub before: &'a mut [Id],
    pub movers: &'a mut [Id],
    pub after: &'a mut [Id],
    /// If there are any, the whole pattern is played once for each.
    pub guests: &'a mut [Id],
    pub pattern: &'a Pattern,
    /// If there are these, the rows are `before` and each of them instead. They are not renamed.
    pub endings: Option<(&'a Endings, Range<usize>)>,
}

impl<'a> Block<'a> {
    pub fn of_movers(before: &'a mut [Id], movers: &'a mut [Id], pattern: &'a Pattern) -> Self {
        Self { before, movers, after: &mut [], guests: &mut [], pattern, endings: None }
    }

    /// Rows that differ only in their last place.
    pub fn of_guests(before: &'a mut [Id], guests: &'a mut [Id]) -> Self {
        static LAST: LazyLock<Pattern> = LazyLock::new(|| Pattern::new(1, 0, vec![GUEST]));
        Self { guests, ..Self::of_movers(before, &mut [], &LAST) }
    }

    pub fn of_endings(before: &'a mut [Id], endings: &'a Endings, lines: Range<usize>) -> Self {
        Self { endings: Some((endings, lines)), ..Self::of_guests(before, &mut []) }
    }

    pub fn has_movers_only(&self) -> bool {
        self.guests.is_empty() && self.endings.is_none()
    }

    pub fn rows(&self) -> usize {
        let plays = self.endings.as_ref().map_or(self.guests.len(), |(_, lines)| lines.len());
        self.pattern.rows * plays.max(1)
    }

    /// Replaces `row` by one of its rows.
    pub fn write_row(&self, number: usize, row: &mut Vec<Id>) {
        row.clear();
        row.extend_from_slice(self.before);
        if let Some((endings, lines)) = &self.endings {
            return row.extend_from_slice(endings.get(lines.start + number));
        }
        let Pattern { rows, places, slots, .. } = self.pattern;
        row.extend(slots[number % rows * places..][..*places].iter().map(|&slot| match slot {
            GUEST => self.guests[number / rows],
            _ => self.movers[usize::from(slot)],
        }));
        row.extend_from_slice(self.after);
    }

    /// Replaces every element by its image under `rename`.
    pub fn rename(&mut self, rename: impl Fn(Id) -> Id) {
        for part in [&mut self.before, &mut self.movers, &mut self.after, &mut self.guests] {
            part.iter_mut().for_each(|id| *id = rename(*id));
        }
    }
}

/// The lines of a pattern fall into `count` equal parts. Each is the one `period` parts before it
/// with the movers renamed, so a renderer need prepare only the first `period`.
#[derive(Clone, Copy, PartialEq)]
pub struct Rounds {
    pub count: usize,
    pub period: usize,
}

impl Rounds {
    pub const ONE: Self = Self { count: 1, period: 1 };
}

/// Which mover takes each moving place, row by row.
#[derive(Clone)]
pub struct Pattern {
    id: usize,
    rows: usize,
    places: usize,
    movers: usize,
    rounds: Rounds,
    /// Shared between clones, as is the mirror.
    slots: Arc<[Slot]>,
    mirror: Arc<OnceLock<Pattern>>,
    only_reorders: OnceLock<bool>,
}

impl Pattern {
    /// A pattern whose lines of `places` slots each are laid end to end in `slots`.
    pub fn new(places: usize, movers: usize, slots: Vec<Slot>) -> Self {
        Self {
            id: new_id(),
            rows: slots.len() / places,
            places,
            movers,
            rounds: Rounds::ONE,
            slots: slots.into(),
            mirror: Arc::default(),
            only_reorders: OnceLock::new(),
        }
    }

    pub fn in_rounds(self, rounds: Rounds) -> Self {
        Self { rounds, ..self }
    }

    pub fn rounds(&self) -> Rounds {
        self.rounds
    }

    /// A number that no other pattern has, to key what is derived from this one.
    pub fn id(&self) -> usize {
        self.id
    }

    /// Its share of the memory that it and its clones hold.
    pub fn size(&self) -> usize {
        self.slots.len() / Arc::strong_count(&self.slots)
    }

    /// Whether all lines hold the same movers.
    pub fn only_reorders(&self) -> bool {
        let sorted = |line: &[Slot]| line.iter().copied().sorted_unstable().collect_vec();
        *self.only_reorders.get_or_init(|| self.lines().map(sorted).all_equal())
    }

    pub fn lines(&self) -> std::slice::ChunksExact<'_, Slot> {
        self.slots.chunks_exact(self.places)
    }

    pub fn last_line(&self) -> &[Slot] {
        &self.slots[self.slots.len() - self.places..]
    }

    /// The pattern of the same rows, for `guests` that are listed after the movers.
    pub fn with_guests_as_movers(&self, guests: usize) -> Self {
        let new_slots = (self.movers..self.movers + guests).map(|slot| slot as Slot);
        let play = |new| self.slots.iter().map(move |&slot| if slot == GUEST { new } else { slot });
        Self::new(self.places, self.movers + guests, new_slots.flat_map(play).collect())
    }

    /// The pattern of the same rows read backwards, for movers that are listed backwards too.
    pub fn mirror(&self) -> &Self {
        self.mirror.get_or_init(|| {
            let backwards = self.lines().flat_map(|line| line.iter().rev());
            let slots = backwards.map(|&slot| match slot {
                GUEST => GUEST,
                _ => self.movers as Slot - 1 - slot,
            });
            Self::new(self.places, self.movers, slots.collect()).in_rounds(self.rounds)
        })
    }
}

/// Last places that are the very same elements in many blocks, in dictionary order.
#[derive(Clone)]
pub struct Endings {
    id: usize,
    places: usize,
    ids: Vec<Id>,
}

impl Endings {
    pub fn new(places: usize, ids: Vec<Id>) -> Self {
        Self { id: new_id(), places, ids }
    }

    /// As for a pattern.
    pub fn id(&self) -> usize {
        self.id
    }

    pub fn len(&self) -> usize {
        self.ids.len() / self.places
    }

    pub fn get(&self, line: usize) -> &[Id] {
        &self.ids[line * self.places..][..self.places]
    }

    /// Those endings, end to end.
    pub fn ids_of(&self, lines: Range<usize>) -> &[Id] {
        &self.ids[lines.start * self.places..lines.end * self.places]
    }

    pub fn find(&self, ending: &[Id]) -> Option<usize> {
        let (mut low, mut high) = (0, self.len());
        // A block mostly opens on the first line.
        let mut middle = 0;
        while low < high {
            match self.get(middle).iter().cmp(ending) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
            middle = low.midpoint(high);
        }
        None
    }
}

fn new_id() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
