//! A random *time* from 0 to 1 for each element of a row: about how far along it should stand.
//!
//! Sorting by independent times is a shuffle. Here the times of a spaced list are spread out, and
//! those of chained elements are [`in_order`], each much as in a uniform row under that rule alone.

use itertools::Itertools;

use super::in_order;
use crate::algo::Id;
use crate::family::ruled::problem::Problem;
use crate::math::dice::Dice;
use crate::rule::{Spacing, Watcher};

/// Sorts the shuffled `row` by new times. Its fixed places stay as they are.
///
/// Sorting alone would put a varying number of other elements between two times of a list. The
/// tightest list can bear that least, so its elements go to the very places that their times name.
pub fn sort(problem: &Problem, row: &mut [Id], dice: &mut Dice) {
    let rules = &problem.rules;
    let Times { mut by_place, mut tightest } = spaced_times(problem, row, dice);
    if !rules.ordered.is_empty() {
        in_order::retime(rules, row, &mut by_place, dice);
        tightest = None;
    }
    let unfixed = || problem.fixed.iter().positions(Option::is_none);
    let mut timed: Vec<(f64, Id)> = unfixed().map(|place| (by_place[place], row[place])).collect();
    // The earliest come last, to be popped.
    timed.sort_by(|(time, _), (other, _)| other.total_cmp(time));
    let is_in_tightest = |&(_, id): &(f64, Id)| {
        let watches = &rules.labels[rules.label_of[id as usize]].watches;
        tightest.is_some_and(|watch| watches.contains(&watch))
    };
    let (mut tight, mut others): (Vec<_>, Vec<_>) = timed.into_iter().partition(is_in_tightest);

    for place in unfixed() {
        let end_of_place = (place + 1) as f64 / row.len() as f64;
        let is_due = tight.last().is_some_and(|&(time, _)| time < end_of_place);
        let source = if is_due || others.is_empty() { &mut tight } else { &mut others };
        let (_, id) = source.pop().expect("each unfixed place has an element");
        row[place] = id;
    }
}

/// The times of the elements of a row.
struct Times {
    by_place: Vec<f64>,
    /// The watch whose list takes the most places to space out.
    tightest: Option<usize>,
}

/// Times that heed the watchers, but not the chains.
fn spaced_times(problem: &Problem, row: &[Id], dice: &mut Dice) -> Times {
    let rules = &problem.rules;
    let mut times = Times { by_place: Vec::new(), tightest: None };
    // By watch: the places of its list's elements.
    let mut lists: Vec<Vec<usize>> = vec![Vec::new(); rules.watches.len()];
    for (place, &id) in row.iter().enumerate() {
        times.by_place.push(dice.fraction());
        for &watch in &rules.labels[rules.label_of[id as usize]].watches {
            lists[watch].push(place);
        }
    }
    // An element that is on several lists keeps its time on the tightest, which comes last.
    let span = |&which: &usize| rules.watches[which].watcher.spacing().span(lists[which].len());
    for which in (0..lists.len()).sorted_by_key(span) {
        let list = &lists[which];
        let list_times = match rules.watches[which].watcher {
            Watcher::AtMostOne => continue,
            Watcher::Together => vec![dice.fraction(); list.len()],
            watcher => {
                times.tightest = Some(which);
                spread(list.len(), watcher.spacing(), row.len(), dice)
            }
        };
        for (&place, time) in list.iter().zip(list_times) {
            times.by_place[place] = time;
        }
    }
    times
}

/// The times of so many `elements` that keep their `spacing` in a row of `length`.
///
/// Three elements with a gap of 2 need seven places, `a..a..a`, so a row of ten has three to spare.
/// Each element is pushed on by 0 to 3 places, and none by less than the one before it. The pushes
/// are drawn from Pólya's urn (Eggenberger and Pólya, 1923), where each number drawn is put back
/// with a copy. That makes every sorted list of pushes equally likely.
fn spread(elements: usize, spacing: Spacing, length: usize, dice: &mut Dice) -> Vec<f64> {
    let needed = spacing.span(elements);
    let places = length.max(needed);
    let choices = places - needed + 1;
    let mut pushes: Vec<usize> = Vec::with_capacity(elements);
    for drawn in 0..elements {
        let ball = dice.below(choices + drawn);
        pushes.push(if ball < choices { ball } else { pushes[ball - choices] });
    }
    pushes.sort_unstable();

    let mut times: Vec<f64> = Vec::with_capacity(elements);
    for (push, so_far) in pushes.into_iter().zip(1..) {
        let place = spacing.span(so_far) - 1 + push;
        times.push((place as f64 + dice.fraction()) / places as f64);
    }
    times
}
