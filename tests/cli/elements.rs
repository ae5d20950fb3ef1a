//! Where elements come from, however they were saved.

use std::io::Write;
use std::process::Stdio;

use crate::support::{Ran, Run, permgen, refused, text};

/// The elements read from `input`, as a JSON row.
#[track_caller]
fn read(flags: &str, input: impl AsRef<[u8]>) -> String {
    permgen(&format!("-f jsonl -n 1 {flags}")).fed(input).text().trim_end().to_owned()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const LIST: &str = r#"["café","New York","東京"]"#;

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    for (flags, saved) in
        [("", "café\nNew York\n東京\n"), ("-I json", "[\n\"café\",\n\"New York\",\n\"東京\"\n]\n")]
    {
        let (crlf, marked) = (saved.replace('\n', "\r\n"), format!("\u{feff}{saved}"));
        for form in [
            saved,
            saved.trim_end(),
            &crlf,
            &saved.replace('\n', "\r"),
            &saved.replace('\n', "\n\n  \n"),
            &marked,
        ] {
            assert_eq!(read(flags, form), LIST, "{form:?}");
        }
        assert_eq!(read(flags, utf16(&marked, u16::to_le_bytes)), LIST);
        assert_eq!(read(flags, utf16(&marked, u16::to_be_bytes)), LIST);
        assert_eq!(
            read(&format!("{flags} --encoding utf-16"), utf16(&marked, u16::to_be_bytes)),
            LIST
        );
        assert_eq!(
            read(&format!("{flags} --encoding utf-16le"), utf16(&crlf, u16::to_le_bytes)),
            LIST
        );
        permgen(flags).fed(utf16(saved, u16::to_le_bytes)).refused(&["NUL", "--encoding"]);
    }
    assert_eq!(read("--encoding windows-1252", b"caf\xe9\n\x80"), r#"["café","€"]"#);
    assert_eq!(permgen("-n 1").fed(b"caf\xe9\n x ").bytes(), b"caf\xe9  x \n");
}

#[test]
fn words_and_nul() {
    assert_eq!(read("-I words", " a\tb\r\n\nc\u{3000}d "), r#"["a","b","c","d"]"#);
    assert_eq!(read("-I nul", "\u{feff}a\r\n\0\0 b"), "[\"\u{feff}a\\r\\n\",\"\",\" b\"]");
    assert_eq!(read("-I nul", "a\0"), r#"["a"]"#);
    permgen("-I words").fed("a\0b").refused(&["-I nul", "--encoding"]);
    assert_eq!(permgen("").fed("a b,c\n").noted("-I words"), "a b,c\n");
}

#[test]
fn json_items_keep_their_type_and_spelling() {
    let input = r#"[ 1.50, 1e400, "1", "\u00e9 \"", {"z": [1, 2], "a": " \" ]"}, null ]"#;
    assert_eq!(read("-I json", input), r#"[1.50,1e400,"1","é \"",{"z":[1,2],"a":" \" ]"},null]"#);
    assert_eq!(
        permgen("-I json -n 1 -s |").fed(input).text(),
        "1.50|1e400|1|é \"|{\"z\":[1,2],\"a\":\" \\\" ]\"}|null\n"
    );
    assert_eq!(permgen("-I json -u --count").fed(r#"[1, "1", "\u0031"]"#).text(), "3\n");
    assert_eq!(read("-I json --sort", r#"["b", 10, "9"]"#), r#"[10,"9","b"]"#);
}

#[test]
fn chars_are_grapheme_clusters() {
    assert_eq!(text("-n 1 -s | -c e\u{301}🇯🇵👨‍👩‍👧x"), "e\u{301}|🇯🇵|👨‍👩‍👧|x\n");
    assert_eq!(text("-n 1 -f shell -c ab"), "a b\n");
}

#[test]
fn arguments() {
    assert_eq!(text("-3 -2.5 x -n 1 -s ->"), "-3->-2.5->x\n");
    assert_eq!(text("-n 1 -- -v --help"), "-v --help\n");
    assert_eq!(permgen("-f jsonl").with(["", ""]).text(), "[\"\",\"\"]\n".repeat(2));
    assert_eq!(permgen("--").fed("a\nb").text(), "\n");
    assert_eq!(permgen("-s -- --").fed("a\nb").text(), "\n");
    assert_eq!(permgen("-n 1 -s --").fed("a\nb").text(), "a--b\n");
    assert_eq!(permgen("").fed("").text(), "\n");
    refused("a -v", &["-- -v"]);
    refused("a -c bc", &["--chars", "one source"]);
    refused("a -I words", &["--input-format"]);
}

#[test]
fn files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("list");
    permgen("-i").with([&path]).refused(&["cannot open", "list"]);
    permgen("-i").with([folder.path()]).refused(&["is a directory"]);
    std::fs::write(&path, "a\nb\n").unwrap();
    assert_eq!(permgen("-i").with([&path]).text(), "a b\nb a\n");
    assert_eq!(permgen("-i -").fed("a\nb\n").text(), "a b\nb a\n");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let nested = |depth: usize| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(read("-I json", nested(128)), nested(128));
    for (input, cause) in [
        (nested(129), "128"),
        ("[".repeat(5_000_000), "128"),
        (r#"{"a": [1]}"#.into(), "an object"),
        ("[1,\n2,]".into(), "line 2"),
        ("[1] [2]".into(), "one array"),
        ("7".into(), "array"),
        (" ".into(), "no JSON"),
        (r#"["a", "\ud800"]"#.into(), "item 2"),
        (format!("[{}0]", "0,".repeat(1_000_000)), "1,000,000"),
    ] {
        permgen("-I json").fed(input).refused(&[cause]);
    }
    permgen("-I json").fed(b"[\"caf\xe9\"]").refused(&["byte 6", "--encoding"]);
    permgen("--encoding utf-8").fed(b"ok\ncaf\xe9\n").refused(&["byte 7", "UTF-8"]);
    permgen("").fed(b"\xff\xfe\0\0a\0\0\0").refused(&["UTF-32"]);
    refused("--encoding klingon", &["unknown encoding", "windows-1252"]);
}

#[test]
fn endless_input_is_cut_short() {
    for (flags, unit, limit) in [
        ("", "y\n", "1,000,000"),
        ("", "y", "64 MiB"),
        ("", "\n", "64 MiB"),
        ("", "\0", "NUL"),
        ("-I words", "y ", "1,000,000"),
        ("-I nul", "\0", "1,000,000"),
        ("-I json", " ", "64 MiB"),
    ] {
        let mut child = permgen(flags).stdin(Stdio::piped()).spawn().unwrap();
        let (mut stdin, piece) = (child.stdin.take().unwrap(), unit.repeat(1 << 16));
        while stdin.write_all(piece.as_bytes()).is_ok() {}
        Ran(child.wait_with_output().unwrap()).refused(&[limit]);
    }
}
