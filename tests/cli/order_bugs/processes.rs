//! Commands that behave badly, and signals.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use super::{BUG, Bench, found};
use crate::support::{BINARY, Ran, Run, numbers};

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

/// Lets the run of this number stall, with the row in a file.
fn stalling_on(run: usize, script: &str) -> String {
    let stall = ": $PERMGEN_ROW; sleep 600 & echo $! >> pids; wait";
    format!("echo >> log; [ $(wc -l < log) != {run} ] || {{ {stall}; }}; {script}")
}

/// Ends permgen once its command has stalled.
fn interrupted(bench: &Bench, command: &mut Command) -> Ran {
    let child = command.spawn().unwrap();
    let has_stalled = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        !bench.read("pids").is_empty()
    });
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(has_stalled);
    assert_eq!(output.status.signal(), Some(Signal::TERM.as_raw()));
    assert_all_ended(bench);
    assert_eq!(bench.files(), ["log", "pids"]);
    Ran(output)
}

#[test]
fn a_signal_ends_the_command_and_keeps_the_best_rows() {
    for (stall_on, rows) in [(1, ""), (3, "pass: a x y b\nfail: b y x a\n")] {
        let bench = Bench::new();
        let script = stalling_on(stall_on, BUG);
        let ran = interrupted(&bench, &mut bench.command("--cover 2 a x y b", &script));
        assert!(ran.stderr().contains("--timeout SECONDS ends such runs. To run it again: "));
        assert_eq!(String::from_utf8(ran.0.stdout).unwrap(), rows);
    }
}

#[test]
fn a_signal_loses_no_failure_that_varies() {
    let bench = Bench::new();
    let names = format!("echo F:always; {}", failing_by("printf 'F:%s\n' $(seq 30)"));
    let mut command = bench.command("--failures F:(.+) --cover 2 a x b", &stalling_on(3, &names));
    let said = interrupted(&bench, &mut command).stderr();
    let open = format!("30 failures that only some rows had: {}\n", numbers(30).replace(' ', ", "));
    assert!(said.contains(&open) && said.contains(" sh b x a\n"), "{said}");
}

#[test]
#[ignore = "waits for over ten seconds"]
fn a_stuck_run_gets_one_note() {
    let ran = Bench::new().test("a b", &failing_by("sleep 12"));
    let said = ran.stderr();
    let [note, "permgen: 2 rows ran, and all passed"] = said.lines().collect::<Vec<_>>()[..] else {
        panic!("{said}")
    };
    assert!(note.contains("run 2 has taken 10 s") && note.contains("--timeout"), "{note}");
    assert!(note.ends_with(" sh b a"), "{note}");
}

#[test]
#[ignore = "waits for nine timeouts"]
fn the_summary_says_that_a_run_timed_out() {
    let ran = Bench::new().test("--timeout 1 --failures FAILED a b", &failing_by("sleep 600"));
    found(ran, &["b breaks 1 that runs after it: a (timed out)\n"]);
}

#[test]
fn the_command_has_the_signals_that_permgen_was_started_with() {
    for ignored in ["HUP", "XFSZ", "PIPE ALRM INT QUIT"] {
        let bench = Bench::new();
        let script = format!(
            "trap '' {ignored}; sh -c \"$1\" 3> direct; \"$0\" -n 1 --test \"$1\" a b 3> tested"
        );
        let probe = r#": "$@"; grep -E 'Sig(Ign|Blk)' /proc/self/status >&3"#;
        let ran = Command::new("sh").current_dir(&bench.0).with(["-c", &script, BINARY, probe]);
        assert_eq!(ran.noted("1 row ran"), "");
        // The signals from 32 on are the C library's own.
        let masks = |file| -> Vec<u64> {
            let mask = |line: &str| u64::from_str_radix(&line[8..], 16).unwrap() & 0x7fff_ffff;
            bench.read(file).lines().map(mask).collect()
        };
        assert_ne!(masks("direct")[1], 0);
        assert_eq!(masks("tested"), masks("direct"), "{ignored}");
    }
}
