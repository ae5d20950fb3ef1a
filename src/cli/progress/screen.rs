//! Where progress is shown: a line that is redrawn on a terminal, and plain lines elsewhere.

use std::io::Write;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use itertools::Itertools;

use crate::cli::ending::say;
use crate::os::{Device, Output};

/// Work that nobody asked to see is shown once it has taken this long.
pub const PATIENCE: Duration = Duration::from_secs(1);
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
pub struct Screen {
    bar: Option<ProgressBar>,
    may_take_two_lines: bool,
    next_line: Duration,
}

impl Screen {
    /// `None` if there is no terminal that can redraw a line.
    pub fn terminal(may_take_two_lines: bool) -> Option<Self> {
        let is_terminal = Output::stderr().device() == Device::Terminal;
        let bar = is_terminal
            .then(|| ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::stderr()))
            .filter(|bar| !bar.is_hidden())?;
        let bar = Some(bar.with_style(style("")).with_finish(ProgressFinish::AndClear));
        Some(Self { bar, may_take_two_lines, ..Self::lines() })
    }

    /// A terminal always shows progress. Elsewhere it must be `asked` for.
    pub fn wanted(may_take_two_lines: bool, asked: bool) -> Option<Self> {
        Self::terminal(may_take_two_lines).or_else(|| asked.then(Self::lines))
    }

    pub fn lines() -> Self {
        Self { bar: None, may_take_two_lines: false, next_line: LINE_INTERVAL }
    }

    /// Whether it is time to draw again.
    pub fn is_due(&mut self, running: Duration) -> bool {
        let is_due = self.bar.is_some() || running >= self.next_line;
        if is_due {
            self.next_line = running + LINE_INTERVAL;
        }
        is_due
    }

    pub fn draw(&self, status: &Status) {
        let Some(bar) = &self.bar else {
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
        if !fits_beside_bar(position.len() + pace.len())
            && (self.may_take_two_lines && position.len() < columns && fits_beside_bar(pace.len()))
        {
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
        // A write that stops short leaves a line open.
        let write = || write().inspect_err(|_| end_line());
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    /// Leaves the bar as it stands, where dropping it would clear it. After the terminal has
    /// echoed a `^C`, the cursor is no longer where clearing expects it.
    pub fn leave(&self) {
        if let Some(bar) = &self.bar {
            bar.set_draw_target(ProgressDrawTarget::hidden());
            if !bar.message().is_empty() {
                end_line();
            }
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

fn end_line() {
    let _ = Output::stderr().write_all(b"\n");
}
