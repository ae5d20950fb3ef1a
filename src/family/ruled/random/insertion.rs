//! A uniform full row whose runs are limited, built by putting in one list after another.
//!
//! Each list is cut into runs that are short enough. The runs go into *slits*: between two runs,
//! or at either end of the row. For `a a b b c` under `max-run 1`, start from the free `c`. The
//! `a`s are two runs, and both may go into the first slit: `a|a|c`. That row has a *clash*: a slit
//! between two runs of one list, which a later list must fill. So one `b` goes there, and the
//! other into any other slit: `a b a c b`.
//!
//! Each way to put a list in is taken with odds in proportion to the rows that it leads to. Those
//! depend only on how many runs and clashes it leaves, and are counted as in `count/runs.rs`.
//!
//! The lists must share no element. Where some do, the longest are kept, as a shuffle is least
//! likely to suit those. So men and women alternate at a table, and a sieve parts the couples.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::proposal::Proposal;
use crate::algo::Id;
use crate::family::ruled::count::runs::{gluings, longest_run};
use crate::family::ruled::problem::{Constraint, Problem};
use crate::family::ruled::rules::{Rules, Watch};
use crate::math::counts::{binomials, log2_factorial};
use crate::math::dice::Dice;
use crate::math::series::unit_series;
use crate::rule::Watcher;

/// Where a shuffle has fewer pairs of one list side by side, it often keeps the lists by chance. Rows
/// that must be sieved for other lists anyway are then not worth a trial of their own.
const FEWEST_TOUCHING_PAIRS: usize = 3;

/// Elements that stay side by side.
struct Run {
    /// The watch that limits the run. Each free element is a run by itself, with no watch.
    watch: Option<usize>,
    ids: Vec<Id>,
}

/// A list whose runs are limited.
struct Limited {
    watch: usize,
    /// Each id once for each copy.
    elements: Vec<Id>,
    /// The longest run allowed.
    longest: usize,
    /// `cuts[m][c]` is the ways to cut a line of c elements into m runs that are short enough.
    cuts: Vec<Vec<BigUint>>,
    /// Entry k is the ways to put the later lists into a row that has k runs of limited lists,
    /// and no clash.
    later: Vec<BigInt>,
}

/// The slits of a row, by their positions.
struct Slits {
    clashes: Vec<usize>,
    others: Vec<usize>,
    /// How many of the row's runs are of limited lists.
    limited_runs: usize,
}

/// How many slits of each type a list fills.
struct Filling {
    clashes: usize,
    others: usize,
}

/// The fillings to choose from, and how many rows each leads to.
#[derive(Default)]
struct Fillings {
    choices: Vec<Filling>,
    rows: Vec<BigUint>,
}

/// The lists whose limits the proposal keeps, and the elements that are on none of them.
struct Chosen {
    /// Ascending.
    watches: Vec<usize>,
    free: Vec<Id>,
}

/// Full rows that keep the limits on the runs of some lists.
pub fn proposal(problem: &Arc<Problem>) -> Option<Proposal> {
    let rules = problem.rules.clone();
    if !problem.is_full || !rules.watches.iter().any(limits_runs) {
        return None;
    }
    let chosen = Chosen::of(&rules);
    // The lists share no label, so there are rows just if each list has room by itself.
    let has_room = |watch: &Watch| watch.watcher.spacing().span(watch.elements) <= problem.length;
    if !chosen.watches.iter().all(|&which| has_room(&rules.watches[which])) {
        return None;
    }
    let has_all_watches = chosen.watches.len() == rules.watches.len();
    if !has_all_watches && chosen.touching_pairs(&rules) < FEWEST_TOUCHING_PAIRS {
        return None;
    }
    let nanoseconds = cost(&rules, &chosen);
    let keeps: &[Constraint] = if has_all_watches { &[Constraint::Watches] } else { &[] };
    // The tables are made for the first row, as they may be too costly for this proposal to be
    // used.
    let mut lists: Option<Vec<Limited>> = None;
    let draw = move |dice: &mut Dice, row: &mut Vec<Id>| {
        let lists = lists.get_or_insert_with(|| limited_lists(&rules, &chosen));
        let free = &chosen.free;
        let mut runs: Vec<Run> =
            free.iter().map(|&id| Run { watch: None, ids: vec![id] }).collect();
        dice.shuffle(&mut runs, free.len());
        for list in lists {
            list.insert(&mut runs, free.len(), dice);
        }
        *row = runs.into_iter().flat_map(|run| run.ids).collect();
        Ok(())
    };
    Some(Proposal { draw: Box::new(draw), nanoseconds, keeps })
}

fn limits_runs(watch: &Watch) -> bool {
    matches!(watch.watcher, Watcher::MaxRun(_))
}

