//! The records of a table, and which of them are titles above its header.

use anyhow::{Result, ensure};

use crate::cli::input::csv;
use crate::cli::input::list::{MOST_ELEMENTS, TOO_MANY};
use crate::cli::input::white_space::trim;

/// No text holds a NUL. So a NUL can end each cell of a record, and as the separator of a table it
/// makes that table one column.
pub const NUL: u8 = 0;

/// A record that is not blank.
#[derive(Default)]
pub struct Record {
    /// Where the record starts in the text.
    pub offset: usize,
    /// Each cell, and a NUL after it.
    cells: Vec<u8>,
    /// How many cells are not blank.
    pub filled: usize,
    /// How many cells there are up to the last that is not blank.
    pub width: usize,
}

impl Record {
    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.cells.split(|&byte| byte == NUL).take(self.width)
    }

    /// How many cells there are, blank ones at the end included.
    pub fn cell_count(&self) -> usize {
        memchr::memchr_iter(NUL, &self.cells).count()
    }

    /// The cells in the columns that are kept, with empty ones where the record is too short.
    pub fn kept_cells(&self, is_kept: &[bool]) -> Vec<&[u8]> {
        let padded = self.cells().chain(std::iter::repeat(&b""[..]));
        padded.zip(is_kept).filter(|&(_, &is_kept)| is_kept).map(|(cell, _)| cell).collect()
    }
}

/// Every record of `text` that is not blank, titles and header included.
pub fn read(text: &[u8], separator: u8) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let mut record = Record::default();
    csv::each_cell(text, separator, |cell, place| {
        record.cells.extend_from_slice(cell);
        record.cells.push(NUL);
        if !trim(cell).is_empty() {
            record.offset = place.row;
            record.filled += 1;
            record.width = place.column + 1;
        }
        if place.is_last {
            let finished = std::mem::take(&mut record);
            if finished.filled > 0 {
                records.push(finished);
            }
        }
        // This only bounds the memory. The exact limit applies once the header is known.
        ensure!(records.len() <= 2 * MOST_ELEMENTS, TOO_MANY);
        Ok(())
    })?;
    Ok(records)
}

/// How many of the first records have one filled cell, above a wider header.
pub fn titles(records: &[Record]) -> usize {
    let Some(first_wide) = records.iter().position(|record| record.filled > 1) else { return 0 };
    // A header of two columns with a blank corner has one filled cell too, but in its last column.
    if first_wide > 0 && records[first_wide - 1].width == records[first_wide].width {
        return first_wide - 1;
    }
    first_wide
}
