//! The text of a list of endings, prepared once for all the blocks that end with it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cells::Cells;
use super::pen::SLACK;
use super::stage::Gap;
use super::tables::{LITERAL, Round};
use crate::algo::block::Endings;

/// When the texts of all lists hold this much, they are begun again.
const MOST_BYTES: usize = 6 << 20;
const SMALL_BYTES: usize = 64 << 10;

/// All the rows of a list as one text, with holes for what comes before and after each ending.
pub struct Stencil {
    /// For each byte, its position on the stage, or [`LITERAL`].
    positions: Vec<u8>,
    literals: Vec<u8>,
    /// Where each row starts, and where the last one ends.
    starts: Vec<u32>,
}

impl Stencil {
    /// Cells of different widths need a stencil for each length of gap, so those must be small.
    #[inline]
    pub fn suits(endings: &Endings, cells: &Cells, gap: Gap) -> bool {
        let cell_bytes = || endings.len() * endings.get(0).len() * cells.mean_width();
        gap.end <= 32 && (cells.have_equal_widths() || cell_bytes() <= SMALL_BYTES)
    }

    /// `joined` has each ending as one cell.
    fn new(joined: &Cells, endings: &Endings, gap: Gap) -> Self {
        let (mut positions, mut literals, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for ending in (0..endings.len() as u32).map(|line| joined.bare(line)) {
            positions.extend(gap.row_start as u8..gap.end as u8);
            literals.resize(positions.len(), 0);
            literals.extend_from_slice(ending);
            positions.resize(literals.len(), LITERAL);
            positions.extend(gap.start as u8..gap.row_start as u8);
            starts.push(positions.len() as u32);
        }
        positions.resize(positions.len() + SLACK, 0);
        literals.resize(positions.len(), 0);
        Self { positions, literals, starts }
    }

    #[inline(always)]
    pub fn round(&self, lines: Range<usize>) -> Round<'_> {
        let [start, end] = [lines.start, lines.end].map(|line| self.starts[line] as usize);
        let (positions, literals) = (&self.positions[start..], Some(&self.literals[start..]));
        Round { len: end - start, renaming: None, positions, literals }
    }
}

/// By the list, and for a stencil also by where the parts of the gap end.
#[derive(Default)]
pub struct Lists {
    joined: FxHashMap<usize, Cells>,
    stencils: FxHashMap<[usize; 4], Stencil>,
    /// The one in use. With cells of one width it is nearly always the next one too.
    last: Option<([usize; 4], Stencil)>,
    bytes: usize,
}

impl Lists {
    pub fn is_empty(&self) -> bool {
        self.bytes == 0
    }

    /// Each ending as one cell.
    pub fn joined(&mut self, endings: &Endings, cells: &Cells) -> &Cells {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.joined.entry(endings.id()).or_insert_with(|| {
            let joined = cells.joined(endings);
            self.bytes += joined.size();
            joined
        })
    }

    pub fn stencil(&mut self, endings: &Endings, cells: &Cells, gap: Gap) -> &Stencil {
        let key = [endings.id(), gap.start, gap.row_start, gap.end];
        if self.last.as_ref().is_none_or(|(last, _)| *last != key) {
            let stencil = self.stencils.remove(&key).unwrap_or_else(|| {
                let stencil = Stencil::new(self.joined(endings, cells), endings, gap);
                self.bytes += 2 * stencil.positions.len() + size_of_val(&stencil.starts[..]);
                stencil
            });
            self.stencils.extend(self.last.replace((key, stencil)));
        }
        &self.last.as_ref().expect("it has just been set").1
    }
}
