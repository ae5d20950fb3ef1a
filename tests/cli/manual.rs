//! Help, the generated files, and the examples in the docs.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use permgen::Algorithm;

use crate::support::{Run, bash, text};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

#[test]
fn generated_files_are_current() {
    for (args, path) in [
        ("--completions bash", "completions/permgen.bash"),
        ("--completions zsh", "completions/_permgen"),
        ("--completions fish", "completions/permgen.fish"),
        ("--completions powershell", "completions/_permgen.ps1"),
        ("--completions elvish", "completions/permgen.elv"),
        ("--man", "docs/permgen.1"),
    ] {
        assert!(read(path) == text(args), "stale: run `cargo run -- {args} > {path}`");
    }
}

#[test]
fn the_summary_is_short_and_no_flag_is_undocumented() {
    let (summary, help, usage) = (text("-h"), text("--help"), read("docs/usage.md"));
    assert!(summary.lines().count() <= 32 && summary.lines().all(|line| line.len() <= 80));
    let (flags, examples) = help.split_once("\nExamples:\n").unwrap();
    assert!(examples.contains("permgen a b c"));
    let definitions =
        flags.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    let names = definitions
        .filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--")))
        .collect_vec();
    assert!(names.len() > 25);
    for name in names.into_iter().filter(|&name| name != "--version") {
        assert!(summary.contains(name) && usage.contains(name), "{name}");
    }
}

#[test]
fn the_summarys_example_and_default_order_are_true() {
    let summary = text("-h");
    let example = summary.lines().find_map(|line| line.strip_prefix("Example: permgen ")).unwrap();
    let (args, rows) = example.split_once('(').unwrap();
    assert_eq!(text(args).lines().join(", ") + ")", rows);
    let (before, _) = summary.split_once(" (default)").unwrap();
    let default = before.split(' ').next_back().unwrap();
    assert_eq!(text(&format!("-a {default} -c abcde")), text("-c abcde"));
}

#[test]
fn the_table_of_algorithms_is_true() {
    let page = read("docs/algorithms.md");
    for algorithm in Algorithm::ALL {
        let first_rows = text(&format!("-a {algorithm} -n 8 -c abcd")).lines().join(" ");
        let stats = text(&format!("-a {algorithm} --stats -c abcdefgh"));
        let figures = stats
            .lines()
            .skip(2)
            .map(|line| format!("{:.3}", line.split_once(' ').unwrap().1.parse::<f64>().unwrap()))
            .join(" | ");
        let line = format!("| `{algorithm}` | `{first_rows}` | {figures} |");
        assert!(page.contains(&line), "missing: {line}");
    }
}

/// In a `console` block, lines that start with `$ ` or `> ` are typed and the others are printed.
#[test]
#[ignore = "needs bash, jq, patch and GNU parallel"]
fn every_example_prints_what_is_shown() {
    let docs = fs::read_dir(Path::new(ROOT).join("docs"))
        .unwrap()
        .map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let mut blocks = 0;
    for page in docs.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]) {
        let folder = tempfile::tempdir().unwrap();
        for block in
            read(&page).split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0)
        {
            let (typed, printed): (Vec<&str>, Vec<&str>) =
                block.lines().partition(|line| line.starts_with("$ ") || line.starts_with("> "));
            let script =
                format!("exec 2>&1\n{}\ntrue", typed.iter().map(|line| &line[2..]).join("\n"));
            let output =
                bash(&script, folder.path()).env("PARALLEL_HOME", folder.path()).run().text();
            assert_eq!(output.lines().collect_vec(), printed, "{page}:\n{block}");
            blocks += 1;
        }
    }
    assert!(blocks > 10);
}

#[test]
#[ignore = "needs bash"]
fn every_example_in_the_help_runs() {
    let (help, folder) = (text("--help"), tempfile::tempdir().unwrap());
    let songs = (0..30).map(|song| format!("{song},{}\n", song % 10)).join("");
    for (name, text) in [
        ("words.txt", "on\nat\n"),
        ("tests.txt", "a\nb\nc\n"),
        ("songs.csv", &format!("title,artist\n{songs}")),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let examples = help
        .split_once("\nExamples:\n")
        .unwrap()
        .1
        .lines()
        .filter(|line| line.starts_with("  permgen"));
    // The recipe for pytest has a test of its own.
    for example in examples.map(|example| example.replace("pytest -q", "true")) {
        let ran = bash(&format!("set -o pipefail; {example}"), folder.path()).run();
        assert!(
            ran.0.status.success() && (!ran.0.stdout.is_empty() || example.contains("--test")),
            "{example}"
        );
    }
}

#[test]
#[ignore = "needs bash and mandoc"]
fn mandoc_finds_no_fault() {
    assert_eq!(bash("mandoc -Tlint -Wwarning docs/permgen.1", Path::new(ROOT)).run().text(), "");
}
