//! Slips in flags and in the environment.

use crate::support::{Run, permgen, rows};

#[test]
fn conflicts_name_both_flags_and_the_reason() {
    permgen("--sample 1 --skip 1 a").run().refused(&["--sample", "--skip", "whole sequence"]);
    permgen("--cover 2 -a lex a").run().refused(&["--cover", "--algo"]);
    permgen("--rank a -n 1 a").run().refused(&["--rank", "--take"]);
    permgen("-c ab --encoding utf-8").run().refused(&["--chars", "--encoding"]);
    permgen("--seed 1 a").run().refused(&["--sample"]);
}

#[test]
fn the_names_of_other_tools_lead_to_ours() {
    for (args, ours, not) in [
        ("--shuffle a", "--random", "--suffix"),
        ("--limit=3 a", "--take", "similar"),
        ("-f tsv a", r"-f csv-raw -s $'\t'", "similar"),
        ("--json a b", "-f json", "as a value"),
        ("-o out a b", "> FILE", "as a value"),
        ("--csv a b", "-f csv", "as a value"),
        ("-I tsv", "-I csv", "similar"),
        ("--pairs a b", "--combinations -r 2", "--failures"),
        ("--first a", "--fix 1", "similar"),
        ("--inverse a", "unexpected", "--version"),
        ("--parity a", "unexpected", "--apart"),
        ("--seperator , a", "--separator", "as a value"),
        ("--uniq a", "--unique", "as a value"),
        ("--comb a", "--combinations", "as a value"),
        ("-f jsno a", "similar value", "as a value"),
    ] {
        let ran = permgen(args).run();
        assert!(!ran.stderr().contains(not), "{}", ran.stderr());
        ran.refused(&[ours]);
    }
    assert_eq!(rows("-a johnson-trotter -c abc"), "abc acb cab cba bca bac");
    assert_eq!(rows("-a lexicographic -c abc"), "abc acb bac bca cab cba");
}

#[test]
fn hints_are_not_given_to_scripts() {
    assert_eq!(rows("abc"), "abc");
    assert_eq!(rows(r"-s \t a b"), r"a\tb b\ta");
    assert_eq!(rows("-sort b a"), "borta aortb");
}

#[test]
fn no_refusal_can_drive_a_terminal() {
    for control in ["\x1b]0;title\x07", "\x1b[2J", "\u{9b}2J", "\r", "\x08"] {
        let flags = ["-i", "--rules", "-n", "-f", "--encoding", "--require"];
        let lines = flags.map(|flag| [flag.to_owned(), format!("x{control}")]);
        let others =
            [[format!("--x{control}"), "a".into()], ["--failures".into(), format!("({control}")]];
        for line in lines.iter().chain(&others) {
            let ran = permgen("").with(line);
            let message = ran.stderr().replace('\n', "");
            assert!(!message.contains(char::is_control), "{message:?}");
            ran.refused(&[&control.escape_default().to_string()]);
        }
    }
}

#[test]
fn a_misspelt_setting_is_refused() {
    permgen("a").env("PERMGEN_SIMD", "avx").run().refused(&["avx2", "none"]);
    permgen("a").env("PERMGEN_SPLICE", "no").run().refused(&["off"]);
}

#[test]
fn a_rule_that_can_reject_no_row_gets_a_note() {
    for (args, fix) in [
        ("--max-run 2 red-1 red-2 red-3 blue-1", "K:LIST"),
        ("--gap 1 a b c", "K:LIST"),
        ("--together a b a b c", "it lists one element"),
        ("--exclusive a a b", "one argument"),
        ("--chain a a b", "one argument"),
        ("--require a a b", "add -r"),
        ("--max-run 3 -r 3 -c aaaab", "every row"),
    ] {
        let plain =
            permgen(&format!("-a lex {}", args.splitn(3, ' ').last().unwrap())).run().text();
        assert_eq!(permgen(args).run().noted(fix), plain, "{args}");
    }
}
