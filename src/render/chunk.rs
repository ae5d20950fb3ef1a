//! The rows that are in an output buffer, so that a write that stops short can be accounted for.

use super::format::Format;

/// The bytes and the rows in a buffer up to some point.
#[derive(Clone, Copy, Default)]
struct Filled {
    bytes: usize,
    rows: usize,
}

/// What the start of a buffer holds, if it is cut off anywhere.
#[derive(Debug, PartialEq)]
pub struct Delivered {
    pub whole_rows: usize,
    /// The bytes after the last whole row.
    pub partial_bytes: usize,
}

/// What a buffer holds.
#[derive(Default)]
pub struct Chunk {
    /// How far the buffer was filled after each block, single row or header.
    block_ends: Vec<Filled>,
    end: Filled,
}

impl Chunk {
    pub fn len(&self) -> usize {
        self.end.bytes
    }

    pub fn rows(&self) -> usize {
        self.end.rows
    }

    pub fn clear(&mut self) {
        self.block_ends.clear();
        self.end = Filled::default();
    }

    /// Notes that `rows` rows of one length have brought the buffer to `len` bytes.
    #[inline]
    pub fn extend(&mut self, len: usize, rows: usize) {
        self.end = Filled { bytes: len, rows: self.end.rows + rows };
        self.block_ends.push(self.end);
    }

    /// What the first `written` bytes of `buffer` hold.
    pub fn delivered(&self, buffer: &[u8], written: usize, format: Format) -> Delivered {
        let whole_blocks = self.block_ends.partition_point(|end| end.bytes <= written);
        let start = self.block_ends[..whole_blocks].last().copied().unwrap_or_default();
        let mut whole = start;

        // The ends of the rows inside the block that was cut off must be found in its text.
        if let Some(end) = self.block_ends.get(whole_blocks)
            && end.rows > start.rows
        {
            let breaks = format.breaks(&buffer[start.bytes..end.bytes]);
            let breaks_per_row = breaks.len() / (end.rows - start.rows);
            for breaks_of_row in breaks.chunks_exact(breaks_per_row) {
                let row_end = start.bytes + breaks_of_row[breaks_per_row - 1];
                if row_end > written {
                    break;
                }
                whole.bytes = row_end;
                // The bracket that ends JSON is a line more, but no row.
                whole.rows = end.rows.min(whole.rows + 1);
            }
        }
        Delivered { whole_rows: whole.rows, partial_bytes: written - whole.bytes }
    }
}
