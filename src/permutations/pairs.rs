//! Dealing out movers two at a time, which halves the stores of a row.
//!
//! A table first gets every ordered pair of the block's movers. A [code](Paired) is a byte that
//! indexes the table: its two hexadecimal digits are the slots of two neighbouring places.
//!
//! ```text
//! movers   a b c d      table   0x00 aa, 0x01 ab, ... 0x20 ca, ... 0x31 db, ...
//! line     2 0 3 1
//! codes    0x20 0x31    row     c a d b
//! ```
//!
//! Each loop is a small function of its own, so that the compiler inlines the visitor there.

use std::ops::{ControlFlow, Range};

use crate::algo::paired::{GROUP, Nesting, PAIRED_MOVERS, Paired};

/// The pair of movers for each code. Any `u8` is an index, so a look-up needs no bounds check.
pub type Table<'a, T> = [[&'a T; 2]; 256];

/// The rows of one block that are still to be visited.
pub struct Deal<'d, 'a, T> {
    pub table: &'d Table<'a, T>,
    pub paired: &'d Paired,
    /// The pattern's lines that are left. A visit that breaks leaves those after its row.
    pub lines: &'d mut Range<usize>,
    /// The buffer for each row, with the front and the back in place.
    pub row: &'d mut [&'a T],
    pub moving: Range<usize>,
}

/// Whether a block with so many moving `places`, `movers` and `rows` left is dealt in pairs.
///
/// There is a loop for 2 to 6 pairs. Filling two of the table's `movers`² entries costs about what
/// the pairs save in one row.
pub fn suit(places: usize, movers: usize, rows: usize) -> bool {
    (3..=12).contains(&places) && movers <= PAIRED_MOVERS && 2 * rows >= movers * movers
}

/// Sets the entry of each code to its two `movers`. Other entries are stale, and are never read.
pub fn fill<'a, T>(table: &mut Table<'a, T>, movers: &[&'a T]) {
    for (with_first, &first) in table.chunks_exact_mut(PAIRED_MOVERS).zip(movers) {
        for (pair, &second) in with_first.iter_mut().zip(movers) {
            *pair = [first, second];
        }
    }
}

impl<'a, T> Deal<'_, 'a, T> {
    /// Calls `visitor` on each row, until it breaks. The block must [`suit`] pairs.
    #[inline]
    pub fn visit<B>(self, visitor: &mut impl FnMut(&[&'a T]) -> ControlFlow<B>) -> ControlFlow<B> {
        let is_whole_groups =
            self.lines.start.is_multiple_of(GROUP) && self.lines.end.is_multiple_of(GROUP);
        match (self.paired.nesting, self.moving.len().div_ceil(2)) {
            (Nesting::FirstFastest, _) if is_whole_groups => self.visit_nested::<0, B>(visitor),
            (Nesting::LastFastest, _) if is_whole_groups => self.visit_nested::<2, B>(visitor),
            (_, 2) => self.visit_lines::<2, B>(visitor),
            (_, 3) => self.visit_lines::<3, B>(visitor),
            (_, 4) => self.visit_lines::<4, B>(visitor),
            (_, 5) => self.visit_lines::<5, B>(visitor),
            (_, 6) => self.visit_lines::<6, B>(visitor),
            _ => unreachable!("so many places do not suit pairs"),
        }
    }

    /// Stores all the `PAIRS` of every line. As their number is constant, that takes no loop.
    #[inline(never)]
    fn visit_lines<const PAIRS: usize, B>(
        self,
        visitor: &mut impl FnMut(&[&'a T]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Self { table, paired, lines, row, moving } = self;
        let (all_codes, _) = paired.codes.as_chunks::<PAIRS>();
        for (dealt, codes) in all_codes[lines.clone()].iter().enumerate() {
            let places = &mut row[moving.clone()];
            for (number, &code) in codes.iter().enumerate() {
                // Of an odd number of places, the last pair overlaps the one before: five places
                // have pairs at 0, 2 and 3.
                let at = if number + 1 == PAIRS { places.len() - 2 } else { 2 * number };
                places[at..at + 2].copy_from_slice(&table[usize::from(code)]);
            }
            if let ControlFlow::Break(value) = visitor(row) {
                lines.start += dealt + 1;
                return ControlFlow::Break(value);
            }
        }
        lines.start = lines.end;
        ControlFlow::Continue(())
    }

    /// Stores only the pairs that change, for six places that have a [`Nesting`]. The lines left
    /// must be whole groups.
    ///
    /// The pairs are numbered 0, 1 and 2, and `FAST` is the one that changes in every row. The
    /// middle pair changes in every second row, and the slow pair once in a [`GROUP`]. That makes
    /// about 1.5 stores to a row, rather than 3. In `lex`, `FAST` is 2:
    ///
    /// ```text
    /// slow   middle   fast
    /// a b    c d      e f
    ///                 f e
    ///        c e      d f
    ///                 f d
    /// ```
    #[inline(never)]
    fn visit_nested<const FAST: usize, B>(
        self,
        visitor: &mut impl FnMut(&[&'a T]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Self { table, paired, lines, row, moving } = self;
        let (slow, middle) = (2 - FAST, 1);
        let put = |row: &mut [&'a T], number: usize, pair: [&'a T; 2]| {
            row[moving.start..][..6][2 * number..][..2].copy_from_slice(&pair);
        };
        let (all_codes, _) = paired.codes.as_chunks::<3>();
        let (groups, _) = all_codes[lines.clone()].as_chunks::<GROUP>();
        let mut next_line = lines.start;
        for group in groups {
            put(row, slow, table[usize::from(group[0][slow])]);
            for [codes, _] in group.as_chunks::<2>().0 {
                put(row, middle, table[usize::from(codes[middle])]);
                let [one, other] = table[usize::from(codes[FAST])];
                for pair in [[one, other], [other, one]] {
                    put(row, FAST, pair);
                    next_line += 1;
                    if let ControlFlow::Break(value) = visitor(row) {
                        lines.start = next_line;
                        return ControlFlow::Break(value);
                    }
                }
            }
        }
        lines.start = lines.end;
        ControlFlow::Continue(())
    }
}
