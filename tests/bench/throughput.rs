//! How fast rows stream, and in how much memory.

use std::fs;

use permgen::Algorithm::{self, Baruchel, Heap, Lex};

use crate::measure::Goal::{self, AtLeast, AtMost};
use crate::measure::{Job, Report, Sink, medians};

const CHARS: &str = "-c abcdefghijkl";
const CHARS_ROWS: u64 = 479_001_600;
const LETTERS: &str = "a b c d e f g h i j k";
const WORDS: &str = "one two three four five six seven eight nine ten eleven";
const WORDS_ROWS: u64 = 39_916_800;
const ROUNDS: usize = 5;

/// A run of permgen and what is asked of it. An upper bound is on its time over the baseline's,
/// and a lower bound on the inverse.
struct Entry {
    name: String,
    job: Job,
    goal: Goal,
}

fn entry(name: &str, args: &str, goal: Goal) -> Entry {
    Entry { name: name.into(), job: Job::permgen(args), goal }
}

impl Entry {
    fn env(self, name: &'static str, value: &'static str) -> Self {
        Self {
            name: format!("{}, `{name}={value}`", self.name),
            job: self.job.env(name, value),
            ..self
        }
    }
}

/// Times `entries` against a baseline, having checked that all print the same number of bytes.
fn race(
    report: &mut Report,
    (name, baseline): (&str, Job),
    entries: &[Entry],
    rows: u64,
    sink: Sink<'_>,
    rounds: usize,
) {
    let (bytes, _) = baseline.bytes_and_memory();
    let mut jobs = vec![baseline];
    for entry in entries {
        assert_eq!(entry.job.bytes_and_memory().0, bytes, "{}", entry.name);
        jobs.push(entry.job.clone());
    }
    let times = medians(&jobs, rounds, |job| job.seconds(sink));
    let rate = |seconds: f64| {
        format!(
            "{:.0} M rows/s, {:.1} GB/s",
            rows as f64 / seconds / 1e6,
            bytes as f64 / seconds / 1e9
        )
    };
    println!("| *{name}* | {} | | |", rate(times[0]));
    for (entry, &time) in entries.iter().zip(&times[1..]) {
        let (figure, unit) = match entry.goal {
            AtMost(_) => (time / times[0], "× its time"),
            AtLeast(_) => (times[0] / time, "× its speed"),
        };
        report.line(&entry.name, &rate(time), figure, unit, entry.goal);
    }
}

/// Peak memory, into a pipe, for a tenth of the rows and for all.
fn memory(report: &mut Report, name: &str, args: &str, rows: u64) {
    let [tenth, all] = [rows / 10, rows]
        .map(|rows| Job::permgen(&format!("{args} -n {rows}")).bytes_and_memory().1);
    report.line(
        &format!("{name}, peak memory"),
        &format!("{tenth:.1} MiB for a tenth of the rows"),
        all,
        "MiB",
        AtMost(16.0),
    );
}

fn fill(bytes: u64) -> (&'static str, Job) {
    ("fill", Job::baseline(&format!("fill {bytes}")))
}

fn by_algorithm(
    name: &str,
    args: &str,
    algorithms: &[Algorithm],
    goal: impl Fn(Algorithm) -> Goal,
) -> Vec<Entry> {
    algorithms
        .iter()
        .map(|&algo| entry(&format!("{name}, `{algo}`"), &format!("-a {algo} {args}"), goal(algo)))
        .collect()
}

fn equal_widths(report: &mut Report, name: &str, args: &str, rows: u64, row_bytes: u64) {
    let mut entries = by_algorithm(name, args, Algorithm::ALL, |algo| {
        AtMost(if algo == Baruchel { 1.5 } else { 2.5 })
    });
    entries
        .push(entry(&format!("{name}, `baruchel`"), args, AtMost(3.0)).env("PERMGEN_SIMD", "avx2"));
    race(report, fill(rows * row_bytes), &entries, rows, Sink::Null, 9);
    memory(report, name, args, rows);
}

pub fn chars(report: &mut Report) {
    equal_widths(report, "chars", CHARS, CHARS_ROWS, 13);
    let byte_loop = Job::baseline(&format!("byte-loop abcdefghijkl {CHARS_ROWS}"));
    Job::permgen(&format!("-a lex {CHARS}")).assert_prints_the_same_as(&byte_loop);
    let entries = by_algorithm("chars", CHARS, &[Baruchel, Heap, Lex], |_| AtLeast(15.0));
    race(report, ("byte loop", byte_loop), &entries, CHARS_ROWS, Sink::Null, 3);
}

pub fn letters(report: &mut Report) {
    equal_widths(report, "letters", LETTERS, WORDS_ROWS, 22);
}

fn against_crate_loop(
    report: &mut Report,
    format: &str,
    flags: &str,
    algorithms: &[Algorithm],
    goal: impl Fn(Algorithm) -> Goal,
) {
    let baseline = Job::baseline(&format!("crate-loop {format} {WORDS}"));
    let (name, args) = (format!("words, {format}"), format!("{flags} {WORDS}"));
    Job::permgen(&format!("-a heap {args}")).assert_prints_the_same_as(&baseline);
    let mut entries = by_algorithm(&name, &args, algorithms, goal);
    entries.push(
        entry(&format!("{name}, `baruchel`"), &args, AtLeast(3.0)).env("PERMGEN_SIMD", "avx2"),
    );
    race(report, ("crate loop", baseline), &entries, WORDS_ROWS, Sink::Null, ROUNDS);
    memory(report, &name, &args, WORDS_ROWS);
}

