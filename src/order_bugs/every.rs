//! The search for every bug: all the rows are run, and then each failure that varies is judged.
//! A failure *varies* if some rows have it and others lack it, and is *open* until it is judged.
//!
//! One bug often fails many tests, and shrinking each of them would take some 35 runs. So whenever
//! a shrinking finds a cause, that cause is tried on the failures that are still open. Suppose that
//! `chdir` is found to break `a`, and the failures of `b`, `c` and `d` are open:
//!
//! | rows | failures | so |
//! |---|---|---|
//! | `chdir b`, then `b chdir` | `b`, then none | `chdir` seems to break `b` |
//! | `chdir c` | none | `c` is left for a shrinking of its own |
//! | `chdir d`, then `d chdir` | `d`, then none | `chdir` seems to break `d` |
//! | `chdir b d` and `b d chdir`, repeated | `b` and `d`, and none | both are confirmed |

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use indexmap::IndexMap;
use itertools::Itertools;

use super::cause::Cause;
use super::command::{Command, Phase};
use super::confirm::Confirmation;
use super::outcome::{Failure, Reading, Symptom};
use super::shorten::shorten;
use super::survey::Survey;
use super::trials::{Halt, Trials};
use super::verdict::{Finding, Interruption, Verdict};
use crate::rule::Label;
use crate::shrink::{Disagreement, Needs, Shrinker};

/// The most shrinkings in a search. A shrinking does not count if it ends at a known cause, or
/// starts from the rows of a finding.
pub const MOST_SHRINKINGS: usize = 50;

/// What became of each failure that the rows had, in order of appearance.
pub type Findings = IndexMap<Failure, Verdict>;

/// Runs all the `rows`, and gives a verdict on each failure that they have. If the search is broken
/// off, the verdicts so far still hold.
pub fn every_failure(
    command: &mut dyn Command,
    rows: impl Iterator<Item = Result<Vec<Label>>>,
    needs: &Needs,
) -> (Findings, Result<(), Interruption>) {
    let mut trials = Trials::new(command);
    let mut survey = Survey::default();
    let surveyed = run_rows(&mut trials, rows, &mut survey);

    let mut findings = Findings::new();
    for (&failure, suspect) in &survey.suspects {
        let verdict = if suspect.varies() {
            Verdict::Untried
        } else if surveyed.is_ok() {
            Verdict::Always
        } else {
            Verdict::AlwaysSoFar
        };
        findings.insert(failure, verdict);
    }
    if let Err(error) = surveyed {
        return (findings, Err(error.into()));
    }

    let varying = survey.suspects.values().filter(|suspect| suspect.varies()).count();
    let mut inquiry = Inquiry {
        trials,
        needs,
        confirmation: Confirmation::of(varying),
        findings,
        causes: HashSet::new(),
        owners: HashMap::new(),
    };
    let ended = inquiry.judge_all(&survey);
    (inquiry.findings, ended)
}

fn run_rows(
    trials: &mut Trials,
    rows: impl Iterator<Item = Result<Vec<Label>>>,
    survey: &mut Survey,
) -> Result<()> {
    for row in rows {
        let row = row?;
        let outcome = trials.once(&row)?;
        survey.add(row.into(), &outcome);
    }
    Ok(())
}

/// The judging of the failures that vary. An open failure has the verdict `Untried`.
struct Inquiry<'a, 'b> {
    trials: Trials<'a>,
    needs: &'b Needs,
    confirmation: Confirmation,
    findings: Findings,
    /// The causes that shrinking has found.
    causes: HashSet<Cause>,
    /// Each failure's owner, remembered because the command looks at every element to find it.
    owners: HashMap<Failure, Option<Label>>,
}

/// An open failure that a known cause seems to explain.
struct Guess {
    failure: Failure,
    victim: Label,
    /// The victim and the culprit, in both orders.
    pair: Disagreement<Label>,
}

