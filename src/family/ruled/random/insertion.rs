//! A uniform full row whose runs are limited, built by putting in one label after another.
//!
//! For `a a b b c` with no equal neighbours, start from `c`. Putting in the `a`s may give `a a c`.
//! That has a *clash*: a slit between two runs of one label, which a later label must fill. So one
//! `b` goes there: `a b a c b`.
//!
//! Each way to put a label in is taken with odds in proportion to the rows that it leads to. Those
//! depend only on how many runs and clashes it leaves, and are counted as in `count/runs.rs`.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::algo::Id;
use crate::family::draw::Draw;
use crate::family::ruled::count::runs::{gluings, only_limits_runs};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Rules;
use crate::math::counts::{binomials, log2_factorial};
use crate::math::dice::Dice;
use crate::math::series::unit_series;

/// Elements that stay side by side, and which of the limited labels they have. Each free element
/// is a run by itself, with none.
type Run = (Option<usize>, Vec<Id>);

/// A label whose runs are limited.
struct Limited {
    /// Each id once for each copy.
    elements: Vec<Id>,
    longest: usize,
    /// Entry m, c is the ways to cut c elements into m runs.
    cuts: Vec<Vec<BigUint>>,
    /// Entry k is the ways to put the later labels into a row that has k runs of limited ones.
    later: Vec<BigInt>,
}

pub fn proposal(problem: &Problem) -> Option<(Draw, f64)> {
    let rules = problem.rules.clone();
    let largest = rules.watches.iter().map(|watch| watch.elements).max()?;
    let watched: usize = rules.watches.iter().map(|watch| watch.elements).sum();
    let words = 1.0 + watched as f64 * (rules.elements as f64).log2() / 64.0;
    let term = 40.0 + words * (1.0 + log2_factorial(largest) / 64.0) / 6.0;
    let cost = (watched as f64).powi(2) * (largest as f64 / 8.0 + 4.0) * term
        + 50.0 * (rules.watches.len() * rules.elements) as f64;
    if !problem.is_full || !only_limits_runs(&rules) {
        return None;
    }
    let free = (0..rules.labels.len()).filter(|&label| rules.labels[label].watches.is_empty());
    let free: Vec<Id> = free.flat_map(|label| rules.elements_of(label)).collect();
    // They are counted when they are first used, as that may be too costly to do.
    let mut labels: Option<Vec<Limited>> = None;
    let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
        let mut runs: Vec<Run> = free.iter().map(|&id| (None, vec![id])).collect();
        dice.shuffle(&mut runs, free.len());
        let labels = labels.get_or_insert_with(|| limited(&rules, free.len()));
        for (which, label) in labels.iter().enumerate() {
            label.insert(which, &mut runs, free.len(), dice);
        }
        *row = runs.into_iter().flat_map(|(_, ids)| ids).collect();
        Ok(())
    };
    Some((Box::new(draw), cost))
}

/// The watched labels, beside so many `free` elements.
fn limited(rules: &Rules, free: usize) -> Vec<Limited> {
    let mut later = vec![BigInt::ONE; rules.elements - free + 1];
    let mut labels: Vec<Limited> = Vec::new();
    for watch in rules.watches.iter().rev() {
        let elements: Vec<Id> = rules.elements_of(watch.labels[0]).collect();
        let longest = watch.watcher.most_memory() as usize;
        let pieces = gluings(elements.len(), longest, 0);
        // Horner's rule: each piece finds one slit more than the one before.
        let with_this = later.windows(pieces.len()).zip(free + 1..).map(|(later, slits)| {
            let terms = pieces.iter().zip(later).enumerate();
            terms.rfold(BigInt::ZERO, |sum, (k, (ways, later))| sum * (slits + k) + ways * later)
        });
        let with_this: Vec<BigInt> = with_this.collect();
        labels.push(Limited { cuts: cuts(elements.len(), longest), elements, longest, later });
        later = with_this;
    }
    labels.reverse();
    labels
}

