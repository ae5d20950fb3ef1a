use itertools::Itertools;
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::lookahead::Lookahead;
use super::prefix::Prefix;
use super::{Constraints, Cycle, Label, Rules};
use crate::algo::Id;
use crate::error::Error;
use crate::sequence::tests::{all_rows, assert_indexed, rows_of};
use crate::sequence::{Part, Sequence, Stock, Window};

fn keeps(constraints: &Constraints, input: &[Label], row: &[Label]) -> bool {
    let in_order =
        |&(a, b): &(Label, Label)| !row.iter().array_combinations().any(|pair| pair == [&b, &a]);
    constraints.before.iter().all(in_order)
        && constraints.fixed.iter().all(|(&place, label)| row.get(place) == Some(label))
        && !(constraints.derange && row.iter().zip(input).any(|(a, b)| a == b))
}

fn distinct(n: usize, constraints: &Constraints) -> Sequence {
    let stock = Stock::distinct(n);
    Sequence::constrained(Rules::new(&stock, &stock, constraints).unwrap(), n..=n)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Two values can share a label, as `1` and `"1"` do in JSON.
    #[test]
    fn rows_and_indices_equal_brute_force(
        values in prop::collection::vec((0..7u8, prop::bool::weighted(0.15)), 1..=6),
        before in prop::collection::vec((0..60usize, 0..60usize), 0..5),
        fixed in prop::collection::vec((0..60usize, 0..60usize), 0..3),
        derange: bool,
        unique: bool,
    ) {
        let (n, labels) = (values.len(), Stock::of(values.iter().map(|value| value.0)));
        let stock = if unique { Stock::of(&values) } else { Stock::distinct(n) };
        let input = labels.ids.iter().map(|&label| label as Label).collect_vec();
        let constraints = Constraints {
            before: before.iter().map(|(a, b)| (input[a % n], input[b % n])).filter(|(a, b)| a != b).collect(),
            fixed: fixed.iter().map(|(place, a)| (place % n, input[a % n])).collect(),
            derange,
        };
        let rules = || Rules::new(&stock, &labels, &constraints);
        prop_assume!(rules().is_ok());

        let mut every_length = Vec::new();
        for r in 0..=n {
            let sequence = Sequence::constrained(rules().unwrap(), r..=r);
            let is_kept = |row: &Vec<Id>| keeps(&constraints, &input, &row.iter().map(|&id| input[stock.firsts[id as usize]]).collect_vec());
            let (kept, dropped): (Vec<_>, Vec<_>) = stock.ids.iter().copied().permutations(r).sorted().dedup().partition(is_kept);
            prop_assert_eq!(&all_rows(&sequence), &kept);
            if kept.len() < 100 {
                assert_indexed(&sequence, &format!("length {r}"));
            }
            for (index, row) in kept.iter().enumerate().step_by(7) {
                prop_assert_eq!(sequence.row_at(&index.into()), Ok(Some(row.clone())));
                prop_assert_eq!(sequence.rank(row), Ok(index.into()));
            }
            for row in dropped.iter().step_by(7) {
                prop_assert_eq!(sequence.rank(row), Err(Error::NotInSequence));
            }
            every_length.extend(kept);
        }
        let sequence = Sequence::constrained(rules().unwrap(), 0..=n);
        prop_assert_eq!(sequence.count(), Ok(every_length.len().into()));
        prop_assert_eq!(all_rows(&sequence), every_length);
    }

    #[test]
    fn the_lookahead_finds_every_dead_end_of_before_and_fix(
        before in prop::collection::vec((0..7usize, 0..7usize), 0..6),
        fixed in prop::collection::btree_map(0..7usize, 0..7usize, 1..3),
    ) {
        let before = before.into_iter().filter(|(a, b)| a < b).collect();
        let (stock, constraints) = (Stock::distinct(7), Constraints { before, fixed, derange: false });
        let rules = Rules::new(&stock, &stock, &constraints).unwrap();
        let has_rows = !distinct(7, &constraints).count().unwrap().eq(&BigUint::ZERO);
        let mut lookahead = Lookahead::new(&rules);
        prop_assert_eq!(rules.fixable && lookahead.may_finish(&Prefix::empty(rules.into(), 7)), has_rows);
    }
}

#[test]
fn known_counts() {
    let before = vec![(0, 1), (2, 3), (3, 4), (5, 6)];
    assert_eq!(all_rows(&distinct(7, &Constraints { before, ..Default::default() })).len(), 210);
    let derange = Constraints { derange: true, ..Default::default() };
    assert_eq!(all_rows(&distinct(10, &derange)).len(), 1_334_961);

    // D(n) = (n - 1) (D(n - 1) + D(n - 2))
    let (mut older, mut old) = (BigUint::from(1u8), BigUint::ZERO);
    for n in 2..=200u32 {
        (older, old) = (old.clone(), (older + old) * (n - 1));
    }
    assert_eq!(distinct(200, &derange).count(), Ok(old));

    let chains = (0..29).filter(|&a| a != 14).map(|a| (a, a + 1)).collect();
    assert_eq!(
        distinct(30, &Constraints { before: chains, ..Default::default() }).count(),
        Ok(155_117_520u32.into())
    );
    let pairs = Constraints {
        before: (0..5).map(|a| (a * 40 + 9, a * 30)).collect(),
        ..Default::default()
    };
    assert_eq!(
        distinct(200, &pairs).count(),
        Ok((1..=200u32).map(BigUint::from).product::<BigUint>() / 32u8)
    );
}

#[test]
fn a_deck_of_cards_has_its_known_derangements_by_rank() {
    let ranks = Stock::of((0..52).map(|card| card % 13));
    let rules = Rules::new(&ranks, &ranks, &Constraints { derange: true, ..Default::default() });
    let count = Sequence::constrained(rules.unwrap(), 52..=52).count().unwrap();
    assert_eq!(count.to_string(), "1493804444499093354916284290188948031229880469556");
}

/// Only one of 34 and 35 can be used, and one of 36 and 37, which the lookahead does not see. A row
/// that starts with 0 loses 1 as well, and that dead end is twenty places deep.
#[test]
fn a_stalled_search_is_finished_by_the_counter() {
    let before = vec![(1, 0), (38, 34), (34, 35), (35, 39), (38, 36), (36, 37), (37, 39)];
    let constraints = Constraints { before, fixed: [(20, 39), (25, 38)].into(), derange: false };
    let stock = Stock::distinct(40);
    let rules = Rules::new(&stock, &stock, &constraints).unwrap();
    let first = rows_of(
        &Sequence::constrained(rules, 38..=38),
        &Part::Window(Window::default().take(&1u8.into())),
    );
    let expected = itertools::chain!([1, 0], 2..20, [39], 20..24, [38], 24..35, [36]);
    assert_eq!(first, [expected.collect_vec()]);
}

#[test]
fn a_cycle_is_named_in_order() {
    let stock = Stock::distinct(5);
    let cycle =
        |before| Rules::new(&stock, &stock, &Constraints { before, ..Default::default() }).err();
    assert_eq!(cycle(vec![(4, 1), (1, 2), (2, 3), (3, 1), (3, 0)]), Some(Cycle(vec![3, 1, 2])));
    assert_eq!(cycle(vec![(2, 2)]), Some(Cycle(vec![2])));
}
