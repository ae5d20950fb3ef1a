//! Running rows until two disagree, then shrinking and confirming those.

use anyhow::Result;

use super::process::{Run, Runner, check_signals};
use super::subject::Subject;
use crate::cli::progress::{Phase, Runs};
use crate::rule::demands::Label;
use crate::sequence::Cursor;
use crate::shrink::{Disagreement, Shrinker, Verdicts};

/// The shell's statuses for a program that it may not run, and for one that it cannot find.
const NOT_RUNNABLE: [i32; 2] = [126, 127];

pub enum Outcome {
    AllPass,
    AllFail,
    NotRunnable,
    /// This row gave the other result when it was run again.
    Flaky(Vec<Label>),
    Confirmed(Disagreement<Label>),
}

/// What is known so far. It outlasts a search that is broken off.
#[derive(Default)]
pub struct Findings {
    pub runs: u64,
    pub last_failure: Option<Run>,
    pub best: Option<Disagreement<Label>>,
}

pub struct Search<'a> {
    pub subject: &'a Subject<'a>,
    pub runner: Runner<'a>,
    pub progress: &'a Runs,
    pub findings: &'a mut Findings,
}

impl Search<'_> {
    pub fn through(mut self, mut rows: Cursor) -> Result<Outcome> {
        let mut verdicts = Verdicts::default();
        // All rows so far agree. In most orders the latest is the nearest to the next.
        let mut latest: Option<(Vec<Label>, bool)> = None;
        while !rows.is_done() {
            // Repeated elements can give many rows that need no run.
            check_signals()?;
            let row = self.subject.labelled(rows.row());
            let passes = verdicts.get_or_run(&row, || self.run(&row))?;
            match latest {
                None if self.could_not_run() => return Ok(Outcome::NotRunnable),
                Some((pass, true)) if !passes => {
                    return self.shrink(Disagreement { pass, fail: row }, verdicts);
                }
                Some((fail, false)) if passes => {
                    return self.shrink(Disagreement { pass: row, fail }, verdicts);
                }
                _ => latest = Some((row, passes)),
            }
            rows.advance()?;
        }
        Ok(if self.findings.last_failure.is_some() { Outcome::AllFail } else { Outcome::AllPass })
    }

    fn shrink(&mut self, start: Disagreement<Label>, mut verdicts: Verdicts) -> Result<Outcome> {
        self.progress.enter(Phase::Shrinking(start.pass.len()));
        let mut shrinker = Shrinker::new(start, self.subject.needs());
        let shrunk = shrinker.run(&mut |row| verdicts.get_or_run(row, || self.run(row)));
        let best = shrinker.best();
        self.findings.best = Some(best.clone());
        shrunk?;

        self.progress.enter(Phase::Confirming);
        // The failing row goes last, so that the output that is shown is its own.
        for (row, passed) in [(&best.pass, true), (&best.fail, false)] {
            if self.run(row)? != passed {
                return Ok(Outcome::Flaky(row.clone()));
            }
        }
        Ok(Outcome::Confirmed(best))
    }

    fn run(&mut self, row: &[Label]) -> Result<bool> {
        self.progress.begin_run(row.len());
        let texts: Vec<&[u8]> = self.subject.elements(row).map(|it| &it.text[..]).collect();
        let run = self.runner.run(&texts)?;
        let passed = run.passed();
        self.progress.end_run(passed);
        self.findings.runs += 1;
        if !passed {
            self.findings.last_failure = Some(run);
        }
        Ok(passed)
    }

    fn could_not_run(&self) -> bool {
        let code = self.findings.last_failure.as_ref().and_then(|run| run.status?.code());
        code.is_some_and(|code| NOT_RUNNABLE.contains(&code))
    }
}