impl Limited {
    /// Cuts its elements into runs, gathers those in groups, and puts each group into a slit.
    fn insert(&self, which: usize, row: &mut Vec<Run>, free: usize, dice: &mut Dice) {
        let is_clash = |&slit: &usize| {
            (1..row.len()).contains(&slit)
                && row[slit].0.is_some()
                && row[slit].0 == row[slit - 1].0
        };
        let (clashes, others): (Vec<usize>, Vec<usize>) = (0..=row.len()).partition(is_clash);
        let ways = |runs: usize| self.ways(runs, row.len() - free, clashes.len(), others.len());
        let rows_with = |(runs, cuts): (usize, &Vec<BigUint>)| match &cuts[self.elements.len()] {
            cuts if cuts.is_zero() => BigUint::ZERO,
            cuts => cuts * ways(runs).1.iter().sum::<BigUint>(),
        };
        let runs = dice.pick(&self.cuts.iter().enumerate().map(rows_with).collect_vec());
        let (choices, rows) = ways(runs);
        let [mended, more] = choices[dice.pick(&rows)];

        let slits = [some_of(clashes, mended, dice), some_of(others, more, dice)].concat();
        let starts = some_of((1..runs).collect(), slits.len() - 1, dice);
        let mut own: Vec<Run> = self.cut(runs, dice).map(|ids| (Some(which), ids)).collect();
        for (slit, start) in slits.into_iter().sorted().rev().zip(starts.iter().rev().chain([&0])) {
            row.splice(slit..slit, own.drain(start..));
        }
    }

    /// How many of the `clashes` and of the `others` of a row's slits so many new `runs` can fill,
    /// and how many rows each such choice leads to. The row has `placed` runs of earlier labels.
    fn ways(
        &self,
        runs: usize,
        placed: usize,
        clashes: usize,
        others: usize,
    ) -> (Vec<[usize; 2]>, Vec<BigUint>) {
        let rows = by_clashes(&self.later[placed + 1 - clashes..=placed + runs]);
        let groupings = binomials(runs - 1, runs);
        let [of_clashes, of_others] = [clashes, others].map(|slits| binomials(slits, runs));
        let choices = (0..of_clashes.len()).cartesian_product(0..of_others.len());
        let ways = choices.filter_map(|(mended, more)| {
            let groupings = groupings.get((mended + more).checked_sub(1)?)?;
            // Each run that opens no group makes a new clash.
            let rows = Some(&rows[clashes - mended + runs - (mended + more)]);
            let rows = rows.filter(|rows| !rows.is_zero())?;
            Some(([mended, more], &of_clashes[mended] * &of_others[more] * groupings * rows))
        });
        ways.unzip()
    }

    /// Its elements, shuffled and cut into so many `runs`.
    fn cut(&self, runs: usize, dice: &mut Dice) -> impl Iterator<Item = Vec<Id>> {
        let mut elements = self.elements.clone();
        dice.shuffle(&mut elements, self.elements.len());
        self.cuts[..runs].iter().rev().map(move |rest| {
            let fewest = elements.len().saturating_sub(self.longest);
            elements.split_off(fewest + dice.pick(&rest[fewest..elements.len()]))
        })
    }
}

/// The ways to finish a row with 0, 1, 2, ... clashes, given those for rows without any, of which
/// the last has as many runs. Leaving a clash unfilled is like having one run fewer, so each is a
/// difference of the ones before.
fn by_clashes(later: &[BigInt]) -> Vec<BigUint> {
    let differences = |ways: &Vec<BigInt>| {
        Some(ways.iter().tuple_windows().map(|(fewer, all)| all - fewer).collect())
    };
    let all = std::iter::successors(Some(later.to_vec()), differences);
    all.map_while(|mut ways| Some(ways.pop()?.into_parts().1)).collect()
}

fn cuts(elements: usize, longest: usize) -> Vec<Vec<BigUint>> {
    let one_more = |fewer: &Vec<BigUint>| {
        Some((0..=elements).map(|c| fewer[c.saturating_sub(longest)..c].iter().sum()).collect())
    };
    std::iter::successors(Some(unit_series(elements)), one_more).take(elements + 1).collect()
}

/// So many of `items`, ascending.
fn some_of(mut items: Vec<usize>, wanted: usize, dice: &mut Dice) -> Vec<usize> {
    dice.shuffle(&mut items, wanted);
    items.into_iter().take(wanted).sorted().collect()
}
