//! A thread that keeps a screen up to date.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::screen::{Screen, Status};
use crate::os::signals;

/// Work that nobody asked to see is shown once it has taken this long.
pub const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Dropping it clears the screen.
pub struct Meter {
    pub screen: Screen,
    /// The thread ends when the sender hangs up.
    thread: Option<(Sender<()>, JoinHandle<Duration>)>,
}

impl Meter {
    /// After a `delay`, draws the `status`. That is told for how long the process has run so far.
    pub fn start(
        screen: Screen,
        delay: Duration,
        status: impl Fn(Duration) -> Status + Send + 'static,
    ) -> Self {
        let (sender, receiver) = mpsc::channel();
        let drawn_on = screen.clone();
        let thread = screen.interval().and_then(|interval| {
            let (mut running, mut last) = (Duration::ZERO, Instant::now());
            let mut due = delay.max(interval);
            in_background(move || {
                while receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    // A long gap means that the process was stopped, as by Ctrl-Z.
                    running += std::mem::replace(&mut last, Instant::now()).elapsed().min(3 * TICK);
                    // After a `^C` the cursor has moved, and a redraw would leave two bars.
                    if running >= due && signals::caught().is_none() {
                        drawn_on.draw(&status(running));
                        due = running + interval;
                    }
                }
                running + last.elapsed().min(3 * TICK)
            })
        });
        Self { screen, thread: thread.map(|thread| (sender, thread)) }
    }

    /// Names `work` that has no length to show, and says how long it has taken.
    pub fn busy(work: &'static str, asked: bool) -> Self {
        Self::start(Screen::wanted(false, asked), PATIENCE, move |running| Status {
            positions: vec![format!("{work}...")],
            paces: vec![format!("{} s", running.as_secs())],
            share: None,
        })
    }

    /// Ends the drawing, and says for how long it has run.
    pub fn stop(&mut self) -> Option<Duration> {
        // A signal does not wait for a thread that may be blocked on standard error.
        let (sender, thread) = self.thread.take().filter(|_| signals::caught().is_none())?;
        drop(sender);
        thread.join().ok()
    }

    /// Stops, and clears the screen unless it `stays` as it stands.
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

/// Starts a thread that takes no signals. Where none can be had, the work is left undone.
pub fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<JoinHandle<T>> {
    signals::held_back(|| thread::Builder::new().spawn(work).ok())
}
