//! How fast the other kinds of row stream, and random rows, and the lines of `--each`.

use std::fs;

use crate::draw::Draw;
use crate::measure::Goal::{AtLeast, AtMost};
use crate::measure::{Job, Report, Sink, medians};
use crate::rates::{Load, race};

pub fn rows(report: &mut Report) {
    let mut draw = Draw::new();
    let loads = [
        ("--repeat -r 6", 40, 15.0),
        ("--circular", 13, 1.0),
        ("--combinations -r 9", 40, 1.0),
        ("--reversible", 12, 1.0),
    ];
    let loads = loads.map(|(flags, n, goal)| {
        let job = Job::permgen(&format!("{flags} -n 500_000_000 -c {}", draw.chars(n).concat()));
        (Load::permgen(&format!("`{flags}`, {n} characters"), job), AtLeast(goal))
    });
    race(report, &Load::byte_loop(), &loads);
}

pub fn circles(report: &mut Report) {
    const ROWS: f64 = 2e6;
    let beads = Draw::new().chars(3).concat();
    let (two, three) = (beads[..2].repeat(30), beads.repeat(20));
    for (name, args) in [
        ("necklaces of 60 beads, 30 each of two colours", format!("-u --circular -c {two}")),
        ("the same as bracelets", format!("-u --circular --reversible -c {two}")),
        (
            "bracelets of 60 beads, 20 each of three",
            format!("-u --circular --reversible -c {three}"),
        ),
        ("necklaces of 60 beads of any of three", format!("--repeat -r 60 --circular -c {beads}")),
        ("`-u --gap 2`, five letters four times each", "-u --gap 2 -c abcdeabcdeabcdeabcde".into()),
    ] {
        let job = Job::permgen(&format!("-n {ROWS} {args}"));
        let seconds = medians(&[job], 3, |job| job.seconds(Sink::Null))[0];
        report.line(name, "", ROWS / seconds / 1e6, "M rows/s", AtLeast(1.0));
    }
}

pub fn each(report: &mut Report) {
    let (mut draw, letters) = (Draw::new(), ('a'..='z').map(String::from).collect::<Vec<_>>());
    let folder = tempfile::tempdir().expect("a scratch folder");
    for (words, longest) in [(10_000, 8), (1_000_000, 5)] {
        let mut word = |_| {
            let length = draw.number(3..=longest);
            draw.list(&letters, length).concat()
        };
        let list: Vec<String> = (0..words).map(&mut word).collect();
        let [tenth, all] = [words / 10, words].map(|words| {
            let path = folder.path().join(words.to_string());
            fs::write(&path, list[..words].join("\n")).expect("the list is saved");
            path.display().to_string()
        });
        let job = |path: &str| Job::permgen(&format!("--each chars -i {path}"));
        let name = format!("`--each chars`, {words} words of 3 to {longest} letters");
        let load = Load::permgen(&name, job(&all));
        let baseline = Load::baseline(
            "byte loop on each line",
            load.rows as u64,
            &format!("byte-loop-each {all}"),
        );
        let [(_, little), (bytes, memory)] = [tenth, all].map(|path| job(&path).bytes_and_memory());
        assert_eq!(bytes, baseline.job.bytes_and_memory().0);
        race(report, &baseline, &[(load, AtLeast(1.0))]);
        report.line(
            "the same, peak memory",
            &format!("{little:.1} MiB for a tenth of the lines"),
            memory,
            "MiB",
            AtMost(32.0),
        );
    }
}

pub fn random(report: &mut Report) {
    for (n, sample_goal) in [(12, 6.0), (52, 8.0), (1000, 30.0)] {
        let (words, rows) = (Draw::new().words(n, 4..=8).join(" "), 24_000_000 / n);
        let baseline =
            Load::baseline("shuffle loop", rows as u64, &format!("shuffle-loop {rows} {words}"));
        let job = |part: &str| Job::permgen(&format!("--seed 1 {part} {words}"));
        let random =
            Load::permgen(&format!("`--random`, {n} words"), job(&format!("--random -n {rows}")));
        let sample = Load::permgen(
            &format!("`--sample`, {n} words"),
            job(&format!("--sample {}", rows / 4)),
        );
        race(report, &baseline, &[(random, AtMost(3.0)), (sample, AtMost(sample_goal))]);
    }
}
