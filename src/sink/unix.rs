//! Standard streams and signals on Unix.

use std::io::{self, ErrorKind, Write};
use std::os::fd::BorrowedFd;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::FileType;
use rustix::io::Errno;

use super::Kind;

/// An unbuffered standard stream. Where a non-blocking one is full, a write waits for room and
/// then reports an interruption, so that every caller simply tries again.
pub struct Output(BorrowedFd<'static>);

impl Output {
    pub fn stdout() -> Self {
        Self(rustix::stdio::stdout())
    }

    pub fn stderr() -> Self {
        Self(rustix::stdio::stderr())
    }

    pub fn kind(&self) -> Kind {
        match rustix::fs::fstat(self.0).map(|stat| FileType::from_raw_mode(stat.st_mode)) {
            Ok(FileType::RegularFile) => Kind::File,
            Ok(FileType::Fifo) => Kind::Pipe,
            _ if rustix::termios::isatty(self.0) => Kind::Terminal,
            _ => Kind::Other,
        }
    }

    /// Asks for the largest pipe that an ordinary user may have. A refusal only costs speed.
    pub(super) fn enlarge_pipe(&self) {
        #[cfg(target_os = "linux")]
        if rustix::pipe::fcntl_getpipe_size(self.0).is_ok_and(|size| size < 1 << 20) {
            let _ = rustix::pipe::fcntl_setpipe_size(self.0, 1 << 20);
        }
    }

    #[cfg(target_os = "linux")]
    pub(super) fn fd(&self) -> BorrowedFd<'static> {
        self.0
    }

    /// Waits for room or a signal, and returns the error that asks for another attempt.
    pub(super) fn wait(&self) -> io::Error {
        match poll(&mut [PollFd::new(&self.0, PollFlags::OUT)], None) {
            Ok(_) => ErrorKind::Interrupted.into(),
            Err(error) => error.into(),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match rustix::io::write(self.0, bytes) {
            Err(Errno::AGAIN) => Err(self.wait()),
            written => Ok(written?),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The handlers here do not restart system calls, so a signal ends a write that is blocked on a
/// stalled reader. That is why `signal-hook`, which always restarts them, is not used.
pub mod signals {
    use std::ffi::c_int;
    use std::sync::atomic::{AtomicI32, Ordering};

    static CAUGHT: AtomicI32 = AtomicI32::new(0);

    extern "C" fn note(signal: c_int) {
        CAUGHT.store(signal, Ordering::Relaxed);
        // The signal may fall between the last look at `CAUGHT` and the start of a write.
        tick(signal);
    }

    extern "C" fn tick(_signal: c_int) {
        // SAFETY: `alarm` touches no memory and may be called from a handler.
        unsafe { libc::alarm(1) };
    }

    fn set(signal: c_int, handler: libc::sighandler_t) {
        // SAFETY: all zeroes is a valid `sigaction`, with no flags and an empty mask. The handlers
        // given here only store to an atomic and call `alarm`.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = handler;
            libc::sigaction(signal, &raw const action, std::ptr::null_mut());
        }
    }

    /// Makes a file-size limit fail the write, where it would kill the process before any message.
    pub fn survive_size_limit() {
        set(libc::SIGXFSZ, libc::SIG_IGN);
    }

    /// From now on SIGINT and SIGTERM are only noted, for [`caught`]. With `heartbeat`, a blocked
    /// write also returns once a second.
    pub fn catch(heartbeat: bool) {
        set(libc::SIGALRM, tick as *const () as libc::sighandler_t);
        set(libc::SIGINT, note as *const () as libc::sighandler_t);
        set(libc::SIGTERM, note as *const () as libc::sighandler_t);
        if heartbeat {
            tick(libc::SIGALRM);
        }
    }

    pub fn caught() -> Option<i32> {
        Some(CAUGHT.load(Ordering::Relaxed)).filter(|&signal| signal != 0)
    }

    /// Dies by `signal`, so that the parent sees what stopped the process.
    pub fn die_by(signal: i32) {
        set(signal, libc::SIG_DFL);
        // SAFETY: `raise` touches no memory.
        unsafe { libc::raise(signal) };
    }
}
