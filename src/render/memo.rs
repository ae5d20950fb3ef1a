//! The text of a long row, kept so that the next one encodes only what differs.
//!
//! Neighbouring rows mostly differ in a few places, even where no pattern is small enough to record.
//! Comparing ids and copying text take a vector at a time, where encoding takes a cell at a time.

use super::cells::Cells;
use super::pen::{Bytes, Pen, SLACK};
use crate::algo::row::Id;

/// The places that are compared, and encoded, together.
const GROUP: usize = 16;
/// Shorter rows are quicker to encode afresh.
const FEWEST_PLACES: usize = 3 * GROUP;
/// A bound on memory.
const MOST_BYTES: usize = 1 << 20;
/// After two rows with little in common with the last, it rests until it has seen this many.
const REST: usize = 64;

#[derive(Default)]
pub struct Memo {
    /// Each group's ids, and where its text starts and ends.
    groups: Vec<([Id; GROUP], [usize; 2])>,
    text: Vec<u8>,
    /// A pen runs over, so a group is encoded here first.
    scratch: Vec<u8>,
    misses: usize,
}

impl Memo {
    /// For when the cells change.
    pub fn forget(&mut self) {
        self.groups.clear();
    }

    /// As [`Cells::put_all`]. Text that fits two vectors, as padded cells do, is never kept.
    #[inline(always)]
    pub fn put_all(
        &mut self,
        ids: &[Id],
        cells: &Cells,
        pen: &mut Pen<'_, impl Bytes + AsMut<[u8]> + ?Sized>,
    ) {
        let mut rest = ids;
        if ids.len() >= FEWEST_PLACES
            && let Some(text) = self.update(ids, cells)
        {
            pen.put_long(text);
            rest = ids.as_chunks::<GROUP>().1;
        }
        cells.put_all(rest, pen);
    }

    /// The text of all the whole groups of `ids`, unless that is not worth keeping.
    fn update(&mut self, ids: &[Id], cells: &Cells) -> Option<&[u8]> {
        if !(SLACK + 1..=MOST_BYTES).contains(&cells.widest().saturating_mul(ids.len())) {
            return None;
        }
        if self.misses >= 2 {
            self.misses = (self.misses + 1) % REST;
            return None;
        }
        let groups = ids.as_chunks::<GROUP>().0;
        self.groups.resize(groups.len(), ([0; GROUP], [usize::MAX; 2]));
        self.scratch.resize(GROUP * cells.widest() + SLACK, 0);
        let (mut at, mut changed): (usize, usize) = (0, 0);
        for (group, (known, [start, end])) in groups.iter().zip(&mut self.groups) {
            // Unlike `==`, this is no call.
            let difference = group.iter().zip(&*known).fold(0, |bits, (new, old)| bits | new ^ old);
            if difference != 0 || *start != at {
                let mut pen = Pen::new(&mut self.scratch[..], 0);
                cells.put_all(group, &mut pen);
                (*known, *start, *end, changed) = (*group, at, at + pen.at(), changed + 1);
                self.text.resize(self.text.len().max(*end), 0);
                self.text[at..*end].copy_from_slice(&self.scratch[..*end - at]);
            }
            at = *end;
        }
        self.misses = if 2 * changed > groups.len() { self.misses + 1 } else { 0 };
        Some(&self.text[..at])
    }
}
