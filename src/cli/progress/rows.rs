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

/// The rows of a run, and its `--take`, which serves as their number where they cannot be counted.
pub type Extent = (Sequence, Part, Option<BigUint>);

pub struct Progress {
    pub meter: Meter,
    tally: Arc<Tally>,
    shares_terminal: bool,
}

/// What the threads that write, count and draw know between them.
#[derive(Default)]
struct Tally {
    /// What is done with the rows, unless they are printed.
    work: &'static str,
    /// The index of this run's first row.
    start: BigUint,
    done: AtomicU64,
    /// The bits of how much of the input those rows are from, where that is all that is known.
    share: AtomicU64,
    /// This run's rows, once they are counted. It may be infinite.
    rows: OnceLock<f64>,
    /// The whole sequence's rows, or the sample's, once counted or refused. With its digits.
    total: OnceLock<Option<(BigUint, String)>>,
}

impl Progress {
    /// For rows that are printed to `output`. Without an extent there is no total.
    pub fn printing(extent: Option<Extent>, output: Device, format: Format) -> Self {
        let screen = match (output, format) {
            // Rows that never end a line would have the bar land on top of them.
            (Device::Terminal, Format::Nul) => Screen::Lines,
            // A pipe's reader may be printing too, and redrawing two lines would erase one of its own.
            _ => Screen::wanted(output != Device::Pipe, true),
        };
        let shares_terminal = output == Device::Terminal;
        Self { shares_terminal, ..Self::new(extent, screen, "", Duration::ZERO) }
    }

    /// For rows that are only read, by `work`. Unless it was `asked` for, it shows only on a
    /// terminal, and only once that has taken a second.
    pub fn reading(extent: Extent, work: &'static str, asked: bool) -> Self {
        let screen = Screen::wanted(true, asked);
        let delay = if asked { Duration::ZERO } else { PATIENCE };
        Self::new(screen.interval().map(|_| extent), screen, work, delay)
    }

    fn new(extent: Option<Extent>, screen: Screen, work: &'static str, delay: Duration) -> Self {
        let start = extent.as_ref().and_then(|(_, part, _)| part.start().cloned());
        let tally = Arc::new(Tally { work, start: start.unwrap_or_default(), ..Tally::default() });
        let (counted, shown) = (tally.clone(), tally.clone());
        in_background(move || counted.total.set(extent.and_then(|extent| counted.count(extent))));
        let meter = Meter::start(screen, delay, move |running| shown.status(running, false));
        Self { meter, tally, shares_terminal: false }
    }

    /// Notes that `done` rows are out.
    pub fn show(&self, done: u64) {
        self.tally.done.store(done, Relaxed);
    }

    /// Notes that they are those of this `share` of the input.
    pub fn show_share(&self, share: f64) {
        self.tally.share.store(share.to_bits(), Relaxed);
    }

    /// Runs `write`, with the bar off the screen if the rows go there too.
    pub fn step_aside<E>(&self, write: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        if self.shares_terminal { self.meter.screen.step_aside(write) } else { write() }
    }

    /// Leaves the final state on the screen. Dropping clears it instead.
    pub fn finish(mut self) {
        if let Some(running) = self.meter.stop() {
            self.tally.wait_for_total();
            self.meter.screen.draw(&self.tally.status(running, true));
        }
        self.meter.end(true);
    }
}

impl Tally {
    /// Sets the rows of this run, and returns the total.
    fn count(&self, (sequence, part, take): Extent) -> Option<(BigUint, String)> {
        let rows = part.count(&sequence).ok();
        if let Some(rows) = rows.as_ref().or(take.as_ref()) {
            self.rows.get_or_init(|| rows.to_f64().unwrap_or(f64::INFINITY));
        }
        let total = match part {
            Part::Window(_) => sequence.count().ok(),
            Part::Sample { .. } => rows,
            Part::Random { window, .. } => window.end,
        }?;
        Some((total.clone(), total.to_string()))
    }

    fn wait_for_total(&self) {
        let began = Instant::now();
        while self.total.get().is_none() && began.elapsed() < LAST_WAIT {
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    fn status(&self, running: Duration, is_finished: bool) -> Status {
        let (done, total) = (self.done.load(Relaxed), self.total.get().and_then(Option::as_ref));
        let position = &self.start + done;
        let position = total.map_or(&position, |(total, _)| total.min(&position)).to_string();
        let (work, total) = (self.work, total.map_or("?", |(_, digits)| digits));
        let both =
            |most: usize| format!("{work}{}/{}", abridged(&position, most), abridged(total, most));
        let positions: Vec<String> = DIGITS.map(both).into();

        let done = done as f64;
        let rate = done / running.as_secs_f64().max(1e-6);
        let speed = format!("{} rows/s", scaled(rate));
        let guess =
            Some(done / f64::from_bits(self.share.load(Relaxed))).filter(|rows| rows.is_normal());
        let Some(rows) = is_finished.then_some(done).or(self.rows.get().copied()).or(guess) else {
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
}

/// The number in full if it has at most `most` digits, and otherwise as `1.551121e25`.
fn abridged(digits: &str, most: usize) -> String {
    if digits.len() <= most {
        return digits.to_owned();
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
