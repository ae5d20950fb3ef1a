//! `--interleave`, against filtering the permutations of the lists joined.

use itertools::Itertools;
use permgen::BigUint;

use crate::support::{Ran, Run, permgen, refused, rows, text};

/// The rows of lists of characters, as positions in the lists joined.
fn interleavings(lists: &[String]) -> Vec<Vec<usize>> {
    let list_of = lists.iter().enumerate().flat_map(|(n, list)| vec![n; list.len()]).collect_vec();
    let keeps_order = |row: &Vec<usize>| {
        row.iter().array_combinations().all(|[&a, &b]| list_of[a] != list_of[b] || a < b)
    };
    (0..list_of.len()).permutations(list_of.len()).filter(keeps_order).collect()
}

fn run(lists: &[String], args: &str) -> Ran {
    let chars = lists.iter().flat_map(|list| ["-c", list]);
    permgen(&format!("--interleave {args}")).with(chars)
}

/// The lines of a run that succeeded, with or without a note.
fn lines(ran: Ran) -> Vec<String> {
    assert!(ran.0.status.success(), "{}", ran.stderr());
    String::from_utf8(ran.0.stdout).unwrap().lines().map(String::from).collect()
}

/// Whether a row keeps a rule, given the lists joined.
type Meaning = fn(&str, &str) -> bool;

const RULES: [(&str, Meaning); 7] = [
    ("", |_, _| true),
    ("", |_, _| true),
    ("--gap 1", |row, _| row.chars().dedup().count() == row.len()),
    ("--derange", |row, input| row.chars().zip(input.chars()).all(|(a, b)| a != b)),
    ("--fix 2 a", |row, _| row.chars().nth(1) == Some('a')),
    ("--avoid -1 a", |row, _| !row.ends_with('a')),
    ("--together a", |row, _| row.chars().dedup().filter(|&letter| letter == 'a').count() == 1),
];

#[test]
fn random_lists_and_rules_equal_brute_force() {
    let mut random = fastrand::Rng::with_seed(4);
    for (rule, keeps) in RULES.into_iter().cycle().take(42) {
        let mut list = |most: usize| -> String {
            (0..random.usize(..=most)).map(|_| random.char('a'..='e')).collect()
        };
        let lists = [list(2) + "a", list(2), list(2) + "f"];
        let input = lists.concat();
        let spelt = |row: Vec<usize>| row.into_iter().map(|at| &input[at..=at]).collect::<String>();
        let mut expected = interleavings(&lists).into_iter().map(spelt).collect_vec();
        expected.retain(|row| keeps(row, &input));
        let get = |args: &str| lines(run(&lists, &format!("{rule} {args}")));

        assert_eq!(get(""), expected, "{lists:?} {rule}");
        assert_eq!(get("--count"), [expected.len().to_string()]);
        let middle = expected.len() / 2;
        assert_eq!(get(&format!("--skip {middle}")), expected[middle..]);
        assert_eq!([get("--shard 1/2"), get("--shard 2/2")].concat(), expected);
        for line in get("--sample 4 --seed 1 --number") {
            let (index, row) = line.split_once('\t').unwrap();
            assert_eq!(row, expected[index.parse::<usize>().unwrap()]);
        }
        assert!(get("--random --seed 1 -n 9").iter().all(|row| expected.contains(row)));

        let backwards: String = input.chars().rev().collect();
        for row in expected.get(middle).into_iter().chain([&backwards]) {
            let ranked = run(&lists, &format!("{rule} --rank {row}"));
            match expected.iter().positions(|other| other == row).collect_vec()[..] {
                [] => ranked.refused(&["not in the sequence"]),
                [index] => assert_eq!(lines(ranked), [index.to_string()]),
                _ => ranked.refused(&["more than one index", "Rename"]),
            }
        }
    }
}

#[test]
fn every_source_gives_the_same_rows_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let files = |first: &str, second: &str, args: &str| {
        std::fs::write(folder.path().join("first"), first).unwrap();
        std::fs::write(folder.path().join("second"), second).unwrap();
        permgen(&format!("--interleave -i first -i second {args}"))
            .current_dir(&folder)
            .run()
            .text()
    };
    for format in ["text", "jsonl", "json", "csv", "csv-raw", "shell", "nul"] {
        let chained = permgen(&format!("-f {format} a b x y"))
            .with(["--chain", "a b", "--chain", "x y"])
            .text();
        let typed = permgen(&format!("--interleave -f {format}")).with(["a b", "", "x y"]);
        assert_eq!(typed.text(), chained);
        assert_eq!(files("a\nb\n", "x\ny\n", &format!("-f {format}")), chained);
        assert_eq!(files(r#"["a","b"]"#, r#"["x","y"]"#, &format!("-I json -f {format}")), chained);
    }
    assert_eq!(rows("--interleave -c ab -c xy"), "abxy axby axyb xaby xayb xyab");
    let tables = files("op,n\nget,1\n", "op,n\nput,2\n", "-I table -f table --fix 1 op=put");
    assert_eq!(tables, "op,n\nput,2\nget,1\n");
}

#[test]
fn a_cover_tells_equal_steps_apart() {
    let lists = ["rwc".to_owned(), "rwc".to_owned()];
    let named =
        permgen("--cover adjacent -c rwcRWC").with(["--chain", "r w c", "--chain", "R W C"]);
    assert_eq!(run(&lists, "--cover adjacent").text(), named.text().to_lowercase());
    run(&lists, "--cover balanced").refused(&["--interleave", "--cover"]);
}

#[test]
fn long_lists_are_counted_jumped_in_ranked_and_drawn() {
    let factorial = |n: usize| (1..=n).map(BigUint::from).product::<BigUint>();
    for (lists, steps) in [(50, 100), (2, 5000)] {
        let list = |list: usize| (0..steps).map(|step| format!("{list}.{step}")).join(" ");
        let run = |args: &[&str]| permgen("--interleave").args(args).with((0..lists).map(list));
        let count = factorial(lists * steps) / factorial(steps).pow(lists as u32);
        assert_eq!(run(&["--count"]).text(), format!("{count}\n"));
        let last_row = (0..lists).rev().map(list).join(" ") + "\n";
        assert!(run(&["--skip", &(count - 1u8).to_string()]).text() == last_row);

        let drawn = run(&["--random", "--seed", "1", "-n", "1"]).text();
        let index = run(&["--rank", drawn.trim()]).text();
        assert!(run(&["--skip", index.trim(), "-n", "1"]).text() == drawn);
    }
}

#[test]
fn mistakes_are_refused() {
    refused("--interleave -c ab -c xy --before b a", &["--before makes a cycle", "'a'"]);
    refused("--interleave -c ab -c xy -a heap", &["--interleave", "--algo lex"]);
    refused("--interleave -c ab -c xy --rank baxy", &["a list out of order"]);
    let no_rows = permgen("--interleave -c ab -c ac --exclusive a").run();
    assert!(!no_rows.stderr().contains("-r 1-"));
    assert_eq!(no_rows.noted("no row keeps"), "");
    assert_eq!(text("--interleave -c ab -c ac --rank acab"), "5\n");
}
