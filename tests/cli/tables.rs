//! `-I table`, `-f table`, and fields in rules.

use itertools::Itertools;

use crate::support::{Ran, Run, permgen};

const CLEAN: &str =
    "title,artist,price\nSOS,Abba,\"1,50\"\n\"Say \"\"Hi\"\"\",Blur,2\n\"two\nlines\",Abba,\n";
const AS_JSON: &str = concat!(
    r#"[{"title":"SOS","artist":"Abba","price":"1,50"},{"title":"Say \"Hi\"","artist":"Blur","price":"2"},"#,
    r#"{"title":"two\nlines","artist":"Abba","price":""}]"#,
    "\n"
);

fn table(args: &str, input: impl AsRef<[u8]>) -> Ran {
    permgen(&format!("-I table {args}")).fed(input)
}

#[test]
fn every_spreadsheets_export_reads_as_the_clean_one() {
    let semicolons = "title;artist;price\r\nSOS;Abba;1,50\r\n\"Say \"\"Hi\"\"\";Blur;2\r\n\"two\nlines\";Abba\r\n";
    let utf16 = format!("\u{feff}{}", semicolons.replace(';', "\t"));
    for export in [
        CLEAN.into(),
        semicolons.into(),
        format!("\u{feff}{CLEAN}").into_bytes(),
        format!("sep=|\r\n{}", semicolons.replace(';', "|")).into_bytes(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        semicolons.replace("\r\n", "\r").into_bytes(),
        format!(";;\n\n;{}", semicolons.replace(';', "; ;").replace("\r\n", ";;\n;;;\n;"))
            .into_bytes(),
    ] {
        assert_eq!(table("-f jsonl -n 1", &export).text(), AS_JSON, "{}", export.escape_ascii());
    }
    for title in ["Songs\n", "Songs, 2026;;\r\n;;\r\nfor the car;;\r\n"] {
        assert_eq!(table("-f jsonl -n 1", format!("{title}{semicolons}")).noted("title"), AS_JSON);
    }
}

#[test]
fn an_elements_text_is_its_cell_or_its_line_of_csv() {
    assert_eq!(table("-s | -n 1", "name\nann\n\"b, c\"\n").text(), "ann|b, c\n");
    assert_eq!(table("-s | -n 1", "a;b\n1,5;x\n2;\n").text(), "\"1,5\",x|2,\n");
    assert_eq!(
        table("-s | -n 1", "band\nAbba\nAC;DC\nBlur\n").noted("one column"),
        "Abba|AC;DC|Blur\n"
    );
    assert_eq!(table("-s | -n 1", ",team\nann,red\nbob,red\n").text(), "ann,red|bob,red\n");
    assert_eq!(
        table("-f jsonl", "a;b, c\n1;2,5\n").noted("sep=,"),
        "[{\"a\":\"1\",\"b, c\":\"2,5\"}]\n"
    );
    assert_eq!(table("--count", "name,age\n").noted("no elements"), "1\n");
}

#[test]
fn what_is_ambiguous_is_refused_with_its_line() {
    table("", "a,b\r\n\r\n\"1\n1\",2\r\n3,4,5\r\n")
        .refused(&["line 5 has 3 cells", "line 1 names 2"]);
    table("", "\na,b,a \n1,2,3\n").refused(&["line 2", "two fields named 'a'"]);
    table("", "a,b\n1,2,\"3\n").refused(&["line 2", "never closed"]);
    table("", "a, b\n1, \"2, 3\"\n").refused(&["line 2 has 3 cells", "no space"]);
    table("", b"PK\x03\x04\x14\0").refused(&["Save the sheet as CSV"]);
    table("", " \n").refused(&["no header"]);
    table("-f json", b"\xe9,b\n1,2\n").refused(&["--encoding"]);
    permgen("-I csv").fed("name,team\nann,red\n").refused(&["-I table"]);
    permgen("-f table a b").run().refused(&["-I table"]);
    let wide = format!("{}\n{}", (0..10_000).join(","), "x\n".repeat(10_000));
    table("--count", wide).refused(&["64 MiB"]);
}

/// The cells of a table with the fields `a` and `b`, which is read with a note that has `words`.
#[track_caller]
fn noted_cells(input: &str, words: &str) -> Vec<String> {
    let json = table("-f jsonl -n 1", input).noted(words);
    let records: Vec<serde_json::Value> = serde_json::from_str(&json).unwrap();
    let cells = records.iter().flat_map(|record| [&record["a"], &record["b"]]);
    cells.map(|cell| cell.as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_line_with_stray_quotes_is_read_if_one_reading_fits() {
    for (written, meant) in [
        (r#""Ann "Ace" Lee""#, r#"Ann "Ace" Lee"#),
        (r#""The 12" Mix""#, r#"The 12" Mix"#),
        (r#""Theme from "Rain"""#, r#"Theme from "Rain""#),
        (r#""Mix 12"""#, r#"Mix 12""#),
        (r#"""Heroes"""#, r#""Heroes""#),
        (r#""Hello, "World"""#, r#"Hello, "World""#),
        (r#""No. 9 "Choral", Op. 125""#, r#"No. 9 "Choral", Op. 125"#),
        (r#""Say \"Hi\", Ann""#, r#"Say "Hi", Ann"#),
        (r#""T" Song"#, r#""T" Song"#),
        (r#""Open"#, r#""Open"#),
    ] {
        let input = format!("a,b\r\n{written},\"x, y\"\r\n\"z\",{written}\r\n\"1\",\"2\"");
        let cells = noted_cells(&input, "line 2 has a stray quote");
        assert_eq!(cells, [meant, "x, y", "z", meant, "1", "2"]);
    }
    assert_eq!(noted_cells("Songs\na;b\n\"T\" x;1\n", "title. If"), ["\"T\" x", "1"]);
    assert_eq!(noted_cells("Songs\na;b\n\"T\" x;1\n", "line 3 has a stray"), ["\"T\" x", "1"]);
    assert_eq!(table("-n 1", "a\n\"T\" x\ny\n").noted("stray"), "\"T\" x y\n");
}

#[test]
fn tabs_without_quoting_keep_every_quote() {
    let itunes = "a\tb\r\"T\" Song\t\"Heroes\"\r\"Open\tBob\rMix 12\"\t\"A\" and \"B\"\r";
    assert_eq!(
        noted_cells(itunes, "quotes are read as text"),
        ["\"T\" Song", "\"Heroes\"", "\"Open", "Bob", "Mix 12\"", "\"A\" and \"B\""]
    );
    let edited = "a\tb\n\"7\"\" x\"\t1\n\"T\" Song\t2\n";
    assert_eq!(noted_cells(edited, "line 3"), ["7\" x", "1", "\"T\" Song", "2"]);
    let valid = "a\tb\n\"Open\t1\nMix 12\"\t2\n";
    assert_eq!(noted_cells(valid, "line 2 opens a quote"), ["Open\t1\nMix 12", "2"]);
}

#[test]
fn stray_quotes_with_no_plain_reading_are_refused() {
    for (input, line) in [
        ("\"a\" x,b\n1,2\n", "line 1"),
        ("a,b\n\"T\" x,1\n\"T\" x\n", "line 3"),
        ("a,b\n\"T\" x,\"Ann\",1\n", "line 2"),
        ("a,b,c\n\"x \"y\", z\",\"T\" 1, 2\",3,4\n", "line 2"),
        // Each of these has a cell of two lines.
        ("a,b\n1,\"one\ntwo, three\"\n\"T\" x,2\n", "line 4"),
        ("a,b\n1,\"one\nthe \"second\" line\"\n", "line 2"),
    ] {
        table("", input).refused(&[line, "quote"]);
    }
}

#[test]
fn a_code_fence_is_no_record() {
    for (opening, closing) in [("```csv\n", "```\n"), ("\n~~~\r\n", "~~~"), ("````\n", "````\n\n")]
    {
        let fenced = |text: &str| format!("{opening}{text}{closing}");
        assert_eq!(table("-f jsonl -n 1", fenced(CLEAN)).noted("code fence"), AS_JSON);
        assert_eq!(table("-n 1", fenced("name\nann\nbob\n")).noted("code fence"), "ann bob\n");
        assert_eq!(permgen("-I csv -n 1").fed(fenced("a,b\n")).noted("code fence"), "a b\n");
        assert_eq!(permgen("--count").fed(fenced("a\nb\n")).noted("code fence"), "24\n");
    }
    table("", "```\na,b\n1,2,3\n```\n").refused(&["line 3 has 3 cells"]);
    table("", "Here:\n```\na,b\n1,2\n3,4\n5,6\n```\nEnjoy\n").refused(&["line 7", "code fence"]);
    table("", "a,b\n1,2\n```\n").refused(&["line 3", "code fence"]);
    assert_eq!(table("--count", "a,b\n1,\"```\nx\n```\"\n").text(), "1\n");
    assert_eq!(table("--count", "| a | b |\n|---|---|\n| 1 | 2 |\n").noted("Markdown"), "2\n");
}

#[test]
fn a_space_after_each_separator_gets_a_note() {
    assert_eq!(noted_cells("a, b\n1, 2\n", "keep the space after each ','"), ["1", " 2"]);
}

#[test]
fn a_table_is_guarded_under_every_separator() {
    let numbers = "a;b\n\"-1,5\";\"-1.234,50\"\n-5%;\"+2,5e3\"\n";
    assert_eq!(table("-f table -n 1", numbers.replace('"', "")).text(), numbers);
    let hidden = table("-f table", "a,b\n1,\"x\n=1+1\"\n").noted("formula");
    assert_eq!(hidden, "a,b\n1,\"x\n'=1+1\"\n");
    assert_eq!(table("-f table", "a\n\"x;=1+1\"\n").text(), "a\n\"x;=1+1\"\n");
}

#[test]
fn a_record_is_not_mistaken_for_the_header() {
    for (list, line) in [
        ("name,\r\nann,\r\nbob,\r\ncy,vegan\r\ndee,\r\neve,\r\n", "line 4, 'cy,vegan'"),
        ("name,\nann,\nbob,\ncy,vegan\n", "line 4, 'cy,vegan'"),
        ("price\n1,5\n2,5\n3,5\n", "line 2, '1,5'"),
    ] {
        table("", list).refused(&[line, "or a record"]);
    }
    let titled = "Guests\nMay\nEly\nname,diet\nann,any\nbob,vegan\n";
    assert_eq!(table("-n 1", titled).noted("line 4, 'name,diet'"), "ann,any bob,vegan\n");
    let years = "Sales\n2025,2026,2027\n1,2,3\n";
    assert_eq!(table("-n 1", years).noted("title"), "1,2,3\n");

    let wide_title = "Guests,2026\n,\nname,diet\nann,any\n";
    assert_eq!(table("--count", wide_title).noted("'Guests,2026' is taken as the header"), "2\n");
    assert_eq!(table("--count", "a,b\n\n1,2\n\n3,4\n").text(), "2\n");
    table("", ",,Title\nname,team,x\nann,r,1\n").refused(&["line 1", "remove a title"]);
}

#[test]
fn a_table_is_written_as_it_is_read() {
    let written = table("-f table -n 1", CLEAN).text();
    assert_eq!(written, CLEAN);
    table("-n 1", CLEAN).refused(&["newline", "Use -f table"]);
    let other = table("-f table -n 1 -s ;", CLEAN).text();
    assert!(other.starts_with("title;artist;price\nSOS;Abba;\"1,50\"\n"));
    assert_eq!(table("-f table -n 1", &other).text(), other);
    assert_eq!(table("-f jsonl -n 1", &other).text(), AS_JSON);
    assert_eq!(table("-f table -n 1", "x\n\"a;b\"\n").text(), "x\n\"a;b\"\n");

    assert_eq!(table("-f table", "sep=|\na|b\n1|2\n").text(), "sep=|\na|b\n1|2\n");

    let numbered = table("-f table --number --skip 1 -n 2 -a lex -r 2", "n\tm\n1\tx\n2\ty\n3\tz\n");
    assert_eq!(numbered.text(), "index\tn\tm\n1\t1\tx\n1\t3\tz\n2\t2\ty\n2\t1\tx\n");
    assert_eq!(table("-f table -n 0", "a,b\n1,2\n").text(), "a,b\n");
    assert_eq!(table("-f table", "=a,b\n-1,@x\n").noted("'=a' and 1 more"), "'=a,b\n-1,'@x\n");
    table("-f table --number", "index,b\n1,2\n").refused(&["'index'", "Rename"]);
}

const TEAMS: &str =
    "Name,Team,Home town\nann,red,Ayr\nbob, red ,Rye\ncy,blue,Ayr\ndee,,Ely\neve,,Ely\n";

/// The first letter of each name in each row.
fn initials(rules: &[&str]) -> Vec<String> {
    let listing = permgen("-I table -s |").args(rules).fed(TEAMS).text();
    listing.lines().map(|row| row.split('|').map(|record| &record[..1]).collect()).collect()
}

#[test]
fn fields_group_and_name_elements() {
    type PlaceOf<'a> = &'a dyn Fn(char) -> usize;
    let keeping = |keeps: fn(PlaceOf<'_>) -> bool| {
        let rows = "abcde".chars().permutations(5).map(String::from_iter);
        rows.filter(|row| keeps(&|name| row.find(name).unwrap())).collect_vec()
    };
    // Blank values are like no other, so `d` and `e` are free.
    assert_eq!(initials(&["--gap", "2:team"]), keeping(|at| at('a').abs_diff(at('b')) > 2));
    let by_town = keeping(|at| at('a').abs_diff(at('c')) > 1 && at('d').abs_diff(at('e')) > 1);
    assert_eq!(initials(&["--max-run", "1:home town"]), by_town);
    assert_eq!(initials(&["--apart", "Home town=Ayr", "--gap", "1:name=dee name=eve"]), by_town);
    assert_eq!(initials(&["--together", "team=red"]), keeping(|at| at('a').abs_diff(at('b')) == 1));
    assert_eq!(initials(&["--before", "team=blue", "NAME=ann"]), keeping(|at| at('c') < at('a')));

    let folder = tempfile::tempdir().unwrap();
    for rule in ["max-run 1 Home town", "gap 1:'Home town'", "--gap 1: Home town # no neighbours"] {
        let path = folder.path().join("rules");
        std::fs::write(&path, rule).unwrap();
        assert_eq!(initials(&["--rules", path.to_str().unwrap()]), by_town, "{rule}");
    }
}

#[test]
fn equivalent_spellings_are_one_value_and_one_name() {
    let (composed, decomposed) = ("Bj\u{f6}rk", "Bjo\u{308}rk");
    let songs = format!("n,ann\u{e9}e\n1,{composed}\n2,{decomposed}\n3,Blur\n");
    assert_eq!(table("--count --gap 1:anne\u{301}e", &songs).text(), "2\n");
    for (typed, stored) in [(composed, decomposed), (decomposed, composed)] {
        assert_eq!(table(&format!("--count --apart ann\u{e9}e={typed}"), &songs).text(), "2\n");
        let row = permgen(&format!("--fix 1 {typed} x {stored}")).run().text();
        assert_eq!(row, format!("{stored} x\n"));
        let both = permgen(&format!("--fix 1 {typed} {stored} {typed}")).run();
        assert_eq!(both.noted("two encodings"), format!("{typed} {stored}\n"));
    }
}

#[test]
fn near_twins_are_two_values_with_a_note() {
    let count = |rule: &str, one: &str, other: &str| {
        table(&format!("--count {rule}"), format!("n,artist\n1,{one}\n2,{other}\n3,x\n4,x\n"))
    };
    for (one, other) in [
        ("Abba", "ABBA"),
        ("Abba", "Abba."),
        ("Abba", "Ａｂｂａ"),
        ("Björk", "Bjork"),
        ("Guns N' Roses", "Guns N’  Roses"),
    ] {
        let pair = format!("'{one}' and '{other}' are different values of 'artist'");
        assert_eq!(count("--gap 1:artist", one, other).noted(&pair), "12\n");
    }
    assert_eq!(count("--fix 1 artist=ABBA", "Abba", "ABBA").noted("'Abba' and"), "6\n");
    assert_eq!(count("--apart artist=x", "Abba", "ABBA").text(), "12\n");
    for (one, other) in [("C", "C++"), ("1.5", "15"), ("-1", "1"), ("か", "が")] {
        assert_eq!(count("--gap 1:artist", one, other).text(), "12\n");
    }
}

#[test]
fn the_keys_of_json_objects_are_fields() {
    let items = r#"[{"k":1,"n":"a"},{"k":"1","n":"b"},{"k":null},{"k":null,"n":"d"},"k=1"]"#;
    let count = |rule: &str| permgen(&format!("-I json --count {rule}")).fed(items).text();
    assert_eq!(count("--gap 3:k"), "12\n");
    // An element with exactly that text comes first.
    assert_eq!(count("--fix 1 k=1 --fix 2 N=a"), "6\n");
}

#[test]
fn a_wrong_field_or_value_is_refused_with_those_that_exist() {
    table("--gap 1:teem", TEAMS).refused(&["'teem'", "'Name', 'Team', 'Home town'"]);
    table("--apart teem=red", TEAMS).refused(&["'teem'", "'Team'"]);
    table("--apart team=rad", TEAMS).refused(&["no element has that value", "'red'"]);
    table("--together teem", TEAMS).refused(&["'teem'", "'Name', 'Team', 'Home town'"]);
    table("--together red", TEAMS).refused(&["write 'Team=red'"]);
    table("--fix 1 ann", TEAMS).refused(&["write 'Name=ann'"]);
    table("--fix 1 team", TEAMS).refused(&["write 'team=VALUE'"]);
    permgen("--gap 1:Team").fed(TEAMS).refused(&["add -I table"]);
    table("--gap 1:ab", "aB,Ab\n1,2\n").refused(&["their case"]);
}

#[test]
fn a_hundred_thousand_records_are_read_and_written() {
    let records = (0..100_000).map(|n| format!("song {n},artist {}\n", n % 5000)).join("");
    let input = format!("title,artist\n{records}");
    assert!(table("-f table -n 1 --gap 1:artist", &input).text() == input);
}
