//! `--cover`.

use std::collections::HashSet;

use itertools::Itertools;

use crate::random::{before_flags, graph};
use crate::support::{Run, numbers, permgen, refused, rows, text};

/// Checks a cover by listing every subsequence of every row, and returns its length.
fn checked_cover(t: usize, n: usize) -> usize {
    let output = text(&format!("--cover {t} {}", numbers(n)));
    let rows: Vec<Vec<usize>> = output
        .lines()
        .map(|row| row.split(' ').map(|id| id.parse::<usize>().unwrap() - 1).collect())
        .collect();
    assert!(rows[0].is_sorted() && rows.iter().all(|row| row.iter().copied().sorted().eq(0..n)));
    fn mark(row: &[usize], more: usize, tuple: usize, n: usize, seen: &mut [bool]) {
        for (place, &id) in row.iter().enumerate() {
            match more {
                1 => seen[tuple * n + id] = true,
                _ => mark(&row[place + 1..], more - 1, tuple * n + id, n, seen),
            }
        }
    }
    let mut seen = vec![false; n.pow(t as u32)];
    rows.iter().for_each(|row| mark(row, t, 0, n, &mut seen));
    assert_eq!(seen.iter().filter(|&&seen| seen).count(), (n + 1 - t..=n).product::<usize>());
    rows.len()
}

#[test]
fn covers_are_short() {
    for (t, n, most) in [(3, 4, 6), (3, 6, 8), (3, 10, 10), (3, 252, 20), (3, 500, 24), (4, 6, 24)]
    {
        assert!(checked_cover(t, n) <= most, "{t} of {n}");
    }
}

#[test]
#[ignore = "each search takes ten seconds in a test build"]
fn covers_that_take_a_whole_search_are_short() {
    let triples = [(3, 20, 13), (3, 30, 15), (3, 50, 18), (3, 100, 18), (3, 126, 18)];
    for (t, n, most) in triples.into_iter().chain([(4, 10, 52), (4, 20, 108), (4, 30, 150)]) {
        assert!(checked_cover(t, n) <= most, "{t} of {n}");
    }
}

#[test]
fn small_covers_and_their_parts() {
    assert_eq!(rows("--cover 2 -c abcd"), "abcd dcba");
    assert_eq!(text("--cover 4 -c abc").lines().collect::<HashSet<_>>().len(), 6);
    let whole = text("--cover 3 --number -c abcdef");
    assert_eq!(
        (1..=3)
            .map(|shard| text(&format!("--cover 3 --number -c abcdef --shard {shard}/3")))
            .join(""),
        whole
    );
    assert_eq!(rows("--cover 3 --number -c abcdef --skip 5 -n 1"), whole.lines().nth(5).unwrap());
}

#[test]
fn mistakes_are_refused() {
    refused("--cover 5 a b", &["2, 3, 4, adjacent, balanced"]);
    refused(&format!("--cover 4 {}", numbers(61)), &["limit of 60"]);
    permgen("--cover 3 -I words").fed(numbers(100_001)).refused(&["limit of 100000", "--random"]);
    refused(&format!("--cover 3 --before 1 2 {}", numbers(201)), &["limit of 200", "--random"]);
    refused("--cover 3 --derange a b", &["--derange", "--before and --chain"]);
    refused("--cover balanced --before a b a b", &["--before", "--random"]);
}

fn parsed(args: &str) -> Vec<Vec<u32>> {
    text(args).lines().map(|row| row.split(' ').map(|id| id.parse().unwrap()).collect()).collect()
}

#[test]
fn large_covers_have_their_stated_lengths() {
    for (cover, n, rows) in [
        ("3", 924, 24),
        ("3", 10_000, 32),
        ("adjacent", 10_000, 10_000),
        ("balanced", 9_999, 19_998),
    ] {
        let count = permgen(&format!("--cover {cover} --count -I words")).fed(numbers(n)).text();
        assert_eq!(count, format!("{rows}\n"));
    }
}

