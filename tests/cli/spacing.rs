//! `--gap`, `--max-run` and `--approximate`. The library's tests hold their rows against brute
//! force.

use itertools::Itertools;
use permgen::BigUint;

use crate::support::{Run, numbers, permgen, refused, rows, text};

#[test]
fn alike_is_equal_text_or_what_is_listed() {
    assert_eq!(rows("-u --gap 2 -c aabbcc"), "abcabc acbacb bacbac bcabca cabcab cbacba");
    assert_eq!(rows("-u --gap 2:T -c TTooo"), "TooTo ToooT oTooT");
    assert_eq!(permgen("--count r1 r2 r3 b1 --max-run").with(["2:r1 r2 r3"]).text(), "12\n");
    assert_eq!(rows("-u --gap 1 -c aabbc"), rows("-u --max-run 1 -c aabbc"));
    assert_eq!(
        permgen("-c abcd --gap").with(["1:a b"]).text(),
        permgen("-c abcd --apart").with(["a b"]).text()
    );
    assert_eq!(text("--repeat -r 3 --gap 99999999999999999999 --count -c abcd"), "24\n");
    assert_eq!(
        permgen("--each chars -u --gap 2").fed("aabbcc\nabab\naabc").text().lines().count(),
        8
    );
}

#[test]
fn a_wrong_spacing_is_refused_with_the_fix() {
    refused("--gap 0 a a b", &["--gap", "1 or more"]);
    refused("--gap a:2 a a b", &["--gap K", "whole number", "2:FIELD"]);
    refused("--gap 2: a a b", &["'2:a b c'"]);
    refused("--gap 2:c a a b", &["'c'", "not an element"]);
    refused("--each chars --gap 2:a", &["--each", "--gap"]);
    refused("--combinations -r 2 --gap 2 a a b", &["--gap", "--combinations"]);
    refused("--approximate a b", &["--random"]);
}

/// The values of one column of a table, in the order of a row.
fn column(table: &str, column: usize) -> Vec<&str> {
    table.lines().skip(1).map(|record| record.split(',').nth(column).unwrap()).collect()
}

/// Whether at least `gap` other values lie between every two equal ones.
fn keeps_gap(values: &[&str], gap: usize) -> bool {
    values.windows(gap + 1).all(|near| near.iter().all_unique())
}

fn songs() -> String {
    format!("title,artist\n{}", (0..2000).map(|song| format!("{song},{}\n", song / 10)).join(""))
}

#[test]
fn tight_rules_on_long_rows_are_kept() {
    for part in ["--random --approximate --seed 1", ""] {
        let playlist =
            permgen(&format!("-I table -f table -n 1 --gap 100:artist {part}")).fed(songs()).text();
        assert!(playlist.lines().sorted().eq(songs().lines().sorted()));
        assert!(keeps_gap(&column(&playlist, 1), 100));
    }

    let trials = (0..300).map(|trial| format!("{},{}\n", trial % 4, trial / 4 % 3)).join("");
    let args =
        "-I table -f table --gap 1:word --max-run 2:ink --random --approximate --seed 1 -n 1";
    let trials = permgen(args).fed(format!("word,ink\n{trials}")).text();
    assert!(keeps_gap(&column(&trials, 0), 1));
    assert!(column(&trials, 1).windows(3).all(|near| !near.iter().all_equal()));

    let args = format!("--circular --random --approximate --seed 1 -n 1 {} --gap", numbers(400));
    let row = permgen(&args).with([format!("6:{}", numbers(50))]).text();
    let targets =
        row.split_whitespace().positions(|word| word.parse::<u32>().unwrap() <= 50).collect_vec();
    assert!(targets.iter().circular_tuple_windows().all(|(a, b)| (b + 400 - a) % 400 > 6));
}

#[test]
fn a_long_list_stays_together_while_others_are_spaced() {
    let songs = (0..600).map(|song| format!("{},{}\n", song % 30, song % 4)).join("");
    let args = "-I table -f table --gap 5:artist --together genre=1 --together genre=2 --random --approximate --seed 1 -n 1";
    let playlist = permgen(args).fed(format!("artist,genre\n{songs}")).text();
    assert!(keeps_gap(&column(&playlist, 0), 5));
    assert_eq!(column(&playlist, 1).chunk_by(|a, b| a == b).filter(|run| run[0] == "1").count(), 1);
}

#[test]
fn fixed_places_are_no_obstacle_to_spacing() {
    for seed in 1..=3 {
        let rules = "--gap 100:artist --fix 1 title=5 --fix -1 title=77";
        let args = format!("-I table -f table {rules} --random --approximate -n 1 --seed {seed}");
        let playlist = permgen(&args).fed(songs()).text();
        let titles = column(&playlist, 0);
        assert_eq!([titles[0], titles[1999]], ["5", "77"]);
        assert!(keeps_gap(&column(&playlist, 1), 100));
    }
}

