//! `--test`: running a command on rows until two disagree, and shrinking those to their cause.

mod process;
mod report;
mod script;
mod search;
mod subject;

use std::ffi::OsStr;

use anyhow::{Result, ensure};
use num_traits::ToPrimitive;

use crate::cli::args::Args;
use crate::cli::ending;
use crate::cli::plan::Plan;
use crate::cli::progress::{Phase, Runs};
use crate::render::Format;
use crate::sequence::{Cursor, Part};
use crate::sink::signals;
use process::Runner;
use report::Report;
use script::Script;
use search::{Findings, Search};
use subject::Subject;

/// The most rows that are run unless `--take` asks for more. They take the quickest command a
/// quarter of an hour.
const MOST_ROWS: u64 = 1_000_000;
/// Every order of five elements is still a reasonable wish.
const MANY_ROWS: u64 = 120;

pub fn run(args: &Args, command: &OsStr) -> Result<()> {
    let script = Script::new(command)?;
    let plan = Plan::resolve(args)?;
    let is_json = plan.style().format == Format::Json;
    let subject = Subject::new(&plan, is_json)?;
    let busy = plan.busy("counting the rows");
    let rows = count(&plan);
    ensure!(
        rows.is_some() || args.take.is_some(),
        "--test takes at most 1,000,000 rows without -n, and these are more or cannot be counted. \
         Try the few that find most bugs with --cover 3 or --cover adjacent, or some at random \
         with --random -n 100"
    );
    let cursor = Cursor::new(plan.sequence(), plan.part())?;
    drop(busy);
    plan.give_notes(cursor.is_done());
    let is_every_order = args.cover.is_none() && args.sample.is_none() && args.take.is_none();
    ending::hint(|| {
        let rows = rows.filter(|&rows| is_every_order && rows > MANY_ROWS)?;
        Some(format!("these are {rows} rows. --cover 3 finds most order bugs with a few"))
    });

    let (runner, mut findings) = (Runner::new(&script, args.timeout), Findings::default());
    let progress = Runs::new(Phase::Searching(rows), args.progress);
    let search = Search { subject: &subject, runner, progress: &progress, findings: &mut findings };
    let outcome = search.through(cursor);
    signals::stop_waiting();
    if signals::caught().is_some() {
        progress.leave();
    } else {
        drop(progress);
    }
    Report { subject: &subject, script: &script, findings: &findings, is_json }.give(outcome)
}

/// The number of rows, if they can be counted and are at most [`MOST_ROWS`].
fn count(plan: &Plan) -> Option<u64> {
    let enough = match plan.part().clone() {
        Part::Window(window) => Part::Window(window.take(&(MOST_ROWS + 1).into())),
        other => other,
    };
    enough.count(plan.sequence()).ok()?.to_u64().filter(|&rows| rows <= MOST_ROWS)
}
