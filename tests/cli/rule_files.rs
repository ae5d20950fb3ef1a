//! `--rules`.

use crate::rules::ruled;
use crate::support::{Ran, Run, numbers, permgen};

const ELEMENTS: [&str; 6] = ["open", "write", "close", "New York", "café", "#1"];
const SAVED: &str = "# The steps\n\nchain open write close\n  --fix -1 'New York'  # last\n\
    apart café \"#1\"\ntogether New York\n--apart \"open café\"\nmax-run 2\nderange\n";

fn under(flags: &str, file: impl AsRef<[u8]>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("plan"), file).unwrap();
    permgen(&format!("--rules plan {flags}")).current_dir(folder.path()).with(ELEMENTS)
}

#[test]
fn a_file_gives_the_rows_of_the_flags_however_it_was_saved() {
    let flags =
        "--chain,open write close,--fix,-1,New York,--apart,café #1,--apart,open café,--derange";
    let expected = ruled(&format!("{flags},{}", ELEMENTS.join(",")), "");
    assert!(!expected.is_empty());
    let marked = format!("\u{feff}{}", SAVED.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let latin: Vec<u8> = SAVED.chars().map(|letter| letter as u8).collect();
    for (flags, saved) in [
        ("", SAVED.into()),
        ("", SAVED.trim_end().replace('\n', "\r").replace("chain ", "chain\t").into()),
        ("", marked.clone().into()),
        ("", utf16(u16::to_le_bytes)),
        ("", utf16(u16::to_be_bytes)),
        ("--encoding windows-1252", latin),
    ] {
        assert_eq!(
            under(flags, saved)
                .noted("line 6: --together rejects no row")
                .trim_end()
                .replace('\n', " "),
            expected
        );
    }
    assert_eq!(permgen("--rules - --before a c -c abc").fed("fix 1 b").text(), "bac\n");
}

#[test]
fn a_bad_rule_is_refused_with_its_file_and_line() {
    for (line, cause) in [
        ("chian open close", "Did you mean 'chain'?"),
        ("open close", "The rules are before, chain"),
        ("require clsoe", "Did you mean 'close'?"),
        ("fix 1 New York", "fix PLACE A"),
        ("derange open", "as derange"),
        ("together", "together LIST"),
        ("apart 'open", "quote"),
        ("apart open #1", "'#1' is an element"),
        ("avoid 7 open", "1 to 6"),
        ("fix 1 close", "both 'open' and 'close'"),
        ("chain close write open", "cycle"),
        ("max-run 0", "1 or more"),
    ] {
        let file = format!("fix 1 open\r\n\r\nbefore open write\r\n{line}\r\nderange\r\n");
        under("", file).refused(&["plan: line 4: ", cause]);
    }
    permgen("--rules nowhere a").run().refused(&["nowhere", "cannot open"]);
    permgen("--rules -").run().refused(&["standard input cannot hold both"]);
    let names = format!("together {}\n", numbers(1000)).repeat(1001);
    permgen(&format!("--rules - {}", numbers(1000)))
        .fed(names)
        .refused(&["line 1001", "1,000,000"]);
}

#[test]
fn a_file_without_rules_keeps_the_order_and_gets_a_note() {
    let ran = permgen("--rules - -c abc").fed("# nothing yet\n");
    assert_eq!(ran.noted("has no rules"), "abc\nacb\nbac\nbca\ncab\ncba\n");
}

#[test]
fn one_long_line_takes_little_memory() {
    let words = "a ".repeat(4_000_000);
    permgen("--rules - a b").fed(format!("together {words}")).refused(&["line 1", "1,000,000"]);
    permgen("--rules - a b").fed(format!("together '{words}'")).refused(&["line 1", "1,000,000"]);
    assert_eq!(permgen("--rules - a b").fed(format!("fix 1 b # {words}")).text(), "b a\n");
}

#[test]
fn backslashes_work_as_in_a_shell() {
    for space in [" ", "\u{a0}"] {
        let name = format!("a{space}");
        let ran = permgen("--rules - -s , b").arg(&name).fed(format!("fix 1 a\\{space}\n"));
        assert_eq!(ran.text(), format!("{name},b\n"));
    }
    permgen("--rules - a").fed("require a\\\n").refused(&["on a backslash"]);
    assert_eq!(permgen("-c abc --chain").with(["c \\\n b \\\n a"]).text(), "cba\n");
    assert_eq!(permgen("-s , a --chain").with(["'' a", ""]).text(), ",a\n");
}
