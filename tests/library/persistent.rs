//! Topor's programs against his closed forms and the streaming orders.

use itertools::Itertools;
use permgen::Algorithm::{Insertion, Lex, ReverseColex};
use permgen::Permutations;
use permgen::persistent::*;

type Program = fn(&List<u8>) -> List<List<u8>>;
type Variant = fn(&List<u8>, Selection<u8>) -> List<List<u8>>;
const PROGRAMS: [Program; 5] = [permute1, permute2, permute3, permute4, permute5];
const VARIANTS: [Variant; 4] = [permute1_with, permute2_with, permute3_with, permute4_with];

fn listed(rows: &List<List<u8>>) -> Vec<Vec<u8>> {
    rows.iter().map(|row| row.iter().copied().collect()).collect()
}

fn streamed(rows: Permutations<'_, u8>) -> Vec<Vec<u8>> {
    rows.iter().map(|row| row.into_iter().copied().collect()).collect()
}

fn nodes(n: u8) -> [u64; 5] {
    let elements = (0..n).collect();
    PROGRAMS.map(|program| count_nodes(|| program(&elements)).1)
}

#[test]
fn node_counts_equal_the_closed_forms() {
    let factorial = |n: u64| (1..=n).product::<u64>();
    for n in 1..=7 {
        // Topor's e_N times N!, and his equations 6, 9, 12 and 15.
        let e = (0..n).map(|k| factorial(n) / factorial(k)).sum::<u64>();
        let a = 1 + (1..=n).map(|k| (k + 3) * factorial(k)).sum::<u64>() / 2;
        let x = (2 * n + 1) * factorial(n) + (e - n) / 2;
        let b = factorial(n) + (3 * e - n) / 2;
        let y = e + factorial(n) - n;
        assert_eq!(nodes(n as u8), [a, x, b, y, y], "{n}");
    }
    assert_eq!(nodes(7), [29_030, 82_446, 25_585, 18_732, 18_732]);
}

/// Also shows that eight elements overflow the stack neither when listed nor when dropped.
#[test]
fn lists_are_in_the_streaming_orders() {
    let orders = [Insertion, Lex, ReverseColex, ReverseColex, ReverseColex];
    for n in 0..=8 {
        let (elements, list) = ((0..n).collect_vec(), (0..n).collect());
        for (program, order) in PROGRAMS.into_iter().zip(orders) {
            assert_eq!(
                listed(&program(&list)),
                streamed(Permutations::with_algorithm(&elements, order))
            );
        }
        for ((variant, order), k) in VARIANTS.into_iter().zip(orders).cartesian_product(0..=5) {
            let rows = listed(&variant(&list, Selection::all().length(k)));
            let expected = streamed(Permutations::with_algorithm(&elements, order).length(k));
            assert_eq!(rows, expected, "{order} {n} {k}");
        }
    }
}

#[test]
fn repeated_elements_give_each_row_once() {
    for elements in (1..=5).flat_map(|n| (0..n).map(|_| 0..3u8).multi_cartesian_product()) {
        let list: List<u8> = elements.iter().copied().collect();
        for k in 0..=elements.len() + 1 {
            let [by_insertion, lex, colex, optimal] = VARIANTS
                .map(|variant| listed(&variant(&list, Selection::all().unique().length(k))));
            let brute_force =
                elements.iter().copied().permutations(k).sorted().dedup().collect_vec();
            for rows in [&by_insertion, &lex, &colex, &optimal] {
                assert_eq!(
                    rows.iter().cloned().sorted().collect_vec(),
                    brute_force,
                    "{elements:?} {k}"
                );
            }
            if elements.is_sorted() {
                let stream =
                    |order| streamed(Permutations::unique(&elements, order).unwrap().length(k));
                assert_eq!([lex, colex, optimal], [Lex, ReverseColex, ReverseColex].map(stream));
                assert!(k != elements.len() || listed(&permute5(&list)) == stream(ReverseColex));
            }
        }
    }
}

#[test]
fn the_visitor_meets_the_rows_backwards() {
    let (list, mut met) = ((0..5).collect(), Vec::new());
    visit(&list, Selection::all(), |row| met.insert(0, row.clone()));
    assert_eq!(List::from_iter(met), permute3(&list));
}
