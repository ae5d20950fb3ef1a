//! The main job: printing the rows of a plan.

use std::sync::mpsc;
use std::time::Duration;

use anyhow::{Result, anyhow};
use num_bigint::BigUint;

use super::printer::{Printer, Resume};
use crate::cli::plan::Plan;
use crate::cli::{elements, settings};
use crate::error::Error;
use crate::render::{Format, Renderer};
use crate::sequence::{Cursor, Part, Window};

/// How long the exit may wait to learn whether the run can be resumed.
const JUMP_PATIENCE: Duration = Duration::from_millis(700);

pub fn run(plan: &Plan) -> Result<()> {
    let vectors = settings::vectors()?;
    let may_splice = settings::may_splice()?;
    let cells = plan.cells()?;
    let busy = plan.busy("finding the first row");
    let mut cursor =
        Cursor::new(&plan.sequence, &plan.part).map_err(|error| explain(error, plan))?;
    let mut renderer = Renderer::new(cells, &plan.style, vectors);
    match plan.part.start() {
        Some(start) => renderer.start(start, start),
        // A sample may have any index of the sequence.
        None => renderer.start(&BigUint::ZERO, &plan.sequence.count()?),
    }
    drop(busy);
    plan.give_notes(cursor.is_done());
    if !cursor.is_done() {
        elements::note_guarded(&plan.elements, &plan.style, &plan.sequence);
    }
    let has_noted_stiff = elements::note_stiff(&cursor);

    let resume: Resume<'_> = &|written| resume(plan, written);
    let mut printer = Printer::new(plan.args, Some(plan.extent()), resume, may_splice);
    let printed = printer.print(&mut cursor, &mut renderer, *plan.sequence.lengths().end());
    let outcome = printer.finish(printed);
    // A later row may be stiff although the first was not.
    if !has_noted_stiff {
        elements::note_stiff(&cursor);
    }
    outcome
}

/// `error`, or the rules that clash if that is why there is no first row.
fn explain(error: Error, plan: &Plan) -> anyhow::Error {
    if matches!(error, Error::Invalid(_))
        && let Some(clash) = plan.clash()
    {
        return anyhow!(clash);
    }
    error.into()
}

/// The flags that go on after `written` rows, if there are any that can.
fn resume(plan: &Plan, written: u64) -> Option<String> {
    let next = plan.part.start()? + written;
    if !can_resume(plan, &next) {
        return None;
    }
    let mut flags = format!("--skip {next}");
    if let Some(take) = &plan.args.take {
        flags += &format!(" --take {}", take - written);
    }
    if let (Part::Random { seed, .. }, None) = (&plan.part, plan.args.seed) {
        flags += &format!(" --seed {seed}");
    }
    if plan.args.has_dashes {
        flags += ", put before the --";
    }
    Some(flags)
}

/// Whether a second run could start at the index `next`, and add to the output of this one.
fn can_resume(plan: &Plan, next: &BigUint) -> bool {
    // A second run would start with a bracket or a header again.
    if matches!(plan.style.format, Format::Json | Format::Table) {
        return false;
    }
    if plan.description.rules.is_empty() || plan.args.random || *next == BigUint::ZERO {
        return true;
    }
    // Only an attempt shows whether a jump under rules is within reach. It runs on a thread of its
    // own, so that a slow attempt does not delay the exit.
    let sequence = plan.sequence.clone();
    let rest = Part::Window(Window::default().skip(next.clone()));
    let (sender, receiver) = mpsc::channel();
    let attempt = move || {
        let can_jump = Cursor::new(&sequence, &rest).is_ok();
        let _ = sender.send(can_jump);
    };
    let spawned = std::thread::Builder::new().spawn(attempt);
    if spawned.is_err() {
        return false;
    }
    receiver.recv_timeout(JUMP_PATIENCE) == Ok(true)
}
