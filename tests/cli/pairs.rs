//! Every two flags work together or are refused with the fix.

use std::collections::HashMap;
use std::fs;

use itertools::Itertools;

use crate::support::{Ran, Run, permgen, text};

/// Lines that each flag for the input reads in its own way. Some flags act only on equal elements,
/// and some refuse them.
const INPUTS: [&str; 2] = ["b\na\nc\nd\né f\n", "b\nb\na\nc\na\né e e\n"];

/// A use of each flag. After a `+` comes what it needs, which is added unless it is there.
const USES: &[&str] = &[
    "b c a d_e",
    "--chars cabad",
    "--input other",
    "--input-format words",
    "--input-format table",
    "--each words",
    "--encoding windows-1252",
    "--sort",
    "--algo heap",
    "--algo reverse-colex",
    "--length 3",
    "--length 2-",
    "--unique",
    "--repeat",
    "--combinations + --length 2",
    "--circular",
    "--reversible",
    "--product + --input - --input other --input other --input other",
    "--interleave + --input - --input pair",
    "--cover 3",
    "--cover adjacent",
    "--cover balanced",
    "--before c b",
    "--chain c_a",
    "--together a_b",
    "--apart a",
    "--exclusive b_c + --length 4",
    "--require c + --length 4",
    "--fix -1 b",
    "--avoid 1 a",
    "--derange",
    "--max-run 1",
    "--gap 2",
    "--gap 1:a_c",
    "--rules rules",
    "--shard 1/2",
    "--skip 1",
    "--take 5",
    "--sample 4 + --seed 1",
    "--random + --seed 1 + --take 40",
    "--approximate + --random + --seed 1 + --take 40",
    "--seed 2 + --sample 5",
    "--format jsonl",
    "--format json",
    "--format csv",
    "--format table + --input-format table",
    "--format shell",
    "--format nul",
    "--separator f",
    "--prefix <",
    "--suffix >",
    "--number",
    "--progress",
    "--count",
    "--rank ROW",
    "--stats",
    "--test echo_\"$@\">>log",
    "--timeout 60 + --test echo_:\"$@\">>log",
    "--failures FAIL + --test echo_:\"$@\">>log",
    "--same-output + --test echo_:\"$@\">>log",
    "--completions bash",
    "--man",
];

fn flag(used: &str) -> &str {
    used.split(' ').next().unwrap()
}

/// The words of `uses` and of what they need. A `_` is a space inside one word.
fn words(uses: &[&str]) -> Vec<String> {
    let own = uses.iter().map(|used| used.split(" + ").next().unwrap());
    let needs = uses.iter().flat_map(|used| used.split(" + ").skip(1));
    let missing = needs.filter(|need| uses.iter().all(|used| flag(used) != flag(need)));
    let all = own.chain(missing.unique_by(|need| flag(need)));
    all.flat_map(|used| used.split(' ')).map(|word| word.replace('_', " ")).collect()
}

/// The run, with whatever `--test` logged after its output.
fn run(words: &[String], input: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let files = [("other", "c\nb\na\né a x\n"), ("pair", "b\na\n"), ("rules", "before a b\n")];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut ran = permgen("").args(words).current_dir(&folder).fed(input);
    if let Ok(log) = fs::read(folder.path().join("log")) {
        ran.0.stdout.extend(b"logged:".iter().chain(&log));
    }
    ran
}

/// `--rank` is given the second row of the same command, and must print its index.
fn outcome(uses: &[&str], input: &str) -> Ran {
    let mut words = words(uses);
    let Some(at) = words.iter().position(|word| word == "ROW") else { return run(&words, input) };
    let listing = run(&[&words[..at - 1], &words[at + 1..]].concat(), input).0.stdout;
    let row = String::from_utf8_lossy(&listing).lines().nth(1).map(String::from);
    words[at] = row.filter(|row| !row.contains('\0')).unwrap_or_default();
    let ran = run(&words, input);
    assert!(!ran.0.status.success() || ran.0.stdout == b"1\n", "{words:?}");
    ran
}

