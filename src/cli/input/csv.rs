//! The cells of a CSV file (RFC 4180), and one row or one column of them as elements.

use anyhow::{Result, bail, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder};

use super::list::List;
use super::white_space::trim;
use crate::cli::ending::quoted;

/// In order of precedence. A semicolon is likelier than a tab to be part of a cell's text.
const SEPARATORS: [u8; 3] = *b",\t;";

/// Where a cell is.
#[derive(Clone, Copy)]
pub struct CellPlace {
    /// The offset in the text at which the cell's row starts.
    pub row: usize,
    pub column: usize,
    /// The cell is the last of its row.
    pub is_last: bool,
}

/// The cells that are not blank, which must all be in one row or one column.
pub fn parse(text: &[u8]) -> Result<List> {
    let Splitting { separator, doubt } = splitting(text);
    let mut list = List { doubt, ..List::default() };
    let mut first: Option<CellPlace> = None;
    let mut several_rows = false;
    let mut several_columns = false;
    each_cell(text, separator, |cell, place| {
        if trim(cell).is_empty() {
            return Ok(());
        }
        let first = *first.get_or_insert(place);
        several_rows |= place.row != first.row;
        several_columns |= place.column != first.column;
        ensure!(
            !(several_rows && several_columns),
            "with the cell {} this is a table of several rows and columns, which is ambiguous. Use \
             -I table if it has a header, or -I lines for whole lines",
            quoted(cell)
        );
        if trim(cell).len() < cell.len() && list.doubt.is_none() {
            list.doubt = Some(format!(
                "the cell {} keeps the white space at its ends. CSV has no spaces round its \
                 separators",
                quoted(cell)
            ));
        }
        list.push(cell)
    })?;
    Ok(list)
}

/// Where to split a file into cells.
pub struct Splitting {
    pub separator: u8,
    /// A note if another separator may have been meant.
    pub doubt: Option<String>,
}

impl Splitting {
    pub fn surely_at(separator: u8) -> Self {
        Self { separator, doubt: None }
    }

    /// At `separator`, although the file also has `other`.
    pub fn doubtfully_at(separator: u8, other: u8) -> Self {
        let what = format!("the cells are split at {:?}, but also hold", char::from(separator));
        Self { separator, doubt: Some(doubt(&what, other)) }
    }
}

/// At the separator that is named, or else at the first of [`SEPARATORS`] that occurs.
fn splitting(text: &[u8]) -> Splitting {
    if let Some(named) = named_separator(text) {
        return Splitting::surely_at(named);
    }
    let occurs = |separator: &u8| separators_by_line(text).any(|line| line.contains(separator));
    let occurring: Vec<u8> = SEPARATORS.into_iter().filter(occurs).collect();
    match occurring[..] {
        [] => Splitting::surely_at(b','),
        [only] => Splitting::surely_at(only),
        [first, second, ..] => Splitting::doubtfully_at(first, second),
    }
}

/// The separator that a first line such as `sep=;` names, in Excel's way.
pub fn named_separator(text: &[u8]) -> Option<u8> {
    match *text {
        [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] => Some(separator),
        _ => None,
    }
}

/// The offset of the first cell, after any line that names the separator.
pub fn cells_start(text: &[u8]) -> usize {
    if named_separator(text).is_some() { "sep=;\n".len() } else { 0 }
}

/// A note that says `what`, and how to split at the `other` separator instead.
pub fn doubt(what: &str, other: u8) -> String {
    let other = char::from(other);
    let typed = if other == '\t' { " and a tab".into() } else { other.to_string() };
    format!("{what} {other:?}. To split at that, start the file with a line sep={typed}")
}

/// For each line that is not empty, the different separators that it has outside quotes.
pub fn separators_by_line(text: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mut bytes = text.iter();
    std::iter::from_fn(move || separators_of_next_line(&mut bytes))
}

/// Reads `bytes` through the next line that is not empty, and gives that line's separators.
fn separators_of_next_line(bytes: &mut std::slice::Iter<'_, u8>) -> Option<Vec<u8>> {
    let mut separators: Vec<u8> = Vec::new();
    let mut is_empty = true;
    let mut quoting = Quoting::Start;
    for &byte in bytes {
        quoting = quoting.after(byte, &SEPARATORS);
        let ends_cell = quoting == Quoting::Start;
        if ends_cell && is_line_end(byte) {
            if is_empty {
                continue;
            }
            break;
        }
        is_empty = false;
        if ends_cell && !separators.contains(&byte) {
            separators.push(byte);
        }
    }
    if is_empty { None } else { Some(separators) }
}

