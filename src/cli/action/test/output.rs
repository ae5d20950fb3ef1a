//! Reading a command's output as it comes, in bounded memory: its end, and the failures it names.

use std::collections::VecDeque;
use std::io::{ErrorKind, Read};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use encoding_rs::UTF_8;
use indexmap::IndexSet;
use regex::Regex;

/// How many bytes at the end of the output are kept.
const TAIL: usize = 4096;
/// A longer line is searched in pieces that overlap by this much, so only a longer match is missed.
const PIECE: usize = 64 << 10;
/// These two bound the memory of the names. A longer name is cut.
pub const MOST_NAMES: usize = 100_000;
const LONGEST_NAME: usize = 1000;

/// The control sequences of ECMA-48, and the choice of character set that `tput sgr0` adds.
static COLOUR_CODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\x1b(\[[0-?]*[ -/]*[@-~]|\(B)").expect("the pattern is valid"));

/// What one run has printed so far.
#[derive(Default)]
pub struct Printed {
    pub tail: VecDeque<u8>,
    /// In order of appearance. It stops growing once it has more than [`MOST_NAMES`].
    pub names: IndexSet<String>,
}

/// Shared by the threads that read a run's streams.
#[derive(Clone, Default)]
pub struct Transcript(Arc<Mutex<Printed>>);

impl Transcript {
    pub fn take(&self) -> Printed {
        std::mem::take(&mut self.lock())
    }

    /// Reads `stream` to its end.
    pub fn follow(&self, mut stream: impl Read, pattern: Option<&Regex>) {
        let (mut buffer, mut decoder) = (vec![0_u8; PIECE], UTF_8.new_decoder());
        let mut lines = Lines::default();
        loop {
            let bytes = match stream.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                read => &buffer[..read.unwrap_or(0)],
            };
            let (mut printed, is_last) = (self.lock(), bytes.is_empty());
            printed.keep_end(bytes);
            if let Some(pattern) = pattern {
                // A byte that is not UTF-8 becomes U+FFFD, which takes three.
                lines.open.reserve(3 * (bytes.len() + 4));
                let _ = decoder.decode_to_string(bytes, &mut lines.open, is_last);
                lines.search(pattern, is_last, &mut printed);
            }
            if is_last {
                return;
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, Printed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Printed {
    fn keep_end(&mut self, bytes: &[u8]) {
        self.tail.extend(&bytes[bytes.len().saturating_sub(TAIL)..]);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL));
    }

    /// Notes the matches in `line` that start from `from` and before `until`. Returns where the
    /// search should go on.
    fn add_names(&mut self, pattern: &Regex, line: &str, mut from: usize, until: usize) -> usize {
        while from < until
            && let Some(groups) = pattern.captures_at(line, from)
            && let whole = groups.get_match()
            && whole.start() < until
        {
            let name = groups.iter().skip(1).flatten().next().unwrap_or(whole).as_str();
            if !name.is_empty() && self.names.len() <= MOST_NAMES {
                self.names.insert(name.chars().take(LONGEST_NAME).collect());
            }
            from = whole.end().max(next_character(line, whole.start() + 1));
        }
        from.max(until)
    }
}

/// The text of one stream that is still to be searched.
#[derive(Default)]
struct Lines {
    open: String,
    /// The length of what stays of a line's earlier pieces, so that `^` cannot match after it.
    searched: usize,
}

impl Lines {
    fn search(&mut self, pattern: &Regex, is_last: bool, printed: &mut Printed) {
        if is_last {
            self.open.push('\n');
        }
        // A code that is cut in two stays in `open`, and goes once its end has come.
        let text = COLOUR_CODE.replace_all(&self.open, "");
        let mut lines = text.split(['\n', '\r']);
        let mut open = lines.next_back().unwrap_or_default();
        for line in lines {
            printed.add_names(pattern, line, std::mem::take(&mut self.searched), line.len());
        }
        if open.len() > 2 * PIECE {
            let until = next_character(open, open.len() - PIECE);
            let next = printed.add_names(pattern, open, self.searched, until);
            self.searched = open[..next].chars().next_back().map_or(0, char::len_utf8);
            open = &open[next - self.searched..];
        }
        self.open = open.to_owned();
    }
}

/// The first place from `at` on where a character starts, or the end.
fn next_character(text: &str, at: usize) -> usize {
    (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// A line without its colours, or any other control character that could upset the terminal.
pub fn harmless(line: &str) -> String {
    console::strip_ansi_codes(line).replace(|it: char| it.is_control() && it != '\t', " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives its bytes a few at a time, as a pipe may.
    struct Trickle<'a>(&'a [u8], usize);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let len = self.1.min(buffer.len());
            self.0.read(&mut buffer[..len])
        }
    }

    fn names(pattern: &str, output: &[u8], step: usize) -> Vec<String> {
        let transcript = Transcript::default();
        transcript.follow(Trickle(output, step), Some(&Regex::new(pattern).unwrap()));
        transcript.take().names.into_iter().collect()
    }

    #[test]
    fn names_do_not_depend_on_how_the_output_is_cut() {
        let output =
            b"\x1b[1;31mFAIL\x1b(B\x1b[m caf\xc3\xa9\r\nno FAIL b\n50%\rFAIL \xffc\nFAIL d";
        for step in 1..output.len() {
            assert_eq!(names(r"^FAIL (\S+)$", output, step), ["café", "\u{fffd}c", "d"]);
        }
    }

    #[test]
    fn a_name_is_the_first_group_that_took_part_or_else_the_match() {
        assert_eq!(names(r"a(\d)|b(\d)|c\d", b"a1 b2 c3 a1", 99), ["1", "2", "c3"]);
        assert_eq!(names(r"x*", "éxxé".as_bytes(), 99), ["xx"]);
    }

    #[test]
    fn a_line_without_end_is_searched_whole() {
        let line: String = (0..40_000).map(|number| format!("é<{number}> ")).collect();
        for step in [4093, PIECE] {
            let found = names(r"<(\d+)", line.as_bytes(), step);
            assert!(found.into_iter().eq((0..40_000).map(|number| number.to_string())));
            assert_eq!(names(r"^.{1,9}", line.as_bytes(), step), ["é<0> é<1>"]);
            assert_eq!(names(r"\S+ $", line.as_bytes(), step), ["é<39999> "]);
        }
    }
}
