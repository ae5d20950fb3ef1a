//! Checking a cover by its definition, with none of the search's bookkeeping.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::algo::Id;
use crate::error::Result;
use crate::family::product::solver::Solver;

/// Whether the rows that are end to end in `cells` keep the rules, and have every tuple of `strength`
/// ids that a valid row can have.
pub fn is_cover(cells: &[Id], strength: usize, solver: &mut Solver) -> Result<bool> {
    let rules = solver.row.rules.clone();
    let lists = &*rules.lists;
    let rows = cells.chunks_exact(lists.len());
    let has_one_of_each = |row: &[Id]| lists.iter().zip(row).all(|(list, id)| list.contains(id));
    if !rows.clone().all(|row| has_one_of_each(row) && rules.allow(row)) {
        return Ok(false);
    }

    // By place, and then by row: the id, counted from the start of its list.
    let columns: Vec<Vec<u32>> = (0..lists.len())
        .map(|place| rows.clone().map(|row| row[place] - lists[place].start).collect())
        .collect();
    // By row: its ids at the chosen places, as the digits of one number.
    let mut numbers: Vec<u32> = vec![0; rows.len()];
    solver.renew();
    for places in (0..lists.len()).combinations(strength) {
        numbers.fill(0);
        let mut tuples: usize = 1;
        for &place in &places {
            for (number, &digit) in numbers.iter_mut().zip(&columns[place]) {
                *number += digit * tuples as u32;
            }
            tuples *= lists[place].len();
        }
        let mut is_held = FixedBitSet::with_capacity(tuples);
        for &number in &numbers {
            is_held.insert(number as usize);
        }
        for mut number in is_held.zeroes() {
            let mut ids: Vec<Id> = Vec::new();
            for list in places.iter().map(|&place| &lists[place]) {
                ids.push(list.start + (number % list.len()) as Id);
                number /= list.len();
            }
            let is_possible = solver.start_with(&ids)?;
            if is_possible {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
