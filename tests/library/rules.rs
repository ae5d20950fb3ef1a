//! Kinds, rules and covers.

use itertools::Itertools;
use permgen::{Algorithm, BigUint, Cover, Error, Kind, Permutations, Rule};

fn listed(rows: Permutations<'_, char, Error>) -> String {
    rows.iter().map(|row| String::from_iter(row.unwrap())).join(" ")
}

#[test]
fn choices_chain_in_any_order() {
    let (letters, rule) = (['a', 'b', 'c'], Rule::before(&'a', &'b'));
    let all = || Permutations::new(&letters);
    assert_eq!(listed(all().rules([rule.clone()]).length(2)), "ab ac bc ca cb");
    assert_eq!(listed(all().length(2).rules([rule.clone()])), "ab ac bc ca cb");
    assert_eq!(listed(all().rules([rule]).rules([Rule::derange()])), "cab");
    assert_eq!(listed(all().cover(Cover::Pairs)), "abc cba");
    let unique = Permutations::unique(&['a', 'a', 'b', 'b'], Algorithm::Lex).unwrap();
    assert_eq!(listed(unique.rules([Rule::derange()])), "bbaa");
}

#[test]
fn ruled_rows_are_indexed() {
    let numbers = (0..7).collect_vec();
    let rows = Permutations::new(&numbers).rules([Rule::before(&4, &2)]);
    let place = |row: &Vec<&i32>, wanted| row.iter().position(|&&number| number == wanted);
    let kept =
        numbers.iter().permutations(7).filter(|row| place(row, 4) < place(row, 2)).collect_vec();
    assert_eq!(rows.count(), Ok(kept.len().into()));
    assert_eq!(rows.iter().nth(2000), Some(Ok(kept[2000].clone())));
    assert_eq!(rows.rank(kept[77].clone()), Ok(77u8.into()));
    assert_eq!(rows.shard(2, 2).unwrap().try_collect(), Ok(kept[1260..].to_vec()));
    assert!(rows.sample(9, 1).unwrap().iter().all(|row| kept.contains(row)));
}

#[test]
fn a_mistake_is_the_only_item_and_the_result_of_every_method() {
    let all = || Permutations::new(&[1, 2, 3]);
    let twins = || Permutations::unique(&[1, 1, 2], Algorithm::Lex).unwrap();
    for (rows, cause) in [
        (all().rules([Rule::derange(), Rule::fix(1, &9)]).length(2), "rule 1 names something"),
        (all().rules([Rule::fix(3, &1)]).length(2), "place"),
        (all().rules([Rule::fix(1, &1), Rule::fix(1, &2)]), "one place"),
        (all().rules([Rule::before(&1, &2), Rule::before(&2, &1)]), "before itself"),
        (Permutations::with_algorithm(&[1], Algorithm::Heap).rules([Rule::derange()]), "lex"),
        (all().kind(Kind::Combinations), "need a length"),
        (all().kind(Kind::Combinations).kind(Kind::Circular), "no order"),
        (all().kind(Kind::Circular).rules([Rule::derange()]), "where a row starts"),
        (all().rules([Rule::gap(0)]), "at least 1"),
        (all().kind(Kind::Repeat).length(1_000_001), "1,000,000"),
        (all().rules([Rule::max_run(0)]), "at least 1"),
        (all().rules([Rule::interleave([1, 1])]), "do not add up"),
        (all().rules([Rule::interleave([usize::MAX, 4])]), "do not add up"),
        (twins().rules([Rule::interleave([1, 2])]), "tells equal elements apart"),
        (twins().rules([Rule::chain_by(&[1], |_| ())]), "tells equal elements apart"),
        (all().cover(Cover::Pairs).length(2), "full rows"),
        (Permutations::new(&[0; 61]).cover(Cover::Quadruples), "limit of 60"),
    ] {
        let error = rows.count().unwrap_err();
        assert!(matches!(&error, Error::Invalid(text) if text.contains(cause)), "{error}");
        assert_eq!(rows.iter().collect_vec(), [Err(error.clone())]);
        assert_eq!(rows.iter().nth(100), Some(Err(error.clone())));
        assert_eq!(rows.iter().try_visit(|_| ()), Err(error));
    }
}

#[test]
fn no_row_holds_an_element_of_an_empty_list() {
    let all = || Permutations::new(&['a', 'b', 'c']).lengths(0..=3);
    for rule in [Rule::require_any([]), Rule::fix_any(1, [])] {
        assert_eq!(all().rules([rule.clone()]).count(), Ok(BigUint::ZERO));
        assert_eq!(all().rules([rule]).iter().count(), 0);
    }
    let combinations = all().kind(Kind::Combinations).rules([Rule::require_any([])]);
    assert_eq!((combinations.count(), combinations.iter().count()), (Ok(BigUint::ZERO), 0));
}

fn count(n: usize, rules: impl IntoIterator<Item = (usize, usize)>) -> BigUint {
    let numbers = (0..n).collect_vec();
    let rules = rules.into_iter().map(|(a, b)| Rule::before(&numbers[a], &numbers[b]));
    Permutations::new(&numbers).rules(rules).count().unwrap()
}

