//! Algorithms, lengths, repeated elements and `--stats`.

use itertools::Itertools;
use permgen::Algorithm;
use sha2::{Digest, Sha256};

use crate::support::{Run, numbers, permgen, refused, rows, text};

/// The hashes come from an independent implementation.
#[test]
fn every_reference_vector_at_every_vector_level() {
    let vectors = include_str!("../data/vectors.tsv").lines().skip(1);
    for (line, level) in vectors.cartesian_product(["avx512", "avx2", "sse4.2", "none"]) {
        let (args, count, hash) = line.split('\t').collect_tuple().unwrap();
        let output = permgen(args).env("PERMGEN_SIMD", level).run().text();
        assert_eq!(output.lines().count().to_string(), count, "{args}");
        assert_eq!(
            Sha256::digest(output).iter().map(|byte| format!("{byte:02x}")).join(""),
            hash,
            "{args} {level}"
        );
    }
}

#[test]
fn defaults_and_aliases() {
    assert_eq!(text("a b c"), "a b c\na c b\nc a b\nc b a\nb c a\nb a c\n");
    assert_eq!(text("-c abcde"), text("-a baruchel -c abcde"));
    assert_eq!(text("-a plain-changes -c abcde"), text("-a sjt -c abcde"));
    assert_eq!(text("-a topor -c abcde"), text("-a reverse-colex -c abcde"));
}

#[test]
fn an_unknown_algorithm_lists_the_known_ones() {
    refused("-a quick a b", &Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect_vec());
}

#[test]
fn lengths() {
    assert_eq!(rows("-r 2 -c abc"), "ab ba ac ca bc cb");
    assert_eq!(rows("-a lex -r 2 -c abc"), "ab ac ba bc ca cb");
    assert_eq!(rows("-a reverse-colex -r 2 -c abc"), "bc ac cb ab ca ba");
    assert_eq!(text("-r 0-9 -c ab"), "\na\nb\nab\nba\n");
    assert_eq!(text("-r 0 a b"), "\n");
    assert_eq!(permgen("-r 3 a b").run().noted("--length"), "");
    assert_eq!(permgen("-r 99999999999999999999999 a b").run().noted("--length"), "");
    refused("-r -1 a b", &["0 or more"]);
    refused("-r 3-2 a b", &["2-3"]);
}

#[test]
fn repeated_elements() {
    assert_eq!(rows("-u -c 1223"), "1223 1232 1322 2123 2132 2213 2231 2312 2321 3122 3212 3221");
    assert_eq!(rows("-u -c bab"), "bba bab abb");
    assert_eq!(rows("-u --sort -c bab"), "abb bab bba");
    assert_eq!(rows("-c aa"), "aa aa");
    assert_eq!(text(&format!("-u -c {}b", "a".repeat(20))).lines().unique().count(), 21);
    refused("-u -a heap a b", &["--algo lex", "reverse-colex"]);
}

#[test]
fn very_long_inputs_stream_without_arithmetic() {
    let input = (1..=100_000).join("\n");
    for algorithm in Algorithm::ALL {
        let output = permgen(&format!("-a {algorithm} -n 3 --skip 5")).fed(&input).text();
        assert_eq!(
            output.lines().unique().map(|row| row.split(' ').count()).collect_vec(),
            [100_000; 3]
        );
    }
    assert_eq!(permgen("-a lex -r 2 -n 2").fed(&input).text(), "1 2\n1 3\n");
}

#[test]
fn kendall_totals_are_baruchels() {
    for (n, total) in (2..).zip([1, 5, 25, 129, 791, 5543, 44381, 399437, 3994435]) {
        assert!(
            text(&format!("--stats {}", numbers(n)))
                .contains(&format!("\nkendall_total: {total}\n"))
        );
    }
}

#[test]
fn stats() {
    assert_eq!(
        text("--stats -a sjt -c abcdefgh"),
        "rows: 40320\nkendall_total: 40319\nkendall_mean: 1.000000\nadjacent_swap_share: 1.000000\nplaces_changed_mean: 2.000000\n"
    );
    // abc acb bac bca cab cba: distances 1 2 1 2 1, places changed 2 3 2 3 2.
    assert_eq!(
        text("--stats -f json -a lex -c abc"),
        "{\"rows\":6,\"kendall_total\":7,\"kendall_mean\":1.400000,\"adjacent_swap_share\":0.600000,\"places_changed_mean\":2.400000}\n"
    );
    assert!(text("--stats a").contains("kendall_mean: 0.000000"));
    assert!(text(&format!("--stats -n 10 {}", numbers(30))).starts_with("rows: 10\n"));
    refused(&format!("--stats {}", numbers(30)), &["limit", "--take"]);
    refused("--stats -r 2 a b c", &["--length"]);
}

#[test]
fn stats_are_those_of_the_printed_rows() {
    let orders = Algorithm::ALL.iter().map(|algorithm| format!("-a {algorithm}"));
    let others = ["--derange", "--before c a", "--fix 8 b", "--circular", "--reversible"];
    let parts = ["", "--skip 77 -n 11000"];
    for (flags, part) in orders.chain(others.map(String::from)).cartesian_product(parts) {
        let args = format!("{flags} {part} -c abcdefgh");
        let (printed, stats) = (text(&args), text(&format!("--stats {args}")));
        let (mut kendall, mut changed, mut adjacent, mut steps) = (0, 0, 0, 0.0);
        for (old, new) in printed.lines().tuple_windows() {
            let places = new.chars().map(|letter| old.find(letter).unwrap()).collect_vec();
            let pairs = (0..8).map(|a| places[a..].iter().filter(|&&b| b < places[a]).count());
            let distance: usize = pairs.sum();
            changed += (0..8).filter(|&place| places[place] != place).count();
            (kendall, steps) = (kendall + distance, steps + 1.0);
            adjacent += usize::from(distance == 1);
        }
        let [mean, adjacent, changed] = [kendall, adjacent, changed].map(|sum| sum as f64 / steps);
        let expected = format!(
            "rows: {}\nkendall_total: {kendall}\nkendall_mean: {mean:.6}\n\
             adjacent_swap_share: {adjacent:.6}\nplaces_changed_mean: {changed:.6}\n",
            steps + 1.0
        );
        assert_eq!(stats, expected, "{args}");
    }
}
