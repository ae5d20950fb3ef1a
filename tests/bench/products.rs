//! Products: how fast their rows stream, how soon one is reached, and how short their covers are.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::draw::Draw;
use crate::latency::timed;
use crate::measure::Job;
use crate::rates::{Load, race};
use crate::report::Goal::{self, AtLeast, AtMost};
use crate::report::Report;

/// Saves `list` as a file in `folder`, and gives the flag that reads it.
fn input(folder: &Path, name: &str, list: &[String]) -> String {
    let path = folder.join(name);
    fs::write(&path, list.join("\n")).expect("the list is saved");
    format!("-i {}", path.display())
}

pub fn rows(report: &mut Report) {
    let mut draw = Draw::new();
    let mixed = (0..9).map(|_| draw.number(5..=30)).collect_vec();
    let mut loads: Vec<(Load, Goal)> = Vec::new();
    for sizes in [vec![10; 9], vec![26; 7], vec![62; 6], mixed] {
        let lists = sizes.iter().map(|&size| format!("-c {}", draw.chars(size).concat())).join(" ");
        let job = Job::permgen(&format!("--product -n 500_000_000 {lists}"));
        let name = format!("`--product`, lists of {} characters", sizes.iter().dedup().join(", "));
        loads.push((Load::permgen(&name, job), AtLeast(15.0)));
    }
    race(report, &Load::byte_loop(), &loads);

    let folder = tempfile::tempdir().expect("a scratch folder");
    let files =
        ["first", "second"].map(|name| input(folder.path(), name, &draw.words(5000, 4..=8)));
    let lists = files.join(" ");
    let job = Job::permgen(&format!("--product {lists}"));
    let load = Load::permgen("`--product`, two lists of 5,000 words", job);
    let baseline = Load::baseline("crate loop", load.rows as u64, &format!("product-loop {lists}"));
    load.job.assert_prints_the_same_as(&baseline.job);
    race(report, &baseline, &[(load, AtLeast(5.0))]);
}

pub fn jumps(report: &mut Report) {
    let (mut draw, folder) = (Draw::new(), tempfile::tempdir().expect("a scratch folder"));
    let lists = [0, 1, 2].map(|_| draw.words(300_000, 4..=8));
    let inputs =
        (0..).zip(&lists).map(|(name, list)| input(folder.path(), &format!("{name}"), list));
    let jump = format!("--product --skip 12_345_678_901_234_567 {}", inputs.format(" "));
    let plain = Job::permgen(&jump);
    let rivals = lists.iter().map(|list| draw.one_of(list)).join(" ");
    let ruled = plain.clone().arg("--exclusive").arg(&rivals);
    for (case, job, seconds, mib) in [
        ("three lists of 300,000 words", plain, 1.0, 250.0),
        ("the same under `--exclusive`", ruled, 2.0, 300.0),
    ] {
        timed(report, case, "a jump", job.clone().arg("-n1"), 3, AtMost(seconds));
        let peak = job.arg("-n1000000").usage().peak_mib;
        report.line(case, "peak memory", peak, "MiB", AtMost(mib));
    }
}

/// The lists of a model such as `4^2 3`, which is two lists of four values and one of three.
fn sizes(model: &str) -> Vec<usize> {
    let number = |text: &str| text.parse::<usize>().expect("a number");
    let powers = model.split(' ').map(|power| power.split_once('^').unwrap_or((power, "1")));
    powers.flat_map(|(size, lists)| vec![number(size); number(lists)]).collect()
}

/// Counts the cover of `model`, in which so many random pairs of values are `excluded`.
fn cover(model: &str, strength: usize, excluded: usize, draw: &mut Draw) -> Job {
    let values =
        |(list, size): (usize, usize)| (0..size).map(|at| format!("{list}.{at}")).collect();
    let lists: Vec<Vec<String>> = sizes(model).into_iter().enumerate().map(values).collect();
    let mut job = Job::permgen(&format!("--product --cover {strength} --count"));
    for list in &lists {
        job = job.arg(&list.join(" "));
    }
    let all = lists.concat();
    for _ in 0..excluded {
        job = job.arg("--exclusive").arg(&draw.list(&all, 2).join(" "));
    }
    job
}

/// The first six models are the field's standard ones. For triples and quadruples without rules, the
/// goal is the size that PICT finds. Rules that are drawn get a fifth more than the usual size.
pub fn covers(report: &mut Report) {
    let mut draw = Draw::new();
    for (model, strength, excluded, rows, seconds) in [
        ("3^4", 2, 0, 9, 0.1),
        ("3^13", 2, 0, 15, 3.0),
        ("4^15 3^17 2^29", 2, 0, 29, 3.0),
        ("4 3^39 2^35", 2, 0, 21, 3.0),
        ("2^100", 2, 0, 10, 3.0),
        ("10^20", 2, 0, 190, 3.0),
        ("4^6", 2, 0, 19, 0.1),
        ("10 9 8 7 6 5 4 3 2", 2, 0, 90, 0.1),
        ("3^20", 2, 20, 21, 3.0),
        ("5^10", 2, 40, 44, 3.0),
        ("3^13", 3, 0, 74, 3.0),
        ("5^10", 3, 0, 308, 3.0),
        ("4^5 3^20", 3, 20, 135, 3.0),
        ("3^10", 4, 0, 231, 3.0),
    ] {
        let job = cover(model, strength, excluded, &mut draw);
        let case = format!("`--product --cover {strength}` of {model}, {excluded} pairs excluded");
        let found: f64 = job.output().parse().expect("a count");
        report.line(&case, "size", found, "rows", AtMost(f64::from(rows)));
        timed(report, &case, "time", job, 1, AtMost(seconds));
    }
}
