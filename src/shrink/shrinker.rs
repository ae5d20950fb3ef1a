//! Shrinking, in two stages.
//!
//! 1. Bisect a shortest path of neighbour swaps between the rows, until one swap is left. That is
//!    the isolation of Choi and Zeller ("Isolating failure-inducing thread schedules", 2002), and
//!    takes under 2 log₂ n runs.
//! 2. Drop the other elements from both rows, in ever smaller groups, as in the `ddmin` of Zeller
//!    and Hildebrandt ("Simplifying and isolating failure-inducing input", 2002).
//!
//! Neither assumes anything of the test but that it gives one result for one row.

use itertools::Itertools;

use super::disagreement::Disagreement;
use super::needs::Needs;
use super::path;
use crate::rule::Label;

/// While bisecting, two runs are spent on shortening the rows only if those are longer than
/// `SHORT`, and would get `GAIN` times shorter.
const SHORT: usize = 64;
const GAIN: usize = 4;

/// The result of a row, such as whether it passes. Two rows *disagree* if their results differ. The
/// test may be asked about a row again, and should then remember.
type Test<'a, R, E> = &'a mut dyn FnMut(&[Label]) -> Result<R, E>;

pub struct Shrinker {
    /// The label of each element. An element is known by its place in the first passing row.
    labels: Vec<Label>,
    needs: Needs,
    /// These have been seen to disagree, so the work can be broken off at any time. They keep the
    /// chains if the first two rows did, and hold all that their elements need.
    rows: Disagreement<usize>,
}

impl Shrinker {
    pub fn new(start: Disagreement<Label>, needs: Needs) -> Self {
        // Copies of a label are matched in order, so that no swap is of two copies.
        let mut copies = start.pass.iter().copied().zip(0..start.pass.len()).rev().into_group_map();
        let mut fail: Vec<usize> = Vec::new();
        for label in &start.fail {
            let copy = copies.get_mut(label).and_then(Vec::pop);
            fail.push(copy.expect("both rows have the same elements"));
        }
        let rows = Disagreement { pass: (0..start.pass.len()).collect(), fail };
        Self { labels: start.pass, needs, rows }
    }

    pub fn needs(&self) -> &Needs {
        &self.needs
    }

    /// The smallest disagreement so far.
    pub fn best(&self) -> Disagreement<Label> {
        self.rows.map(|row| self.labelled(row))
    }

    /// The best rows less each element in turn that is neither swapped nor needed. After a whole
    /// [`run`](Self::run), each of these pairs has been tested and found to agree.
    pub fn best_less_one(&self) -> Vec<Disagreement<Label>> {
        let pair = self.swapped();
        let others = self.rows.pass.iter().filter(|element| !pair.contains(element));
        let shorter = others.filter_map(|&element| self.cut_down(&self.without(&[element])));
        shorter.map(|rows| rows.map(|row| self.labelled(row))).collect()
    }

    /// Stops at the first error of `test`.
    pub fn run<R: Ord, E>(&mut self, test: Test<'_, R, E>) -> Result<(), E> {
        self.bisect(test)?;
        self.drop_bystanders(test)
    }

    /// Moves the rows towards each other until they differ by one swap.
    fn bisect<R: Ord, E>(&mut self, test: Test<'_, R, E>) -> Result<(), E> {
        let (mut may_shorten, mut is_forwards) = (true, true);
        let mut passing = test(&self.labelled(&self.rows.pass))?;
        loop {
            let Disagreement { pass, fail } = &self.rows;
            // Lifting from each end in turn cuts down both the elements that are lifted and those
            // that they pass, so that few are soon left in any swap.
            let (from, to) = if is_forwards { (pass, fail) } else { (fail, pass) };
            is_forwards = !is_forwards;
            let Some(middle) = path::halfway(from, to) else { return Ok(()) };
            if test(&self.labelled(&middle))? == passing {
                self.rows.pass = middle;
            } else {
                self.rows.fail = middle;
            }

            let (swapped, length) = (self.swapped(), self.rows.pass.len());
            if may_shorten && length > SHORT && swapped.len() * GAIN <= length {
                // If this loses an element that matters, so would every later attempt.
                may_shorten = self.keep_only(&swapped, test)?;
                passing = test(&self.labelled(&self.rows.pass))?;
            }
        }
    }

    /// Drops the elements that the disagreement does not depend on. The rows differ by one swap.
    fn drop_bystanders<R: Ord, E>(&mut self, test: Test<'_, R, E>) -> Result<(), E> {
        let Disagreement { pass, fail } = &self.rows;
        let place = pass.iter().zip(fail).take_while(|(a, b)| a == b).count();
        let pair = self.swapped();
        let with_neighbours = pass[place.saturating_sub(1)..pass.len().min(place + 3)].to_vec();
        // Most often the pair is the whole cause, or else it parts two that matter as neighbours.
        if !self.keep_only(&pair, test)? {
            self.keep_only(&with_neighbours, test)?;
        }

        let mut group = self.rows.pass.len();
        loop {
            let others = self.rows.pass.iter().copied().filter(|e| !pair.contains(e)).collect_vec();
            group = group.min(others.len()).div_ceil(2).max(1);
            let mut has_dropped = false;
            // From the back, since an element can go only after those that need it.
            for dropped in others.rchunks(group) {
                has_dropped |= self.keep_only(&self.without(dropped), test)?;
            }
            // One element's going may free another, so single ones are tried until none goes.
            if group == 1 && !has_dropped {
                return Ok(());
            }
        }
    }

    /// Cuts both rows down to `wanted` and what those need, if that shortens them and they still
    /// disagree. Returns whether it did.
    fn keep_only<R: Ord, E>(&mut self, wanted: &[usize], test: Test<'_, R, E>) -> Result<bool, E> {
        let Some(Disagreement { pass, fail }) = self.cut_down(wanted) else { return Ok(false) };
        let one = test(&self.labelled(&pass))?;
        let other = test(&self.labelled(&fail))?;
        let Some(shorter) = Disagreement::of((pass, one), (fail, other)) else { return Ok(false) };
        self.rows = shorter;
        Ok(true)
    }

    /// Both rows with only `wanted` and what those need, if that shortens them.
    fn cut_down(&self, wanted: &[usize]) -> Option<Disagreement<usize>> {
        let is_needed = self.needs.of(self.labelled(wanted));
        let mut stays = self.labels.iter().map(|&label| is_needed[label]).collect_vec();
        for &element in wanted {
            stays[element] = true;
        }
        let rows =
            self.rows.map(|row| row.iter().copied().filter(|&element| stays[element]).collect());
        (rows.pass.len() < self.rows.pass.len()).then_some(rows)
    }

    /// The elements of the rows, less those `dropped`.
    fn without(&self, dropped: &[usize]) -> Vec<usize> {
        let mut stays = vec![true; self.labels.len()];
        for &element in dropped {
            stays[element] = false;
        }
        self.rows.pass.iter().copied().filter(|&element| stays[element]).collect()
    }

    fn swapped(&self) -> Vec<usize> {
        path::swapped(&self.rows.pass, &self.rows.fail)
    }

    fn labelled(&self, row: &[usize]) -> Vec<Label> {
        row.iter().map(|&element| self.labels[element]).collect()
    }
}
