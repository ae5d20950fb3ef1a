//! Products and their covers, against `itertools` and the definitions.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use permgen::{Algorithm, BigUint, Cover, Error, Kind, Permutations, Rule};

/// The index of a list, and a position in it.
type Value = (usize, usize);
type Row = Vec<Value>;

const COVERS: [(Cover, usize); 3] =
    [(Cover::Pairs, 2), (Cover::Triples, 3), (Cover::Quadruples, 4)];

#[derive(Debug)]
struct Model {
    sizes: Vec<usize>,
    values: Vec<Value>,
    exclusive: Vec<Vec<Value>>,
    required: Vec<Vec<Value>>,
}

impl Model {
    fn new(sizes: Vec<usize>) -> Self {
        let list = |(list, &size): (usize, &usize)| (0..size).map(move |at| (list, at));
        let values = sizes.iter().enumerate().flat_map(list).collect();
        Self { sizes, values, exclusive: Vec::new(), required: Vec::new() }
    }

    /// Up to six lists. Most models have rules, and some have an empty list.
    fn random(seed: u64) -> Self {
        let mut dice = fastrand::Rng::with_seed(seed);
        let shortest = usize::from(!seed.is_multiple_of(20));
        let mut model =
            Self::new((0..dice.usize(0..=6)).map(|_| dice.usize(shortest..=4)).collect());
        if model.values.is_empty() || seed.is_multiple_of(7) {
            return model;
        }
        for _ in 0..dice.usize(0..=8) {
            let size = dice.usize(2..=4);
            model.exclusive.push(dice.choose_multiple(model.values.clone(), size));
        }
        for _ in 0..dice.usize(0..=2) {
            let size = dice.usize(1..=5);
            model.required.push(dice.choose_multiple(model.values.clone(), size));
        }
        model
    }

    /// `lists` lists of `size`, of which no two have the same position in a row.
    fn all_different(lists: usize, size: usize) -> Self {
        let mut model = Self::new(vec![size; lists]);
        model.exclusive = (0..size).map(|at| (0..lists).map(|list| (list, at)).collect()).collect();
        model
    }

    fn product(&self) -> Permutations<'_, Value, Error> {
        let exclusive = self.exclusive.iter().map(Rule::exclusive);
        let required = self.required.iter().map(Rule::require_any);
        Permutations::new(&self.values).product(self.sizes.clone()).rules(exclusive.chain(required))
    }

    fn allows(&self, row: &Row) -> bool {
        let held =
            |group: &Vec<Value>| group.iter().filter(|&&value| row[value.0] == value).count();
        self.exclusive.iter().all(|group| held(group) <= 1)
            && self.required.iter().all(|group| held(group) >= 1)
    }

    fn brute_force(&self) -> Vec<Row> {
        let list = |(list, &size): (usize, &usize)| (0..size).map(move |at| (list, at));
        let rows = self.sizes.iter().enumerate().map(list).multi_cartesian_product();
        rows.filter(|row| self.allows(row)).collect()
    }
}

fn owned(row: Vec<&Value>) -> Row {
    row.into_iter().copied().collect()
}

fn listed<'a>(rows: impl IntoIterator<Item = Result<Vec<&'a Value>, Error>>) -> Vec<Row> {
    rows.into_iter().map(|row| owned(row.unwrap())).collect()
}

fn tuples(rows: &[Row], strength: usize) -> HashSet<Row> {
    rows.iter().flat_map(|row| row.iter().copied().combinations(strength)).collect()
}

