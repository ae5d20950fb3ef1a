//! The summary of a search with `--failures`: an entry for each cause.
//!
//! ```text
//! permgen: 2 causes of 3 failures, found in 84 runs
//!   test_append breaks 2 that run after it: test_header, test_list
//!     to see it: pytest -q test_append test_header
//!   test_get fails alone, and passes after test_put
//!     to see it: pytest -q test_get
//! ```

use indexmap::IndexMap;
use itertools::Itertools;

use super::pieces::{counted, listed};
use crate::cli::action::test::output::harmless;
use crate::cli::action::test::suite::Suite;
use crate::cli::ending::say;
use crate::order_bugs::{Cause, End, Failure, Finding, UNNAMED};
use crate::rule::Label;

type Found<'a> = (Failure, &'a Finding);

pub fn say_causes<'a>(suite: &Suite, found: impl Iterator<Item = Found<'a>>) {
    let mut by_cause: IndexMap<&Cause, Vec<Found>> = IndexMap::new();
    for (failure, finding) in found {
        by_cause.entry(&finding.cause).or_default().push((failure, finding));
    }
    let causes = counted(by_cause.len(), "cause");
    let failures = counted(by_cause.values().map(Vec::len).sum(), "failure");
    let mut summary = format!("{causes} of {failures}, found in {} runs", suite.runs).into_bytes();
    for (cause, found) in by_cause {
        summary.extend(format!("\n  {}", headline(suite, cause, &found)).bytes());
        summary.extend(b"\n    to see it: ");
        let (_, example) = found[0];
        summary.extend(suite.command_line(row_to_show(example)));
        // Without one culprit, only the other order tells which elements are the swapped two.
        if cause.culprit().is_none() {
            summary.extend(b"\n    it passes in the order: ");
            summary.extend(suite.subject.inert_words(&example.rows.pass));
        }
        let others = failures_of_passing_rows(suite, &found);
        if !others.is_empty() {
            let remark = format!("\n    the pass: row has other failures: {}", listed(&others));
            summary.extend(remark.bytes());
        }
    }
    say(&summary);
}

/// What `cause` does, in a sentence that names its failures.
fn headline(suite: &Suite, cause: &Cause, found: &[Found]) -> String {
    let names = found.iter().map(|&found| failure_in_words(suite, found)).collect_vec();
    let (count, names) = (names.len(), listed(&names));
    let in_turn = |row: &[Label]| row.iter().map(|&label| text(suite, label)).join(", then ");
    match *cause {
        Cause::Breaks(culprit) => {
            let run = if count == 1 { "runs" } else { "run" };
            format!("{} breaks {count} that {run} after it: {names}", text(suite, culprit))
        }
        Cause::Needs(culprit) if count == 1 => {
            format!("{names} fails alone, and passes after {}", text(suite, culprit))
        }
        Cause::Needs(culprit) => {
            format!("{count} fail alone, and pass after {}: {names}", text(suite, culprit))
        }
        Cause::After(ref row) => {
            let fail = if count == 1 { "fails" } else { "fail" };
            format!("after {}, {count} {fail}: {names}", in_turn(row))
        }
        Cause::Other(ref row) => {
            format!("{}: this order causes {}: {names}", in_turn(row), counted(count, "failure"))
        }
    }
}

/// The failure's name. A failure without one is told by its victim, and by how its run ended.
fn failure_in_words(suite: &Suite, (failure, finding): Found) -> String {
    if failure != UNNAMED {
        return harmless(&suite.names[failure]);
    }
    let how = match finding.failing.end {
        End::TimedOut => "(timed out)",
        End::Killed => "(killed)",
        End::Finished => "(unnamed)",
    };
    match finding.cause {
        Cause::Breaks(_) => format!("{} {how}", text(suite, finding.rows.fail[1])),
        Cause::Needs(_) => format!("{} {how}", text(suite, finding.rows.fail[0])),
        Cause::After(_) | Cause::Other(_) => how.to_owned(),
    }
}

/// The shortest row that has the failure.
fn row_to_show(finding: &Finding) -> &[Label] {
    match finding.cause {
        Cause::Needs(_) => &finding.rows.fail[..1],
        _ => &finding.rows.fail,
    }
}

/// A `pass:` row only lacks its own failure. Someone who pastes it should not be surprised.
fn failures_of_passing_rows(suite: &Suite, found: &[Found]) -> Vec<String> {
    let findings = found.iter().map(|&(_, finding)| finding);
    let different_rows = findings.unique_by(|&finding| &finding.rows.pass);
    let failures = different_rows.flat_map(|finding| &finding.passing.failures).unique();
    failures.map(|&failure| harmless(&suite.names[failure])).collect()
}

fn text(suite: &Suite, label: Label) -> String {
    harmless(&String::from_utf8_lossy(&suite.subject.element(label).text))
}
