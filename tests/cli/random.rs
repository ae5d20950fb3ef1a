//! `--random`. The tests of the library and of each method hold it to uniformity.

use itertools::Itertools;

use crate::support::{Run, numbers, permgen, refused, rows, text};

/// From a separate implementation of the documented recipe.
#[test]
fn a_seed_always_gives_these_rows() {
    for (args, expected) in [
        ("--seed 7 -c abcdefghij", "bdihjaecgf hifecdjgba jadbicfheg"),
        ("--seed 0 -r 3 -c abcdefghijklmnopqrstuvwxyz", "dsj ozt grx"),
        ("--seed 1 -u -c banana", "anbnaa naanba aananb"),
        ("--seed 1 -u -r 4 -c banana", "naba anaa anbn"),
        (
            "--seed 18446744073709551615 --skip 18446744073709551615 -c abcdefghij",
            "jaecdbhgif fbgaecjdhi eidacjfhgb",
        ),
    ] {
        assert_eq!(rows(&format!("--random -n 3 {args}")), expected);
    }
}

#[test]
fn a_row_depends_only_on_the_seed_and_its_index() {
    for mode in [
        "",
        "-r 2-5",
        "--derange",
        "--before a e --before b e",
        "--max-run 1 -u",
        "--combinations -r 3 --require b",
    ] {
        let args = format!("--random --seed 3 --number {mode} -c aabbccdde");
        let whole = text(&format!("-n 40 {args}"));
        assert_eq!(
            text(&format!("--skip 25 -n 15 {args}")).lines().collect_vec(),
            whole.lines().skip(25).collect_vec()
        );
        assert_eq!(text(&format!("--skip 25 -n 15 --count {args}")), "15\n");
    }
    let lines = permgen("--each chars --random -n 2 --seed 4").fed("abcde\nfghij").text();
    assert_eq!(
        lines,
        text("--random -n 2 --seed 4 -c abcde") + &text("--random -n 2 --seed 5 -c fghij")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_drawn_seed_is_part_of_the_resume_hint() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let message = permgen("--random a b").stdout(full).run().stderr();
    let seed = message.lines().next().unwrap().rsplit(' ').next().unwrap();
    assert!(message.ends_with(&format!("--skip 0 --seed {seed}\n")), "{message}");
}

/// Rules for `edges` pairs among 1 to `n`, the smaller first.
pub fn graph(n: u32, edges: usize, seed: u64) -> Vec<(u32, u32)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let pairs = std::iter::repeat_with(|| (random.u32(1..=n), random.u32(1..=n)));
    pairs.filter(|(a, b)| a < b).unique().take(edges).collect()
}

pub fn before_flags(edges: &[(u32, u32)]) -> String {
    edges.iter().map(|(a, b)| format!("--before {a} {b}")).join(" ")
}

#[test]
fn rows_that_cannot_be_counted_are_drawn() {
    let edges = graph(100, 150, 1);
    let listing =
        text(&format!("--random --seed 1 -n 2 {} {}", before_flags(&edges), numbers(100)));
    for row in
        listing.lines().map(|row| row.split(' ').map(|id| id.parse::<u32>().unwrap()).collect_vec())
    {
        let place = |id| row.iter().position(|&other| other == id);
        assert!(
            row.iter().copied().sorted().eq(1..=100)
                && edges.iter().all(|&(a, b)| place(a) < place(b))
        );
    }
    for (values, copies, most) in [("0123456789", 50, 1), ("abc", 80, 2)] {
        let input = values.repeat(copies);
        let listing = text(&format!("--random --seed 1 -n 2 -u --max-run {most} -c {input}"));
        assert_eq!(listing.lines().unique().count(), 2);
        for row in listing.lines() {
            assert!(row.bytes().sorted().eq(input.bytes().sorted()));
            assert!(row.as_bytes().chunk_by(u8::eq).all(|run| run.len() <= most));
        }
    }
    let row = permgen("--random --seed 1 -n 1 -I words").fed(numbers(200_000)).text();
    assert_eq!(row.split_whitespace().unique().count(), 200_000);
}

#[test]
fn what_makes_no_sense_is_refused() {
    for flags in ["-a lex", "--cover 2", "--sample 1", "--shard 1/2", "--rank a", "--stats"] {
        refused(&format!("--random {flags} a"), &["--random"]);
    }
    refused("--random --count a", &["-n"]);
    assert_eq!(permgen("--random --seed 1 --derange a").run().noted("no row keeps"), "");
    assert_eq!(permgen("--random --seed 1 -r 2 a").run().noted("--length"), "");
}
