//! Reasons are held against trying every row.

use std::sync::Arc;

use itertools::Itertools;

use super::{Cause, find};
use crate::algo::Id;
use crate::family::ruled::tests::problem;
use crate::family::ruled::{Faults, Problem};
use crate::rule::{Label, Rule};

const ELEMENTS: usize = 6;

fn any_rule(random: &mut fastrand::Rng) -> Rule<Label> {
    let mut labels = (0..ELEMENTS).collect_vec();
    random.shuffle(&mut labels);
    let list = labels[..random.usize(2..=4)].to_vec();
    let place = random.isize(1..=ELEMENTS as isize);
    match random.usize(..10) {
        0..4 => Rule::together(list),
        4 | 5 => Rule::apart(list[..2].to_vec()),
        6 => Rule::gap_by(random.usize(1..3), list, |_| ()),
        7 => Rule::chain(list),
        8 => Rule::fix(place, list[0]),
        _ => Rule::avoid(place, list[0]),
    }
}

#[test]
fn a_reason_is_given_only_if_there_is_no_row_and_mostly_if_there_is_none() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut causes: Vec<Cause> = Vec::new();
    let mut unexplained = 0;
    for _ in 0..3000 {
        let mut rules = (0..random.usize(2..6)).map(|_| any_rule(&mut random)).collect_vec();
        let is_circular = random.usize(..3) == 0;
        rules.retain(|rule| !is_circular || !rule.demands().mind_places());
        let Some(straight) = problem(b"abcdef", false, &rules, ELEMENTS) else { continue };
        let problem = Problem { is_circular, ..Problem::new(straight.rules.clone(), ELEMENTS) };
        if !problem.is_possible {
            continue;
        }
        let reason = find(&problem);
        let mut faults = Faults::new(Arc::new(problem));
        let has_row = (0..ELEMENTS as Id).permutations(ELEMENTS).any(|row| faults.allow(&row));
        match reason {
            Some(reason) => {
                assert!(!has_row, "{rules:?}");
                causes.push(reason.cause);
            }
            None => unexplained += usize::from(!has_row),
        }
    }
    let all = [Cause::NoOrder, Cause::NoPlaces, Cause::Cycle, Cause::NoNeighbours];
    assert!(all.iter().all(|cause| causes.contains(cause)));
    assert!(causes.len() > 2 * unexplained, "{} and {unexplained}", causes.len());
}
