//! `--product`: its sources of lists, its formats, its names in rules, and its messages.

use std::fs;
use std::process::Command;

use itertools::Itertools;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Run, bash, permgen, rows};

const MATRIX: &str = r#"{"os":["linux","mac","win"],"cc":["gcc","clang"],"lto":[true,false]}"#;

/// A folder in which commands run.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    fn product(&self, args: &str) -> Command {
        let mut command = permgen(&format!("--product {args}"));
        command.current_dir(&self.0);
        command
    }
}

fn json_product(args: &str) -> Command {
    permgen(&format!("--product -I json {args}"))
}

/// Up to four lists of letters, of which some are in several lists.
fn random_lists(dice: &mut fastrand::Rng) -> Vec<Vec<String>> {
    let lists = dice.usize(2..=4);
    let list = |_| {
        let size = dice.usize(1..=4);
        let mut letters = dice.choose_multiple(('a'..='f').map(String::from), size);
        dice.shuffle(&mut letters);
        letters
    };
    (0..lists).map(list).collect()
}

/// The words that give `lists` to the command, by each source. Any files are saved in `folder`.
fn sources(lists: &[Vec<String>], folder: &Folder) -> [Vec<String>; 5] {
    let save = |name: &str, text: String| fs::write(folder.0.path().join(name), text).unwrap();
    let names = (0..lists.len()).map(|list| format!("list{list}")).collect_vec();
    for (name, list) in names.iter().zip(lists) {
        save(name, list.join("\n"));
    }
    let record =
        |at: usize| lists.iter().map(|list| list.get(at).map_or("", |cell| cell)).join(",");
    save("table", format!("{}\n{}", names.join(","), (0..4).map(record).join("\n")));
    let members = names.iter().zip(lists).map(|(name, list)| format!("{name:?}:{list:?}"));
    save("object", format!("{{{}}}", members.format(",")));
    [
        lists.iter().map(|list| list.join(" ")).collect(),
        lists.iter().flat_map(|list| ["-c".into(), list.concat()]).collect(),
        names.iter().flat_map(|name| ["-i".into(), name.clone()]).collect(),
        ["-I", "table", "-i", "table"].map(String::from).into(),
        ["-I", "json", "-i", "object"].map(String::from).into(),
    ]
}

#[test]
fn every_source_gives_the_rows_of_itertools() {
    let folder = Folder::with(&[]);
    for seed in 0..12 {
        let mut dice = fastrand::Rng::with_seed(seed);
        let lists = random_lists(&mut dice);
        let letters = lists.concat();
        let mut rules: Vec<String> = Vec::new();
        let mut expected = lists.iter().multi_cartesian_product().collect_vec();
        if seed % 4 != 0 {
            let rivals = [&lists[0][0], &lists[1][0], dice.choice(&letters).unwrap()];
            rules.extend(["--exclusive".into(), rivals.iter().join(" ")]);
            expected.retain(|row| row.iter().filter(|letter| rivals.contains(letter)).count() <= 1);
        }
        if seed % 3 == 1 {
            let needed = dice.choice(&letters).unwrap();
            rules.extend(["--require".into(), needed.clone()]);
            expected.retain(|row| row.contains(&needed));
        }
        let expected = expected.iter().map(|row| row.iter().join(" ") + "\n").collect_vec();
        for source in sources(&lists, &folder) {
            let run = |args: &str, input: &str| {
                let ran =
                    folder.product(args).args(["-s", " "]).args(&rules).args(&source).fed(input);
                assert!(ran.0.status.success(), "{}", ran.stderr());
                String::from_utf8(ran.0.stdout).unwrap()
            };
            let (count, all) = (expected.len(), expected.concat());
            assert_eq!(run("", ""), all, "{source:?} {rules:?}");
            assert_eq!(run("--count", ""), format!("{count}\n"));
            assert_eq!(run("--count -n 3", ""), format!("{}\n", count.min(3)));
            assert_eq!(run("--shard 2/3", ""), expected[count / 3..2 * count / 3].concat());
            assert_eq!(
                run("--rank -", &all),
                (0..count).map(|index| format!("{index}\n")).join("")
            );
            let drawn = run("--sample 5 --seed 1", "") + &run("--random -n 5 --seed 1", "");
            assert_eq!(drawn.lines().count(), count.min(5) + 5 * count.min(1));
            assert!(drawn.split_inclusive('\n').all(|row| expected.contains(&row.to_owned())));
        }
    }
}

