//! A thread that keeps a screen up to date.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::screen::{Screen, Status};
use crate::os::signals;

/// Work that nobody asked to see is shown once it has taken this long.
pub const PATIENCE: Duration = Duration::from_secs(1);
/// How often the thread wakes.
const TICK: Duration = Duration::from_millis(100);
/// A longer gap between two ticks means that the process was stopped, as by Ctrl-Z. The rest of
/// such a gap does not count as running time.
const LONGEST_TICK: Duration = Duration::from_millis(300);

/// Shows a status until it is stopped. Dropping a meter clears the screen.
pub struct Meter {
    pub screen: Screen,
    /// `None` if nothing is drawn, or no longer.
    drawer: Option<Drawer>,
}

/// The thread that draws.
struct Drawer {
    /// Dropping this ends the thread.
    keep_going: Sender<()>,
    /// The thread returns its running time.
    thread: JoinHandle<Duration>,
}

impl Meter {
    /// Starts to draw after a `delay`. `status` is given the running time so far.
    pub fn start(
        screen: Screen,
        delay: Duration,
        status: impl Fn(Duration) -> Status + Send + 'static,
    ) -> Self {
        let Some(interval) = screen.interval() else { return Self { screen, drawer: None } };
        let (keep_going, receiver) = mpsc::channel();
        let drawn_on = screen.clone();
        let draw = move |running: Duration| drawn_on.draw(&status(running));
        let thread = in_background(move || keep_drawing(&receiver, delay, interval, draw));
        Self { screen, drawer: thread.map(|thread| Drawer { keep_going, thread }) }
    }

    /// Names `work` that has no length to show, and says how long it has taken.
    pub fn busy(work: &'static str, asked: bool) -> Self {
        Self::start(Screen::wanted(false, asked), PATIENCE, move |running| Status {
            positions: vec![format!("{work}...")],
            paces: vec![format!("{} s", running.as_secs())],
            share: None,
        })
    }

    /// Ends the drawing, and returns the running time if there was any drawing to end.
    pub fn stop(&mut self) -> Option<Duration> {
        let Drawer { keep_going, thread } = self.drawer.take()?;
        drop(keep_going);
        // A signal does not wait for a thread that may be blocked on standard error.
        if signals::caught().is_some() {
            return None;
        }
        thread.join().ok()
    }

    /// Stops, and clears the screen unless what it shows `stays`.
    pub fn end(&mut self, stays: bool) {
        self.stop();
        self.screen.end(stays);
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.stop();
    }
}

/// Calls `draw` with the running time, first after `delay` and then every `interval`, until the
/// sender of `keep_going` hangs up. Returns the whole running time.
fn keep_drawing(
    keep_going: &Receiver<()>,
    delay: Duration,
    interval: Duration,
    draw: impl Fn(Duration),
) -> Duration {
    let mut running = Duration::ZERO;
    let mut last_tick = Instant::now();
    let mut due = delay.max(interval);
    loop {
        let woken_by = keep_going.recv_timeout(TICK);
        let now = Instant::now();
        running += (now - last_tick).min(LONGEST_TICK);
        last_tick = now;
        if woken_by != Err(RecvTimeoutError::Timeout) {
            return running;
        }
        // After a `^C` the cursor has moved, and a redraw would leave two bars.
        if running >= due && signals::caught().is_none() {
            draw(running);
            due = running + interval;
        }
    }
}

/// Starts a thread that takes no signals. If no thread can be had, the work is left undone.
pub fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<JoinHandle<T>> {
    signals::held_back(|| thread::Builder::new().spawn(work).ok())
}
