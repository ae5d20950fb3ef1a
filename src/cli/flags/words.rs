//! Telling the elements on a command line from the flags and their values.
//!
//! Clap takes `-1.5` for a number but not `-.5` or `-1e-5`, and does not say whether it met a `--`.
//! So the elements are picked out here, and handed to clap behind a `--`.

use std::ffi::{OsStr, OsString};

use clap::{Arg, Command};

/// An element that directly follows a flag and that flag's values.
#[derive(Clone, Copy)]
pub struct AfterFlag {
    /// The position in [`Words::flags`].
    pub flag: usize,
    /// The position in [`Words::elements`].
    pub element: usize,
}

/// The words of a command line, sorted into flags and elements.
#[derive(Default)]
pub struct Words {
    /// Each flag as it was typed, then its values.
    pub flags: Vec<Vec<OsString>>,
    pub after_flags: Vec<AfterFlag>,
    pub elements: Vec<OsString>,
    /// A `--` ended the flags.
    pub has_dashes: bool,
    /// The line ends before the last flag has its values.
    is_cut_short: bool,
}

impl Words {
    /// Sorts the words that follow the program's name.
    pub fn sort(mut words: impl Iterator<Item = OsString>, command: &Command) -> Self {
        let mut sorted = Self::default();
        let mut last_flag: Option<usize> = None;
        while let Some(word) = words.next() {
            if word == "--" {
                sorted.has_dashes = true;
                sorted.elements.extend(&mut words);
            } else if is_flag(word.as_encoded_bytes()) {
                let values = values_after(&word, command);
                let mut flag: Vec<OsString> = vec![word];
                flag.extend(words.by_ref().take(values));
                sorted.is_cut_short = flag.len() <= values;
                last_flag = Some(sorted.flags.len());
                sorted.flags.push(flag);
            } else {
                if let Some(flag) = last_flag {
                    sorted.after_flags.push(AfterFlag { flag, element: sorted.elements.len() });
                }
                last_flag = None;
                sorted.elements.push(word);
            }
        }
        sorted
    }

    /// The same command line, in a form that clap cannot misread.
    pub fn for_clap(&self) -> Vec<&OsStr> {
        let mut line = vec![OsStr::new("permgen")];
        line.extend(self.flags.iter().flatten().map(OsString::as_os_str));
        // A flag that still lacks a value would take the `--` for it.
        if !self.elements.is_empty() && !self.is_cut_short {
            line.push(OsStr::new("--"));
            line.extend(self.elements.iter().map(OsString::as_os_str));
        }
        line
    }
}

/// Whether `word` starts with a dash, and is neither a lone dash nor a negative number.
fn is_flag(word: &[u8]) -> bool {
    match word {
        [b'-', b'0'..=b'9', rest @ ..] | [b'-', b'.', b'0'..=b'9', rest @ ..] => {
            !rest.iter().all(|byte| b"0123456789.,_/eE+-".contains(byte))
        }
        _ => word.len() > 1 && word[0] == b'-',
    }
}

/// How many of the following words belong to `flag`.
fn values_after(flag: &OsStr, command: &Command) -> usize {
    let values_of = |arg: &Arg| arg.get_num_args().map_or(0, |values| values.min_values());
    let flag = flag.to_string_lossy();
    if let Some(long) = flag.strip_prefix("--") {
        let arg = command.get_arguments().find(|arg| arg.get_long() == Some(long));
        return arg.map_or(0, values_of);
    }
    // In a bundle such as `-un5`, the first letter that takes a value takes the rest of the word.
    // Only if nothing is left of the word does that letter take the next word.
    for (at, letter) in flag.char_indices().skip(1) {
        let arg = command.get_arguments().find(|arg| arg.get_short() == Some(letter));
        let values = arg.map_or(0, values_of);
        if values > 0 {
            let is_last_letter = at + letter.len_utf8() == flag.len();
            return if is_last_letter { values } else { 0 };
        }
    }
    0
}
