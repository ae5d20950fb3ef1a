//! `--same-output`: commands whose result should not depend on the order.

use super::{Bench, found};
use crate::support::{Ran, refused};

/// Prints its elements sorted, and then whichever of `p` and `q` came last.
const LAST_WINS: &str = r#"printf '%s\n' "$@" | sort; printf '%s\n' "$@" | grep '[pq]' | tail -1"#;

fn compare(args: &str, script: &str) -> Ran {
    Bench::new().test(&format!("--same-output {args}"), script)
}

#[test]
fn the_passing_row_has_the_inputs_order() {
    for (input, [one, other]) in [("a p b q c", ["p", "q"]), ("a q b p c", ["q", "p"])] {
        for rows in ["--cover 3", "--random --seed 1 -n 20", "--random --seed 2 -n 20"] {
            let shown = format!("differ in line 3:\n  pass | {other}\n  fail | {one}\n");
            let result = found(compare(&format!("{rows} {input}"), LAST_WINS), &[&shown]);
            assert_eq!(result, format!("pass: {one} {other}\nfail: {other} {one}\n"));
        }
    }
}

#[test]
fn the_status_is_compared_and_standard_error_is_not() {
    let script = r#"echo same; case "$*" in *a*b*) exit 3; esac"#;
    let shown = "statuses differ:\n  pass | exit status: 3\n  fail | exit status: 0\n";
    assert_eq!(found(compare("a x b", script), &[shown]), "pass: a b\nfail: b a\n");
    let ran = compare("a b c", r#"echo same; echo "$@" >&2"#);
    assert_eq!(ran.noted("6 rows ran, and all gave the same output"), "");
    assert_eq!(compare("a b", "true").noted("all printed nothing"), "");
}

#[test]
fn a_difference_is_found_at_the_end_of_a_long_output() {
    let bench = Bench::new();
    let ran =
        bench.test("--same-output -f json a b", r#": "$@"; yes | head -300000; echo "last $1""#);
    let result = found(ran, &["line 300001:\n  pass | last a\n  fail | last b\n"]);
    assert!(result.starts_with(r#"{"pass":["a","b"],"fail":["b","a"],"runs":"#));
    assert!(bench.files().is_empty());
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "pipes several gigabytes"]
fn output_of_any_size_takes_little_memory() {
    let bench = Bench::new();
    let script = r#"head -c 150000000 /dev/zero; echo "$@"; grep VmHWM /proc/$PPID/status > peak"#;
    found(bench.test("--same-output a b", script), &["line 1:\n  pass | ...", "}a b\n"]);
    let kib: u32 = bench.read("peak").split_whitespace().nth(1).unwrap().parse().unwrap();
    assert!(kib < 30_000, "{kib}");
}

#[test]
fn output_that_varies_on_one_row_is_flaky() {
    for lines_before in [2, 100_000] {
        let script = format!(r#": "$@"; yes | head -{lines_before}; echo "pid $$""#);
        let line = format!("line {}:\n  one run | pid ", lines_before + 1);
        compare("a b c", &script).refused(&["flaky", &line, "| sed /PATTERN/d"]);
    }
}

#[test]
fn failing_alike_in_every_row_tests_nothing() {
    compare("a b c", r#": "$@"; echo usage >&2; exit 2"#).refused(&["alike (6 ran)", "| usage"]);
    compare("a b", "./missing").refused(&["cannot be run"]);
}

#[test]
fn it_needs_a_test_and_excludes_failures() {
    refused("--same-output a b", &["--same-output", "Add --test"]);
    refused("--same-output --test true --failures x a b", &["--same-output", "--failures"]);
}