#[test]
fn a_list_is_split_as_a_shell_would() {
    let ran = permgen("--product -f jsonl").with(["'a b' '' #", r"x\'"]);
    assert_eq!(ran.text(), "[\"a b\",\"x'\"]\n[\"\",\"x'\"]\n[\"#\",\"x'\"]\n");
    assert_eq!(rows("--product -c ab -c xy"), "ax ay bx by");
    // No lists make one row, which is empty.
    assert_eq!(permgen("--product -f jsonl --").run().text(), "[]\n");
    assert_eq!(json_product("-f jsonl").fed("{}").text(), "{}\n");
}

#[test]
fn each_format_with_and_without_names() {
    let object = r#"{"a,b": ["x y"], "n": [1.50, {"k": null}]}"#;
    for (format, expected) in [
        ("text", "x y 1.50\nx y {\"k\":null}\n"),
        ("shell", "'x y' 1.50\n'x y' '{\"k\":null}'\n"),
        ("nul -n 1", "x y\x001.50\0"),
        ("csv -n 1", "x y,1.50\n"),
        ("jsonl", "{\"a,b\":\"x y\",\"n\":1.50}\n{\"a,b\":\"x y\",\"n\":{\"k\":null}}\n"),
        ("json -n 1", "[\n{\"a,b\":\"x y\",\"n\":1.50}\n]\n"),
        ("jsonl -n 1 --number", "{\"index\":\"0\",\"row\":{\"a,b\":\"x y\",\"n\":1.50}}\n"),
        ("table", "\"a,b\",n\nx y,1.50\nx y,\"{\"\"k\"\":null}\"\n"),
        ("table -n 1 --number -s ;", "index;\"a,b\";n\n0;x y;1.50\n"),
        ("table -n 0", "\"a,b\",n\n"),
    ] {
        assert_eq!(json_product(&format!("-f {format}")).fed(object).text(), expected);
    }
    let table = permgen("--product -I table -f table").fed("os;cc\nlinux;=gcc\nmac;\n");
    assert_eq!(table.noted("'=gcc'"), "os;cc\nlinux;'=gcc\nmac;'=gcc\n");
    assert_eq!(json_product("-f table").fed(r#"{"a":[""]}"#).text(), "a\n\"\"\n");
    json_product("-f table").fed("[1]").refused(&["names", "object of arrays"]);
    permgen("--product -f table a").run().refused(&["-I table"]);
}

#[test]
fn a_row_with_names_is_ranked_whatever_the_order_of_its_keys() {
    let rank = |row: &str| json_product("-f jsonl --rank").arg(row).fed(MATRIX);
    assert_eq!(rank(r#"{"cc":"gcc","lto":false,"os":"mac"}"#).text(), "5\n");
    rank(r#"{"cc":"gcc","os":"mac"}"#).refused(&["lacks the key 'lto'"]);
    rank(r#"{"cc":"gcc","lto":false,"os":"mac","x":1}"#).refused(&["names no list"]);
    rank(r#"{"cc":"mac","lto":false,"os":"gcc"}"#).refused(&["one element of each list"]);
    rank(r#"["mac","gcc",false]"#).refused(&["object"]);
    permgen("--product -c ab -c xy --rank a").run().refused(&["one element of each list"]);
    permgen("--product -c aa -c xy --rank ax").run().refused(&["--unique"]);
}

#[test]
fn a_name_with_its_list_stands_for_that_list_alone() {
    let object = r#"{"a":[0,1],"b":[0,1],"c":["",1]}"#;
    let kept =
        |rule: [&str; 2]| json_product("-s ,").args(rule).fed(object).text().lines().join(" ");
    assert_eq!(kept(["--exclusive", "1"]), "0,0, 0,0,1 0,1, 1,0,");
    assert_eq!(kept(["--exclusive", "a=1 b=1"]), "0,0, 0,0,1 0,1, 0,1,1 1,0, 1,0,1");
    assert_eq!(kept(["--require", "0"]), "0,0, 0,0,1 0,1, 0,1,1 1,0, 1,0,1");
    assert_eq!(kept(["--require", "c="]), "0,0, 0,1, 1,0, 1,1,");
    json_product("--require os=gcc").fed(MATRIX).refused(&["no element has that value"]);
    json_product("--require sys=mac").fed(MATRIX).refused(&["'os', 'cc', 'lto'"]);

    let players = r#"{"a":[{"team":1},{"team":2}],"b":[{"team":1},{"team":3}]}"#;
    assert_eq!(json_product("--exclusive team --count").fed(players).text(), "3\n");
}

#[test]
fn unique_and_sort_act_on_each_list() {
    assert_eq!(rows("--product -c bab -c b"), "bb ab bb");
    assert_eq!(rows("--product -u -c bab -c b"), "bb ab");
    assert_eq!(rows("--product --sort -c cb -c ba"), "ba bb ca cb");
    assert_eq!(rows("--product -u --cover 2 -c aa -c bb -c ccd"), "abc abd");
}

#[test]
fn what_leaves_no_row_or_rejects_none_gets_a_note() {
    assert_eq!(permgen("--product").with(["a b", ""]).noted("list 2 is empty"), "");
    assert_eq!(permgen("--product -I table").fed("os,cc\nmac,\n").noted("list 'cc' is empty"), "");
    let folder = Folder::with(&[("a", "1\n2\n"), ("b", "\n")]);
    assert_eq!(folder.product("-i a -i b --count").run().noted("list 2 (b) is empty"), "0\n");
    assert_eq!(folder.product("-i a -i a -i b --cover 2").run().noted("is empty"), "");

    let both = permgen("--product --require a --require b -c ab -c xy").run();
    assert_eq!(both.noted("no row keeps all the rules\n"), "");
    let idle = permgen("--product --count -c ab -c xy --exclusive").with(["a b"]);
    assert_eq!(idle.noted("rejects no row"), "4\n");
}

#[test]
fn bad_input_is_refused_with_its_list_file_and_line() {
    permgen("--product").with(["a", "'b"]).refused(&["list 2:", "inside a quote"]);
    let folder = Folder::with(&[("a", "1\n"), ("b", "x\ny\0\n"), ("t", "k,v\n1,2\n")]);
    folder.product("-i a -i b").run().refused(&["list 2 (b): line 2:", "NUL"]);
    folder.product("-i a -i c").run().refused(&["list 2 (c): cannot open"]);
    folder.product("-i - -i -").run().refused(&["standard input", "two lists"]);
    folder.product("-I table -i t -i t").run().refused(&["one table"]);
    folder.product("-i a -i - --rank -").run().refused(&["standard input", "--rank"]);
    for (object, words) in [
        ("{\"a\": [1],\n \"b\": 2}", &["standard input: line 2: list 'b' is not an array"][..]),
        ("{\"a\": [1],\n\n \"a\": [2]}", &["line 3", "'a' is there twice"]),
        ("{\"a\": [1,\n 2,]}", &["invalid JSON", "line 2"]),
        ("{\"a\": [1]} {}", &["invalid JSON", "trailing"]),
        ("// builds\n{\"a\": [1]}", &["invalid JSON", "line 1", "Give one object"]),
        (r#"{"a": [1, "\ud800"]}"#, &["list 'a': item 2", "surrogate"]),
        (r#"{"a": [1], "b": ["x", "y\n"]}"#, &["list 'b': element 2 holds a newline"]),
    ] {
        json_product("").fed(object).refused(words);
    }
}

#[test]
fn the_limits_on_input_hold_for_all_lists_together() {
    let (many, long) = ("a\n".repeat(500_001), "a".repeat(33 << 20));
    let folder = Folder::with(&[("many", &many), ("long", &long)]);
    folder
        .product("-i many -i many")
        .run()
        .refused(&["list 2 (many)", "1,000,000 elements in all"]);
    folder.product("-I nul -i long -i long").run().refused(&["list 2 (long)", "64 MiB in all"]);
}

#[test]
fn flags_that_make_no_product_are_refused_with_the_fix() {
    for (args, words) in [
        ("-c a -c b", &["--chars", "--product", "--interleave"][..]),
        ("-i a -i b", &["--input", "--product", "--interleave"]),
        ("--product --test true a", &["-f shell | xargs -L1"]),
        ("--product -a heap a", &["--product", "--algo lex"]),
        ("--product --cover adjacent a", &["--cover 2, 3 or 4"]),
        ("--product --before a b a b", &["--before", "only --require and --exclusive"]),
    ] {
        permgen(args).run().refused(words);
    }
}

#[test]
fn long_lists_are_counted_and_jumped_in() {
    let words = (0..100_000).map(|word| format!("{word:05}\n")).join("");
    let folder = Folder::with(&[("w", &words)]);
    let run = |args: &str| folder.product(&format!("-i w -i w -i w {args}")).run().text();
    assert_eq!(run("--skip 123450678999999 -n 2"), "12345 06789 99999\n12345 06790 00000\n");
    // The rows without the first word, and those that have it at one of three places.
    let count = 99_999_u64.pow(3) + 3 * 99_999_u64.pow(2);
    assert_eq!(run("--exclusive 00000 --count"), format!("{count}\n"));
    assert_eq!(run("--exclusive 00000 --skip 99999 -n 1"), "00000 00002 00001\n");
}

#[test]
fn a_cover_keeps_the_rules_and_names_the_values_that_it_cannot_have() {
    let rules = ["--exclusive", "os=win cc=gcc", "--exclusive", "os=win cc=clang"];
    let ran = json_product("--cover 2 -f json").args(rules).fed(MATRIX);
    let cover: Vec<Value> = serde_json::from_str(&ran.noted("'win' of list 'os'")).unwrap();
    assert_eq!(cover.len(), 4);
    for [a, b] in [["os", "cc"], ["os", "lto"], ["cc", "lto"]] {
        let pairs = cover.iter().map(|row| json!([row[a], row[b]]).to_string());
        assert!(pairs.clone().all_unique() && !pairs.collect::<String>().contains("win"));
    }
    let all = json_product("--cover 3 --count").args(rules).fed(MATRIX);
    assert_eq!(all.noted("'win' of list 'os'"), "8\n");
}

#[test]
fn a_cover_past_a_limit_is_refused() {
    let digits = vec!["0 1 2 3 4 5 6 7 8 9"; 100];
    permgen("--product --cover 3").with(&digits).refused(&["20,000,000", "smaller --cover"]);
    let long = (0..1000).join(" ");
    let lopsided = [&long[..], &long].into_iter().chain(["0 1"; 30]);
    permgen("--product --cover 2").with(lopsided).refused(&["200,000,000", "--sample"]);
}

/// The blocks of `language` in the section on pairwise matrices of `docs/testing.md`.
fn recipe(language: &str) -> Vec<&'static str> {
    let page = include_str!("../../docs/testing.md");
    let section = page.split("\n## ").find(|it| it.starts_with("A pairwise matrix")).unwrap();
    let fence = format!("```{language}\n");
    section.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

#[test]
#[ignore = "needs bash and jq"]
fn the_workflow_gets_a_matrix_with_every_key_that_it_uses() {
    let folder = Folder::with(&[]);
    let (console, workflow) = (recipe("console").concat(), recipe("yaml")[0]);
    let typed =
        console.lines().filter_map(|line| line.strip_prefix("$ ").or(line.strip_prefix("> ")));
    let step = workflow.lines().find_map(|line| line.trim().strip_prefix("run: ")).unwrap();
    let script = typed.chain([step]).join("\n");
    bash(&script, folder.0.path()).env("GITHUB_OUTPUT", "output").run().text();

    let output = fs::read_to_string(folder.0.path().join("output")).unwrap();
    assert_eq!(output.lines().count(), 1);
    let builds: Vec<Value> = serde_json::from_str(output.strip_prefix("builds=").unwrap()).unwrap();
    let keys = workflow.split("{{ matrix.").skip(1).map(|rest| rest.split_once(' ').unwrap().0);
    let pairs = |[a, b]: [&str; 2]| builds.iter().map(|row| (&row[a], &row[b])).unique().count();
    // Of `os`, `cc`, `std` and `lto`, only `macos-latest` with `gcc` is left out.
    assert_eq!(keys.array_combinations().map(pairs).collect_vec(), [5, 9, 6, 6, 4, 6]);
}

#[test]
#[ignore = "needs bash, and Python with pip and its registry"]
fn pytest_runs_the_cases_of_a_cover() {
    let folder = Folder::with(&[("test_it.py", recipe("python")[0])]);
    let script = "python3 -m venv .env && .env/bin/pip install pytest && .env/bin/pytest -q";
    let ran = bash(script, folder.0.path()).run();
    let output = String::from_utf8_lossy(&ran.0.stdout);
    assert!(ran.0.status.success() && output.contains("\n9 passed"), "{output}{}", ran.stderr());
}
