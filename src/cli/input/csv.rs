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
pub struct Place {
    /// The offset in the text at which its row starts.
    pub row: usize,
    pub column: usize,
    pub is_last: bool,
}

pub fn parse(text: &[u8]) -> Result<List> {
    let (named, start) = named_separator(text);
    let occurs = |separator: &u8| separators_by_line(text).any(|has| has.contains(separator));
    let used: Vec<u8> =
        named.map_or_else(|| SEPARATORS.into_iter().filter(occurs).collect(), |named| vec![named]);
    let separator = used.first().copied().unwrap_or(b',');
    let split = format!("the cells are split at {:?}, but also hold", char::from(separator));
    let mut list =
        List { doubt: used.get(1).map(|&other| doubt(&split, other)), ..List::default() };
    let (mut first, mut several_rows, mut several_columns) = (None, false, false);
    each_cell(text, start, separator, |cell, place| {
        if trim(cell).is_empty() {
            return Ok(());
        }
        let first: Place = *first.get_or_insert(place);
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

/// The separator that a first line names, in Excel's way, and where the cells start.
pub fn named_separator(text: &[u8]) -> (Option<u8>, usize) {
    match *text {
        [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', ..] => (Some(separator), 6),
        _ => (None, 0),
    }
}

/// A note that says `what`, and how to split at the `other` separator instead.
pub fn doubt(what: &str, other: u8) -> String {
    let other = char::from(other);
    let typed = if other == '\t' { " and a tab".into() } else { other.to_string() };
    format!("{what} {other:?}. To split at that, start the file with a line sep={typed}")
}

/// For each line that is not empty, the separators that it has outside quotes.
pub fn separators_by_line(text: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mut bytes = scan(text, &SEPARATORS).peekable();
    let is_end = |&(byte, state): &(u8, State)| state == State::Start && b"\r\n".contains(&byte);
    std::iter::from_fn(move || {
        while bytes.next_if(is_end).is_some() {}
        bytes.peek()?;
        let line = bytes.by_ref().take_while(|byte| !is_end(byte));
        let mut has: Vec<u8> = Vec::new();
        for (separator, _) in line.filter(|&(_, state)| state == State::Start) {
            has.extend(Some(separator).filter(|separator| !has.contains(separator)));
        }
        Some(has)
    })
}

/// Passes on each cell of `text` from `start` on.
pub fn each_cell(
    text: &[u8],
    start: usize,
    separator: u8,
    mut consume: impl FnMut(&[u8], Place) -> Result<()>,
) -> Result<()> {
    check_quotes(text, start, separator)?;
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    // No cell is longer than the file. The last one takes a second call, which finds no more input.
    let (mut cell, mut len) = (vec![0; text.len() + 1], 0);
    let (mut at, mut row, mut column) = (start, start, 0);
    loop {
        let (outcome, read, written) = reader.read_field(&text[at..], &mut cell[len..]);
        (at, len) = (at + read, len + written);
        match outcome {
            ReadFieldResult::Field { record_end } => {
                consume(
                    &cell[..std::mem::take(&mut len)],
                    Place { row, column, is_last: record_end },
                )?;
                (row, column) = if record_end { (at, 0) } else { (row, column + 1) };
            }
            ReadFieldResult::End => return Ok(()),
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
        }
    }
}

/// The number of the first line from `offset` on that is not empty. Lines end in LF, CRLF or CR.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    let start = offset + text[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
    let ends_line =
        |&at: &usize| text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
    1 + (0..start).filter(ends_line).count()
}

/// The reader accepts anything, so a quote that is out of place would silently join or alter cells.
fn check_quotes(text: &[u8], start: usize, separator: u8) -> Result<()> {
    let (mut opened, mut last) = (0, State::Start);
    for ((_, state), at) in scan(&text[start..], &[separator]).zip(start..) {
        match (last, state) {
            (State::Start, State::Quoted) => opened = at,
            (State::Closed, State::Plain) => bail!(
                "line {}: text follows the closing quote of {}. Double each quote inside a quoted \
                 cell",
                line_at(text, opened),
                quoted(&text[opened..at])
            ),
            _ => {}
        }
        last = state;
    }
    if last == State::Quoted {
        let (line, unclosed) = (line_at(text, opened), quoted(&text[opened..]));
        bail!("line {line}: the quote that opens {unclosed} is never closed. Close it");
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The next byte is the first of a cell.
    Start,
    Plain,
    Quoted,
    /// After a quote that ends the cell, unless a second one follows.
    Closed,
}

/// Each byte, and the state after it. Only a quote at the start of a cell opens anything.
fn scan(text: &[u8], separators: &[u8]) -> impl Iterator<Item = (u8, State)> {
    text.iter().scan(State::Start, move |state, &byte| {
        *state = match (*state, byte) {
            (State::Quoted, b'"') => State::Closed,
            (State::Quoted, _) | (State::Start | State::Closed, b'"') => State::Quoted,
            _ if b"\r\n".contains(&byte) || separators.contains(&byte) => State::Start,
            _ => State::Plain,
        };
        Some((byte, *state))
    })
}
