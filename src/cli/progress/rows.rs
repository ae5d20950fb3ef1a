//! Progress through rows: the position, the rate and the time left.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::HumanDuration;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::meter::{Meter, PATIENCE, in_background};
use super::screen::{Screen, Status};
use crate::os::Device;
use crate::render::Format;
use crate::sequence::{Part, Sequence};

/// The most digits shown of a position or a total, and the most where there is less room.
const DIGITS: [usize; 2] = [39, 15];
/// How long the last update waits for a total that is still being counted.
const LAST_WAIT: Duration = Duration::from_millis(500);

/// The rows of a run.
pub struct Extent {
    pub sequence: Sequence,
    pub part: Part,
    /// The value of `--take`, which serves as the number of rows where they cannot be counted.
    pub take: Option<BigUint>,
}

/// Shows how far a run has got through its rows.
pub struct Progress {
    pub meter: Meter,
    tally: Arc<RowTally>,
    /// The rows go to a terminal too.
    shares_terminal: bool,
}

/// What three threads know between them: one makes the rows, one counts them, and one draws.
#[derive(Default)]
struct RowTally {
    /// What is done with the rows, or nothing if they are printed.
    work: &'static str,
    /// The index of this run's first row.
    start: BigUint,
    /// The rows that are out.
    done: AtomicU64,
    /// Under `--each`, the share of the input that has been read, as the bits of an `f64`.
    input_share: AtomicU64,
    /// The rows of this run, once they are counted. The number may be infinite.
    rows: OnceLock<f64>,
    /// Set when counting ends, with `None` if no total was found.
    total: OnceLock<Option<Total>>,
}

/// The number that a position is shown against: the rows of the whole sequence, or of the sample.
struct Total {
    rows: BigUint,
    /// A huge number is slow to write in decimal, so that is done only once.
    digits: String,
}

enum Stage {
    Running,
    Finished,
}

impl Progress {
    /// For rows that are printed to `output`. Without an extent there is no total.
    pub fn printing(extent: Option<Extent>, output: Device, format: Format) -> Self {
        let screen = match (output, format) {
            // Rows that never end a line would have the bar land on top of them.
            (Device::Terminal, Format::Nul) => Screen::Lines,
            // A pipe's reader may be printing too, and a bar of two lines would erase its last
            // line.
            _ => Screen::wanted(output != Device::Pipe, true),
        };
        let shares_terminal = output == Device::Terminal;
        Self { shares_terminal, ..Self::new(extent, screen, "", Duration::ZERO) }
    }

    /// For rows that are only read, by `work`. Unless progress was `asked` for, it shows only on a
    /// terminal, and only once the work has taken a second.
    pub fn reading(extent: Extent, work: &'static str, asked: bool) -> Self {
        let screen = Screen::wanted(true, asked);
        let delay = if asked { Duration::ZERO } else { PATIENCE };
        // Rows are not counted for a screen that shows nothing.
        let extent = if matches!(screen, Screen::Hidden) { None } else { Some(extent) };
        Self::new(extent, screen, work, delay)
    }

    fn new(extent: Option<Extent>, screen: Screen, work: &'static str, delay: Duration) -> Self {
        let start = extent.as_ref().and_then(|extent| extent.part.start());
        let start = start.cloned().unwrap_or_default();
        let tally = Arc::new(RowTally { work, start, ..RowTally::default() });
        let counted = tally.clone();
        in_background(move || counted.count(extent));
        let shown = tally.clone();
        let meter =
            Meter::start(screen, delay, move |running| shown.status(running, Stage::Running));
        Self { meter, tally, shares_terminal: false }
    }

    /// Notes that `done` rows are out.
    pub fn show(&self, done: u64) {
        self.tally.done.store(done, Relaxed);
    }

    /// Notes that this `share` of the input has been read.
    pub fn show_share(&self, share: f64) {
        self.tally.input_share.store(share.to_bits(), Relaxed);
    }

    /// Runs `write`, with the bar off the screen if the rows go there too.
    pub fn step_aside<E>(&self, write: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        if self.shares_terminal { self.meter.screen.step_aside(write) } else { write() }
    }

