//! The cells that elements are encoded as.

use std::ops::RangeInclusive;

use super::element::{Element, Unfit};
use super::format::Style;
use super::writer::{Piece, SLACK, Writer};
use crate::algo::Id;
use crate::family::stock::Stock;

/// The most bytes in a full row, which is built in memory.
const LONGEST_ROW: usize = 1 << 29;

/// By id, each cell followed by a separator.
#[derive(Default)]
pub struct Cells {
    bytes: Vec<u8>,
    /// Where each cell starts, and its width with the separator.
    spans: Vec<(u32, u32)>,
    separator_len: usize,
    narrowest: usize,
    widest: usize,
    /// The sum of the widths over every copy of every element.
    total: usize,
}

impl Cells {
    /// Encodes each id of `stock` in place of the cells so far, or gives the position of the first
    /// element that does not fit. With `may_repeat`, an element may fill a row by itself.
    pub fn encode(
        &mut self,
        elements: &[Element],
        stock: &Stock,
        style: &Style,
        lengths: &RangeInclusive<usize>,
        may_repeat: bool,
    ) -> Result<(), (usize, Unfit)> {
        let alone = lengths.contains(&1) && !style.numbered;
        let most_copies = if may_repeat { *lengths.end() } else { 0 };
        self.bytes.clear();
        self.spans.clear();
        self.separator_len = style.between_cells().len();
        (self.narrowest, self.widest, self.total) = (usize::MAX, 0, 0);
        for (&position, &copies) in stock.firsts.iter().zip(&stock.copies) {
            let start = self.bytes.len();
            style
                .encode(&elements[position], alone, &mut self.bytes)
                .map_err(|unfit| (position, unfit))?;
            self.bytes.extend_from_slice(style.between_cells());
            let width = self.bytes.len() - start;
            (self.narrowest, self.widest) = (self.narrowest.min(width), self.widest.max(width));
            self.spans.push((start as u32, width as u32));
            self.total = self.total.saturating_add(width.saturating_mul(copies as usize));
            if self.total.max(width.saturating_mul(most_copies)) > LONGEST_ROW {
                return Err((position, Unfit::TooLong));
            }
        }
        self.total = if may_repeat { usize::MAX } else { self.total };
        self.bytes.extend_from_slice(&[0; SLACK]);
        Ok(())
    }

    /// The cells of `ids`, each with its separator.
    #[inline(always)]
    pub(super) fn pieces(&self, ids: &[Id]) -> impl ExactSizeIterator<Item = Piece<'_>> {
        let (bytes, spans) = (&self.bytes[..], &self.spans[..]);
        ids.iter().map(move |&id| {
            let (start, width) = spans[id as usize];
            Piece { bytes: &bytes[start as usize..], len: width as usize }
        })
    }

    #[inline(always)]
    pub(super) fn put_all(&self, ids: &[Id], writer: &mut Writer<'_>) {
        // A writer of its own stays in registers.
        let mut own = Writer { out: writer.out, at: writer.at };
        for cell in self.pieces(ids) {
            own.put::<16>(cell);
        }
        writer.at = own.at;
    }

    /// A cell by itself.
    pub(super) fn bare(&self, id: Id) -> &[u8] {
        let (start, width) = self.spans[id as usize];
        &self.bytes[start as usize..][..width as usize - self.separator_len]
    }

    /// The separator, read from behind the first cell.
    pub(super) fn separator(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes[self.bare(0).len()..], len: self.separator_len }
    }

    pub(super) fn separator_len(&self) -> usize {
        self.separator_len
    }

    pub(super) fn widest(&self) -> usize {
        self.widest
    }

    /// A width that few neighbouring cells pass on average. It is at least 1, so it can divide.
    pub(super) fn usual_width(&self) -> usize {
        let mean = (self.bytes.len() - SLACK) / self.spans.len().max(1);
        self.widest.midpoint(mean).min(2 * mean).max(1)
    }

    pub(super) fn have_equal_widths(&self) -> bool {
        self.narrowest >= self.widest
    }

    /// A bound on the bytes of `length` cells with their separators.
    pub(super) fn most_bytes(&self, length: usize) -> usize {
        self.total.min(self.widest.saturating_mul(length))
    }
}