impl Chosen {
    /// Takes the limits on runs, longest list first, and passes over a list that shares a label with
    /// one already taken.
    fn of(rules: &Rules) -> Self {
        let limits = rules.watches.iter().positions(limits_runs);
        let mut is_free = vec![true; rules.labels.len()];
        let mut watches: Vec<usize> = Vec::new();
        for which in limits.sorted_by_key(|&which| Reverse(rules.watches[which].elements)) {
            let labels = &rules.watches[which].labels;
            if labels.iter().all(|&label| is_free[label]) {
                watches.push(which);
                for &label in labels {
                    is_free[label] = false;
                }
            }
        }
        watches.sort_unstable();
        let free_labels = is_free.into_iter().positions(|is_free| is_free);
        Self { watches, free: free_labels.flat_map(|label| rules.elements_of(label)).collect() }
    }

    /// How many pairs of one list stand side by side in a shuffle, on average.
    fn touching_pairs(&self, rules: &Rules) -> usize {
        let sizes = self.watches.iter().map(|&which| rules.watches[which].elements);
        sizes.map(|size| size * (size - 1)).sum::<usize>() / rules.elements
    }
}

/// Roughly the nanoseconds for one row: products of big numbers, and a pass along the row for each
/// list.
fn cost(rules: &Rules, chosen: &Chosen) -> f64 {
    let lists = || chosen.watches.iter().map(|&which| &rules.watches[which]);
    let largest = lists().map(|watch| watch.elements).max().unwrap_or(0);
    // Each number of runs is weighed, but a list that is kept apart has only one such number.
    let may_have_runs = lists().filter(|watch| longest_run(watch.watcher) > 1);
    let numbers_of_runs = may_have_runs.map(|watch| watch.elements).max().unwrap_or(0);
    let listed = rules.elements - chosen.free.len();
    let products = (listed as f64).powi(2) * (numbers_of_runs as f64 / 8.0 + 4.0);
    let words = 1.0 + listed as f64 * (rules.elements as f64).log2() / 64.0;
    let each_product = 40.0 + words * (1.0 + log2_factorial(largest) / 64.0) / 6.0;
    let passes = 50.0 * (chosen.watches.len() * rules.elements) as f64;
    products * each_product + passes
}

/// The `chosen` lists with their tables, which are made from the last list back to the first.
fn limited_lists(rules: &Rules, chosen: &Chosen) -> Vec<Limited> {
    let free = chosen.free.len();
    let mut later = vec![BigInt::ONE; rules.elements - free + 1];
    let mut lists: Vec<Limited> = Vec::new();
    for &watch in chosen.watches.iter().rev() {
        let Watch { watcher, labels, .. } = &rules.watches[watch];
        let elements: Vec<Id> = labels.iter().flat_map(|&label| rules.elements_of(label)).collect();
        let longest = longest_run(*watcher);
        let from_this_on = with_one_more_list(&later, &gluings(elements.len(), longest, 0), free);
        let cuts = cuts(elements.len(), longest);
        lists.push(Limited { watch, elements, longest, cuts, later });
        later = from_this_on;
    }
    lists.reverse();
    lists
}

/// The table [`Limited::later`] with one more list in front, which has `pieces[k]` signed ways to
/// be glued into k pieces.
fn with_one_more_list(later: &[BigInt], pieces: &[BigInt], free: usize) -> Vec<BigInt> {
    let mut table: Vec<BigInt> = Vec::new();
    for (limited_runs, later) in later.windows(pieces.len()).enumerate() {
        let slits = free + limited_runs + 1;
        // Horner's rule: each piece finds one slit more than the one before.
        let mut sum = BigInt::ZERO;
        for k in (0..pieces.len()).rev() {
            sum = sum * (slits + k) + &pieces[k] * &later[k];
        }
        table.push(sum);
    }
    table
}

/// The table [`Limited::cuts`], for up to so many `elements` in runs of up to `longest`.
fn cuts(elements: usize, longest: usize) -> Vec<Vec<BigUint>> {
    let mut table: Vec<Vec<BigUint>> = vec![unit_series(elements)];
    for runs in 1..=elements {
        // The last run takes from 1 to `longest` of the c elements.
        let ways = |c: usize| table[runs - 1][c.saturating_sub(longest)..c].iter().sum();
        let by_elements = (0..=elements).map(ways).collect();
        table.push(by_elements);
    }
    table
}

impl Slits {
    /// The slits of a `row` that has so many `free` elements.
    fn of(row: &[Run], free: usize) -> Self {
        let is_clash = |&slit: &usize| {
            (1..row.len()).contains(&slit)
                && row[slit].watch.is_some()
                && row[slit].watch == row[slit - 1].watch
        };
        let (clashes, others) = (0..=row.len()).partition(is_clash);
        Self { clashes, others, limited_runs: row.len() - free }
    }
}

