//! How long single answers take.

use std::fs;

use itertools::Itertools;
use permgen::{Algorithm, BigUint};

use crate::draw::{Draw, SEED};
use crate::measure::{Job, Sink, medians};
use crate::report::Goal::{self, AtMost};
use crate::report::Report;

pub fn start_up(report: &mut Report) {
    let times =
        medians(&[Job::permgen("a b c"), Job::new("seq", "6")], 501, |job| job.seconds(Sink::Null));
    let measured = format!("{:.2} against {:.2} ms", times[0] * 1e3, times[1] * 1e3);
    report.line("start-up", &measured, times[0] / times[1], "× `seq 6`'s time", AtMost(2.0));
}

fn numbers(n: u32) -> String {
    (1..=n).join(" ")
}

/// For each algorithm, the slower of a jump to `index` and a rank of the row there.
fn jump_times(algorithms: &[Algorithm], args: &str, index: &BigUint) -> Vec<f64> {
    let slower = |algo: &Algorithm| {
        let jump = Job::permgen(&format!("-a {algo} -n 1 --skip {index} {args}"));
        let rank = Job::permgen(&format!("-a {algo} {args} --rank")).arg(&jump.output());
        assert_eq!(rank.output(), index.to_string());
        medians(&[jump, rank], 3, |job| job.seconds(Sink::Null)).into_iter().fold(0.0, f64::max)
    };
    algorithms.iter().map(slower).collect()
}

fn slowest(
    report: &mut Report,
    case: &str,
    algorithms: &[Algorithm],
    figures: &[f64],
    unit: &str,
    goal: Goal,
) {
    let (algo, &figure) = algorithms
        .iter()
        .zip(figures)
        .max_by(|a, b| a.1.total_cmp(b.1))
        .expect("there are algorithms");
    report.line(case, &format!("worst: `{algo}`"), figure, unit, goal);
}

pub fn jumps(report: &mut Report) {
    let all = Algorithm::ALL;
    // A prime above n makes the index's digits look random.
    let [small, large] = [1000, 10_000].map(|n| {
        jump_times(
            all,
            &numbers(n),
            &((1..=n).map(BigUint::from).product::<BigUint>() * 7919u32 / 10_007u32),
        )
    });
    slowest(report, "jump or rank, 1,000 elements", all, &small, "s", Goal::cost(0.008));
    slowest(report, "jump or rank, 10,000 elements", all, &large, "s", Goal::cost(0.33));
    let growth = large.iter().zip(&small).map(|(large, small)| large / small).collect_vec();
    slowest(report, "growth from 1,000 to 10,000", all, &growth, "×", AtMost(100.0));

    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("words");
    let (words, index) =
        (Draw::new().words(100_000, 3..=10), BigUint::from(321_987_654_321_987u64));
    fs::write(&path, words.join("\n")).expect("the list is saved");
    let args = format!("-r 3 -i {}", path.display());
    slowest(
        report,
        "jump or rank, 100,000 words, `-r 3`",
        all,
        &jump_times(all, &args, &index),
        "s",
        Goal::cost(0.1),
    );
    fs::write(
        &path,
        words[..80_000].iter().chain(&words[..15_000]).chain(&words[..5000]).join("\n"),
    )
    .expect("the list is saved");
    let unique = [Algorithm::Lex, Algorithm::ReverseColex];
    slowest(
        report,
        "the same with repeats and `-u`",
        &unique,
        &jump_times(&unique, &format!("-u {args}"), &index),
        "s",
        Goal::cost(0.1),
    );
}

pub fn timed(report: &mut Report, case: &str, measured: &str, job: Job, rounds: usize, goal: Goal) {
    report.line(
        case,
        measured,
        medians(&[job], rounds, |job| job.seconds(Sink::Null))[0],
        "s",
        goal,
    );
}

pub fn rules(report: &mut Report) {
    let before = |pairs: &mut dyn Iterator<Item = (u32, u32)>| {
        pairs.map(|(a, b)| format!("--before {a} {b}")).join(" ")
    };
    let goal = Goal::cost(0.06);
    let rows = [
        ("40 elements, the first fixed last", format!("--fix 40 1 {}", numbers(40))),
        ("40 elements, the last before the first", format!("--before 40 1 {}", numbers(40))),
        (
            "a chain of 200",
            format!("{} {}", before(&mut (1..200).map(|a| (a + 1, a))), numbers(200)),
        ),
    ];
    for (case, args) in rows {
        timed(report, case, "first row", Job::permgen(&format!("-n 1 {args}")), 3, goal);
    }
    let counts = [
        (
            "two chains of 15",
            format!(
                "{} {}",
                before(&mut (1..30).filter(|&a| a != 15).map(|a| (a, a + 1))),
                numbers(30)
            ),
        ),
        (
            "5 rules among 200",
            format!("{} {}", before(&mut (0..5).map(|a| (200 - 7 * a, 1 + 30 * a))), numbers(200)),
        ),
        ("`--derange` on 200", format!("--derange {}", numbers(200))),
    ];
    for (case, args) in counts {
        timed(report, case, "count", Job::permgen(&format!("--count {args}")), 3, goal);
        timed(
            report,
            case,
            "a sample of 10",
            Job::permgen(&format!("--sample 10 --seed 1 {args}")),
            3,
            goal,
        );
    }
}

pub fn covers(report: &mut Report) {
    let triples = [6, 10, 20, 30, 50, 126, 924, 10_000].map(|n| (3, n));
    for (t, n) in triples.into_iter().chain([6, 10, 20, 30].map(|n| (4, n))) {
        let job = Job::permgen(&format!("--cover {t} --count {}", numbers(n)));
        timed(
            report,
            &format!("`--cover {t}`, {n} elements"),
            &format!("{} rows", job.output()),
            job,
            1,
            AtMost(5.0),
        );
    }
}

pub fn long_sample(report: &mut Report) {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let jobs = [10_000, 100_000].map(|n| {
        let path = folder.path().join(n.to_string());
        fs::write(&path, (1..=n).join("\n")).expect("the list is saved");
        Job::permgen(&format!("--sample 1 --seed {} -i {}", *SEED, path.display()))
    });
    let times = medians(&jobs, 5, |job| job.seconds(Sink::Null));
    report.line("`--sample 1` of 100,000 elements", "", times[1], "s", Goal::cost(0.35));
    report.line("growth from 10,000 to 100,000", "", times[1] / times[0], "×", Goal::cost(20.0));
}

pub fn stats(report: &mut Report) {
    for order in [Algorithm::Baruchel, Algorithm::Heap, Algorithm::Sjt] {
        let job = Job::permgen(&format!("--stats -a {order} -c abcdefghijkl"));
        let case = format!("`--stats` of 12, `{order}`");
        timed(report, &case, "", job.env("PERMGEN_SIMD", "avx2"), 7, Goal::cost(0.07));
    }
}
