//! The rules as flags. The library's tests hold their rows against brute force.

use itertools::{Itertools, chain};

use crate::support::{Run, numbers, permgen, refused, rows, text};

#[test]
fn rules_are_read_literally() {
    assert_eq!(rows("--before c a -c abc"), "bca cab cba");
    assert_eq!(rows("--fix 3 a -r 1-3 -c abc"), "bca cba");
    assert_eq!(rows("-r 2 --before a b --before b c -c abc"), "ab ac bc ca");
    assert_eq!(rows("--derange -u -c aabb"), "bbaa");
    assert_eq!(rows("--derange --sort -c cba"), "bca cab");
    assert_eq!(rows("--before -1 -x --fix 1 -1 -- -x -1"), "-1 -x");
    assert_eq!(
        permgen("-I json -u -f jsonl --before 1 a").fed(r#"["a",1,"1"]"#).text(),
        "[1,\"1\",\"a\"]\n[\"1\",1,\"a\"]\n"
    );
    assert_eq!(
        text("--count --before 1 2 --before 3 4 --before 4 5 --before 6 7 -c 1234567"),
        "210\n"
    );
    assert_eq!(text("--count --derange -c 0123456789"), "1334961\n");
}

#[test]
fn the_first_row_comes_without_a_long_search() {
    let first = |flags: &str, n| rows(&format!("-n 1 {flags} {}", numbers(n)));
    assert_eq!(first("--fix 40 1", 40), (2..=40).chain([1]).join(" "));
    assert_eq!(first("--before 40 1", 40), (2..=40).chain([1]).join(" "));
    assert_eq!(first("--before 40 1 --fix 2 1", 40), [40].into_iter().chain(1..40).join(" "));
    assert_eq!(
        first("--derange --before 60 1 --fix 2 1", 60),
        [60, 1].into_iter().chain(2..60).join(" ")
    );
    let chain = (1..200).map(|a| format!("--before {} {a}", a + 1)).join(" ");
    assert_eq!(rows(&format!("{chain} {}", numbers(200))), (1..=200).rev().join(" "));
}

#[test]
fn derangements_of_many_repeats_stay_within_reach() {
    let input = "12345".repeat(40);
    for flags in ["--before 3 4", "-u --before 5 3 --before 2 3", "-u --sample 1 --seed 1"] {
        let take = if flags.contains("sample") { "" } else { "-n 1" };
        let row = rows(&format!("--derange {flags} {take} -c {input}"));
        assert!(row.len() == 200 && row.bytes().zip(input.bytes()).all(|(a, b)| a != b));
    }
}

#[test]
fn rules_that_leave_nothing_give_a_note() {
    let all_before_the_last = (1..50).map(|a| format!("--before {a} 50")).join(" ");
    for args in [
        "--derange a",
        "--fix 1 b --before a b a b",
        "--fix 1 a --fix 2 a a b",
        &format!("--derange {all_before_the_last} {}", numbers(50)),
    ] {
        assert_eq!(permgen(args).run().noted("no row keeps"), "");
    }
}

#[test]
fn mistakes_are_refused_by_name() {
    refused("--before a z a b", &["'z'", "not an element"]);
    refused("--avoid c a a a c", &["'c'", "Its place in the input is 3"]);
    permgen("a b --require").with(["a b"]).refused(&["repeat the rule for each"]);
    assert_eq!(permgen("a b --exclusive").with(["a b"]).noted("add -r 1-"), "");
    refused("--fix 3 a -r 2 a b c", &["'3'", "1 to 2"]);
    refused("--fix a 1 a b", &["PLACE A", "'a'"]);
    refused("--fix 1 a --fix 1 b a b", &["place 1", "'a'", "'b'"]);
    refused(
        "--before a b --before b c --before c a a b c d",
        &["'a' before 'b' before 'c' before 'a'"],
    );
    refused(
        "--before e b --before b c --before c d --before d b --before d a a b c d e",
        &["'d' before 'b' before 'c' before 'd'"],
    );
    refused("--before a a a b", &["'a' before 'a'"]);
    refused("--derange -a heap a b", &["--algo lex"]);
    refused("--avoid 0 a a b", &["'0'", "1 to 2", "-1 to -2"]);
    refused("--fix -3 a a b", &["'-3'"]);
    refused("--fix 2 a --fix -1 b a b", &["place -1", "'a'", "'b'"]);
    refused("--max-run 0 a", &["1 or more"]);
    refused("--max-run x a", &["--max-run K", "'x'"]);
    refused("--require Clse open close", &["Did you mean 'close'?"]);
    permgen("--together").with(["New York tea", "New York", "tea"]).refused(&["write 'New York'"]);
    refused(r"--apart a\b\c a\b", &[r"write 'a\b'"]);
    refused("--together ab -c abc", &["'a b'"]);
    refused("--apart a,b a b", &["'a b'"]);
    refused("--apart it's a", &["quote"]);
    permgen("a --chain").with([" "]).refused(&["names no element"]);
    permgen("a b --chain").with(["a b a"]).refused(&["--chain makes a cycle"]);
    let chain = numbers(2001);
    permgen(&format!("-r 2 {chain} --chain")).with([&chain]).refused(&["2,000 names"]);
}

/// The rows under `rules`, whose words are separated by commas, joined by spaces.
#[track_caller]
pub fn ruled(rules: &str, args: &str) -> String {
    permgen(args).with(rules.split(',')).text().lines().join(" ")
}

#[test]
fn each_rule_by_its_flag() {
    assert_eq!(ruled("--chain,c a d", "-c abcd"), "bcad cabd cadb cbad");
    assert_eq!(ruled("--chain,a b c", "-r 2 -c abc"), "ab ac bc");
    assert_eq!(ruled("--together,a c", "-c abc"), "acb bac bca cab");
    assert_eq!(ruled("--apart,a c", "-c abc"), "abc cba");
    assert_eq!(ruled("--exclusive,a c", "-r 1-3 -c abc"), "a b c ab ba bc cb");
    assert_eq!(ruled("--require,c", "-r 0-2 -c abc"), "c ac bc ca cb");
    assert_eq!(ruled("--avoid,2,a,--avoid,-1,b", "-r 1-2 -c abc"), "a c ac bc");
    assert_eq!(ruled("--fix,-1,a,--fix,2,b", "-r 1-3 -c abc"), "cba");
    assert_eq!(ruled("--max-run,2", "-u -c aaab"), "aaba abaa");
    assert_eq!(ruled("--derange,--derange", "-c ab"), "ba");
}

#[test]
fn a_list_is_split_as_a_shell_would_unless_it_is_an_element() {
    let first =
        |list| permgen("-n 1 -s | --together").with([list, "tea", "#1", "New York", "it's", "tea"]);
    assert_eq!(first("tea 'New York'").text(), "tea|New York|tea|#1|it's\n");
    assert_eq!(first(r"it\'s	tea").text(), "tea|it's|tea|#1|New York\n");
    assert_eq!(first("tea #1").text(), "tea|#1|tea|New York|it's\n");
    assert_eq!(first("New York").noted("one element"), first("it's").noted("one element"));
}

#[test]
fn known_counts() {
    let menage = (1..=13).map(|seat| format!("--avoid {seat} {}", seat % 13 + 1)).join(" ");
    assert_eq!(text(&format!("--count --derange {menage} {}", numbers(13))), "775596313\n");
    let successions = (1..10).map(|a| format!("--apart,{a} {}", a + 1)).join(",");
    assert_eq!(ruled(&successions, &format!("--count {}", numbers(10))), "479306");
    let no_runs = |text: &str| rows(&format!("--count -u --max-run 1 -c {text}"));
    assert_eq!(no_runs("mississippi"), "2016");
    assert_eq!(no_runs(&"0123456789".repeat(2)), "851371260364800");
    assert_eq!(
        no_runs(&"A23456789TJQK".repeat(4)),
        "4184920420968817245135211427730337964623328025600"
    );
    // These are past the general counter. The second is from Gessel's integral, in exact fractions.
    assert_eq!(no_runs(&"ab".repeat(400)), "2");
    assert_eq!(
        no_runs(&"abcde".repeat(30)),
        "437085756406459665108180210808086849528058707832441455519115646397623375387605094371200"
    );
    // Thirty couples side by side: 30! orders of couples, and two of each.
    let couples = (1..=30).map(|a| format!("--together,{a} {}", a + 30)).join(",");
    let expected: permgen::BigUint = (1..=30u32).map(|k| permgen::BigUint::from(2 * k)).product();
    assert_eq!(ruled(&couples, &format!("--count {}", numbers(60))), expected.to_string());
}

#[test]
fn a_plain_search_would_wander() {
    let sorted: String = ('0'..='9').flat_map(|digit| [digit; 50]).collect();
    let pairs: String = ["01", "23", "45", "67", "89"].map(|pair| pair.repeat(50)).concat();
    assert_eq!(rows(&format!("-n 1 -u --max-run 1 -c {sorted}")), pairs);

    let first = |rules: &str, flags: &str| ruled(rules, &format!("-n 1 {flags} {}", numbers(300)));
    assert_eq!(first("--together,1 300", ""), [1, 300].into_iter().chain(2..300).join(" "));
    assert_eq!(first("--require,299,--require,300", "-r 100"), (1..99).chain(299..=300).join(" "));
    let late_group = format!("--together,{},--fix,150,12", numbers(12));
    assert_eq!(first(&late_group, ""), chain!(13..151, 1..=12, 151..=300).join(" "));
    let row = first(&late_group, "--derange");
    assert!(row.starts_with(&chain!(13..151, 1..=12).join(" ")));
    assert!(row.split(' ').zip(1..).all(|(element, place)| element != place.to_string()));
}

#[test]
fn rules_that_cannot_be_met_among_hundreds_give_a_note() {
    let group = numbers(20);
    for rules in [
        &format!("--together,{group},--chain,1 250 2"),
        &format!("--derange,--together,{group},--fix,100,1,--fix,200,2"),
        "--derange,--together,299 300,--apart,299 300",
        &format!("--apart,{}", numbers(151)),
        "-r,100,--require,299,--require,300,--exclusive,299 300",
        &format!("-r,2-300,--exclusive,{}", numbers(300)),
    ] {
        assert_eq!(
            permgen(&numbers(300)).with(rules.split(',')).noted("no row keeps"),
            "",
            "{rules}"
        );
    }
}

/// The quick tests do not see these dead ends, and the counter has too many states to.
#[test]
fn derangements_with_chains_of_heavily_repeated_values_do_not_stall() {
    for (pairs, input) in [
        (
            "26 46 50",
            "02124133514522652646252435415651251121254631413150515515515354312125232352115555\
             52261422042654112660560623035345255565152512524545536145212544640235552146351151\
             5653555261234215505",
        ),
        (
            "23",
            "30004333304124033001332213300444402422321101032302234443223233313102323244233333\
             34201424203333301333314231300214312220222440000040340302030430032343403433410444\
             32342",
        ),
    ] {
        let pairs = pairs.split(' ').map(|pair| pair.split_at(1)).collect_vec();
        let rules = pairs.iter().map(|(a, b)| format!("--before {a} {b}")).join(" ");
        let listing = text(&format!("-n 20 -u --derange {rules} -c {input}"));
        assert_eq!(listing.lines().unique().count(), 20);
        for row in listing.lines() {
            assert!(row.bytes().sorted().eq(input.bytes().sorted()));
            assert!(row.bytes().zip(input.bytes()).all(|(a, b)| a != b));
            assert!(pairs.iter().all(|&(a, b)| row.rfind(a) < row.find(b)));
        }
    }
}

/// A zigzag of 60 has more states than the counter may visit.
pub fn tangled() -> String {
    let fence = (1..60).map(|a| {
        if a % 2 == 1 {
            format!("--before {a} {}", a + 1)
        } else {
            format!("--before {} {a}", a + 1)
        }
    });
    format!("{} {}", fence.format(" "), numbers(60))
}

#[test]
fn tangled_rules_stream_but_are_not_counted() {
    refused(&format!("--count {}", tangled()), &["counting under these rules", "ten seconds"]);
    let first = text(&format!("-n 1000 {}", tangled()));
    assert_eq!(first.lines().unique().count(), 1000);
    assert_eq!(rows(&format!("--skip 999 -n 1 {}", tangled())), first.lines().last().unwrap());
    assert_eq!(text(&format!("-n 3 --count {}", tangled())), "3\n");
    let far = text(&format!("--skip 99_999_999 -n 2 {}", tangled()));
    assert_eq!(
        rows(&format!("--skip 100_000_000 -n 1 {}", tangled())),
        far.lines().last().unwrap()
    );
}
