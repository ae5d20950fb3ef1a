//! Standard streams where there is only the standard library. Signals keep their default action.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::Duration;

use super::Kind;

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

    pub fn kind(&self) -> Kind {
        if self.is_terminal { Kind::Terminal } else { Kind::Other }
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

/// Repeats `attempt` while a non-blocking stream is full. There is no portable way to wait on one.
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

pub mod signals {
    pub fn survive_size_limit() {}

    pub fn catch(_heartbeat: bool) {}

    pub fn caught() -> Option<i32> {
        None
    }

    pub fn die_by(_signal: i32) {}
}
