//! The kinds of row as flags. The library's tests hold their rows against itertools.

use crate::rules::ruled;
use crate::support::{Run, numbers, permgen, refused, rows, text};

#[test]
fn each_kind_by_its_flag() {
    assert_eq!(rows("--repeat -c ab"), "aa ab ba bb");
    assert_eq!(rows("--repeat -u -c aba"), "aa ab ba bb");
    assert_eq!(rows("--repeat -r 3 --max-run 1 -c ab"), "aba bab");
    assert_eq!(rows("--combinations -r 2- -c abc"), "ab ac bc abc");
    assert_eq!(rows("--combinations -u -r 2 -c abab"), "aa ab bb");
    assert_eq!(rows("--combinations --repeat -r 3 -c ab"), "aaa aab abb bbb");
    assert_eq!(
        ruled("--exclusive,a b,--require,d", "--combinations -r 1- -c abcd"),
        "d ad bd cd acd bcd"
    );
    assert_eq!(rows("--circular -c abcd"), "abcd abdc acbd acdb adbc adcb");
    assert_eq!(rows("--reversible -c abc"), "abc acb bac");
    assert_eq!(rows("--circular --reversible -c abcd"), "abcd abdc acbd");
    assert_eq!(rows("-u --circular -c XXYYYY"), "XXYYYY XYXYYY XYYXYY");
    assert_eq!(text("--circular --reversible --repeat -r 6 --count -c 01"), "13\n");
    assert_eq!(ruled("--apart,a b", "--circular -c abcd"), "acbd adbc");
    assert_eq!(rows("-a heap -r 2- -c abc"), rows("-a heap -r 2-3 -c abc"));
    assert_eq!(rows("--repeat -r 1- -c ab"), "a b aa ab ba bb");
    assert_eq!(text("--repeat --"), "\n");
    assert_eq!(permgen("--repeat -r 3- -c ab").run().noted("--length"), "");
}

#[test]
fn a_row_may_be_a_million_long() {
    assert_eq!(rows("--repeat -r 1_000_000 --skip 1 -n 1 -c ab"), "a".repeat(999_999) + "b");
    assert_eq!(text("--repeat --combinations -r 1_000_000 --count -c ab"), "1000001\n");
}

#[test]
fn rows_are_ranked_as_they_are_printed() {
    assert_eq!(text("--repeat -r 4 --rank 2026 -c 0123456789"), "2026\n");
    assert_eq!(text(r#"--repeat -f jsonl --rank ["b","b"] a b"#), "3\n");
    assert_eq!(text("--combinations -r 2 --rank bd -c abcd"), "4\n");
    refused("--combinations -r 2 --rank db -c abcd", &["input's order"]);
    refused("--circular --rank bca -c abc", &["turned"]);
    refused("--combinations -r 2 --rank ba -c aba", &["repeated element"]);
}

#[test]
fn a_mix_that_makes_no_sense_is_refused_with_the_fix() {
    refused("--combinations a b", &["-r R"]);
    refused("--combinations -r 1 --before a b a b", &["--before", "--require and --exclusive"]);
    refused("--combinations -r 1 --max-run 1 a b", &["--max-run"]);
    refused("--repeat -a heap a b", &["--repeat", "--algo lex"]);
    refused("--circular --fix 1 a a b", &["no first place", "replace --circular with --fix 1 A"]);
    refused("--circular --combinations -r 1 a b", &["--circular", "--combinations"]);
    refused("--reversible --derange a b", &["--reversible", "--derange"]);
    refused("--repeat -r 1_000_001 a", &["1,000,000", "--length"]);
    refused("--repeat -r 1-99999999999999999999999 a", &["1,000,000"]);
    refused(&format!("--repeat -r 1_000_000 {}", "x".repeat(600)), &["512 MiB"]);
    refused(&format!("--repeat -r 1-1_000_000 --count {}", numbers(10)), &["ten seconds"]);
    refused("-f nul -r 1- a b", &["one --length"]);
}

#[test]
fn a_long_range_of_lengths_with_few_rows_ends_soon() {
    assert_eq!(text("--repeat -r 1-1_000_000 --max-run 3 --count a"), "3\n");
    assert_eq!(rows("--repeat -r 1-1_000_000 --max-run 3 -c a"), "a aa aaa");
    // These are too many for a command line on Windows.
    let (all, rules) = (numbers(20_000), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&rules, format!("exclusive {all}")).unwrap();
    let count = permgen("--combinations -r 1- --count -I words --rules").arg(rules.path()).fed(all);
    assert_eq!(count.text(), "20000\n");
}
