//! `--rank`.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Run, permgen, refused, text};

#[test]
fn ranking_a_listing_counts_up() {
    let modes = [
        "-a heap",
        "-a sjt -r 0-3",
        "-u -r 2-4 b",
        "--derange",
        "--cover 3",
        "-f jsonl -r 0-4",
        "-s , --prefix ( --suffix )",
    ];
    for mode in modes {
        let args = format!("{mode} a b cc é");
        let listing = text(&args);
        let indices = (0..listing.lines().count()).map(|index| format!("{index}\n")).join("");
        assert_eq!(permgen(&format!("--rank - {args}")).fed(&listing).text(), indices, "{mode}");
        let from_windows = format!("\u{feff}{}", listing.replace('\n', "\r\n"));
        assert_eq!(
            permgen(&format!("--rank - {args}")).fed(from_windows).text(),
            indices,
            "{mode}"
        );
    }
}

#[test]
fn a_row_is_read_as_it_would_be_printed() {
    assert_eq!(text("-a lex --rank beaghmjfcdikl -c abcdefghijklm"), "600000000\n");
    assert_eq!(permgen("").with(["--rank", "Paris New York", "New York", "Paris"]).text(), "1\n");
    assert_eq!(permgen("").with(["--rank", "a ", "", "a"]).text(), "1\n");
    assert_eq!(
        permgen("-I json -f jsonl")
            .args(["--rank", r#"[ "1", {"a": 1}, 1 ]"#])
            .fed(r#"[1,"1",{"a":1}]"#)
            .text(),
        "4\n"
    );
    // Of its two cuts only one has the right length.
    assert_eq!(permgen("-a lex -r 2 --rank abc a b ab c").with(["-s", ""]).text(), "8\n");
}

#[test]
fn a_row_without_exactly_one_index_is_refused() {
    refused("--rank abx -c abc", &["'abx' is not in the sequence"]);
    refused("--rank aab -c abc", &["not in the sequence"]);
    refused("--rank ab -c abc", &["--length 2"]);
    refused("--rank abc -c abc --derange", &["rule"]);
    refused("--rank abc -c abc --prefix x", &["--prefix"]);
    refused("--rank aba -c aab", &["more than one index", "--unique"]);
    refused("--rank [ -f jsonl a", &["not a jsonl row"]);
    permgen("--rank abab a b ab")
        .with(["-s", ""])
        .refused(&["more than one reading", "--separator"]);
    permgen("-I json -u -r 1 --rank 1")
        .fed(r#"[1,"1"]"#)
        .refused(&["more than one index", "jsonl"]);
    permgen("--rank -").fed("a\n").refused(&["standard input cannot hold both"]);
    permgen("--rank - -c ab").fed("x\n").refused(&["line 1"]);
}

#[test]
fn a_repeated_element_is_refused_in_every_mode() {
    let algorithms = permgen::Algorithm::ALL.iter().map(|algorithm| format!("-a {algorithm}"));
    for mode in algorithms.chain(["--before b n", "--fix 1 b", "-r 2-6"].map(String::from)) {
        refused(&format!("--rank banana -c banana {mode}"), &["more than one index", "--unique"]);
    }
    refused(r#"--rank ["a","a","b"] -f jsonl -c aab"#, &["more than one index"]);
    refused("--rank hello -c hello --cover 3", &["repeated element"]);
    refused("--rank baa -c aab --before a b", &["breaks a rule"]);
    assert_eq!(text("--rank cb -a lex -r 2 -c aabc"), "11\n");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_are_ranked_or_refused(
        line in prop_oneof![any::<Vec<u8>>(), "[ab \\[\\],\"\r]{0,9}|((a|b|ab|) ){0,4}a".prop_map(String::into_bytes)],
        mode in prop::sample::select(&["", "-f jsonl", "-u -r 0-3", "-r 1-4 --before a b", "-s a -r 0-4", "--separator= -r 0-4"][..]),
    ) {
        let ran = permgen(&format!("--rank - {mode} a b ab a")).arg("").fed(line);
        prop_assert!(matches!(ran.0.status.code(), Some(0 | 2)), "{}", ran.stderr());
    }
}

#[test]
fn a_carriage_return_is_dropped_only_where_no_row_has_it() {
    let ran = permgen("-r 1 --rank -").args(["a\r", "a\r", "a"]).fed("a\r\n");
    ran.refused(&["more than one index"]);
    let ran = permgen("--rank - a a --suffix").arg("\r").fed("a a\r\n");
    ran.refused(&["more than one index"]);
    assert_eq!(permgen("-r 1 --rank -").args(["a", "a\r", "b"]).fed("a\r\nb\r\n").text(), "1\n2\n");
}

#[test]
fn spaces_and_blank_lines_are_forgiven_where_no_row_has_them() {
    let ranks =
        |args: &[&str], lines: &str| permgen("-a lex --rank -").args(args).fed(lines).text();
    assert_eq!(ranks(&["a", "b", "c"], "a b c \n\n\tb a c\r\n \n"), "0\n2\n");
    assert_eq!(ranks(&["-f", "jsonl", "a", "b"], "\n[\"b\",\"a\"] \n"), "1\n");
    assert_eq!(ranks(&["-r", "0-1", "a"], "a \n\n"), "1\n0\n");
    assert_eq!(ranks(&["-r", "1", "a", "a "], "a \na\n"), "1\n0\n");
    assert_eq!(permgen("a b --rank").with(["b a "]).text(), "1\n");
}
