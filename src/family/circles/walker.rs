//! Counting, jumping and ranking where there is no formula: by walking along the rows.
//!
//! The walk passes whole subtrees where their endings are shared. It leaves marks on the way, so
//! that each later walk starts near its goal.

use super::tree::Firsts;
use crate::algo::{Generator, Id};
use crate::error::{Result, Work};
use crate::family::tree::{Tree, TreeRows};
use crate::math::budget::{self, refuse_if};

/// The effort between two marks, for each place of a row.
const BETWEEN_MARKS: u64 = 500;

pub struct Walker {
    /// Rows with their indices, ascending. The first row is among them.
    marks: Vec<(u64, Vec<Id>)>,
    /// It is kept for the endings that it knows.
    rows: TreeRows<Firsts>,
}

impl Walker {
    /// `first` stands on the first row.
    pub fn new(first: Firsts) -> Self {
        Self { marks: vec![(0, first.prefix().to_vec())], rows: TreeRows::new(first, true) }
    }

    /// Walks to `index`, or to the first row that is not before `goal`. Returns the index that it
    /// has come to, and the row there unless it is past the last. What it spends beyond the last
    /// mark is added to `spent`.
    pub fn walk(
        &mut self,
        index: u64,
        goal: Option<&[Id]>,
        spent: &mut u64,
    ) -> Result<(u64, Option<Vec<Id>>)> {
        let is_before = |row: &[Id]| goal.is_none_or(|goal| row < goal);
        let passed = self.marks.partition_point(|(at, row)| *at < index && is_before(row));
        let (is_past_marks, (at, row)) =
            (passed == self.marks.len(), &self.marks[passed.max(1) - 1]);
        self.rows.move_to(row, *at == 0);
        let (mut at, mut marked, stride) =
            (*at, self.rows.effort(), BETWEEN_MARKS * row.len() as u64);
        while at < index && is_before(self.rows.current_row()) {
            let effort = self.rows.effort() - marked;
            if is_past_marks && effort > stride {
                (*spent, marked) = (*spent + effort, marked + effort);
                refuse_if(*spent > budget::WALK, Work::Walk)?;
                self.marks.push((at, self.rows.current_row().to_vec()));
            }
            at += self.rows.pass(index - at, goal);
            if !self.rows.step()? {
                return Ok((at, None));
            }
        }
        Ok((at, Some(self.rows.current_row().to_vec())))
    }
}
