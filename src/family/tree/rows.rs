//! The generator of a tree's rows: one at a time, or a subtree at a time.
//!
//! Take the rows of `a b c d`, in blocks of at most six:
//!
//! | call | what it does | the tree then stands on |
//! |---|---|---|
//! | | | `a b c d` |
//! | `block` | goes up to the largest subtree that fits, and takes its six rows | `a` |
//! | `step` | finds that the subtree beside it is a block too | `b` |
//! | `block` | takes that subtree | `b` |
//!
//! Where no subtree fits, the block is the *siblings* of the row: the rows that differ from it only
//! in the last place.

use std::mem;
use std::sync::{Arc, LazyLock};

use super::endings::{Endings, MOST_MOVERS, Subtree};
use super::walk::Tree;
use crate::algo::{Block, Generator, Id, Pattern, Slot};
use crate::error::Result;

/// The pattern of siblings: each mover in turn, at one place.
static EACH_MOVER: LazyLock<Arc<Pattern>> =
    LazyLock::new(|| Pattern::new(1, (0..MOST_MOVERS as Slot).collect()));

/// What the tree stands on, and so which calls may come next.
enum Position {
    /// A whole row. Any call may follow.
    OnRow,
    /// The last of some rows that were taken together, or their prefix. Only `step` may follow.
    RowsTaken,
    /// The front of the next block, which has this pattern. Only `block` may follow.
    BeforeBlock(Arc<Pattern>),
}

/// How far [`TreeRows::skip`] has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Skipped {
    pub rows: u64,
    /// The tree had no more rows than those, so the generator stands on none.
    pub is_past_end: bool,
}

pub struct TreeRows<T> {
    tree: T,
    position: Position,
    /// A prefix is *fresh* if its subtree opens with the current row, and so can be taken whole. This
    /// is the length of the shortest prefix known to be fresh: 1 for `b a c d`, 2 for `b c a d`.
    fresh_prefix: usize,
    /// The endings with their patterns. `None` until the first block is taken.
    recorded_endings: Option<Endings>,
    /// The endings without patterns. `None` until the first call of `pass`.
    counted_endings: Option<Endings>,
    /// The movers of the subtree or the siblings last looked at.
    movers: Vec<Id>,
    /// Room for the ids that `take_subtree` takes off the row.
    removed: Vec<Id>,
}

impl<T: Tree> TreeRows<T> {
    /// `tree` stands on a row. `is_first` says that it is the first row, and may be false if that
    /// is not known.
    pub fn new(tree: T, is_first: bool) -> Self {
        debug_assert_eq!(tree.open_places(), 0, "the tree stands on a whole row");
        Self {
            fresh_prefix: if is_first { 0 } else { tree.prefix().len() },
            tree,
            position: Position::OnRow,
            recorded_endings: None,
            counted_endings: None,
            movers: Vec::new(),
            removed: Vec::new(),
        }
    }

    pub fn boxed(tree: T, is_first: bool) -> Box<dyn Generator> {
        Box::new(Self::new(tree, is_first))
    }

    /// Moves the generator to `row`. The endings that have been searched are kept.
    pub fn move_to(&mut self, row: &[Id], is_first: bool) {
        while self.tree.pop().is_some() {}
        for &id in row {
            self.tree.push(id);
        }
        self.position = Position::OnRow;
        self.fresh_prefix = if is_first { 0 } else { row.len() };
    }

    #[inline]
    pub fn current_row(&self) -> &[Id] {
        debug_assert!(matches!(self.position, Position::OnRow), "there is no row between blocks");
        self.tree.prefix()
    }

    /// The work done so far: by the tree, and in counting its subtrees.
    pub fn effort(&self) -> u64 {
        self.tree.effort() + self.counted_endings.as_ref().map_or(0, |endings| endings.effort)
    }

    /// Moves on by up to `most` rows, and stops sooner once `effort` is spent.
    pub fn skip(&mut self, most: u64, effort: u64) -> Result<Skipped> {
        let limit = self.effort().saturating_add(effort);
        let mut rows: u64 = 0;
        while rows < most && self.effort() < limit {
            rows += self.pass(most - rows, None);
            if !self.step()? {
                return Ok(Skipped { rows, is_past_end: true });
            }
        }
        Ok(Skipped { rows, is_past_end: false })
    }

    /// Passes over up to `most` rows, from the current row on, and returns their number. If a later
    /// row is given as the `goal`, that row is not passed. `step` must come next, as after a block.
    pub fn pass(&mut self, most: u64, goal: Option<&[Id]>) -> u64 {
        let row = self.current_row();
        let length = row.len();
        // The subtree of a prefix that the goal shares would hold the goal.
        let shortest_prefix = goal.map_or(0, |goal| shared_places(row, goal) + 1);
        self.position = Position::RowsTaken;
        if shortest_prefix >= length {
            return 1;
        }
        self.fresh_prefix = self.fresh_prefix.max(shortest_prefix);

        let mut endings = self.counted_endings.take().unwrap_or_else(Endings::counting);
        let rows = match self.take_subtree(&mut endings, most) {
            Some(subtree) => subtree.rows,
            None => self.take_siblings(most) as u64,
        };
        endings.effort += self.movers.len() as u64;
        self.counted_endings = Some(endings);
        rows
    }

