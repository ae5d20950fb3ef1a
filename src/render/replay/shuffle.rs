//! The kernel for narrow rows: all the text of a block is one long byte shuffle.
//!
//! Take the front `d` and the movers `a b c`, without separators. The *source* is the joint and
//! then the movers, and a table has the position in it of each byte of output:
//!
//! ```text
//! source   ⏎ d a b c      table    1 2 3 4 0 1 2 4 3 0 1 3 2 4 0 ...
//!          0 1 2 3 4      output   d a b c ⏎ d a c b ⏎ d b a c ⏎ ...
//! ```
//!
//! The source stays in registers, and each shuffle makes a vector of output, wherever rows end. If
//! cells are equally wide, one table serves all the blocks of a pattern.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u8x16, u8x32, u8x64};

use super::cache::Cache;
use super::joint::Joint;
use crate::algo::{Block, Pattern, Slot};
use crate::render::cells::Cells;
use crate::render::writer::{Piece, SLACK, Writer};

/// Two of the widest vectors.
const LONGEST_SOURCE: usize = 128;
/// Longer rows are quicker to copy.
const LONGEST_ROW: usize = 64;

/// All that a table depends on besides its pattern, in bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layout {
    /// With its separator.
    cell: usize,
    separator: usize,
    /// The whole joint, and the part of it that ends a row.
    joint: usize,
    end: usize,
}

impl Layout {
    #[inline]
    fn of(cells: &Cells, joint: &Joint) -> Self {
        let (cell, separator) = (cells.widest(), cells.separator_len());
        Self { cell, separator, joint: joint.whole().len, end: joint.end().len }
    }

    fn row_len(self, pattern: &Pattern) -> usize {
        self.joint + pattern.places * self.cell - self.separator
    }

    fn source_len(self, movers: usize) -> usize {
        self.joint + movers * self.cell
    }

    /// The table, with slack, as far as the source can hold the movers of the lines.
    #[cold]
    fn table(self, pattern: &Pattern) -> Vec<u8> {
        let position = |slot: Slot| self.source_len(slot.into());
        let fits = |line: &&[Slot]| line.iter().all(|&slot| position(slot + 1) <= LONGEST_SOURCE);
        // It is the output for a source in which each byte is its own position.
        let source: [u8; LONGEST_SOURCE + SLACK] = std::array::from_fn(|at| at as u8);
        let piece = |at: usize, len: usize| Piece { bytes: &source[at..], len };
        let mut table: Vec<u8> = vec![0; pattern.rows * self.row_len(pattern) + 2 * SLACK];
        let mut writer = Writer { out: &mut table, at: 0 };
        for line in pattern.lines().take_while(fits) {
            writer.put::<16>(piece(self.end, self.joint - self.end));
            line.iter().for_each(|&slot| writer.put::<8>(piece(position(slot), self.cell)));
            writer.at -= self.separator;
            writer.put::<8>(piece(0, self.end));
        }
        table
    }
}

#[inline]
pub fn suits(block: &Block, cells: &Cells, joint: &Joint) -> bool {
    let layout = Layout::of(cells, joint);
    cells.have_equal_widths()
        && layout.row_len(&block.pattern) <= LONGEST_ROW
        && layout.source_len(block.movers.len()) <= LONGEST_SOURCE
}

#[derive(Default)]
pub struct Shuffler {
    tables: Cache<(usize, Layout), Vec<u8>>,
}

impl Shuffler {
    /// Writes a block that it [`suits`], and returns its length.
    #[inline]
    pub fn write(
        &mut self,
        level: Level,
        block: &Block,
        cells: &Cells,
        joint: &Joint,
        out: &mut [u8],
    ) -> usize {
        let (layout, pattern) = (Layout::of(cells, joint), &*block.pattern);
        let table = self.tables.get((pattern.id, layout), || {
            let table = layout.table(pattern);
            let bytes = table.capacity();
            (table, bytes)
        });
        let mut source = [0; LONGEST_SOURCE + SLACK];
        let mut writer = Writer { out: &mut source, at: 0 };
        writer.put::<32>(joint.whole());
        cells.put_all(&block.movers, &mut writer);
        let (source_len, len) = (writer.at, block.rows * layout.row_len(pattern));
        let out = &mut out[..len + SLACK];
        dispatch!(level, simd => shuffle(simd, &source, source_len, table, out));
        len
    }
}

/// The longer the source, the more instructions a shuffle takes.
#[inline(always)]
fn shuffle<S: Simd>(simd: S, source: &[u8], source_len: usize, table: &[u8], out: &mut [u8]) {
    let narrow = |at: usize| u8x32::from_slice(simd, &source[at..][..32]);
    let wide = |at: usize| u8x64::from_slice(simd, &source[at..][..64]);
    match source_len {
        ..=16 => {
            let source = u8x64::block_splat(u8x16::from_slice(simd, &source[..16]));
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |at: u8x64<S>| source.swizzle_dyn_within_blocks(at),
            );
        }
        17..=32 => {
            let source = narrow(0);
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |at: u8x32<S>| source.swizzle_dyn(at),
            );
        }
        33..=64 => {
            let (low, high) = (narrow(0), narrow(32));
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |at: u8x32<S>| low.concat_swizzle_dyn(high, at),
            );
        }
        _ => {
            let (low, high) = (wide(0), wide(64));
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |at: u8x64<S>| low.concat_swizzle_dyn(high, at),
            );
        }
    }
}

/// Fills `out`, short of its slack, with the bytes that `pick` finds at the positions in `table`.
#[inline(always)]
fn fill<S: Simd, V: SimdBase<S, Element = u8>>(
    simd: S,
    table: &[u8],
    out: &mut [u8],
    pick: impl Fn(V) -> V,
) {
    pick(V::from_slice(simd, &table[..V::LEN])).store_slice(&mut out[..V::LEN]);
    // A store that straddles two cache lines costs double, so the rest are aligned.
    let skipped = out.as_ptr().addr().wrapping_neg() % V::LEN;
    let vectors = out[skipped..].chunks_exact_mut(V::LEN);
    for (out, positions) in vectors.zip(table[skipped..].chunks_exact(V::LEN)) {
        pick(V::from_slice(simd, positions)).store_slice(out);
    }
}