    /// Leaves the final state on the screen. Dropping clears the screen instead.
    pub fn finish(mut self) {
        if let Some(running) = self.meter.stop() {
            self.tally.wait_for_total();
            self.meter.screen.draw(&self.tally.status(running, Stage::Finished));
        }
        self.meter.end(true);
    }
}

impl RowTally {
    /// Sets `rows` and then `total`. Either count may take long, or be refused.
    fn count(&self, extent: Option<Extent>) {
        let Some(Extent { sequence, part, take }) = extent else {
            let _ = self.total.set(None);
            return;
        };
        let rows = part.count(&sequence).ok();
        if let Some(rows) = rows.as_ref().or(take.as_ref()) {
            let _ = self.rows.set(rows.to_f64().unwrap_or(f64::INFINITY));
        }
        let total = match part {
            Part::Window(_) => sequence.count().ok(),
            Part::Sample { .. } => rows,
            Part::Random { window, .. } => window.end,
        };
        let total = total.map(|rows| Total { digits: rows.to_string(), rows });
        let _ = self.total.set(total);
    }

    fn wait_for_total(&self) {
        let began = Instant::now();
        while self.total.get().is_none() && began.elapsed() < LAST_WAIT {
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// The rows of this run: as counted, or else as guessed from the rows that are `done` and the
    /// share of the input that they came from.
    fn expected_rows(&self, done: f64) -> Option<f64> {
        if let Some(&rows) = self.rows.get() {
            return Some(rows);
        }
        let input_share = f64::from_bits(self.input_share.load(Relaxed));
        let guess = done / input_share;
        // Before any row is out or any input is read, the guess is 0, infinite or no number.
        guess.is_normal().then_some(guess)
    }

    /// The status after so long `running`.
    fn status(&self, running: Duration, stage: Stage) -> Status {
        let done = self.done.load(Relaxed);
        let positions = self.positions(done);
        let done = done as f64;
        let rate = done / running.as_secs_f64().max(1e-6);
        let speed = format!("{} rows/s", scaled(rate));
        let rows = match stage {
            Stage::Running => self.expected_rows(done),
            Stage::Finished => Some(done),
        };
        let Some(rows) = rows else {
            return Status { positions, paces: vec![speed], share: None };
        };
        let share = if rows > 0.0 { done / rows } else { 1.0 };
        // Rounding down keeps 100% for the end.
        let percent = format!("{:.1}%", (share * 1000.0).floor() / 10.0);
        let left = time_left(rows - done, rate);
        let paces =
            vec![format!("{percent} {speed}, {left}"), format!("{percent}, {left}"), left, percent];
        Status { positions, paces, share: Some(share) }
    }

    /// The position after `done` rows, such as `120/720`, for each limit in [`DIGITS`].
    fn positions(&self, done: u64) -> Vec<String> {
        let mut position = &self.start + done;
        let mut total_digits = "?";
        if let Some(Some(total)) = self.total.get() {
            position = position.min(total.rows.clone());
            total_digits = &total.digits;
        }
        let position = position.to_string();
        let in_digits = |most: usize| {
            format!("{}{}/{}", self.work, abridged(&position, most), abridged(total_digits, most))
        };
        DIGITS.map(in_digits).into()
    }
}

/// The number in full if it has at most `most` digits, and otherwise as `1.551121e25`.
fn abridged(digits: &str, most: usize) -> String {
    if digits.len() <= most {
        return digits.to_owned();
    }
    format!("{}.{}e{}", &digits[..1], &digits[1..7], digits.len() - 1)
}

/// A rate such as `12.5M`.
fn scaled(rate: f64) -> String {
    let units = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (size, unit) = units.into_iter().find(|&(size, _)| rate >= size).unwrap_or((1.0, ""));
    format!("{:.1}{unit}", rate / size)
}

/// How long so many more `rows` take, at `rate` rows a second.
fn time_left(rows: f64, rate: f64) -> String {
    const YEAR: f64 = 365.25 * 86_400.0;
    if rows <= 0.0 {
        return "done".to_owned();
    }
    if rate == 0.0 {
        return "time left unknown".to_owned();
    }
    let seconds = rows / rate;
    if seconds > 1e6 * YEAR {
        return "over 1M years left".to_owned();
    }
    format!("{} left", HumanDuration(Duration::from_secs_f64(seconds)))
}
