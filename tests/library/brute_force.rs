//! Every kind of row, and seeded mixes of rules, against filtering by their plain meanings.

use std::ops::RangeInclusive;

use itertools::Itertools;
use permgen::{Algorithm, Error, Kind, Permutations, Rule};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// A rule on values.
#[derive(Clone, Debug)]
enum Spec {
    Before(u8, u8),
    Fix(isize, u8),
    Derange,
    Chain(Vec<u8>),
    Together(Vec<u8>),
    Apart(Vec<u8>),
    Exclusive(Vec<u8>),
    Require(u8),
    Avoid(isize, u8),
    MaxRun(usize),
    Gap(usize),
    /// Among the listed values, those that leave the same remainder by the second number are alike.
    MaxRunBy(usize, u8, Vec<u8>),
    GapBy(usize, u8, Vec<u8>),
    TogetherBy(u8, Vec<u8>),
    ExclusiveBy(u8, Vec<u8>),
    ChainBy(u8, Vec<u8>),
    SortedBy(u8, Vec<u8>),
    FixAny(isize, Vec<u8>),
    RequireAny(Vec<u8>),
    /// The lengths of the lists.
    Interleave(Vec<usize>),
}

impl Spec {
    fn rule(&self) -> Rule<&u8> {
        match self {
            Self::Before(a, b) => Rule::before(a, b),
            Self::Fix(place, a) => Rule::fix(*place, a),
            Self::Derange => Rule::derange(),
            Self::Chain(list) => Rule::chain(list),
            Self::Together(list) => Rule::together(list),
            Self::Apart(list) => Rule::apart(list),
            Self::Exclusive(list) => Rule::exclusive(list),
            Self::Require(a) => Rule::require(a),
            Self::Avoid(place, a) => Rule::avoid(*place, a),
            Self::MaxRun(most) => Rule::max_run(*most),
            Self::Gap(least) => Rule::gap(*least),
            Self::MaxRunBy(most, by, list) => Rule::max_run_by(*most, list, |value| value % by),
            Self::GapBy(least, by, list) => Rule::gap_by(*least, list, |value| value % by),
            Self::TogetherBy(by, list) => Rule::together_by(list, |value| value % by),
            Self::ExclusiveBy(by, list) => Rule::exclusive_by(list, |value| value % by),
            Self::ChainBy(by, list) => Rule::chain_by(list, |value| value % by),
            Self::SortedBy(by, list) => Rule::sorted_by(list, |value| value % by),
            Self::FixAny(place, list) => Rule::fix_any(*place, list),
            Self::RequireAny(list) => Rule::require_any(list),
            Self::Interleave(lengths) => Rule::interleave(lengths.clone()),
        }
    }

    /// Whether the rule holds for the elements at these `positions` of the input.
    fn holds_at(&self, input: &[u8], positions: &[usize], is_circular: bool) -> bool {
        let row = positions.iter().map(|&at| input[at]).collect_vec();
        let mut inversions = positions.iter().array_combinations().filter(|[a, b]| a > b);
        match self {
            Self::ChainBy(by, list) => {
                !inversions.any(|[&a, &b]| are_alike(*by, list, [&input[a], &input[b]]))
            }
            Self::Interleave(lengths) => {
                let lists = lengths.iter().enumerate().flat_map(|(list, &n)| vec![list; n]);
                let list_of = lists.collect_vec();
                !inversions.any(|[&a, &b]| list_of[a] == list_of[b])
            }
            _ if is_circular => self.holds_round(input, &row),
            _ => self.holds(input, &row),
        }
    }

