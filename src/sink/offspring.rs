//! Ending all that a child process started, on Unix.
//!
//! The child leads a process group, which one signal ends. On Linux the processes that leave the
//! group are found too: this process adopts them when their parents die.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

use rustix::process::{Pid, Signal, WaitOptions, kill_process, kill_process_group, waitpid};

pub struct Offspring {
    /// Children that a shell left to this process, such as the reader in `2> >(tee log)`.
    inherited: Vec<Pid>,
}

impl Offspring {
    pub fn adopt() -> Self {
        // Without the list of children, adopted ones could be neither ended nor reaped.
        let inherited = children();
        #[cfg(target_os = "linux")]
        if inherited.is_some() {
            let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        }
        Self { inherited: inherited.unwrap_or_default() }
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        command.process_group(0).spawn()
    }

    /// Reaps the orphans that have ended, as `init` would have.
    pub fn reap(&self, leader: &Child) {
        for orphan in self.ours().into_iter().filter(|&pid| pid != Pid::from_child(leader)) {
            let _ = waitpid(Some(orphan), WaitOptions::NOHANG);
        }
    }

    pub fn ask_to_end(&self, leader: &Child) {
        let _ = kill_process_group(Pid::from_child(leader), Signal::TERM);
    }

    pub fn end(&self, mut leader: Child) {
        let _ = kill_process_group(Pid::from_child(&leader), Signal::KILL);
        let _ = leader.kill().and_then(|()| leader.wait());
        // Each generation that dies leaves the next one to this process.
        let end = |&pid: &Pid| {
            kill_process(pid, Signal::KILL).is_ok_and(|()| {
                rustix::io::retry_on_intr(|| waitpid(Some(pid), WaitOptions::empty())).is_ok()
            })
        };
        while self.ours().into_iter().filter(end).count() > 0 {}
    }

    fn ours(&self) -> Vec<Pid> {
        let mut children = children().unwrap_or_default();
        children.retain(|pid| !self.inherited.contains(pid));
        children
    }
}

/// The children of the main thread, which is the one that adopts, if the system lists them.
fn children() -> Option<Vec<Pid>> {
    let path = format!("/proc/self/task/{}/children", std::process::id());
    let list = std::fs::read_to_string(path).ok()?;
    Some(list.split_whitespace().filter_map(|pid| Pid::from_raw(pid.parse().ok()?)).collect())
}
