//! How fast plain rows stream, and in how much memory.

use permgen::Algorithm::{self, Baruchel, Exchange, Heap, Insertion, Lex, Sjt, SjtMirror};

use crate::draw::Draw;
use crate::measure::Job;
use crate::rates::{Load, race};
use crate::report::Goal::{self, AtLeast, AtMost};
use crate::report::{PEAK_MIB_WITH_MANY_PATTERNS, PLAIN_PEAK_MIB, Report};

const MAIN_ORDERS: [Algorithm; 3] = [Baruchel, Heap, Lex];
/// The orders that sweep one element along the row. They have figures of their own.
const SWEEPS: [Algorithm; 4] = [Sjt, SjtMirror, Insertion, Exchange];
/// How many rows are compared with a baseline's, byte for byte.
const COMPARED: u64 = 2_000_000;

fn load(name: &str, args: &str, rows: u64) -> Load {
    Load::permgen(name, Job::permgen(&format!("{args} -n {rows}")))
}

fn in_orders(
    (name, args, rows): (&str, &str, u64),
    orders: &[Algorithm],
    goal: impl Fn(&Algorithm) -> Goal,
) -> Vec<(Load, Goal)> {
    let load = |order| load(&format!("{name}, `{order}`"), &format!("-a {order} {args}"), rows);
    orders.iter().map(|order| (load(order), goal(order))).collect()
}

fn assert_same_rows(args: &str, baseline: &str) {
    Job::permgen(&format!("{args} -n {COMPARED}"))
        .assert_prints_the_same_as(&Job::baseline(baseline));
}

/// Peak memory, into a pipe, for a tenth of the rows and for all.
fn memory(report: &mut Report, (name, args, rows): (&str, &str, u64)) {
    let [tenth, all] = [rows / 10, rows].map(|rows| load(name, args, rows).job.usage().peak_mib);
    let measured = format!("{tenth:.1} MiB for a tenth of the rows");
    let usual = if args.starts_with("-u ") { PEAK_MIB_WITH_MANY_PATTERNS } else { PLAIN_PEAK_MIB };
    report.line(&format!("{name}, peak memory"), &measured, all, "MiB", Goal::cost(usual));
}

fn against_fill(
    report: &mut Report,
    case @ (_, _, rows): (&str, &str, u64),
    row_bytes: u64,
    goal: impl Fn(&Algorithm) -> Goal,
) {
    let fill = Load::baseline("fill", rows, &format!("fill {}", rows * row_bytes));
    race(report, &fill, &in_orders(case, Algorithm::ALL, goal));
    memory(report, case);
}

pub fn chars(report: &mut Report) {
    let args = format!("-c {}", Draw::new().chars(12).concat());
    let case = ("12 characters", &args[..], 479_001_600);
    against_fill(report, case, 13, |_| AtMost(3.0));
    assert_same_rows("-a lex -c abcdefghijkl", &format!("byte-loop abcdefghijkl {COMPARED}"));
    let mut loads = in_orders(case, &MAIN_ORDERS, |&order| {
        if order == Baruchel { AtLeast(25.0) } else { Goal::speed(25.0) }
    });
    let numbered = load("12 characters, `--number`", &format!("--number {args}"), 200_000_000);
    loads.push((numbered, AtLeast(1.0)));
    let args = format!("-r 5 -c {}", Draw::new().chars(62).concat());
    let case = ("`-r 5` of 62 characters", &args[..], 500_000_000);
    loads.extend(in_orders(case, &[Baruchel, Lex], |_| Goal::speed(19.0)));
    race(report, &Load::byte_loop(), &loads);
}

pub fn letters(report: &mut Report) {
    let goal = |order: &Algorithm| Goal::cost(if SWEEPS.contains(order) { 2.0 } else { 1.8 });
    against_fill(report, ("11 letters", &Draw::new().chars(11).join(" "), 39_916_800), 22, goal);
}

pub fn words(report: &mut Report) {
    for n in [12, 24] {
        let words = Draw::new().words(n, 4..=8);
        let (name, args) = (format!("{n} words"), words.join(" "));
        let case = (&name[..], &args[..], 360_000_000 / n as u64);
        assert_same_rows(&format!("-a heap {args}"), &format!("crate-loop text {COMPARED} {args}"));
        let goal = |order: &Algorithm| match n {
            12 if MAIN_ORDERS.contains(order) => AtLeast(9.0),
            12 => AtLeast(5.0),
            _ if SWEEPS.contains(order) => Goal::speed(5.3),
            _ => Goal::speed(13.0),
        };
        race(report, &Load::crate_loop("text", &words), &in_orders(case, Algorithm::ALL, goal));
        memory(report, case);
    }
}

pub fn formats(report: &mut Report) {
    let words = Draw::new().words(12, 4..=8);
    for (format, flags, figure) in
        [("jsonl", "-f jsonl", 10.0), ("csv", "-f csv", 10.0), ("numbered", "--number", 5.2)]
    {
        let (name, args) = (format!("12 words, `{flags}`"), format!("{flags} {}", words.join(" ")));
        let baseline = format!("crate-loop {format} {COMPARED} {}", words.join(" "));
        assert_same_rows(&format!("-a heap {args}"), &baseline);
        let loads = in_orders((&name, &args, 30_000_000), &MAIN_ORDERS, |_| Goal::speed(figure));
        race(report, &Load::crate_loop(format, &words), &loads);
    }
}

pub fn wordlist(report: &mut Report) {
    const ROWS: u64 = 20_000_000;
    let words = Draw::new().words(1000, 3..=10).join(" ");
    let args = format!("-r 3 {words}");
    let case = ("`-r 3` of 1,000 words", &args[..], 5 * ROWS);
    assert_same_rows(&format!("-a lex {args}"), &format!("itertools-loop 3 {COMPARED} {words}"));
    let baseline = Load::baseline("crate loop", ROWS, &format!("itertools-loop 3 {ROWS} {words}"));
    race(report, &baseline, &in_orders(case, &[Baruchel, Lex], |_| AtLeast(8.0)));
    memory(report, case);
}

pub fn multiset(report: &mut Report) {
    const ROWS: u64 = 30_000_000;
    // The same letters under the names that the byte loop gives them.
    assert_same_rows("-u -c abccbccbddbebfge", &format!("byte-loop mississippiriver {COMPARED}"));
    let two_values = Draw::new().chars(2).concat().repeat(15);
    for (text, figure) in [("mississippiriver", 12.0), (&two_values, 9.7)] {
        let (name, args) = (format!("`-u -c {text}`"), format!("-u -c {text}"));
        let baseline = Load::baseline("byte loop", ROWS, &format!("byte-loop {text} {ROWS}"));
        race(report, &baseline, &[(load(&name, &args, 5 * ROWS), Goal::speed(figure))]);
        memory(report, (&name, &args, 5 * ROWS));
    }
    let words = [&Draw::new().words(5, 4..=8)[..]; 3].concat();
    let (name, args) = ("`-u`, five words three times each", format!("-u {}", words.join(" ")));
    race(
        report,
        &Load::crate_loop("text", &words),
        &[(load(name, &args, ROWS), Goal::speed(12.0))],
    );
    memory(report, (name, &args, ROWS));
}
