//! Blocks: stretches of rows that repeat a recorded pattern of moves.
//!
//! In `lex`, the six rows from `d a b c` to `d c b a` keep the *front* `d`, and deal out the
//! *movers* `a b c` as `012 021 102 120 201 210`. So does every other group of six, with its own
//! front and movers. A renderer that has prepared this *pattern* once needs only those two.

use std::slice::ChunksExact;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::paired::Paired;
use super::row::Id;

/// A mover, named by its position in [`Block::movers`].
pub type Slot = u16;

/// Rows made of `front`, one line of `pattern`, and `back`.
///
/// A block without movers is a single row: its front. One block is filled again and again.
#[derive(Clone, Default)]
pub struct Block {
    pub front: Vec<Id>,
    pub movers: Vec<Id>,
    pub back: Vec<Id>,
    pub pattern: Arc<Pattern>,
    /// The block uses only the first so many lines of the pattern.
    pub rows: usize,
    /// Many later blocks will differ from this one only in their front. Among such blocks of one
    /// pattern, the number of movers and the last mover decide all the movers and their cells.
    pub recurs: bool,
}

impl Block {
    /// Makes the block the rows of all the lines of `pattern`, with no back.
    #[inline]
    pub fn set(&mut self, front: &[Id], movers: &[Id], pattern: &Arc<Pattern>) {
        front.clone_into(&mut self.front);
        movers.clone_into(&mut self.movers);
        self.back.clear();
        self.rows = pattern.rows;
        self.recurs = false;
        if !Arc::ptr_eq(&self.pattern, pattern) {
            self.pattern = pattern.clone();
        }
    }

    /// Makes the block a single row of `length`, and lends that row to be written.
    #[inline]
    pub fn single_row(&mut self, length: usize) -> &mut [Id] {
        self.front.resize(length, 0);
        self.movers.clear();
        self.back.clear();
        self.rows = 1;
        &mut self.front
    }

    pub fn is_single_row(&self) -> bool {
        self.movers.is_empty()
    }

    /// Replaces `row` by the block's row of this `number`, from 0.
    pub fn write_row(&self, number: usize, row: &mut Vec<Id>) {
        debug_assert!(number < self.rows);
        row.clone_from(&self.front);
        if self.is_single_row() {
            return;
        }
        let line = self.pattern.line(number);
        row.extend(line.iter().map(|&slot| self.movers[usize::from(slot)]));
        row.extend_from_slice(&self.back);
    }

    /// Replaces every element by its image under `rename`.
    #[inline]
    pub fn rename(&mut self, rename: impl Fn(Id) -> Id) {
        for part in [&mut self.front, &mut self.movers, &mut self.back] {
            for id in part {
                *id = rename(*id);
            }
        }
    }

    /// Reads each row backwards.
    #[inline]
    pub fn reverse(&mut self) {
        std::mem::swap(&mut self.front, &mut self.back);
        self.front.reverse();
        self.back.reverse();
        self.pattern = self.pattern.reversed().clone();
    }
}

/// Which mover takes each moving place: a *line* of slots for each row.
#[derive(Default)]
pub struct Pattern {
    /// No other pattern has this number, so it can key what is derived from the pattern.
    pub id: usize,
    pub rows: usize,
    pub places: usize,
    /// The lines, end to end.
    pub slots: Vec<Slot>,
    /// Each line backwards, made when a mirror first asks.
    reversed: OnceLock<Arc<Pattern>>,
    /// Made when the library first asks.
    paired: OnceLock<Paired>,
}

impl Pattern {
    pub fn new(places: usize, mut slots: Vec<Slot>) -> Arc<Self> {
        // The empty default pattern has the id 0.
        static NEXT_ID: AtomicUsize = AtomicUsize::new(1);
        debug_assert!(slots.len().is_multiple_of(places), "the slots make whole lines");
        slots.shrink_to_fit();
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Arc::new(Self { id, rows: slots.len() / places, places, slots, ..Self::default() })
    }

    #[inline]
    pub fn line(&self, number: usize) -> &[Slot] {
        &self.slots[number * self.places..][..self.places]
    }

    pub fn lines(&self) -> ChunksExact<'_, Slot> {
        self.slots.chunks_exact(self.places)
    }

    /// The lines, two places at a time. There must be two places.
    pub fn paired(&self) -> &Paired {
        self.paired.get_or_init(|| Paired::new(self.places, &self.slots))
    }

    fn reversed(&self) -> &Arc<Self> {
        self.reversed.get_or_init(|| {
            let backwards = self.lines().flat_map(|line| line.iter().rev());
            Self::new(self.places, backwards.copied().collect())
        })
    }
}
