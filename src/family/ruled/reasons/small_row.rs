//! A group as a row of its own, under the rules that hold among its members.
//!
//! `together a b`, `together a c` and `together a d` make the group `a b c d`. A search of those
//! four alone soon shows that `a` cannot have three neighbours, however long the whole row is.

use std::ops::RangeInclusive;

use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::search::{Backtracker, groups};
use crate::math::budget;
use crate::rule::{Demands, Label, Place};

/// Searches the groups of one problem, on one budget. A group is given by its ascending labels.
pub struct SmallRows<'a> {
    problem: &'a Problem,
    /// For each place, and for the end of the row: how many places before it are fixed.
    fixed_before: Vec<usize>,
    /// The effort that is left. Once it is spent, no group is found at fault.
    effort: u64,
}

impl<'a> SmallRows<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut fixed_before = vec![0];
        for (place, holder) in problem.fixed.iter().enumerate() {
            fixed_before.push(fixed_before[place] + usize::from(holder.is_some()));
        }
        let effort = budget::SMALL_ROWS + budget::SMALL_ROW_PER_PLACE * problem.length as u64;
        Self { problem, fixed_before, effort }
    }

    /// Whether the `members` break a rule among themselves in every order.
    pub fn has_no_order(&mut self, members: &[Label]) -> bool {
        let demands = groups::demands_within(&self.problem.rules, members);
        // Chains alone have no cycle.
        !demands.watched.is_empty() && self.refutes(members, demands)
    }

    /// Whether the `members` break a rule wherever their stretch starts.
    pub fn has_no_places(&mut self, members: &[Label]) -> bool {
        let problem = self.problem;
        if !problem.has(Constraint::FixedPlaces) {
            return false;
        }
        let size = problem.rules.size_of(members);
        let Some(starts) = self.starts(members, size) else { return true };
        let fixed_to = |&label: &Label| problem.fixed_places.from(label, 0).len();
        let own_fixed: usize = members.iter().map(fixed_to).sum();
        for start in starts {
            if self.effort == 0 {
                return false;
            }
            self.effort -= 1;
            let has_outsider =
                self.fixed_before[start + size] - self.fixed_before[start] > own_fixed;
            if has_outsider {
                continue;
            }
            // A group without a fixed place may have many stretches, which are not worth searching.
            if own_fixed == 0 || !self.refutes(members, self.demands_from(start, members, size)) {
                return false;
            }
        }
        true
    }

    /// Where a stretch of `size` places can start if it is to hold the fixed places of its
    /// `members`, and to lie between those of the outsiders that chains put before and after them.
    fn starts(&self, members: &[Label], size: usize) -> Option<RangeInclusive<usize>> {
        let problem = self.problem;
        let is_outsider = |label: &&Label| members.binary_search(label).is_err();
        let fixed_to = |label: &Label| problem.fixed_places.from(*label, 0);
        let (mut first, mut last) = (0, problem.length - size);
        for member in members {
            let asked = &problem.rules.labels[*member];
            for &place in fixed_to(member) {
                first = first.max((place + 1).saturating_sub(size));
                last = last.min(place);
            }
            for &place in asked.earlier.iter().filter(is_outsider).flat_map(fixed_to) {
                first = first.max(place + 1);
            }
            for &place in asked.later.iter().filter(is_outsider).flat_map(fixed_to) {
                last = last.min(place.checked_sub(size)?);
            }
        }
        Some(first..=last)
    }

    /// What the rules demand of the `members`, if they take the `size` places from `start` on.
    fn demands_from(&self, start: usize, members: &[Label], size: usize) -> Demands {
        let problem = self.problem;
        let mut demands = groups::demands_within(&problem.rules, members);
        let within = |place: usize| Place((place - start + 1) as isize);
        let position = |label: Option<Label>| groups::label_within(members, label?);
        for place in start..start + size {
            if let Some(holder) = position(problem.fixed[place]) {
                demands.fixed.push((within(place), vec![holder]));
            }
            if let Some(avoider) = position(problem.avoider[place]) {
                demands.avoided.push((within(place), vec![avoider]));
            }
        }
        for (avoider, &label) in members.iter().enumerate() {
            let places = problem.also_avoided.from(label, start).iter();
            for &place in places.take_while(|&&place| place < start + size) {
                demands.avoided.push((within(place), vec![avoider]));
            }
        }
        demands
    }

    /// Whether a brief search shows that no row of the `members` keeps these `demands`.
    fn refutes(&mut self, members: &[Label], demands: Demands) -> bool {
        if self.effort == 0 {
            return false;
        }
        let whole = self.problem;
        let mut problem = groups::small_row(&whole.rules, members, demands);
        let size = problem.length;
        // On a circle a group has two ends, unless it is the whole circle.
        problem.is_circular = whole.is_circular && size == whole.length;

        let allowed = budget::SMALL_ROW + budget::SMALL_ROW_PER_PLACE * size as u64;
        let verdict = Backtracker::search_briefly(problem, allowed.min(self.effort));
        self.effort = self.effort.saturating_sub(verdict.effort);
        verdict.is_refuted
    }
}