/// Whether `second` may rightly leave the output of `first` as it was.
fn may_change_nothing(first: &str, second: &str) -> bool {
    let is_one_of = |flags: &str| flags.split(' ').contains(&flag(second));
    let only_renames = is_one_of("b --chars --input --encoding --sort");
    match flag(first) {
        // These act on the clock, on standard error and on failures, and have tests of their own.
        _ if is_one_of("--progress --timeout --failures --same-output") => true,
        // Its row is another, which `outcome` checks.
        "--rank" => true,
        "--stats" => only_renames,
        "--count" => {
            only_renames || is_one_of("--algo --format --separator --prefix --suffix --number")
        }
        // The format is that of a disagreement, and here there is none.
        "--test" | "--timeout" | "--failures" | "--same-output" => is_one_of("--format"),
        _ => IMPLIED.contains(&(flag(first), flag(second))),
    }
}

/// With these values, the rows of the first flag are already those that the second asks for.
const IMPLIED: &[(&str, &str)] = &[
    ("--exclusive", "--before"),
    ("--fix", "--before"),
    ("--fix", "--rules"),
    ("--chain", "--avoid"),
    ("--interleave", "--avoid"),
    ("--max-run", "--apart"),
    ("--gap", "--apart"),
    ("--gap", "--max-run"),
    ("--take", "--shard"),
    ("--format", "--input-format"),
    // On so few elements the exact method is used.
    ("--random", "--approximate"),
    ("--approximate", "--random"),
];

fn pairs() -> impl Iterator<Item = [&'static str; 2]> {
    USES.iter().copied().array_combinations().filter(|[a, b]| flag(a) != flag(b))
}

/// The message of a refusal, if it gives no fix.
#[track_caller]
fn without_a_fix(ran: Ran) -> Option<String> {
    let message = ran.stderr();
    let fixes = ["Drop ", "Use ", "Add ", "Write ", "Rename ", "To go by ", "Loosen "];
    ran.refused(&[]);
    let has_fix =
        message.contains("tip: ") || fixes.iter().any(|fix| message.contains(&format!(". {fix}")));
    (!has_fix).then_some(message)
}

#[test]
fn every_flag_has_a_use() {
    let help = text("--help");
    let lines = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    for name in lines.filter_map(|line| line.split(' ').find(|word| word.starts_with("--"))) {
        let is_used = USES.iter().any(|used| flag(used) == name);
        assert!(is_used || ["--help", "--version"].contains(&name), "add {name} to USES");
    }
}

#[test]
fn in_every_pair_both_act_or_the_fix_is_given() {
    let on_both = |uses: &[&str]| INPUTS.map(|input| outcome(uses, input));
    let alone: HashMap<&str, [Ran; 2]> =
        USES.iter().map(|&used| (used, on_both(&[used]))).collect();
    let mut faults = Vec::new();
    for [a, b] in pairs() {
        let together = on_both(&[a, b]);
        for (first, second) in [(a, b), (b, a)] {
            let acts = together.iter().zip(&alone[first]).any(|(both, one)| {
                both.0.status.code() == Some(2) || both.0.stdout != one.0.stdout
            });
            if !acts && !may_change_nothing(first, second) {
                faults.push(format!("{second} beside {first}"));
            }
        }
        let refused = together.into_iter().filter(|ran| !ran.0.status.success());
        faults
            .extend(refused.filter_map(without_a_fix).map(|message| format!("{a} {b}: {message}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_pair_is_counted_as_it_is_printed_or_refused_alike() {
    let prints_lines = |used: &&str| {
        !["--count", "--rank", "--stats", "--completions", "--man"].contains(&flag(used))
            && !used.contains("--test")
            && !["--format json", "--format nul"].contains(used)
            && !used.starts_with("--format table")
    };
    for [a, b] in pairs().filter(|pair| pair.iter().all(prints_lines)) {
        let [listing, count] =
            [&[a, b][..], &[a, b, "--count"]].map(|uses| outcome(uses, INPUTS[1]).0);
        assert_eq!(listing.status.code(), count.status.code(), "{a} {b}");
        // `--each` gives a count for each line.
        let counts = String::from_utf8(count.stdout).unwrap();
        let rows: usize = counts.lines().map(|count| count.parse::<usize>().unwrap()).sum();
        assert_eq!(listing.stdout.iter().filter(|&&byte| byte == b'\n').count(), rows, "{a} {b}");
    }
}
