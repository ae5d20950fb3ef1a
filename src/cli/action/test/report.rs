//! Saying what a search found: the rows on standard output, and the rest on standard error.

use anyhow::{Result, bail};
use indexmap::IndexMap;
use itertools::Itertools;
use serde_json::Value;

use super::output::harmless;
use super::search::{Failure, MOST_SHRUNK, UNNAMED, Verdict};
use super::suite::Suite;
use crate::cli::ending::{self, Stop, say};
use crate::render::shell_word;
use crate::rule::Label;
use crate::shrink::Disagreement;

/// The most lines shown of a run's output. With the result, they fit a terminal of 24.
const LINES: usize = 15;
/// The most failures that one note names.
const NAMES: usize = 20;

/// What became of each failure that the rows had, in order of appearance.
pub type Findings = IndexMap<Failure, Verdict>;

type Rows = Disagreement<Label>;

pub struct Report<'a>(pub &'a Suite<'a>);

impl Report<'_> {
    /// The end of a search without `--failures`, which knows only of [`UNNAMED`]. `best` has the
    /// rows of a shrinking that was broken off.
    pub fn one(&self, ended: Result<()>, findings: &Findings, best: Option<Rows>) -> Result<()> {
        let runs = self.0.runs;
        self.show_last_unnamed();
        ended.map_err(|error| self.broken_off(error, best))?;
        match findings.get(&UNNAMED) {
            None => self.conclude(findings),
            Some(Verdict::Confirmed(rows)) => {
                let conclusion = self.conclude(findings);
                self.print(rows).and(conclusion)
            }
            Some(Verdict::Flaky(row)) => bail!(
                "the command is flaky: one row both passed and failed. Make each run start from \
                 the same state, or use --failures REGEX to tell flaky tests from the others. The \
                 row was run as: {}",
                String::from_utf8_lossy(&self.line(row))
            ),
            Some(_) => bail!(
                "every row fails ({runs} ran), so there is no passing order to compare with. If \
                 some tests always fail, tell them from the others with --failures REGEX. If few \
                 orders pass, drop --cover to try them all, or use --random -n 1000"
            ),
        }
    }

    /// Shows the best rows so far, and passes the error on with how far the search came.
    fn broken_off(&self, error: anyhow::Error, best: Option<Rows>) -> anyhow::Error {
        let is_named = self.0.runner.pattern.is_some();
        // Rows without a verdict go to standard output only if a signal ends a plain search.
        if let Some(rows) = best.as_ref().filter(|_| is_named || !error.is::<Stop>()) {
            say(&[b"so far, this passes: ", &self.line(&rows.pass)[..]].concat());
            say(&[b"and this fails: ", &self.line(&rows.fail)[..]].concat());
        }
        let Some(&Stop::Signal(signal, _)) = error.downcast_ref() else { return error };
        let state = match best {
            _ if is_named => "",
            Some(rows) if self.print(&rows).is_ok() => ". The two rows are the best so far",
            Some(_) => ". The best two rows so far could not be written",
            None if self.0.last_unnamed.is_some() => ". None passed",
            None => ". None failed",
        };
        Stop::Signal(signal, format!("interrupted. Runs finished: {}{state}", self.0.runs)).into()
    }

    /// One result of a search with `--failures`, as soon as it is confirmed.
    pub fn found(&self, failure: Failure, rows: &Rows) -> Result<()> {
        if failure == UNNAMED {
            self.show_last_unnamed();
        }
        if self.0.subject.is_json {
            self.say_how_to_repeat(rows);
            return Ok(());
        }
        answer(format!("failure: {}\n", self.0.names[failure]).as_bytes())?;
        self.print(rows)
    }

    /// The end of a search with `--failures`.
    pub fn all(&self, ended: Result<()>, findings: &Findings, best: Option<Rows>) -> Result<()> {
        let Suite { subject, runs, names, .. } = self.0;
        let with = |is_wanted: fn(&Verdict) -> bool| -> Vec<&str> {
            let wanted = findings.iter().filter(|(_, verdict)| is_wanted(verdict));
            wanted.map(|(&failure, _)| &*names[failure]).collect()
        };
        let always = with(|verdict| *verdict == Verdict::Always);
        let flaky = with(|verdict| matches!(verdict, Verdict::Flaky(_)));
        let hidden = with(|verdict| *verdict == Verdict::Hidden);
        let untried = with(|verdict| *verdict == Verdict::Untried);
        if subject.is_json {
            let object = |(&failure, verdict): (&Failure, &Verdict)| {
                let Verdict::Confirmed(rows) = verdict else { return None };
                let name = Value::from(&*names[failure]);
                Some(format!("{{\"failure\":{name},{}}}", self.members(rows)))
            };
            let found = findings.iter().filter_map(object).join(",");
            let [always, flaky, untried] =
                [&always[..], &flaky, &[&hidden[..], &untried].concat()].map(Value::from);
            let rest = format!("\"always\":{always},\"flaky\":{flaky},\"untried\":{untried}");
            answer(format!("{{\"found\":[{found}],{rest},\"runs\":{runs}}}\n").as_bytes())?;
        }

        // A command that cannot be run ends the search at its first run.
        if findings.get(&UNNAMED) == Some(&Verdict::Always) || (ended.is_err() && *runs == 1) {
            self.show_last_unnamed();
            ended?;
            bail!(
                "every row fails without a match of --failures, or is killed ({runs} ran). Check \
                 the pattern against the command's output, and the command by itself"
            );
        }
        note("in every row, so not a matter of order", &always);
        note("flaky, as one row both had it and lacked it", &flaky);
        note("without a verdict, as runs were killed or timed out", &hidden);
        ended.map_err(|error| self.broken_off(error, best))?;
        note(&format!("not shrunk, as only the first {MOST_SHRUNK} are"), &untried);
        self.conclude(findings)
    }

    /// Sums up a search that has a verdict, and gives its status.
    fn conclude(&self, findings: &Findings) -> Result<()> {
        let is_found = findings.values().any(|verdict| matches!(verdict, Verdict::Confirmed(_)));
        say(&match self.0.runs {
            runs if is_found => format!("the order matters, as found in {runs} runs"),
            runs if !findings.is_empty() => {
                format!("no failure was found to depend on the order, in {runs} runs")
            }
            0 => "0 rows ran, so nothing was tested".into(),
            1 => "1 row ran, and it passed".into(),
            runs => format!("{runs} rows ran, and all passed"),
        });
        if is_found { Err(Stop::Disagreement.into()) } else { Ok(()) }
    }

    fn print(&self, rows: &Rows) -> Result<()> {
        answer(&if self.0.subject.is_json {
            format!("{{{},\"runs\":{}}}\n", self.members(rows), self.0.runs).into_bytes()
        } else {
            let (pass, fail) = (self.words(&rows.pass), self.words(&rows.fail));
            [b"pass: ", &pass[..], b"\nfail: ", &fail[..], b"\n"].concat()
        })?;
        self.say_how_to_repeat(rows);
        Ok(())
    }

    fn say_how_to_repeat(&self, rows: &Rows) {
        say(&[b"to run the failing row again: ", &self.line(&rows.fail)[..]].concat());
    }

    fn members(&self, rows: &Rows) -> String {
        let [pass, fail] = [&rows.pass, &rows.fail].map(|row| self.0.subject.json(row));
        format!("\"pass\":[{pass}],\"fail\":[{fail}]")
    }

    fn words(&self, row: &[Label]) -> Vec<u8> {
        let words = self.0.subject.elements(row).map(|element| shell_word(&element.text));
        words.collect_vec().join(&b' ')
    }

    fn line(&self, row: &[Label]) -> Vec<u8> {
        self.0.runner.script.line(&self.words(row))
    }

    fn show_last_unnamed(&self) {
        let Some(run) = &self.0.last_unnamed else { return };
        let timed_out = || "timed out; raise --timeout if it was only slow".into();
        let how = run.status.map_or_else(timed_out, |status| status.to_string());
        let tail = Vec::from(run.printed.tail.clone());
        let output = String::from_utf8_lossy(&tail);
        let shown = output.trim_end().lines().tail(LINES);
        let shown = shown.map(|line| format!("\n  | {}", harmless(line))).join("");
        let lead = if shown.is_empty() { "printed nothing" } else { "ended with:" };
        say(&format!("the last failing run ({how}) {lead}{shown}"));
    }
}

/// The status must tell of a disagreement even if nobody reads the rows.
fn answer(text: &[u8]) -> Result<()> {
    match ending::answer(text) {
        Err(error) if !matches!(error.downcast_ref(), Some(Stop::Closed)) => Err(error),
        _ => Ok(ending::settle()?),
    }
}

/// Counts and names some failures, if there are any.
fn note(what: &str, failures: &[&str]) {
    let names = failures.iter().take(NAMES).map(|name| harmless(name)).join(", ");
    match failures.len() {
        0 => {}
        1 => say(&format!("1 failure is {what}: {names}")),
        count @ ..=NAMES => say(&format!("{count} failures are {what}: {names}")),
        count => say(&format!("{count} failures are {what}: {names} (-f json has all)")),
    }
}
