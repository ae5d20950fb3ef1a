//! What to try next, after a search that found nothing.

use std::time::Duration;

use anyhow::{Result, ensure};
use indicatif::HumanDuration;
use num_traits::ToPrimitive;

use crate::cli::action::test::suite::Suite;
use crate::cli::ending::{quoted, say};
use crate::family::cover::Cover;
use crate::sequence::{Description, Part, Window};

/// The most elements of which `--test` runs every order.
const MOST_FOR_EVERY_ORDER: usize = 9;

/// Says that the rows ran, with `one` or `many` for what they did, and what they may have missed.
pub fn say_nothing_found(suite: &Suite, one: &str, many: &str) {
    let result = match suite.runs {
        0 => return say("0 rows ran, so nothing was tested"),
        1 => format!("1 row ran, and {one}"),
        runs => format!("{runs} rows ran, and {many}"),
    };
    say(&(result + &what_may_hide(suite)));
}

/// A sentence to end a message with, if the cover can miss a bug of two elements.
///
/// A cover of every T in every order need not have two elements side by side. Another element may
/// then always stand between them, and undo what the first has done.
pub fn what_may_hide(suite: &Suite) -> String {
    let plan = suite.subject.plan;
    let strength = match plan.description.cover {
        Some(Cover::Pairs) => 2,
        Some(Cover::Triples) => 3,
        Some(Cover::Quadruples) => 4,
        _ => return String::new(),
    };
    // The cover is then every order.
    if suite.subject.len() <= strength {
        return String::new();
    }
    let cost = match adjacent_rows(suite) {
        Some(rows) => {
            let time = suite.times.mean_of_full_runs().saturating_mul(rows);
            let time = time.max(Duration::from_secs(1));
            format!(", with {rows} rows in about {}", HumanDuration(time))
        }
        None => ", but under rules takes at most 500 elements".into(),
    };
    format!(
        ". A bug can still hide behind a test that cleans up. --cover adjacent finds those{cost}"
    )
}

/// How many rows `--cover adjacent` has, unless it is refused.
fn adjacent_rows(suite: &Suite) -> Option<u32> {
    let description = suite.subject.plan.description.clone();
    let sequence = Description { cover: Some(Cover::Adjacent), ..description }.sequence().ok()?;
    Part::Window(Window::default()).count(&sequence).ok()?.to_u32()
}

/// Fails if the runs, which all failed, ran out of time: no other advice would fit.
pub fn check_time(suite: &Suite) -> Result<()> {
    ensure!(
        !suite.has_last_timed_out(),
        "every row fails ({} ran), and the last timed out. Raise --timeout, or leave out a test \
         that hangs in any order",
        suite.runs
    );
    Ok(())
}

/// A sentence on how to run orders that have not run, if there are any.
pub fn more_orders(suite: &Suite) -> &'static str {
    let args = suite.subject.plan.args;
    let is_some_rows =
        args.take.is_some() || args.sample.is_some() || args.shard.is_some() || args.skip.is_some();
    if args.cover.is_some() && suite.subject.len() <= MOST_FOR_EVERY_ORDER {
        ". If few orders pass, drop --cover to try them all"
    } else if args.cover.is_some() {
        ". If few orders pass, try --random -n 1000 in place of --cover"
    } else if is_some_rows {
        ". If few orders pass, try more rows"
    } else {
        ". Every order has run, so check the command by itself"
    }
}

/// A sentence for a command that always fails, if an element looks like several arguments.
pub fn unsplit_element(suite: &Suite) -> String {
    let script = &suite.runner.script;
    let spaced = suite.subject.plan.elements.iter().find(|element| element.text.contains(&b' '));
    match spaced {
        Some(element) if script.keeps_elements_whole() => format!(
            ". The element {} is one argument: to split it at its spaces, write $* without \
             quotes, as in {}",
            quoted(&element.text),
            script.example("$*")
        ),
        _ => String::new(),
    }
}
