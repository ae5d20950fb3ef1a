//! Messages and exit statuses.

use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::Result;

use super::escapes::{escaped, inert};
use crate::error::{Error, Work};
use crate::os::{Device, Output, signals};

/// The exit status after a failed write, or when `--test` finds that the order matters.
const FAILED: u8 = 1;
/// The exit status for bad arguments or input, or a test with no verdict.
const REFUSED: u8 = 2;
/// Shells report death by a signal as this plus the signal's number.
const SIGNALLED: u8 = 128;

/// The most characters of some text that a message shows, and more bytes than those can take.
const MOST_QUOTED: usize = 60;
const MOST_QUOTED_BYTES: usize = 400;

/// Why a run did not simply finish. Any other error is a refusal, or a test with no verdict.
#[derive(Debug)]
pub enum Stop {
    /// The reader has all that it wants.
    Closed,
    /// A write failed, as this message says.
    Failed(String),
    /// The signal with this number came, and this is the message to leave.
    Signal(i32, String),
    /// `--test` has reported two rows that disagree.
    Disagreement,
}

impl Stop {
    /// A failed write. `advice` follows the cause.
    pub fn write(error: &io::Error, advice: impl FnOnce() -> String) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe | ErrorKind::ConnectionReset => Self::Closed,
            _ => Self::Failed(format!("cannot write the output: {error}{}", advice())),
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the output ended early")
    }
}

impl std::error::Error for Stop {}

/// Writes a short answer to standard output.
pub fn answer(text: &[u8]) -> Result<()> {
    let written = Output::stdout().write_all(text);
    written.map_err(|error| Stop::write(&error, String::new).into())
}

/// Writes a line to standard error.
pub fn say(message: &(impl AsRef<[u8]> + ?Sized)) {
    write_message(&[b"permgen: ", message.as_ref(), b"\n"].concat());
}

/// Every message passes through here, so none can drive a terminal, whatever it quotes. If the
/// write fails, there is nowhere left to say so.
fn write_message(message: &[u8]) {
    let mut stderr = Output::stderr();
    let message = inert(message);
    let mut rest = message.as_bytes();
    // A signal does not wait for a stalled reader.
    while !rest.is_empty() && (signals::caught().is_none() || stderr.has_room()) {
        match stderr.write(rest) {
            Ok(written @ 1..) => rest = &rest[written..],
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}

/// Says something only if a person is watching.
pub fn hint(message: impl FnOnce() -> Option<String>) {
    if Output::stderr().device() == Device::Terminal
        && let Some(message) = message()
    {
        say(&format!("hint: {message}"));
    }
}

/// Fails if the output is a file that turns out not to have taken all that was written.
pub fn settle() -> Result<(), Stop> {
    let stdout = Output::stdout();
    if stdout.device() != Device::File {
        return Ok(());
    }
    stdout.settle().map_err(|error| {
        Stop::write(&error, || ". The file may lack any part of it, so write it again".into())
    })
}

/// Some text for a message: quoted, on one line, and cut short if it is long.
pub fn quoted(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(&text[..text.len().min(MOST_QUOTED_BYTES)]);
    let mut shown = String::from("'");
    shown.extend(text.chars().take(MOST_QUOTED).map(escaped));
    if text.chars().count() > MOST_QUOTED {
        shown += "...";
    }
    shown + "'"
}

/// Says what went wrong in a run, if anything did, and gives its exit status.
pub fn conclude(outcome: Result<()>) -> ExitCode {
    if let Err(error) = outcome {
        return conclude_error(&error);
    }
    match settle() {
        Ok(()) => ExitCode::SUCCESS,
        Err(stop) => conclude_stop(&stop),
    }
}

fn conclude_error(error: &anyhow::Error) -> ExitCode {
    if let Some(error) = error.downcast_ref::<clap::Error>() {
        return conclude_parsing(error);
    }
    if let Some(stop) = error.downcast_ref::<Stop>() {
        return conclude_stop(stop);
    }
    let fix = error.downcast_ref::<Error>().map_or("", fix);
    say(&format!("{error:#}{fix}"));
    ExitCode::from(REFUSED)
}

fn conclude_stop(stop: &Stop) -> ExitCode {
    match stop {
        Stop::Closed => ExitCode::SUCCESS,
        Stop::Disagreement => ExitCode::from(FAILED),
        Stop::Failed(message) => {
            say(message);
            ExitCode::from(FAILED)
        }
        Stop::Signal(signal, message) => {
            say(message);
            signals::die_by(*signal);
            ExitCode::from(SIGNALLED + *signal as u8)
        }
    }
}

/// Prints an error of clap's. Clap reports help and the version as errors too.
fn conclude_parsing(error: &clap::Error) -> ExitCode {
    if error.use_stderr() {
        write_message(error.to_string().as_bytes());
        ExitCode::from(REFUSED)
    } else if Output::stdout().device() == Device::Terminal {
        // Only clap's own printing gives colour.
        let printed = error.print();
        conclude(printed.map_err(|error| Stop::write(&error, String::new).into()))
    } else {
        let printed = answer(error.to_string().as_bytes());
        conclude(printed)
    }
}

/// The way round a refusal from the library, in terms of flags.
fn fix(error: &Error) -> &'static str {
    if *error == Error::SampleTooLarge {
        return ". Ask for fewer, take a --shard, or let rows recur with --random";
    }
    match error.refused_work() {
        Some(Work::Search) => {
            ". The search gave up, so there may still be a row. A random one is often easier to \
             find: try --random --approximate -n 1"
        }
        Some(Work::NearDraw) => {
            ". The search gave up, so there may still be a row. It may find one under fewer or looser \
             rules, or among fewer elements"
        }
        Some(Work::Draw) => {
            ". The exact methods gave up, so there may still be rows. Add --approximate for nearly \
             uniform rows of one --length"
        }
        Some(Work::Walk) => {
            ". Use fewer elements. Streaming from the start needs no index, nor does --random"
        }
        Some(Work::RuledCount) => {
            ". Use fewer rules or elements. Streaming from the start needs no count, nor does \
             --random"
        }
        Some(Work::Index | Work::Count | Work::Lengths) => {
            ". Use fewer elements or a shorter --length. Streaming from the start needs no count, \
             nor does --random"
        }
        None => "",
    }
}
