//! A uniform full row whose runs are limited, in three exact steps.
//!
//! For `a a b b c` with no equal neighbours, start from `c`. Putting in the `a`s may give `a a c`,
//! and then one `b` must go between them: `a b a c b`.
//!
//! 1. How many runs each label makes is drawn, label by label, from the polynomials of `runs`.
//! 2. The runs are arranged so that no two of a label touch. Labels are inserted one at a time, and
//!    all that matters of an arrangement is how many of its gaps are *bad*: between equal runs that
//!    a later label must still part. The ways are counted forwards, and the choices drawn
//!    backwards.
//! 3. Each label's elements are dealt out among its runs.

use std::iter::repeat_n;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::algo::row::Id;
use crate::family::draw::Draw;
use crate::family::ruled::count::runs::{gluings, only_limits_runs};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::rules::Rules;
use crate::math::counts::{binomials, falling, log2_factorial};
use crate::math::dice::Dice;
use crate::math::series::{multiply, unit_series};

/// A label whose runs are limited.
struct Limited {
    /// Each id once for each copy.
    elements: Vec<Id>,
    longest: usize,
    /// Entry m, c is the ways to cut c elements into m runs.
    cuts: Vec<Vec<BigUint>>,
    /// Entry k is the rows that k pieces make with the later labels and the free elements, signed.
    with_later: Vec<BigInt>,
}

struct Sampler {
    labels: Vec<Limited>,
    free: Vec<Id>,
    /// By m: the gluings of m runs.
    gluings: Vec<Vec<BigInt>>,
    /// The runs of each label in the last row, and the counts for those.
    counted: (Vec<usize>, Vec<Vec<BigUint>>),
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
    // It is set up when it is first used, as it may be too costly to use.
    let mut sampler: Option<Sampler> = None;
    let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
        *row = sampler.get_or_insert_with(|| Sampler::new(&rules)).draw(dice);
        Ok(())
    };
    Some((Box::new(draw), cost))
}

impl Sampler {
    fn new(rules: &Rules) -> Self {
        let free = (0..rules.labels.len()).filter(|&label| rules.labels[label].watches.is_empty());
        let free = free.flat_map(|label| rules.elements_of(label)).collect_vec();
        let watched = rules.elements - free.len();
        let orders = (1..=watched).scan(BigInt::ONE, |orders, k| {
            Some(std::mem::replace(orders, &*orders * (free.len() + k)) * (free.len() + k))
        });
        let mut with_later: Vec<BigInt> = [BigInt::ONE].into_iter().chain(orders).collect();
        let mut labels: Vec<Limited> = Vec::new();
        for watch in rules.watches.iter().rev() {
            let (elements, longest) = (
                rules.elements_of(watch.labels[0]).collect_vec(),
                watch.watcher.allowance as usize,
            );
            let own = gluings(elements.len(), longest, 0);
            let with_this = with_later.windows(own.len()).map(|later| dot(&own, later)).collect();
            let with_later = std::mem::replace(&mut with_later, with_this);
            labels.push(Limited {
                cuts: cuts(elements.len(), longest),
                elements,
                longest,
                with_later,
            });
        }
        labels.reverse();
        let largest = labels.iter().map(|label| label.elements.len()).max().unwrap_or(0);
        let is_needed = labels.iter().any(|label| label.longest > 1);
        let gluings = (0..=largest).filter(|_| is_needed).map(|runs| gluings(runs, 1, 0)).collect();
        Self { labels, free, gluings, counted: Default::default() }
    }

    fn draw(&mut self, dice: &mut Dice) -> Vec<Id> {
        let runs = self.draw_runs(dice);
        if self.counted.0 != runs {
            self.counted = (runs.clone(), self.count(&runs));
        }
        let arranged = self.arrange(&runs, dice);
        let mut free = self.free.clone();
        dice.shuffle(&mut free, self.free.len());
        let mut left = self
            .labels
            .iter()
            .zip(runs)
            .map(|(label, runs)| {
                let mut elements = label.elements.clone();
                dice.shuffle(&mut elements, label.elements.len());
                (elements, runs)
            })
            .collect_vec();
        let mut row: Vec<Id> = Vec::new();
        for run in arranged {
            let Some(label) = run else {
                row.extend(free.pop());
                continue;
            };
            let (Limited { cuts, longest, .. }, (elements, runs)) =
                (&self.labels[label], &mut left[label]);
            *runs -= 1;
            let fewest = elements.len().saturating_sub(*longest);
            row.extend(elements.drain(fewest + dice.pick(&cuts[*runs][fewest..elements.len()])..));
        }
        row
    }

    fn draw_runs(&self, dice: &mut Dice) -> Vec<usize> {
        // The pieces that the runs drawn so far make.
        let mut pieces = vec![BigInt::ONE];
        let runs_of = |Limited { elements, cuts, with_later, .. }: &Limited| {
            let n = elements.len();
            if self.gluings.is_empty() {
                return n;
            }
            let with_others = with_later
                .windows(pieces.len())
                .take(n + 1)
                .map(|later| dot(&pieces, later))
                .collect_vec();
            let rows = |m: usize| {
                dot(&self.gluings[m], &with_others).magnitude() * &cuts[m][n] * falling(n, n - m)
            };
            let runs = dice.pick(&(0..=n).map(rows).collect_vec());
            pieces = multiply(&pieces, &self.gluings[runs]);
            runs
        };
        self.labels.iter().map(runs_of).collect()
    }

