//! What pipes, files, progress and shards cost.

use std::fs;

use crate::measure::{Job, Sink, medians};
use crate::report::Goal::{self, AtLeast, AtMost};
use crate::report::Report;

const CHARS: &str = "-c abcdefghijkl";
const CHARS_ROWS: u64 = 479_001_600;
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
    let bytes = baseline.usage().bytes;
    let mut jobs = vec![baseline];
    for entry in entries {
        assert_eq!(entry.job.usage().bytes, bytes, "{}", entry.name);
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

fn fill(bytes: u64) -> (&'static str, Job) {
    ("fill", Job::baseline(&format!("fill {bytes}")))
}

pub fn pipe(report: &mut Report) {
    let written = entry("chars into `wc -l`", CHARS, AtMost(1.2)).env("PERMGEN_SPLICE", "off");
    let setting =
        fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled").unwrap_or_default();
    let has_huge_pages = setting.contains("[always]") || setting.contains("[madvise]");
    let spliced = entry(
        "chars into `wc -l`",
        CHARS,
        if has_huge_pages { Goal::speed(2.4) } else { AtLeast(0.95) },
    );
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
        entry("`--progress`", &format!("{plain} -p"), Goal::cost(1.04)),
        entry("a shard", &format!("{plain} --shard 2/3"), Goal::cost(1.1)),
    ];
    race(report, ("13 characters", Job::permgen(&plain)), &entries, 4 * CHARS_ROWS, Sink::Null, 15);
}
