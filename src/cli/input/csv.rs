//! The cells of one row or one column of a CSV file (RFC 4180).

use anyhow::{Result, bail, ensure};
use csv_core::{ReadFieldResult, ReaderBuilder};

use super::list::{List, trim};
use crate::cli::ending::quoted;

/// In order of precedence. A semicolon is likelier than a tab to be part of a cell's text.
const SEPARATORS: [u8; 3] = *b",\t;";

pub fn parse(text: &[u8]) -> Result<List> {
    let (used, mut rest) = match text {
        // Excel's way to name the separator.
        [b's', b'e', b'p', b'=', separator, b'\r' | b'\n', rest @ ..] => (vec![*separator], rest),
        _ => (separators(text), text),
    };
    let separator = used.first().copied().unwrap_or(b',');
    let mixed = used.get(1).map(|&other| {
        let [separator, other] = [separator, other].map(char::from);
        format!(
            "the cells are split at {separator:?}, but also hold {other:?}. To split at that, \
             start the file with a line sep={other}"
        )
    });
    check_quotes(rest, separator)?;
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    let (mut cells, mut place) = (Cells::default(), Place::default());
    // No cell is longer than the file. The last one takes a second call, which finds no more input.
    let (mut cell, mut len) = (vec![0; rest.len() + 1], 0);
    loop {
        let (outcome, read, written) = reader.read_field(rest, &mut cell[len..]);
        (rest, len) = (&rest[read..], len + written);
        match outcome {
            ReadFieldResult::Field { record_end } => {
                cells.add(&cell[..std::mem::take(&mut len)], place)?;
                place = match record_end {
                    true => Place { row: place.row + 1, column: 0 },
                    false => Place { column: place.column + 1, ..place },
                };
            }
            ReadFieldResult::End => {
                return Ok(List { doubt: mixed.or(cells.list.doubt), ..cells.list });
            }
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    row: usize,
    column: usize,
}

/// The cells that are not empty.
#[derive(Default)]
struct Cells {
    list: List,
    first: Option<Place>,
    several_rows: bool,
    several_columns: bool,
}

impl Cells {
    fn add(&mut self, cell: &[u8], place: Place) -> Result<()> {
        let trimmed = trim(cell);
        if trimmed.is_empty() {
            return Ok(());
        }
        let first = *self.first.get_or_insert(place);
        self.several_rows |= place.row != first.row;
        self.several_columns |= place.column != first.column;
        ensure!(
            !(self.several_rows && self.several_columns),
            "with the cell {} this is a table of several rows and columns, which is ambiguous. \
             Keep one row or one column, or use -I lines for whole lines",
            quoted(cell)
        );
        if trimmed.len() < cell.len() && self.list.doubt.is_none() {
            let cell = quoted(cell);
            self.list.doubt = Some(format!(
                "the cell {cell} keeps the white space at its ends. CSV has no spaces round its separators"
            ));
        }
        self.list.push(cell)
    }
}

/// Those that occur outside quotes.
fn separators(text: &[u8]) -> Vec<u8> {
    let occurs = |separator: &u8| {
        scan(text, &SEPARATORS).any(|(byte, state)| byte == *separator && state == State::Start)
    };
    SEPARATORS.into_iter().filter(occurs).collect()
}

/// The reader accepts anything, so a quote that is out of place would silently join or alter cells.
fn check_quotes(text: &[u8], separator: u8) -> Result<()> {
    let (mut opened, mut last) = (0, State::Start);
    for (at, (_, state)) in scan(text, &[separator]).enumerate() {
        match (last, state) {
            (State::Start, State::Quoted) => opened = at,
            (State::Closed, State::Plain) => {
                bail!(
                    "text follows the closing quote of {}. Double each quote inside a quoted cell",
                    quoted(&text[opened..at])
                )
            }
            _ => {}
        }
        last = state;
    }
    let unclosed = quoted(&text[opened..]);
    ensure!(last != State::Quoted, "the quote that opens {unclosed} is never closed. Close it");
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
