//! A random row that keeps the rules, or comes close.
//!
//! A problem with groups is started part by part. In any other, each element gets a random
//! [time](times), and the elements are [dealt](super::deal) in about that order.

use std::cell::OnceCell;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::annealer::Annealer;
use super::deal::deal_again;
use super::{in_order, times};
use crate::algo::Id;
use crate::family::draw::Draw;
use crate::family::ruled::faults::Faults;
use crate::family::ruled::parts::{Gaps, Split};
use crate::family::ruled::problem::Problem;
use crate::family::ruled::random::fixed;
use crate::family::ruled::search::Backtracker;
use crate::math::budget::SMALL_ROW;
use crate::rule::Label;

/// Roughly the effort of a start for each place, and for each id, used or not.
const EFFORT_PER_PLACE: u64 = 40;
const EFFORT_PER_ID: u64 = 2;
/// A part of up to this many elements forgets how it began in so many rounds of mixing.
const SMALL_PART: usize = 128;
const ROUNDS_FOR_SMALL_PART: usize = 20;

/// Rows whose fixed places are right. `problem` must be possible.
pub fn draw(problem: &Arc<Problem>) -> Draw {
    let problem = problem.clone();
    let Some(split) = Split::of(&problem, Gaps::Kept) else {
        let mut shuffle = fixed::draw(problem.clone());
        return Box::new(move |dice, row| {
            shuffle(dice, row)?;
            times::sort(&problem, row, dice);
            deal_again(&problem, row);
            Ok(())
        });
    };
    let draws: Vec<Draw> = split.problems().map(draw_part).collect();
    let mut joined = split.join(draws);
    Box::new(move |dice, row| {
        joined(dice, row)?;
        fill_fixed_places(&problem, row);
        // Dealing spaces the elements out where layers meet, but would part those of a list.
        if !problem.rules.holds_some_together() {
            deal_again(&problem, row);
        }
        Ok(())
    })
}

/// The start for one part. Dealing cannot keep lists that overlap, such as `a b c` and `b c d`, and
/// they leave so few orders that moves seldom find one. A search does, so in a small part its first
/// row stands in for a start that has faults, and is mixed.
fn draw_part(part: &Arc<Problem>) -> Draw {
    let mut start = draw(part);
    if !part.rules.holds_some_together() || part.length > SMALL_PART {
        return start;
    }
    let part = part.clone();
    let mut faults = Faults::new(part.clone());
    let first_row: OnceCell<Option<Vec<Id>>> = OnceCell::new();
    Box::new(move |dice, row| {
        start(dice, row)?;
        if faults.allow(row) {
            return Ok(());
        }
        let search = || Backtracker::first_row_within(part.clone(), SMALL_ROW);
        if let Some(first) = first_row.get_or_init(search) {
            let mut annealer = Annealer::new(part.clone(), first.clone(), SMALL_ROW);
            annealer.mix(ROUNDS_FOR_SMALL_PART, dice);
            *row = annealer.row;
        }
        Ok(())
    })
}

/// Roughly the effort of one start, in the steps that annealing counts.
pub fn effort(problem: &Problem) -> u64 {
    let rules = &problem.rules;
    EFFORT_PER_PLACE * problem.length as u64
        + EFFORT_PER_ID * rules.copies.len() as u64
        + in_order::effort(rules)
}

/// Moves the right elements to the fixed places of a full row, as the parts of a problem know only
/// some of those places. The other elements keep their order.
fn fill_fixed_places(problem: &Problem, row: &mut [Id]) {
    let label_of = |id: Id| problem.rules.label_of[id as usize];
    let is_right = |place: usize| problem.fixed[place] == Some(label_of(row[place]));
    let movable: Vec<usize> = (0..row.len()).filter(|&place| !is_right(place)).collect();
    // By label: the places that are fixed to it, and still lack it.
    let mut lacking: FxHashMap<Label, Vec<usize>> = FxHashMap::default();
    for &place in &movable {
        if let Some(label) = problem.fixed[place] {
            lacking.entry(label).or_default().push(place);
        }
    }
    let ids: Vec<Id> = movable.iter().map(|&place| row[place]).collect();
    let mut unfixed = problem.fixed.iter().positions(Option::is_none);
    for id in ids {
        let fixed_place = lacking.get_mut(&label_of(id)).and_then(Vec::pop);
        let place = match fixed_place {
            Some(place) => place,
            None => unfixed.next().expect("a full row has a place for each element"),
        };
        row[place] = id;
    }
}