    fn holds(&self, input: &[u8], row: &[u8]) -> bool {
        let at = |place: isize| {
            if place > 0 {
                row.get(place as usize - 1)
            } else {
                row.iter().nth_back((-1 - place) as usize)
            }
        };
        let places = |list: &[u8]| row.iter().positions(|value| list.contains(value)).collect_vec();
        match self {
            Self::Before(a, b) => !row.iter().array_combinations().any(|pair| pair == [b, a]),
            Self::Fix(place, a) => at(*place) == Some(a),
            Self::Avoid(place, a) => at(*place) != Some(a),
            Self::Chain(list) => list
                .iter()
                .array_combinations()
                .all(|[&a, &b]| Self::Before(a, b).holds(input, row)),
            Self::Together(list) => places(list).windows(2).all(|two| two[0] + 1 == two[1]),
            Self::Apart(list) => places(list).windows(2).all(|two| two[0] + 1 < two[1]),
            Self::Exclusive(list) => places(list).len() <= 1,
            Self::Require(a) => row.contains(a),
            Self::MaxRun(most) => row.chunk_by(u8::eq).all(|run| run.len() <= *most),
            Self::Derange => row.iter().zip(input).all(|(a, b)| a != b),
            Self::Gap(least) => Self::GapBy(*least, u8::MAX, row.to_vec()).holds(input, row),
            Self::MaxRunBy(most, by, list) => {
                row.chunk_by(|a, b| are_alike(*by, list, [a, b])).all(|run| run.len() <= *most)
            }
            Self::GapBy(least, by, list) => {
                let mut pairs = row.iter().enumerate().array_combinations();
                pairs.all(|[(i, a), (j, b)]| j - i > *least || !are_alike(*by, list, [a, b]))
            }
            Self::TogetherBy(by, list) => {
                groups(*by, list).all(|group| Self::Together(group).holds(input, row))
            }
            Self::ExclusiveBy(by, list) => groups(*by, list).all(|group| places(&group).len() <= 1),
            Self::SortedBy(by, list) => places(list).iter().is_sorted_by_key(|&at| row[at] % by),
            Self::FixAny(place, list) => at(*place).is_some_and(|value| list.contains(value)),
            Self::RequireAny(list) => !places(list).is_empty(),
            Self::ChainBy(..) | Self::Interleave(_) => unreachable!("these go by position"),
        }
    }

    /// A group stands together at some cut of a circle, and the other rules hold at every one.
    fn holds_round(&self, input: &[u8], row: &[u8]) -> bool {
        let mut cuts = (0..row.len().max(1)).map(|cut| [&row[cut..], &row[..cut]].concat());
        match self {
            Self::Together(_) => cuts.any(|row| self.holds(input, &row)),
            Self::TogetherBy(by, list) => {
                groups(*by, list).all(|group| Self::Together(group).holds_round(input, row))
            }
            _ => cuts.all(|row| self.holds(input, &row)),
        }
    }

    fn is_symmetric(&self) -> bool {
        use Spec::*;
        let is_chain =
            matches!(self, Before(..) | Chain(_) | ChainBy(..) | SortedBy(..) | Interleave(_));
        !is_chain && !matches!(self, Fix(..) | FixAny(..) | Avoid(..) | Derange)
    }
}

fn groups(by: u8, list: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    list.iter().copied().into_group_map_by(|value| value % by).into_values()
}

fn are_alike(by: u8, list: &[u8], [a, b]: [&u8; 2]) -> bool {
    list.contains(a) && list.contains(b) && a % by == b % by
}

fn spec(input: Vec<u8>) -> impl Strategy<Value = Spec> {
    let (n, value) = (input.len() as isize, || prop::sample::select(input.clone()));
    let (place, list) = (|| prop_oneof![1..=n, -n..=-1], || prop::collection::vec(value(), 1..4));
    prop_oneof![
        2 => (value(), value()).prop_map(|(a, b)| Spec::Before(a, b)),
        1 => (place(), value()).prop_map(|(place, a)| Spec::Fix(place, a)),
        3 => (place(), value()).prop_map(|(place, a)| Spec::Avoid(place, a)),
        1 => Just(Spec::Derange),
        1 => list().prop_map(|list| Spec::Chain(list.into_iter().unique().collect())),
        2 => list().prop_map(Spec::Together),
        2 => list().prop_map(Spec::Apart),
        1 => list().prop_map(Spec::Exclusive),
        1 => value().prop_map(Spec::Require),
        1 => (1..3usize).prop_map(Spec::MaxRun),
        1 => (1..4usize).prop_map(Spec::Gap),
        1 => (1..4usize, 1..3u8, list()).prop_map(|(most, by, list)| Spec::MaxRunBy(most, by, list)),
        2 => (1..4usize, 1..3u8, list(), list()).prop_map(|(least, by, a, b)| Spec::GapBy(least, by, [a, b].concat())),
    ]
}

