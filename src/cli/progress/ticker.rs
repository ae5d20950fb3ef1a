//! A thread that calls a closure ten times a second.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::os::signals;

const TICK: Duration = Duration::from_millis(100);

/// Dropping it stops the thread.
pub struct Ticker(Option<(Sender<()>, JoinHandle<()>)>);

impl Ticker {
    /// `tick` is told for how long the process has been running since the start, and is called once
    /// more, with `true`, when the ticker is dropped. After a signal it is not called again.
    pub fn start(mut tick: impl FnMut(Duration, bool) + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        let (mut running, mut last) = (Duration::ZERO, Instant::now());
        let thread = in_background(move || {
            loop {
                let is_last = receiver.recv_timeout(TICK) != Err(RecvTimeoutError::Timeout);
                // A long gap means that the process was stopped, as by Ctrl-Z.
                running += std::mem::replace(&mut last, Instant::now()).elapsed().min(3 * TICK);
                // After a `^C` the cursor has moved, and a redraw would leave two bars.
                if signals::caught().is_none() {
                    tick(running, is_last);
                }
                if is_last {
                    return;
                }
            }
        });
        Self(thread.map(|thread| (sender, thread)))
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        // A signal does not wait for a thread that may be blocked on standard error.
        if let Some((sender, thread)) = self.0.take().filter(|_| signals::caught().is_none()) {
            drop(sender);
            let _ = thread.join();
        }
    }
}

/// Starts a thread that takes no signals. Where none can be had, the work is left undone.
pub fn in_background(work: impl FnOnce() + Send + 'static) -> Option<JoinHandle<()>> {
    signals::held_back(|| thread::Builder::new().spawn(work).ok())
}
