//! A direct cover of triples, in the manner of Jun Tarui, "On the Minimum Number of Completely
//! 3-Scrambling Permutations", Discrete Mathematics, 2008.
//!
//! There are q *marks*. Each element gets half of them, and no two elements get the same half. So
//! of any two elements, each has a mark that the other lacks.
//!
//! Each mark makes two rows, in which the elements that have it come before those that lack it. In
//! one row the first part ascends and the second descends, and in the other row both are reversed.
//! If, of `a b c d`, a mark is on `a` and `b`, its rows are `abdc` and `bacd`. That makes 2q rows,
//! and q grows only as the logarithm of the number of elements.
//!
//! To find a, b and c in that order, take a mark that a has and c lacks. Then a comes before c in
//! both rows of that mark. If b has the mark, it follows a in one of the two rows. If b lacks the
//! mark, it precedes c in one of them.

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