/// One rule on groups or sets, or several rules that keep a set from a place.
fn specs_on_sets(input: Vec<u8>) -> impl Strategy<Value = Vec<Spec>> {
    let n = input.len();
    let place = || prop_oneof![1..=n as isize, -(n as isize)..=-1];
    let list = |most| prop::collection::vec(prop::sample::select(input.clone()), 1..=most);
    let keyed = || (1..4u8, prop_oneof![list(6), Just(input.clone())]);
    let lengths =
        (0..=n, 0..=n).prop_map(move |(a, b)| vec![a.min(b), a.abs_diff(b), n - a.max(b)]);
    let one = prop_oneof![
        2 => keyed().prop_map(|(by, list)| Spec::TogetherBy(by, list)),
        1 => keyed().prop_map(|(by, list)| Spec::ExclusiveBy(by + 2, list)),
        2 => keyed().prop_map(|(by, list)| Spec::ChainBy(by, list)),
        2 => keyed().prop_map(|(by, list)| Spec::SortedBy(by, list)),
        2 => (place(), list(4)).prop_map(|(place, list)| Spec::FixAny(place, list)),
        4 => list(3).prop_map(Spec::RequireAny),
        1 => lengths.prop_map(Spec::Interleave),
    ];
    let avoid = (place(), list(3))
        .prop_map(|(place, list)| list.iter().map(|&a| Spec::Avoid(place, a)).collect());
    prop_oneof![7 => one.prop_map(|spec| vec![spec]), 1 => avoid]
}

fn case_with_sets() -> impl Strategy<Value = (Vec<u8>, Vec<Spec>)> {
    input().prop_flat_map(|input| {
        let on_sets = prop::collection::vec(specs_on_sets(input.clone()), 1..4);
        let others = prop::collection::vec(spec(input.clone()), 0..3);
        let specs = (on_sets, others).prop_map(|(a, b)| [a.concat(), b].concat());
        (Just(input), specs)
    })
}

fn input() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        prop::collection::vec(0..7u8, 1..=6),
        prop::collection::vec(0..3u8, 4..=7),
        (1..=6u8).prop_map(|n| (0..n).collect()),
    ]
}

fn case() -> impl Strategy<Value = (Vec<u8>, Vec<Spec>)> {
    input().prop_flat_map(|input| (Just(input.clone()), prop::collection::vec(spec(input), 1..6)))
}

/// Where in `input` each element of `row` is.
fn positions(input: &[u8], row: Vec<&u8>) -> Vec<usize> {
    row.into_iter()
        .map(|element| std::ptr::from_ref(element).addr() - input.as_ptr().addr())
        .collect()
}

fn check(
    input: &[u8],
    rows: &Permutations<'_, u8, Error>,
    all: &[Vec<usize>],
    kept: &[Vec<usize>],
) {
    let listed = rows.iter().map(|row| positions(input, row.unwrap()));
    assert_eq!(listed.collect_vec(), kept);
    assert_eq!(rows.count(), Ok(kept.len().into()));
    for index in (0..kept.len()).step_by(1 + kept.len() / 20).chain([kept.len()]) {
        let row = rows.row(index).unwrap().map(|row| positions(input, row));
        assert_eq!(row.as_ref(), kept.get(index));
        let onwards = rows.iter_from(index).unwrap().map(|row| positions(input, row.unwrap()));
        assert!(onwards.take(5).eq(kept[index..].iter().take(5).cloned()));
    }
    for row in all {
        // A rank sees only values, so it must refuse a row that several kept rows look like.
        let is_alike = |other: &Vec<usize>| {
            other.iter().map(|&at| input[at]).eq(row.iter().map(|&at| input[at]))
        };
        let alike = kept.iter().positions(is_alike).at_most_one();
        match rows.rank(row.iter().map(|&at| &input[at])) {
            Err(Error::AmbiguousRow) => {}
            rank => {
                assert_eq!(rank, alike.ok().unwrap().map(Into::into).ok_or(Error::NotInSequence))
            }
        }
    }
    // The same seed draws the same indices from any sequence of that many rows.
    let indices = (0..kept.len()).collect_vec();
    let drawn = Permutations::new(&indices).length(1).sample(5, 7).unwrap();
    let sample = rows.sample(5, 7).unwrap().into_iter().map(|row| positions(input, row));
    assert!(sample.eq(drawn.iter().map(|index| kept[*index[0]].clone())));
    for row in rows.random(3).take(3).chain(rows.random_approximate(3).take(2)) {
        assert_eq!(row.is_ok_and(|row| kept.contains(&positions(input, row))), !kept.is_empty());
    }
    let shards = (1..=3).flat_map(|number| rows.shard(number, 3).unwrap());
    assert!(shards.map(|row| positions(input, row.unwrap())).eq(kept.iter().cloned()));
}