    /// Before each label and after the last: the arrangements by their number of bad gaps.
    fn count(&self, runs: &[usize]) -> Vec<Vec<BigUint>> {
        let (mut counts, mut placed, mut later) =
            (vec![vec![BigUint::ONE]], self.free.len(), runs.iter().sum::<usize>());
        for &m in runs {
            later -= m;
            let (before, groupings) = (&counts[counts.len() - 1], binomials(m - 1, m));
            // Each later run can part only one pair.
            let mut after = vec![BigUint::ZERO; later.min(before.len() + m) + 1];
            for (bad, arrangements) in before.iter().enumerate().filter(|(_, ways)| !ways.is_zero())
            {
                let insertions = Insertions::new(placed, bad, &groupings);
                for (left, sum) in
                    after.iter_mut().enumerate().skip(bad.saturating_sub(m)).take(2 * m)
                {
                    *sum += insertions.leaving(left).map(|(_, ways)| ways).sum::<BigUint>()
                        * arrangements;
                }
            }
            counts.push(after);
            placed += m;
        }
        counts
    }

    /// The label of each run in turn, or `None` for a free element.
    fn arrange(&self, runs: &[usize], dice: &mut Dice) -> Vec<Option<usize>> {
        let (mut left, mut placed) = (0, self.free.len() + runs.iter().sum::<usize>());
        let mut choices: Vec<[usize; 2]> = Vec::new();
        for (&m, before) in runs.iter().zip(&self.counted.1).rev() {
            placed -= m;
            let (groupings, mut ways, mut weights) = (binomials(m - 1, m), Vec::new(), Vec::new());
            for (bad, arrangements) in before
                .iter()
                .enumerate()
                .filter(|&(bad, ways)| bad.abs_diff(left) <= m && !ways.is_zero())
            {
                for (gaps, weight) in Insertions::new(placed, bad, &groupings).leaving(left) {
                    ways.push((bad, gaps));
                    weights.push(weight * arrangements);
                }
            }
            let (bad, gaps) = ways[dice.pick(&weights)];
            choices.push(gaps);
            left = bad;
        }

        let mut row: Vec<Option<usize>> = vec![None; self.free.len()];
        for (label, [into_bad, into_good]) in choices.into_iter().rev().enumerate() {
            let is_bad = |&gap: &usize| {
                gap > 0 && row[gap - 1].is_some() && row.get(gap) == Some(&row[gap - 1])
            };
            let (bad, good): (Vec<usize>, Vec<usize>) = (0..=row.len()).partition(is_bad);
            let gaps = [some_of(bad, into_bad, dice), some_of(good, into_good, dice)].concat();
            let ends = some_of((1..runs[label]).collect(), gaps.len() - 1, dice);
            let sizes = [0]
                .into_iter()
                .chain(ends)
                .chain([runs[label]])
                .tuple_windows()
                .map(|(start, end)| end - start);
            for (gap, size) in gaps.into_iter().sorted().rev().zip(sizes) {
                row.splice(gap..gap, repeat_n(Some(label), size));
            }
        }
        row
    }
}

/// The ways to put the m runs of a label, in groups, into different gaps of an arrangement.
struct Insertions<'a> {
    bad: usize,
    /// By k: the ways to cut the runs into k + 1 groups, to choose k bad gaps, and k good ones.
    groupings: &'a [BigUint],
    gaps: [Vec<BigUint>; 2],
}

impl<'a> Insertions<'a> {
    fn new(placed: usize, bad: usize, groupings: &'a [BigUint]) -> Self {
        Self {
            bad,
            groupings,
            gaps: [bad, placed + 1 - bad].map(|gaps| binomials(gaps, groupings.len())),
        }
    }

    /// Those that leave so many bad gaps, by how many bad and good ones they fill.
    fn leaving(&self, left: usize) -> impl Iterator<Item = ([usize; 2], BigUint)> {
        let m = self.groupings.len();
        (1..=m).filter_map(move |groups| {
            let into_bad = (self.bad + m - groups).checked_sub(left)?;
            let into_good = groups.checked_sub(into_bad)?;
            let ways = self.gaps[0].get(into_bad)? * self.gaps[1].get(into_good)?;
            Some(([into_bad, into_good], ways * &self.groupings[groups - 1]))
        })
    }
}

fn cuts(elements: usize, longest: usize) -> Vec<Vec<BigUint>> {
    let none: Vec<BigUint> = unit_series(elements);
    let one_more = |fewer: &Vec<BigUint>| {
        Some((0..=elements).map(|c| fewer[c.saturating_sub(longest)..c].iter().sum()).collect())
    };
    std::iter::successors(Some(none), one_more).take(elements + 1).collect()
}

fn dot(left: &[BigInt], right: &[BigInt]) -> BigInt {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// So many of `items`, ascending.
fn some_of(mut items: Vec<usize>, wanted: usize, dice: &mut Dice) -> Vec<usize> {
    dice.shuffle(&mut items, wanted);
    items.into_iter().take(wanted).sorted().collect()
}
