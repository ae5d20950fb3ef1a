//! Ctrl-C, Ctrl-Break and the closing of the console, which all count as `SIGINT`.
//!
//! The system runs the handler on a thread of its own, and no read or write is interrupted. So the
//! handler gives the main thread time to tidy up and exit, and then lets the default action end it.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use windows_sys::Win32::Foundation::{FALSE, STATUS_CONTROL_C_EXIT, TRUE};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

const SIGINT: i32 = 2;
/// Less than the five seconds that a closing console allows.
const TIME_TO_TIDY: Duration = Duration::from_secs(3);

static CAUGHT: AtomicBool = AtomicBool::new(false);

extern "system" fn note(_event: u32) -> i32 {
    CAUGHT.store(true, Relaxed);
    std::thread::sleep(TIME_TO_TIDY);
    FALSE
}

pub fn catch(_heartbeat: bool) {
    // SAFETY: the handler lives as long as the process, and touches only an atomic.
    unsafe { SetConsoleCtrlHandler(Some(note), TRUE) };
}

pub fn catch_as_parent() {
    catch(false);
}

pub fn caught() -> Option<i32> {
    CAUGHT.load(Relaxed).then_some(SIGINT)
}

/// Exits with the status that the default action gives.
pub fn die_by(_signal: i32) {
    std::process::exit(STATUS_CONTROL_C_EXIT);
}

/// A full disk or quota only fails the write.
pub fn survive_size_limit() {}

/// The handler never waits for long.
pub fn stop_waiting() {}

/// No thread of ours takes the events.
pub fn held_back<T>(work: impl FnOnce() -> T) -> T {
    work()
}