#[test]
fn rows_counts_jumps_and_ranks_are_those_of_brute_force() {
    for seed in 0..600 {
        let model = Model::random(seed);
        let (product, expected) = (model.product(), model.brute_force());
        assert_eq!(listed(&product), expected, "{model:?}");
        assert_eq!(product.count(), Ok(expected.len().into()), "{model:?}");
        assert_eq!(product.row(expected.len()), Ok(None));
        for (index, row) in expected.iter().enumerate().step_by(1 + expected.len() / 12) {
            assert_eq!(product.row(index).unwrap().map(owned).as_ref(), Some(row), "{model:?}");
            assert_eq!(product.rank(row), Ok(index.into()), "{model:?}");
        }
        let middle = expected.len() / 2;
        assert_eq!(listed(product.iter_from(middle).unwrap()), expected[middle..], "{model:?}");
        let shards = (1..=3).flat_map(|number| product.shard(number, 3).unwrap());
        assert_eq!(listed(shards), expected, "{model:?}");

        let sample = product.sample(20, seed).unwrap().into_iter().map(owned).collect_vec();
        assert!(sample.len() == expected.len().min(20) && sample.iter().all_unique());
        let drawn = listed(product.random(seed).take(5));
        assert_eq!(drawn.is_empty(), expected.is_empty());
        assert!(sample.iter().chain(&drawn).all(|row| expected.binary_search(row).is_ok()));

        let unruled = Model::new(model.sizes.clone()).brute_force();
        if let Some(broken) = unruled.iter().find(|row| !model.allows(row)) {
            assert_eq!(product.rank(broken), Err(Error::NotInSequence));
        }
    }
}

#[test]
fn random_rows_are_uniform_by_sieve_and_by_index() {
    // One row in 200 of the second keeps the rules, which is too few for a sieve.
    let mut rare = Model::all_different(3, 4);
    rare = Model { exclusive: rare.exclusive, ..Model::new(vec![4, 4, 4, 75]) };
    rare.required.push(vec![(3, 9)]);
    for model in [Model::new(vec![2, 3, 4]), Model::all_different(3, 4), rare] {
        let counts: HashMap<Row, usize> =
            listed(model.product().random(1).take(12_000)).into_iter().counts();
        assert_eq!(counts.keys().cloned().sorted().collect_vec(), model.brute_force());
        // Each of the 24 rows is expected 500 times, with a deviation of 22.
        assert!(counts.values().all(|count| (410..590).contains(count)), "{counts:?}");
    }
}

#[test]
fn rules_between_far_lists_are_no_obstacle() {
    // The first value of the first list leaves the last list nothing, by way of the one before it.
    let mut model = Model::new(vec![2; 200]);
    model.exclusive =
        vec![vec![(0, 0), (198, 0)], vec![(0, 0), (199, 0)], vec![(198, 1), (199, 1)]];
    let product = model.product();
    assert_eq!(listed(product.iter().take(1))[0][..2], [(0, 1), (1, 0)]);
    assert_eq!(product.count(), Ok(BigUint::from(3_u8) << 197));

    // Each list is tied to the one a hundred further on, so three of their four pairs are left.
    model.exclusive = (0..100).map(|list| vec![(list, 0), (list + 100, 1)]).collect();
    let (product, count) = (model.product(), BigUint::from(3_u8).pow(100));
    assert_eq!(product.count(), Ok(count.clone()));
    let row = product.row(&count / 7_u8).unwrap().unwrap();
    assert_eq!(product.rank(row.clone()), Ok(&count / 7_u8));
    let from_there = listed(product.iter_from(&count / 7_u8).unwrap().take(2000));
    assert_eq!(from_there[0], owned(row));
    assert_eq!(product.rank(&from_there[1999]), Ok(count / 7_u8 + 1999_u32));

    // No two neighbours both have their second value, which Fibonacci's numbers count.
    model.exclusive = (1..200).map(|list| vec![(list - 1, 1), (list, 1)]).collect();
    let fibonacci = (0..200).fold((BigUint::ONE, BigUint::ONE), |(a, b), _| (b.clone(), a + b)).1;
    assert_eq!(model.product().count(), Ok(fibonacci));
}

#[test]
#[ignore = "spends the whole budget of a count"]
fn rows_that_cannot_be_counted_are_still_listed_reached_and_drawn() {
    let model = Model::all_different(26, 26);
    let product = model.product();
    assert!(matches!(product.count(), Err(Error::TooMuchWork(_))));
    let as_row = |positions: Vec<usize>| positions.into_iter().enumerate().collect_vec();
    let expected = (0..26).permutations(26).skip(20_000).take(2000).map(as_row).collect_vec();
    assert_eq!(listed(product.iter_from(20_000).unwrap().take(2000)), expected);
    let drawn = listed(product.random_approximate(1).take(20));
    assert!(drawn.iter().all_unique() && drawn.iter().all(|row| model.allows(row)));
}

