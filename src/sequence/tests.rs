//! One suite for every registered algorithm and every mode, against brute force.

use std::ops::RangeInclusive;

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Cursor, Description, Part, Sequence, Window};
use crate::algo::{Algorithm, Id};
use crate::family::stock::{self, Stock};

fn plain(algorithm: Algorithm, elements: usize, lengths: RangeInclusive<usize>) -> Sequence {
    let (algorithm, lengths) = (Some(algorithm), Some(lengths.into()));
    Description { elements, algorithm, lengths, ..Default::default() }.sequence().unwrap()
}

fn unique(algorithm: Algorithm, copies: &[u32], lengths: RangeInclusive<usize>) -> Sequence {
    let (elements, unique) = (stock::total(copies), Some(Stock::of(stock::sorted(copies)).into()));
    let (algorithm, lengths) = (Some(algorithm), Some(lengths.into()));
    Description { elements, unique, algorithm, lengths, ..Default::default() }.sequence().unwrap()
}

fn rows_of(sequence: &Sequence, part: &Part) -> Vec<Vec<Id>> {
    let mut cursor = Cursor::new(sequence, part).unwrap();
    let mut rows = Vec::new();
    while !cursor.is_done() {
        rows.push(cursor.row().to_vec());
        cursor.advance().unwrap();
    }
    rows
}

fn all_rows(sequence: &Sequence) -> Vec<Vec<Id>> {
    rows_of(sequence, &Part::Window(Window::default()))
}

/// Counts, jumps, ranks and shards must all agree with the streamed rows.
fn assert_indexed(sequence: &Sequence, context: &str) {
    let rows = all_rows(sequence);
    // A clone from before the count takes the paths that avoid computing totals.
    let uncounted = sequence.clone();
    assert_eq!(sequence.count().unwrap(), rows.len().into(), "{context}");
    for index in 0..rows.len() + 2 {
        let big = BigUint::from(index);
        for sequence in [sequence, &uncounted] {
            assert_eq!(
                sequence.row_at(&big).unwrap().as_ref(),
                rows.get(index),
                "{context} at {index}"
            );
            if let Some(row) = rows.get(index) {
                assert_eq!(sequence.rank(row).unwrap(), big, "{context}");
            }
        }
        let onwards = if rows.len() <= 400 { rows.len() } else { 30 };
        let window = Window::default().skip(big).take(&onwards.into());
        let expected = rows.iter().skip(index).take(onwards).cloned().collect_vec();
        assert_eq!(rows_of(&uncounted, &Part::Window(window)), expected, "{context} from {index}");
    }
    for shards in [1, 3, 7, rows.len().min(200) + 5] {
        let shard =
            |number: usize| Window::shard(sequence, &number.into(), &shards.into()).unwrap();
        let joined =
            (1..=shards).flat_map(|number| rows_of(sequence, &Part::Window(shard(number))));
        assert_eq!(joined.collect_vec(), rows, "{context} in {shards} shards");
    }
}

fn sizes(most: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=most).flat_map(|n| (0..=n + 1).map(move |r| (n, r)))
}

fn backwards(rows: Vec<Vec<Id>>) -> Vec<Vec<Id>> {
    rows.into_iter().rev().map(|row| row.into_iter().rev().collect()).collect()
}

#[test]
fn every_algorithm_lists_every_row_once() {
    for (&algorithm, (n, r)) in Algorithm::ALL.iter().cartesian_product(sizes(7).collect_vec()) {
        let rows = all_rows(&plain(algorithm, n, r..=r));
        let expected = (0..n as Id).permutations(r).collect_vec();
        assert_eq!(rows.into_iter().sorted().collect_vec(), expected, "{algorithm} {n} {r}");
    }
}

#[test]
fn dictionary_orders_equal_itertools() {
    for (n, r) in sizes(8) {
        let expected = (0..n as Id).permutations(r).collect_vec();
        assert_eq!(all_rows(&plain(Algorithm::Lex, n, r..=r)), expected);
        assert_eq!(all_rows(&plain(Algorithm::ReverseColex, n, r..=r)), backwards(expected));
    }
}