#[test]
fn neighbour_covers_are_complete_and_balanced() {
    for (n, is_balanced) in (1..=60).cartesian_product([false, true]) {
        let name = if is_balanced { "balanced" } else { "adjacent" };
        let rows = parsed(&format!("--cover {name} {}", numbers(n)));
        assert!(
            rows[0].is_sorted()
                && rows.iter().all(|row| row.iter().copied().sorted().eq(1..=n as u32))
        );
        assert_eq!(
            rows.len(),
            if n == 1 { 1 } else { n + n % 2 * if is_balanced { n } else { 1 } }
        );
        let pairs = rows.iter().flat_map(|row| row.windows(2)).counts();
        let places = rows.iter().flat_map(|row| row.iter().enumerate()).counts();
        assert_eq!(pairs.len(), n * (n - 1));
        assert!(
            !is_balanced
                || pairs.values().all_equal()
                    && places.values().all_equal()
                    && places.len() == n * n
        );
    }
    assert_eq!(rows("--cover balanced -c abcd"), "abcd bdac dcba cadb");
}

/// What a row shows: its orders of `t` elements, or its neighbours if `t` is 0.
fn shown(row: &[u32], t: usize) -> Vec<Vec<u32>> {
    if t == 0 {
        row.windows(2).map(Vec::from).collect()
    } else {
        row.iter().copied().combinations(t.min(row.len())).collect()
    }
}

/// Checks a cover under `edges`, and returns its length. `wanted` is all that valid rows can show.
fn checked_under(t: usize, n: usize, edges: &[(u32, u32)], wanted: &HashSet<Vec<u32>>) -> usize {
    let (name, args) = (
        if t == 0 { "adjacent".into() } else { t.to_string() },
        format!("{} {}", before_flags(edges), numbers(n)),
    );
    let rows = parsed(&format!("--cover {name} {args}"));
    assert_eq!(rows[0], parsed(&format!("-n 1 {args}"))[0]);
    for row in &rows {
        let place = |id| row.iter().position(|&other| other == id);
        assert!(
            row.iter().copied().sorted().eq(1..=n as u32)
                && edges.iter().all(|&(a, b)| place(a) < place(b))
        );
    }
    assert!(
        rows.iter().flat_map(|row| shown(row, t)).collect::<HashSet<_>>() == *wanted,
        "{name} {args}"
    );
    rows.len()
}

#[test]
fn covers_under_rules_show_all_that_valid_rows_do_in_no_more_rows_than_a_greedy_choice() {
    for (seed, t) in (0..8).cartesian_product([0, 2, 3, 4]) {
        let n = [2, 3, 5, 6, 7, 7, 7, 7][seed];
        // Turned round, the input is not a valid row.
        let edges = graph(n as u32, [1, 1, 2, 4, 3, 5, 7, 9][seed], seed as u64)
            .into_iter()
            .map(|(a, b)| if seed % 2 == 0 { (a, b) } else { (b, a) })
            .collect_vec();
        let valid = parsed(&format!("{} {}", before_flags(&edges), numbers(n)))
            .iter()
            .map(|row| shown(row, t))
            .collect_vec();
        let wanted: HashSet<Vec<u32>> = valid.iter().flatten().cloned().collect();
        let (mut missing, mut best, mut greedy) = (wanted.clone(), &valid[0], 0);
        while !missing.is_empty() {
            best.iter().for_each(|tuple| _ = missing.remove(tuple));
            best = valid
                .iter()
                .max_by_key(|row| row.iter().filter(|&tuple| missing.contains(tuple)).count())
                .unwrap();
            greedy += 1;
        }
        let rows = checked_under(t, n, &edges, &wanted);
        assert!(rows <= greedy, "{rows} against {greedy} for {t} under {edges:?}");
    }
}

#[test]
fn covers_of_chains_are_short() {
    for (chains, most) in [(2, [2, 11, 10]), (4, [2, 21, 27])] {
        let n = 5 * chains;
        let edges = (1..n).filter(|a| a % 5 != 0).map(|a| (a, a + 1)).collect_vec();
        let same_chain = |a: u32, b: u32| (a - 1) / 5 == (b - 1) / 5;
        for (t, most) in [2, 3, 0].into_iter().zip(most) {
            let is_possible = |tuple: &Vec<u32>| {
                tuple
                    .iter()
                    .array_combinations()
                    .all(|[&a, &b]| !same_chain(a, b) || if t == 0 { a + 1 == b } else { a < b })
            };
            let wanted = (1..=n).permutations(t.max(2)).filter(is_possible).collect();
            let rows = checked_under(t, n as usize, &edges, &wanted);
            assert!(rows <= most, "{rows} rows for {t} on {chains} chains");
        }
    }
}
