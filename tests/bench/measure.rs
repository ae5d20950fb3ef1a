//! Running commands, and timing them in turns.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

/// Where a timed command's output goes.
#[derive(Clone, Copy)]
pub enum Sink<'a> {
    Null,
    /// A pipe into `wc -l`.
    Pipe,
    File(&'a Path),
}

/// What a command takes when it prints into a pipe.
pub struct Usage {
    pub bytes: u64,
    /// The peak memory. It is NaN where the system does not tell, or the command ends too soon.
    pub peak_mib: f64,
}

/// A command line.
#[derive(Clone)]
pub struct Job {
    program: String,
    args: Vec<String>,
    env: Option<(&'static str, &'static str)>,
}

impl Job {
    /// `args` is split at spaces.
    pub fn new(program: &str, args: &str) -> Self {
        Self {
            program: program.into(),
            args: args.split_whitespace().map(String::from).collect(),
            env: None,
        }
    }

    pub fn permgen(args: &str) -> Self {
        Self::new(env!("CARGO_BIN_EXE_permgen"), args)
    }

    pub fn baseline(args: &str) -> Self {
        let this = std::env::current_exe().expect("the benchmark knows its path");
        Self::new(&this.to_string_lossy(), &format!("baseline {args}"))
    }

    pub fn arg(mut self, arg: &str) -> Self {
        self.args.push(arg.into());
        self
    }

    pub fn env(self, name: &'static str, value: &'static str) -> Self {
        Self { env: Some((name, value)), ..self }
    }

    fn spawn(&self, stdout: impl Into<Stdio>) -> Child {
        let mut command = Command::new(&self.program);
        // Cargo's library path would only make the loader search more directories.
        command.args(&self.args).envs(self.env).env_remove("LD_LIBRARY_PATH");
        command.stdout(stdout).stderr(Stdio::null()).spawn().expect("the program starts")
    }

    fn wait(&self, mut child: Child) {
        let status = child.wait().expect("the child is ours");
        assert!(status.success(), "{status}: {:.200}", self.args.join(" "));
    }

    /// The wall time of one run.
    pub fn seconds(&self, sink: Sink<'_>) -> f64 {
        let stdout: Stdio = match sink {
            Sink::Null => Stdio::null(),
            Sink::Pipe => Stdio::piped(),
            Sink::File(path) => {
                // Truncating would have the file system flush the new contents on close.
                let _ = fs::remove_file(path);
                File::create(path).expect("the scratch file opens").into()
            }
        };
        let started = Instant::now();
        let mut child = self.spawn(stdout);
        if let Some(pipe) = child.stdout.take() {
            let reader = Command::new("wc").arg("-l").stdin(pipe).stdout(Stdio::null()).status();
            assert!(reader.expect("wc starts").success());
        }
        self.wait(child);
        started.elapsed().as_secs_f64()
    }

    pub fn output(&self) -> String {
        self.try_output().expect("the command succeeds")
    }

    /// What the command prints, or `None` if it fails.
    pub fn try_output(&self) -> Option<String> {
        let output = self.spawn(Stdio::piped()).wait_with_output().expect("the child is ours");
        if !output.status.success() {
            return None;
        }
        Some(String::from_utf8_lossy(&output.stdout).trim_end().into())
    }

    /// Runs the command into a pipe, and looks at its memory after each 4 MiB of output.
    pub fn usage(&self) -> Usage {
        let mut child = self.spawn(Stdio::piped());
        let mut pipe = child.stdout.take().expect("it is piped");
        let mut usage = Usage { bytes: 0, peak_mib: f64::NAN };
        loop {
            let mut piece = pipe.by_ref().take(4 << 20);
            let read = io::copy(&mut piece, &mut io::sink()).expect("the pipe reads");
            if read == 0 {
                break;
            }
            usage.bytes += read;
            if let Some(peak) = peak_mib(&child) {
                usage.peak_mib = peak;
            }
        }
        self.wait(child);
        usage
    }

    pub fn assert_prints_the_same_as(&self, other: &Self) {
        let mut ours = self.spawn(Stdio::piped());
        let mut theirs = other.spawn(Stdio::piped());
        loop {
            let our_piece = next_piece(&mut ours);
            let their_piece = next_piece(&mut theirs);
            assert!(
                our_piece == their_piece,
                "the baseline prints other bytes than {:.200}",
                self.args.join(" ")
            );
            if our_piece.is_empty() {
                break;
            }
        }
        self.wait(ours);
        other.wait(theirs);
    }
}

/// The peak memory of `child` so far. Only Linux tells it, and only while the child runs.
fn peak_mib(child: &Child) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kib: f64 = peak.trim_end_matches("kB").trim().parse().ok()?;
    Some(kib / 1024.0)
}

/// The next 64 KiB that `child` prints, or less at the end of its output.
fn next_piece(child: &mut Child) -> Vec<u8> {
    let pipe = child.stdout.as_mut().expect("it is piped");
    let mut piece: Vec<u8> = Vec::with_capacity(64 << 10);
    pipe.take(64 << 10).read_to_end(&mut piece).expect("the pipe reads");
    piece
}

/// The median seconds of each of `runs`, which take turns so that noise falls on all alike.
pub fn medians<T>(runs: &[T], rounds: usize, seconds: impl Fn(&T) -> f64) -> Vec<f64> {
    let mut times: Vec<Vec<f64>> = vec![Vec::new(); runs.len()];
    for _ in 0..rounds {
        for (run, times) in runs.iter().zip(&mut times) {
            times.push(seconds(run));
        }
    }
    times.into_iter().map(median).collect()
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
