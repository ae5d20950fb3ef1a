//! `--failures`: telling one failure from another.

use serde_json::{Value, json};

use super::{Bench, found};
use crate::support::{Ran, Run, numbers};

/// `bug X Y DEED` does the deed if X comes before Y.
const PRELUDE: &str = r#"row=" $* "; bug() { case $row in *" $1 "*"$2 "*) eval "$3"; esac; }; "#;

fn search(bench: &Bench, args: &str, script: &str) -> Ran {
    let script = format!("{PRELUDE}{script}; exit ${{status-0}}");
    bench.command(args, &script).with(["--failures", r"^FAILED (\S+)"])
}

/// The printed object, less its count of runs, after checking the status.
#[track_caller]
fn object(ran: Ran, status: i32) -> Value {
    assert_eq!(ran.0.status.code(), Some(status), "{}", ran.stderr());
    let mut object: Value = serde_json::from_slice(&ran.0.stdout).unwrap();
    assert!(object.as_object_mut().unwrap().remove("runs").unwrap().is_u64());
    object
}

fn b_breaks_a(failure: &str) -> Value {
    json!([{"failure": failure, "pass": ["a", "b"], "fail": ["b", "a"], "kind": "breaks", "cause": "b"}])
}

/// Two bugs, one on each stream and one in colour, a broken test, and one that fails once.
const MIXED: &str = r#"status=1; echo FAILED broken; printf ...
    bug b a 'printf "\033[31mFAILED\033[0m one\n" >/dev/stderr'; echo
    bug d c 'echo FAILED two - why'; mkdir once 2>/dev/null && echo FAILED fickle"#;

#[test]
fn each_failure_gets_its_own_verdict() {
    let notes = ["not a matter of order: broken", "lacked it: fickle", " sh b a\n", " sh d c\n"];
    let rows = found(search(&Bench::new(), "--cover 2 a b c d", MIXED), &notes);
    let mut results: Vec<&str> = rows.split("failure: ").collect();
    results.sort();
    assert_eq!(results, ["", "one\npass: a b\nfail: b a\n", "two\npass: c d\nfail: d c\n"]);

    let object = object(search(&Bench::new(), "-f json a b", MIXED), 1);
    let found = b_breaks_a("one");
    let expected =
        json!({"found": found, "always": ["broken"], "flaky": ["fickle"], "untried": []});
    assert_eq!(object, expected);
}

#[test]
fn records_are_reported_as_objects() {
    let bench = Bench::new();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("steps.csv");
    std::fs::write(&path, "step,n\na,1\nb,2\n").unwrap();
    let args = format!("-I table -f json -i {}", path.display());
    let object = object(search(&bench, &args, "bug b,2 a,1 'echo FAILED x'"), 1);
    let fail = json!([{"step": "b", "n": "2"}, {"step": "a", "n": "1"}]);
    assert_eq!(object["found"][0]["fail"], fail);
    assert_eq!(object["found"][0]["cause"], fail[0]);
}

#[test]
fn without_an_order_bug_the_status_is_0() {
    let bench = Bench::new();
    assert_eq!(search(&bench, "a b c", "true").noted("6 rows ran, and all passed"), "");
    let object = object(search(&bench, "-f json a b c", "echo FAILED x; status=1"), 0);
    assert_eq!(object, json!({"found": [], "always": ["x"], "flaky": [], "untried": []}));
}

#[test]
fn a_failure_without_a_name_is_shrunk_unless_every_row_has_it() {
    let bench = Bench::new();
    let rows = found(search(&bench, "a b c", "bug c a 'echo oops; status=1'"), &["| oops"]);
    assert_eq!(rows, "failure: (unnamed)\npass: a c\nfail: c a\n");
    search(&bench, "a b", "echo FAIL x; status=1").refused(&["| FAIL x", "Check the pattern"]);
    search(&bench, "a b", "./missing; status=$?").refused(&["cannot be run", "missing"]);
    assert_eq!(
        object(search(&bench, "-f json a b", "status=1"), 2)["always"],
        json!(["(unnamed)"])
    );
}

#[test]
fn a_run_that_dies_hides_no_failure() {
    for death in ["kill -9 $$", r#"sh -c "kill -9 \$\$"; exit"#] {
        let script = format!("bug b a '{death}'; echo FAILED x; status=1");
        let object = object(search(&Bench::new(), "-f json a b c", &script), 1);
        let found = b_breaks_a("(unnamed)");
        assert_eq!(object, json!({"found": found, "always": ["x"], "flaky": [], "untried": []}));
    }
}

#[test]
fn one_bug_may_have_any_number_of_failures() {
    let script = format!("bug b a 'printf \"FAILED %s\n\" {}'", numbers(60));
    let ran = search(&Bench::new(), "-f json a b", &script);
    assert!(ran.stderr().contains("1 cause of 60 failures"), "{}", ran.stderr());
    assert!(ran.stderr().contains("19, 20 and 40 more\n"));
    let object = object(ran, 1);
    assert_eq!(object["found"].as_array().unwrap().len(), 60);
    assert_eq!(object["untried"], json!([]));
}

#[test]
fn a_bad_pattern_is_refused_before_any_run() {
    let bench = Bench::new();
    for pattern in ["(", "", "a\nb", r"(?<=x)y"] {
        bench.command("a b", "touch ran").with(["--failures", pattern]).refused(&["^FAILED"]);
    }
    assert!(bench.files().is_empty());
    let flood = r#"awk 'BEGIN { for (n = 0; n < 100001; n++) print "FAILED", n }'"#;
    search(&bench, "a b", flood).refused(&["over 100,000 different names"]);
}
