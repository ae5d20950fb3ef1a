//! The report of a search with `--failures`, which has a verdict for each failure.

use anyhow::{Result, bail};
use itertools::Itertools;
use serde_json::Value;

use super::pieces::{self, answer, counted, listed, say_command};
use super::{advice, summary};
use crate::cli::action::test::output::harmless;
use crate::cli::action::test::suite::Suite;
use crate::cli::ending::{Stop, say};
use crate::cli::escapes::inert;
use crate::order_bugs::{
    Cause, Failure, Finding, Findings, Interruption, MOST_SHRINKINGS, UNNAMED, Verdict,
};

/// Prints one result, as soon as it is confirmed. In JSON it waits for the end.
pub fn finding(suite: &Suite, failure: Failure, finding: &Finding) -> Result<()> {
    if failure == UNNAMED {
        pieces::show_last_unnamed(suite);
    }
    if suite.subject.is_json {
        return Ok(());
    }
    let heading = format!("failure: {}\n", inert(suite.names[failure].as_bytes()));
    answer(&[heading.into_bytes(), pieces::as_lines(suite, &finding.rows)].concat())
}

/// Ends the search, and gives its status.
pub fn every(suite: &Suite, findings: &Findings, ended: Result<(), Interruption>) -> Result<()> {
    if suite.subject.is_json {
        answer(json(suite, findings).as_bytes())?;
    }
    if findings.get(&UNNAMED) == Some(&Verdict::Always) && ended.is_ok() {
        pieces::show_last_unnamed(suite);
        advice::check_time(suite)?;
        bail!(
            "every row fails without a match of --failures, or is killed ({} ran){}. Check the \
             pattern against the command's output, and the command by itself",
            suite.runs,
            advice::unsplit_element(suite)
        );
    }
    let names = |verdict: Verdict| readable_names(suite, findings, &verdict);
    note("in every row, so not a matter of order", &names(Verdict::Always));
    note("flaky, as one row both had it and lacked it", &names(Verdict::Flaky));
    note("without a verdict, as runs were killed or timed out", &names(Verdict::Hidden));
    if let Err(interruption) = ended {
        return Err(broken_off(suite, findings, interruption));
    }
    let limit =
        format!("without a verdict, as a search makes at most {MOST_SHRINKINGS} shrinkings");
    note(&limit, &names(Verdict::Untried));

    if found(findings).next().is_some() {
        summary::say_causes(suite, found(findings));
        return Err(Stop::Disagreement.into());
    }
    if findings.is_empty() {
        advice::say_nothing_found(suite, "it passed", "all passed");
    } else {
        let (runs, caveat) = (suite.runs, advice::what_may_hide(suite));
        say(&format!("no failure was found to depend on the order, in {runs} runs{caveat}"));
    }
    Ok(())
}

/// Says all that the search had learnt, and passes the error on.
fn broken_off(suite: &Suite, findings: &Findings, interruption: Interruption) -> anyhow::Error {
    // A command that cannot be run ends the search at its first run.
    if suite.runs == 1 {
        pieces::show_last_unnamed(suite);
    }
    // Standard output lacks these, so none is left out here.
    let open = readable_names(suite, findings, &Verdict::Untried);
    if !open.is_empty() {
        let failures = counted(open.len(), "failure");
        say(&format!("no verdict yet on {failures} that only some rows had: {}", open.join(", ")));
    }
    if found(findings).next().is_some() {
        summary::say_causes(suite, found(findings));
    }
    if let Some(rows) = &interruption.best {
        say_command(suite, "one failure was being shrunk. So far, this lacks it", &rows.pass);
        say_command(suite, "and this has it", &rows.fail);
    }
    match pieces::signal_of(&interruption.error) {
        Some(signal) => pieces::interrupted(suite, signal, ""),
        None => interruption.error,
    }
}

fn found(findings: &Findings) -> impl Iterator<Item = (Failure, &Finding)> {
    findings.iter().filter_map(|(&failure, verdict)| match verdict {
        Verdict::Found(finding) => Some((failure, finding)),
        _ => None,
    })
}

fn having<'a>(findings: &'a Findings, wanted: &'a Verdict) -> impl Iterator<Item = Failure> {
    findings.iter().filter(move |&(_, verdict)| verdict == wanted).map(|(&failure, _)| failure)
}

/// The failures with this `verdict`, named for a message.
fn readable_names(suite: &Suite, findings: &Findings, verdict: &Verdict) -> Vec<String> {
    let name = |failure: Failure| match failure {
        UNNAMED if suite.has_last_timed_out() => "(timed out)".to_owned(),
        _ => harmless(&suite.names[failure]),
    };
    having(findings, verdict).map(name).collect()
}

/// Counts and names some failures, if there are any.
fn note(what: &str, names: &[String]) {
    match names.len() {
        0 => {}
        1 => say(&format!("1 failure is {what}: {}", names[0])),
        count => say(&format!("{count} failures are {what}: {}", listed(names))),
    }
}

/// The one line of `-f json`. It is put together by hand, as the rows are JSON already.
fn json(suite: &Suite, findings: &Findings) -> String {
    let array = |verdicts: &[Verdict]| {
        let failures = verdicts.iter().flat_map(|verdict| having(findings, verdict));
        Value::from_iter(failures.map(|failure| suite.names[failure].as_str()))
    };
    let found = found(findings).map(|(failure, finding)| entry(suite, failure, finding)).join(",");
    let always = array(&[Verdict::Always]);
    let flaky = array(&[Verdict::Flaky]);
    let untried = array(&[Verdict::Hidden, Verdict::Untried, Verdict::AlwaysSoFar]);
    let others = format!("\"always\":{always},\"flaky\":{flaky},\"untried\":{untried}");
    format!("{{\"found\":[{found}],{others},\"runs\":{}}}\n", suite.runs)
}

/// An object of the array `found`.
fn entry(suite: &Suite, failure: Failure, finding: &Finding) -> String {
    let name = Value::from(suite.names[failure].as_str());
    let rows = pieces::as_members(suite, &finding.rows);
    let (kind, cause) = match finding.cause {
        Cause::Breaks(culprit) => ("breaks", suite.subject.json(&[culprit])),
        Cause::Needs(culprit) => ("needs", suite.subject.json(&[culprit])),
        Cause::After(_) | Cause::Other(_) => ("other", "null".to_owned()),
    };
    format!("{{\"failure\":{name},{rows},\"kind\":\"{kind}\",\"cause\":{cause}}}")
}