#[test]
fn every_algorithm_is_indexed_in_every_length() {
    for &algorithm in Algorithm::ALL {
        for (n, r) in sizes(6).chain([(7, 7), (20, 1), (70, 2)]) {
            assert_indexed(&plain(algorithm, n, r..=r), &format!("{algorithm} {n} {r}"));
        }
        for lengths in [0..=9, 2..=4, 4..=5] {
            assert_indexed(&plain(algorithm, 5, lengths), algorithm.name());
        }
    }
}

#[test]
fn multisets_equal_brute_force_and_are_indexed() {
    let shapes = (1..=4).flat_map(|values| (0..values).map(|_| 1..=4u32).multi_cartesian_product());
    for copies in shapes.filter(|copies| stock::total(copies) <= 7) {
        let n = stock::total(&copies);
        for r in 0..=n + 1 {
            let expected = stock::sorted(&copies).permutations(r).sorted().dedup().collect_vec();
            for (algorithm, expected) in
                [(Algorithm::Lex, expected.clone()), (Algorithm::ReverseColex, backwards(expected))]
            {
                let sequence = unique(algorithm, &copies, r..=r);
                assert_eq!(all_rows(&sequence), expected, "{algorithm} {copies:?} {r}");
                assert_indexed(&sequence, &format!("{algorithm} {copies:?} {r}"));
            }
        }
        assert_indexed(&unique(Algorithm::Lex, &copies, 1..=n), "range");
    }
}

#[test]
fn large_indices_agree_with_stepping_in_every_mode() {
    let mixed: Vec<u32> = (0..60).map(|value| 1 + value % 5).collect();
    let mut sequences = Vec::new();
    for &algorithm in Algorithm::ALL {
        sequences.extend(
            [(5000, 4..=4), (90, 45..=45), (50, 30..=50)].map(|(n, r)| plain(algorithm, n, r)),
        );
    }
    for algorithm in [Algorithm::Lex, Algorithm::ReverseColex] {
        sequences
            .extend([3..=3, 140..=140, 179..=180, 180..=180].map(|r| unique(algorithm, &mixed, r)));
    }
    for sequence in sequences {
        let total = sequence.count().unwrap();
        for start in
            [BigUint::from(1u8), total.sqrt(), &total / 3u8, &total / 2u8 - 2u8, &total - 4u8]
        {
            let rows = rows_of(
                &sequence,
                &Part::Window(Window::default().skip(start.clone()).take(&4u8.into())),
            );
            assert_eq!(rows.len(), 4);
            for (offset, row) in rows.iter().enumerate() {
                assert_eq!(sequence.row_at(&(&start + offset)).unwrap().as_ref(), Some(row));
                assert_eq!(sequence.rank(row).unwrap(), &start + offset);
            }
        }
        assert_eq!(sequence.row_at(&total), Ok(None));
    }
}

fn sample(sequence: &Sequence, rows: usize, seed: u64) -> Vec<Vec<Id>> {
    rows_of(sequence, &Part::Sample { rows: rows.into(), seed })
}

#[test]
fn samples_have_no_repeats_and_grow_by_extension() {
    let sequence = plain(Algorithm::Lex, 5, 0..=5);
    for seed in 0..20 {
        let whole = sample(&sequence, 1000, seed);
        assert_eq!(
            whole.iter().sorted().collect_vec(),
            all_rows(&sequence).iter().sorted().collect_vec()
        );
        assert_eq!(sample(&sequence, 17, seed), whole[..17]);
    }
}

#[test]
fn samples_are_uniform() {
    // Ordered pairs out of six rows: 30 outcomes, so 29 degrees of freedom.
    let sequence = plain(Algorithm::Lex, 3, 3..=3);
    let outcomes = (0..30_000).map(|seed| sample(&sequence, 2, seed)).counts();
    let chi_squared: f64 =
        outcomes.values().map(|&seen| (seen as f64 - 1000.0).powi(2) / 1000.0).sum();
    assert_eq!(outcomes.len(), 30);
    assert!(chi_squared < 58.3, "{chi_squared} has a chance below 0.001");

    // Past 2^128, the first element of a `lex` row depends on the top bits of the index.
    let firsts =
        sample(&plain(Algorithm::Lex, 40, 40..=40), 20_000, 1).into_iter().counts_by(|row| row[0]);
    let chi_squared: f64 = firsts.values().map(|&seen| (seen as f64 - 500.0).powi(2) / 500.0).sum();
    assert_eq!(firsts.len(), 40);
    assert!(chi_squared < 72.1, "{chi_squared} has a chance below 0.001");
}
