//! Each order against its source: first rows, end states and the law of its steps.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algo::registry::Algorithm::{self, *};
use crate::algo::row::{Id, identity};
use crate::math::random::{key_stream, up_to};

fn rows(algorithm: Algorithm, n: usize) -> Vec<Vec<Id>> {
    let mut generator = algorithm.order().start(n, &BigUint::ZERO).unwrap().unwrap();
    let mut rows = Vec::new();
    loop {
        let mut row = vec![0; n];
        generator.write_row(&mut row);
        rows.push(row);
        if !generator.step().unwrap() {
            return rows;
        }
    }
}

fn factorial(n: usize) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

fn last_row(algorithm: Algorithm, n: usize) -> Vec<Id> {
    algorithm.order().row_at(n, &(factorial(n) - 1u8)).unwrap().unwrap()
}

/// For each step, the places that differ.
fn changes(algorithm: Algorithm, n: usize) -> Vec<Vec<usize>> {
    let differing = |(a, b): (Vec<Id>, Vec<Id>)| (0..n).filter(|&i| a[i] != b[i]).collect();
    rows(algorithm, n).into_iter().tuple_windows().map(differing).collect()
}

#[test]
fn baruchel_lists_the_papers_24_rows() {
    let listed = rows(Baruchel, 4).iter().map(|row| row.iter().join("")).join(" ");
    let paper = "0123 0132 0312 0321 0231 0213 2013 2031 2301 2310 2130 2103 \
                 3210 3201 3021 3012 3102 3120 1320 1302 1032 1023 1203 1230";
    assert_eq!(listed, paper);
}

#[test]
fn baruchel_ends_on_the_papers_last_rows() {
    let table: [&[Id]; 13] = [
        &[],
        &[0],
        &[1, 0],
        &[1, 0, 2],
        &[1, 2, 3, 0],
        &[1, 0, 2, 3, 4],
        &[1, 4, 3, 5, 2, 0],
        &[1, 0, 2, 3, 4, 5, 6],
        &[1, 4, 3, 5, 6, 7, 2, 0],
        &[1, 0, 2, 3, 4, 5, 6, 7, 8],
        &[1, 4, 3, 5, 6, 7, 8, 9, 2, 0],
        &[1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10],
        &[1, 4, 3, 5, 6, 7, 8, 9, 10, 11, 2, 0],
    ];
    for (k, last) in table.into_iter().enumerate() {
        assert_eq!(last_row(Baruchel, k), last);
        // Jumps rest on the lemmas, so the table is also reached by relinking alone.
        let mut generator = Baruchel.order().start(k, &BigUint::ZERO).unwrap().unwrap();
        for _ in 1..(1..=k).product() {
            generator.step().unwrap();
        }
        let mut row = vec![0; k];
        generator.write_row(&mut row);
        assert_eq!(row, last);
    }
}

#[test]
fn baruchel_ends_as_the_lemmas_predict_for_40_and_41() {
    let even: Vec<Id> = [1, 4, 3].into_iter().chain(5..40).chain([2, 0]).collect();
    let odd: Vec<Id> = [1, 0].into_iter().chain(2..41).collect();
    assert_eq!(last_row(Baruchel, 40), even);
    assert_eq!(last_row(Baruchel, 41), odd);
}

#[test]
fn baruchel_moves_one_element_to_the_left() {
    for ((mut row, next), changed) in
        rows(Baruchel, 8).into_iter().tuple_windows().zip(changes(Baruchel, 8))
    {
        row[changed[0]..=changed[changed.len() - 1]].rotate_right(1);
        assert_eq!(row, next);
    }
}

#[test]
fn heap_swaps_once_and_its_imitation_does_not() {
    for algorithm in [Heap, HeapMirror] {
        assert!(changes(algorithm, 8).iter().all(|changed| changed.len() == 2));
    }
    assert!(changes(HeapRotate, 4).iter().any(|changed| changed.len() > 2));
}

#[test]
fn plain_changes_swap_neighbours() {
    for algorithm in [Sjt, SjtMirror] {
        assert!(changes(algorithm, 8).iter().all(|at| at.len() == 2 && at[0] + 1 == at[1]));
    }
}

#[test]
fn runs_end_in_the_states_that_the_sources_prove() {
    let last = |algorithm, n| rows(algorithm, n).pop().unwrap();
    assert_eq!(last(HeapMirror, 7), [6, 1, 2, 3, 4, 5, 0]);
    assert_eq!(last(HeapMirror, 8), [7, 0, 3, 4, 5, 6, 1, 2]);
    assert_eq!(last(Sjt, 7), [1, 0, 2, 3, 4, 5, 6]);
    for algorithm in [Lex, OrdSmith, ReverseColex] {
        assert_eq!(last(algorithm, 7), [6, 5, 4, 3, 2, 1, 0]);
    }
    // Verma states these after the closing swap of each odd level.
    for (n, expected) in [(7, identity(7)), (6, vec![1, 2, 3, 4, 5, 0])] {
        let mut row = last(IntactRotate, n);
        (3..=n).step_by(2).for_each(|size| row.swap(n - size, n - 1));
        assert_eq!(row, expected);
    }
}

#[test]
fn jumps_agree_with_steps_across_large_factorial_boundaries() {
    for (&algorithm, n) in Algorithm::ALL.iter().cartesian_product([22, 37, 40, 41]) {
        let order = algorithm.order();
        // Each turn of the two slowest levels, whichever end of the counter they are at.
        let turns = (1..n).flat_map(|turn| [factorial(n - 1) * turn, factorial(n - 2) * turn]);
        for boundary in turns.chain((2..n).map(|k| factorial(n) / factorial(k))) {
            let start = boundary - 3u8;
            let mut generator = order.start(n, &start).unwrap().unwrap();
            let mut row = vec![0; n];
            for index in (0..6u8).map(|offset| &start + offset) {
                generator.write_row(&mut row);
                assert_eq!(order.row_at(n, &index).unwrap().unwrap(), row, "{algorithm} {n}");
                assert_eq!(order.rank(&row).unwrap(), index, "{algorithm} {n}");
                assert!(generator.step().unwrap());
            }
        }
    }
}

/// Ranks never leap, and steps know nothing of jumps.
#[test]
fn quick_jumps_agree_with_ranks_and_steps() {
    let mut stream = key_stream(7);
    let lengths = (0..=24).chain(62..=70).chain([131, 300]);
    for (&algorithm, n) in Algorithm::ALL.iter().cartesian_product(lengths) {
        let (order, last) = (algorithm.order(), factorial(n) - 1u8);
        let (mut jump, mut row) = (order.jumper(n).unwrap(), Vec::new());
        let drawn = (0..6).map(|_| up_to(&mut stream, &last)).collect_vec();
        // The rows just before the slowest level moves on have every other one on its last turn.
        let edges = (1..=n).step_by(n / 8 + 1).map(|turn| factorial(n - 1) * turn - 1u8);
        for index in drawn.into_iter().chain(edges).chain([BigUint::ZERO, last.clone()]) {
            jump(&index, &mut row).unwrap();
            assert_eq!(order.rank(&row).unwrap(), index, "{algorithm} {n}");
            let mut generator = order.start(n, &index).unwrap().unwrap();
            assert_eq!(generator.row(n), row, "{algorithm} {n}");
            if generator.step().unwrap() {
                jump(&(index + 1u8), &mut row).unwrap();
                assert_eq!(generator.row(n), row, "{algorithm} {n}");
            }
        }
    }
}
