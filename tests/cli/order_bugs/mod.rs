//! `--test`: what it finds, and what it refuses.

mod causes;
mod escapes;
mod failures;
#[cfg(target_os = "linux")]
mod processes;
mod row_file;
mod runners;
mod same_output;

use std::fs;

use itertools::Itertools;
use tempfile::TempDir;

use crate::support::{Ran, Run, bash, numbers, permgen, refused};

/// Fails if `b` comes before `a`.
const BUG: &str = r#"case " $* " in *" b "*"a "*) exit 1; esac"#;

/// A folder to run in.
struct Bench(TempDir);

impl Bench {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn command(&self, args: &str, script: &str) -> std::process::Command {
        let mut command = permgen(args);
        command.args(["--test", script]).current_dir(&self.0).env("TMPDIR", self.0.path());
        command
    }

    fn test(&self, args: &str, script: &str) -> Ran {
        self.command(args, script).run()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).sorted().collect()
    }
}

/// The output of a run that found a disagreement, and said all of `words`.
#[track_caller]
fn found(ran: Ran, words: &[&str]) -> String {
    let message = ran.stderr();
    assert_eq!(ran.0.status.code(), Some(1), "{message}");
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} not all in: {message}");
    String::from_utf8(ran.0.stdout).unwrap()
}

