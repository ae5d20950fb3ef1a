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
    /// Ways to say where the work is, and ways to say how it is going, each longest first.
    pub positions: Vec<String>,
    pub paces: Vec<String>,
    /// How much of it is done, if it has a length.
    pub share: Option<f64>,
}

#[derive(Clone)]
pub enum Screen {
    /// With whether it may take two lines.
    Bar(ProgressBar, bool),
    Lines,
    Hidden,
}

impl Screen {
    /// A terminal that can redraw a line always shows progress. Elsewhere it must be `asked` for.
    pub fn wanted(may_take_two_lines: bool, asked: bool) -> Self {
        let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::stderr());
        if bar.is_hidden() {
            return if asked { Self::Lines } else { Self::Hidden };
        }
        let bar = bar.with_style(style("")).with_finish(ProgressFinish::AndClear);
        Self::Bar(bar, may_take_two_lines)
    }

    /// The least time between two drawings, if there are any.
    pub fn interval(&self) -> Option<Duration> {
        match self {
            Self::Bar(..) => Some(Duration::ZERO),
            Self::Lines => Some(LINE_INTERVAL),
            Self::Hidden => None,
        }
    }

    pub fn draw(&self, status: &Status) {
        let Self::Bar(bar, _) = self else {
            return say(&format!("{} {}", status.positions[0], status.paces[0]));
        };
        let (template, position, pace) = self.fit(status, console::Term::stderr().size().1.into());
        // Nothing is drawn until the parts agree again.
        bar.set_style(style(""));
        bar.set_prefix(position.to_owned());
        bar.set_message(pace.to_owned());
        bar.set_position((status.share.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        bar.set_style(style(template));
        bar.force_draw();
    }

    /// The fullest template and texts that fit in `columns`.
    fn fit<'a>(&self, status: &'a Status, columns: usize) -> (&'static str, &'a str, &'a str) {
        let Status { positions, paces, share } = status;
        let (position, pace) = (&positions[0], &paces[0]);
        let fits_beside_bar = |len: usize| share.is_some() && len + NARROWEST_BAR <= columns;
        let fits_two_lines = position.len() < columns && fits_beside_bar(pace.len());
        let may_take_two_lines = matches!(self, Self::Bar(_, true));
        if may_take_two_lines && fits_two_lines && !fits_beside_bar(position.len() + pace.len()) {
            return ("{prefix}\n[{wide_bar}] {msg}", position, pace);
        }
        for (pace, position) in paces.iter().cartesian_product(positions) {
            match position.len() + pace.len() {
                len if fits_beside_bar(len) => {
                    return ("{prefix} [{wide_bar}] {msg}", position, pace);
                }
                len if len + 1 < columns => return ("{prefix} {msg}", position, pace),
                _ => {}
            }
        }
        ("{wide_msg}", "", &paces[paces.len() - 1])
    }

    /// Takes the bar off the screen while `write` runs.
    pub fn step_aside<E>(&self, write: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        let Self::Bar(bar, _) = self else { return write() };
        // A write that stops short leaves a line open.
        bar.suspend(|| write().inspect_err(|_| end_line()))
    }

    /// Clears the bar, unless it `stays`. After the terminal has echoed a `^C` it must, as the
    /// cursor is no longer where clearing expects it.
    pub fn end(&self, stays: bool) {
        let Self::Bar(bar, _) = self else { return };
        if !stays {
            return bar.finish_and_clear();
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
