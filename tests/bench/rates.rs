//! Comparing rows a second, with AVX2 and at the best vector level.

use crate::measure::{Job, Sink, medians};
use crate::report::Goal::{self, AtLeast, AtMost};
use crate::report::Report;

/// A command, and how many rows it prints.
pub struct Load {
    pub name: String,
    pub job: Job,
    pub rows: f64,
}

impl Load {
    /// The rows are counted with `--count`, which the tests hold to the rows that are printed.
    pub fn permgen(name: &str, job: Job) -> Self {
        let counts = job.clone().arg("--count").output();
        let rows = counts.lines().map(|count| count.parse::<f64>().expect("a count")).sum();
        Self { name: name.into(), job, rows }
    }

    pub fn baseline(name: &str, rows: u64, args: &str) -> Self {
        Self { name: name.into(), job: Job::baseline(args), rows: rows as f64 }
    }

    pub fn byte_loop() -> Self {
        Self::baseline("byte loop", 50_000_000, "byte-loop abcdefghijkl 50000000")
    }

    pub fn crate_loop(format: &str, words: &[String]) -> Self {
        let rows = 60_000_000 / words.len() as u64;
        Self::baseline(
            "crate loop",
            rows,
            &format!("crate-loop {format} {rows} {}", words.join(" ")),
        )
    }
}

/// Times each load with AVX2 and at the processor's best level. Goals are held to the first.
pub fn race(report: &mut Report, baseline: &Load, loads: &[(Load, Goal)]) {
    let levels =
        |(load, _): &(Load, Goal)| [load.job.clone().env("PERMGEN_SIMD", "avx2"), load.job.clone()];
    let jobs: Vec<Job> =
        [baseline.job.clone()].into_iter().chain(loads.iter().flat_map(levels)).collect();
    let times = medians(&jobs, 7, |job| job.seconds(Sink::Null));
    let base = baseline.rows / times[0];
    println!("| *{}* | {:.3} M rows/s | | |", baseline.name, base / 1e6);
    for ((load, goal), times) in loads.iter().zip(times[1..].chunks(2)) {
        let (ratios, unit) = match goal {
            AtLeast(_) => ([0, 1].map(|level| load.rows / times[level] / base), "× its speed"),
            AtMost(_) => ([0, 1].map(|level| base * times[level] / load.rows), "× its time"),
        };
        let measured = format!(
            "{:.3} M rows/s with AVX2; {:.2} × at the best level",
            load.rows / times[0] / 1e6,
            ratios[1]
        );
        report.line(&load.name, &measured, ratios[0], unit, *goal);
    }
}
