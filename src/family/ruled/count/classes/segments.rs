//! Places that can be exchanged without changing the count form a *segment*.
//!
//! Under `derange` alone, all places are one segment: it matters how many open places a label
//! avoids, but not which. A place is *special*, and a segment by itself, if it is fixed, if a
//! chained label or several labels avoid it, or if any watcher minds the order. A chained label
//! cares which side of a special place it is on, so with chains a special place also parts the
//! ordinary ones. `fix 3 a` fixes place 2, as the code counts places from 0:
//!
//! | place | 0 | 1 | 2 | 3 | 4 |
//! |---|---|---|---|---|---|
//! | segment, without chains | 0 | 0 | 5 | 0 | 0 |
//! | segment, with chains | 0 | 0 | 5 | 6 | 6 |

use crate::family::ruled::problem::{Constraint, Problem};

/// The segment of each place. Special places have odd numbers, and the other segments even ones.
pub fn by_place(problem: &Problem) -> Vec<u32> {
    let mut segments: Vec<u32> = Vec::with_capacity(problem.length);
    let mut ordinary = 0;
    for (is_special, place) in special_places(problem).into_iter().zip(0..) {
        if !is_special {
            segments.push(ordinary);
            continue;
        }
        segments.push(2 * place + 1);
        if problem.has(Constraint::Chains) {
            ordinary = 2 * place + 2;
        }
    }
    segments
}

/// By place: whether it is special.
fn special_places(problem: &Problem) -> Vec<bool> {
    if problem.rules.minds_order() {
        return vec![true; problem.length];
    }
    let is_special = |place: usize| {
        problem.fixed[place].is_some()
            || problem.avoider[place].is_some_and(|label| problem.rules.labels[label].is_chained())
    };
    let mut special: Vec<bool> = (0..problem.length).map(is_special).collect();
    for (_, places) in problem.also_avoided.iter() {
        for &place in places {
            special[place] = true;
        }
    }
    special
}
