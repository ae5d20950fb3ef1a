//! How fast the other kinds of row stream, and random rows, and the lines of `--each`.

use std::fs;

use crate::draw::Draw;
use crate::measure::{Job, Sink, medians};
use crate::rates::{Load, race};
use crate::report::Goal::{self, AtLeast, AtMost};
use crate::report::{PLAIN_PEAK_MIB, Report};

pub fn rows(report: &mut Report) {
    let mut draw = Draw::new();
    let loads = [
        ("--repeat -r 6", 40, AtLeast(15.0)),
        ("--circular", 13, Goal::speed(24.0)),
        ("--combinations -r 9", 40, Goal::speed(16.0)),
        ("--reversible", 12, Goal::speed(24.0)),
    ];
    let loads = loads.map(|(flags, n, goal)| {
        let job = Job::permgen(&format!("{flags} -n 500_000_000 -c {}", draw.chars(n).concat()));
        (Load::permgen(&format!("`{flags}`, {n} characters"), job), goal)
    });
    race(report, &Load::byte_loop(), &loads);
}

pub fn circles(report: &mut Report) {
    const ROWS: f64 = 2e6;
    let beads = Draw::new().chars(3).concat();
    let (two, three) = (beads[..2].repeat(30), beads.repeat(20));
    for (name, args, figure) in [
        ("necklaces of 60 beads, 30 each of two colours", format!("-u --circular -c {two}"), 1.9),
        ("the same as bracelets", format!("-u --circular --reversible -c {two}"), 1.5),
        (
            "bracelets of 60 beads, 20 each of three",
            format!("-u --circular --reversible -c {three}"),
            1.8,
        ),
        (
            "necklaces of 60 beads of any of three",
            format!("--repeat -r 60 --circular -c {beads}"),
            3.7,
        ),
        (
            "`-u --gap 2`, five letters four times each",
            "-u --gap 2 -c abcdeabcdeabcdeabcde".into(),
            9.5,
        ),
    ] {
        let job = Job::permgen(&format!("-n {ROWS} {args}"));
        let seconds = medians(&[job], 3, |job| job.seconds(Sink::Null))[0];
        report.line(name, "", ROWS / seconds / 1e6, "M rows/s", Goal::speed(figure));
    }
}

pub fn each(report: &mut Report) {
    let (mut draw, letters) = (Draw::new(), ('a'..='z').map(String::from).collect::<Vec<_>>());
    let folder = tempfile::tempdir().expect("a scratch folder");
    for (words, longest, figure) in [(10_000, 8, 22.0), (1_000_000, 5, 1.9)] {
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
        let [tenth, all] = [tenth, all].map(|path| job(&path).usage());
        assert_eq!(all.bytes, baseline.job.usage().bytes);
        race(report, &baseline, &[(load, Goal::speed(figure))]);
        report.line(
            "the same, peak memory",
            &format!("{:.1} MiB for a tenth of the lines", tenth.peak_mib),
            all.peak_mib,
            "MiB",
            Goal::cost(PLAIN_PEAK_MIB),
        );
    }
}

pub fn random(report: &mut Report) {
    for (n, random_goal, sample_goal) in [
        (12, Goal::cost(1.5), AtMost(6.0)),
        (52, Goal::cost(0.6), Goal::cost(4.2)),
        (1000, Goal::cost(0.5), Goal::cost(16.0)),
    ] {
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
        race(report, &baseline, &[(random, random_goal), (sample, sample_goal)]);
    }
}
