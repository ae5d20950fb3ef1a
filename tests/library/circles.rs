//! Necklaces and bracelets, against the OEIS and at sizes that brute force cannot reach.

use itertools::Itertools;
use permgen::Kind::{Circular, Repeat, Reversible};
use permgen::{Algorithm, BigUint, Error, Permutations, Rule};

/// The count by formula, and that of the rows that are listed.
#[track_caller]
fn assert_count<T>(rows: &Permutations<'_, T, Error>, expected: usize) {
    assert_eq!((rows.count(), rows.iter().count()), (Ok(expected.into()), expected));
}

#[test]
fn binary_necklaces_and_bracelets_are_those_of_the_oeis() {
    let a000031 = [1, 2, 3, 4, 6, 8, 14, 20, 36, 60, 108, 188, 352, 632, 1182, 2192, 4116];
    let a000029 = [1, 2, 3, 4, 6, 8, 13, 18, 30, 46, 78, 126, 224, 380, 687, 1224, 2250];
    for (length, (necklaces, bracelets)) in a000031.into_iter().zip(a000029).enumerate() {
        let rows = Permutations::new(b"01").length(length).kind(Repeat).kind(Circular);
        assert_count(&rows, necklaces);
        assert_count(&rows.kind(Reversible), bracelets);
    }
    let a003239 = [1, 1, 2, 4, 10, 26, 80, 246, 810, 2704, 9252];
    for (each, necklaces) in a003239.into_iter().enumerate() {
        let beads = b"XY".repeat(each);
        assert_count(
            &Permutations::unique(&beads, Algorithm::Lex).unwrap().kind(Circular),
            necklaces,
        );
    }
}

#[test]
fn couples_sit_apart_in_as_many_ways_as_a129348_says() {
    for (couples, ways) in [(2, 2u64), (3, 32), (4, 1488), (5, 112_512), (6, 12_771_840)] {
        let guests = (0..2 * couples).collect_vec();
        let apart = guests.chunks(2).map(Rule::apart);
        assert_eq!(Permutations::new(&guests).kind(Circular).rules(apart).count(), Ok(ways.into()));
    }
}

#[test]
fn a_hundred_beads_are_counted_and_listed_at_once() {
    let rows = Permutations::new(b"01").length(101).kind(Repeat).kind(Circular);
    // With a prime number of beads, only the two of one colour have equal rotations.
    let necklaces = (BigUint::from(2u8).pow(101) - 2u8) / 101u8 + 2u8;
    assert_eq!(rows.count(), Ok(necklaces.clone()));
    assert_eq!(rows.row(necklaces.clone()), Ok(None));
    assert_eq!(rows.kind(Reversible).count(), Ok((necklaces + BigUint::from(2u8).pow(51)) / 2u8));

    let beads = b"XYZ".repeat(20);
    let rows =
        Permutations::unique(&beads, Algorithm::Lex).unwrap().kind(Circular).kind(Reversible);
    let first = rows.iter().take(2000).map(Result::unwrap).collect_vec();
    assert!(first[0].is_sorted() && first.is_sorted());
    assert_eq!(rows.rank(first[1999].clone()), Ok(1999u32.into()));
}

#[test]
fn twelve_guests_are_numbered_and_forty_are_seated() {
    let guests = (0..40).collect_vec();
    let apart = || guests[..6].chunks(2).map(Rule::apart);
    let twelve = Permutations::new(&guests[..12]).kind(Circular).rules(apart());
    // By inclusion and exclusion: 11! - 3·2·10! + 3·4·9! - 8·8!
    assert_eq!(twelve.count(), Ok(22_176_000u32.into()));
    let row = twelve.row(20_000_000u32).unwrap().unwrap();
    assert_eq!(twelve.rank(row), Ok(20_000_000u32.into()));

    let pairs = [[0, 20], [0, 30], [7, 8], [9, 39], [10, 11], [12, 13]];
    let forty = Permutations::new(&guests).kind(Circular).rules(apart());
    let forty = forty.rules(pairs.iter().map(Rule::together));
    for row in forty.random(1).take(5).chain(forty.iter().take(1)).map(Result::unwrap) {
        let neighbours = row
            .into_iter()
            .circular_tuple_windows()
            .flat_map(|(&a, &b)| [[a, b], [b, a]])
            .collect_vec();
        assert!(pairs.iter().all(|pair| neighbours.contains(pair)));
        assert!([[0, 1], [2, 3], [4, 5]].iter().all(|pair| !neighbours.contains(pair)));
    }
}

fn factorial(n: usize) -> BigUint {
    (1..=n).map(BigUint::from).product()
}

fn binomial(n: usize, k: usize) -> BigUint {
    factorial(n) / factorial(k) / factorial(n - k)
}

/// Checks the count, and that rows from all over are ranked, stepped from and first readings.
#[track_caller]
fn assert_numbered(rows: &Permutations<'_, usize, Error>, count: BigUint) {
    assert_eq!(rows.count(), Ok(count.clone()));
    assert_eq!(rows.row(count.clone()), Ok(None));
    for index in [&count / 7u8, &count * 5u8 / 7u8, &count - 2u8] {
        let row = rows.row(index.clone()).unwrap().unwrap();
        assert_eq!(rows.rank(row), Ok(index.clone()));
        let stepped = rows.iter_from(index.clone()).unwrap().nth(1).transpose();
        assert_eq!(stepped, rows.row(index + 1u8));
    }
}

#[test]
fn large_circles_have_the_counts_of_their_closed_forms() {
    let guests = (0..40).collect_vec();
    let all = || Permutations::new(&guests);
    let two = || BigUint::from(2u8);
    let apart = [Rule::apart(&guests[..2])];
    let spaced = [5, 0, 17, 39, 21, 8];
    // Couples apart, by inclusion and exclusion over the k couples that are side by side.
    let term = |k: usize| binomial(20, k) * two().pow(k as u32) * factorial(39 - k);
    let even: BigUint = (0..=20).step_by(2).map(term).sum();
    let odd: BigUint = (1..=20).step_by(2).map(term).sum();
    for (rows, circles) in [
        (all().rules(apart.clone()), factorial(38) * 37u8),
        (all().rules(guests.chunks(2).map(Rule::together)), factorial(19) * two().pow(20)),
        (all().rules(guests.chunks(2).map(Rule::apart)), even - odd),
        (all().rules([Rule::together(guests.iter().step_by(3))]), factorial(26) * factorial(14)),
        // The 34 others fill six spaces, with at least three in each.
        (
            all().rules([Rule::gap_by(3, &spaced, |_| ())]),
            factorial(5) * factorial(34) * binomial(34 - 18 + 5, 5),
        ),
        // All circles of 20, less those in which the two are one element with two sides.
        (
            all().length(20).rules(apart.clone()),
            binomial(40, 20) * factorial(19) - binomial(38, 18) * factorial(18) * 2u8,
        ),
    ] {
        assert_numbered(&rows.clone().kind(Circular), circles.clone());
        assert_numbered(&rows.kind(Circular).kind(Reversible), circles / 2u8);
    }
    assert_numbered(&all().kind(Reversible).rules(apart), factorial(39) * 19u8);
}
