//! Buffers on their way to standard output. It knows nothing of rows or formats.

use std::io::{self, ErrorKind, Write};

use crate::cache_line::{CACHE_LINE, aligned};
use crate::os::{self, Device, Output, Pages};

/// How full a buffer should be when it is sent: large against the cost of a system call, and small
/// enough to stay in the second-level cache.
const FULL: usize = 256 << 10;

/// Output is taken to be large after this many bytes, and a pipe is then worth enlarging.
const LARGE: u64 = 1 << 20;

/// A send that stopped short.
pub struct Cut {
    pub written: usize,
    /// `None` if the caller chose to stop.
    pub error: Option<io::Error>,
}

/// Standard output, with the buffer to fill next.
pub struct Sink {
    output: Output,
    device: Device,
    reach: usize,
    heap: Vec<u8>,
    /// Where the buffer is instead, while splicing.
    pages: Option<Box<dyn Pages>>,
    may_splice: bool,
    sent: u64,
}

impl Sink {
    pub fn stdout(may_splice: bool) -> Self {
        let (output, heap) = (Output::stdout(), vec![0; CACHE_LINE]);
        Self { device: output.device(), output, reach: 0, heap, pages: None, may_splice, sent: 0 }
    }

    /// The bytes of room that each buffer has past the point at which it counts as full.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Makes that at least `reach`. The buffer must be empty.
    pub fn reserve(&mut self, reach: usize) {
        // A little more saves doing this again for each slightly longer row.
        self.reach = reach.max(self.reach + self.reach / 4);
        self.heap = vec![0; CACHE_LINE + FULL + self.reach];
        self.pages = self.pages.take().and_then(|_| os::pages(self.reach));
    }

    pub fn device(&self) -> Device {
        self.device
    }

    /// The buffer, and the length at which it is full.
    pub fn buffer(&mut self) -> (&mut [u8], usize) {
        let buffer = self.pages.as_mut().map_or(aligned(&mut self.heap), |pages| pages.unspent());
        let full = FULL.min(buffer.len() - self.reach);
        (buffer, full)
    }

    /// Sends the first `len` bytes of the buffer.
    ///
    /// `go_on` is told how many are out whenever a write returns early, as one does on a signal.
    /// After a cut the buffer is intact and may be read, but the sink must not be used again.
    pub fn send(&mut self, len: usize, mut go_on: impl FnMut(usize) -> bool) -> Result<(), Cut> {
        let mut written: usize = 0;
        while written < len {
            let attempt = match &mut self.pages {
                Some(pages) => pages.send(written..len),
                None => self.output.write(&aligned(&mut self.heap)[written..len]),
            };
            match attempt {
                Ok(0) => return Err(Cut { written, error: Some(ErrorKind::WriteZero.into()) }),
                Ok(more) => written += more,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Cut { written, error: Some(error) }),
            }
            if written < len && !go_on(written) {
                return Err(Cut { written, error: None });
            }
        }
        self.next_buffer(len);
        Ok(())
    }

    fn next_buffer(&mut self, used: usize) {
        self.pages = self.pages.take().and_then(|pages| pages.advance(used, self.reach));
        let was_small = self.sent < LARGE;
        self.sent += used as u64;
        if self.device == Device::Pipe && was_small && self.sent >= LARGE {
            os::enlarge_pipe();
            self.pages = self.may_splice.then(|| os::pages(self.reach)).flatten();
        }
    }
}