#[test]
fn two_rows_are_reported_with_the_failing_output() {
    let script = format!(r#"echo "saw $*"; echo warning >&2; {BUG}"#);
    for elements in ["x a y z b w", "x b y z a w"] {
        let ran = Bench::new().test(&format!("--cover 3 {elements}"), &script);
        let said = ["exit status: 1", "| saw b a\n  | warning\n", "again: sh -c ", " sh b a\n"];
        assert_eq!(found(ran, &said), "pass: a b\nfail: b a\n");
    }
}

#[test]
fn interleaved_steps_with_the_same_text_keep_their_lists() {
    let bench = Bench::new();
    let script = r#"echo "$*" >> log; case "$*" in *"go b"*"a"*) exit 1; esac"#;
    let ran = bench.command("--interleave", script).with(["go a go", "go b go"]);
    assert_eq!(found(ran, &[]), "pass: go go a b\nfail: go go b a\n");
    // Each run is a merge of a start of each list.
    for run in bench.read("log").lines() {
        let steps = run.split(' ').collect_vec();
        for end in 1..=steps.len() {
            let goes = steps[..end].iter().filter(|&&step| step == "go").count();
            assert!(end - goes <= goes && goes <= 2 + (end - goes), "{run}");
        }
    }

    let bench = Bench::new();
    let ran = bench.command("--interleave", r#"echo "$*" >> log"#).with(["go go", "go a"]);
    assert!(ran.0.status.success());
    assert_eq!(bench.read("log"), "go go go a\ngo go a go\ngo a go go\n");
}

#[test]
fn a_later_block_is_never_run_without_the_earlier_one() {
    let input =
        r#"[{"n":"x","b":1},{"n":"y","b":1},{"n":"p","b":2},{"n":"q","b":2},{"n":"r","b":2}]"#;
    let script = r#"case "$*" in *'"r"'*'"p"'*) exit 1; esac"#;
    let ran = Bench::new().command("-I json --before b=1 b=2 --cover 2", script).fed(input);
    let names = found(ran, &[]).replace(|letter| !"xypqr\n".contains(letter), "");
    assert!(["pxypr\nxyrp\n", "pyxpr\nyxrp\n"].contains(&names.as_str()), "{names}");
}

#[test]
fn only_the_confirming_runs_are_repeats() {
    let bench = Bench::new();
    let ran = bench.test("-f json x x a x b y", &format!(r#"echo "$*" >> log; {BUG}"#));
    let log = bench.read("log");
    let runs = log.lines().collect_vec();
    let json = format!(r#"{{"pass":["a","b"],"fail":["b","a"],"runs":{}}}"#, runs.len());
    assert_eq!(found(ran, &[]), json + "\n");
    let (earlier, last) = runs.split_at(runs.len() - 14);
    assert!(earlier.iter().all_unique() && last[13] == "b a", "{log}");
    assert!(last.iter().copied().sorted().eq([["a b"; 7], ["b a"; 7]].concat()), "{log}");
}

#[test]
fn rows_that_agree_give_no_output() {
    let bench = Bench::new();
    assert_eq!(bench.test("a b c", "echo").noted("6 rows ran"), "");
    assert_eq!(bench.test(&format!("-n 3 {}", numbers(30)), "true").noted("3 rows ran"), "");
    bench.test("a b c", "./missing").refused(&["cannot be run", "missing", "127"]);
    bench.test("a b c", "/dev/null").refused(&["cannot be run", "126"]);
    assert!(bench.files().is_empty());
}

#[test]
fn advice_on_a_command_that_always_fails_fits_the_command_line() {
    let many = format!("--cover 2 {}", numbers(10));
    for (args, advice) in [
        ("a b c", "(6 ran), so there is no passing order to compare with. Every order has run"),
        ("--cover 2 a b c", "drop --cover"),
        (&many, "try --random -n 1000"),
        ("-n 2 a b c", "try more rows"),
    ] {
        let ran = Bench::new().test(args, "false");
        assert_eq!(ran.stderr().contains("--cover"), args.contains("--cover"));
        ran.refused(&["every row fails", "--failures", advice]);
    }
    let ran = permgen("--test false --").with(["-o out", "--yes"]);
    ran.refused(&["'-o out' is one argument", "--test 'false $*'"]);
}

#[test]
fn two_elements_that_disagree_by_themselves_are_the_result() {
    let only_as_neighbours = r#"case " $* " in *" b a "*) exit 1; esac"#;
    for input in ["b x a y", "x b y a", "b a x y"] {
        assert_eq!(
            found(Bench::new().test(input, only_as_neighbours), &[]),
            "pass: a b\nfail: b a\n"
        );
    }
}

#[test]
fn a_result_that_changes_is_called_flaky() {
    let every_second_run = r#": "$@"; mkdir odd || ! rmdir odd"#;
    for script in [r#": "$@"; mkdir once"#, r#": "$@"; ! mkdir once"#, every_second_run] {
        Bench::new().test("a b c", script).refused(&["flaky", "--failures"]);
    }
}

#[test]
fn elements_stay_text() {
    let bench = Bench::new();
    fs::write(bench.0.path().join("check"), r#"[ "$1" != '$(touch x)' ]"#).unwrap();
    let ran = bench.command("", "sh check").with(["it's; > y", "$(touch x)"]);
    let (one, other) = (r"'it'\''s; > y'", "'$(touch x)'");
    let again = format!("again: sh check {other} {one}\n");
    assert_eq!(found(ran, &[&again]), format!("pass: {one} {other}\nfail: {other} {one}\n"));
    assert_eq!(bench.files(), ["check"]);
}

#[test]
fn the_row_is_added_only_to_a_simple_command() {
    for script in [
        "echo >log",
        "MODE='a;b' echo 2>&1 >>log\n",
        r#">log echo $(true | (true; true)) `true; true` ${NONE:+"|"}"#,
        r#"printf '%.0s%s %s\n' \;a#b"&" >log"#,
        "echo ${*} | cat > log",
    ] {
        let bench = Bench::new();
        assert_eq!(bench.test("-n 1 a b", script).noted("1 row ran"), "");
        assert_eq!(bench.read("log"), "a b\n", "{script}");
    }
    let bench = Bench::new();
    let lists = ["true | tee log", "true; rm", "true && rm", "true &", "true\nrm", "(true)"];
    let others = ["true # c", "true >", "true \\", "true '", "X=1", "2>log", "eval true", "! true"];
    for script in lists.into_iter().chain(others) {
        bench.test("a b", script).refused(&[r#""$@""#]);
    }
    bench.test("a b", " ").refused(&["needs a command"]);
    assert!(bench.files().is_empty());
}

#[test]
fn every_run_keeps_the_chains_and_has_what_its_elements_need() {
    let needs = [("open", "lock"), ("lock", "a"), ("open", "x"), ("x", "y"), ("init", "b")];
    let rules =
        needs.iter().map(|(earlier, later)| format!("--before {earlier} {later}")).join(" ");
    for seed in 0..8 {
        let bench = Bench::new();
        let args = format!("{rules} --sample 40 --seed {seed} y x a b p q lock open open init");
        let rows = found(bench.test(&args, &format!(r#"echo "$*" >> log; {BUG}"#)), &[]);
        let fail = rows.lines().last().unwrap().split(' ').skip(1).sorted().join(" ");
        assert_eq!(fail, "a b init lock open open");
        for (run, (earlier, later)) in bench.read("log").lines().cartesian_product(needs) {
            let copies = if earlier == "open" { 2 } else { 1 };
            if let Some(place) = run.split(' ').position(|step| step == later) {
                assert_eq!(run.split(' ').take(place).filter(|&it| it == earlier).count(), copies);
            }
        }
    }
}

#[test]
fn what_cannot_be_tested_is_refused() {
    for flags in ["-r 2", "-u", "--repeat", "--derange", "--fix 1 a", "--count", "--number"] {
        let flag = flags.split(' ').next().unwrap();
        refused(&format!("--test true {flags} a b c"), &["--test", flag.trim_start_matches('-')]);
    }
    refused("--test true --each words", &["--test", "--each"]);
    refused("--test true -f csv a", &["-f json"]);
    refused("--timeout 1 a", &["--test"]);
    refused("--failures x a", &["--test"]);
    refused("--test true -s , a b", &[r#"IFS=,; opt -passes="$*""#]);
    for seconds in ["0", "-1", "nan", "1e99", "5s"] {
        refused(&format!("--test true --timeout {seconds} a"), &["seconds above 0"]);
    }
    let ways = ["--cover 3", "--cover adjacent", "--random -n"];
    refused(&format!("--test true {}", numbers(10)), &ways);
    permgen("--test true").fed("a\0b\nc").refused(&["NUL"]);
    permgen("--test true").with(["a\nb", "c"]).refused(&["newline", "-f json"]);
    permgen("--test true -f json").fed(b"\xff\nb\n").refused(&["UTF-8"]);
    permgen("--test true").fed("x".repeat(8 << 20) + "\ny").refused(&["too long", "$PERMGEN_ROW"]);
}

#[test]
fn fewer_than_two_elements_are_not_run() {
    let bench = Bench::new();
    for input in ["", "a\n"] {
        bench.command("--cover 3", "touch ran").fed(input).refused(&["no order to test"]);
    }
    assert!(bench.files().is_empty());
}

#[test]
#[ignore = "needs bash, and Python with pip and its registry"]
fn the_order_bug_of_six_is_found() {
    let bench = Bench::new();
    let setup = "set -e; python3 -m venv env; . env/bin/activate; pip install pytest
        pip download --no-deps --no-binary six six==1.17.0; tar xf six-1.17.0.tar.gz; cd six-1.17.0
        pytest --collect-only -q | grep :: > tests.txt";
    let ran = bash(setup, bench.0.path()).run();
    assert!(ran.0.status.success(), "{}", ran.stderr());

    let search = ". env/bin/activate; cd six-1.17.0
        permgen -i tests.txt --cover 3 -f json --test 'pytest -q'";
    let result = found(bash(search, bench.0.path()).run(), &["test_lazy"]);
    let result: serde_json::Value = serde_json::from_str(&result).unwrap();
    let cause = ["test_six.py::test_move_items[html_parser]", "test_six.py::test_lazy"];
    assert_eq!(result["fail"], serde_json::json!(cause));
    assert!(result["runs"].as_u64().unwrap() <= 33, "{result}");
}

#[test]
fn a_mention_that_the_shell_does_not_expand_is_none() {
    for command in [r#"sh -c 'test "$*" = "a b" -o $# -lt 2' sh"#, r#"eval 'test "$*" != "b a"'"#] {
        let ran = permgen("a b --test").with([command]);
        assert_eq!(ran.0.stdout, b"pass: a b\nfail: b a\n", "{}", ran.stderr());
    }
    permgen("a b --test").with([r#"true # "$@""#]).refused(&["comment"]);
}
