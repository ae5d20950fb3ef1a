//! The report of a search without `--failures`, which ends at its first disagreement.

use anyhow::{Result, bail};

use super::advice;
use super::pieces::{self, answer, say_command};
use crate::cli::action::test::compare::{Comparison, Outputs};
use crate::cli::action::test::process::{Focus, check_signals};
use crate::cli::action::test::suite::Suite;
use crate::cli::ending::{Stop, say};
use crate::order_bugs::{Conclusion, Interruption, Reading};
use crate::rule::Label;
use crate::shrink::Disagreement;

/// Under `--same-output`, a conclusion about two runs comes with their `comparison`.
pub fn first(
    suite: &Suite,
    concluded: Result<Conclusion, Interruption>,
    comparison: Option<Comparison>,
) -> Result<()> {
    let conclusion = match concluded {
        Ok(conclusion) => conclusion,
        Err(interruption) => return Err(broken_off(suite, interruption)),
    };
    // A signal may have come while the outputs were compared.
    if let Err(stop) = check_signals() {
        let best = match conclusion {
            Conclusion::Disagreed(rows, _) => Some(rows),
            _ => None,
        };
        return Err(broken_off(suite, Interruption { error: stop.into(), best }));
    }
    match conclusion {
        Conclusion::NoRows | Conclusion::Agreed(Reading::Absent) => {
            advice::say_nothing_found(suite, "it passed", "all passed");
            Ok(())
        }
        Conclusion::Agreed(Reading::Present) => every_row_fails(suite),
        Conclusion::Agreed(Reading::Output(_)) => same_output(suite),
        Conclusion::Disagreed(rows, _) => disagreed(suite, &rows, comparison),
        Conclusion::Flaky(flake) => flaky(suite, &flake.row, comparison),
    }
}

fn every_row_fails(suite: &Suite) -> Result<()> {
    pieces::show_last_unnamed(suite);
    advice::check_time(suite)?;
    bail!(
        "every row fails ({} ran), so there is no passing order to compare with{}{}. If some tests \
         always fail, tell them from the others with --failures REGEX",
        suite.runs,
        advice::unsplit_element(suite),
        advice::more_orders(suite)
    )
}

fn same_output(suite: &Suite) -> Result<()> {
    if suite.last_unnamed.is_some() {
        pieces::show_last_unnamed(suite);
        advice::check_time(suite)?;
        bail!(
            "every row fails alike ({} ran), which tests nothing{}. Check the command by itself. \
             If that status is as it should be, write {}",
            suite.runs,
            advice::unsplit_element(suite),
            suite.runner.script.example("\"$@\"; echo $?")
        );
    }
    let is_silent = suite.results.values().all(Vec::is_empty);
    let many = if is_silent { "all printed nothing" } else { "all gave the same output" };
    advice::say_nothing_found(suite, "there is no other output to compare with", many);
    Ok(())
}

fn disagreed(
    suite: &Suite,
    rows: &Disagreement<Label>,
    comparison: Option<Comparison>,
) -> Result<()> {
    match comparison {
        Some(comparison) => show_comparison(&comparison, ["pass", "fail"]),
        None => pieces::show_last_unnamed(suite),
    }
    say(&format!("the order matters, as found in {} runs", suite.runs));
    print(suite, rows)?;
    Err(Stop::Disagreement.into())
}

fn flaky(suite: &Suite, row: &[Label], comparison: Option<Comparison>) -> Result<()> {
    let command = String::from_utf8_lossy(&suite.command_line(row)).into_owned();
    let Some(comparison) = comparison else {
        pieces::show_last_unnamed(suite);
        bail!(
            "the command is flaky: one row both passed and failed. Make each run start from the \
             same state, or use --failures REGEX to tell flaky tests from the others. The row was \
             run as: {command}"
        );
    };
    show_comparison(&comparison, ["one run", "another"]);
    let filter = match comparison.outputs {
        Outputs::NoDifference => String::new(),
        Outputs::Differ(_) | Outputs::DifferSomewhere => {
            let example = suite.runner.script.example("\"$@\" | sed /PATTERN/d");
            format!(", or filter out the line that varies, as in {example}")
        }
    };
    bail!(
        "the command is flaky: one row gave two different results. Make each run start from the \
         same state{filter}. The row was run as: {command}"
    )
}

/// Shows how two runs differ, with a title for each.
fn show_comparison(comparison: &Comparison, [one, other]: [&str; 2]) {
    let show = |heading: &str, texts: &[String; 2]| {
        say(&format!("{heading}:\n  {one} | {}\n  {other} | {}", texts[0], texts[1]));
    };
    if let Some(statuses) = &comparison.statuses {
        show("the statuses differ", statuses);
    }
    match &comparison.outputs {
        Outputs::NoDifference => {}
        Outputs::Differ(difference) => {
            let heading = format!("the outputs first differ in line {}", difference.line);
            show(&heading, &difference.texts);
        }
        Outputs::DifferSomewhere => {
            say("the outputs differ after their first 64 KiB. Further runs did not show where, or \
             TMPDIR had no room for their output")
        }
    }
}

/// Shows the best rows so far, and passes the error on with how far the search came.
fn broken_off(suite: &Suite, Interruption { error, best }: Interruption) -> anyhow::Error {
    pieces::show_last_unnamed(suite);
    // Rows without a verdict go to standard output only after a signal.
    let Some(signal) = pieces::signal_of(&error) else {
        if let Some(rows) = &best {
            say_command(suite, "so far, this passes", &rows.pass);
            say_command(suite, "and this fails", &rows.fail);
        }
        return error;
    };
    let state = match &best {
        Some(rows) => match print(suite, rows) {
            Ok(()) => ". The two rows are the best so far",
            Err(_) => ". The best two rows so far could not be written",
        },
        None if matches!(suite.runner.focus, Focus::Output) => "",
        None if suite.last_unnamed.is_some() => ". None passed",
        None => ". None failed",
    };
    pieces::interrupted(suite, signal, state)
}

fn print(suite: &Suite, rows: &Disagreement<Label>) -> Result<()> {
    if suite.subject.is_json {
        let members = pieces::as_members(suite, rows);
        answer(format!("{{{members},\"runs\":{}}}\n", suite.runs).as_bytes())?;
    } else {
        answer(&pieces::as_lines(suite, rows))?;
    }
    // Of two outputs, either may be the wrong one.
    if matches!(suite.runner.focus, Focus::Output) {
        say_command(suite, "to run the passing row again", &rows.pass);
    }
    say_command(suite, "to run the failing row again", &rows.fail);
    Ok(())
}