    /// Goes up to the prefix of the largest subtree that opens with the current row, has at most
    /// `most` rows, and has two open places or more. If there is none, the tree stays on the row.
    #[inline]
    fn take_subtree(&mut self, endings: &mut Endings, most: u64) -> Option<Subtree> {
        let shortest_prefix = self.fresh_prefix.max(self.tree.described_from());
        let places = endings.most_places.min(self.tree.prefix().len() - shortest_prefix);
        if places < 2 {
            return None;
        }
        // Empty all those places, then put the ids back one by one until the subtree fits.
        self.removed.clear();
        for _ in 0..places {
            self.removed.push(self.tree.pop().expect("the row has so many places"));
        }
        while let Some(id) = self.removed.pop() {
            // A search that proves too hard lowers `most_places`.
            if (2..=endings.most_places).contains(&self.tree.open_places())
                && let Some(subtree) = endings.of(&mut self.tree, &mut self.movers)
                && subtree.rows <= most
            {
                return Some(subtree);
            }
            self.tree.push(id);
        }
        None
    }

    /// Takes up to `most` siblings, from the current row on, and stands on the last of them. Their
    /// last ids are the movers. Returns how many there are.
    #[inline]
    fn take_siblings(&mut self, most: u64) -> usize {
        let most = most.min(MOST_MOVERS as u64) as usize;
        let first = self.tree.pop().expect("the row is not empty");
        self.movers.clear();
        self.tree.list_allowed(first, most, &mut self.movers);
        debug_assert_eq!(self.movers.first(), Some(&first));
        self.tree.push(self.movers[self.movers.len() - 1]);
        self.movers.len()
    }

    /// Goes from a subtree that was a block to the subtree beside it, if that is a block too, and
    /// gives its pattern. This saves filling the places of its first row, only to empty them again.
    #[inline]
    fn go_to_next_block(&mut self) -> Option<Arc<Pattern>> {
        let endings = self.recorded_endings.as_mut()?;
        let tree = &mut self.tree;
        if tree.open_places() == 0 || tree.prefix().len() <= tree.described_from() {
            return None;
        }
        let last = tree.pop()?;
        if let Some(next) = tree.first_allowed(last + 1) {
            tree.push(next);
            if !tree.is_dead_end()
                && let Some(subtree) = endings.of(tree, &mut self.movers)
                && subtree.rows > 0
            {
                return subtree.pattern;
            }
            tree.pop();
        }
        tree.push(last);
        None
    }

    /// Takes the largest block that opens with the current row. That row must not be empty.
    #[inline]
    fn take_block(&mut self, most: usize, block: &mut Block) {
        let mut endings = self.recorded_endings.take().unwrap_or_else(|| Endings::recording(most));
        if let Some(subtree) = self.take_subtree(&mut endings, most as u64) {
            let pattern = subtree.pattern.expect("these endings record their patterns");
            block.set(self.tree.prefix(), &self.movers, &pattern);
        } else {
            let siblings = self.take_siblings(most as u64);
            let row = self.tree.prefix();
            block.set(&row[..row.len() - 1], &self.movers, &EACH_MOVER);
            block.rows = siblings;
        }
        self.recorded_endings = Some(endings);
    }
}

impl<T: Tree> Generator for TreeRows<T> {
    fn write_row(&self, row: &mut [Id]) {
        row.copy_from_slice(self.current_row());
    }

    fn step(&mut self) -> Result<bool> {
        debug_assert!(!matches!(self.position, Position::BeforeBlock(_)), "`block` must come next");
        if let Some(pattern) = self.go_to_next_block() {
            self.position = Position::BeforeBlock(pattern);
            return Ok(true);
        }
        let Some(changed_place) = self.tree.next_row()? else { return Ok(false) };
        self.position = Position::OnRow;
        self.fresh_prefix = changed_place + 1;
        Ok(true)
    }

    fn block(&mut self, most: usize, block: &mut Block) -> bool {
        debug_assert!(!matches!(self.position, Position::RowsTaken), "`step` must come next");
        // The empty row is no block.
        if self.tree.prefix().is_empty() {
            return false;
        }
        match mem::replace(&mut self.position, Position::RowsTaken) {
            Position::BeforeBlock(pattern) => block.set(self.tree.prefix(), &self.movers, &pattern),
            _ => self.take_block(most, block),
        }
        true
    }
}

/// How many of their first places two rows have in common.
fn shared_places(row: &[Id], other: &[Id]) -> usize {
    row.iter().zip(other).take_while(|(id, other_id)| id == other_id).count()
}
