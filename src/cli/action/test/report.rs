//! Saying what a search found: the rows on standard output, and the rest on standard error.

use anyhow::{Result, bail};
use itertools::Itertools;
use serde_json::Value;

use super::output::harmless;
use super::script::Script;
use super::search::{Failure, MOST_SHRUNK, UNNAMED, Verdict};
use super::subject::Subject;
use super::suite::Log;
use crate::cli::ending::{self, Stop, say};
use crate::render::{Element, shell_word};
use crate::rule::demands::Label;
use crate::shrink::Disagreement;

/// The most lines shown of a run's output. With the result, they fit a terminal of 24.
const LINES: usize = 15;
/// The most failures that one note names.
const NAMES: usize = 20;

pub struct Report<'a> {
    pub subject: &'a Subject<'a>,
    pub script: &'a Script,
    pub is_json: bool,
}

/// What became of each failure that the rows had.
#[derive(Default)]
pub struct Findings {
    pub verdicts: Vec<(Failure, Verdict)>,
    /// No row lacks these.
    pub always: Vec<Failure>,
    /// These vary, but have no verdict.
    pub untried: Vec<Failure>,
    /// The best rows so far, if shrinking was broken off.
    pub best: Option<Disagreement<Label>>,
}

impl Report<'_> {
    /// The end of a search without `--failures`, which knows only of [`UNNAMED`].
    pub fn one(&self, ended: Result<()>, findings: &Findings, log: &Log) -> Result<()> {
        let runs = log.runs;
        show_last_unnamed(log);
        if let Err(error) = ended {
            return Err(self.broken_off(error, findings.best.as_ref(), log));
        }
        match findings.verdicts.first() {
            Some((_, Verdict::Confirmed(rows))) => {
                say(&format!("the order matters, as found in {runs} runs"));
                self.print(rows, runs)?;
                Err(Stop::Disagreement.into())
            }
            Some((_, Verdict::Flaky(row))) => bail!(
                "the command is flaky: one row both passed and failed. Make each run start from \
                 the same state, or use --failures REGEX to tell flaky tests from the others. The \
                 row was run as: {}",
                String::from_utf8_lossy(&self.line(row))
            ),
            _ if log.last_unnamed.is_some() => bail!(
                "every row fails ({runs} ran), so there is no passing order to compare with. If \
                 some tests always fail, tell them from the others with --failures REGEX. If few \
                 orders pass, drop --cover to try them all, or use --random -n 1000"
            ),
            _ => {
                say_all_passed(runs);
                Ok(())
            }
        }
    }

    /// Prints the best rows so far, and passes the error on.
    fn broken_off(
        &self,
        error: anyhow::Error,
        best: Option<&Disagreement<Label>>,
        log: &Log,
    ) -> anyhow::Error {
        let Some(&Stop::Signal(signal, _)) = error.downcast_ref() else {
            best.inspect(|rows| self.say_unconfirmed(rows));
            return error;
        };
        let state = match best {
            Some(rows) if self.print(rows, log.runs).is_ok() => "The two rows are the best so far",
            Some(_) => "The best two rows so far could not be written",
            None if log.last_unnamed.is_some() => "None passed",
            None => "None failed",
        };
        Stop::Signal(signal, format!("interrupted. Runs finished: {}. {state}", log.runs)).into()
    }

    /// One result of a search with `--failures`, as soon as it is confirmed.
    pub fn found(&self, failure: Failure, rows: &Disagreement<Label>, log: &Log) -> Result<()> {
        if failure == UNNAMED {
            show_last_unnamed(log);
        }
        if !self.is_json {
            answer(
                &[format!("failure: {}\n", log.names[failure]).into(), self.lines(rows)].concat(),
            )?;
        }
        self.say_how_to_repeat(rows);
        Ok(())
    }

    /// The end of a search with `--failures`.
    pub fn all(&self, ended: Result<()>, findings: &Findings, log: &Log) -> Result<()> {
        let Findings { verdicts, always, untried, best } = findings;
        let (mut found, mut flaky, mut hidden) = (Vec::new(), Vec::new(), Vec::new());
        for (failure, verdict) in verdicts {
            match verdict {
                Verdict::Confirmed(rows) => found.push((*failure, rows)),
                Verdict::Flaky(_) => flaky.push(*failure),
                Verdict::Hidden => hidden.push(*failure),
            }
        }
        if self.is_json {
            let names = |failures: &[Failure]| -> Value {
                failures.iter().map(|&failure| &*log.names[failure]).collect()
            };
            let object = |(failure, rows): &(Failure, &Disagreement<Label>)| {
                let name = Value::from(&*log.names[*failure]);
                format!("{{\"failure\":{name},{}}}", self.members(rows))
            };
            let (found, runs) = (found.iter().map(object).join(","), log.runs);
            let [always, flaky, untried] =
                [&always[..], &flaky, &[&hidden[..], untried].concat()].map(names);
            let rest = format!("\"always\":{always},\"flaky\":{flaky},\"untried\":{untried}");
            answer(format!("{{\"found\":[{found}],{rest},\"runs\":{runs}}}\n").as_bytes())?;
        }

        // A command that cannot be run ends the search at its first run.
        if always.contains(&UNNAMED) || (ended.is_err() && log.runs == 1) {
            show_last_unnamed(log);
            ended?;
            bail!(
                "every row fails without a match of --failures, or is killed ({} ran). Check the \
                 pattern against the command's output, and the command by itself",
                log.runs
            );
        }
        note("in every row, so not a matter of order", always, log);
        note("flaky, as one row both had it and lacked it", &flaky, log);
        note("without a verdict, as runs were killed or timed out", &hidden, log);
        best.as_ref().inspect(|rows| self.say_unconfirmed(rows));
        ended?;
        note(&format!("not shrunk, as only the first {MOST_SHRUNK} are"), untried, log);
        match found.len() {
            0 if verdicts.is_empty() && always.is_empty() => say_all_passed(log.runs),
            0 => say(&format!("no failure was found to depend on the order, in {} runs", log.runs)),
            _ => {
                say(&format!("the order matters, as found in {} runs", log.runs));
                return Err(Stop::Disagreement.into());
            }
        }
        Ok(())
    }

    fn print(&self, rows: &Disagreement<Label>, runs: u64) -> Result<()> {
        let object = || format!("{{{},\"runs\":{runs}}}\n", self.members(rows)).into_bytes();
        answer(&if self.is_json { object() } else { self.lines(rows) })?;
        self.say_how_to_repeat(rows);
        Ok(())
    }

    fn say_how_to_repeat(&self, rows: &Disagreement<Label>) {
        say(&[b"to run the failing row again: ", &self.line(&rows.fail)[..]].concat());
    }

    /// Without a verdict, nothing goes to standard output.
    fn say_unconfirmed(&self, rows: &Disagreement<Label>) {
        say(&[b"so far, this passes: ", &self.line(&rows.pass)[..]].concat());
        say(&[b"and this fails: ", &self.line(&rows.fail)[..]].concat());
    }

    fn members(&self, rows: &Disagreement<Label>) -> String {
        let [pass, fail] =
            [&rows.pass, &rows.fail].map(|row| self.subject.elements(row).map(json).join(","));
        format!("\"pass\":[{pass}],\"fail\":[{fail}]")
    }

    fn lines(&self, rows: &Disagreement<Label>) -> Vec<u8> {
        let (pass, fail) = (self.words(&rows.pass), self.words(&rows.fail));
        [b"pass: ", &pass[..], b"\nfail: ", &fail[..], b"\n"].concat()
    }

    fn words(&self, row: &[Label]) -> Vec<u8> {
        self.subject
            .elements(row)
            .map(|element| shell_word(&element.text))
            .collect_vec()
            .join(&b' ')
    }

    fn line(&self, row: &[Label]) -> Vec<u8> {
        self.script.line(&self.words(row))
    }
}

