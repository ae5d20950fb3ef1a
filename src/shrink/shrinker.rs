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

/// Whether a row passes. It may be asked about a row again, and should then remember.
type Test<'a, E> = &'a mut dyn FnMut(&[Label]) -> Result<bool, E>;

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
        let mut copies = start.pass.iter().copied().enumerate().rev().into_group_map_by(|it| it.1);
        let mut next_copy = |label: &Label| Some(copies.get_mut(label)?.pop()?.0);
        let fail = start.fail.iter().map(|label| next_copy(label).expect("the rows match"));
        let rows = Disagreement { pass: (0..start.pass.len()).collect(), fail: fail.collect() };
        Self { labels: start.pass, needs, rows }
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
    pub fn run<E>(&mut self, test: Test<'_, E>) -> Result<(), E> {
        self.bisect(test)?;
        self.drop_bystanders(test)
    }

    fn bisect<E>(&mut self, test: Test<'_, E>) -> Result<(), E> {
        let (mut may_shorten, mut is_forwards) = (true, true);
        loop {
            let Disagreement { pass, fail } = &self.rows;
            // Lifting from each end in turn cuts down both the elements that are lifted and those
            // that they pass, so that few are soon left in any swap.
            let (from, to) = if is_forwards { (pass, fail) } else { (fail, pass) };
            is_forwards = !is_forwards;
            let Some(middle) = path::halfway(from, to) else { return Ok(()) };
            if test(&self.labelled(&middle))? {
                self.rows.pass = middle;
            } else {
                self.rows.fail = middle;
            }

            let (swapped, length) = (self.swapped(), self.rows.pass.len());
            if may_shorten && length > SHORT && swapped.len() * GAIN <= length {
                // If this loses an element that matters, so would every later attempt.
                may_shorten = self.keep_only(&swapped, test)?;
            }
        }
    }

    /// The rows differ by one swap.
    fn drop_bystanders<E>(&mut self, test: Test<'_, E>) -> Result<(), E> {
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
    fn keep_only<E>(&mut self, wanted: &[usize], test: Test<'_, E>) -> Result<bool, E> {
        let Some(Disagreement { pass, fail }) = self.cut_down(wanted) else { return Ok(false) };
        let shorter = Disagreement::between(pass, fail, |row| test(&self.labelled(row)))?;
        Ok(shorter.map(|rows| self.rows = rows).is_some())
    }

    /// Both rows with only `wanted` and what those need, if that shortens them.
    fn cut_down(&self, wanted: &[usize]) -> Option<Disagreement<usize>> {
        let is_needed = self.needs.of(self.labelled(wanted));
        let mut stays = self.labels.iter().map(|&label| is_needed[label]).collect_vec();
        wanted.iter().for_each(|&element| stays[element] = true);
        let rows =
            self.rows.map(|row| row.iter().copied().filter(|&element| stays[element]).collect());
        (rows.pass.len() < self.rows.pass.len()).then_some(rows)
    }

    fn without(&self, dropped: &[usize]) -> Vec<usize> {
        let mut stays = vec![true; self.labels.len()];
        dropped.iter().for_each(|&element| stays[element] = false);
        self.rows.pass.iter().copied().filter(|&element| stays[element]).collect()
    }

    fn swapped(&self) -> Vec<usize> {
        path::swapped(&self.rows.pass, &self.rows.fail)
    }

    fn labelled(&self, row: &[usize]) -> Vec<Label> {
        row.iter().map(|&element| self.labels[element]).collect()
    }
}
