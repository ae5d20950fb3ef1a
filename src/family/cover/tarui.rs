//! A direct cover of triples, in the manner of Jun Tarui, "On the Minimum Number of Completely
//! 3-Scrambling Permutations", Discrete Mathematics, 2008.
//!
//! Each element gets its own half of q *marks*, so of any two elements each has a mark that the
//! other lacks. For each mark there is a row of the elements that have it, ascending, and then the
//! others, descending; and a second row with both directions turned. That makes 2q rows, and q
//! grows only as the logarithm of the number of elements. If, of `a b c d`, a mark is on `a` and `b`,
//! its rows are `abdc` and `bacd`.
//!
//! To find a, b and c in that order, take a mark that a has and c lacks. Then a comes before c in
//! both rows of that mark. And b is in the same part as a or as c, so it comes once on either side
//! of that element.

use crate::algo::Id;

/// A cover of the triples of so many `elements`.
pub fn rows(elements: usize) -> Vec<Vec<Id>> {
    let mut marks: u32 = 1;
    while halves(marks).count() < elements {
        marks += 1;
    }
    let marks_of: Vec<u32> = halves(marks).take(elements).collect();
    let mut rows: Vec<Vec<Id>> = Vec::new();
    for mark in 0..marks {
        let has_mark = |&id: &Id| marks_of[id as usize] & (1 << mark) != 0;
        let (with, without): (Vec<Id>, Vec<Id>) = (0..elements as Id).partition(has_mark);
        rows.push(with.iter().chain(without.iter().rev()).copied().collect());
        rows.push(with.iter().rev().chain(&without).copied().collect());
    }
    rows
}

/// Each choice of half of so many `marks`, with a bit for each mark.
fn halves(marks: u32) -> impl Iterator<Item = u32> {
    (0..1u32 << marks).filter(move |set| set.count_ones() == marks / 2)
}
