//! `--test`: the search for order bugs, with a shell command as its subject.

mod compare;
mod output;
mod process;
mod report;
mod script;
mod subject;
mod suite;
mod syntax;

use std::ffi::OsStr;

use anyhow::{Result, ensure};
use num_traits::ToPrimitive;

use crate::cli::flags::args::Args;
use crate::cli::plan::Plan;
use crate::cli::progress::Runs;
use crate::cli::{elements, ending};
use crate::order_bugs::{self, Command, Failure, Finding, Outcome, Phase, Symptom, UNNAMED};
use crate::os::signals;
use crate::rule::Label;
use crate::sequence::{Cursor, Part};
use process::{Focus, Runner, check_signals};
use script::Script;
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
    let total = count(&plan);
    ensure!(
        total.is_some() || args.take.is_some(),
        "--test takes at most 1,000,000 rows without -n, and these are more or cannot be counted. \
         Try the few that find most bugs with --cover 3 or --cover adjacent, or some at random \
         with --random -n 100"
    );
    let cursor = Cursor::new(&plan.sequence, &plan.part)?;
    drop(busy);
    plan.give_notes(cursor.is_done());
    elements::note_stiff(&cursor);
    let is_every_order = args.cover.is_none() && args.sample.is_none() && args.take.is_none();
    if let Some(total) = total
        && is_every_order
        && total > MANY_ROWS
    {
        let hint = format!("these are {total} rows. --cover 3 finds most order bugs with a few");
        ending::hint(|| Some(hint));
    }

    let focus = match &args.failures {
        Some(pattern) => Focus::Failures(pattern.clone()),
        None if args.same_output => Focus::Output,
        None => Focus::Status,
    };
    signals::catch_as_parent();
    let runner = Runner { script, timeout: args.timeout, focus };
    let mut suite = Suite::new(&subject, runner, Runs::new(total, args.progress));
    let rows = AskedRows { cursor, subject: &subject, has_begun: false };
    match suite.runner.focus {
        Focus::Status => find_first(&mut suite, rows, Symptom::Failure(UNNAMED)),
        Focus::Output => find_first(&mut suite, rows, Symptom::Output),
        Focus::Failures(_) => find_every(&mut suite, rows),
    }
}

fn find_first(suite: &mut Suite, rows: AskedRows, symptom: Symptom) -> Result<()> {
    let needs = &suite.subject.needs;
    let concluded = order_bugs::first_disagreement(suite, rows, needs, symptom);
    let comparison = match &concluded {
        Ok(conclusion) => compare::outputs(suite, conclusion),
        Err(_) => None,
    };
    suite.finish();
    report::first(suite, concluded, comparison)
}

fn find_every(suite: &mut Suite, rows: AskedRows) -> Result<()> {
    let needs = &suite.subject.needs;
    let (findings, ended) = order_bugs::every_failure(suite, rows, needs);
    suite.finish();
    report::every(suite, &findings, ended)
}

impl Command for Suite<'_> {
    fn run(&mut self, row: &[Label]) -> Result<Outcome> {
        self.outcome(row)
    }

    fn as_read(&self, row: &[Label]) -> Vec<Label> {
        row.iter().map(|&label| self.subject.text_number(label)).collect()
    }

    fn owner(&self, failure: Failure) -> Option<Label> {
        if failure == UNNAMED {
            return None;
        }
        self.subject.named_in(&self.names[failure])
    }

    fn enter(&self, phase: Phase) {
        self.progress.enter(phase);
    }

    fn announce(&self, failure: Failure, finding: &Finding) -> Result<()> {
        self.progress.meter.screen.step_aside(|| report::finding(self, failure, finding))
    }
}

/// The rows that the flags ask for, as labels. Each is found only when it is wanted, as under rules
/// that can take long.
struct AskedRows<'a> {
    cursor: Cursor,
    subject: &'a Subject<'a>,
    has_begun: bool,
}

impl AskedRows<'_> {
    fn next_row(&mut self) -> Result<Option<Vec<Label>>> {
        // Repeated elements can give many rows that need no run, and so would see no signal.
        check_signals()?;
        if self.has_begun && !self.cursor.is_done() {
            self.cursor.advance()?;
        }
        self.has_begun = true;
        if self.cursor.is_done() {
            return Ok(None);
        }
        Ok(Some(self.subject.labelled(self.cursor.row())))
    }
}

impl Iterator for AskedRows<'_> {
    type Item = Result<Vec<Label>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().transpose()
    }
}

/// The number of rows, if they can be counted and are at most [`MOST_ROWS`].
fn count(plan: &Plan) -> Option<u64> {
    let enough = match plan.part.clone() {
        Part::Window(window) => Part::Window(window.take(&(MOST_ROWS + 1).into())),
        other => other,
    };
    let rows = enough.count(&plan.sequence).ok()?.to_u64()?;
    (rows <= MOST_ROWS).then_some(rows)
}
