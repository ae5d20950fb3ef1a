//! The cells that elements are encoded as.

use std::ops::RangeInclusive;

use super::element::{Element, Unfit};
use super::format::Style;
use super::writer::{Piece, SLACK, Writer};
use crate::algo::Id;
use crate::family::stock::Stock;

/// The most bytes in a full row, which is built in memory.
const LONGEST_ROW: usize = 1 << 29;

/// An element that cannot be encoded.
#[derive(Debug)]
pub struct UnfitElement {
    /// Its position among the elements, from 0.
    pub position: usize,
    pub why: Unfit,
}

/// Where a cell is in [`Cells::bytes`]. Every *width* in this file includes the separator.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    width: u32,
}

/// The cell of each id.
#[derive(Default)]
pub struct Cells {
    /// Each cell and a separator after it, and slack at the end.
    bytes: Vec<u8>,
    /// The span of each id's cell.
    spans: Vec<Span>,
    separator_len: usize,
    narrowest: usize,
    widest: usize,
    /// The sum of the widths over every copy of every element, which no row can pass. It is
    /// `usize::MAX` if elements may repeat.
    total: usize,
}

impl Cells {
    /// Encodes each id of `stock` in place of the cells so far, for rows of these `lengths`. With
    /// `may_repeat`, one element may fill a whole row.
    pub fn encode(
        &mut self,
        elements: &[Element],
        stock: &Stock,
        style: &Style,
        lengths: &RangeInclusive<usize>,
        may_repeat: bool,
    ) -> Result<(), UnfitElement> {
        let most_repeats = if may_repeat { *lengths.end() } else { 0 };
        self.bytes.clear();
        self.spans.clear();
        self.separator_len = style.between_cells().len();
        self.narrowest = usize::MAX;
        self.widest = 0;
        self.total = 0;
        for (&position, &copies) in stock.firsts.iter().zip(&stock.copies) {
            let start = self.bytes.len();
            let encoded = style.encode(&elements[position], lengths, &mut self.bytes);
            encoded.map_err(|why| UnfitElement { position, why })?;
            self.bytes.extend_from_slice(style.between_cells());

            let width = self.bytes.len() - start;
            self.spans.push(Span { start: start as u32, width: width as u32 });
            self.narrowest = self.narrowest.min(width);
            self.widest = self.widest.max(width);
            self.total = self.total.saturating_add(width.saturating_mul(copies as usize));
            let row_of_repeats = width.saturating_mul(most_repeats);
            if self.total.max(row_of_repeats) > LONGEST_ROW {
                return Err(UnfitElement { position, why: Unfit::TooLong });
            }
        }
        if may_repeat {
            self.total = usize::MAX;
        }
        self.bytes.extend_from_slice(&[0; SLACK]);
        Ok(())
    }

    /// The cells of `ids`, each with its separator.
    #[inline(always)]
    pub(super) fn pieces(&self, ids: &[Id]) -> impl ExactSizeIterator<Item = Piece<'_>> {
        let (bytes, spans) = (&self.bytes[..], &self.spans[..]);
        ids.iter().map(move |&id| {
            let Span { start, width } = spans[id as usize];
            Piece { bytes: &bytes[start as usize..], len: width as usize }
        })
    }

    /// Writes the cells of `ids`, each with its separator.
    #[inline(always)]
    pub(super) fn put_all(&self, ids: &[Id], writer: &mut Writer<'_>) {
        // A local writer stays in registers, where the caller's would be updated in memory.
        let mut own = Writer { out: writer.out, at: writer.at };
        for cell in self.pieces(ids) {
            own.put::<16>(cell);
        }
        writer.at = own.at;
    }

    /// The cell of `id`, without a separator.
    pub fn bare(&self, id: Id) -> &[u8] {
        let Span { start, width } = self.spans[id as usize];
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

    /// A guess at the width to allow for each cell of a phrase: halfway from the mean to the
    /// widest, but at most twice the mean. It is at least 1, so that it can be a divisor.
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
