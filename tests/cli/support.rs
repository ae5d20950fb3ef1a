use std::ffi::OsStr;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use itertools::Itertools;

pub const BINARY: &str = env!("CARGO_BIN_EXE_permgen");

/// A test run in the background or under `nohup` would hand its ignored signals on to permgen.
fn heed_signals() {
    #[cfg(unix)]
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM] {
        // SAFETY: the default action involves no handler.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
    }
}

/// The command with `args`, split at spaces. `PERMGEN_EMULATOR` may name a program that runs a
/// build for another processor.
pub fn permgen(args: &str) -> Command {
    heed_signals();
    let mut words = std::env::var_os("PERMGEN_EMULATOR").into_iter().chain([BINARY.into()]);
    let mut command = Command::new(words.next().unwrap());
    command
        .args(words)
        .args(args.split_whitespace())
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// A bash script, run in `folder` with this build first on the path.
pub fn bash(script: &str, folder: &Path) -> Command {
    heed_signals();
    let here = Path::new(BINARY).parent().unwrap().display();
    let mut command = Command::new("bash");
    command
        .args(["-c", script])
        .current_dir(folder)
        .env("PATH", format!("{here}:{}", std::env::var("PATH").unwrap()));
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn numbers(n: usize) -> String {
    (1..=n).join(" ")
}

pub trait Run {
    fn with(&mut self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Ran;
    fn fed(&mut self, input: impl AsRef<[u8]>) -> Ran;
    fn run(&mut self) -> Ran;
}

impl Run for Command {
    fn with(&mut self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Ran {
        self.args(args).run()
    }

    fn fed(&mut self, input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.stdin(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // A refusal may come before all the input is read.
            scope.spawn(move || stdin.write_all(input).is_ok());
            Ran(child.wait_with_output().unwrap())
        })
    }

    fn run(&mut self) -> Ran {
        Ran(self.output().unwrap())
    }
}

#[must_use]
pub struct Ran(pub Output);

impl Ran {
    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&self.0.stderr).into_owned()
    }

    /// The output of a run that succeeded in silence.
    #[track_caller]
    pub fn bytes(self) -> Vec<u8> {
        assert_eq!((self.0.status.code(), self.stderr().as_str()), (Some(0), ""));
        self.0.stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    /// The output of a run that succeeded with one note, which holds `words`.
    #[track_caller]
    pub fn noted(self, words: &str) -> String {
        let note = self.stderr();
        assert!(
            self.0.status.success() && note.contains(words) && note.lines().count() == 1,
            "{note}"
        );
        String::from_utf8(self.0.stdout).unwrap()
    }

    /// The run printed no rows, ended with status 2, and said all of `words`.
    #[track_caller]
    pub fn refused(self, words: &[&str]) {
        let message = self.stderr();
        assert_eq!((self.0.status.code(), &self.0.stdout[..]), (Some(2), &b""[..]), "{message}");
        assert!(words.iter().all(|word| message.contains(word)), "{words:?} not all in: {message}");
    }
}

#[track_caller]
pub fn text(args: &str) -> String {
    permgen(args).run().text()
}

/// The rows, joined by spaces.
#[track_caller]
pub fn rows(args: &str) -> String {
    text(args).lines().join(" ")
}

#[track_caller]
pub fn refused(args: &str, words: &[&str]) {
    permgen(args).run().refused(words);
}
