//! Standard streams.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{BorrowedFd, IntoRawFd};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::FileType;
use rustix::io::Errno;

use crate::os::device::Device;

/// An unbuffered standard stream. Where a non-blocking stream is full, a write waits for room
/// and then reports an interruption, so that every caller simply tries again.
pub struct Output(BorrowedFd<'static>);

impl Output {
    pub fn stdout() -> Self {
        Self(rustix::stdio::stdout())
    }

    pub fn stderr() -> Self {
        Self(rustix::stdio::stderr())
    }

    pub fn device(&self) -> Device {
        match rustix::fs::fstat(self.0).map(|stat| FileType::from_raw_mode(stat.st_mode)) {
            Ok(FileType::RegularFile) => Device::File,
            Ok(FileType::Fifo) => Device::Pipe,
            _ if rustix::termios::isatty(self.0) => Device::Terminal,
            _ => Device::Other,
        }
    }

    /// Whether a short write would go through within a tenth of a second.
    pub fn has_room(&self) -> bool {
        let patience = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };
        poll(&mut [PollFd::new(&self.0, PollFlags::OUT)], Some(&patience)) != Ok(0)
    }

    /// Reports the errors that only closing a file brings out, as on NFS or over a quota. Closing
    /// a copy of the descriptor does that, and leaves the stream open.
    pub fn settle(&self) -> io::Result<()> {
        let Ok(copy) = rustix::io::dup(self.0) else { return Ok(()) };
        // SAFETY: the descriptor is ours, and is not used again.
        let failed = unsafe { libc::close(copy.into_raw_fd()) } != 0;
        let error = io::Error::last_os_error();
        if failed && error.kind() != ErrorKind::Interrupted {
            return Err(error);
        }
        Ok(())
    }

    /// Waits for room or a signal, and returns the error that asks for another attempt.
    /// macOS cannot poll every terminal, and there this returns at once.
    pub fn wait(&self) -> io::Error {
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

/// Standard input, unbuffered. It waits for data even if it was left non-blocking.
pub struct Input;

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let stdin = rustix::stdio::stdin();
        loop {
            match rustix::io::read(stdin, &mut *buffer) {
                Err(Errno::AGAIN) => {
                    poll(&mut [PollFd::new(&stdin, PollFlags::IN)], None)?;
                }
                read => return Ok(read?),
            }
        }
    }
}
