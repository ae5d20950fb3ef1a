//! Standard streams where there is only the standard library. Signals keep their default action.

use std::io::{self, IsTerminal, Write};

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
        let written = self.stream.write(bytes)?;
        self.stream.flush()?;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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
