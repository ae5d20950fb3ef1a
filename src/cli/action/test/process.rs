//! One run of the command.

use std::io::{self, ErrorKind, PipeWriter, Write};
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use regex::Regex;
use tempfile::{NamedTempFile, TempPath};
use wait_timeout::ChildExt;

use super::output::{Printed, Transcript};
use super::script::{ROW_FILE, Script};
use crate::cli::ending::Stop;
use crate::os::{Group, shell, signals};

/// A wait goes on through signals, so it is made in steps of this length.
const STEP: Duration = Duration::from_millis(50);
/// How long a command that is asked to end has to tidy up.
const GRACE: Duration = Duration::from_millis(500);
/// How long the output is waited for after a run. Only a process that could not be ended keeps it
/// open so long.
const LAST_WORDS: Duration = Duration::from_secs(2);

/// Signals must be caught while it is in use: see [`check_signals`].
pub struct Runner {
    pub script: Script,
    pub timeout: Option<Duration>,
    pub pattern: Option<Regex>,
}

pub struct Run {
    /// `None` if it ran out of time.
    pub status: Option<ExitStatus>,
    pub printed: Printed,
}

impl Run {
    /// `None` if it ran out of time or the shell was killed.
    pub fn code(&self) -> Option<i32> {
        self.status?.code()
    }

    /// Also where the shell only tells of a death by signal n, with the status 128 + n.
    pub fn was_killed(&self) -> bool {
        matches!(self.code(), None | Some(129..160))
    }
}

impl Runner {
    /// However it returns, nothing that the command started is left running, and no file is left.
    pub fn run(&self, row: &[&[u8]]) -> Result<Run> {
        let file = self.script.takes_file.then(|| write_row(row)).transpose().context(
            "cannot write the row to a temporary file. Set TMPDIR, or on Windows TMP, to a folder \
             that can be written",
        )?;
        let (transcript, (reading, all_read)) = (Transcript::default(), mpsc::channel::<()>());
        let started = self.start(row, file.as_ref(), &transcript, reading);
        let mut group = started.map_err(|error| not_started(&error, row))?;
        let status = self.wait(&mut group);
        group.end();
        check_signals()?;

        let _ = all_read.recv_timeout(LAST_WORDS);
        Ok(Run {
            status: status.context("cannot wait for the command")?,
            printed: transcript.take(),
        })
    }

    /// Nothing is sent on `reading`. It hangs up once all the output is in `transcript`.
    fn start(
        &self,
        row: &[&[u8]],
        file: Option<&TempPath>,
        transcript: &Transcript,
        reading: Sender<()>,
    ) -> io::Result<Group> {
        let stream = || -> io::Result<PipeWriter> {
            let ((reader, writer), reading) = (io::pipe()?, reading.clone());
            let (transcript, pattern) = (transcript.clone(), self.pattern.clone());
            let follow = move || {
                transcript.follow(reader, pattern.as_ref());
                drop(reading);
            };
            signals::held_back(|| thread::Builder::new().spawn(follow)).map(|_| writer)
        };
        // One pipe keeps the order of the output. Two keep one stream out of the other's lines.
        let stdout = stream()?;
        let stderr = if self.pattern.is_some() { stream()? } else { stdout.try_clone()? };

        let arguments = if self.script.takes_arguments { row } else { &[] };
        let mut command = shell(&self.script.text, arguments)?;
        command.envs(file.map(|path| (ROW_FILE, path)));
        Group::spawn(command.stdin(Stdio::null()).stdout(stdout).stderr(stderr))
    }

    /// `None` if time runs out or a signal comes.
    fn wait(&self, group: &mut Group) -> io::Result<Option<ExitStatus>> {
        let (began, limit) = (Instant::now(), self.timeout.unwrap_or(Duration::MAX));
        while let (Some(left), None) = (limit.checked_sub(began.elapsed()), signals::caught()) {
            if let Some(status) = group.leader.wait_timeout(left.min(STEP))? {
                return Ok(Some(status));
            }
            group.reap();
        }
        group.ask_to_end();
        group.leader.wait_timeout(GRACE).map(|_| None)
    }
}

pub fn check_signals() -> Result<(), Stop> {
    signals::caught().map_or(Ok(()), |signal| Err(Stop::Signal(signal, "interrupted".into())))
}

/// The file is its owner's alone, and goes when the path is dropped.
fn write_row(row: &[&[u8]]) -> io::Result<TempPath> {
    let mut file = NamedTempFile::with_prefix("permgen-")?;
    file.write_all(&[&row.join(&b'\n')[..], b"\n"].concat())?;
    Ok(file.into_temp_path())
}

fn not_started(error: &io::Error, row: &[&[u8]]) -> anyhow::Error {
    let bytes: usize = row.iter().map(|element| element.len() + 1).sum();
    let fault = match error.kind() {
        ErrorKind::ArgumentListTooLong => format!("a row of {bytes} bytes is too long to be"),
        ErrorKind::InvalidData => "on Windows, a row that is not UTF-8 cannot be".into(),
        _ => {
            let fix = if cfg!(windows) { ". Run permgen from Git Bash, which has one" } else { "" };
            return anyhow!("cannot start sh, which --test needs on the PATH: {error}{fix}");
        }
    };
    anyhow!(
        "{fault} a command's arguments. Use the file ${ROW_FILE} in place of \"$@\", as in \
         --test 'pytest -q \"@${ROW_FILE}\"'"
    )
}
