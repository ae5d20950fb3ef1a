//! Finding the names of failures in a stream, line by line.

use std::sync::LazyLock;

use encoding_rs::{Decoder, UTF_8};
use indexmap::IndexSet;
use regex::Regex;

/// A longer line is searched in pieces that overlap by this much, so only a longer match is missed.
const PIECE: usize = 64 << 10;
/// These two bound the memory of the names. A longer name is cut.
pub const MOST_NAMES: usize = 100_000;
const LONGEST_NAME: usize = 1000;

/// The control sequences of ECMA-48, and the choice of character set that `tput sgr0` adds.
static COLOUR_CODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\x1b(\[[0-?]*[ -/]*[@-~]|\(B)").expect("the pattern is valid"));

/// The failures that one run has named so far.
#[derive(Default)]
pub struct FailureNames {
    /// In order of appearance. It stops growing once it has more than [`MOST_NAMES`].
    different: IndexSet<String>,
    matches: usize,
}

impl FailureNames {
    pub fn take(&mut self) -> IndexSet<String> {
        std::mem::take(&mut self.different)
    }

    /// Whether `number` is that of the failures, with or without those that share a name.
    pub fn amount_to(&self, number: usize) -> bool {
        number == self.matches || number == self.different.len()
    }

    /// Notes the matches in `line` that start from `from` and before `until`. Returns where the
    /// search should go on.
    fn add(&mut self, pattern: &Regex, line: &str, mut from: usize, until: usize) -> usize {
        while from < until {
            let Some(groups) = pattern.captures_at(line, from) else { break };
            let whole = groups.get_match();
            if whole.start() >= until {
                break;
            }
            let first_group = groups.iter().skip(1).flatten().next();
            let name = first_group.unwrap_or(whole).as_str();
            if !name.is_empty() && self.different.len() <= MOST_NAMES {
                self.different.insert(name.chars().take(LONGEST_NAME).collect());
                self.matches += 1;
            }
            // An empty match must not be found again.
            from = whole.end().max(next_character(line, whole.start() + 1));
        }
        from.max(until)
    }
}

/// The search of one stream.
pub struct Scanner {
    decoder: Decoder,
    /// The text of the line that has not yet ended.
    open_line: String,
    /// Where in `open_line` the search goes on. Of a long line's searched pieces one character
    /// stays before this place, so that `^` cannot match here.
    resume_at: usize,
}

impl Scanner {
    pub fn new() -> Self {
        Self { decoder: UTF_8.new_decoder(), open_line: String::new(), resume_at: 0 }
    }

    /// Searches the next `bytes` of the stream. No bytes mean that the stream has ended.
    pub fn scan(&mut self, bytes: &[u8], pattern: &Regex, names: &mut FailureNames) {
        let is_last = bytes.is_empty();
        // A byte that is not UTF-8 becomes U+FFFD, which takes three.
        self.open_line.reserve(3 * (bytes.len() + 4));
        let _ = self.decoder.decode_to_string(bytes, &mut self.open_line, is_last);
        if is_last {
            self.open_line.push('\n');
        }

        // A colour code that is cut in two stays in the open line, and goes once its end has come.
        let text = COLOUR_CODE.replace_all(&self.open_line, "");
        let mut lines = text.split(['\n', '\r']);
        let mut open_line = lines.next_back().unwrap_or_default();
        for line in lines {
            names.add(pattern, line, self.resume_at, line.len());
            self.resume_at = 0;
        }
        if open_line.len() > 2 * PIECE {
            let until = next_character(open_line, open_line.len() - PIECE);
            let searched = names.add(pattern, open_line, self.resume_at, until);
            let last_searched = open_line[..searched].chars().next_back();
            self.resume_at = last_searched.map_or(0, char::len_utf8);
            open_line = &open_line[searched - self.resume_at..];
        }
        self.open_line = open_line.to_owned();
    }
}

/// The first place from `at` on where a character starts, or the end.
fn next_character(text: &str, at: usize) -> usize {
    (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The output comes `step` bytes at a time, as from a pipe.
    fn names(pattern: &str, output: &[u8], step: usize) -> Vec<String> {
        let (mut scanner, mut names) = (Scanner::new(), FailureNames::default());
        let pattern = Regex::new(pattern).unwrap();
        for bytes in output.chunks(step).chain([&[][..]]) {
            scanner.scan(bytes, &pattern, &mut names);
        }
        names.take().into_iter().collect()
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
