//! Control characters in elements, commands and the names of failures.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

use super::Bench;
use crate::support::Run;

const ELEMENT: &[u8] = b"it's\x1b]0;title\x07\xc2\x9b\xff\r\\";

/// Each of `shells` runs the command of `to see it`, and must pass on the very same row.
fn replay_in(shells: &[&str]) {
    let bench = Bench::new();
    let script = r#"printf '%s|' "$@" >seen; [ "$1" = a ] || printf 'FAILED x\033]0;y\007\n'"#;
    std::fs::write(bench.0.path().join("check"), script).unwrap();
    for command in ["sh check", "X='\x1b' sh check", "sh check \"$@\" # \x1b[2J"] {
        let mut search = bench.command("--failures FAILED.(.*) a", command);
        let ran = search.with([OsStr::from_bytes(ELEMENT)]);
        let said = String::from_utf8(ran.0.stderr).unwrap();
        assert!(!said.replace('\n', "").contains(char::is_control), "{said:?}");
        assert!(ran.0.stdout.starts_with(br"failure: x\u{1b}]0;y\u{7}"));

        let (_, rest) = said.split_once("to see it: ").unwrap();
        let line = rest.lines().next().unwrap();
        for shell in shells {
            let seen = bench.0.path().join("seen");
            std::fs::remove_file(&seen).unwrap();
            Command::new(shell).current_dir(&bench.0).with(["-c", line]).bytes();
            assert!(std::fs::read(seen).unwrap().starts_with(&[ELEMENT, b"|"].concat()), "{line}");
        }
    }
}

#[test]
fn a_command_to_copy_has_no_control_character_and_still_runs() {
    replay_in(&["sh"]);
}

#[test]
#[ignore = "needs dash, bash, zsh and fish"]
fn every_shell_runs_a_command_with_escapes() {
    replay_in(&["dash", "bash", "zsh", "fish"]);
}
