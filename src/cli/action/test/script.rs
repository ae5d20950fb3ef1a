//! The text of the command, and how a row reaches it.
//!
//! Elements are arguments of the shell or lines of a file, and never part of the text. Adding
//! `"$@"` to a text that mentions neither is safe only after one simple command: in
//! `check | tee log` it would name files for `tee` to overwrite, and after `MODE=1` it would run
//! the first element.

use std::ffi::OsStr;

use anyhow::{Result, anyhow, ensure};

use crate::cli::ending::quoted;
use crate::render::shell_word;

/// The variable that names a file with the row.
pub const ROW_FILE: &str = "PERMGEN_ROW";
const MENTIONS: [&[u8]; 4] = [b"$@", b"$*", b"${@", b"${*"];
/// That variable as `cmd` and PowerShell spell it.
const MISSPELLINGS: [&str; 2] = ["%PERMGEN_ROW%", "$env:PERMGEN_ROW"];
/// Words that start something other than a simple command, or read their arguments as code.
const KEYWORDS: [&str; 8] = ["!", "{", "case", "for", "if", "until", "while", "eval"];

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
        let (takes_arguments, takes_file) = mentions(command);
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
        let plain = (!command.contains(&b'$')).then(|| command.to_vec());
        Ok(Self { text: [command, b" \"$@\""].concat(), takes_arguments: true, takes_file, plain })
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
        line.extend([b"sh -c ", &shell_word(&self.text)[..]].concat());
        if self.takes_arguments {
            line.extend([b" sh ", row].concat());
        }
        line
    }
}

/// Whether `command` mentions the arguments, and whether the file. Comments do not count.
///
/// Nor do arguments in single quotes: in `sh -c 'check "$@"' sh` they are those of the inner shell,
/// which would get no elements, and every row would pass. The variable does reach inner programs.
fn mentions(command: &[u8]) -> (bool, bool) {
    let quotes_are_read_again = command.split(u8::is_ascii_whitespace).any(|word| word == b"eval");
    let (mut at, mut in_double_quotes, mut has_arguments) = (0, false, false);
    let mut uncommented: Vec<u8> = Vec::new();
    while let Some(rest @ [byte, after @ ..]) = command.get(at..) {
        has_arguments |= MENTIONS.iter().any(|mention| rest.starts_with(mention));
        let up_to = |end: u8| after.iter().position(|&byte| byte == end).unwrap_or(after.len()) + 2;
        let len = match byte {
            _ if quotes_are_read_again => 1,
            b'\\' => 2,
            b'\'' if !in_double_quotes => up_to(b'\''),
            b'#' if !in_double_quotes && (at == 0 || command[at - 1].is_ascii_whitespace()) => {
                at += up_to(b'\n');
                continue;
            }
            _ => {
                in_double_quotes ^= *byte == b'"';
                1
            }
        };
        uncommented.extend(rest.iter().take(len));
        at += len;
    }
    let mut names = uncommented.split(|&byte| !is_in_name(byte));
    (has_arguments, names.any(|name| name == ROW_FILE.as_bytes()))
}

/// A simple command is assignments, redirections and words, of which the first names a program.
fn check_simple(mut rest: &[u8]) -> Result<(), &'static str> {
    let (mut has_program, mut awaits_file) = (false, false);
    while !rest.is_empty() {
        let len = match rest {
            [b' ' | b'\t', ..] => 1,
            [b'#', ..] => return Err("has a comment"),
            [b'<', b'<', ..] => return Err("has a here-document"),
            [b'|' | b'&' | b';' | b'\n' | b'(' | b')', ..] => {
                return Err("is more than one simple command");
            }
            [b'<' | b'>', after @ ..] => {
                awaits_file = true;
                1 + usize::from(matches!(after, [b'&' | b'|' | b'>', ..]))
            }
            [b'\\', b'\n', ..] => 2,
            _ => {
                let len = span(rest, b" \t\n|&;()<>", 0).ok_or("leaves a quote or bracket open")?;
                let (word, after) = rest.split_at(len);
                let is_descriptor =
                    word.iter().all(u8::is_ascii_digit) && matches!(after, [b'<' | b'>', ..]);
                let is_file = std::mem::take(&mut awaits_file);
                if !(has_program || is_file || is_descriptor || is_assignment(word)) {
                    if KEYWORDS.iter().any(|keyword| keyword.as_bytes() == word) {
                        return Err("starts with a word that is special to the shell");
                    }
                    has_program = true;
                }
                len
            }
        };
        rest = &rest[len..];
    }
    match (awaits_file, has_program) {
        (true, _) => Err("ends in a redirection"),
        (_, false) => Err("names no program"),
        _ => Ok(()),
    }
}

/// The length of `text` up to the first of `ends` that is not quoted or inside a substitution. It
/// is `None` if one of those is left open, or if they nest absurdly deep.
fn span(text: &[u8], ends: &[u8], depth: usize) -> Option<usize> {
    let (mut at, in_quotes) = (0, ends == b"\"");
    while at < text.len() && !ends.contains(&text[at]) {
        let enclosed = |opener: usize, closer: &[u8]| {
            let inside = text.get(at + opener..).filter(|_| depth < 100)?;
            Some(opener + span(inside, closer, depth + 1)? + 1)
        };
        at += match &text[at..] {
            [b'\\', ..] => 2,
            [b'\'', rest @ ..] if !in_quotes => 2 + rest.iter().position(|&byte| byte == b'\'')?,
            [b'"', ..] => enclosed(1, b"\"")?,
            [b'`', ..] => enclosed(1, b"`")?,
            [b'$', b'{', ..] => enclosed(2, b"}")?,
            [b'$', b'(', ..] => enclosed(2, b")")?,
            [b'(', ..] if ends == b")" => enclosed(1, b")")?,
            _ => 1,
        };
    }
    (at <= text.len()).then_some(at)
}

fn is_assignment(word: &[u8]) -> bool {
    word.iter().find(|&&byte| !is_in_name(byte)) == Some(&b'=')
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
