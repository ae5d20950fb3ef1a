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
        permgen(flags).fed(utf16(saved, u16::to_le_bytes)).refused(&["NUL", "utf-16le"]);
        permgen(flags).fed(utf16(saved, u16::to_be_bytes)).refused(&["NUL", "utf-16be"]);
    }
    assert_eq!(read("--encoding windows-1252", b"caf\xe9\n\x80"), r#"["café","€"]"#);
    assert_eq!(permgen("-n 1").fed(b"caf\xe9\nx").bytes(), b"caf\xe9 x\n");
}

#[test]
fn the_byte_order_is_told_from_where_the_nuls_are() {
    // The first NUL is the low byte of U+4E00.
    let list = "一\ntwo\n";
    permgen("").fed(utf16(list, u16::to_be_bytes)).refused(&["utf-16be"]);
    permgen("").fed(utf16(list, u16::to_le_bytes)).refused(&["utf-16le"]);
    permgen("--encoding utf-16").fed(utf16(list, u16::to_be_bytes)).refused(&["utf-16be"]);
}

#[test]
fn white_space_at_the_ends_of_a_line_is_noted_or_trimmed() {
    let input = "a\r\n\r\n b\rc\u{a0}\t\n";
    let ran = permgen("-n 1 -s |").fed(input);
    assert_eq!(
        ran.noted("line 3, ' b', keeps the white space at its ends. -I trimmed"),
        "a| b|c\u{a0}\t\n"
    );
    assert_eq!(read("-I trimmed", input), r#"["a","b","c"]"#);
    assert_eq!(read("-I trimmed", " café\nNew York \n \n東京"), LIST);
    assert_eq!(permgen("-n 1 -I trimmed").fed(b"\xe9 \n\tx").bytes(), b"\xe9 x\n");
}

#[test]
fn a_row_or_a_column_of_cells_is_the_clean_list() {
    for saved in [
        "café\nNew York\n東京",
        "café,New York,東京\n",
        "café;New York;東京",
        "café\tNew York\t東京\t\n",
        "\u{feff}\"café\"\r\n\"New York\"\r\n\"\"\r\n\"東京\"\r\n",
        ";;\r\n;café;\r\n;;\r\n;\"New York\";\r\n; ;\r\n;東京;\r\n",
        ",,\r,café,,New York,東京\r\r",
        "sep=|\r\ncafé|New York|東京\r\n",
    ] {
        assert_eq!(read("-I csv", saved), LIST, "{saved:?}");
        let marked = format!("\u{feff}{}", saved.trim_start_matches('\u{feff}'));
        assert_eq!(read("-I csv", utf16(&marked, u16::to_le_bytes)), LIST, "{saved:?}");
    }
    assert_eq!(read("-I csv", "\"a,b\";5\" disk;\"\"\"\nx\""), r#"["a,b","5\" disk","\"\nx"]"#);
    assert_eq!(permgen("-I csv -n 1").fed("1,5;2").noted("sep=;"), "1 5;2\n");
    assert_eq!(permgen("-I csv -n 1").fed("a, b").noted("' b'"), "a  b\n");
    for (input, cause) in [
        ("a,b\nc\n", "several rows and columns"),
        ("a;\n;b\n", "several rows and columns"),
        ("a\n\"b\nc\n", "never closed"),
        ("\"New\" York,b", "closing quote"),
        (&"a,".repeat(1_000_001), "1,000,000"),
    ] {
        permgen("-I csv").fed(input).refused(&[cause]);
    }
}

#[test]
fn one_line_and_no_line_get_a_note() {
    for (line, format) in [("a,b,c", "csv"), ("a;b", "csv"), ("a b", "words"), ("[1,2]", "json")] {
        assert_eq!(permgen("").fed(line).noted(&format!("-I {format}")), format!("{line}\n"));
    }
    for (flags, empty) in [("", ""), ("", "\u{feff}\r\n"), ("-I csv", ",,\n"), ("-I nul", "")] {
        assert_eq!(permgen(flags).fed(empty).noted("no elements"), "\n");
    }
    assert_eq!(permgen("-I json").fed("[]").text(), "\n");
}

#[cfg(unix)]
#[test]
fn a_non_blocking_input_is_waited_for() {
    for (args, output) in [("-n 1", "b a\n"), ("--rank - -r 1 a b", "1\n0\n")] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        rustix::io::ioctl_fionbio(&reader, true).unwrap();
        let child = permgen(args).stdin(reader).spawn().unwrap();
        for line in ["b\n", "a\n"] {
            std::thread::sleep(std::time::Duration::from_millis(50));
            writer.write_all(line.as_bytes()).unwrap();
        }
        drop(writer);
        assert_eq!(Ran(child.wait_with_output().unwrap()).text(), output);
    }
}

#[test]
fn words_and_nul() {
    assert_eq!(read("-I words", " a\tb\r\n\nc\u{3000}d "), r#"["a","b","c","d"]"#);
    assert_eq!(read("-I nul", "\u{feff}a\r\n\0\0 b"), "[\"\u{feff}a\\r\\n\",\"\",\" b\"]");
    assert_eq!(read("-I nul", "a\0"), r#"["a"]"#);
    permgen("-I words").fed("a\0b").refused(&["-I nul", "--encoding"]);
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
    // Conjuncts are single clusters only from Unicode 15.1 on.
    assert_eq!(text("-n 1 -s | -c क्षत्रिय"), "क्ष|त्रि|य\n");
    assert_eq!(text("-n 1 -f shell -c ab"), "a b\n");
}

#[test]
fn arguments() {
    assert_eq!(text("-3 -2.5 x -n 1 -s ->"), "-3->-2.5->x\n");
    assert_eq!(text("-.5 -un 1 -1e-5 -s -.1 -2E+3 -1/2"), "-.5-.1-1e-5-.1-2E+3-.1-1/2\n");
    assert_eq!(text("--before -.5 - - -.5 --separator=, -n1"), "-.5,-\n");
    refused("a b -s", &["--separator", "required"]);
    refused("a -1x", &["-1"]);
    assert_eq!(text("-n 1 -- -v --help"), "-v --help\n");
    assert_eq!(permgen("-f jsonl").with(["", ""]).text(), "[\"\",\"\"]\n".repeat(2));
    assert_eq!(permgen("--").fed("a\nb").text(), "\n");
    assert_eq!(permgen("-s -- --").fed("a\nb").text(), "\n");
    assert_eq!(permgen("-n 1 -s --").fed("a\nb").text(), "a--b\n");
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
fn a_million_elements_are_the_limit() {
    for (format, element) in [("words", "y "), ("nul", "\0"), ("csv", "y,")] {
        let fed = |times| permgen(&format!("-I {format} -r 1 --count")).fed(element.repeat(times));
        assert_eq!(fed(1_000_000).text(), "1000000\n");
        fed(1_000_001).refused(&["1,000,000"]);
    }
}

#[test]
fn endless_input_is_cut_short() {
    for (flags, unit, limit) in [
        ("", "y\n", "1,000,000"),
        ("", "y", "64 MiB"),
        ("", "\n", "64 MiB"),
        ("", "\0", "NUL"),
        ("-I words", "y ", "64 MiB"),
        ("-I nul", "\0", "64 MiB"),
        ("-I json", " ", "64 MiB"),
        ("-I csv", ",", "64 MiB"),
    ] {
        let mut child = permgen(flags).stdin(Stdio::piped()).spawn().unwrap();
        let (mut stdin, piece) = (child.stdin.take().unwrap(), unit.repeat(1 << 16));
        while stdin.write_all(piece.as_bytes()).is_ok() {}
        Ran(child.wait_with_output().unwrap()).refused(&[limit]);
    }
}
