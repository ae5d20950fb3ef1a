//! `--test`: running a command on rows until two disagree, and shrinking those to their cause.

mod output;
mod process;
mod report;
mod script;
mod search;
mod subject;
mod suite;
#[cfg(test)]
mod tests;

use std::ffi::OsStr;

use anyhow::{Result, ensure};
use num_traits::ToPrimitive;

use crate::cli::ending;
use crate::cli::flags::args::Args;
use crate::cli::plan::Plan;
use crate::cli::progress::{Phase, Runs};
use crate::os::signals;
use crate::render::Format;
use crate::sequence::{Cursor, Part};
use process::{Runner, check_signals};
use report::{Findings, Report};
use script::Script;
use search::{MOST_SHRUNK, Search, Suspect, Verdict};
use subject::Subject;
use suite::{Log, Suite};

/// The most rows that are run unless `--take` asks for more. They take the quickest command a
/// quarter of an hour.
const MOST_ROWS: u64 = 1_000_000;
/// Every order of five elements is still a reasonable wish.
const MANY_ROWS: u64 = 120;

pub fn run(args: &Args, command: &OsStr) -> Result<()> {
    let script = Script::new(command)?;
    let plan = Plan::resolve(args)?;
    let is_json = plan.style.format == Format::Json;
    let subject = Subject::new(&plan, &script, is_json)?;
    let busy = plan.busy("counting the rows");
    let rows = count(&plan);
    ensure!(
        rows.is_some() || args.take.is_some(),
        "--test takes at most 1,000,000 rows without -n, and these are more or cannot be counted. \
         Try the few that find most bugs with --cover 3 or --cover adjacent, or some at random \
         with --random -n 100"
    );
    let cursor = Cursor::new(&plan.sequence, &plan.part)?;
    drop(busy);
    plan.give_notes(cursor.is_done());
    let is_every_order = args.cover.is_none() && args.sample.is_none() && args.take.is_none();
    ending::hint(|| {
        let rows = rows.filter(|&rows| is_every_order && rows > MANY_ROWS)?;
        Some(format!("these are {rows} rows. --cover 3 finds most order bugs with a few"))
    });

    let runner = Runner::new(&script, args.timeout, args.failures.as_ref());
    let progress = Runs::new(Phase::Searching(rows), args.progress);
    let report = Report { subject: &subject, script: &script, is_json };
    let (mut log, mut findings) = (Log::new(), Findings::default());
    let suite = Suite { subject: &subject, runner, progress: &progress, log: &mut log };
    let ended = investigate(Search::new(suite), cursor, &report, &mut findings);
    signals::stop_waiting();
    if signals::caught().is_some() {
        progress.meter.leave();
    } else {
        drop(progress);
    }
    match args.failures {
        Some(_) => report.all(ended, &findings, &log),
        None => report.one(ended, &findings, &log),
    }
}

/// Runs the rows, and then judges the failures that vary. `findings` is true at every moment.
fn investigate(
    mut search: Search<Suite>,
    rows: Cursor,
    report: &Report,
    findings: &mut Findings,
) -> Result<()> {
    let Suite { subject, progress, .. } = search.command;
    let is_named = search.command.runner.pattern.is_some();
    let surveyed = survey(&mut search, rows, is_named);
    let suspects = search.suspects.clone();
    // Until every row has run, no failure is known to be in all of them.
    (findings.untried, findings.always) =
        suspects.keys().partition(|&failure| surveyed.is_err() || suspects[failure].varies());
    surveyed?;

    let starts = suspects.iter().filter_map(|(&failure, suspect)| Some((failure, suspect.rows()?)));
    for (failure, start) in starts.take(MOST_SHRUNK) {
        let verdict = search.judge(failure, start, subject.needs());
        let verdict = verdict.inspect_err(|_| findings.best = search.best.take())?;
        findings.untried.remove(0);
        if let (Verdict::Confirmed(rows), true) = (&verdict, is_named) {
            progress.meter.screen.step_aside(|| report.found(failure, rows, search.command.log))?;
        }
        findings.verdicts.push((failure, verdict));
    }
    Ok(())
}

/// Without names there is only one failure, so the first disagreement is enough.
fn survey(search: &mut Search<Suite>, mut rows: Cursor, is_named: bool) -> Result<()> {
    while !rows.is_done() {
        // Repeated elements can give many rows that need no run.
        check_signals()?;
        search.survey(search.command.subject.labelled(rows.row()).into())?;
        if !is_named && search.suspects.values().any(Suspect::varies) {
            break;
        }
        rows.advance()?;
    }
    Ok(())
}

/// The number of rows, if they can be counted and are at most [`MOST_ROWS`].
fn count(plan: &Plan) -> Option<u64> {
    let enough = match plan.part.clone() {
        Part::Window(window) => Part::Window(window.take(&(MOST_ROWS + 1).into())),
        other => other,
    };
    enough.count(&plan.sequence).ok()?.to_u64().filter(|&rows| rows <= MOST_ROWS)
}
