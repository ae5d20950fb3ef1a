//! Rules for whole groups: a FIELD in place of a LIST, and `FIELD=VALUE` for several elements.

use itertools::Itertools;
use permgen::BigUint;

use crate::support::{Ran, Run, numbers, permgen};

/// The album of `e` is blank, so `e` is in no group.
const SONGS: &str = "name,album,side no\na,x,1\nb,y,2\nc,x,2\nd,y,1\ne,,3\n";

fn table(args: &str, rules: &[&str], input: &str) -> Ran {
    permgen(&format!("-I table -s | {args}")).args(rules).fed(input)
}

/// The first letter of each record in each row.
fn initials(ran: Ran) -> Vec<String> {
    let listing = ran.text();
    listing.lines().map(|row| row.split('|').map(|record| &record[..1]).collect()).collect()
}

/// The letters of `row` that are among `letters`.
fn only(row: &str, letters: &str) -> String {
    row.chars().filter(|&letter| letters.contains(letter)).collect()
}

fn is_together(row: &str, letters: &str) -> bool {
    row.contains(&only(row, letters))
}

/// No letter of `later` stands before a letter of `earlier`.
fn is_before(row: &str, earlier: &str, later: &str) -> bool {
    !row.chars().array_combinations().any(|[a, b]| later.contains(a) && earlier.contains(b))
}

type Meaning = fn(&str) -> bool;

/// Each form: as flags, as a line of a rules file, and what it means for `SONGS`.
const FORMS: [(&[&str], &str, Meaning); 10] = [
    (&["--together", "album"], "together album", |row| {
        is_together(row, "ac") && is_together(row, "bd")
    }),
    (&["--chain", "Album"], "chain 'album' # in order", |row| {
        is_before(row, "a", "c") && is_before(row, "b", "d")
    }),
    (&["--apart", "side no"], "apart side no", |row| {
        !["ad", "da", "bc", "cb"].iter().any(|pair| row.contains(pair))
    }),
    (&["--exclusive", "album"], "exclusive album", |row| {
        only(row, "ac").len() < 2 && only(row, "bd").len() < 2
    }),
    (&["--before", "album=y", "album=x"], "before album=y album=x", |row| {
        is_before(row, "bd", "ac")
    }),
    (
        &["--chain", "'side no=2' name=e 'side no=1'"],
        "chain 'side no=2' name=e 'side no=1'",
        |row| is_before(row, "bc", "ead") && is_before(row, "e", "ad"),
    ),
    (&["--fix", "-1", "album=x"], "fix -1 album=x", |row| row.ends_with(['a', 'c'])),
    (&["--avoid", "1", "side no=1"], "avoid 1 'side no=1'", |row| !row.starts_with(['a', 'd'])),
    (&["--require", "album=y"], "require album=y", |row| row.contains(['b', 'd'])),
    (&["--require", "side no=1"], "require 'side no=1'", |row| row.contains(['a', 'd'])),
];

fn rows_that_keep(meanings: &[Meaning]) -> Vec<String> {
    let rows = (1..=5).flat_map(|length| "abcde".chars().permutations(length));
    rows.map(String::from_iter).filter(|row| meanings.iter().all(|keeps| keeps(row))).collect()
}

#[test]
fn each_form_means_what_it_says_as_a_flag_and_in_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rules");
    for (flags, line, meaning) in FORMS {
        let expected = rows_that_keep(&[meaning]);
        assert_eq!(initials(table("-r 1-", flags, SONGS)), expected, "{flags:?}");
        std::fs::write(&path, line).unwrap();
        let from_file = table("-r 1- --rules", &[path.to_str().unwrap()], SONGS);
        assert_eq!(initials(from_file), expected, "{line}");
    }
}

#[test]
fn any_two_forms_combine() {
    for [(first, _, one), (second, _, other)] in FORMS.into_iter().array_combinations() {
        let (flags, expected) = ([first, second].concat(), rows_that_keep(&[one, other]));
        let ran = table("-r 1-", &flags, SONGS);
        if ran.stderr().contains("makes a cycle") {
            assert!(expected.iter().all(|row| row.len() < 5), "{flags:?}");
            continue;
        }
        assert_eq!(initials(ran), expected, "{flags:?}");
    }
}