pub fn words(report: &mut Report) {
    let goal =
        |algo: Algorithm| AtLeast(if [Baruchel, Heap, Lex].contains(&algo) { 12.0 } else { 5.0 });
    against_crate_loop(report, "text", "", Algorithm::ALL, goal);
}

pub fn formats(report: &mut Report) {
    against_crate_loop(report, "jsonl", "-f jsonl", &[Baruchel, Heap, Lex], |_| AtLeast(12.0));
    against_crate_loop(report, "csv", "-f csv", &[Baruchel, Heap, Lex], |_| AtLeast(12.0));
    against_crate_loop(report, "numbered", "--number", &[Baruchel, Heap, Lex], |_| AtLeast(3.0));
}

/// Different words of 3 to 10 letters, in no order of length.
pub fn word_list(words: u64) -> Vec<String> {
    let word = |n: u64| {
        let length = 3
            + (n.wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(17)
                .wrapping_mul(0x2545_f491_4f6c_dd1d)
                >> 61);
        let length = length.max(u64::from(n.max(1).ilog(26)) + 1);
        (0..length as u32)
            .map(|place| char::from(b'a' + (n / 26u64.pow(place) % 26) as u8))
            .collect()
    };
    (0..words).map(word).collect()
}

pub fn wordlist(report: &mut Report) {
    const ROWS: u64 = 100_000_000;
    let words = word_list(1000).join(" ");
    let (baseline, args) = (
        Job::baseline(&format!("itertools-loop 3 {ROWS} {words}")),
        format!("-r 3 -n {ROWS} {words}"),
    );
    let [lex, baruchel] = [Lex, Baruchel].map(|algo| Job::permgen(&format!("-a {algo} {args}")));
    lex.assert_prints_the_same_as(&baseline);
    // The first rows of the two orders hold different words, so their bytes differ a little.
    let times = medians(&[baseline, baruchel, lex], ROUNDS, |job| job.seconds(Sink::Null));
    let rate = |seconds: f64| format!("{:.0} M rows/s", ROWS as f64 / seconds / 1e6);
    println!("| *crate loop* | {} | | |", rate(times[0]));
    for (algo, &time) in [Baruchel, Lex].iter().zip(&times[1..]) {
        report.line(
            &format!("wordlist, `{algo}`"),
            &rate(time),
            times[0] / time,
            "× its speed",
            AtLeast(10.0),
        );
    }
    memory(report, "wordlist", &format!("-r 3 {words}"), ROWS);
}

pub fn multiset(report: &mut Report) {
    const ROWS: u64 = 300_000_000;
    let baseline = Job::baseline(&format!("byte-loop mississippiriver {ROWS}"));
    // The same letters under the names that the byte loop gives them.
    Job::permgen(&format!("-u -c abccbccbddbebfge -n {ROWS}")).assert_prints_the_same_as(&baseline);
    let entries = [entry("multiset", &format!("-u -c mississippiriver -n {ROWS}"), AtLeast(3.0))];
    race(report, ("byte loop", baseline), &entries, ROWS, Sink::Null, 3);
    memory(report, "multiset", "-u -c mississippiriver", ROWS);
}

pub fn pipe(report: &mut Report) {
    let written = entry("chars into `wc -l`", CHARS, AtMost(1.2)).env("PERMGEN_SPLICE", "off");
    let setting =
        fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled").unwrap_or_default();
    let has_huge_pages = setting.contains("[always]") || setting.contains("[madvise]");
    let spliced =
        entry("chars into `wc -l`", CHARS, AtLeast(if has_huge_pages { 2.0 } else { 0.95 }));
    race(
        report,
        ("`PERMGEN_SPLICE=off`", written.job.clone()),
        &[spliced],
        CHARS_ROWS,
        Sink::Pipe,
        ROUNDS,
    );
    race(report, fill(CHARS_ROWS * 13), &[written], CHARS_ROWS, Sink::Pipe, ROUNDS);
}

pub fn file(report: &mut Report) {
    const ROWS: u64 = CHARS_ROWS / 4;
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).expect("a scratch folder");
    let entries = [entry("chars into a file", &format!("{CHARS} -n {ROWS}"), AtMost(1.2))];
    race(report, fill(ROWS * 13), &entries, ROWS, Sink::File(&folder.path().join("rows")), 9);
}

pub fn overheads(report: &mut Report) {
    let plain = format!("-c abcdefghijklm -n {}", 4 * CHARS_ROWS);
    let entries = [
        entry("`--progress`", &format!("{plain} -p"), AtMost(1.05)),
        entry("a shard", &format!("{plain} --shard 2/3"), AtMost(1.1)),
    ];
    race(report, ("13 characters", Job::permgen(&plain)), &entries, 4 * CHARS_ROWS, Sink::Null, 15);
}
