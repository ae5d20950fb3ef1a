//! An item of the input.

use super::csv;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    pub text: Vec<u8>,
    /// The text is the compact JSON of an item other than a string.
    pub is_json: bool,
    /// In a product, the index of the element's list. Otherwise 0.
    pub list: u32,
    /// If the element is a record of a table: its cells, with a NUL between them. No cell holds a
    /// NUL.
    pub record: Vec<u8>,
}

impl Element {
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        Self { text: text.into(), is_json: false, list: 0, record: Vec::new() }
    }

    /// A record of a table. The text of the element is its only cell, or else a line of CSV.
    pub fn of_record(cells: &[&[u8]]) -> Self {
        let text = if let [only] = cells {
            only.to_vec()
        } else {
            let quoted: Vec<Vec<u8>> = cells.iter().map(|cell| csv::raw(cell, b",")).collect();
            quoted.join(&b',')
        };
        Self { record: cells.join(&0), ..Self::new(text) }
    }

    /// The cells of the record.
    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.record.split(|&byte| byte == 0)
    }
}

/// What the records of a table have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub fields: Vec<Vec<u8>>,
    /// The separator that the table was read with.
    pub separator: u8,
}

/// Why a format cannot carry an element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unfit {
    Newline,
    Nul,
    NotUtf8,
    /// With this element, the cells and their separators pass 512 MiB.
    TooLong,
}
