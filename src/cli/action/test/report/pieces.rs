//! The parts that the reports of both searches have.

use anyhow::Result;
use itertools::Itertools;

use crate::cli::action::test::output::harmless;
use crate::cli::action::test::subject::Subject;
use crate::cli::action::test::suite::Suite;
use crate::cli::ending::{self, Stop, say};
use crate::cli::escapes::inert;
use crate::os::{Device, Output};
use crate::rule::Label;
use crate::shrink::Disagreement;

/// The most lines shown of a run's output. With the result, they fit a terminal of 24.
const LINES: usize = 15;
/// The most failures that one list names.
const NAMES: usize = 20;

/// Writes to standard output. The status must tell of a disagreement even if nobody reads the rows.
pub fn answer(text: &[u8]) -> Result<()> {
    let text = if goes_to_terminal() { &inert(text).into_bytes() } else { text };
    match ending::answer(text) {
        Err(error) if !matches!(error.downcast_ref(), Some(Stop::Closed)) => Err(error),
        _ => Ok(ending::settle()?),
    }
}

/// Whether the result goes to a terminal, and so must be escaped as a message is.
fn goes_to_terminal() -> bool {
    Output::stdout().device() == Device::Terminal
}

/// The lines `pass: ` and `fail: `.
pub fn as_lines(suite: &Suite, rows: &Disagreement<Label>) -> Vec<u8> {
    let words = if goes_to_terminal() { Subject::inert_words } else { Subject::words };
    let (pass, fail) = (words(suite.subject, &rows.pass), words(suite.subject, &rows.fail));
    [b"pass: ", &pass[..], b"\nfail: ", &fail[..], b"\n"].concat()
}

/// The members `pass` and `fail` of a JSON object.
pub fn as_members(suite: &Suite, rows: &Disagreement<Label>) -> String {
    let (pass, fail) = (suite.subject.json(&rows.pass), suite.subject.json(&rows.fail));
    format!("\"pass\":[{pass}],\"fail\":[{fail}]")
}

/// Says `lead`, and then what to type to run `row`.
pub fn say_command(suite: &Suite, lead: &str, row: &[Label]) {
    say(&[lead.as_bytes(), b": ", &suite.command_line(row)].concat());
}

/// The ending after a `signal`. It names the row that was running, in case that row hung.
pub fn interrupted(suite: &Suite, signal: i32, state: &str) -> anyhow::Error {
    if let Some(row) = &suite.unfinished {
        let lead = "a run was broken off. If it hung, --timeout SECONDS ends such runs. To run it \
                    again";
        say_command(suite, lead, row);
    }
    Stop::Signal(signal, format!("interrupted. Runs finished: {}{state}", suite.runs)).into()
}

/// The signal that `error` tells of, if any.
pub fn signal_of(error: &anyhow::Error) -> Option<i32> {
    match error.downcast_ref() {
        Some(&Stop::Signal(signal, _)) => Some(signal),
        _ => None,
    }
}

pub fn show_last_unnamed(suite: &Suite) {
    let Some(run) = &suite.last_unnamed else { return };
    let how = match run.status {
        Some(status) => status.to_string(),
        None => "timed out; raise --timeout if it was only slow".into(),
    };
    let tail = Vec::from(run.printed.tail.clone());
    let output = String::from_utf8_lossy(&tail);
    let lines = output.trim_end().lines().tail(LINES);
    let shown = lines.map(|line| format!("\n  | {}", harmless(line))).join("");
    let lead = if shown.is_empty() { "printed nothing" } else { "ended with:" };
    say(&format!("the last failing run ({how}) {lead}{shown}"));
}

/// The first [`NAMES`] of `names`, and how many more there are.
pub fn listed(names: &[String]) -> String {
    if names.len() <= NAMES {
        return names.join(", ");
    }
    format!("{} and {} more", names[..NAMES].join(", "), names.len() - NAMES)
}

/// Such as `1 cause` or `2 causes`.
pub fn counted(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{plural}")
}
