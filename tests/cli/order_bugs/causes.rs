//! The causes of failures, in the summary and in JSON.

use serde_json::{Value, json};

use super::{Bench, found};
use crate::support::{Ran, Run};

/// `dirt` breaks `v1` and `v2` unless `wipe` comes between, and `get` needs `put`.
const SUITE: &str = r#"for test; do case $test in
    dirt) dirty=1;; wipe) dirty=;; put) has=1;;
    v*) [ -z "$dirty" ] || { echo "FAILED suite::$test"; status=1; };;
    get) [ "$has" ] || { echo "FAILED get"; status=1; };;
esac; done; exit ${status-0}"#;

fn search(args: &str, suite: &str) -> Ran {
    let bench = Bench::new();
    std::fs::write(bench.0.path().join("suite"), suite).unwrap();
    bench.command(args, "sh suite").with(["--failures", r"^FAILED (\S+)"])
}

#[test]
fn the_summary_has_an_entry_for_each_cause() {
    let ran = search("--cover adjacent dirt v1 v2 wipe get put", SUITE);
    let stderr = ran.stderr();
    let (heading, entries) = stderr.split_once('\n').unwrap();
    assert!(heading.starts_with("permgen: 2 causes of 3 failures, found in "), "{stderr}");
    let expected = "  dirt breaks 2 that run after it: suite::v1, suite::v2
    to see it: sh suite dirt v1
  get fails alone, and passes after put
    to see it: sh suite get
";
    assert_eq!(entries, expected);
    assert_eq!(found(ran, &[]).lines().count(), 9);
}

#[test]
fn json_gives_each_failure_its_kind_and_cause() {
    let suite = format!(r#"case "$*" in *v1*put*wipe*) echo FAILED trio; esac; {SUITE}"#);
    let ran = search("-f json --cover 3 dirt v1 wipe get put", &suite);
    let summary = "v1, then put, then wipe: this order causes 1 failure: trio\n";
    let object: Value = serde_json::from_str(&found(ran, &[summary])).unwrap();
    let cause_of = |failure| {
        let entries = object["found"].as_array().unwrap();
        let entry = entries.iter().find(|entry| entry["failure"] == failure).unwrap();
        json!([entry["kind"], entry["cause"], entry["fail"]])
    };
    assert_eq!(cause_of("suite::v1"), json!(["breaks", "dirt", ["dirt", "v1"]]));
    assert_eq!(cause_of("get"), json!(["needs", "put", ["get", "put"]]));
    assert_eq!(cause_of("trio"), json!(["other", null, ["v1", "put", "wipe"]]));
}

#[test]
fn the_victims_of_two_tests_share_an_entry() {
    let suite = r#"for v in x y; do case "$*" in *a*b*$v*) echo FAILED $v; esac; done"#;
    let said = [
        "1 cause of 2 failures",
        "  after a, then b, 2 fail: x, y\n    to see it: sh suite a b x\n    it passes in the order: ",
    ];
    found(search("--cover 3 a b x y", suite), &said);
}

#[test]
fn a_passing_row_that_fails_otherwise_is_pointed_out() {
    let stops_at_first_error = r#"echo "FAILED $1"; exit 1"#;
    found(search("a b", stops_at_first_error), &["the pass: row has other failures: b\n"]);
}

#[test]
fn a_status_that_counts_the_failures_is_no_death() {
    let suite = r#"count=129; [ "$*" = "b a" ] && count=130
        awk "BEGIN { for (n = 1; n <= $count; n++) print \"FAILED\", n }"; exit $count"#;
    assert_eq!(found(search("a b", suite), &[]), "failure: 130\npass: a b\nfail: b a\n");
}

#[test]
fn a_cover_that_finds_nothing_says_what_it_may_have_missed() {
    let (bench, caveat) = (Bench::new(), "hide behind a test that cleans up. --cover adjacent");
    let rows = format!("{caveat} finds those, with 6 rows in about ");
    for cover in ["2", "3", "4"] {
        assert_eq!(bench.test(&format!("--cover {cover} a b c d e"), "true").noted(&rows), "");
    }
    assert!(search("--cover 2 a b c d e", "echo FAILED x").stderr().contains(&rows));
    for complete in ["--cover adjacent a b c d e", "--cover 3 a b c", "a b c d"] {
        assert!(bench.test(complete, "true").stderr().ends_with("all passed\n"));
    }
}
