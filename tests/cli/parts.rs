//! Counts, jumps, shards and samples.

use itertools::Itertools;

use crate::support::{Run, numbers, permgen, refused, rows, text};

#[test]
fn counts() {
    assert_eq!(text(&format!("--count -r 1 {}", numbers(30))), "30\n");
    assert_eq!(text(&format!("--count -r 4 {}", numbers(1000))), "994010994000\n");
    assert_eq!(
        text(&format!("--count {}", numbers(35))),
        "10333147966386144929666651337523200000000\n"
    );
    assert_eq!(text("--count -u -c mississippi"), "34650\n");
    assert_eq!(text("--count -f json --number -p a b"), "2\n");
}

#[test]
fn a_count_is_the_number_of_rows_printed() {
    let modes = ["", "-r 1-3", "-u", "--derange", "--cover 2"];
    let parts = [
        "",
        "-n 7",
        "-n 0",
        "--skip 1",
        "--skip 999",
        "--shard 2/2",
        "--shard 2/2 --skip 70 -n 9",
        "--sample 5 --seed 1",
        "--sample 999 --seed 1",
    ];
    for (mode, part) in modes.into_iter().cartesian_product(parts) {
        let args = format!("-c abcda {mode} {part}");
        let [count, listing] = [format!("--count {args}"), args.clone()].map(|args| {
            let ran = permgen(&args).run();
            if ran.stderr().is_empty() { ran.text() } else { ran.noted("past the end") }
        });
        assert_eq!(count, format!("{}\n", listing.lines().count()), "{args}");
    }
}

#[test]
fn skip_is_absolute_and_take_comes_last() {
    assert_eq!(text("-a lex --skip 600_000_000 -n 1 -c abcdefghijklm"), "beaghmjfcdikl\n");
    assert_eq!(rows("--number -a lex --shard 2/3 -c abc"), "2\tbac 3\tbca");
    assert_eq!(rows("-a lex --shard 2/3 --skip 3 -c abc"), "bca");
    let early = permgen("-a lex --shard 2/3 --skip 1 -n 1 -c abc").run();
    assert_eq!(
        early.noted("starts at index 2. To pass that many of its rows, use --skip 3"),
        "bac\n"
    );
    assert_eq!(rows("-a lex --skip 1 -n 5 -c abc --skip 4 --take 1"), "cab");
}

#[test]
fn a_skip_past_the_end_gets_a_note() {
    // A command line on Windows holds 32,767 characters.
    let huge = format!("--skip 1{}", "0".repeat(if cfg!(windows) { 30_000 } else { 100_000 }));
    for args in ["--skip 6", "--shard 1/2 --skip 3", "--derange --skip 2", &huge] {
        assert_eq!(permgen(&format!("{args} -c abc")).run().noted("--skip is past the end"), "");
    }
    assert_eq!(text("--skip 1 -n 0 -c abc"), "");
}

#[test]
fn malformed_numbers_say_what_is_allowed() {
    for shard in ["0/3", "4/3", "1/0", "3", "-1/3", "a/b"] {
        refused(&format!("--shard {shard} a b"), &["I from 1 to N"]);
    }
    for (flag, number) in ["--skip", "-n", "--sample"]
        .into_iter()
        .cartesian_product(["-1", "1e6", "1,000", "_1", "1_", "+1", "0x10"])
    {
        refused(&format!("{flag} {number} a b"), &["whole number", "1_000_000"]);
    }
    refused("--sample 1 --seed 18446744073709551616 a", &["18446744073709551615"]);
}

/// From a separate implementation of the documented rule, ChaCha20 included.
#[test]
fn a_seed_always_gives_these_rows() {
    assert_eq!(rows("-a lex --sample 9 --seed 0 -c abc"), "abc acb cba cab bca bac");
    assert_eq!(
        rows("-a lex --number --sample 3 --seed 42 -c abcdefghij"),
        "2455071\tghjafidceb 2296402\tgcjfdhbiae 744548\tcafibgjedh"
    );
    assert_eq!(
        text(
            "-a lex --number --sample 2 --seed 18446744073709551615 -c abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN"
        ),
        "332289464134755945733188765022657387822513566779\tqlnpjGthrBwDHAfiKmCkuyxoNczJbIEMdsFgeLva\n\
         32388714133863388373483526201705070335096148399\tbxLhNJfHKIDmEeAuvykoGqwgidazlFspMnrBjcCt\n"
    );
}

#[test]
fn a_drawn_seed_is_printed_and_repeats_the_sample() {
    let ran = permgen("--sample 5 -c abcdefghij").run();
    let seed = ran.stderr().split_whitespace().last().unwrap().to_owned();
    assert_eq!(ran.noted("--seed"), text(&format!("--sample 5 -c abcdefghij --seed {seed}")));
}

#[test]
fn work_out_of_reach_is_refused_with_its_limit() {
    refused("--sample 10_000_001 -c abcdefghijkl", &["10,000,000"]);
    assert_eq!(text("--sample 10_000_001 --seed 1 --count -c abc"), "6\n");
    let input = (1..=100_000).join("\n");
    permgen("--count -r 1-100000").fed(&input).refused(&["ten seconds", "--length"]);
    assert_eq!(permgen("--count -r 1-100000 -n 7").fed(&input).text(), "7\n");
}
