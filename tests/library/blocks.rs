//! Every way through the iterator gives the rows of plain stepping, though most come from blocks.

use std::ops::ControlFlow::{Break, Continue};

use itertools::Itertools;
use permgen::{Algorithm, Error, Kind, Permutations, Rows, Rule};

type Listed<'a> = Permutations<'a, u8, Error>;
type Row<'a> = Vec<&'a u8>;

const NUMBERS: [u8; 60] = {
    let (mut numbers, mut at) = ([0; 60], 0);
    while at < 60 {
        numbers[at] = at as u8;
        at += 1;
    }
    numbers
};
/// The rows compared in each case. They take in several blocks of the largest size.
const ROWS: usize = 9_000;

/// The first rows, in stretches too short for any block.
fn stepped<'a>(rows: &Listed<'a>) -> Vec<Row<'a>> {
    let stretch = |start| rows.iter_from(start).unwrap().take(500).map(Result::unwrap);
    (0..ROWS).step_by(500).flat_map(stretch).collect()
}

/// The next `most` rows, by a visit that stops there.
fn visited<'a>(rows: &mut Rows<'a, u8, Error>, most: usize) -> Vec<Row<'a>> {
    let mut seen = Vec::new();
    let visit = rows.try_visit_until(|row| {
        seen.push(row.to_vec());
        if seen.len() == most { Break(()) } else { Continue(()) }
    });
    assert_eq!(visit.unwrap().is_break(), seen.len() == most);
    seen
}

#[track_caller]
fn check(rows: Listed) {
    let expected = stepped(&rows);
    assert!(expected.len() > 2000, "{rows:?}");
    for start in [0, 1, 719, 1445] {
        let wanted = &expected[start..];
        let from_start = || rows.iter_from(start).unwrap();
        assert!(
            from_start().map(Result::unwrap).take(wanted.len()).eq(wanted.to_vec()),
            "{rows:?}"
        );
        assert!(visited(&mut from_start(), wanted.len()) == wanted, "{rows:?}");
    }

    if expected.len() < ROWS {
        let (mut rest, mut folded) = (rows.iter(), Vec::new());
        rest.by_ref().take(1000).for_each(drop);
        rest.for_each(|row| folded.push(row.unwrap()));
        assert!(folded == expected[1000..], "{rows:?}");
    }

    // The ways take turns, at places that fall anywhere in a block.
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut ours, mut plain) = (rows.iter(), expected.iter().cloned());
    while plain.len() > 700 {
        let count = rng.usize(1..600);
        assert!(visited(&mut ours, count).into_iter().eq(plain.by_ref().take(count)), "{rows:?}");
        let skipped = rng.usize(..60);
        assert_eq!(ours.nth(skipped).map(Result::unwrap), plain.nth(skipped), "{rows:?}");
        assert_eq!(ours.clone().next().map(Result::unwrap), plain.clone().next(), "{rows:?}");
    }
}

/// Adds no rule, so that all cases have one type.
fn listed(rows: Permutations<'_, u8>) -> Listed<'_> {
    rows.rules([])
}

#[test]
fn in_every_order() {
    for &algorithm in Algorithm::ALL {
        for (count, lengths) in [(7, 7..=7), (9, 9..=9), (12, 12..=12), (7, 0..=7), (60, 3..=3)] {
            let rows = Permutations::with_algorithm(&NUMBERS[..count], algorithm);
            let (rows, mut visited) = (rows.lengths(lengths), Vec::new());
            let stretch = |start| rows.iter_from(start).unwrap().take(500);
            let expected = (0..ROWS).step_by(500).flat_map(stretch).collect_vec();
            for start in [0, 1, 1445] {
                let wanted = &expected[start..];
                let mut rest = rows.iter_from(start).unwrap();
                visited.clear();
                visited.extend(rest.by_ref().take(start));
                let _ = rest.visit_until(|row| {
                    visited.push(row.to_vec());
                    if visited.len() == wanted.len() { Break(()) } else { Continue(()) }
                });
                assert!(visited == wanted, "{rows:?}");
                let iterated = rows.iter_from(start).unwrap().take(wanted.len());
                assert!(iterated.eq(wanted.to_vec()), "{rows:?}");
            }
        }
    }
}

#[test]
fn on_long_rows_and_many_movers() {
    for count in [16, 17, 60] {
        let rows = Permutations::with_algorithm(&NUMBERS[..count], Algorithm::Sjt);
        let mut index: usize = 0;
        let _ = rows.iter().visit_until(|row| {
            assert!(!index.is_multiple_of(7) || rows.row(index).unwrap().unwrap() == row);
            index += 1;
            if index == ROWS { Break(()) } else { Continue(()) }
        });
    }
}

#[test]
fn in_every_kind_and_under_rules() {
    let of = |count: usize| Permutations::new(&NUMBERS[..count]);
    let copies = [3, 1, 3, 2, 1, 3, 4, 2, 5];
    check(listed(Permutations::unique(&copies, Algorithm::Lex).unwrap()));
    check(listed(of(60).length(4)));
    check(of(5).lengths(0..=6).kind(Kind::Repeat));
    check(of(6).length(5).kind(Kind::Repeat));
    check(of(20).length(5).kind(Kind::Combinations));
    check(of(9).kind(Kind::Circular));
    check(of(8).kind(Kind::Reversible));
    check(of(3).length(11).kind(Kind::Repeat).kind(Kind::Circular));
    check(of(9).rules([Rule::before(&7, &2), Rule::fix(-1, &0)]));
    check(of(8).rules([Rule::derange(), Rule::apart([&1, &2, &3])]));
}

#[test]
fn whole_runs_are_those_of_itertools() {
    for (count, length) in [(8, 8), (9, 5), (40, 2), (14, 4)] {
        let expected = NUMBERS[..count].iter().permutations(length).collect_vec();
        let rows = Permutations::with_algorithm(&NUMBERS[..count], Algorithm::Lex).length(length);
        let (mut visited, mut each) = (Vec::new(), Vec::new());
        rows.iter().visit(|row| visited.push(row.to_vec()));
        rows.iter().for_each(|row| each.push(row));
        assert!(visited == expected && each == expected);
        let shards = (1..=3).flat_map(|number| rows.shard(number, 3).unwrap());
        assert!(shards.eq(expected));
    }
}

#[test]
fn random_rows_go_on_past_the_first_block() {
    let rows = Permutations::new(&NUMBERS[..9]);
    let mut stream = rows.random(5);
    let thousandth = stream.by_ref().take(1000).last();
    assert_eq!(thousandth, rows.random(5).nth(999));
    assert_eq!(stream.clone().next(), stream.next());
}
