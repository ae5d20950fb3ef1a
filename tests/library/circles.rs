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
    assert!(matches!(forty.count(), Err(Error::TooMuchWork(_))));
}
