//! The first rows under rules, where a plain search would stall.

use itertools::Itertools;
use permgen::Kind::{Circular, Reversible};
use permgen::{Error, Permutations, Rule};

fn first(rows: &Permutations<'_, usize, Error>) -> Vec<usize> {
    rows.iter().next().unwrap().unwrap().into_iter().copied().collect()
}

/// By element: its place in `row`, which must have each element once.
fn places(row: &[usize]) -> Vec<usize> {
    assert!(row.iter().copied().sorted().eq(0..row.len()));
    (0..row.len()).sorted_by_key(|&place| row[place]).collect()
}

/// The search passes over ids that the counter looks at one by one, so the two check each other.
#[test]
fn the_search_finds_the_rows_that_the_counter_puts_first() {
    let mut random = fastrand::Rng::with_seed(4);
    let elements = (0..26).collect_vec();
    for case in 0..72 {
        let mut list = |most: usize| {
            let mut list = random.choose_multiple(elements.iter().copied(), most);
            random.shuffle(&mut list);
            list.truncate(random.usize(most / 2 + 1..=most));
            list
        };
        let (group, other, spaced, chain) = (list(12), list(3), list(9), list(3));
        let spacing = match case % 3 {
            0 => Rule::apart(&spaced),
            1 => Rule::gap_by(2, &spaced, |_| ()),
            _ => Rule::max_run_by(2, &spaced, |_| ()),
        };
        let rows = Permutations::new(&elements);
        let rows = rows.rules([Rule::together(&group), Rule::together(&other), spacing]);
        let rows = match case % 4 {
            0 => rows.rules([Rule::chain(&chain)]),
            1 => rows.kind(Reversible),
            _ => rows.kind(Circular),
        };
        let listed: Vec<Vec<&usize>> = rows.iter().take(3).try_collect().unwrap();
        assert_eq!(listed.is_empty(), rows.count() == Ok(0u8.into()), "{rows:?}");
        for (index, row) in listed.into_iter().enumerate() {
            assert_eq!(rows.rank(row), Ok(index.into()), "{rows:?}");
        }
    }
}

#[test]
fn a_circle_may_open_in_a_large_group() {
    let guests = (1..=40).collect_vec();
    let group = (1..=23).step_by(2).collect_vec();
    let rows = Permutations::new(&guests).kind(Circular).rules([Rule::together(&group)]);
    let others = guests.iter().filter(|guest| !group.contains(guest));
    assert!(first(&rows).iter().eq([&1].into_iter().chain(others).chain(&group[1..])));
}

/// The rules are read off a hidden seating, so some row keeps them. Groups may overlap.
#[test]
fn weddings_are_seated_whoever_comes_first() {
    let mut random = fastrand::Rng::with_seed(5);
    for (n, groups, feuds) in [(40, 15, 10); 30].into_iter().chain([(200, 40, 20); 10]) {
        let guests = (0..n).collect_vec();
        let mut hidden = guests.clone();
        random.shuffle(&mut hidden);
        let mut stretch = |size: usize| &hidden[random.usize(..n - size)..][..size];
        let groups = (0..groups).map(|group| stretch(2 + group % 3)).collect_vec();
        let feuds = (0..feuds).map(|feud| stretch(3 + feud)).collect_vec();
        let feuds = feuds.iter().map(|seats| [seats[0], seats[seats.len() - 1]]).collect_vec();
        let rows = Permutations::new(&guests).rules(feuds.iter().map(Rule::apart));
        let rows = rows.rules(groups.iter().map(|&group| Rule::together(group)));
        for (rows, is_circular) in [(rows.clone(), false), (rows.kind(Circular), true)] {
            let places = places(&first(&rows));
            let touching = |list: &[usize]| {
                let distances = list.iter().array_combinations();
                let distances = distances.map(|[&a, &b]| places[a].abs_diff(places[b]));
                distances.filter(|&far| far == 1 || (is_circular && far == n - 1)).count()
            };
            assert!(groups.iter().all(|group| touching(group) == group.len() - 1));
            assert!(feuds.iter().all(|feud| touching(feud) == 0));
        }
    }
}

/// The even guests sit together, and the later half of them apart from each other.
#[test]
fn a_group_that_opens_a_circle_keeps_room_for_its_tail() {
    let guests = (0..3000).collect_vec();
    let group = guests.iter().step_by(2).collect_vec();
    let spaced = &group[group.len() / 2..];
    let rules = [Rule::together(group.clone()), Rule::apart(spaced.to_vec())];
    let row = first(&Permutations::new(&guests).kind(Circular).rules(rules));
    let neighbours = || row.iter().circular_tuple_windows::<(_, _)>();
    assert_eq!(neighbours().filter(|&(a, b)| a % 2 != b % 2).count(), 2);
    assert!(neighbours().all(|(a, b)| a % 2 == 1 || b % 2 == 1 || a.min(b) < spaced[0]));
}

#[test]
fn a_frequent_artist_is_spaced_out_wherever_the_input_has_the_songs() {
    const GAP: usize = 10;
    let songs = (0..20_000).collect_vec();
    for start in [0, 18_400] {
        let artist =
            |song: &usize| if (start..start + 1_600).contains(song) { 0 } else { 1 + song / 5 };
        let row = first(&Permutations::new(&songs).rules([Rule::gap_by(GAP, &songs, artist)]));
        let places = places(&row);
        for (_, own) in &songs.iter().chunk_by(|song| artist(song)) {
            let own = own.map(|&song| places[song]).sorted();
            assert!(own.tuple_windows().all(|(earlier, later)| later - earlier > GAP));
        }
    }
}

#[test]
fn scattered_albums_come_whole_in_the_order_of_their_first_tracks() {
    const ALBUMS: usize = 2_000;
    let tracks = (0..10 * ALBUMS).collect_vec();
    let albums = (0..ALBUMS).map(|album| tracks[album..].iter().step_by(ALBUMS));
    let rows = Permutations::new(&tracks).rules(albums.clone().map(Rule::together));
    let rows = rows.rules(albums.clone().map(Rule::chain));
    assert!(first(&rows).iter().eq(albums.flatten()));
}

#[test]
fn blocks_in_a_fixed_order_each_keep_a_gap() {
    let trials = (0..120).collect_vec();
    let (block, condition) = (|trial: usize| trial / 40, |trial: &usize| trial / 10 % 4);
    let pairs = trials.iter().array_combinations();
    let pairs = pairs.filter(|&[&earlier, &later]| block(earlier) + 1 == block(later));
    let rows = Permutations::new(&trials).rules(pairs.map(|[a, b]| Rule::before(a, b)));
    let row = first(&rows.rules([Rule::gap_by(2, &trials, condition)]));
    assert!(row.iter().map(|&trial| block(trial)).is_sorted() && places(&row).len() == 120);
    assert!(row.windows(3).all(|three| three.iter().map(condition).all_unique()));
}