#[test]
fn a_cover_has_every_tuple_that_a_valid_row_has() {
    for seed in 0..150 {
        let mut model = Model::random(seed);
        // Larger covers would take the search its whole time.
        let (cover, strength) = COVERS[seed as usize % 3];
        if strength > 2 && model.brute_force().len() > 60 {
            model
                .exclusive
                .push(model.values.iter().copied().filter(|value| value.1 > 0).collect());
        }
        let (rows, valid) = (listed(model.product().cover(cover)), model.brute_force());
        assert!(rows.is_sorted() && rows.iter().all_unique(), "{model:?}");
        assert!(rows.iter().all(|row| model.allows(row)), "{model:?}");
        assert_eq!(tuples(&rows, strength), tuples(&valid, strength), "{model:?}");
        if model.sizes.len() <= strength {
            assert_eq!(rows, valid);
        }
    }
}

#[test]
fn lists_that_are_tied_together_are_covered() {
    // No one cell of such a row can change, so the search must rebuild rows.
    let mut model = Model::new(vec![3; 6]);
    for (list, (a, b)) in [0, 2, 4].into_iter().cartesian_product((0..3).cartesian_product(0..3)) {
        if a != b {
            model.exclusive.push(vec![(list, a), (list + 1, b)]);
        }
    }
    let rows = listed(model.product().cover(Cover::Pairs));
    assert_eq!(tuples(&rows, 2), tuples(&model.brute_force(), 2));
    assert_eq!(rows.len(), 9);
}

/// The sizes are the least that are known (Colbourn, "Combinatorial Aspects of Covering Arrays",
/// 2004). That of the mixed lists is the product of the two longest.
#[test]
fn small_covers_are_as_short_as_any() {
    for (sizes, (cover, strength), rows) in [
        (vec![3; 4], COVERS[0], 9),
        (vec![2; 10], COVERS[0], 6),
        (vec![4; 6], COVERS[0], 19),
        (vec![7, 2, 5, 3, 4], COVERS[0], 35),
        (vec![2; 4], COVERS[1], 8),
        (vec![2; 5], COVERS[2], 16),
    ] {
        let model = Model::new(sizes);
        let found = listed(model.product().cover(cover));
        assert_eq!(tuples(&found, strength), tuples(&model.brute_force(), strength));
        assert_eq!(found.len(), rows, "{model:?}");
    }
}

#[test]
fn what_makes_no_product_is_refused() {
    let letters = ['a', 'b', 'a', 'c'];
    let product = || Permutations::new(&letters).product([2, 2]);
    for refused in [
        Permutations::new(&letters).product([2, 1]),
        Permutations::new(&letters).product([usize::MAX, 5]),
        Permutations::with_algorithm(&letters, Algorithm::Heap).product([2, 2]),
        Permutations::unique(&letters, Algorithm::Lex).unwrap().product([2, 2]),
        product().length(1),
        product().kind(Kind::Repeat),
        product().cover(Cover::Adjacent),
        product().rules([Rule::before(&'a', &'b')]),
    ] {
        assert!(matches!(refused.count(), Err(Error::Invalid(_))), "{refused:?}");
    }
    assert_eq!(product().rank(&['b', 'a']), Ok(2_u8.into()));
    assert_eq!(product().rank(&['c', 'a']), Err(Error::NotInSequence));
    assert_eq!(product().rank(&['a']), Err(Error::NotInSequence));
    let twice = Permutations::new(&letters).product([3, 1]);
    assert_eq!(twice.rank(&['a', 'c']), Err(Error::AmbiguousRow));
    // A name stands for the equal elements of every list.
    assert_eq!(product().rules([Rule::exclusive(&['a'])]).count(), Ok(3_u8.into()));
}
