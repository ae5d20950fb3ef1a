//! Where progress is shown: a line that is redrawn on a terminal, and plain lines elsewhere.

use std::io::Write;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use itertools::Itertools;

use crate::cli::ending::say;
use crate::os::Output;

const LINE_INTERVAL: Duration = Duration::from_secs(2);
const BAR_STEPS: u64 = 1000;
/// The columns of the narrowest bar worth drawing, with its brackets and spaces.
const NARROWEST_BAR: usize = 9;

/// What to show.
pub struct Status {
    /// Ways to say where the work is, longest first.
    pub positions: Vec<String>,
    /// Ways to say how fast it is going, longest first.
    pub paces: Vec<String>,
    /// How much of the work is done, if the work has a length.
    pub share: Option<f64>,
}

/// A status as it fits the terminal: a template of `indicatif`, and the texts for its two gaps.
struct Fitted<'a> {
    template: &'static str,
    position: &'a str,
    pace: &'a str,
}

#[derive(Clone)]
pub enum Screen {
    /// A bar that is redrawn in place.
    Bar {
        bar: ProgressBar,
        may_take_two_lines: bool,
    },
    /// A new line every few seconds.
    Lines,
    Hidden,
}

impl Screen {
    /// A terminal that can redraw a line always shows progress. Elsewhere progress must be
    /// `asked` for.
    pub fn wanted(may_take_two_lines: bool, asked: bool) -> Self {
        let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::stderr());
        if bar.is_hidden() {
            return if asked { Self::Lines } else { Self::Hidden };
        }
        let bar = bar.with_style(style("")).with_finish(ProgressFinish::AndClear);
        Self::Bar { bar, may_take_two_lines }
    }

    /// The least time between two drawings, if there are any.
    pub fn interval(&self) -> Option<Duration> {
        match self {
            Self::Bar { .. } => Some(Duration::ZERO),
            Self::Lines => Some(LINE_INTERVAL),
            Self::Hidden => None,
        }
    }

    pub fn draw(&self, status: &Status) {
        let Self::Bar { bar, .. } = self else {
            say(&format!("{} {}", status.positions[0], status.paces[0]));
            return;
        };
        let (_, columns) = console::Term::stderr().size();
        let Fitted { template, position, pace } = self.fit(status, columns.into());
        // Each setter may redraw, so the template is empty until all the parts are set.
        bar.set_style(style(""));
        bar.set_prefix(position.to_owned());
        bar.set_message(pace.to_owned());
        bar.set_position((status.share.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        bar.set_style(style(template));
        bar.force_draw();
    }

    /// The fullest template and texts that fit in `columns`.
    fn fit<'a>(&self, status: &'a Status, columns: usize) -> Fitted<'a> {
        let Status { positions, paces, share } = status;
        let position = &positions[0];
        let pace = &paces[0];
        let fits_beside_bar = |len: usize| share.is_some() && len + NARROWEST_BAR <= columns;
        let fits_two_lines = position.len() < columns && fits_beside_bar(pace.len());
        let may_take_two_lines = matches!(self, Self::Bar { may_take_two_lines: true, .. });
        if may_take_two_lines && fits_two_lines && !fits_beside_bar(position.len() + pace.len()) {
            return Fitted { template: "{prefix}\n[{wide_bar}] {msg}", position, pace };
        }
        for (pace, position) in paces.iter().cartesian_product(positions) {
            let len = position.len() + pace.len();
            if fits_beside_bar(len) {
                return Fitted { template: "{prefix} [{wide_bar}] {msg}", position, pace };
            }
            if len + 1 < columns {
                return Fitted { template: "{prefix} {msg}", position, pace };
            }
        }
        // Nothing fits, so the shortest pace is cut to the width.
        Fitted { template: "{wide_msg}", position: "", pace: &paces[paces.len() - 1] }
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn step_aside<E>(&self, write: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        let Self::Bar { bar, .. } = self else { return write() };
        bar.suspend(|| {
            let written = write();
            // A write that stops short leaves a line open.
            if written.is_err() {
                end_line();
            }
            written
        })
    }

    /// Clears the bar, unless it `stays`. After the terminal has echoed a `^C` the bar must stay,
    /// as the cursor is no longer where clearing expects it.
    pub fn end(&self, stays: bool) {
        let Self::Bar { bar, .. } = self else { return };
        if !stays {
            bar.finish_and_clear();
            return;
        }
        bar.set_draw_target(ProgressDrawTarget::hidden());
        if !bar.message().is_empty() {
            end_line();
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

fn end_line() {
    let _ = Output::stderr().write_all(b"\n");
}
