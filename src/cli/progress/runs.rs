//! Progress through the runs of a command: first the rows tried, then their size as they shrink.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::meter::{Meter, PATIENCE};
use super::screen::{Screen, Status};
use crate::order_bugs::Phase;

pub struct Runs {
    pub meter: Meter,
    tally: Arc<Mutex<Tally>>,
}

struct Tally {
    phase: Phase,
    /// How many rows were asked for, if that is known.
    rows: Option<u64>,
    passed: u64,
    failed: u64,
    /// The length of the row that is running, and since when.
    length: usize,
    began: Instant,
}

impl Runs {
    /// With `asked`, plain lines are written where there is no terminal.
    pub fn new(rows: Option<u64>, asked: bool) -> Self {
        let tally = Tally {
            phase: Phase::Searching,
            rows,
            passed: 0,
            failed: 0,
            length: 0,
            began: Instant::now(),
        };
        let tally = Arc::new(Mutex::new(tally));
        let (screen, shown) = (Screen::wanted(false, asked), tally.clone());
        Self { meter: Meter::start(screen, Duration::ZERO, move |_| lock(&shown).status()), tally }
    }

    pub fn enter(&self, phase: Phase) {
        lock(&self.tally).phase = phase;
    }

    pub fn begin_run(&self, length: usize) {
        let mut tally = lock(&self.tally);
        tally.length = length;
        tally.began = Instant::now();
    }

    pub fn end_run(&self, passed: bool) {
        let mut tally = lock(&self.tally);
        if passed {
            tally.passed += 1;
        } else {
            tally.failed += 1;
        }
    }
}

fn lock(tally: &Mutex<Tally>) -> MutexGuard<'_, Tally> {
    tally.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Tally {
    fn status(&self) -> Status {
        let Self { phase, rows, passed, failed, length, began } = *self;
        let done = passed + failed;
        let position = match (phase, rows) {
            (Phase::Searching, None) => format!("testing row {}", done + 1),
            (Phase::Searching, Some(rows)) => format!("testing row {}/{rows}", rows.min(done + 1)),
            (Phase::Shrinking(from), _) => format!("shrinking: {length} of {from} elements"),
            (Phase::Explaining, _) => "trying a cause on other failures".to_owned(),
            (Phase::Confirming, _) if length == 1 => "confirming: 1 element".to_owned(),
            (Phase::Confirming, _) => format!("confirming: {length} elements"),
        };
        let share = match (phase, rows) {
            (Phase::Searching, Some(rows)) => Some(done as f64 / rows.max(1) as f64),
            _ => None,
        };
        let results = format!("{passed} passed, {failed} failed");
        let running = began.elapsed();
        let slow = (running >= PATIENCE).then(|| format!(", this run {} s", running.as_secs()));
        let paces = vec![
            format!("({results}{})", slow.unwrap_or_default()),
            format!("({results})"),
            format!("(run {})", done + 1),
        ];
        Status { positions: vec![position], paces, share }
    }
}
