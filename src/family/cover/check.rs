//! The check that a searched cover passes before it is used. It shares nothing with the search.

use itertools::Itertools;

use crate::algo::Id;

/// Whether every `strength` elements, three or four, occur in each order in one of `rows`.
pub fn covers(rows: &[Vec<Id>], strength: usize) -> bool {
    let elements = rows[0].len();
    // For each 64 rows, bit r of `precedes[a * elements + b]` says that row r has a before b.
    let tables: Vec<Vec<u64>> = rows.chunks(64).map(|rows| precedes(rows, elements)).collect();
    let mut found: Vec<u64> = vec![0; elements];
    let mut ends_all_follow = |start: &[usize]| {
        found.fill(0);
        for precedes in &tables {
            let with_start = start
                .windows(2)
                .fold(!0, |rows, pair| rows & precedes[pair[0] * elements + pair[1]]);
            let then = &precedes[start[start.len() - 1] * elements..][..elements];
            found.iter_mut().zip(then).for_each(|(found, then)| *found |= with_start & then);
        }
        // Only the elements of the start itself may never follow it.
        found.iter().filter(|&&rows| rows == 0).count() == start.len()
    };
    let mut pairs = (0..elements).cartesian_product(0..elements).filter(|(a, b)| a != b);
    pairs.all(|(a, b)| match strength {
        3 => ends_all_follow(&[a, b]),
        _ => (0..elements).all(|c| c == a || c == b || ends_all_follow(&[a, b, c])),
    })
}

fn precedes(rows: &[Vec<Id>], elements: usize) -> Vec<u64> {
    let mut table: Vec<u64> = vec![0; elements * elements];
    for (bit, row) in rows.iter().enumerate() {
        row.iter()
            .array_combinations()
            .for_each(|[&a, &b]| table[a as usize * elements + b as usize] |= 1 << bit);
    }
    table
}
