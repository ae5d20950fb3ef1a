//! The library against the crates that it replaces, `permutohedron` and `itertools`.

use std::hint::black_box;
use std::time::Instant;

use itertools::Itertools;
use permgen::{Algorithm, Error, Kind, LinkedList, Permutations, Rule};

use crate::measure::medians;
use crate::report::Goal::{self, AtMost};
use crate::report::Report;

const EVERYDAY: [Algorithm; 3] = [Algorithm::Baruchel, Algorithm::Heap, Algorithm::Lex];
const HEAP: &str = "× `heap_recursive`'s time";
const ITERTOOLS: &str = "× `itertools`' time";

/// Some work, and a sum of what it read.
type Work<'a> = &'a dyn Fn() -> u64;

pub fn rows(report: &mut Report) {
    visits(report, "three places", three_places);
    visits(report, "the whole row", whole_row);
    iterator(report, 10, 10);
    iterator(report, 60, 4);
    other_kinds(report);
    set_up(report);
    linked_list(report);
}

/// `black_box` hides the row from the compiler, so the row must be whole in memory.
fn three_places(row: &[&u64]) -> u64 {
    let row = black_box(row);
    row[0] ^ row[row.len() / 2] ^ row[row.len() - 1]
}

fn whole_row(row: &[&u64]) -> u64 {
    black_box(row).iter().fold(0, |hash, &element| hash.rotate_left(5) ^ element)
}

fn numbers(count: u64) -> Vec<u64> {
    (0..black_box(count)).collect()
}

/// The times of `ours` and of `theirs`, run in turns.
fn times(ours: Work, theirs: Work) -> [f64; 2] {
    let times = medians(&[ours, theirs], 5, |work| {
        let started = Instant::now();
        black_box(work());
        started.elapsed().as_secs_f64()
    });
    [times[0], times[1]]
}

fn line(report: &mut Report, case: &str, [ours, theirs]: [f64; 2], unit: &str, goal: Goal) {
    let measured = format!("{:.0} against {:.0} ms", ours * 1e3, theirs * 1e3);
    report.line(case, &measured, ours / theirs, unit, goal);
}

fn heap_recursive(elements: &[u64], read: impl Fn(&[&u64]) -> u64) -> u64 {
    let mut sum: u64 = 0;
    let mut row: Vec<&u64> = elements.iter().collect();
    permutohedron::heap_recursive(&mut row, |row| sum = sum.wrapping_add(read(row)));
    sum
}

fn visit(rows: &Permutations<u64>, read: impl Fn(&[&u64]) -> u64) -> u64 {
    let mut sum: u64 = 0;
    rows.iter().visit(|row| sum = sum.wrapping_add(read(row)));
    sum
}

fn in_a_loop<'a>(rows: impl Iterator<Item = Vec<&'a u64>>) -> u64 {
    let mut sum: u64 = 0;
    for row in rows {
        sum = sum.wrapping_add(three_places(&row));
    }
    sum
}

fn folded<'a>(rows: impl Iterator<Item = Vec<&'a u64>>) -> u64 {
    rows.fold(0, |sum, row| sum.wrapping_add(three_places(&row)))
}

fn visits(report: &mut Report, reads: &str, read: impl Fn(&[&u64]) -> u64 + Copy) {
    let elements = numbers(11);
    for &algorithm in Algorithm::ALL {
        let rows = Permutations::with_algorithm(&elements, algorithm);
        // Both see every row once, in whatever order.
        assert_eq!(visit(&rows, read), heap_recursive(&elements, read));
        let times = times(&|| visit(&rows, read), &|| heap_recursive(&elements, read));
        let goal = AtMost(if EVERYDAY.contains(&algorithm) { 1.0 } else { 2.0 });
        line(report, &format!("`visit` in `{algorithm}`, reading {reads}"), times, HEAP, goal);
    }
}

fn iterator(report: &mut Report, count: u64, length: usize) {
    let elements = numbers(count);
    let theirs = || elements.iter().permutations(length);
    for algorithm in EVERYDAY {
        let rows = Permutations::with_algorithm(&elements, algorithm).length(length);
        let case = format!("{length} of {count} in `{algorithm}`");
        let by_for = times(&|| in_a_loop(rows.iter()), &|| in_a_loop(theirs()));
        line(report, &format!("`for` over {case}"), by_for, ITERTOOLS, AtMost(0.7));
        let by_fold = times(&|| folded(rows.iter()), &|| folded(theirs()));
        line(report, &format!("`fold` over {case}"), by_fold, ITERTOOLS, AtMost(0.7));
    }
}

/// These have other numbers of rows than the baseline, so its time is scaled to theirs.
fn other_kinds(report: &mut Report) {
    let (eleven, many) = (numbers(11), numbers(26));
    let copies: Vec<u64> = vec![0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6];
    let distinct = Permutations::unique(&copies, Algorithm::Lex).expect("`lex` has distinct rows");
    let all = || Permutations::new(&eleven);
    let cases: [(&str, Permutations<u64, Error>); 6] = [
        ("distinct rows", distinct.rules([])),
        ("rows with repeats", all().length(7).kind(Kind::Repeat)),
        ("combinations", Permutations::new(&many).length(12).kind(Kind::Combinations)),
        ("circles", all().kind(Kind::Circular)),
        ("rows under `before`", all().rules([Rule::before(&1, &4)])),
        ("derangements", all().rules([Rule::derange()])),
    ];
    for (name, rows) in cases {
        let ours = || {
            let mut sum: u64 = 0;
            let visited = rows.iter().try_visit(|row| sum = sum.wrapping_add(three_places(row)));
            visited.map(|()| sum).expect("the rules are easy to keep")
        };
        let [ours, theirs] = times(&ours, &|| heap_recursive(&eleven, three_places));
        let share = rows.iter().count() as f64 / all().iter().count() as f64;
        let case = format!("`try_visit` on {name}");
        line(report, &case, [ours, theirs * share], HEAP, Goal::cost(0.92));
    }
}

fn set_up(report: &mut Report) {
    let elements = numbers(4);
    let repeated = |run: Work| (0..1_000_000).fold(0, |sum: u64, _| sum.wrapping_add(run()));
    let theirs = || repeated(&|| in_a_loop(black_box(&elements).iter().permutations(4)));
    let by_for = || repeated(&|| in_a_loop(Permutations::new(black_box(&elements)).iter()));
    let by_visit = || repeated(&|| visit(&Permutations::new(black_box(&elements)), three_places));
    let case = "a million runs over four elements";
    line(report, &format!("{case}, by `for`"), times(&by_for, &theirs), ITERTOOLS, Goal::cost(2.0));
    line(
        report,
        &format!("{case}, by `visit`"),
        times(&by_visit, &theirs),
        ITERTOOLS,
        Goal::cost(1.6),
    );
}

fn linked_list(report: &mut Report) {
    let list = || {
        numbers(12).into_iter().collect::<LinkedList<u64>>().visit(|row| _ = black_box(row));
        0
    };
    let heap = || {
        permutohedron::heap_recursive(&mut numbers(12), |row| _ = black_box(row));
        0
    };
    line(report, "`LinkedList::visit`", times(&list, &heap), HEAP, Goal::cost(0.33));
}
