//! Running a shell, and ending all that it started. A job object stands in for a process group.

use std::io::{self, ErrorKind};
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};

use win32job::{ExtendedLimitInfo, Job};
use windows_sys::Win32::System::Threading::CREATE_NEW_PROCESS_GROUP;

/// The most UTF-16 units in a command line or a variable, with the final NUL.
const LONGEST: usize = 32_767;
/// The variable with the arguments that MSYS2 leaves as they are.
const NO_CONVERSION: &str = "MSYS2_ARG_CONV_EXCL";

/// Each program splits its own command line, and the `sh` of Git for Windows expands wildcards,
/// drops apostrophes and halves backslashes as it does so. So the script and its arguments travel
/// in a variable, which arrives unchanged. It is Unicode, and cannot carry other bytes.
pub fn shell(script: &[u8], arguments: &[&[u8]]) -> io::Result<Command> {
    let mut text = String::from("unset PERMGEN_SCRIPT; set --");
    for argument in arguments {
        let argument = str::from_utf8(argument).map_err(|_| ErrorKind::InvalidData)?;
        text += &format!(" '{}'", argument.replace('\'', r"'\''"));
    }
    text += &format!("; {}", String::from_utf8_lossy(script));
    if text.encode_utf16().count() >= LONGEST {
        return Err(ErrorKind::ArgumentListTooLong.into());
    }
    let mut command = Command::new("sh");
    command.args(["-c", r#"eval "$PERMGEN_SCRIPT""#, "sh"]).env("PERMGEN_SCRIPT", text);
    // That `sh` would rewrite an element such as `--dir=/foo` as a Windows path for a native program.
    if std::env::var_os(NO_CONVERSION).is_none() {
        command.env(NO_CONVERSION, "*");
    }
    Ok(command)
}

/// The `sh` of Git for Windows reports a command's death by signal n as 128 + n, and its own as
/// 256 n. Most crashes of a native program become 127.
pub fn tells_of_death(code: i32) -> bool {
    let is_own_death = code % 256 == 0 && (1..32).contains(&(code / 256));
    (129..160).contains(&code) || is_own_death || code == 127
}

pub struct Group {
    pub leader: Child,
    /// Closing it ends every process in it, and the system closes it if this process dies.
    job: Job,
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        // A new group ignores Ctrl-C, which would otherwise look like a failing run.
        let leader = command.creation_flags(CREATE_NEW_PROCESS_GROUP).spawn()?;
        // This comes long before a shell can start anything. It fails if the shell has ended.
        let _ = job.assign_process(leader.as_raw_handle() as isize);
        Ok(Self { leader, job })
    }

    /// A process that has ended leaves nothing to reap.
    pub fn reap(&self) {}

    /// There is no request to end that every program understands.
    pub fn ask_to_end(&self) {}

    pub fn end(mut self) {
        drop(self.job);
        if self.leader.kill().is_ok() {
            let _ = self.leader.wait();
        }
    }
}
