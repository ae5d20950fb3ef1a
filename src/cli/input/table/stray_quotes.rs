//! Mending a table whose quotes are not those of CSV, as many programs export it.
//!
//! ```text
//! title,artist                     title,artist
//! "Song","Ann "Ace" Lee"    ──►    "Song","Ann ""Ace"" Lee"
//! "T" Song,Bob                     """T"" Song",Bob
//! ```
//!
//! Each line is mended by itself, and stays one line. So no record is merged or dropped, and lines
//! keep their numbers. A table is refused if a cell of it may go on in the next line.

use std::ops::Range;

use anyhow::Result;
use itertools::Itertools;
use memchr::memmem;

use super::records::{self, Record};
use crate::cli::ending::quoted;
use crate::cli::input::csv;
use crate::cli::input::white_space::trim;
use crate::render::in_quotes;

/// A table as valid CSV, and a note on what was changed.
pub struct Mended {
    pub text: Vec<u8>,
    pub note: String,
}

/// The mended table, or `None` if `text` is valid CSV already.
pub fn mend(text: &[u8], separator: u8) -> Result<Option<Mended>> {
    let Err(first_fault) = csv::check_quotes(text, csv::cells_start(text), separator) else {
        return Ok(None);
    };
    let source = Source { text, separator };
    let Some(header) = source.header() else { return Err(first_fault) };
    if source.has_no_quoting(&header) {
        return Ok(Some(source.with_quotes_as_text()));
    }
    match source.with_stray_quotes_as_text(header.cell_count()) {
        Ok(mended) => Ok(Some(mended)),
        Err(Unclear { line_start }) => {
            // Earlier faults could be mended, so the message is about this line if possible.
            csv::check_quotes(text, line_start, separator)?;
            Err(first_fault)
        }
    }
}

/// A line that cannot be mended, as it is not clear where its cells end.
struct Unclear {
    line_start: usize,
}

/// Where a *stray* cell is taken to end. Such a cell opens with a quote, but is not CSV.
#[derive(Clone, Copy)]
enum Ending {
    /// At the next separator: `"T" Song`.
    Separator,
    /// At the next quote before a separator: `"Ann "Ace" Lee, Bob"`.
    Quote,
    /// Like `Quote`, but no space may follow the separator: `"No. 9 "Choral", Op. 125"`.
    QuoteWithoutSpace,
}

/// One way to cut a line into cells.
#[derive(Default, PartialEq)]
struct Reading {
    /// The line as valid CSV.
    line: Vec<u8>,
    cells: usize,
    /// The text of the first stray cell.
    first_stray: Option<Vec<u8>>,
}

/// The text of a table that is not valid CSV.
struct Source<'a> {
    text: &'a [u8],
    separator: u8,
}

