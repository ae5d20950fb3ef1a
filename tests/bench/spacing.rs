//! Random rows under rules: the cost of exact ones, and the time for approximate ones.

use std::fs;

use itertools::Itertools;

use crate::draw::{Draw, SEED};
use crate::latency::timed;
use crate::measure::Job;
use crate::rates::{Load, race};
use crate::report::Goal::{self, AtMost};
use crate::report::Report;

pub fn draws(report: &mut Report) {
    exact(report);
    approximate(report);
}

/// Where rules keep one row in k, a row may take 3k times as long as without them.
fn exact(report: &mut Report) {
    let mut draw = Draw::new();
    let letters = draw.chars(26);
    let random = format!("--random --seed {} -n 500_000 -c {}", *SEED, letters.concat());
    let loads =
        [("--chain", 2, 2.0), ("--chain", 3, 6.0), ("--apart", 7, 8.5), ("--derange", 0, 2.7)];
    let loads = loads.map(|(flag, names, k)| {
        let (job, list) =
            (Job::permgen(&format!("{random} {flag}")), draw.list(&letters, names).join(" "));
        let name = format!("`--random` under `{flag}` on {names}, which keeps 1 in {k}");
        (
            Load::permgen(&name, if names > 0 { job.arg(&list) } else { job }),
            AtMost((3.0_f64 * k).floor()),
        )
    });
    race(report, &Load::permgen("26 characters at random", Job::permgen(&random)), &loads);
}

fn approximate(report: &mut Report) {
    let songs = (0..2000).map(|song| format!("{song},{}", song % 200));
    let trials = (0..300).map(|trial| format!("{},{}", trial % 4, trial / 4 % 3));
    let targets = (0..400).map(|item| format!("{item},{}", if item < 50 { "target" } else { "" }));
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("table");
    for (case, records, rules, goal) in [
        (
            "2,000 songs by 200 artists, a gap of 100",
            songs.collect_vec(),
            "--gap 100:b",
            Goal::cost(0.1),
        ),
        (
            "300 trials, rules on two fields",
            trials.collect(),
            "--gap 1:a --max-run 2:b",
            AtMost(1.0),
        ),
        ("50 targets among 400, a gap of 6", targets.collect(), "--gap 6:b", AtMost(1.0)),
    ] {
        fs::write(&path, format!("a,b\n{}", records.join("\n"))).expect("the table is saved");
        let args = format!("-I table {rules} --random --approximate --seed {} -n 1 -i", *SEED);
        timed(
            report,
            case,
            "`--approximate`",
            Job::permgen(&args).arg(&path.to_string_lossy()),
            5,
            goal,
        );
    }
}
