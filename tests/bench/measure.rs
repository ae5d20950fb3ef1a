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

    pub fn try_output(&self) -> Option<String> {
        let output = self.spawn(Stdio::piped()).wait_with_output().expect("the child is ours");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim_end().into())
    }

    /// The bytes that it prints into a pipe, and its peak memory in MiB where Linux tells that.
    pub fn bytes_and_memory(&self) -> (u64, f64) {
        let mut child = self.spawn(Stdio::piped());
        let mut pipe = child.stdout.take().expect("it is piped");
        let (mut bytes, mut peak) = (0, f64::NAN);
        while let read @ 1.. =
            io::copy(&mut pipe.by_ref().take(4 << 20), &mut io::sink()).expect("the pipe reads")
        {
            bytes += read;
            let status =
                fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let kib = status.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
            });
            peak = kib.map_or(peak, |kib| kib / 1024.0);
        }
        self.wait(child);
        (bytes, peak)
    }

    pub fn assert_prints_the_same_as(&self, other: &Self) {
        let mut children = [self, other].map(|job| job.spawn(Stdio::piped()));
        loop {
            let [ours, theirs] = children.each_mut().map(|child| {
                let mut piece: Vec<u8> = Vec::with_capacity(64 << 10);
                child
                    .stdout
                    .as_mut()
                    .expect("it is piped")
                    .take(64 << 10)
                    .read_to_end(&mut piece)
                    .expect("the pipe reads");
                piece
            });
            assert!(
                ours == theirs,
                "the baseline prints other bytes than {:.200}",
                self.args.join(" ")
            );
            if ours.is_empty() {
                return children.into_iter().for_each(|child| self.wait(child));
            }
        }
    }
}

/// The median seconds of each of `runs`, which take turns so that noise falls on all alike.
pub fn medians<T>(runs: &[T], rounds: usize, seconds: impl Fn(&T) -> f64) -> Vec<f64> {
    let mut times: Vec<Vec<f64>> = vec![Vec::new(); runs.len()];
    for _ in 0..rounds {
        runs.iter().zip(&mut times).for_each(|(run, times)| times.push(seconds(run)));
    }
    times
        .iter_mut()
        .map(|times| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1)
        .collect()
}
