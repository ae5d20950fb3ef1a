//! The cells that elements are encoded as.

use std::borrow::Borrow;
use std::ops::RangeInclusive;

use super::element::{Element, Unfit};
use super::format::Style;
use super::pen::{Bytes, Pen, Piece, SLACK};
use crate::algo::block::Endings;
use crate::algo::row::Id;
use crate::family::stock::Stock;

/// What cells are padded with. No UTF-8 text holds it.
pub(super) const PADDING: u8 = 0xff;

/// The most bytes in a full row, which is built in memory.
const LONGEST_ROW: usize = 1 << 29;

/// By id, each cell followed by a separator.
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
    pub fn none(style: &Style) -> Self {
        let separator_len = style.separator.len();
        Self {
            bytes: vec![0; SLACK],
            spans: Vec::new(),
            separator_len,
            narrowest: usize::MAX,
            widest: 0,
            total: 0,
        }
    }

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
        let encode = style.encoder(lengths.contains(&1) && !style.numbered);
        let most_copies = if may_repeat { *lengths.end() } else { 0 };
        self.bytes.clear();
        self.spans.clear();
        (self.narrowest, self.widest, self.total) = (usize::MAX, 0, 0);
        for (&position, &copies) in stock.firsts.iter().zip(&stock.copies) {
            let start = self.bytes.len();
            encode(&elements[position], &mut self.bytes).map_err(|unfit| (position, unfit))?;
            self.bytes.extend_from_slice(&style.separator);
            let width = self.close_cell(start);
            self.total = self.total.saturating_add(width.saturating_mul(copies as usize));
            if self.total.max(width.saturating_mul(most_copies)) > LONGEST_ROW {
                return Err((position, Unfit::TooLong));
            }
        }
        self.total = if may_repeat { usize::MAX } else { self.total };
        self.bytes.extend_from_slice(&[0; SLACK]);
        Ok(())
    }

    /// Makes a cell of the bytes from `start` on, and returns its width.
    #[inline]
    fn close_cell(&mut self, start: usize) -> usize {
        let width = self.bytes.len() - start;
        (self.narrowest, self.widest) = (self.narrowest.min(width), self.widest.max(width));
        self.spans.push((start as u32, width as u32));
        width
    }

    /// One cell for each of `endings`.
    pub(super) fn joined(&self, endings: &Endings) -> Self {
        let mut joined = Self { bytes: Vec::new(), spans: Vec::new(), ..*self };
        for line in 0..endings.len() {
            let start = joined.bytes.len();
            for cell in self.pieces(endings.get(line)) {
                joined.bytes.extend_from_slice(&cell.bytes[cell.start..][..cell.len]);
            }
            joined.close_cell(start);
        }
        joined.bytes.extend_from_slice(&[0; SLACK]);
        joined
    }

    /// Roughly the memory that they hold.
    pub(super) fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.spans[..])
    }

    /// A cell with its separator.
    #[inline(always)]
    pub(super) fn piece(&self, id: Id) -> Piece<'_> {
        let (start, width) = self.spans[id as usize];
        Piece { bytes: &self.bytes, start: start as usize, len: width as usize }
    }

    /// The same for each of `ids`, with nothing to reload from `self` on the way.
    #[inline(always)]
    pub(super) fn pieces(
        &self,
        ids: impl IntoIterator<Item: Borrow<Id>>,
    ) -> impl Iterator<Item = Piece<'_>> {
        let (bytes, spans) = (&self.bytes[..], &self.spans[..]);
        ids.into_iter().map(move |id| {
            let (start, width) = spans[*id.borrow() as usize];
            Piece { bytes, start: start as usize, len: width as usize }
        })
    }

    /// Writes the cells of `ids`, each with its separator.
    #[inline(always)]
    pub(super) fn put_all(
        &self,
        ids: impl IntoIterator<Item: Borrow<Id>>,
        pen: &mut Pen<'_, impl Bytes + ?Sized>,
    ) {
        if self.bytes.len() - SLACK <= 16 * self.spans.len() {
            for cell in self.pieces(ids) {
                pen.put::<16>(cell);
            }
        } else {
            for cell in self.pieces(ids) {
                pen.put::<32>(cell);
            }
        }
    }

    /// A cell by itself.
    pub(super) fn bare(&self, id: Id) -> &[u8] {
        let piece = self.piece(id);
        &self.bytes[piece.start..][..piece.len - self.separator_len]
    }

    /// The separator, read from behind the first cell.
    pub(super) fn separator(&self) -> Piece<'_> {
        Piece { bytes: &self.bytes, start: self.bare(0).len(), len: self.separator_len }
    }

    pub(super) fn separator_len(&self) -> usize {
        self.separator_len
    }

    /// The width of each cell with its separator.
    pub(super) fn widths(&self) -> impl ExactSizeIterator<Item = usize> {
        self.spans.iter().map(|&(_, width)| width as usize)
    }

    pub(super) fn widest(&self) -> usize {
        self.widest
    }

    /// A width that few cells are above.
    pub(super) fn usual_width(&self) -> usize {
        self.widest.min(2 * self.mean_width())
    }

    pub(super) fn have_equal_widths(&self) -> bool {
        self.narrowest >= self.widest
    }

    /// At least 1, so that it can divide.
    pub(super) fn mean_width(&self) -> usize {
        (self.bytes.len() - SLACK).div_ceil(self.spans.len().max(1)).max(1)
    }

    pub(super) fn hold_padding(&self) -> bool {
        self.bytes.contains(&PADDING)
    }

    /// The cells with [`PADDING`] before their separators, so that all are as wide as the widest.
    pub(super) fn padded(&self) -> Self {
        let (width, ids) = (self.widest, 0..self.spans.len() as Id);
        let mut bytes: Vec<u8> = Vec::with_capacity(ids.len() * width + SLACK);
        let separator = &self.bytes[self.bare(0).len()..][..self.separator_len];
        for id in ids.clone() {
            bytes.extend_from_slice(self.bare(id));
            bytes.resize((id as usize + 1) * width - separator.len(), PADDING);
            bytes.extend_from_slice(separator);
        }
        bytes.resize(bytes.len() + SLACK, 0);
        let spans = ids.map(|id| (id * width as u32, width as u32)).collect();
        Self { bytes, spans, narrowest: width, total: usize::MAX, ..*self }
    }

    /// A bound on the bytes of `length` cells with their separators.
    pub(super) fn most_bytes(&self, length: usize) -> usize {
        self.total.min(self.widest.saturating_mul(length))
    }
}
