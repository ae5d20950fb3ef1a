//! From two rows that disagree to the shortest two that still do.

use anyhow::Result;
use itertools::Itertools;

use super::command::Phase;
use super::outcome::{Reading, Symptom, UNNAMED};
use super::trials::{Halt, Trials};
use crate::rule::Label;
use crate::shrink::{Disagreement, Needs, Shrinker};

/// Two rows that differ by one swap of neighbours, and can lose no element.
pub struct Shortest {
    pub rows: Disagreement<Label>,
    /// A *witness* for each element that is neither swapped nor needed by a rule: one of the two
    /// rows less that element, which reads differently for the lack of it. If `a b c` fails and
    /// `b c` passes, then `b c` is the witness for `a`.
    pub witnesses: Vec<Vec<Label>>,
}

/// Shrinks the rows that `shrinker` holds. After an error, `shrinker` has the best rows so far.
pub fn shorten(
    trials: &mut Trials,
    shrinker: &mut Shrinker,
    symptom: Symptom,
) -> Result<Shortest, Halt> {
    shrink(trials, shrinker, symptom)?;
    let rows = shrinker.best();
    if let Some(pair) = pair_within(trials, &rows.fail, shrinker.needs(), symptom)? {
        return Ok(Shortest { rows: pair, witnesses: Vec::new() });
    }

    let failing = trials.reading(&rows.fail, symptom)?;
    let mut witnesses: Vec<Vec<Label>> = Vec::new();
    for shorter in shrinker.best_less_one() {
        // The shorter rows agree, so one of them differs from the row that it was cut from.
        let has_changed = trials.reading(&shorter.fail, symptom)? != failing;
        witnesses.push(if has_changed { shorter.fail } else { shorter.pass });
    }
    Ok(Shortest { rows, witnesses })
}

/// Runs the shrinker, and looks out for flakiness on the way.
///
/// A flaky failure takes ten times as many steps to shrink as a steady bug between two elements. So
/// once there have been more steps than such a bug takes, the next failing row is run again, and
/// likewise each time that the steps have doubled.
fn shrink(trials: &mut Trials, shrinker: &mut Shrinker, symptom: Symptom) -> Result<(), Halt> {
    let length = shrinker.best().pass.len();
    trials.command.enter(Phase::Shrinking(length));
    // Several bugs may share the unnamed failure, which is then slow to shrink without being flaky.
    let looks_for_flakes = symptom != Symptom::Failure(UNNAMED);
    let mut steps: u32 = 0;
    let mut next_check = most_steps_for_a_pair(length);
    shrinker.run(&mut |row| {
        // A row passes only if a run has shown that it does.
        let reading = trials.reading(row, symptom)?.unwrap_or(Reading::Present);
        steps += 1;
        if looks_for_flakes && steps > next_check && reading != Reading::Absent {
            next_check *= 2;
            trials.repeat(row, 0, symptom)?;
        }
        Ok(reading)
    })
}

/// A generous bound on the steps that find a steady bug between two of `length` elements. They are
/// about 2 log₂ `length` to bisect, and a few to drop the other elements.
fn most_steps_for_a_pair(length: usize) -> u32 {
    3 * length.ilog2() + 12
}

/// Two elements of `row` whose two orders disagree without any other element.
///
/// The shrinker keeps its swap, which may be of a bystander: `login logout guest` against
/// `logout login guest`. The bug is between `login` and `guest`, and those two show it alone.
fn pair_within(
    trials: &mut Trials,
    row: &[Label],
    needs: &Needs,
    symptom: Symptom,
) -> Result<Option<Disagreement<Label>>> {
    let free = row.iter().copied().unique().filter(|&label| needs.can_run_alone(label));
    for [first, second] in free.array_combinations() {
        let (forwards, backwards) = (vec![first, second], vec![second, first]);
        let Some(one) = trials.reading(&forwards, symptom)? else { continue };
        let Some(other) = trials.reading(&backwards, symptom)? else { continue };
        if let Some(pair) = Disagreement::of((forwards, one), (backwards, other)) {
            return Ok(Some(pair));
        }
    }
    Ok(None)
}
