//! The first line in which two outputs differ. Outputs and their lines may be of any length.

use std::io::{self, BufRead, Read};

use crate::cli::escapes::visible;

/// How many bytes of a line are shown on each side of the first byte that differs.
const CONTEXT: usize = 100;

#[derive(Debug, PartialEq)]
pub struct Difference {
    /// From 1.
    pub line: u64,
    /// That line of each output, fit for a terminal.
    pub texts: [String; 2],
}

/// `None` if the outputs are the same.
pub fn first_difference(
    mut one: impl BufRead,
    mut other: impl BufRead,
) -> io::Result<Option<Difference>> {
    let mut shared = Shared { line: 1, start: Vec::new(), is_cut: false };
    loop {
        let (ones, others) = (one.fill_buf()?, other.fill_buf()?);
        if ones.is_empty() && others.is_empty() {
            return Ok(None);
        }
        let alike = ones.iter().zip(others).take_while(|(a, b)| a == b).count();
        if alike == 0 {
            let texts = [shared.whole_line(one)?, shared.whole_line(other)?];
            return Ok(Some(Difference { line: shared.line, texts }));
        }
        shared.add(&ones[..alike]);
        one.consume(alike);
        other.consume(alike);
    }
}

/// How far two outputs are known to be the same.
struct Shared {
    line: u64,
    /// The current line so far, or its last [`CONTEXT`] bytes if it `is_cut`.
    start: Vec<u8>,
    is_cut: bool,
}

impl Shared {
    fn add(&mut self, mut bytes: &[u8]) {
        if let Some(last_newline) = memchr::memrchr(b'\n', bytes) {
            self.line += memchr::memchr_iter(b'\n', bytes).count() as u64;
            self.start.clear();
            self.is_cut = false;
            bytes = &bytes[last_newline + 1..];
        }
        self.start.extend(bytes);
        let excess = self.start.len().saturating_sub(CONTEXT);
        self.start.drain(..excess);
        self.is_cut |= excess > 0;
    }

    /// The current line, as it goes on in the `rest` of one output.
    fn whole_line(&self, rest: impl BufRead) -> io::Result<String> {
        let mut end: Vec<u8> = Vec::new();
        Read::take(rest, CONTEXT as u64).read_until(b'\n', &mut end)?;
        if self.start.is_empty() && end.is_empty() {
            return Ok("(the output has ended)".into());
        }
        let before = if self.is_cut { "..." } else { "" };
        let (end, after) = match end.strip_suffix(b"\n") {
            Some(end) if [&self.start, end].concat().ends_with(b" ") => (end, "(ends in a space)"),
            Some(end) => (end, ""),
            None if end.is_empty() => (&end[..], " (the output ends here)"),
            None if end.len() == CONTEXT => (&end[..], "..."),
            None => (&end[..], ""),
        };
        Ok(format!("{before}{}{after}", visible(&[&self.start, end].concat())))
    }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    fn check(one: &[u8], other: &[u8], line: u64, texts: [&str; 2]) {
        for (a, b) in [(1, 1), (2, 7), (4096, 3)] {
            let found = first_difference(
                BufReader::with_capacity(a, one),
                BufReader::with_capacity(b, other),
            );
            assert_eq!(found.unwrap(), Some(Difference { line, texts: texts.map(String::from) }));
        }
    }

    #[test]
    fn the_line_is_found_however_the_outputs_are_read() {
        assert_eq!(first_difference(&b"a\nb"[..], &b"a\nb"[..]).unwrap(), None);
        check(b"a\nb 1\nc\n", b"a\nb 2\nd\n", 2, ["b 1", "b 2"]);
        check(b"a\n", b"a\n\n", 2, ["(the output has ended)", ""]);
        check(b"a \n", b"a\n", 1, ["a (ends in a space)", "a"]);
        check(b"a", b"a\n", 1, ["a (the output ends here)", "a"]);
        check("é\x1b[1m\r\n".as_bytes(), b"\xc3\xff\n", 1, [r"é\u{1b}[1m\r", r"\xc3\xff"]);
    }

    #[test]
    fn a_long_line_is_shown_round_the_difference() {
        let line = |middle, side| format!("{0}{middle}{0}", "x".repeat(side));
        let shown = |middle| format!("...{}...", &line(middle, CONTEXT)[..2 * CONTEXT]);
        let (one, other) = (line('1', 5000), line('2', 5000));
        check(one.as_bytes(), other.as_bytes(), 1, [&shown('1'), &shown('2')]);
    }
}