/// Passes on each cell of `text`, without its quotes.
pub fn each_cell(
    text: &[u8],
    separator: u8,
    mut consume: impl FnMut(&[u8], CellPlace) -> Result<()>,
) -> Result<()> {
    let start = cells_start(text);
    check_quotes(text, start, separator)?;
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    // No cell is longer than the file.
    let mut cell: Vec<u8> = vec![0; text.len() + 1];
    let mut cell_len: usize = 0;
    let mut at = start;
    let mut row = start;
    let mut column: usize = 0;
    loop {
        let (outcome, read, written) = reader.read_field(&text[at..], &mut cell[cell_len..]);
        at += read;
        cell_len += written;
        match outcome {
            ReadFieldResult::Field { record_end } => {
                consume(&cell[..cell_len], CellPlace { row, column, is_last: record_end })?;
                cell_len = 0;
                if record_end {
                    row = at;
                    column = 0;
                } else {
                    column += 1;
                }
            }
            ReadFieldResult::End => return Ok(()),
            // The last cell takes a second call, which finds no more input.
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
        }
    }
}

/// The number of the first line from `offset` on that is not empty. Lines end in LF, CRLF or CR.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    let start = offset + text[offset..].iter().take_while(|&&byte| is_line_end(byte)).count();
    let ends_line =
        |&at: &usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
    1 + (0..start).filter(ends_line).count()
}

pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Refuses a quote that is out of place. The reader accepts anything, and would silently join or
/// alter cells.
pub fn check_quotes(text: &[u8], start: usize, separator: u8) -> Result<()> {
    // The offset of the quote that opened the latest quoted cell.
    let mut opened: usize = 0;
    let mut before = Quoting::Start;
    for (at, &byte) in text.iter().enumerate().skip(start) {
        let after = before.after(byte, &[separator]);
        match (before, after) {
            (Quoting::Start, Quoting::Quoted) => opened = at,
            (Quoting::Closed, Quoting::Plain) => bail!(
                "line {}: text follows the closing quote of {}. Double each quote inside a quoted \
                 cell",
                line_at(text, opened),
                quoted(&text[opened..at])
            ),
            _ => {}
        }
        before = after;
    }
    if before == Quoting::Quoted {
        let line = line_at(text, opened);
        let unclosed = quoted(&text[opened..]);
        bail!("line {line}: the quote that opens {unclosed} is never closed. Close it");
    }
    Ok(())
}

/// Whether [`check_quotes`] accepts one `line` by itself.
pub fn has_valid_quotes(line: &[u8], separator: u8) -> bool {
    let mut at: usize = 0;
    while at < line.len() {
        let Some(len) = valid_cell_len(&line[at..], separator) else { return false };
        at += len + 1;
    }
    true
}

/// The length of the cell that starts `text`, with its quotes, unless those are out of place.
pub fn valid_cell_len(text: &[u8], separator: u8) -> Option<usize> {
    let mut before = Quoting::Start;
    for (at, &byte) in text.iter().enumerate() {
        let after = before.after(byte, &[separator]);
        match (before, after) {
            (_, Quoting::Start) => return Some(at),
            (Quoting::Closed, Quoting::Plain) => return None,
            _ => before = after,
        }
    }
    if before == Quoting::Quoted { None } else { Some(text.len()) }
}

/// Where in a cell some text ends.
#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    /// The next byte is the first of a cell.
    Start,
    /// Inside a cell that has no quotes round it.
    Plain,
    /// Inside a cell that opened with a quote.
    Quoted,
    /// After a quote that ends the cell, unless a second quote follows.
    Closed,
}

impl Quoting {
    /// The state after one more `byte`. Only a quote at the start of a cell opens anything.
    fn after(self, byte: u8, separators: &[u8]) -> Self {
        match (self, byte) {
            (Self::Quoted, b'"') => Self::Closed,
            (Self::Quoted, _) | (Self::Start | Self::Closed, b'"') => Self::Quoted,
            _ if is_line_end(byte) || separators.contains(&byte) => Self::Start,
            _ => Self::Plain,
        }
    }
}