/// The rows of `length` over the positions `ids`, of which equal ones are interchangeable.
fn expected(kinds: &[Kind], ids: &[usize], length: usize) -> Vec<Vec<usize>> {
    let (values, is) = (ids.iter().copied().sorted().dedup(), |kind| kinds.contains(&kind));
    let rows = match (is(Kind::Repeat), is(Kind::Combinations)) {
        (true, true) => values.combinations_with_replacement(length).collect(),
        (true, false) => vec![values; length].into_iter().multi_cartesian_product().collect(),
        (false, true) => ids.iter().copied().sorted().combinations(length).collect_vec(),
        (false, false) => ids.iter().copied().permutations(length).collect(),
    };
    let is_first = |row: &Vec<usize>| {
        let turns = if is(Kind::Circular) { length } else { 1 };
        let turned = |row: &Vec<usize>| {
            (0..turns).map(|turn| [&row[turn..], &row[..turn]].concat()).collect_vec()
        };
        let reverse = is(Kind::Reversible).then(|| turned(&row.iter().rev().copied().collect()));
        turned(row).iter().chain(reverse.iter().flatten()).all(|other| row <= other)
    };
    rows.into_iter().filter(is_first).sorted().dedup().collect()
}

/// Returns whether the choices made sense.
fn compare(
    input: &[u8],
    unique: bool,
    kinds: &[Kind],
    specs: &[Spec],
    lengths: RangeInclusive<usize>,
) -> bool {
    let first =
        |at: usize| if unique { input.iter().position(|&v| v == input[at]).unwrap() } else { at };
    let plain = if unique {
        Permutations::unique(input, Algorithm::Lex).unwrap()
    } else {
        Permutations::new(input)
    };
    let mut rows = match kinds {
        [] => plain.rules([]),
        [kind, more @ ..] => more.iter().fold(plain.kind(*kind), |rows, &kind| rows.kind(kind)),
    };
    if !specs.is_empty() {
        rows = rows.rules(specs.iter().map(Spec::rule));
    }
    let rows = rows.lengths(lengths.clone());
    if matches!(rows.count(), Err(Error::Invalid(_))) {
        return false;
    }
    let ids = (0..input.len()).map(first).collect_vec();
    let all = |kinds: &[Kind]| {
        lengths.clone().flat_map(|length| expected(kinds, &ids, length)).collect_vec()
    };
    let holds = |row: &Vec<usize>| {
        specs.iter().all(|spec| spec.holds_at(input, row, kinds.contains(&Kind::Circular)))
    };
    // Rows in any order are offered for ranking, so that those of another kind are seen refused.
    let offered = all(&kinds.iter().copied().filter(|&kind| kind == Kind::Repeat).collect_vec());
    let kept = all(kinds).into_iter().filter(holds).collect_vec();
    let few = kept.iter().step_by(1 + kept.len() / 10).cloned();
    check(
        input,
        &rows,
        &offered.into_iter().step_by(kept.len() / 20 + 1).take(30).chain(few).collect_vec(),
        &kept,
    );
    true
}

