//! The search for one bug: rows are run until two disagree.

use anyhow::Result;

use super::command::Command;
use super::confirm::Confirmation;
use super::outcome::{Reading, Symptom};
use super::shorten::shorten;
use super::trials::{Flake, Halt, Trials};
use super::verdict::Interruption;
use crate::rule::Label;
use crate::shrink::{Disagreement, Needs, Shrinker};

/// What the search says of the command.
#[derive(Debug, PartialEq)]
pub enum Conclusion {
    NoRows,
    /// Every row gave this reading.
    Agreed(Reading),
    /// The shortest rows, with the readings of the passing row and of the failing row.
    Disagreed(Disagreement<Label>, [Reading; 2]),
    Flaky(Flake),
}

/// Runs `rows` until two disagree about `symptom`, and then shortens and confirms those two.
///
/// Every run must tell of `symptom`. A named failure will not do, as a run that is cut short says
/// nothing of it.
pub fn first_disagreement(
    command: &mut dyn Command,
    rows: impl Iterator<Item = Result<Vec<Label>>>,
    needs: &Needs,
    symptom: Symptom,
) -> Result<Conclusion, Interruption> {
    let mut trials = Trials::new(command);
    // Each row is compared with the row before it, which in most orders is the nearest.
    let mut previous: Option<(Vec<Label>, Reading)> = None;
    for row in rows {
        let row = row?;
        let reading = reading(&mut trials, &row, symptom)?;
        if let Some(previous) = previous
            && let Some(start) = Disagreement::of(previous, (row.clone(), reading))
        {
            return judge(&mut trials, Shrinker::new(start, needs.clone()), symptom);
        }
        previous = Some((row, reading));
    }
    Ok(previous.map_or(Conclusion::NoRows, |(_, reading)| Conclusion::Agreed(reading)))
}

fn judge(
    trials: &mut Trials,
    mut shrinker: Shrinker,
    symptom: Symptom,
) -> Result<Conclusion, Interruption> {
    match shorten_and_confirm(trials, &mut shrinker, symptom) {
        Ok(conclusion) => Ok(conclusion),
        Err(Halt::Flaky(flake)) => Ok(Conclusion::Flaky(flake)),
        Err(Halt::Hidden) => unreachable!("every run tells of the symptom"),
        Err(Halt::Error(error)) => {
            Err(Interruption { error, best: Some(oriented(shrinker.best(), symptom)) })
        }
    }
}

fn shorten_and_confirm(
    trials: &mut Trials,
    shrinker: &mut Shrinker,
    symptom: Symptom,
) -> Result<Conclusion, Halt> {
    // Output with a timestamp in it differs between any two runs, so look for that first.
    if symptom == Symptom::Output {
        trials.repeat_both(&shrinker.best(), symptom)?;
    }
    let shortest = shorten(trials, shrinker, symptom)?;
    let rows = oriented(shortest.rows, symptom);
    Confirmation::of(1).check(trials, &rows, &shortest.witnesses, symptom)?;
    let readings = [reading(trials, &rows.pass, symptom)?, reading(trials, &rows.fail, symptom)?];
    Ok(Conclusion::Disagreed(rows, readings))
}

/// Neither of two outputs is the wrong one, so the passing row is taken to be the one nearer to the
/// input's order. Labels are numbered in that order.
fn oriented(rows: Disagreement<Label>, symptom: Symptom) -> Disagreement<Label> {
    if symptom == Symptom::Output && rows.fail < rows.pass {
        return Disagreement { pass: rows.fail, fail: rows.pass };
    }
    rows
}

fn reading(trials: &mut Trials, row: &[Label], symptom: Symptom) -> Result<Reading> {
    Ok(trials.reading(row, symptom)?.expect("every run tells of the symptom"))
}
