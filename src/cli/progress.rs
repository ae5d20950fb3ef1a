//! `--progress`: a bar on a terminal, plain lines elsewhere.

use std::cell::Cell;
use std::io::Write;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::ending::say;
use super::plan::Plan;
use crate::render::Format;
use crate::sink::{Kind, Output, signals};

const BAR_STEPS: u64 = 1000;
/// The most digits in a position and a total that fit 80 columns, with the bar and without.
const DIGITS_BESIDE_BAR: usize = 15;
const DIGITS_ON_A_LINE: usize = 39;
const BAR_INTERVAL: Duration = Duration::from_millis(100);
const LINE_INTERVAL: Duration = Duration::from_secs(2);

pub struct Progress {
    /// The index of this run's first row.
    start: BigUint,
    /// The whole sequence's rows, or the sample's, as text.
    total: String,
    /// The most digits shown of a number.
    digits: usize,
    /// This run's rows, if they can be counted. It may be infinite.
    rows: Option<f64>,
    began: Instant,
    /// When the next update is due.
    due: Cell<Instant>,
    bar: Option<ProgressBar>,
    shares_terminal: bool,
}

impl Progress {
    pub fn new(plan: &Plan, output: Kind) -> Self {
        let rows = plan.part.count(&plan.sequence).ok();
        let total = if plan.start().is_some() { plan.sequence.count().ok() } else { rows.clone() };
        let start = plan.start().cloned().unwrap_or_default();
        let start = total.clone().map_or(start.clone(), |total| start.min(total));
        let on_terminal = Output::stderr().kind() == Kind::Terminal;
        let shares_terminal = on_terminal && output == Kind::Terminal;
        // Rows that never end a line would have the bar land on top of them.
        let wants_bar = on_terminal && !(shares_terminal && plan.style.format == Format::Nul);
        // A pipe's reader may be printing too, and redrawing two lines would erase one of its own.
        let digits =
            if wants_bar && output == Kind::Pipe { DIGITS_BESIDE_BAR } else { DIGITS_ON_A_LINE };
        let total = total.map_or("?".to_owned(), |total| abridged(&total, digits));
        let bar = wants_bar.then(|| new_bar(total.len() > DIGITS_BESIDE_BAR)).flatten();

        let rows =
            rows.or_else(|| plan.take.clone()).map(|rows| rows.to_f64().unwrap_or(f64::INFINITY));
        let began = Instant::now();
        let due = Cell::new(began + if bar.is_some() { BAR_INTERVAL } else { LINE_INTERVAL });
        let progress = Self { start, total, digits, rows, began, due, bar, shares_terminal };
        if shares_terminal && progress.bar.is_some() {
            progress.draw(0, rows);
        }
        progress
    }

    pub fn shares_terminal(&self) -> bool {
        self.shares_terminal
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

    /// Shows that `done` rows are out, if an update is due.
    pub fn show(&self, done: u64) {
        let now = Instant::now();
        // After a `^C` the cursor has moved, and a redraw would leave two bars.
        if now >= self.due.get() && signals::caught().is_none() {
            self.due.set(now + if self.bar.is_some() { BAR_INTERVAL } else { LINE_INTERVAL });
            self.draw(done, self.rows);
        }
    }

    /// Leaves the final state on the screen.
    pub fn finish(self, done: u64) {
        self.draw(done, Some(done as f64));
        self.leave();
    }

    /// Leaves the bar as it stands, where dropping it would clear it. After the terminal has
    /// echoed a `^C`, the cursor is no longer where clearing expects it.
    pub fn leave(self) {
        if let Some(bar) = &self.bar {
            bar.set_draw_target(ProgressDrawTarget::hidden());
            if !bar.message().is_empty() {
                end_line();
            }
        }
    }

    fn draw(&self, done: u64, rows: Option<f64>) {
        let position = format!("{}/{}", abridged(&(&self.start + done), self.digits), self.total);
        let rate = done as f64 / self.began.elapsed().as_secs_f64().max(1e-6);
        let share = rows.map(|rows| if rows > 0.0 { done as f64 / rows } else { 1.0 });
        let status = match (share, rows) {
            // Rounding down keeps 100% for the end.
            (Some(share), Some(rows)) => format!(
                "{:.1}% {} rows/s, {}",
                (share * 1000.0).floor() / 10.0,
                scaled(rate),
                time_left(rows - done as f64, rate)
            ),
            _ => format!("{} rows/s", scaled(rate)),
        };
        let Some(bar) = &self.bar else { return say(&format!("{position} {status}")) };
        bar.set_prefix(position);
        bar.set_message(status);
        bar.set_position((share.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        bar.force_draw();
    }
}

/// `None` on a dumb terminal, which gets plain lines instead.
fn new_bar(two_lines: bool) -> Option<ProgressBar> {
    let template =
        if two_lines { "{prefix}\n[{wide_bar}] {msg}" } else { "{prefix} [{wide_bar}] {msg}" };
    let style = ProgressStyle::with_template(template)
        .expect("the template is valid")
        .progress_chars("=> ");
    let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), ProgressDrawTarget::stderr());
    Some(bar.with_style(style).with_finish(ProgressFinish::AndClear)).filter(|bar| !bar.is_hidden())
}

fn end_line() {
    let _ = Output::stderr().write_all(b"\n");
}

/// The number in full if it has at most `most` digits, and otherwise as `1.551121e25`.
fn abridged(number: &BigUint, most: usize) -> String {
    let digits = number.to_string();
    if digits.len() <= most {
        return digits;
    }
    format!("{}.{}e{}", &digits[..1], &digits[1..7], digits.len() - 1)
}

fn scaled(rate: f64) -> String {
    let units = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (size, unit) = units.into_iter().find(|&(size, _)| rate >= size).unwrap_or((1.0, ""));
    format!("{:.1}{unit}", rate / size)
}

fn time_left(rows: f64, rate: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    match rows / rate {
        _ if rows <= 0.0 => "done".to_owned(),
        _ if rate == 0.0 => "time left unknown".to_owned(),
        seconds if seconds > 1e6 * YEAR => "over 1M years left".to_owned(),
        seconds => format!("{} left", HumanDuration(Duration::from_secs_f64(seconds))),
    }
}
