//! The real command, as a search sees it: each run is turned into an outcome.

use std::fs::File;
use std::process::ExitStatus;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use indexmap::{IndexMap, IndexSet};

use super::output::{Digest, MOST_NAMES};
use super::process::{Alarm, Focus, Run, Runner};
use super::subject::Subject;
use crate::cli::ending::say;
use crate::cli::progress::Runs;
use crate::order_bugs::{End, Outcome, UNNAMED};
use crate::os::signals;
use crate::rule::Label;

/// The shell's statuses for a program that it may not run, and for one that it cannot find.
const NOT_RUNNABLE: [i32; 2] = [126, 127];

pub struct Suite<'a> {
    pub subject: &'a Subject<'a>,
    pub runner: Runner,
    pub progress: Runs,
    pub runs: u64,
    pub times: Times,
    /// The latest run that had [`UNNAMED`], of which only its output can tell more.
    pub last_unnamed: Option<Run>,
    /// The row of a run that began and did not end, as when a signal came.
    pub unfinished: Option<Vec<Label>>,
    /// The name of each failure, at the failure's number.
    pub names: IndexSet<String>,
    /// Each different result under `--same-output`, at its number, with the start of its output.
    pub results: IndexMap<RunResult, Vec<u8>>,
}

/// All that `--same-output` compares.
#[derive(PartialEq, Eq, Hash)]
pub struct RunResult {
    /// In words, such as `exit status: 1`.
    pub status: String,
    /// `None` if the run timed out: how far its output had come by then is chance.
    pub digest: Option<Digest>,
}

/// How long the runs so far have taken.
#[derive(Default)]
pub struct Times {
    longest: Option<Duration>,
    /// The runs of full rows, and their time in all.
    full_runs: u32,
    of_full_runs: Duration,
}

impl<'a> Suite<'a> {
    pub fn new(subject: &'a Subject<'a>, runner: Runner, progress: Runs) -> Self {
        Self {
            subject,
            runner,
            progress,
            runs: 0,
            times: Times::default(),
            last_unnamed: None,
            unfinished: None,
            names: IndexSet::from(["(unnamed)".to_owned()]),
            results: IndexMap::new(),
        }
    }

    /// Runs `row`, and numbers its failures and its output.
    pub fn outcome(&mut self, row: &[Label]) -> Result<Outcome> {
        let mut run = self.run_row(row, None)?;
        let mut outcome = Outcome { end: run.end(), ..Outcome::default() };
        for name in run.printed.names.take() {
            let (failure, _) = self.names.insert_full(name);
            outcome.failures.insert(failure);
        }
        if matches!(self.runner.focus, Focus::Output) {
            outcome.output = self.number_result(&mut run);
        }

        let code = run.code();
        let has_failed_in_silence = code != Some(0) && outcome.failures.is_empty();
        if outcome.end != End::Finished || has_failed_in_silence {
            outcome.failures.insert(UNNAMED);
            self.last_unnamed = Some(run);
            let is_runnable = !code.is_some_and(|code| NOT_RUNNABLE.contains(&code));
            ensure!(
                is_runnable || self.runs > 1,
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

    /// Runs `row`, and counts and times the run. Under `--same-output`, `copy` gets its output.
    pub fn run_row(&mut self, row: &[Label], copy: Option<File>) -> Result<Run> {
        self.progress.begin_run(row.len());
        self.unfinished = Some(row.to_vec());
        let texts: Vec<&[u8]> = self.subject.elements(row).map(|it| &it.text[..]).collect();
        let alarm = Alarm { after: self.times.patience(), ring: &|| self.note_stuck(row) };
        let began = Instant::now();
        let run = self.runner.run(&texts, copy, alarm)?;

        self.times.add(began.elapsed(), row.len() == self.subject.len());
        self.unfinished = None;
        self.runs += 1;
        self.progress.end_run(run.code() == Some(0));
        Ok(run)
    }

    /// Whether the latest run that had [`UNNAMED`] ran out of time.
    pub fn has_last_timed_out(&self) -> bool {
        self.last_unnamed.as_ref().is_some_and(|run| run.end() == End::TimedOut)
    }

    /// What to type to run the command on `row`.
    pub fn command_line(&self, row: &[Label]) -> Vec<u8> {
        self.runner.script.line(&self.subject.inert_words(row))
    }

    /// Takes the progress off the screen, once no more runs will come.
    pub fn finish(&mut self) {
        signals::stop_waiting();
        self.progress.meter.end(signals::caught().is_some());
    }

    fn number_result(&mut self, run: &mut Run) -> usize {
        let stdout = std::mem::take(&mut run.printed.stdout);
        let result = RunResult {
            status: status_in_words(run.status),
            digest: run.status.map(|_| stdout.digest()),
        };
        let (number, _) = self.results.insert_full(result, stdout.head);
        number
    }

    fn note_stuck(&self, row: &[Label]) {
        let lasted = self.times.patience().as_secs();
        let before = match self.times.longest {
            Some(longest) => format!(", and none before it over {:.1} s", longest.as_secs_f64()),
            None => String::new(),
        };
        let remedy = match self.runner.timeout {
            Some(timeout) => format!("--timeout will end it after {} s", timeout.as_secs_f64()),
            None => "--timeout SECONDS would end it, and find which elements make it hang".into(),
        };
        let run = self.runs + 1;
        let note = format!("run {run} has taken {lasted} s{before}. {remedy}. To run it again: ");
        let _: Result<(), ()> = self.progress.meter.screen.step_aside(|| {
            say(&[note.as_bytes(), &self.command_line(row)].concat());
            Ok(())
        });
    }
}

fn status_in_words(status: Option<ExitStatus>) -> String {
    status.map_or("timed out".into(), |status| status.to_string())
}

impl Times {
    fn add(&mut self, time: Duration, is_full_row: bool) {
        self.longest = self.longest.max(Some(time));
        if is_full_row {
            self.full_runs = self.full_runs.saturating_add(1);
            self.of_full_runs += time;
        }
    }

    /// The time after which the next run seems to be stuck.
    fn patience(&self) -> Duration {
        match self.longest {
            Some(longest) => Duration::from_secs(10).max(10 * longest),
            None => Duration::from_secs(60),
        }
    }

    pub fn mean_of_full_runs(&self) -> Duration {
        self.of_full_runs / self.full_runs.max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_is_stuck_after_ten_seconds_and_ten_times_the_longest() {
        let mut times = Times::default();
        assert_eq!(times.patience().as_secs(), 60);
        for (millis, patience) in [(200, 10), (3_000, 30), (100, 30)] {
            times.add(Duration::from_millis(millis), true);
            assert_eq!(times.patience().as_secs(), patience);
        }
    }
}
