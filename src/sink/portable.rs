//! Standard streams where there is only the standard library.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::time::Duration;

use super::device::Device;

/// An unbuffered stream.
pub struct Output {
    stream: Box<dyn Write>,
    is_terminal: bool,
}

impl Output {
    fn new(stream: impl Write + IsTerminal + 'static) -> Self {
        Self { is_terminal: stream.is_terminal(), stream: Box::new(stream) }
    }

    pub fn stdout() -> Self {
        Self::new(io::stdout())
    }

    pub fn stderr() -> Self {
        Self::new(io::stderr())
    }

    pub fn device(&self) -> Device {
        if self.is_terminal { Device::Terminal } else { Device::Other }
    }

    pub fn has_room(&self) -> bool {
        true
    }

    pub fn settle(&self) -> io::Result<()> {
        Ok(())
    }

    pub(super) fn enlarge_pipe(&self) {}
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = patiently(|| self.stream.write(bytes))?;
        patiently(|| self.stream.flush())?;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard input. It waits for data even if it was left non-blocking.
pub struct Input;

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        patiently(|| io::stdin().read(buffer))
    }
}

/// Repeats `attempt` until a non-blocking stream is ready. There is no portable way to wait on one.
fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                std::thread::sleep(Duration::from_millis(1));
            }
            outcome => return outcome,
        }
    }
}
