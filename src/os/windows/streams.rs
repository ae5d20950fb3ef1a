//! Standard streams. No line end is translated, and a write to a closed pipe is `BrokenPipe`.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle};

use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, FILE_TYPE_PIPE, GetFileType};

use crate::os::device::Device;

pub struct Output {
    stream: Box<dyn Write>,
    device: Device,
}

impl Output {
    pub fn stdout() -> Self {
        Self::new(io::stdout())
    }

    pub fn stderr() -> Self {
        Self::new(io::stderr())
    }

    fn new(stream: impl Write + IsTerminal + AsHandle + 'static) -> Self {
        // SAFETY: the call only asks about a handle that `stream` keeps open.
        let device = match unsafe { GetFileType(stream.as_handle().as_raw_handle()) } {
            // The terminal of Git Bash is a pipe underneath.
            _ if stream.is_terminal() => Device::Terminal,
            FILE_TYPE_DISK => Device::File,
            FILE_TYPE_PIPE => Device::Pipe,
            _ => Device::Other,
        };
        // A console needs the standard library to turn UTF-8 into UTF-16. Anything else is written
        // directly, past its buffer of lines.
        match stream.as_handle().try_clone_to_owned() {
            Ok(handle) if device != Device::Terminal => {
                Self { stream: Box::new(File::from(handle)), device }
            }
            _ => Self { stream: Box::new(stream), device },
        }
    }

    pub fn device(&self) -> Device {
        self.device
    }

    /// There is no way to ask, and no need: a signal ends a stalled process by itself.
    pub fn has_room(&self) -> bool {
        true
    }

    /// Closing a handle brings out no errors.
    pub fn settle(&self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.stream.write(bytes)?;
        self.flush()?;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

pub struct Input;

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }
}
