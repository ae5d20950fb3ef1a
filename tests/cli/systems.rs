//! What each operating system does in its own way. These run on all of them.

use std::io::Read;

use crate::support::{Ran, Run, permgen};

/// Only on Windows can `sh` be missing, and `--test` is then refused.
fn lacks_sh() -> bool {
    let is_missing = std::process::Command::new("sh").args(["-c", ":"]).status().is_err();
    if is_missing {
        permgen("--test true a b").run().refused(&["cannot start sh", "Git Bash"]);
    }
    is_missing
}

#[test]
fn a_closed_pipe_ends_the_run_in_silence() {
    let mut child = permgen("-c abcdefghijklmnop").spawn().unwrap();
    let mut row = [0; 17];
    child.stdout.take().unwrap().read_exact(&mut row).unwrap();
    assert_eq!(&row, b"abcdefghijklmnop\n");
    assert_eq!(Ran(child.wait_with_output().unwrap()).text(), "");
}

#[test]
fn elements_reach_a_command_unchanged() {
    if lacks_sh() {
        return;
    }
    let elements = ["it's", "*", r"a\\b\", "\"c d\"", "{e,f}", "~", "%PATH%", "東京"];
    for script in [r#"printf '%s\n' "$@" >log"#, r#"cat "$PERMGEN_ROW" >log"#] {
        let folder = tempfile::tempdir().unwrap();
        let ran = permgen("-n 1 --test").arg(script).current_dir(&folder).with(elements);
        assert_eq!(ran.noted("1 row ran"), "");
        let log = std::fs::read_to_string(folder.path().join("log")).unwrap();
        assert_eq!(log, elements.join("\n") + "\n");
    }
}

#[test]
fn a_command_that_hangs_is_ended() {
    if lacks_sh() {
        return;
    }
    for flag in ["", "--same-output", "--failures FAILED"] {
        let ran =
            permgen(&format!("{flag} --timeout 0.2 a b --test")).with([r#": "$@"; sleep 600"#]);
        ran.refused(&["every row fails", "Raise --timeout"]);
    }
}

#[test]
fn the_row_file_is_spelt_as_in_sh() {
    for script in ["check %PERMGEN_ROW%", "check $env:PERMGEN_ROW"] {
        permgen("a b --test").with([script]).refused(&[r#""$PERMGEN_ROW""#]);
    }
}

#[cfg(windows)]
#[test]
fn rows_that_windows_cannot_pass_are_refused() {
    permgen("--test true").fed(b"\xff\nb").refused(&["not UTF-8", "$PERMGEN_ROW"]);
    permgen("--test true").fed("a".repeat(33_000) + "\nb").refused(&["too long", "$PERMGEN_ROW"]);
}
