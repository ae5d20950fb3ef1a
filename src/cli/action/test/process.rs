//! One run of the command.

use std::fs::File;
use std::io::{self, ErrorKind, PipeWriter, Write};
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use regex::Regex;
use tempfile::{NamedTempFile, TempPath};
use wait_timeout::ChildExt;

use super::output::{Printed, Task, Transcript};
use super::script::{ROW_FILE, Script};
use crate::cli::ending::Stop;
use crate::order_bugs::End;
use crate::os::{Group, shell, signals, tells_of_death};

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
    pub focus: Focus,
}

/// What matters of a run.
pub enum Focus {
    Status,
    /// The failures that this pattern names.
    Failures(Regex),
    /// The status and standard output.
    Output,
}

/// Rings once if a run is still going `after` so long.
pub struct Alarm<'a> {
    pub after: Duration,
    pub ring: &'a dyn Fn(),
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

    pub fn end(&self) -> End {
        let Some(status) = self.status else { return End::TimedOut };
        let Some(code) = status.code() else { return End::Killed };
        // Runners such as mocha exit with the number of failures, which may look like a death.
        let counts_failures = self.printed.names.amount_to(code as usize);
        if tells_of_death(code) && !counts_failures { End::Killed } else { End::Finished }
    }
}

impl Runner {
    /// However it returns, nothing that the command started is left running, and no file is left.
    /// Under [`Focus::Output`], `copy` gets the standard output.
    pub fn run(&self, row: &[&[u8]], copy: Option<File>, alarm: Alarm) -> Result<Run> {
        let file = if self.script.takes_file { Some(write_row(row)?) } else { None };
        let transcript = Transcript::new(copy);
        let (reading, all_read) = mpsc::channel::<()>();
        let started = self.start(row, file.as_ref(), &transcript, reading);
        let mut group = started.map_err(|error| not_started(&error, row))?;
        let waited = self.wait(&mut group, alarm);
        group.end();
        check_signals()?;

        let status = waited.context("cannot wait for the command")?;
        let _ = all_read.recv_timeout(LAST_WORDS);
        Ok(Run { status, printed: transcript.take() })
    }

    /// Nothing is sent on `reading`. It hangs up once all the output is in `transcript`.
    fn start(
        &self,
        row: &[&[u8]],
        file: Option<&TempPath>,
        transcript: &Transcript,
        reading: Sender<()>,
    ) -> io::Result<Group> {
        let pipe = |task: Task| pipe_into(transcript.clone(), task, reading.clone());
        // One pipe keeps the order of the output. Two keep one stream out of the other's lines.
        let (stdout, stderr) = match &self.focus {
            Focus::Status => {
                let both = pipe(Task::Nothing)?;
                (both.try_clone()?, both)
            }
            Focus::Failures(pattern) => {
                (pipe(Task::FindNames(pattern.clone()))?, pipe(Task::FindNames(pattern.clone()))?)
            }
            Focus::Output => (pipe(Task::Fingerprint)?, pipe(Task::Nothing)?),
        };

        let arguments = if self.script.takes_arguments { row } else { &[] };
        let mut command = shell(&self.script.text, arguments)?;
        if let Some(path) = file {
            command.env(ROW_FILE, path);
        }
        Group::spawn(command.stdin(Stdio::null()).stdout(stdout).stderr(stderr))
    }

    /// `None` if time runs out or a signal comes.
    fn wait(&self, group: &mut Group, alarm: Alarm) -> io::Result<Option<ExitStatus>> {
        let began = Instant::now();
        let limit = self.timeout.unwrap_or(Duration::MAX);
        let mut has_rung = false;
        while signals::caught().is_none() {
            let Some(left) = limit.checked_sub(began.elapsed()) else { break };
            if let Some(status) = group.leader.wait_timeout(left.min(STEP))? {
                return Ok(Some(status));
            }
            group.reap();
            if !has_rung && alarm.after < limit && began.elapsed() >= alarm.after {
                (alarm.ring)();
                has_rung = true;
            }
        }
        group.ask_to_end();
        group.leader.wait_timeout(GRACE)?;
        Ok(None)
    }
}

/// A pipe that a new thread reads into `transcript`. The thread holds `reading` until it is done.
fn pipe_into(transcript: Transcript, task: Task, reading: Sender<()>) -> io::Result<PipeWriter> {
    let (reader, writer) = io::pipe()?;
    let follow = move || {
        transcript.follow(reader, &task);
        drop(reading);
    };
    signals::held_back(|| thread::Builder::new().spawn(follow))?;
    Ok(writer)
}

pub fn check_signals() -> Result<(), Stop> {
    match signals::caught() {
        Some(signal) => Err(Stop::Signal(signal, "interrupted".into())),
        None => Ok(()),
    }
}

/// The file is its owner's alone, and goes when the path is dropped.
fn write_row(row: &[&[u8]]) -> Result<TempPath> {
    const FAULT: &str = "cannot write the row to a temporary file. Set TMPDIR, or on Windows TMP, \
                         to a folder that can be written";
    let mut lines = row.join(&b'\n');
    lines.push(b'\n');
    let mut file = NamedTempFile::with_prefix("permgen-").context(FAULT)?;
    file.write_all(&lines).context(FAULT)?;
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
