//! The text of the command, and how a row reaches it.
//!
//! Elements are arguments of the shell or lines of a file, and never part of the text. Adding
//! `"$@"` to a text that mentions neither is safe only after one simple command: in
//! `check | tee log` it would name files for `tee` to overwrite, and after `MODE=1` it would run
//! the first element.

use std::ffi::OsStr;

use anyhow::{Result, anyhow, ensure};

use super::syntax::{Mentions, check_simple, mentions};
use crate::cli::ending::quoted;
use crate::cli::escapes::{inert_word, is_inert};

/// The variable that names a file with the row.
pub const ROW_FILE: &str = "PERMGEN_ROW";
/// That variable as `cmd` and PowerShell spell it.
const MISSPELLINGS: [&str; 2] = ["%PERMGEN_ROW%", "$env:PERMGEN_ROW"];

pub struct Script {
    /// What `sh -c` is given.
    pub text: Vec<u8>,
    pub takes_arguments: bool,
    pub takes_file: bool,
    /// The command, if writing a row after it does the same.
    plain: Option<Vec<u8>>,
}

impl Script {
    pub fn new(command: &OsStr) -> Result<Self> {
        // `sh` would not expand these, so every run would be the same whatever its row.
        ensure!(
            !MISSPELLINGS.iter().any(|name| command.to_string_lossy().contains(name)),
            "sh runs the command of --test on every system, so write \"${ROW_FILE}\" for the file"
        );
        let command = command.as_encoded_bytes();
        let Mentions { arguments: takes_arguments, variable: takes_file } =
            mentions(command, ROW_FILE);
        if takes_arguments || takes_file {
            return Ok(Self { text: command.to_vec(), takes_arguments, takes_file, plain: None });
        }
        let command = command.trim_ascii();
        ensure!(!command.is_empty(), "--test needs a command, such as --test 'pytest -q'");
        check_simple(command).map_err(|fault| {
            anyhow!(
                "--test {} {fault}, so the row cannot be added to its end. Write \"$@\" where the \
                 elements go, as in --test 'check \"$@\" | tee log'",
                quoted(command)
            )
        })?;
        let is_plain = !command.contains(&b'$') && is_inert(command);
        let plain = is_plain.then(|| command.to_vec());
        Ok(Self { text: [command, b" \"$@\""].concat(), takes_arguments: true, takes_file, plain })
    }

    /// Whether each element is an argument of its own, as it is in `"$@"`.
    pub fn keeps_elements_whole(&self) -> bool {
        memchr::memmem::find(&self.text, b"\"$@\"").is_some()
    }

    /// The flag `--test` for a message, with the user's command if that is short and plain, and
    /// with `ending` in place of the row.
    pub fn example(&self, ending: &str) -> String {
        let plain = self.plain.as_deref().filter(|command| command.len() <= 60);
        let command = [plain.unwrap_or(b"COMMAND"), b" ", ending.as_bytes()].concat();
        format!("--test {}", inert_word(&command))
    }

    /// What to type to run it on `row`, which is already quoted.
    pub fn line(&self, row: &[u8]) -> Vec<u8> {
        if let Some(command) = &self.plain {
            return [command, &b" "[..], row].concat();
        }
        let mut line: Vec<u8> = Vec::new();
        if self.takes_file {
            line.extend(format!("export {ROW_FILE}=\"$(mktemp)\"; printf '%s\\n' ").bytes());
            line.extend([row, format!(" >\"${ROW_FILE}\"; ").as_bytes()].concat());
        }
        line.extend(format!("sh -c {}", inert_word(&self.text)).bytes());
        if self.takes_arguments {
            line.extend([b" sh ", row].concat());
        }
        line
    }
}