impl Limited {
    /// Cuts the list's elements into runs, gathers those in groups, and puts each group into a
    /// slit of `row`, which has so many `free` elements.
    fn insert(&self, row: &mut Vec<Run>, free: usize, dice: &mut Dice) {
        let slits = Slits::of(row, free);
        let runs = self.pick_number_of_runs(&slits, dice);
        let fillings = self.fillings(runs, &slits);
        let chosen = dice.pick(&fillings.rows);
        let filling = &fillings.choices[chosen];

        let mut filled = some_of(slits.clashes, filling.clashes, dice);
        filled.extend(some_of(slits.others, filling.others, dice));
        filled.sort_unstable();
        // The first run starts a group, and so do enough of the others.
        let mut group_starts = vec![0];
        group_starts.extend(some_of((1..runs).collect(), filled.len() - 1, dice));
        let mut own = self.cut(runs, dice);
        // Going from the right leaves the positions of the other slits as they are.
        for (slit, start) in filled.into_iter().zip(group_starts).rev() {
            row.splice(slit..slit, own.drain(start..));
        }
    }

    /// Into how many runs the list is cut, with odds in proportion to the rows that each number
    /// leads to.
    fn pick_number_of_runs(&self, slits: &Slits, dice: &mut Dice) -> usize {
        let rows_with = |runs: usize| {
            let cuts = &self.cuts[runs][self.elements.len()];
            if cuts.is_zero() {
                return BigUint::ZERO;
            }
            cuts * self.fillings(runs, slits).rows.iter().sum::<BigUint>()
        };
        let odds: Vec<BigUint> = (0..self.cuts.len()).map(rows_with).collect();
        dice.pick(&odds)
    }

    /// The ways in which so many new `runs` can fill `slits` and still lead to rows.
    fn fillings(&self, runs: usize, slits: &Slits) -> Fillings {
        let (old_runs, old_clashes) = (slits.limited_runs, slits.clashes.len());
        // By the clashes that are left: the ways to put the later lists in.
        let endings = by_clashes(&self.later[old_runs + 1 - old_clashes..=old_runs + runs]);
        // Entry g - 1 is the ways to gather the runs in g groups.
        let groupings = binomials(runs - 1, runs);
        let of_clashes = binomials(old_clashes, runs);
        let of_others = binomials(slits.others.len(), runs);

        let mut fillings = Fillings::default();
        for (clashes, others) in (0..of_clashes.len()).cartesian_product(0..of_others.len()) {
            let groups = clashes + others;
            if groups == 0 || groups > runs {
                continue;
            }
            // Each run that starts no group makes a new clash.
            let endings = &endings[old_clashes - clashes + runs - groups];
            if !endings.is_zero() {
                let rows =
                    &of_clashes[clashes] * &of_others[others] * &groupings[groups - 1] * endings;
                fillings.choices.push(Filling { clashes, others });
                fillings.rows.push(rows);
            }
        }
        fillings
    }

    /// The list's elements, shuffled and cut into so many `runs`.
    fn cut(&self, runs: usize, dice: &mut Dice) -> Vec<Run> {
        let mut uncut = self.elements.clone();
        dice.shuffle(&mut uncut, self.elements.len());
        let mut own: Vec<Run> = Vec::with_capacity(runs);
        for further_runs in (0..runs).rev() {
            // The odds of leaving so many elements are the ways to cut those into the further runs.
            let fewest = uncut.len().saturating_sub(self.longest);
            let left = fewest + dice.pick(&self.cuts[further_runs][fewest..uncut.len()]);
            let ids = uncut.split_off(left);
            own.push(Run { watch: Some(self.watch), ids });
        }
        own
    }
}

/// The ways to finish a row that has 0, 1, 2, ... clashes.
///
/// `later` has the ways for rows without clashes, by rising number of runs, up to the number that
/// this row has. The ways that fill a clash are all the ways, less those that leave its slit empty.
/// Leaving a slit empty is like having one run fewer. So each further clash takes differences:
/// 1, 3, 10 gives 10, then 10 - 3 = 7, then 7 - (3 - 1) = 5.
fn by_clashes(later: &[BigInt]) -> Vec<BigUint> {
    let mut ways: Vec<BigUint> = Vec::with_capacity(later.len());
    let mut differences = later.to_vec();
    loop {
        let next = differences.iter().tuple_windows().map(|(fewer, all)| all - fewer).collect();
        let Some(last) = differences.pop() else { return ways };
        let (_sign, magnitude) = last.into_parts();
        ways.push(magnitude);
        differences = next;
    }
}

/// So many of `items`, chosen at random, ascending.
fn some_of(mut items: Vec<usize>, wanted: usize, dice: &mut Dice) -> Vec<usize> {
    dice.shuffle(&mut items, wanted);
    items.truncate(wanted);
    items.sort_unstable();
    items
}
