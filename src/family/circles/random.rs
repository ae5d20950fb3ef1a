//! Random circles and reversible rows, without counting them.
//!
//! Both methods draw a row as if its readings were different rows, and then replace it by its first
//! reading.

use std::sync::Arc;

use num_integer::Integer;

use super::symmetry::Symmetry;
use crate::algo::Id;
use crate::family::draw::{self, Draw, NearDraw};
use crate::family::ruled::{Faults, Problem, Ruled, annealing};
use crate::family::stock;
use crate::math::dice::Dice;

/// Roughly the nanoseconds, for each place, of checking a row and finding its first reading.
const CHECK_COST: f64 = 20.0;
/// The trial of [`draw::sieved`] may take one of this many equal shares of the allowed time.
const TIME_SHARES: f64 = 4.0;

/// Uniform rows, if a few of them take no more than about so many `nanoseconds`.
///
/// A straight row is drawn, and thrown away unless it also keeps the rules where its ends meet.
/// That alone would not be fair. Of the six rows of `a a b b`, four are readings of the circle
/// `aabb`. Only two are readings of `abab`, as each of them is read from two places. So a row is
/// kept with a chance in proportion to its equal readings: `abab` always, `aabb` half of the time.
pub fn sieve(symmetry: Symmetry, problem: Arc<Problem>, nanoseconds: f64) -> Option<Draw> {
    let (rules, length) = (&problem.rules, problem.length);
    let most_equal = most_equal_readings(symmetry, &problem);
    let has_copies = stock::total(&rules.copies) != rules.copies.len();
    let may_have_equal_readings = has_copies || rules.setup.repeat_up_to.is_some();

    let straight_rules = rules.cut_open(symmetry.is_circular, problem.is_full);
    let straight_rows = Ruled::new(straight_rules).sampler(length, nanoseconds)?;
    let most_tries =
        nanoseconds / TIME_SHARES / (straight_rows.nanoseconds + CHECK_COST * length as f64);

    let mut faults = Faults::new(problem);
    let keeps = move |dice: &mut Dice, row: &mut [Id]| {
        if !faults.allow(row) {
            return false;
        }
        let equal = symmetry.standardise(row);
        if !may_have_equal_readings {
            return true;
        }
        dice.below(most_equal) < equal
    };
    let sieved = draw::sieved(straight_rows.draw, keeps, most_tries)?;
    Some(sieved.draw)
}

/// A bound on how many readings of one row are equal. A full row can consist of k equal parts only
/// if k divides the number of copies of every id.
fn most_equal_readings(symmetry: Symmetry, problem: &Problem) -> usize {
    if !problem.is_full {
        return symmetry.readings(problem.length);
    }
    let most_parts = problem.rules.copies.iter().fold(0, |gcd: u32, copies| gcd.gcd(copies));
    symmetry.readings(most_parts as usize)
}

/// Nearly uniform rows, if annealing finds one within the `effort`. `problem` must be possible.
pub fn anneal(symmetry: Symmetry, problem: Arc<Problem>, effort: u64) -> Option<NearDraw> {
    let draw = annealing::draw_if_found(problem, effort)?;
    Some(first_readings(symmetry, draw))
}

/// Rows that are mixed from the `known` one, and so may be far from uniform.
pub fn mix(symmetry: Symmetry, problem: Arc<Problem>, known: Vec<Id>) -> NearDraw {
    first_readings(symmetry, annealing::draw_from(problem, known))
}

/// The rows of `draw`, each replaced by its first reading.
pub fn first_readings<Told: 'static>(symmetry: Symmetry, draw: Draw<Told>) -> Draw<Told> {
    draw::standardised(draw, move |row| {
        symmetry.standardise(row);
    })
}
