//! A direct cover of triples, in the manner of Jun Tarui, "On the Minimum Number of Completely
//! 3-Scrambling Permutations", Discrete Mathematics, 2008.
//!
//! Each element gets its own half of q marks, so of any two elements each has a mark that the other
//! lacks. For each mark there is a row of the elements that have it, ascending, and then the
//! others, descending; and a second row with both directions turned. That makes 2q rows, and q
//! grows only as the logarithm of the number of elements.
//!
//! To find a, b and c in that order, take a mark that a has and c lacks. Then a comes before c in
//! both its rows, and b is on the same side as one of them, with which it comes once in each order.

use crate::algo::Id;

pub fn rows(elements: usize) -> Vec<Vec<Id>> {
    let halves = |marks: u32| (0..1u32 << marks).filter(move |set| set.count_ones() == marks / 2);
    let marks =
        (1..).find(|&marks| halves(marks).count() >= elements).expect("halves outgrow any number");
    let sets: Vec<u32> = halves(marks).take(elements).collect();
    let mut rows: Vec<Vec<Id>> = Vec::new();
    for mark in 0..marks {
        let (with, without): (Vec<Id>, Vec<Id>) =
            (0..elements as Id).partition(|&id| sets[id as usize] >> mark & 1 == 1);
        rows.push(with.iter().chain(without.iter().rev()).copied().collect());
        rows.push(with.iter().rev().chain(&without).copied().collect());
    }
    rows
}