#[test]
#[ignore = "annealing gives up only after its whole effort"]
fn a_circle_that_is_nearly_forced_is_drawn_with_a_note() {
    let args = "--repeat -r 300 --gap 2 -c abc --circular --random --approximate --seed 1 -n 1";
    let row = permgen(args).run().noted("hardly any move");
    assert!(["abc", "acb"].map(|beads| beads.repeat(100) + "\n").contains(&row));
}

#[test]
fn an_approximate_row_depends_only_on_the_seed_and_its_index() {
    let args =
        format!("--random --approximate --seed 5 --gap 9 -c {}", "abcdefghijklmnopqrst".repeat(6));
    let three = text(&format!("-n 3 {args}"));
    assert_eq!(three.lines().unique().count(), 3);
    assert!(three.ends_with(&text(&format!("--skip 2 -n 1 {args}"))));
}

#[test]
fn rules_that_cannot_be_met_end_in_status_2() {
    let args = "--random --approximate --seed 1 -n 1";
    refused(&format!("{args} --gap 1 -c aaaaabcd"), &["'a' is too frequent", "5 of 8"]);
    refused(&format!("{args} --gap 2 -c aabb"), &["too frequent", "1 more"]);
    refused(&format!("{args} --circular --max-run 1 -c aaabb"), &["'a' is too frequent"]);
    refused(&format!("{args} --circular --repeat -r 3 --gap 1 -c ab"), &["no row keeps"]);
    refused(&format!("{args} --derange -c aab"), &["no row keeps"]);
    permgen(&format!("{args} -I table --gap 221:artist"))
        .fed(songs())
        .refused(&["too frequent", "10 of 2000"]);
}

#[test]
fn an_exact_listing_says_which_value_is_too_frequent() {
    for part in ["", "--random --seed 1"] {
        let ran = permgen(&format!("--gap 1 -c aaaaabcd {part}")).run();
        assert_eq!(ran.noted("'a' is too frequent"), "");
    }
}

#[test]
#[ignore = "each gives up only after its whole effort"]
fn a_draw_that_gives_up_says_what_to_do() {
    permgen("-I table --gap 100:artist --random --seed 1")
        .fed(songs())
        .refused(&["gave up", "--approximate"]);
    // The periods 20 and 19 need every pair of values equally often, but no short reason shows that.
    let args = "--gap 19:a --gap 18:b -I table --random --approximate --seed 1";
    let records = (0..760).map(|at| format!("{},{}\n", at / 38, at / 40)).join("");
    permgen(args).fed(format!("a,b\n{records}")).refused(&["gave up", "looser rules"]);
}

#[test]
fn rows_that_can_hardly_move_get_a_note() {
    let args = "-I table -f table --random --approximate --seed 1 -n 1";
    let playlist = permgen(&format!("{args} --gap 199:artist")).fed(songs());
    assert!(keeps_gap(&column(&playlist.noted("hardly any move"), 1), 199));
    let playlist = permgen(&format!("{args} --gap 180:artist")).fed(songs()).text();
    assert!(keeps_gap(&column(&playlist, 1), 180));
}

#[test]
fn blocks_in_a_fixed_order_are_spaced_where_they_meet_too() {
    let trials = (0..300).map(|trial| format!("{},{}\n", trial / 100, trial % 20)).join("");
    let args =
        "-I table -f table --gap 17:word --avoid 1 word=0 --random --approximate --seed 1 -n 1";
    let trials = permgen(args)
        .args(["--chain", "block=0 block=1 block=2"])
        .fed(format!("block,word\n{trials}"))
        .text();
    assert!(column(&trials, 0).is_sorted());
    assert!(keeps_gap(&column(&trials, 1), 17));
    assert_ne!(column(&trials, 1)[0], "0");
}

#[test]
fn many_groups_are_counted_and_drawn_exactly() {
    let count: BigUint = (1..=200_u32).chain((0..200).flat_map(|_| 1..=10)).product();
    let counted = permgen("-I table --together artist --count").fed(songs()).text();
    assert_eq!(counted, format!("{count}\n"));
    for kind in ["", "--circular"] {
        let args = format!("-I table -f table --together artist --random --seed 1 -n 1 {kind}");
        let playlist =
            permgen(&args).args(["--apart", "title=5 title=15 title=25"]).fed(songs()).text();
        let artists = column(&playlist, 1);
        let changes = artists.iter().circular_tuple_windows().filter(|(a, b)| a != b).count();
        assert_eq!(changes, 200);
    }
}
