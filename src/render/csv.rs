//! Cells of CSV (RFC 4180), and keeping a spreadsheet from running them as formulas.

use std::sync::LazyLock;

use regex::bytes::Regex;

/// The separators that a spreadsheet may expect without being told.
pub const USUAL_SEPARATORS: &[u8] = b",;\t";

/// What starts a formula, by OWASP's advice on CSV injection. [`BLANK_SIGNS`] do so too.
const SIGNS: [&str; 9] = ["=", "+", "-", "@", "\0", "＝", "＋", "－", "＠"];
const BLANK_SIGNS: &[u8] = b"\t\r\n";

/// A number with a sign, as spreadsheets write it: `-1.5`, `-1,5`, `-1,234.5`, `-1.234,5`, `-5%`.
const WRITTEN_NUMBER: &str = r"(?x-u) ^ [+-]
    ( (\d+ | [1-9]\d{0,2} (,\d{3})+) (\.\d+)? | (\d+ | [1-9]\d{0,2} (\.\d{3})+) (,\d+)? )
    ([eE] [+-]? \d+)? %? $";

/// The cell for `text` in a line that may be split at any of `separators`.
pub fn raw(text: &[u8], separators: &[u8]) -> Vec<u8> {
    if needs_quotes(text, separators) { in_quotes(text) } else { text.to_vec() }
}

fn needs_quotes(text: &[u8], separators: &[u8]) -> bool {
    text.iter().any(|byte| b"\"\r\n".contains(byte) || separators.contains(byte))
}

/// `text` between quotes, with each quote of its own doubled.
pub fn in_quotes(text: &[u8]) -> Vec<u8> {
    let mut doubled: Vec<u8> = vec![0; 2 * text.len()];
    let (_, _, len) = csv_core::quote(text, &mut doubled, b'"', b'"', true);
    [b"\"", &doubled[..len], b"\""].concat()
}

/// Keeps the cells of a line from being run as formulas, however a spreadsheet splits the line.
pub struct Guard {
    /// The separator that the line is written with.
    pub separator: u8,
    /// Each line has one cell, so its quotes hold whatever separator a spreadsheet expects.
    pub is_one_column: bool,
}

impl Guard {
    /// Like [`raw`], but with a `'` before each formula.
    pub fn cell(&self, text: &[u8], separators: &[u8]) -> Vec<u8> {
        let mut cell: Vec<u8> = Vec::new();
        let mut copied: usize = 0;
        for start in self.formulas(text) {
            cell.extend(&text[copied..start]);
            cell.push(b'\'');
            copied = start;
        }
        cell.extend(&text[copied..]);
        let hides_formula = self.hidden_formulas(text).next().is_some();
        if hides_formula { in_quotes(&cell) } else { raw(&cell, separators) }
    }

    /// The `texts` that get any `'`.
    pub fn altered<'a>(&self, texts: impl Iterator<Item = &'a [u8]>) -> Vec<&'a [u8]> {
        texts.filter(|text| !self.formulas(text).is_empty()).collect()
    }

    /// The offsets in `text` that need a `'`, in ascending order.
    fn formulas(&self, text: &[u8]) -> Vec<usize> {
        let mut starts: Vec<usize> = Vec::new();
        let starts_with_blank = text.first().is_some_and(|first| BLANK_SIGNS.contains(first));
        if starts_with_blank || (starts_with_sign(text) && !is_number(text)) {
            starts.push(0);
        }
        if !self.is_one_column {
            starts.extend(self.hidden_formulas(text));
        }
        starts
    }

    /// Where in `text` a formula starts for a spreadsheet that expects another separator. Such a
    /// spreadsheet meets the opening quote in the middle of a cell, and takes it for text. So in
    /// `b,"a;=1+1"` it finds the cells `b,"a` and `=1+1"`, and a line end cuts the text too.
    fn hidden_formulas(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        let may_cut = |byte: u8| {
            byte != self.separator && (USUAL_SEPARATORS.contains(&byte) || is_line_end(byte))
        };
        let starts = (1..text.len()).filter(move |&start| may_cut(text[start - 1]));
        starts.filter(|&start| self.is_formula_after(text[start - 1], &text[start..]))
    }

    /// Whether the cell at the start of `rest` is a formula, for a spreadsheet that has just cut
    /// the text at the byte `cut`.
    fn is_formula_after(&self, cut: u8, rest: &[u8]) -> bool {
        // Quotes are written doubled, so at the start of a cell they enclose nothing.
        let quotes = rest.iter().take_while(|&&byte| byte == b'"').count();
        let rest = &rest[quotes..];
        if !starts_with_sign(rest) {
            return false;
        }
        match rest.iter().position(|&byte| byte == cut || is_line_end(byte)) {
            Some(end) => !is_number(&rest[..end]),
            None if self.is_one_column => !is_number(rest),
            // The cell runs on into the next column, which may hold anything.
            None => true,
        }
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn starts_with_sign(text: &[u8]) -> bool {
    SIGNS.iter().any(|sign| text.starts_with(sign.as_bytes()))
}

fn is_number(text: &[u8]) -> bool {
    static WRITTEN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(WRITTEN_NUMBER).expect("the pattern is valid"));
    // Rust also reads "inf" and "nan" as numbers, which a spreadsheet does not.
    if !text.iter().all(|byte| b"0123456789+-.,eE%".contains(byte)) {
        return false;
    }
    str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok()) || WRITTEN.is_match(text)
}