impl Inquiry<'_, '_> {
    /// Judges each open failure in turn. What is found for one failure may close many others.
    fn judge_all(&mut self, survey: &Survey) -> Result<(), Interruption> {
        let mut shrinkings: usize = 0;
        for (&failure, suspect) in &survey.suspects {
            if shrinkings == MOST_SHRINKINGS {
                break;
            }
            if self.findings[&failure] != Verdict::Untried {
                continue;
            }
            let start = suspect.rows().expect("an open failure varies");
            self.trials.command.enter(Phase::Confirming);
            if let Err(halt) = self.trials.repeat_both(&start, Symptom::Failure(failure)) {
                self.record(failure, Err(halt))?;
                continue;
            }
            self.judge(failure, start)?;
            let Verdict::Found(finding) = &self.findings[&failure] else {
                shrinkings += 1;
                continue;
            };
            let (rows, cause) = (finding.rows.clone(), finding.cause.clone());
            self.judge_those_in(&rows)?;
            let is_new = self.causes.insert(cause.clone());
            if is_new {
                shrinkings += 1;
                let guesses = self.guess_victims(&cause)?;
                self.confirm_guesses(&cause, guesses)?;
            }
        }
        Ok(())
    }

    /// Shrinks two rows that disagree about `failure`, and gives it a verdict.
    fn judge(&mut self, failure: Failure, start: Disagreement<Label>) -> Result<(), Interruption> {
        let mut shrinker = Shrinker::new(start, self.needs.clone());
        let judged = self.shorten_and_confirm(failure, &mut shrinker);
        let is_broken_off = matches!(judged, Err(Halt::Error(_)));
        let best = is_broken_off.then(|| shrinker.best());
        self.record(failure, judged).map_err(|error| Interruption { error, best })
    }

    fn shorten_and_confirm(
        &mut self,
        failure: Failure,
        shrinker: &mut Shrinker,
    ) -> Result<Finding, Halt> {
        let symptom = Symptom::Failure(failure);
        let shortest = shorten(&mut self.trials, shrinker, symptom)?;
        self.confirmation.check(&mut self.trials, &shortest.rows, &shortest.witnesses, symptom)?;
        Ok(self.finding(failure, shortest.rows)?)
    }

    /// Judges each open failure about which the `rows` of a finding disagree too. That is common
    /// where an element is a file of many tests, and most of the runs needed are remembered.
    fn judge_those_in(&mut self, rows: &Disagreement<Label>) -> Result<(), Interruption> {
        for failure in self.open_failures() {
            if self.trials.shows(rows, Symptom::Failure(failure))? {
                self.judge(failure, rows.clone())?;
            }
        }
        Ok(())
    }

    /// Runs the culprit of `cause` with the owner of each open failure, and gives a guess wherever
    /// their two orders disagree as the cause predicts.
    fn guess_victims(&mut self, cause: &Cause) -> Result<Vec<Guess>> {
        let Some(culprit) = cause.culprit() else { return Ok(Vec::new()) };
        self.trials.command.enter(Phase::Explaining);
        let mut guesses: Vec<Guess> = Vec::new();
        for failure in self.open_failures() {
            let Some(victim) = self.owner(failure) else { continue };
            if victim == culprit || !self.needs.can_run_alone(victim) {
                continue;
            }
            let pair = cause.rows_with(&[victim]).expect("a cause with a culprit has rows");
            if self.trials.shows(&pair, Symptom::Failure(failure))? {
                guesses.push(Guess { failure, victim, pair });
            }
        }
        Ok(guesses)
    }

