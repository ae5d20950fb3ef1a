//! Signals that end a run.
//!
//! The handlers do not restart system calls, so a signal ends a write that is blocked on a stalled
//! reader. That is why `signal-hook`, which always restarts them, is not used.

use std::ffi::c_int;
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32};

/// The signals that ask a process to end: from a terminal, a supervisor or a limit on time.
const ENDINGS: [c_int; 4] = [libc::SIGHUP, libc::SIGINT, libc::SIGTERM, libc::SIGXCPU];

/// The signals whose handling this process changes even if it inherits an order to ignore them, or
/// changes to such an order.
const CHANGED: [c_int; 4] = [libc::SIGPIPE, libc::SIGXFSZ, libc::SIGALRM, libc::SIGCHLD];

/// For each of [`CHANGED`], whether it was ignored when the process started.
static WAS_IGNORED: [AtomicBool; 4] = [const { AtomicBool::new(false) }; 4];

/// The loader calls this before `main`, and so before Rust's runtime ignores `SIGPIPE`.
// SAFETY: the section holds pointers to C functions, and this function needs no runtime.
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
#[used]
static AT_START: extern "C" fn() = note_ignored;

static CAUGHT: AtomicI32 = AtomicI32::new(0);
/// Nothing is left half written by dying now.
static MAY_DIE: AtomicBool = AtomicBool::new(false);
/// One tick has passed since a signal was caught and the process may die.
static OVERDUE: AtomicBool = AtomicBool::new(false);

extern "C" fn note_ignored() {
    for (signal, was_ignored) in CHANGED.into_iter().zip(&WAS_IGNORED) {
        was_ignored.store(is_ignored(signal), Relaxed);
    }
}

/// For a forked child: leaves it the signals that this process was started with.
pub(super) fn ignore_as_at_start() -> std::io::Result<()> {
    for (signal, was_ignored) in CHANGED.into_iter().zip(&WAS_IGNORED) {
        let handler = if was_ignored.load(Relaxed) { libc::SIG_IGN } else { libc::SIG_DFL };
        exchange(signal, Some(handler));
    }
    Ok(())
}

extern "C" fn note(signal: c_int) {
    // The signal may fall between the last look at `CAUGHT` and the start of a write.
    let earlier = CAUGHT.swap(signal, Relaxed);
    if earlier == 0 {
        wind();
    }
}

extern "C" fn tick(_signal: c_int) {
    if let Some(signal) = caught()
        && MAY_DIE.load(Relaxed)
    {
        if OVERDUE.load(Relaxed) {
            die_by(signal);
            return;
        }
        OVERDUE.store(true, Relaxed);
    }
    wind();
}

/// Asks for a tick in a second.
fn wind() {
    // SAFETY: `alarm` touches no memory and may be called from a handler.
    unsafe { libc::alarm(1) };
}

/// Sets the handler of `signal`, if one is given, and returns the one that it had.
fn exchange(signal: c_int, handler: Option<libc::sighandler_t>) -> libc::sighandler_t {
    // SAFETY: all zeroes is a valid `sigaction`, with no flags and an empty mask. The handlers here
    // use only atomics, `alarm`, `sigaction` and `raise`, which POSIX allows in a handler.
    unsafe {
        let [mut new, mut old]: [libc::sigaction; 2] = std::mem::zeroed();
        new.sa_sigaction = handler.unwrap_or_default();
        libc::sigaction(signal, handler.map_or(ptr::null(), |_| &raw const new), &raw mut old);
        old.sa_sigaction
    }
}

fn is_ignored(signal: c_int) -> bool {
    exchange(signal, None) == libc::SIG_IGN
}

/// Makes a file-size limit fail the write, where it would kill the process before any message.
pub fn survive_size_limit() {
    exchange(libc::SIGXFSZ, Some(libc::SIG_IGN));
}

/// Like [`catch`], for a process that must end its children before it dies, even on `Ctrl-\`.
pub fn catch_as_parent() {
    catch(false);
    if !is_ignored(libc::SIGQUIT) {
        exchange(libc::SIGQUIT, Some(note as *const () as libc::sighandler_t));
    }
    // An inherited order to ignore this would discard the children's statuses, and `wait-timeout`
    // would call it as if it were a handler.
    exchange(libc::SIGCHLD, Some(libc::SIG_DFL));
}

/// From now on a signal that would end the process is only noted, for [`caught`]. One that is
/// ignored, as under `nohup`, stays so. With `heartbeat`, a blocked write returns once a second.
pub fn catch(heartbeat: bool) {
    exchange(libc::SIGALRM, Some(tick as *const () as libc::sighandler_t));
    for signal in ENDINGS.into_iter().filter(|&signal| !is_ignored(signal)) {
        exchange(signal, Some(note as *const () as libc::sighandler_t));
    }
    if heartbeat {
        wind();
    }
}

pub fn caught() -> Option<i32> {
    match CAUGHT.load(Relaxed) {
        0 => None,
        signal => Some(signal),
    }
}

/// From now on a caught signal ends the process within two seconds, whatever it is blocked on.
pub fn stop_waiting() {
    MAY_DIE.store(true, Relaxed);
}

/// Runs `work` with the signals of [`catch`] blocked. A thread that it starts keeps them blocked,
/// so they always interrupt the thread that writes rows.
pub fn held_back<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: all zeroes is a valid `sigset_t`, and the calls write only to these two.
    let before = unsafe {
        let [mut held, mut before]: [libc::sigset_t; 2] = std::mem::zeroed();
        libc::sigemptyset(&raw mut held);
        for signal in ENDINGS.into_iter().chain([libc::SIGALRM]) {
            libc::sigaddset(&raw mut held, signal);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const held, &raw mut before);
        before
    };
    let result = work();
    // SAFETY: the call only reads the set.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &raw const before, ptr::null_mut()) };
    result
}

/// Dies by `signal`, so that the parent sees what stopped the process.
pub fn die_by(signal: i32) {
    exchange(signal, Some(libc::SIG_DFL));
    // SAFETY: `raise` touches no memory.
    unsafe { libc::raise(signal) };
}
