//! Progress through the runs of a command: first the rows tried, then their size as they shrink.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::meter::{Meter, PATIENCE};
use super::screen::{Screen, Status};

pub struct Runs {
    pub meter: Meter,
    tally: Arc<Mutex<Tally>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// Through so many rows, if that is known.
    Searching(Option<u64>),
    /// From rows of this length.
    Shrinking(usize),
    Confirming,
}

struct Tally {
    phase: Phase,
    passed: u64,
    failed: u64,
    /// The length of the row that is running, and since when.
    length: usize,
    began: Instant,
}

impl Runs {
    /// With `asked`, plain lines are written where there is no terminal.
    pub fn new(phase: Phase, asked: bool) -> Self {
        let tally = Tally { phase, passed: 0, failed: 0, length: 0, began: Instant::now() };
        let tally = Arc::new(Mutex::new(tally));
        let (screen, shown) = (Screen::wanted(false, asked), tally.clone());
        Self { meter: Meter::start(screen, Duration::ZERO, move |_| lock(&shown).status()), tally }
    }

    pub fn enter(&self, phase: Phase) {
        lock(&self.tally).phase = phase;
    }

    pub fn begin_run(&self, length: usize) {
        let mut tally = lock(&self.tally);
        (tally.length, tally.began) = (length, Instant::now());
    }

    pub fn end_run(&self, passed: bool) {
        let mut tally = lock(&self.tally);
        *(if passed { &mut tally.passed } else { &mut tally.failed }) += 1;
    }
}

fn lock(tally: &Mutex<Tally>) -> MutexGuard<'_, Tally> {
    tally.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Tally {
    fn status(&self) -> Status {
        let Self { phase, passed, failed, length, began } = *self;
        let done = passed + failed;
        let (position, share) = match phase {
            Phase::Searching(None) => (format!("testing row {}", done + 1), None),
            Phase::Searching(Some(rows)) => {
                let position = format!("testing row {}/{rows}", rows.min(done + 1));
                (position, Some(done as f64 / rows.max(1) as f64))
            }
            Phase::Shrinking(from) => (format!("shrinking: {length} of {from} elements"), None),
            Phase::Confirming => (format!("confirming: {length} elements"), None),
        };
        let (results, running) = (format!("{passed} passed, {failed} failed"), began.elapsed());
        let slow = (running >= PATIENCE).then(|| format!(", this run {} s", running.as_secs()));
        let paces = vec![
            format!("({results}{})", slow.unwrap_or_default()),
            format!("({results})"),
            format!("(run {})", done + 1),
        ];
        Status { positions: vec![position], paces, share }
    }
}