impl Source<'_> {
    /// Where each line is, without its end. Blank lines are left out.
    fn lines(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = memchr::memchr2_iter(b'\r', b'\n', self.text).chain([self.text.len()]);
        let starts = [0].into_iter().chain(ends.clone().map(|end| end + 1));
        let lines = starts.zip(ends).map(|(start, end)| start..end);
        lines.filter(|line| !trim(&self.text[line.clone()]).is_empty())
    }

    fn is_csv(&self, line: &Range<usize>) -> bool {
        csv::has_valid_quotes(&self.text[line.clone()], self.separator)
    }

    /// The header, which must come before the first line that is not CSV.
    fn header(&self) -> Option<Record> {
        let first_stray = self.lines().find(|line| !self.is_csv(line))?;
        let records = records::read(&self.text[..first_stray.start], self.separator).ok()?;
        let titles = records::titles(&records);
        records.into_iter().nth(titles)
    }

    /// Whether the table has tabs and no quoting at all, as iTunes writes it. Then the header has
    /// no quote, the tabs alone cut each line with a quote rightly, and no cell doubles a quote.
    fn has_no_quoting(&self, header: &Record) -> bool {
        let Self { text, separator } = *self;
        let Some(first_quote) = memchr::memchr(b'"', text) else { return false };
        let is_below_header = csv::line_at(text, first_quote) > csv::line_at(text, header.offset);
        if separator != b'\t' || !is_below_header {
            return false;
        }
        let has_doubled_quote = |cell: &[u8]| match cell {
            [b'"', inside @ .., b'"'] => {
                inside.contains(&b'"') && csv::has_valid_quotes(cell, separator)
            }
            _ => false,
        };
        let width = header.cell_count();
        let lines = self.lines().map(|line| &text[line]);
        lines.filter(|line| line.contains(&b'"')).all(|line| {
            let cells = || line.split(|&byte| byte == separator);
            cells().count() == width && !cells().any(has_doubled_quote)
        })
    }

    fn with_quotes_as_text(&self) -> Mended {
        let ends_cell = |byte: &u8| b"\t\r\n".contains(byte);
        let mut text: Vec<u8> = Vec::new();
        for cell_and_end in self.text.split_inclusive(ends_cell) {
            let len = cell_and_end.iter().position(ends_cell).unwrap_or(cell_and_end.len());
            let (cell, end) = cell_and_end.split_at(len);
            if cell.contains(&b'"') {
                text.extend(in_quotes(cell));
            } else {
                text.extend(cell);
            }
            text.extend(end);
        }
        let note = "the table has tabs and no CSV quoting, so all its quotes are read as text";
        Mended { text, note: note.to_owned() }
    }

    /// Mends each line that is not CSV into `width` cells.
    fn with_stray_quotes_as_text(&self, width: usize) -> Result<Mended, Unclear> {
        let mut text: Vec<u8> = Vec::new();
        let mut copied: usize = 0;
        let mut note = String::new();
        let mut mended_lines: usize = 0;
        let mut lines = self.lines().peekable();
        while let Some(line) = lines.next() {
            if self.is_csv(&line) {
                continue;
            }
            let unclear = Unclear { line_start: line.start };
            let Some(reading) = self.plain_reading(&line, width) else { return Err(unclear) };
            if lines.peek().is_some_and(|next| self.may_go_on(&line, next, width)) {
                return Err(unclear);
            }
            if mended_lines == 0 {
                let number = csv::line_at(self.text, line.start);
                let cell = quoted(&reading.first_stray.unwrap_or_default());
                note = format!("line {number} has a stray quote, so its cell is read as {cell}");
            }
            mended_lines += 1;
            text.extend(&self.text[copied..line.start]);
            text.extend(reading.line);
            copied = line.end;
        }
        text.extend(&self.text[copied..]);
        if mended_lines > 1 {
            note += &format!(". In all, {mended_lines} lines are read that way");
        }
        Ok(Mended { text, note })
    }

    /// Whether the `next` line may be the rest of a cell: `line` leaves a quote open, and `next`
    /// is no whole record.
    fn may_go_on(&self, line: &Range<usize>, next: &Range<usize>, width: usize) -> bool {
        let quotes = memchr::memchr_iter(b'"', &self.text[line.clone()]).count();
        !quotes.is_multiple_of(2) && self.plain_reading(next, width).is_none()
    }

    /// The reading of `line` that has `width` cells, if there is just one.
    fn plain_reading(&self, line: &Range<usize>, width: usize) -> Option<Reading> {
        let endings = [Ending::Separator, Ending::Quote, Ending::QuoteWithoutSpace];
        let readings = endings.into_iter().filter_map(|ending| self.reading(line, ending));
        readings.filter(|reading| reading.cells == width).all_equal_value().ok()
    }

    /// The cells of `line`, if each stray one has this `ending`, and no valid one runs past the
    /// line.
    fn reading(&self, line: &Range<usize>, ending: Ending) -> Option<Reading> {
        let mut reading = Reading::default();
        let mut at = line.start;
        loop {
            let rest = &self.text[at..line.end];
            if let Some(len) = csv::valid_cell_len(&self.text[at..], self.separator) {
                if len > rest.len() {
                    return None;
                }
                reading.line.extend(&rest[..len]);
                at += len;
            } else {
                let len = self.stray_cell_len(rest, ending)?;
                let cell = stray_cell_text(&rest[..len]);
                reading.line.extend(in_quotes(&cell));
                reading.first_stray.get_or_insert(cell);
                at += len;
            }
            reading.cells += 1;
            if at == line.end {
                return Some(reading);
            }
            reading.line.push(self.separator);
            at += 1;
        }
    }

    /// The length of the stray cell that starts the `rest` of a line, if it has this `ending`.
    fn stray_cell_len(&self, rest: &[u8], ending: Ending) -> Option<usize> {
        let mut ends = memchr::memchr_iter(self.separator, rest).chain([rest.len()]);
        let follows_quote = |&end: &usize| end > 1 && rest[end - 1] == b'"';
        let precedes_space = |&end: &usize| rest.get(end + 1) == Some(&b' ');
        let len = match ending {
            Ending::Separator => ends.next()?,
            Ending::Quote => ends.find(follows_quote)?,
            Ending::QuoteWithoutSpace => {
                ends.find(|end| follows_quote(end) && !precedes_space(end))?
            }
        };
        // A quote after a separator opens another cell, which this one must not swallow.
        let swallows_cell = memmem::find(&rest[..len], &[self.separator, b'"']).is_some();
        if swallows_cell { None } else { Some(len) }
    }
}

/// The text of a stray cell. Quotes at both its ends are taken as quoting, and inside those `\"`
/// is a quote.
fn stray_cell_text(cell: &[u8]) -> Vec<u8> {
    let [b'"', inside @ .., b'"'] = cell.trim_ascii_end() else { return cell.to_vec() };
    let is_escape = |at: usize| inside[at..].starts_with(br#"\""#);
    (0..inside.len()).filter(|&at| !is_escape(at)).map(|at| inside[at]).collect()
}
