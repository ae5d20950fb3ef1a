//! `--each`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use itertools::Itertools;

use crate::support::{Ran, Run, permgen, refused};

const WORDS: [&str; 12] = [
    "ab",
    "noon",
    "café",
    "x",
    "abba",
    "deed",
    "a b",
    "東京都",
    "letter",
    "coffee",
    "abcdefg",
    "ba",
];

/// What the command prints for each line in turn. `source` gives the flags that pass it a line.
fn one_by_one(flags: &str, lines: &[&str], source: impl Fn(&str) -> Vec<String>) -> String {
    let run = |(line, nth): (&&str, u64)| {
        let flags = flags.replace("SEED", &(u64::MAX - 2).wrapping_add(nth).to_string());
        String::from_utf8(permgen(&flags).args(source(line)).fed(line).0.stdout).unwrap()
    };
    lines.iter().zip(0..).map(run).join("")
}

#[test]
fn the_output_is_that_of_the_command_on_each_line() {
    let sentences =
        ["one two three", "a bb a", "x", "the quick brown fox jumps over", "bb a bb", "é e f"];
    let arrays =
        [r#"[1, "1", 1]"#, "[]", r#"["1", 1, {"a": 2}]"#, r#"["a","b","c","a"]"#, r#"[2,"x",2]"#];
    for flags in [
        "",
        "-u",
        "-u --sort -a reverse-colex",
        "-a sjt --number",
        "-r 3",
        "-r 0- -f jsonl -n 900",
        "-n 2 -f csv -s ;",
        "--count -u",
        "--sample 3 --seed SEED --number",
        "--derange --max-run 1",
        "-u --max-run 1 --prefix <",
        "--repeat -r 3",
        "--combinations -r 2-4 -u",
        "--circular --reversible -f shell",
    ] {
        for (format, lines) in [("chars", &WORDS[..]), ("words", &sentences), ("json", &arrays)] {
            let source = |line: &str| {
                ["-c", line, "-I", format][if format == "chars" { 0..2 } else { 2..4 }]
                    .iter()
                    .map(|word| word.to_string())
                    .collect()
            };
            let expected = one_by_one(flags, lines, source);
            for level in ["avx512", "avx2", "none"] {
                let flags = format!(
                    "--each {format} {}",
                    flags.replace("SEED", &(u64::MAX - 2).to_string())
                );
                let output =
                    permgen(&flags).env("PERMGEN_SIMD", level).fed(lines.join("\n \n")).text();
                assert!(output == expected, "{flags} with {level}");
            }
        }
    }
}

#[test]
fn long_lines_and_long_runs_come_between_short_ones() {
    let long = "ab".repeat(300_000);
    let lines = ["ab", &long, "abcdefghijkl", "ba", "abcdefghijklm"];
    let expected = one_by_one(
        "-n 3 -I words -s ,",
        &lines.map(|line| line.chars().join(" ")).each_ref().map(String::as_str),
        |_| Vec::new(),
    );
    assert!(permgen("--each chars -n 3 -s ,").fed(lines.join("\n")).text() == expected);
    let lines = ["abcdefghi", "ab", "ihgfedcba"];
    let expected =
        one_by_one("-r 4 --repeat -n 5000", &lines, |line| vec!["-c".into(), line.into()]);
    assert!(permgen("--each chars -r 4 --repeat -n 5000").fed(lines.join("\n")).text() == expected);
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let marked = "\u{feff}éa\r\n\r\nbc";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    for (flags, saved) in [
        ("", marked.into()),
        ("", "éa\rbc\r".into()),
        ("", utf16(u16::to_le_bytes)),
        ("", utf16(u16::to_be_bytes)),
        ("--encoding latin1", b"\xe9a\nbc\n".to_vec()),
    ] {
        assert_eq!(permgen(&format!("--each chars {flags}")).fed(saved).text(), "éa\naé\nbc\ncb\n");
    }
}

#[test]
fn rows_are_written_before_the_input_ends() {
    let mut child = permgen("--each chars").stdin(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    for (typed, rows) in [("a\n", &["a"][..]), ("bc\r", &["bc", "cb"]), ("\nd\ne", &["d"])] {
        child.stdin.as_mut().unwrap().write_all(typed.as_bytes()).unwrap();
        assert_eq!(lines.by_ref().take(rows.len()).collect_vec(), rows);
    }
    drop(child.stdin.take());
    assert_eq!(lines.collect_vec(), ["e"]);
    Ran(child.wait_with_output().unwrap()).bytes();
}

#[test]
fn a_bad_line_is_named_after_the_rows_of_the_earlier_ones() {
    for (flags, bad, cause) in [
        ("chars", &b"\xff"[..], "UTF-8"),
        ("chars", b"a\0", "NUL"),
        ("chars --encoding utf-8", b"\xff", "not valid UTF-8"),
        ("chars --gap 1 --random --approximate --seed 1 -n 1", b"aa", "too frequent"),
        ("chars", &vec![b'a'; 1_000_001], "1,000,000"),
        ("words", &vec![b'a'; (64 << 20) + 1], "64 MiB"),
    ] {
        let ran = permgen(&format!("--each {flags}")).fed([b"x\r\n\r\n", bad, b"\ny\n"].concat());
        let message = ran.stderr();
        assert!(message.contains("line 3: ") && message.contains(cause), "{message}");
        assert_eq!((ran.0.status.code(), &ran.0.stdout[..]), (Some(2), &b"x\n"[..]));
    }
    permgen("--each json").fed("{}").refused(&["line 1", "object"]);
    permgen("--each json").fed(r#"["\n"]"#).refused(&["line 1", "newline"]);
}

#[test]
fn flags_that_need_one_set_of_elements_are_refused() {
    for flags in [
        "--before a b",
        "--skip 1",
        "--shard 1/2",
        "--rank a",
        "--stats",
        "--cover 2",
        "-f json",
        "a",
        "-c a",
        "-I words",
    ] {
        refused(&format!("--each chars {flags}"), &["--each"]);
    }
    refused("--each chars -u -a heap", &["--algo lex"]);
    assert_eq!(permgen("--each chars").fed("").text(), "");
    assert_eq!(permgen("--each chars -n 1").fed("a\nb \n c").noted("line 2, 'b '"), "a\nb \n c\n");
}

#[test]
fn progress_goes_by_how_much_of_the_file_is_read() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("words"), "abcdefgh\n".repeat(1000)).unwrap();
    let mut child = permgen("--each chars -p -i words").current_dir(&folder).spawn().unwrap();
    // A tenth of the rows is read, and then the pipe stays full until progress is shown.
    let mut tenth = std::io::Read::take(child.stdout.as_mut().unwrap(), 100 * 40_320 * 9);
    std::io::copy(&mut tenth, &mut std::io::sink()).unwrap();
    let mut line = String::new();
    std::io::BufRead::read_line(
        &mut std::io::BufReader::new(child.stderr.as_mut().unwrap()),
        &mut line,
    )
    .unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(line.contains(" 10.") && line.contains("% ") && line.contains("left"), "{line}");
}
