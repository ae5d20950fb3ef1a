//! Under `--same-output`, finding out how two runs differ.

use std::fs::File;
use std::io::{BufReader, Seek};
use std::time::Duration;

use super::output::{Difference, first_difference};
use super::suite::Suite;
use crate::order_bugs::{Conclusion, End, Reading};
use crate::rule::Label;

/// A flaky row may give the same output twice running. It is run again so often, and after a pause
/// in which a clock's seconds change.
const TRIES: usize = 4;
const PAUSE: Duration = Duration::from_secs(1);

pub struct Comparison {
    /// The two statuses in words, if they differ.
    pub statuses: Option<[String; 2]>,
    pub outputs: Outputs,
}

pub enum Outputs {
    /// They are the same, or a run timed out.
    NoDifference,
    Differ(Difference),
    /// They differ after their heads, and further runs could not show where.
    DifferSomewhere,
}

/// How the two runs of a `conclusion` differ, if it has two and they were compared by output.
pub fn outputs(suite: &mut Suite, conclusion: &Conclusion) -> Option<Comparison> {
    let (rows, readings) = match conclusion {
        Conclusion::Disagreed(rows, readings) => ([&rows.pass[..], &rows.fail[..]], readings),
        Conclusion::Flaky(flake) => ([&flake.row[..], &flake.row[..]], &flake.readings),
        Conclusion::NoRows | Conclusion::Agreed(_) => return None,
    };
    let &[Reading::Output(one), Reading::Output(other)] = readings else { return None };
    let (one, one_head) = suite.results.get_index(one)?;
    let (other, other_head) = suite.results.get_index(other)?;
    let statuses = (one.status != other.status).then(|| [one.status.clone(), other.status.clone()]);

    let has_timed_out = one.digest.is_none() || other.digest.is_none();
    if has_timed_out || one.digest == other.digest {
        return Some(Comparison { statuses, outputs: Outputs::NoDifference });
    }
    let difference = match first_difference(&one_head[..], &other_head[..]) {
        Ok(Some(difference)) => Some(difference),
        _ => difference_in_files(suite, rows),
    };
    let outputs = difference.map_or(Outputs::DifferSomewhere, Outputs::Differ);
    Some(Comparison { statuses, outputs })
}

/// Runs both rows again, with their whole outputs in temporary files, and compares the files. The
/// verdict does not depend on this, so any error only leaves the difference unknown.
fn difference_in_files(suite: &mut Suite, [one, other]: [&[Label]; 2]) -> Option<Difference> {
    let mut first = output_in_file(suite, one)?;
    for tried in 0..TRIES {
        if tried > 0 {
            std::thread::sleep(PAUSE);
        }
        let mut second = output_in_file(suite, other)?;
        first.rewind().ok()?;
        second.rewind().ok()?;
        let difference = first_difference(BufReader::new(&first), BufReader::new(&second)).ok()?;
        if difference.is_some() {
            return difference;
        }
    }
    None
}

/// The file has no name, so nothing is left of it however this process ends.
fn output_in_file(suite: &mut Suite, row: &[Label]) -> Option<File> {
    let file = tempfile::tempfile().ok()?;
    let run = suite.run_row(row, Some(file)).ok()?;
    // The output of a run that timed out ends at a chance place.
    if run.end() == End::TimedOut {
        return None;
    }
    run.printed.stdout.copy
}
