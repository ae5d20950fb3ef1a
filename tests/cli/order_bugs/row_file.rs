//! `$PERMGEN_ROW`: rows as files.

use std::process::Command;

use super::{Bench, found};
use crate::support::{Run, permgen};

#[test]
fn a_row_may_be_too_long_for_arguments() {
    let name = |number: usize| format!("tests/{}.py::test_{number}_", "long".repeat(25));
    let names: String = (0..30_000).map(|number| name(number) + "\n").collect();
    let script =
        r#"[ "$(grep -o -e _29000_ -e _17_ "$PERMGEN_ROW" | tr -d '\n')" != _29000__17_ ]"#;
    let bench = Bench::new();
    let (early, late) = (name(17), name(29_000));
    let rows = found(bench.command("--cover 2", script).fed(names), &[]);
    assert_eq!(rows, format!("pass: {early} {late}\nfail: {late} {early}\n"));
    assert!(bench.files().is_empty());
}

#[test]
fn the_file_is_private_and_replaces_the_arguments_unless_they_are_mentioned() {
    for (script, log) in [
        (r#"{ echo $#; cat "${PERMGEN_ROW}"; } >log"#, "0\na\nb\n"),
        (r#"echo "$@" | cat - "$PERMGEN_ROW" >log"#, "a b\na\nb\n"),
        (r#"sh -c 'cat "$PERMGEN_ROW" "$@"' sh >log"#, "a\nb\n"),
        (r#"ls -l "$PERMGEN_ROW" | cut -c1-10 >log"#, "-rw-------\n"),
        ("echo $PERMGEN_ROWS >log", "a b\n"),
    ] {
        let bench = Bench::new();
        assert_eq!(bench.test("-n 1 a b", script).noted("1 row ran"), "");
        assert_eq!(
            (bench.read("log"), bench.files()),
            (log.into(), vec!["log".into()]),
            "{script}"
        );
    }
    permgen("a b --test").with(["true # $PERMGEN_ROW"]).refused(&["comment"]);
    permgen("-f json --test").with(["cat $PERMGEN_ROW", "a\nb", "c"]).refused(&["newline"]);
}

#[test]
fn the_line_that_runs_the_failing_row_works_as_printed() {
    let bench = Bench::new();
    let script = r#"cat "$PERMGEN_ROW" >log; [ "$(head -n 1 "$PERMGEN_ROW")" = "it's" ]"#;
    let message = bench.command("", script).with(["it's", "a %s"]).stderr();
    let line = message.split_once("again: ").unwrap().1;
    std::fs::remove_file(bench.0.path().join("log")).unwrap();
    let mut shell = Command::new("sh");
    let again = shell.current_dir(&bench.0).env("TMPDIR", bench.0.path()).with(["-c", line]);
    assert_eq!((again.0.status.code(), bench.read("log")), (Some(1), "a %s\nit's\n".into()));
}
