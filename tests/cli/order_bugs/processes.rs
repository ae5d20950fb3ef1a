//! Commands that behave badly, and signals.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use super::{BUG, Bench, found};
use crate::support::Run;

const RESULT: &str = "pass: a b\nfail: b a\n";

/// A command that does `deed` where [`BUG`] fails.
fn failing_by(deed: &str) -> String {
    BUG.replace("exit 1", deed)
}

#[track_caller]
fn assert_all_ended(bench: &Bench) {
    let pids = bench.read("pids");
    assert!(!pids.is_empty());
    assert!(pids.lines().all(|pid| !Path::new("/proc").join(pid).exists()), "{pids}");
}

#[test]
fn a_run_that_hangs_is_ended_and_fails() {
    let bench = Bench::new();
    let script = failing_by("trap '' TERM; sleep 600 & echo $! >> pids; wait");
    assert_eq!(found(bench.test("--timeout 1 a b", &script), &["timed out"]), RESULT);
    assert_all_ended(&bench);
}

#[test]
fn death_by_a_signal_is_a_failure() {
    assert_eq!(found(Bench::new().test("a b c", &failing_by("kill -9 $$")), &["SIGKILL"]), RESULT);
}

#[test]
fn children_do_not_outlast_their_run() {
    let bench = Bench::new();
    let script = r#": "$@"; sleep 600 & echo $! >> pids"#;
    assert_eq!(bench.test("a b", script).noted("2 rows ran"), "");
    assert_all_ended(&bench);
}

#[test]
#[ignore = "needs setsid"]
fn nor_do_those_that_leave_its_group() {
    let bench = Bench::new();
    let script = r#"setsid sh -c 'sleep 600 & echo $! >> pids; touch $0; wait' "$1" &
        until [ -e "$1" ]; do sleep 0.01; done; : "$@""#;
    assert_eq!(bench.test("a b", script).noted("2 rows ran"), "");
    assert_all_ended(&bench);
}

#[test]
fn the_command_reads_nothing() {
    let ran = Bench::new().command("a b", r#": "$@"; ! read line"#).fed("meant for another\n");
    assert_eq!(ran.noted("all passed"), "");
}

#[test]
fn only_the_end_of_a_long_output_is_shown() {
    let script = failing_by(r"yes | head -c 30000000; printf '\033[31mthe end\n'; exit 1");
    let ran = Bench::new().test("a b", &script);
    assert!(ran.stderr().len() < 1000);
    assert_eq!(found(ran, &["| y\n  | the end\n"]), RESULT);
}

#[test]
fn a_signal_ends_the_command_and_keeps_the_best_rows() {
    for (stall_on, rows) in [(1, ""), (3, "pass: a x y b\nfail: b y x a\n")] {
        let bench = Bench::new();
        // The file with the row must be gone afterwards too.
        let stall = ": $PERMGEN_ROW; sleep 600 & echo $! >> pids; wait";
        let script =
            format!("echo >> log; [ $(wc -l < log) != {stall_on} ] || {{ {stall}; }}; {BUG}");
        let child = bench.command("--cover 2 a x y b", &script).spawn().unwrap();
        let has_stalled = (0..3000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            !bench.read("pids").is_empty()
        });
        kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(has_stalled);
        assert_eq!(output.status.signal(), Some(Signal::TERM.as_raw()));
        assert_eq!(String::from_utf8(output.stdout).unwrap(), rows);
        assert_all_ended(&bench);
        assert_eq!(bench.files(), ["log", "pids"]);
    }
}
