//! The search for slow corners: random commands, ranked by bytes a second.

use std::ops::RangeInclusive;

use itertools::Itertools;
use permgen::Algorithm;

use crate::draw::Draw;
use crate::measure::{Job, Sink, Usage, medians};
use crate::report::{Goal, PEAK_MIB_WITH_MANY_PATTERNS, Report};

const COMMANDS: usize = 300;
/// How much each command prints. A command with far less to print is no stream, and is replaced.
const BYTES: u64 = 300_000_000;
/// The documented GB/s of fill, of the median command, and of the slowest of the best 19 in 20.
const FILL_RATE: f64 = 46.0;
const MEDIAN_RATE: f64 = 8.6;
const SLOW_RATE: f64 = 1.4;

/// From single characters to the names of tests.
const LETTERS: [RangeInclusive<usize>; 5] = [1..=1, 2..=4, 4..=8, 3..=14, 20..=60];
const KINDS: [&str; 10] = [
    "",
    "",
    "",
    "-u",
    "-u",
    "--repeat",
    "--combinations",
    "--circular",
    "--reversible",
    "--circular --reversible",
];
const FORMATS: [&str; 8] = ["", "", "", "-f jsonl", "-f csv", "-f shell", "-f nul", "--number"];

struct Case {
    /// The command with its elements only described.
    name: String,
    job: Job,
}

/// What a case measured.
struct Measured {
    name: String,
    bytes_per_second: f64,
    peak_mib: f64,
}

/// The words of a random rule on `values`, for rows of this `length`.
fn rule(draw: &mut Draw, values: &[String], length: usize) -> Vec<String> {
    let place = draw.number(1..=length).to_string();
    let names = draw.number(2..=4);
    let names = draw.list(values, names.min(values.len()));
    let first = &names[0][..];
    let list = &names.join(" ")[..];
    let rules: [&[&str]; 10] = [
        &["--before", first, &names[1]],
        &["--chain", list],
        &["--together", list],
        &["--apart", list],
        &["--exclusive", list],
        &["--require", first],
        &["--fix", &place, first],
        &["--avoid", &place, first],
        &["--derange"],
        &["--max-run", "2"],
    ];
    draw.one_of(&rules).iter().map(ToString::to_string).collect()
}

/// A random command: any kind, rule, order, format and length.
fn case(draw: &mut Draw) -> Case {
    // Each tenfold range of sizes is equally likely.
    let n = (2.0 * 500_f64.powf(draw.number(0..=1000) as f64 / 1000.0)) as usize;
    let kind = *draw.one_of(&KINDS);
    let letters = draw.one_of(&LETTERS).clone();
    let different = if kind == "-u" { draw.number(2..=n.min(12)) } else { n };
    let is_chars = *letters.end() == 1;
    let values = if is_chars {
        draw.chars(different.min(62))
    } else {
        draw.words(different, letters.clone())
    };
    let n = if kind == "-u" { n } else { values.len() };
    let elements = values.iter().cycle().take(n).join(if is_chars { "" } else { " " });

    let is_short = ["--repeat", "--combinations"].contains(&kind) || draw.number(0..=1) == 0;
    let length = if is_short { draw.number(2..=10) } else { n };
    let mut flags: Vec<String> =
        [kind, *draw.one_of(&FORMATS)].join(" ").split_whitespace().map(String::from).collect();
    if is_short {
        flags.push(format!("-r{length}"));
    }
    if draw.number(0..=2) == 0 {
        flags.extend(rule(draw, &values, length));
    } else if kind.is_empty() {
        flags.push(format!("-a{}", draw.one_of(Algorithm::ALL)));
    }
    let job = Job::permgen(&format!("{} {elements}", if is_chars { "-c" } else { "" }));
    let shown = flags.iter().map(|flag| format!("{flag:.14}")).join(" ");
    Case {
        name: format!("`{shown}`, {n} elements, {} values of {letters:?} letters", values.len()),
        job: flags.iter().fold(job, |job, flag| job.arg(flag)).env("PERMGEN_SIMD", "avx2"),
    }
}

/// `None` if the command is refused, or is no stream.
fn measure(Case { name, job }: Case) -> Option<Measured> {
    let first = |rows: u64| job.clone().arg(&format!("-n{rows}"));
    let row_bytes = first(100).try_output()?.len() as u64 / 100;
    let job = first(BYTES.checked_div(row_bytes)?);
    let Usage { bytes, peak_mib } = job.usage();
    if bytes <= BYTES / 2 {
        return None;
    }
    let seconds = medians(&[&job], 3, |job| job.seconds(Sink::Null))[0];
    // An unknown peak counts as 0.
    Some(Measured { name, bytes_per_second: bytes as f64 / seconds, peak_mib: peak_mib.max(0.0) })
}

pub fn search(report: &mut Report) {
    let fill = Job::baseline(&format!("fill {}", 20 * BYTES));
    let fill = 20.0 * BYTES as f64 / medians(&[fill], 7, |job| job.seconds(Sink::Null))[0];
    let mut draw = Draw::new();
    let mut ranked: Vec<Measured> = Vec::new();
    while ranked.len() < COMMANDS {
        let case = case(&mut draw);
        if let Some(measured) = measure(case) {
            ranked.push(measured);
        }
    }
    ranked.sort_by(|a, b| a.bytes_per_second.total_cmp(&b.bytes_per_second));

    let slow_goal = Goal::cost(FILL_RATE / SLOW_RATE);
    for Measured { name, bytes_per_second, .. } in &ranked {
        if !slow_goal.is_met_by(fill / bytes_per_second) {
            eprintln!("slow, at {:.2} GB/s: {name}", bytes_per_second / 1e9);
        }
    }
    for (name, slower, goal) in [
        ("the median of 300 random commands", COMMANDS / 2, Goal::cost(FILL_RATE / MEDIAN_RATE)),
        ("the slowest of the best 19 in 20", COMMANDS / 20, slow_goal),
    ] {
        let rate = ranked[slower].bytes_per_second;
        let measured = format!("{:.1} against {:.0} GB/s", rate / 1e9, fill / 1e9);
        report.line(name, &measured, fill / rate, "× fill's time", goal);
    }
    let largest = ranked.iter().max_by(|a, b| a.peak_mib.total_cmp(&b.peak_mib));
    let Measured { name, peak_mib, .. } = largest.expect("there are commands");
    report.line(
        "their peak memory",
        name,
        *peak_mib,
        "MiB",
        Goal::cost(PEAK_MIB_WITH_MANY_PATTERNS),
    );
}