/// The status must tell of a disagreement even if nobody reads the rows.
fn answer(text: &[u8]) -> Result<()> {
    match ending::answer(text) {
        Err(error) if !matches!(error.downcast_ref(), Some(Stop::Closed)) => Err(error),
        _ => Ok(ending::settle()?),
    }
}

fn json(element: &Element) -> String {
    let text = String::from_utf8_lossy(&element.text);
    if element.is_json { text.into_owned() } else { Value::from(text).to_string() }
}

fn say_all_passed(runs: u64) {
    say(&match runs {
        0 => "0 rows ran, so nothing was tested".into(),
        1 => "1 row ran, and it passed".into(),
        _ => format!("{runs} rows ran, and all passed"),
    });
}

/// Counts and names some failures, if there are any.
fn note(what: &str, failures: &[Failure], log: &Log) {
    let mut names = failures.iter().take(NAMES).map(|&failure| harmless(&log.names[failure]));
    match failures.len() {
        0 => {}
        1 => say(&format!("1 failure is {what}: {}", names.join(""))),
        count @ ..=NAMES => say(&format!("{count} failures are {what}: {}", names.join(", "))),
        count => {
            say(&format!("{count} failures are {what}: {} (-f json has all)", names.join(", ")))
        }
    }
}

fn show_last_unnamed(log: &Log) {
    let Some(run) = &log.last_unnamed else { return };
    let how = run.status.map_or_else(|| "timed out".into(), |status| status.to_string());
    let tail = Vec::from(run.printed.tail.clone());
    let output = String::from_utf8_lossy(&tail);
    let lines = output.trim_end().lines().collect_vec();
    let shown = &lines[lines.len().saturating_sub(LINES)..];
    let shown = shown.iter().map(|line| format!("\n  | {}", harmless(line))).join("");
    let lead = if shown.is_empty() { "printed nothing" } else { "ended with:" };
    say(&format!("the last failing run ({how}) {lead}{shown}"));
}