#[test]
fn known_counts() {
    assert_eq!(count(7, [(0, 1), (2, 3), (3, 4), (5, 6)]), 210u8.into());
    assert_eq!(count(30, (0..29).filter(|&a| a != 14).map(|a| (a, a + 1))), 155_117_520u32.into());
    let factorial: BigUint = (1..=200u32).map(BigUint::from).product();
    assert_eq!(count(200, (0..5).map(|a| (a * 40 + 9, a * 30))), factorial / 32u8);

    let numbers = (0..200).collect_vec();
    let deranged = |n| Permutations::new(&numbers[..n]).rules([Rule::derange()]);
    assert_eq!(deranged(10).iter().count(), 1_334_961);
    // D(n) = (n - 1) (D(n - 1) + D(n - 2))
    let (mut older, mut old) = (BigUint::from(1u8), BigUint::ZERO);
    for n in 2..=200u32 {
        (older, old) = (old.clone(), (older + old) * (n - 1));
    }
    assert_eq!(deranged(200).count(), Ok(old));

    let ranks = (0..52).map(|card| card % 13).collect_vec();
    let deck = Permutations::unique(&ranks, Algorithm::Lex).unwrap();
    let count = deck.rules([Rule::derange()]).count().unwrap();
    assert_eq!(count.to_string(), "1493804444499093354916284290188948031229880469556");
}

/// Only one of 34 and 35 can be used, and one of 36 and 37, which the lookahead does not see. A row
/// that starts with 0 loses 1 as well, and that dead end is twenty places deep.
#[test]
fn a_stalled_search_is_finished() {
    let numbers = (0..40).collect_vec();
    let before = [(1, 0), (38, 34), (34, 35), (35, 39), (38, 36), (36, 37), (37, 39)];
    let before = before.map(|(a, b)| Rule::before(&numbers[a], &numbers[b]));
    let rows = Permutations::new(&numbers).length(38).rules(before);
    let first = rows.rules([Rule::fix(21, &39), Rule::fix(26, &38)]).iter().next();
    let expected = itertools::chain!([1, 0], 2..20, [39], 20..24, [38], 24..35, [36]);
    assert!(first.unwrap().unwrap().into_iter().copied().eq(expected));
}

/// A row would be an independent set of 40 in a dense graph, which no search can rule out.
#[test]
#[ignore = "the search gives up only after its whole effort"]
fn a_search_that_gives_up_ends_the_rows_with_an_error() {
    let numbers = (0..400usize).collect_vec();
    let pairs = numbers
        .iter()
        .array_combinations()
        .filter(|[a, b]| (*a * 7919 + *b).pow(2) % 65_521 % 4 == 0);
    let rows = Permutations::new(&numbers).length(40).rules(pairs.map(Rule::exclusive));
    assert!(matches!(rows.iter().collect_vec()[..], [Err(Error::TooMuchWork(_))]));
}

#[test]
fn every_kind_jumps_exactly_far_past_two_to_the_64() {
    use Kind::*;
    let (numbers, repeated) = ((0..300).collect_vec(), (0..300).map(|n| n % 90).collect_vec());
    let falling = |n: u32, k: u32| (n - k + 1..=n).map(BigUint::from).product::<BigUint>();
    let choose = |n, k| falling(n, k) / falling(k, k);
    let all = || Permutations::new(&numbers).length(40);
    let unique = Permutations::unique(&repeated, Algorithm::Lex).unwrap();
    let rules = [Rule::require(&200), Rule::exclusive(&[5, 299, 150])];
    for (rows, count) in [
        (all().kind(Repeat), Some(BigUint::from(300u32).pow(40))),
        (all().kind(Repeat).length(3000), Some(BigUint::from(300u32).pow(3000))),
        (
            all().kind(Repeat).rules([Rule::max_run(1)]),
            Some(BigUint::from(299u32).pow(39) * 300u32),
        ),
        (all().kind(Combinations), Some(choose(300, 40))),
        (all().kind(Combinations).kind(Repeat), Some(choose(339, 40))),
        (all().kind(Combinations).rules(rules), Some(choose(296, 39) + choose(296, 38) * 3u8)),
        (unique.length(40).kind(Combinations), None),
        (all().kind(Circular), Some(falling(300, 40) / 40u8)),
        (all().kind(Circular).length(300), Some(falling(299, 299))),
        (all().kind(Reversible), Some(falling(300, 40) / 2u8)),
        (all().kind(Reversible).length(300), Some(falling(300, 298))),
        (all().kind(Reversible).kind(Circular), Some(falling(300, 40) / 80u8)),
    ] {
        let total = rows.count().unwrap();
        assert!(total.bits() > 100 && count.is_none_or(|count| count == total), "{rows:?}");
        for start in [total.sqrt(), &total / 3u8, &total / 2u8 - 2u8, &total - 4u8] {
            let stepped = rows.iter_from(start.clone()).unwrap().take(4).map(Result::unwrap);
            for (row, index) in stepped.zip_eq((0..4u8).map(|offset| &start + offset)) {
                assert_eq!(rows.row(index.clone()), Ok(Some(row.clone())));
                assert_eq!(rows.rank(row), Ok(index));
            }
        }
        assert_eq!(rows.row(total), Ok(None));
    }
}
