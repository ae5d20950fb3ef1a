//! Buffers on their way to standard output. The sink knows nothing of rows or formats.

use std::io::{self, ErrorKind, Write};

use crate::cache_line::{CACHE_LINE, aligned};
use crate::os::{self, Device, Output, Pages};

/// How full a buffer should be when it is sent: large against the cost of a system call, and small
/// enough to stay in the second-level cache.
const FULL: usize = 256 << 10;

/// Output is taken to be large after this many bytes, and a pipe is then worth enlarging.
const LARGE: u64 = 1 << 20;

/// A send that stopped short.
pub struct ShortSend {
    /// How many bytes of the buffer are out.
    pub written: usize,
    /// `None` if the caller chose to stop.
    pub error: Option<io::Error>,
}

/// The memory to fill next.
pub struct Buffer<'a> {
    pub bytes: &'a mut [u8],
    /// At this length the buffer should be sent. [`Sink::reach`] more bytes follow.
    pub full: usize,
}

/// Standard output, with the buffer to fill next.
pub struct Sink {
    output: Output,
    device: Device,
    reach: usize,
    /// The buffer, while it is sent with `write`.
    heap: Vec<u8>,
    /// The buffer instead, while it is *spliced*: lent to a pipe, and not copied.
    pages: Option<Box<dyn Pages>>,
    may_splice: bool,
    /// The bytes of all the buffers sent so far.
    sent: u64,
}

impl Sink {
    pub fn stdout(may_splice: bool) -> Self {
        let output = Output::stdout();
        let heap = vec![0; CACHE_LINE];
        Self { device: output.device(), output, reach: 0, heap, pages: None, may_splice, sent: 0 }
    }

    /// The bytes of room that each buffer has past the point at which it counts as full.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// Makes [`Sink::reach`] at least `reach`. The buffer must be empty.
    pub fn reserve(&mut self, reach: usize) {
        // A little more saves doing this again for each slightly longer row.
        self.reach = reach.max(self.reach + self.reach / 4);
        self.heap = vec![0; CACHE_LINE + FULL + self.reach];
        if self.pages.is_some() {
            // The old pages may have less than the new reach left.
            self.pages = None;
            self.pages = os::pages(self.reach);
        }
    }

    pub fn device(&self) -> Device {
        self.device
    }

    pub fn buffer(&mut self) -> Buffer<'_> {
        let bytes = match &mut self.pages {
            Some(pages) => pages.unspent(),
            None => aligned(&mut self.heap),
        };
        let full = FULL.min(bytes.len() - self.reach);
        Buffer { bytes, full }
    }

    /// Sends the first `len` bytes of the buffer.
    ///
    /// Whenever a write returns early, as it does on a signal, `go_on` is told how many bytes are
    /// out and says whether to send the rest. After a short send the buffer is intact and may be
    /// read, but the sink must not be used again.
    pub fn send(
        &mut self,
        len: usize,
        mut go_on: impl FnMut(usize) -> bool,
    ) -> Result<(), ShortSend> {
        let mut written: usize = 0;
        while written < len {
            let attempt = match &mut self.pages {
                Some(pages) => pages.send(written..len),
                None => self.output.write(&aligned(&mut self.heap)[written..len]),
            };
            match attempt {
                Ok(0) => {
                    return Err(ShortSend { written, error: Some(ErrorKind::WriteZero.into()) });
                }
                Ok(more) => written += more,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(ShortSend { written, error: Some(error) }),
            }
            if written < len && !go_on(written) {
                return Err(ShortSend { written, error: None });
            }
        }
        self.next_buffer(len);
        Ok(())
    }

    /// Moves on from a buffer of which `used` bytes were sent. Once the output proves to be large,
    /// a pipe is enlarged and splicing begins.
    fn next_buffer(&mut self, used: usize) {
        if let Some(pages) = self.pages.take() {
            self.pages = pages.advance(used, self.reach);
        }
        let was_small = self.sent < LARGE;
        self.sent += used as u64;
        if self.device == Device::Pipe && was_small && self.sent >= LARGE {
            os::enlarge_pipe();
            if self.may_splice {
                self.pages = os::pages(self.reach);
            }
        }
    }
}
