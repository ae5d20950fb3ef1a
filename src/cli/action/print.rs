//! The main job: printing the rows of a plan.

use std::sync::mpsc;
use std::time::Duration;

use anyhow::Result;
use num_bigint::BigUint;

use super::printer::{Printer, Resume};
use crate::cli::plan::Plan;
use crate::cli::{elements, settings};
use crate::render::{Format, Renderer};
use crate::sequence::{Cursor, Part, Window};

pub fn run(plan: &Plan) -> Result<()> {
    let (vectors, may_splice) = (settings::vectors()?, settings::may_splice()?);
    let cells = plan.cells()?;
    let busy = plan.busy("finding the first row");
    let mut cursor = Cursor::new(&plan.sequence, &plan.part)?;
    let start = plan.part.start();
    let largest = start.cloned().map_or_else(|| plan.sequence.count(), Ok)?;
    let mut renderer = Renderer::new(cells, &plan.style, vectors);
    renderer.start(start.unwrap_or(&BigUint::ZERO), &largest);
    drop(busy);
    plan.give_notes(cursor.is_done());
    if !cursor.is_done() {
        elements::note_guarded(&plan.elements, &plan.style);
    }

    let resume: Resume<'_> = &|written| resume(plan, written);
    let mut printer = Printer::new(plan.args, Some(plan.extent()), resume, may_splice);
    let printed = printer.print(&mut cursor, &mut renderer, *plan.sequence.lengths().end());
    printer.finish(printed)
}

/// The flags that go on after `written` rows, if there are any that can.
fn resume(plan: &Plan, written: u64) -> Option<String> {
    let next = Some(plan.part.start()? + written).filter(|next| can_resume(plan, next))?;
    let take = plan.args.take.as_ref().map(|take| format!(" --take {}", take - written));
    let drawn_seed = match &plan.part {
        Part::Random { seed, .. } if plan.args.seed.is_none() => format!(" --seed {seed}"),
        _ => String::new(),
    };
    let place = if plan.args.has_dashes { ", put before the --" } else { "" };
    Some(format!("--skip {next}{}{drawn_seed}{place}", take.unwrap_or_default()))
}

/// Only an attempt shows whether a jump under rules is within reach, and it must not delay the
/// exit.
fn can_resume(plan: &Plan, next: &BigUint) -> bool {
    // A second run would start with a bracket or a header again.
    if matches!(plan.style.format, Format::Json | Format::Table) {
        return false;
    }
    if plan.description.rules.is_empty() || plan.args.random || *next == BigUint::ZERO {
        return true;
    }
    let (sequence, rest) =
        (plan.sequence.clone(), Part::Window(Window::default().skip(next.clone())));
    let (sender, receiver) = mpsc::channel();
    let attempt = std::thread::Builder::new()
        .spawn(move || sender.send(Cursor::new(&sequence, &rest).is_ok()));
    attempt.is_ok() && receiver.recv_timeout(Duration::from_millis(700)) == Ok(true)
}
