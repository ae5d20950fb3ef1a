//! What is kept of one run's output, and the threads' way to add to it.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use regex::Regex;

use super::fingerprint::Fingerprint;
use super::names::{FailureNames, Scanner};

/// How many bytes at the end of the output are kept.
const TAIL: usize = 4096;
/// The most that one read takes, which is what a pipe holds.
const BUFFER: usize = 64 << 10;

/// What one run has printed so far.
#[derive(Default)]
pub struct Printed {
    /// The end of both streams.
    pub tail: VecDeque<u8>,
    pub names: FailureNames,
    pub stdout: Fingerprint,
}

/// What to do with a stream, besides keeping its end.
pub enum Task {
    Nothing,
    FindNames(Regex),
    Fingerprint,
}

/// Shared by the threads that read a run's streams.
#[derive(Clone)]
pub struct Transcript(Arc<Mutex<Printed>>);

impl Transcript {
    /// `copy` gets all the bytes that are fingerprinted.
    pub fn new(copy: Option<File>) -> Self {
        let mut printed = Printed::default();
        printed.stdout.copy = copy;
        Self(Arc::new(Mutex::new(printed)))
    }

    pub fn take(&self) -> Printed {
        std::mem::take(&mut self.lock())
    }

    /// Reads `stream` to its end.
    pub fn follow(&self, mut stream: impl Read, task: &Task) {
        let mut buffer = vec![0_u8; BUFFER];
        let mut scanner = Scanner::new();
        loop {
            let bytes = match stream.read(&mut buffer) {
                Ok(len) => &buffer[..len],
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(_) => &[],
            };
            let mut printed = self.lock();
            printed.keep_end(bytes);
            match task {
                Task::Nothing => {}
                Task::FindNames(pattern) => scanner.scan(bytes, pattern, &mut printed.names),
                Task::Fingerprint => printed.stdout.add(bytes),
            }
            if bytes.is_empty() {
                return;
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, Printed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Printed {
    fn keep_end(&mut self, bytes: &[u8]) {
        self.tail.extend(&bytes[bytes.len().saturating_sub(TAIL)..]);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL));
    }
}

/// A line without its colours, or any other control character that could upset the terminal.
pub fn harmless(line: &str) -> String {
    console::strip_ansi_codes(line).replace(|it: char| it.is_control() && it != '\t', " ")
}
