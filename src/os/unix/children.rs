//! Running a shell, and ending all that it started.
//!
//! The child leads a process group, which one signal ends. On Linux the processes that leave the
//! group are found too: this process adopts them when their parents die.

use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use rustix::process::{Pid, Signal, WaitOptions, kill_process, kill_process_group, waitpid};

use super::signals;

/// `sh`, set to run `script` with `arguments` as its `"$@"`.
pub fn shell(script: &[u8], arguments: &[&[u8]]) -> io::Result<Command> {
    let mut command = Command::new("sh");
    // The word after the script is the shell's `$0`.
    command.args(["-c", "--"]).arg(OsStr::from_bytes(script)).arg("sh");
    command.args(arguments.iter().map(|argument| OsStr::from_bytes(argument)));
    // SAFETY: the function calls only `sigaction` and reads an atomic, which a forked child may.
    unsafe { command.pre_exec(signals::ignore_as_at_start) };
    Ok(command)
}

/// Whether the shell's exit `code` may mean that its command died by signal n, as 128 + n does.
pub fn tells_of_death(code: i32) -> bool {
    (129..160).contains(&code)
}

/// A child and all its descendants.
pub struct Group {
    pub leader: Child,
    /// Children that this process had already, such as the reader in `2> >(tee log)`.
    inherited: Vec<Pid>,
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // Without the list of children, adopted ones could be neither ended nor reaped.
        let inherited = children();
        #[cfg(target_os = "linux")]
        if inherited.is_some() {
            let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        }
        let leader = command.process_group(0).spawn()?;
        Ok(Self { leader, inherited: inherited.unwrap_or_default() })
    }

    /// Reaps the orphans that have ended, as `init` would have.
    pub fn reap(&self) {
        for orphan in self.ours().into_iter().filter(|&pid| pid != Pid::from_child(&self.leader)) {
            let _ = waitpid(Some(orphan), WaitOptions::NOHANG);
        }
    }

    pub fn ask_to_end(&self) {
        let _ = kill_process_group(Pid::from_child(&self.leader), Signal::TERM);
    }

    pub fn end(mut self) {
        let _ = kill_process_group(Pid::from_child(&self.leader), Signal::KILL);
        if self.leader.kill().is_ok() {
            let _ = self.leader.wait();
        }
        // Each generation that dies leaves the next one to this process.
        let mut has_ended_some = true;
        while has_ended_some {
            has_ended_some = false;
            for orphan in self.ours() {
                has_ended_some |= kill_and_reap(orphan).is_ok();
            }
        }
    }

    /// The children that the command has left to this process, and the leader until it is reaped.
    fn ours(&self) -> Vec<Pid> {
        let mut children = children().unwrap_or_default();
        children.retain(|pid| !self.inherited.contains(pid));
        children
    }
}

fn kill_and_reap(pid: Pid) -> io::Result<()> {
    kill_process(pid, Signal::KILL)?;
    rustix::io::retry_on_intr(|| waitpid(Some(pid), WaitOptions::empty()))?;
    Ok(())
}

/// The children of the main thread, which is the one that adopts, if the system lists them.
fn children() -> Option<Vec<Pid>> {
    let path = format!("/proc/self/task/{}/children", std::process::id());
    let list = std::fs::read_to_string(path).ok()?;
    Some(list.split_whitespace().filter_map(|pid| Pid::from_raw(pid.parse().ok()?)).collect())
}
