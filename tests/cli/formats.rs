//! The exact bytes of each output format.

use crate::support::{Run, permgen, refused, text};

#[test]
fn each_format_plain_numbered_and_empty() {
    let table = [
        ("text", "a b\nb a\n", "0\ta b\n1\tb a\n", "\n", "0\t\n"),
        (
            "jsonl",
            "[\"a\",\"b\"]\n[\"b\",\"a\"]\n",
            "{\"index\":\"0\",\"row\":[\"a\",\"b\"]}\n{\"index\":\"1\",\"row\":[\"b\",\"a\"]}\n",
            "[]\n",
            "{\"index\":\"0\",\"row\":[]}\n",
        ),
        (
            "json",
            "[\n[\"a\",\"b\"],\n[\"b\",\"a\"]\n]\n",
            "[\n{\"index\":\"0\",\"row\":[\"a\",\"b\"]},\n{\"index\":\"1\",\"row\":[\"b\",\"a\"]}\n]\n",
            "[\n[]\n]\n",
            "[\n{\"index\":\"0\",\"row\":[]}\n]\n",
        ),
        ("csv", "a,b\nb,a\n", "0,a,b\n1,b,a\n", "\n", "0\n"),
        ("csv-raw", "a,b\nb,a\n", "0,a,b\n1,b,a\n", "\n", "0\n"),
        ("shell", "a b\nb a\n", "0 a b\n1 b a\n", "\n", "0\n"),
        ("nul", "a\0b\0b\0a\0", "0\0a\0b\x001\0b\0a\0", "", "0\0"),
    ];
    for (format, plain, numbered, empty, empty_numbered) in table {
        let outputs = ["", "--number", "-r 0", "-r 0 --number"]
            .map(|flags| text(&format!("-f {format} {flags} a b")));
        assert_eq!(outputs, [plain, numbered, empty, empty_numbered]);
        assert_eq!(
            text(&format!("-f {format} -n 0 a b")),
            if format == "json" { "[]\n" } else { "" }
        );
    }
}

#[test]
fn json_stays_valid_across_buffers_and_lengths() {
    let rows: Vec<Vec<String>> = serde_json::from_str(&text("-f json -r 0-8 -c abcdefgh")).unwrap();
    assert_eq!(rows.len(), 109_601);
}

#[test]
fn the_index_comes_after_the_prefix() {
    assert_eq!(text("-n 1 --number --prefix < --suffix > -s , a b"), "<0\ta,b>\n");
    assert_eq!(
        permgen("-n 1 --number -f shell --suffix ;").with(["--prefix", "run ", "it's", ""]).text(),
        "run 0 'it'\\''s' '';\n"
    );
}

#[test]
fn csv_quotes_and_guards() {
    let cells = ["--", "a,b", "\"", "", "x\ny", "=1+1", "-v", "-2.5", "+1e3", "@a", "-inf", "a;b"];
    assert_eq!(
        permgen("-n 1 -f csv-raw").with(cells).text(),
        "\"a,b\",\"\"\"\",,\"x\ny\",=1+1,-v,-2.5,+1e3,@a,-inf,a;b\n"
    );
    assert_eq!(
        permgen("-n 1 -f csv -s ;").with(cells).noted("csv-raw"),
        "a,b;\"\"\"\";;\"x\ny\";'=1+1;'-v;-2.5;+1e3;'@a;'-inf;\"a;b\"\n"
    );
    assert_eq!(permgen("-f csv").with([""]).text(), "\"\"\n");
    assert_eq!(permgen("-f csv-raw").with(["a\r"]).text(), "\"a\r\"\n");
}

#[test]
fn csv_lets_no_formula_through() {
    let row = |flags: &str, cell: &str| {
        let ran = permgen(&format!("-I json {flags}")).fed(serde_json::to_string(&[cell]).unwrap());
        String::from_utf8(ran.0.stdout).unwrap()
    };
    for sign in ["=", "+", "-", "@", "\t", "\0", "＝", "＋", "－", "＠"] {
        assert_eq!(row("-f csv", &format!("{sign}A1")), format!("'{sign}A1\n"));
    }
    assert_eq!(row("-f csv", "\n=1+1"), "\"'\n=1+1\"\n");
    assert_eq!(row("-f csv", "\r=1+1"), "\"'\r=1+1\"\n");
    for (flags, cell) in [("", "a;=1+1"), ("", "a\t@x"), ("", "a;b;＝1"), ("-s ;", "a,=1+1")] {
        assert_eq!(row(&format!("-f csv {flags}"), cell), format!("\"{cell}\"\n"));
        assert_eq!(row(&format!("-f csv-raw {flags}"), cell), format!("{cell}\n"));
    }
    assert_eq!(row("-f csv", "a;-1;b=c"), "a;-1;b=c\n");
}

#[test]
fn csv_hides_no_formula_from_a_spreadsheet_that_splits_elsewhere() {
    for (element, cell) in [
        ("a;=1+1;", "\"a;'=1+1;\""),
        ("a\t@x", "\"a\t'@x\""),
        ("a\r\n-x\n\n+y", "\"a\r\n'-x\n\n'+y\""),
        ("=a;=b", "\"'=a;'=b\""),
        ("a;\"=1", "\"a;'\"\"=1\""),
        ("a;-1,5+A1;", "\"a;'-1,5+A1;\""),
        ("a;-1", "\"a;'-1\""),
        ("-1,2,3", "\"'-1,2,3\""),
    ] {
        let row = permgen("-f csv -n 1 -- b").with([element]).noted("formula");
        assert_eq!(row, format!("b,{cell}\n"));
    }
    assert_eq!(permgen("-f csv --number a;=1").run().noted("formula"), "0,\"a;'=1\"\n");
    let harmless = permgen("-f csv -n 1 -- b a,=1 a;-1;c -1,234.5").run().text();
    assert_eq!(harmless, "b,\"a,=1\",a;-1;c,\"-1,234.5\"\n");
}

#[test]
fn shell_words_hold_nothing_that_fish_would_read_as_an_escape() {
    assert_eq!(
        permgen("-n 1 -f shell").with([r"a\", r"\\b", r"\'", r"c\d", "%self", "50%"]).text(),
        concat!(r"'a'\\'' ''\\'\b' ''\\''\''' 'c\d' '%self' 50%", "\n")
    );
}

#[test]
fn an_element_that_does_not_fit_is_refused_by_its_position_in_the_input() {
    permgen("--sort").with(["z", "a\nb"]).refused(&["element 2", "newline", "-f jsonl"]);
    permgen("-f shell").with(["a\nb"]).refused(&["element 1", "-f nul"]);
    permgen("-f json").fed(b"a\n\xff").refused(&["element 2", "UTF-8", "--encoding"]);
    for format in ["nul", "shell"] {
        permgen(&format!("-I json -f {format}")).fed(r#"["\u0000"]"#).refused(&["NUL", "-f jsonl"]);
    }
}

#[test]
fn a_flag_that_does_not_fit_the_format_is_refused() {
    refused("-f jsonl -s , a", &["--separator", "jsonl"]);
    refused("-f csv -s ab a", &["one byte"]);
    refused("-f csv -s \" a", &["quote"]);
    refused("-f csv --prefix x a", &["--prefix"]);
    refused("-f nul --suffix x a", &["--suffix"]);
    refused("-f nul -r 1-2 a b", &["one --length"]);
    refused("-f csv --rank a a", &["jsonl"]);
    refused("-f csv --stats a", &["json"]);
}
