//! Counting, jumping and ranking where there is no formula: by walking along the rows.
//!
//! The walk passes whole subtrees where their endings are shared. It leaves *checkpoints* on the
//! way, which are rows with their indices, so that each later walk starts near its goal.

use rustc_hash::FxHashMap;

use super::tree::FirstReadings;
use crate::algo::{Generator, Id};
use crate::error::{Result, Work};
use crate::family::tree::{Tree, TreeRows};
use crate::math::budget::{self, refuse_if};

/// The effort between two checkpoints is this much times the length of a row.
const CHECKPOINT_EFFORT: u64 = 500;
/// The effort of setting up a tree, for each of its places and ids.
const SETUP_EFFORT: u64 = 50;

/// Where a walk is to stop.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Index(u64),
    /// At the first row that is not before this row.
    Row(&'a [Id]),
    /// Past the last row.
    End,
}

impl<'a> Goal<'a> {
    /// The index that the walk must not pass.
    fn last_index(self) -> u64 {
        match self {
            Self::Index(index) => index,
            Self::Row(_) | Self::End => u64::MAX,
        }
    }

    fn row(self) -> Option<&'a [Id]> {
        match self {
            Self::Row(row) => Some(row),
            Self::Index(_) | Self::End => None,
        }
    }

    /// Whether the goal lies beyond `row`, which has this `index`.
    fn is_after(self, index: u64, row: &[Id]) -> bool {
        index < self.last_index() && self.row().is_none_or(|goal| row < goal)
    }
}

/// Where a walk has stopped.
pub struct Stop {
    /// Past the last row, this is the number of rows.
    pub index: u64,
    /// `None` past the last row.
    pub row: Option<Vec<Id>>,
}

/// A walker for each length that has rows. They share one budget.
#[derive(Default)]
pub struct Walkers {
    by_length: FxHashMap<usize, Walker>,
    effort: u64,
}

impl Walkers {
    pub fn has(&self, length: usize) -> bool {
        self.by_length.contains_key(&length)
    }

    /// Charges for setting up the tree of one more length, over so many `ids`.
    pub fn pay_for_tree(&mut self, length: usize, ids: usize) -> Result<()> {
        self.effort += SETUP_EFFORT * (length + ids) as u64;
        refuse_if(self.effort > budget::WALK, Work::Walk)
    }

    /// Adds a walker for `tree`, which stands on its first row.
    pub fn add(&mut self, tree: FirstReadings) {
        let first = Checkpoint { index: 0, row: tree.prefix().to_vec() };
        let length = first.row.len();
        let walker = Walker { checkpoints: vec![first], rows: TreeRows::new(tree, true) };
        self.by_length.insert(length, walker);
    }

    /// Walks along the rows of a `length` that has been added. It is refused once the effort of all
    /// walks passes `limit`, and can go on under a higher one.
    pub fn walk(&mut self, length: usize, goal: Goal, limit: u64) -> Result<Stop> {
        let walker = self.by_length.get_mut(&length).expect("the length has been added");
        let stop = walker.walk(goal, &mut self.effort, limit)?;
        // A walk stops at the largest index, even if it has not reached its goal.
        refuse_if(stop.index == u64::MAX, Work::Walk)?;
        Ok(stop)
    }
}

struct Checkpoint {
    index: u64,
    row: Vec<Id>,
}

struct Walker {
    /// Ascending, from the first row on.
    checkpoints: Vec<Checkpoint>,
    /// The generator is kept between walks for the endings that it knows.
    rows: TreeRows<FirstReadings>,
}

impl Walker {
    /// Walks to `goal` from the last checkpoint before it. Only new ground, beyond all checkpoints,
    /// adds to `spent`, so that many jumps cost no more of the budget than the farthest of them.
    fn walk(&mut self, goal: Goal, spent: &mut u64, limit: u64) -> Result<Stop> {
        let before_goal =
            self.checkpoints.partition_point(|point| goal.is_after(point.index, &point.row));
        let is_new_ground = before_goal == self.checkpoints.len();
        let start = &self.checkpoints[before_goal.saturating_sub(1)];
        self.rows.move_to(&start.row, start.index == 0);

        let mut index = start.index;
        let checkpoint_effort = CHECKPOINT_EFFORT * start.row.len() as u64;
        let mut effort_at_checkpoint = self.rows.effort();
        while goal.is_after(index, self.rows.current_row()) {
            let unpaid = self.rows.effort() - effort_at_checkpoint;
            if is_new_ground && unpaid > checkpoint_effort {
                *spent += unpaid;
                effort_at_checkpoint += unpaid;
                self.checkpoints.push(Checkpoint { index, row: self.rows.current_row().to_vec() });
                refuse_if(*spent > limit, Work::Walk)?;
            }
            index += self.rows.pass(goal.last_index() - index, goal.row());
            let has_next_row = self.rows.step()?;
            if !has_next_row {
                return Ok(Stop { index, row: None });
            }
        }
        Ok(Stop { index, row: Some(self.rows.current_row().to_vec()) })
    }
}