#[test]
fn apart_on_a_field_draws_the_rows_of_a_gap_of_one() {
    let draw = |rule: &str| table(&format!("--random --seed 3 -n 20 {rule}"), &[], SONGS).text();
    assert_eq!(draw("--apart album"), draw("--gap 1:album"));
}

#[test]
fn elements_outrank_a_field() {
    let count = |list: &str, input| table("--count --together", &[list], input);
    assert_eq!(count("a b", "a b\na\nb\nc\n").text(), "4\n");
    assert_eq!(count("x", "x\nx\ny\ny\n").noted("it lists one element"), "6\n");
    assert_eq!(count("x", "x\nz\ny\ny\n").text(), "4\n");
}

#[test]
fn a_chain_on_a_field_tells_equal_records_apart() {
    let log = "step,client\nread,1\nwrite,1\nread,1\nping,2\n";
    let rows = table("--chain client", &[], log);
    assert_eq!(initials(rows), ["rwrp", "rwpr", "rpwr", "prwr"]);
    let rank = |row: &str| table("--chain client --rank", &[row], log);
    assert_eq!(rank("read,1|ping,2|write,1|read,1").text(), "2\n");
    rank("read,1|read,1|write,1|ping,2").refused(&["breaks a rule"]);
    table("--chain client -u", &[], log).refused(&["--unique", "'read,1'"]);
    assert_eq!(table("--chain album -u --count", &[], SONGS).text(), "30\n");
}

#[test]
fn mistakes_with_groups_are_refused_or_noted() {
    let run = |args: &str| table(args, &[], SONGS);
    run("--before album=x name=a").refused(&["--before makes a cycle", "stand for 'a,x,1'"]);
    run("--chain album --before name=c name=a").refused(&["makes a cycle", "'c,x,2'"]);
    run("--fix 1 album=x --fix 1 album=y").refused(&["gives place 1 both"]);
    run("--chain album --circular").refused(&["--chain cannot be used with --circular"]);
    assert_eq!(run("--chain album=x --count").noted("it has one step"), "120\n");
    assert_eq!(run("--chain name --count").noted("no two elements have the same"), "120\n");
    assert_eq!(run("--together name --count").noted("no two elements have the same"), "120\n");
    assert_eq!(run("--exclusive album").noted("add -r 1-"), "");
}

#[test]
fn a_cover_keeps_chains_of_groups() {
    for (flags, _, meaning) in [FORMS[1], FORMS[4], FORMS[5]] {
        let triples = |rows: &[String]| -> Vec<Vec<char>> {
            rows.iter().flat_map(|row| row.chars().combinations(3)).sorted().dedup().collect()
        };
        let mut valid = rows_that_keep(&[meaning]);
        valid.retain(|row| row.len() == 5);
        let cover = initials(table("--cover 3", flags, SONGS));
        assert!(cover.iter().all(|row| valid.contains(row)));
        assert_eq!(triples(&cover), triples(&valid));
    }
}

#[test]
fn thousands_of_albums_are_counted_jumped_in_and_ranked() {
    let tracks = (0..2000).flat_map(|album| (0..1 + album % 7).map(move |n| (album, n)));
    let input = format!("album,n\n{}", tracks.map(|(album, n)| format!("{album},{n}\n")).join(""));
    let run = |args: &str| table(&format!("--together album --chain album {args}"), &[], &input);
    let orders: BigUint = (1..=2000u32).map(BigUint::from).product();
    assert_eq!(run("--count").text(), format!("{orders}\n"));
    let last = orders - 1u8;
    let row = run(&format!("--skip {last}")).text();
    assert!(row.starts_with("1999,0|1999,1|") && row.ends_with("|1,0|1,1|0,0\n"));
    assert_eq!(run(&format!("--rank {row}")).text(), format!("{last}\n"));
}