#[test]
fn every_kind_equals_itertools_or_brute_force() {
    use Kind::*;
    let kinds = [
        &[Repeat][..],
        &[Combinations],
        &[Repeat, Combinations],
        &[Circular],
        &[Reversible],
        &[Circular, Reversible],
        &[Circular, Repeat],
        &[Reversible, Repeat],
        &[Circular, Reversible, Repeat],
    ];
    for (kinds, n) in kinds.into_iter().cartesian_product(0..=7) {
        let (input, longest) =
            ((0..n).collect_vec(), if kinds.contains(&Repeat) { 4 } else { n as usize + 1 });
        for lengths in (0..=longest).map(|length| length..=length).chain([0..=longest, 2..=3]) {
            assert!(compare(&input, false, kinds, &[], lengths));
        }
    }
    for (kinds, input) in kinds.iter().cartesian_product([&b"aaa"[..], b"abab", b"baccabc"]) {
        assert!([true, false].into_iter().all(|unique| compare(input, unique, kinds, &[], 0..=4)));
    }
    assert!(compare(b"mississippi", true, &[Combinations], &[], 0..=4));
}

#[test]
fn random_rows_are_uniform_in_every_kind() {
    use Kind::*;
    let plain = |input| Permutations::new(input).rules([]);
    let (distinct, repeated) =
        (&b"abcde"[..], Permutations::unique(b"aabbbc", Algorithm::Lex).unwrap().rules([]));
    let beads = Permutations::unique(b"aaaabbcc", Algorithm::Lex).unwrap().kind(Circular);
    let letters = (b'a'..=b'z').collect_vec();
    let copies = repeated.clone();
    let kind = |kind| Permutations::new(distinct).kind(kind);
    for rows in [
        plain(distinct),
        plain(&letters).length(2),
        plain(distinct).lengths(0..=3),
        repeated.clone(),
        repeated.clone().length(4),
        repeated.clone().lengths(2..=4).rules([Rule::max_run(1)]),
        repeated.length(3).kind(Combinations),
        kind(Repeat).length(3),
        kind(Repeat).length(3).rules([Rule::max_run(1), Rule::fix(2, &b'c')]),
        kind(Combinations).length(2),
        kind(Combinations).kind(Repeat).length(3),
        kind(Combinations).length(3).rules([Rule::require(&b'b')]),
        kind(Circular).length(4),
        kind(Reversible).length(3),
        kind(Circular).kind(Reversible),
        kind(Circular).rules([Rule::apart(b"ab")]),
        kind(Circular).rules([Rule::together(b"ab"), Rule::together(b"bcd")]),
        kind(Circular).length(4).rules([Rule::together(b"abc")]),
        kind(Reversible).rules([Rule::together(b"ab")]),
        Permutations::new(b"ab").length(6).kind(Repeat).kind(Circular),
        Permutations::new(b"abc").length(3).kind(Repeat).kind(Reversible),
        plain(distinct).length(3).rules([Rule::require_any(b"ab"), Rule::fix_any(1, b"bcd")]),
        plain(distinct)
            .rules([Rule::sorted_by(b"abcd", |letter| letter % 2), Rule::avoid(1, &b'b')]),
        plain(b"abcdef").rules([Rule::interleave([1, 2, 3])]),
        copies
            .clone()
            .rules([Rule::fix_any(2, b"bc"), Rule::sorted_by(b"abc", |&letter| letter == b'a')]),
        copies.length(3).rules([Rule::fix_any(2, b"ac")]),
        kind(Combinations).length(2).rules([Rule::require_any(b"ab"), Rule::require_any(b"bc")]),
        kind(Circular).length(3).rules([Rule::require_any(b"ab")]),
        beads.clone().kind(Reversible),
        beads.clone().length(4),
        beads.rules([Rule::max_run(2), Rule::together(b"c")]),
    ] {
        let all: Vec<Vec<&u8>> = rows.iter().try_collect().unwrap();
        let seen = rows.random(2).take(100 * all.len()).map(Result::unwrap).counts();
        assert!(seen.keys().sorted().eq(all.iter().sorted()), "{rows:?}");
        let chi_squared: f64 =
            seen.values().map(|&seen| (seen as f64 - 100.0).powi(2) / 100.0).sum();
        let freedom = (all.len() - 1) as f64;
        assert!(chi_squared < freedom + 4.5 * (2.0 * freedom).sqrt(), "{chi_squared}: {rows:?}");
        assert_eq!(rows.random(2).nth(99), rows.random(2).take(100).last());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn rules_equal_brute_force((input, specs) in case(), unique: bool, shorter in 0..7usize) {
        let n = input.len();
        for lengths in [n..=n, shorter % n..=shorter % n, shorter % n..=n] {
            compare(&input, unique, &[], &specs, lengths);
        }
    }

    #[test]
    fn rules_with_repetition_equal_brute_force((input, specs) in case(), unique: bool, length in 0..5usize) {
        compare(&input, unique, &[Kind::Repeat], &specs, length / 2..=length.min(9 - input.len()).max(length / 2));
    }

    #[test]
    fn circles_equal_brute_force((input, mut specs) in case(), unique: bool, which in 0..6usize, length in 0..9usize) {
        use Kind::*;
        let turned = [&[Circular][..], &[Reversible], &[Circular, Reversible]][which % 3];
        specs.retain(Spec::is_symmetric);
        let (kinds, longest) = match which {
            ..4 => (turned.to_vec(), length.min(input.len())),
            _ => ([turned, &[Repeat]].concat(), length.min(if input.len() < 4 { 6 } else { 4 })),
        };
        prop_assert!(compare(&input, unique, &kinds, &specs, longest.saturating_sub(length % 3)..=longest));
    }

    #[test]
    fn rules_on_combinations_equal_brute_force(
        input in prop::collection::vec(0..8u8, 1..8),
        lists in prop::collection::vec(prop::collection::vec(0..8usize, 1..4), 1..5),
        (unique, repeat, length) in (any::<bool>(), any::<bool>(), 0..5usize),
    ) {
        let spec = |list: &Vec<usize>| match list.iter().map(|at| input[at % input.len()]).collect_vec() {
            list if list.len() == 1 => Spec::Require(list[0]),
            list => Spec::Exclusive(list),
        };
        let kinds = &[Kind::Combinations, Kind::Repeat][..1 + usize::from(repeat)];
        let length = length.min(if repeat { 3 } else { 4 });
        prop_assert!(compare(&input, unique, kinds, &lists.iter().map(spec).collect_vec(), length / 2..=length));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn rules_on_sets_equal_brute_force((input, specs) in case_with_sets(), unique: bool, shorter in 0..7usize) {
        let n = input.len();
        for lengths in [n..=n, shorter % n..=shorter % n, shorter % n..=n] {
            compare(&input, unique, &[], &specs, lengths);
        }
        compare(&input, unique, &[Kind::Repeat], &specs, 0..=4.min(9 - n));
    }

    #[test]
    fn rules_on_sets_equal_brute_force_on_circles((input, mut specs) in case_with_sets(), unique: bool, which in 0..4usize) {
        use Kind::*;
        let kinds = [&[Circular][..], &[Reversible], &[Circular, Reversible], &[Circular, Repeat]][which];
        specs.retain(Spec::is_symmetric);
        let longest = if kinds.contains(&Repeat) { 4 } else { input.len() };
        prop_assert!(compare(&input, unique, kinds, &specs, 0..=longest));
    }

    #[test]
    fn rules_on_sets_equal_brute_force_on_combinations(
        input in prop::collection::vec(0..9u8, 1..8),
        lists in prop::collection::vec((0..4u8, prop::collection::vec(0..8usize, 1..5)), 1..6),
        (unique, repeat) in (any::<bool>(), any::<bool>()),
    ) {
        let spec = |(which, list): &(u8, Vec<usize>)| {
            let list = list.iter().map(|at| input[at % input.len()]).collect_vec();
            if *which == 0 { Spec::ExclusiveBy(2, list) } else { Spec::RequireAny(list) }
        };
        let kinds = &[Kind::Combinations, Kind::Repeat][..1 + usize::from(repeat)];
        let specs = lists.iter().map(spec).collect_vec();
        let longest = if repeat { 3 } else { 4 };
        prop_assert!(compare(&input, unique, kinds, &specs, 0..=longest));
    }
}
