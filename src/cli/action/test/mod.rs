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
use itertools::Itertools;
use num_traits::ToPrimitive;

use crate::cli::ending;
use crate::cli::flags::args::Args;
use crate::cli::plan::Plan;
use crate::cli::progress::{Phase, Runs};
use crate::os::signals;
use crate::sequence::{Cursor, Part};
use process::{Runner, check_signals};
use report::{Findings, Report};
use script::Script;
use search::{MOST_SHRUNK, Search, Suspect, Verdict};
use subject::Subject;
use suite::Suite;

/// The most rows that are run unless `--take` asks for more. They take the quickest command a
/// quarter of an hour.
const MOST_ROWS: u64 = 1_000_000;
/// Every order of five elements is still a reasonable wish.
const MANY_ROWS: u64 = 120;

pub fn run(args: &Args, command: &OsStr) -> Result<()> {
    let script = Script::new(command)?;
    let plan = Plan::resolve(args)?;
    let subject = Subject::new(&plan, &script)?;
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

    signals::catch_as_parent();
    let runner = Runner { script, timeout: args.timeout, pattern: args.failures.clone() };
    let progress = Runs::new(Phase::Searching(rows), args.progress);
    let mut search = Search::new(Suite::new(subject, runner, progress));
    let mut findings = Findings::new();
    let ended = investigate(&mut search, cursor, &mut findings);
    signals::stop_waiting();
    search.command.progress.meter.end(signals::caught().is_some());
    match args.failures {
        Some(_) => Report(&search.command).all(ended, &findings, search.best),
        None => Report(&search.command).one(ended, &findings, search.best),
    }
}

/// Runs the rows, and then judges the failures that vary. `findings` is true at every moment.
fn investigate(search: &mut Search<Suite>, rows: Cursor, findings: &mut Findings) -> Result<()> {
    let is_named = search.command.runner.pattern.is_some();
    let surveyed = survey(search, rows, is_named);
    for (&failure, suspect) in &search.suspects {
        // Until every row has run, no failure is known to be in all of them.
        let is_open = surveyed.is_err() || suspect.varies();
        findings.insert(failure, if is_open { Verdict::Untried } else { Verdict::Always });
    }
    surveyed?;

    let starts = search.suspects.iter().filter_map(|(&failure, it)| Some((failure, it.rows()?)));
    for (failure, start) in starts.take(MOST_SHRUNK).collect_vec() {
        let needs = search.command.subject.needs.clone();
        findings.insert(failure, search.judge(failure, start, needs)?);
        if let (Verdict::Confirmed(rows), true) = (&findings[&failure], is_named) {
            let suite = &search.command;
            suite.progress.meter.screen.step_aside(|| Report(suite).found(failure, rows))?;
        }
    }
    Ok(())
}

/// Without names there is only one failure, so the first disagreement is enough.
fn survey(search: &mut Search<Suite>, mut rows: Cursor, is_named: bool) -> Result<()> {
    while !rows.is_done() && (is_named || !search.suspects.values().any(Suspect::varies)) {
        // Repeated elements can give many rows that need no run.
        check_signals()?;
        search.survey(search.command.subject.labelled(rows.row()).into())?;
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
