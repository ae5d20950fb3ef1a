//! The real command, as a search sees it: each run is turned into a set of failures.

use anyhow::{Result, ensure};
use indexmap::IndexSet;

use super::output::MOST_NAMES;
use super::process::{Run, Runner};
use super::search::{Command, Failure, Outcome, UNNAMED};
use super::subject::Subject;
use crate::cli::progress::{Phase, Runs};
use crate::rule::Label;

/// The shell's statuses for a program that it may not run, and for one that it cannot find.
const NOT_RUNNABLE: [i32; 2] = [126, 127];

pub struct Suite<'a> {
    pub subject: Subject<'a>,
    pub runner: Runner,
    pub progress: Runs,
    pub runs: u64,
    /// The latest run that had [`UNNAMED`], of which only its output can tell more.
    pub last_unnamed: Option<Run>,
    /// The name of each [`Failure`].
    pub names: IndexSet<String>,
}

impl<'a> Suite<'a> {
    pub fn new(subject: Subject<'a>, runner: Runner, progress: Runs) -> Self {
        let names = IndexSet::from(["(unnamed)".to_owned()]);
        Self { subject, runner, progress, runs: 0, last_unnamed: None, names }
    }
}

impl Command for Suite<'_> {
    fn run(&mut self, row: &[Label]) -> Result<Outcome> {
        self.progress.begin_run(row.len());
        let texts: Vec<&[u8]> = self.subject.elements(row).map(|it| &it.text[..]).collect();
        let mut run = self.runner.run(&texts)?;
        let code = run.code();
        self.progress.end_run(code == Some(0));
        self.runs += 1;

        let number = |name: String| -> Failure { self.names.insert_full(name).0 };
        let mut outcome = Outcome {
            failures: run.printed.names.drain(..).map(number).collect(),
            // Without a pattern there is no other failure that a death could hide.
            is_cut_short: run.was_killed() && self.runner.pattern.is_some(),
        };
        if outcome.is_cut_short || (code != Some(0) && outcome.failures.is_empty()) {
            outcome.failures.insert(UNNAMED);
            self.last_unnamed = Some(run);
            ensure!(
                self.runs > 1 || !code.is_some_and(|code| NOT_RUNNABLE.contains(&code)),
                "the command cannot be run. Check its name, its path and its permission to execute"
            );
        }
        ensure!(
            self.names.len() <= MOST_NAMES + 1,
            "--failures has matched over 100,000 different names. Put a group round just the name \
             of a failing test, as in '^FAILED (\\S+)'"
        );
        Ok(outcome)
    }

    fn enter(&self, phase: Phase) {
        self.progress.enter(phase);
    }
}
