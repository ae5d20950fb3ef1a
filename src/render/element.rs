//! An item of the input.

use super::csv;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub text: Vec<u8>,
    /// The text is the compact JSON of an item other than a string.
    pub is_json: bool,
    /// If it is a record of a table: its cells, with a NUL between them. No cell holds one.
    pub record: Vec<u8>,
}

impl Element {
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        Self { text: text.into(), is_json: false, record: Vec::new() }
    }

    /// Its text is its one cell, or else a line of CSV.
    pub fn of_record(cells: &[&[u8]]) -> Self {
        let text = match cells {
            [cell] => cell.to_vec(),
            _ => cells
                .iter()
                .map(|cell| csv::quote_if(csv::holds(cell, b","), cell))
                .collect::<Vec<_>>()
                .join(&b','),
        };
        Self { text, is_json: false, record: cells.join(&0) }
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.record.split(|&byte| byte == 0)
    }
}

/// What the records of a table have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub fields: Vec<Vec<u8>>,
    /// The one that it was read with.
    pub separator: u8,
}

/// Why a format cannot carry an element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unfit {
    Newline,
    Nul,
    NotUtf8,
    /// With it, the cells and their separators pass 512 MiB.
    TooLong,
}
