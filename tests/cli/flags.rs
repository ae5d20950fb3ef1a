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
        ("-I tsv", "-I csv", "similar"),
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
fn a_misspelt_setting_is_refused() {
    permgen("a").env("PERMGEN_SIMD", "avx").run().refused(&["avx2", "none"]);
    permgen("a").env("PERMGEN_SPLICE", "no").run().refused(&["off"]);
}