    /// Gives each guess a verdict. Two rows with all the victims confirm them together.
    ///
    /// A victim that cleans up can *mask* the victims after it. The masked victims make up the next
    /// two rows. Once shared rows show fewer than two failures, each guess left uses its own pair.
    fn confirm_guesses(&mut self, cause: &Cause, mut waiting: Vec<Guess>) -> Result<()> {
        while waiting.len() > 1 {
            let victims = waiting.iter().map(|guess| guess.victim).unique().collect_vec();
            let shared = cause.rows_with(&victims).expect("the cause had rows for the guesses");
            let (mut shown, mut masked): (Vec<Guess>, Vec<Guess>) = (Vec::new(), Vec::new());
            for guess in waiting {
                let is_shown = self.trials.shows(&shared, Symptom::Failure(guess.failure))?;
                if is_shown { shown.push(guess) } else { masked.push(guess) }
            }
            if shown.len() < 2 {
                waiting = shown.into_iter().chain(masked).collect();
                break;
            }
            for guess in &shown {
                self.confirm_guess(guess, &shared)?;
            }
            waiting = masked;
        }
        for guess in &waiting {
            self.confirm_guess(guess, &guess.pair)?;
        }
        Ok(())
    }

    /// Gives `guess` a verdict by repeating `rows`, which differ only in the culprit's place. That
    /// tests the culprit. The victim needs no test, as it owns the failure.
    ///
    /// The finding has the guess's own pair, also where the rows repeated were shared ones.
    fn confirm_guess(&mut self, guess: &Guess, rows: &Disagreement<Label>) -> Result<()> {
        let symptom = Symptom::Failure(guess.failure);
        let judged = match self.confirmation.check(&mut self.trials, rows, &[], symptom) {
            Ok(()) => Ok(self.finding(guess.failure, guess.pair.clone())?),
            Err(halt) => Err(halt),
        };
        self.record(guess.failure, judged)
    }

    /// The finding that two confirmed `rows` make.
    fn finding(&mut self, failure: Failure, rows: Disagreement<Label>) -> Result<Finding> {
        let cause = self.cause(failure, &rows.fail)?;
        let passing = self.trials.once(&rows.pass)?;
        let failing = self.trials.once(&rows.fail)?;
        Ok(Finding { rows, cause, passing, failing })
    }

    /// The cause of `failure` in the shortest row that has it. For a row `X Y`, X is run alone:
    /// if that passes, X breaks Y, and if it fails, X needs Y before it.
    fn cause(&mut self, failure: Failure, row: &[Label]) -> Result<Cause> {
        let &[first, second] = row else { return Ok(self.cause_of_many(failure, row)) };
        // The rules allow X alone: anything that X needed would stand before it in the row.
        Ok(match self.trials.reading(&[first], Symptom::Failure(failure))? {
            Some(Reading::Absent) => Cause::Breaks(first),
            Some(_) => Cause::Needs(second),
            None => Cause::Other(row.to_vec()),
        })
    }

    /// The cause of `failure` in a `row` of more than two. A victim that comes last is left out, so
    /// that all victims of the same earlier elements have one cause.
    fn cause_of_many(&mut self, failure: Failure, row: &[Label]) -> Cause {
        let owner = self.owner(failure);
        match row.split_last() {
            Some((&last, earlier)) if Some(last) == owner => Cause::After(earlier.to_vec()),
            _ => Cause::Other(row.to_vec()),
        }
    }

    /// Closes `failure` with a verdict, and announces a finding.
    fn record(&mut self, failure: Failure, judged: Result<Finding, Halt>) -> Result<()> {
        self.findings[&failure] = match judged {
            Ok(finding) => Verdict::Found(finding),
            Err(Halt::Flaky(_)) => Verdict::Flaky,
            Err(Halt::Hidden) => Verdict::Hidden,
            Err(Halt::Error(error)) => return Err(error),
        };
        match &self.findings[&failure] {
            Verdict::Found(finding) => self.trials.command.announce(failure, finding),
            _ => Ok(()),
        }
    }

    fn open_failures(&self) -> Vec<Failure> {
        let open = self.findings.iter().filter(|(_, verdict)| **verdict == Verdict::Untried);
        open.map(|(&failure, _)| failure).collect()
    }

    fn owner(&mut self, failure: Failure) -> Option<Label> {
        *self.owners.entry(failure).or_insert_with(|| self.trials.command.owner(failure))
    }
}