#[test]
fn chosen_albums_open_and_close_a_long_row() {
    let tracks = (0..200).flat_map(|album| (0..2 + album % 17).map(move |n| (album, n)));
    let input = format!("album,n\n{}", tracks.map(|(album, n)| format!("{album},{n}\n")).join(""));
    let rules = "--together album --chain album --fix 1 album=17 --fix -1 album=3";
    let run = |args: &str| table(&format!("{rules} {args}"), &[], &input).text();
    let orders: BigUint = (1..=198u32).map(BigUint::from).product();
    assert_eq!(run("--count"), format!("{orders}\n"));

    let albums_of = |mode: &str| {
        let row = run(&format!("-n 1 {mode}"));
        let album = |track: &str| track.split_once(',').unwrap().0.parse::<usize>().unwrap();
        row.split('|').map(album).dedup().collect_vec()
    };
    let others = (0..200).filter(|album| ![17, 3].contains(album));
    assert_eq!(albums_of(""), [vec![17], others.collect(), vec![3]].concat());
    for mode in ["--random --seed 1", "--random --approximate --seed 1"] {
        let albums = albums_of(mode);
        assert_eq!((albums.len(), albums[0], albums[199]), (200, 17, 3));
        assert!(!albums[4..199].is_sorted());
    }
}

/// With each family taken as one guest, about one seating in a thousand parts all the feuds.
#[test]
fn a_wedding_with_many_feuds_is_drawn_exactly() {
    let families = [vec![1, 2], vec![3, 4, 5], vec![6, 7], vec![8, 9, 10]];
    let mut random = fastrand::Rng::with_seed(1);
    let feuds = (0..21).map(|_| random.choose_multiple(11..=40, 4)).collect_vec();
    let mut command = permgen("--circular --random --seed 1 -n 1");
    for (flag, lists) in [("--together", &families[..]), ("--apart", &feuds[..])] {
        for list in lists {
            command.args([flag, &list.iter().join(" ")]);
        }
    }
    let row = command.with(numbers(40).split(' ')).text();
    let seating = row.split_whitespace().map(|guest| guest.parse::<i32>().unwrap()).collect_vec();
    let touching = |list: &[i32]| {
        let neighbours = seating.iter().circular_tuple_windows();
        neighbours.filter(|(a, b)| list.contains(a) && list.contains(b)).count()
    };
    assert!(seating.iter().copied().sorted().eq(1..=40));
    assert!(families.iter().all(|family| touching(family) == family.len() - 1));
    assert!(feuds.iter().all(|feud| touching(feud) == 0));
}

/// Guest n is the partner of guest n ^ 1, and of the other sex.
#[test]
fn the_sexes_alternate_round_a_table_and_couples_are_parted() {
    let guests = (0..60).map(|n| format!("{n},{},{}\n", n / 2, n % 2));
    let input = format!("n,couple,sex\n{}", guests.format(""));
    let args = "--circular --apart sex --apart couple --random --seed 1 -n 1";
    let row = table(args, &[], &input).text();
    let number = |guest: &str| guest.split_once(',').unwrap().0.parse::<usize>().unwrap();
    let seating = row.split('|').map(number).collect_vec();
    assert!(seating.iter().copied().sorted().eq(0..60));
    assert!(seating.iter().circular_tuple_windows().all(|(a, b)| a % 2 != b % 2 && a / 2 != b / 2));
}

#[test]
fn long_blocks_give_a_first_row_or_meet_the_limit() {
    let trials = |words: usize| {
        let record = |n: usize| format!("{n},{},{},{}\n", n / 3000, n % words, n % 3);
        format!("n,block,word,type\n{}", (0..9000).map(record).join(""))
    };
    let rules = ["--chain", "block=0 block=1 block=2", "--gap", "2:word", "--avoid", "1", "type=0"];
    assert!(table("-n 1", &rules, &trials(100)).text().starts_with("1,0,1,1|0,0,0,0|2,0,2,2|"));
    table("-n 1", &rules, &trials(3000)).refused(&["10,000,000 pairs"]);
}

#[test]
fn a_large_required_set_is_counted_in_combinations() {
    let records = (0..3000).map(|n| format!("{n},{},{}\n", n % 1000, n / 1500));
    let input = format!("n,team,half\n{}", records.format(""));
    let count = |rules: &str| table(&format!("--combinations -r 2 --count {rules}"), &[], &input);
    let pairs = |n: usize| n * (n - 1) / 2;
    assert_eq!(count("--require half=1").text(), format!("{}\n", pairs(3000) - pairs(1500)));
    // Each team has three pairs, and 500 teams have a pair in the first half.
    let of_two_teams = (pairs(3000) - 3000) - (pairs(1500) - 500);
    assert_eq!(count("--require half=1 --exclusive team").text(), format!("{of_two_teams}\n"));
}
