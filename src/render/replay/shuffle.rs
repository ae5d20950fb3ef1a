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
//! A *shuffle* is one instruction that looks up a whole vector of positions in the source. The
//! source stays in registers, and each shuffle makes a vector of output, wherever rows end. Since
//! the cells are equally wide, the next block has another source, such as `⏎ e a b d`, but the same
//! table.

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u8x16, u8x32, u8x64};

use super::cache::Cache;
use super::joint::Joint;
use crate::algo::{Block, Pattern, Slot};
use crate::render::cells::Cells;
use crate::render::writer::{Piece, SLACK, Writer};

/// The most bytes that a shuffle can reach: two of the widest vectors.
const LONGEST_SOURCE: usize = 128;
/// Longer rows are quicker to copy.
const LONGEST_ROW: usize = 64;

/// The widths in bytes that a table depends on, besides its pattern.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Widths {
    /// Any cell with its separator.
    cell: usize,
    separator: usize,
    /// The whole joint.
    joint: usize,
    /// The first half of the joint, which ends a row.
    row_end: usize,
}

impl Widths {
    #[inline]
    fn of(cells: &Cells, joint: &Joint) -> Self {
        Self {
            cell: cells.widest(),
            separator: cells.separator_len(),
            joint: joint.whole().len,
            row_end: joint.end().len,
        }
    }

    /// The length of a row. Its last mover has no separator.
    fn row(self, pattern: &Pattern) -> usize {
        self.joint + pattern.places * self.cell - self.separator
    }

    /// The length of a source with so many `movers`. So mover `k` starts at `source(k)`.
    fn source(self, movers: usize) -> usize {
        self.joint + movers * self.cell
    }
}

/// The table for `pattern`, with slack. It is the output for a source in which each byte is its own
/// position.
///
/// Later lines of a pattern may use more movers than a source can hold. No block that the kernel
/// [`suits`] has such a line, so the table is filled only up to the first of them.
#[cold]
fn make_table(pattern: &Pattern, widths: Widths) -> Vec<u8> {
    let positions: [u8; LONGEST_SOURCE + SLACK] = std::array::from_fn(|at| at as u8);
    let piece = |at: usize, len: usize| Piece { bytes: &positions[at..], len };
    let row_end = piece(0, widths.row_end);
    let row_start = piece(widths.row_end, widths.joint - widths.row_end);
    let is_in_source = |&slot: &Slot| widths.source(usize::from(slot) + 1) <= LONGEST_SOURCE;

    let mut table: Vec<u8> = vec![0; pattern.rows * widths.row(pattern) + 2 * SLACK];
    let mut writer = Writer { out: &mut table, at: 0 };
    for line in pattern.lines() {
        if !line.iter().all(is_in_source) {
            break;
        }
        writer.put::<16>(row_start);
        for &slot in line {
            let mover_start = widths.source(usize::from(slot));
            writer.put::<8>(piece(mover_start, widths.cell));
        }
        writer.take_back(widths.separator);
        writer.put::<8>(row_end);
    }
    table
}

/// Whether this kernel can write `block`, and is the quicker one for it.
#[inline]
pub fn suits(block: &Block, cells: &Cells, joint: &Joint) -> bool {
    let widths = Widths::of(cells, joint);
    cells.have_equal_widths()
        && widths.row(&block.pattern) <= LONGEST_ROW
        && widths.source(block.movers.len()) <= LONGEST_SOURCE
}

/// All that a table depends on.
#[derive(PartialEq, Eq, Hash)]
struct TableKey {
    pattern_id: usize,
    widths: Widths,
}

/// The kernel, with the tables that it keeps from block to block.
#[derive(Default)]
pub struct Shuffler {
    tables: Cache<TableKey, Vec<u8>>,
}

impl Shuffler {
    /// Writes a block that the kernel [`suits`], and returns its length.
    #[inline]
    pub fn write(
        &mut self,
        level: Level,
        block: &Block,
        cells: &Cells,
        joint: &Joint,
        out: &mut [u8],
    ) -> usize {
        debug_assert!(suits(block, cells, joint));
        let pattern = &*block.pattern;
        let widths = Widths::of(cells, joint);
        let key = TableKey { pattern_id: pattern.id, widths };
        let table = self.tables.get(key, || make_table(pattern, widths), Vec::capacity);

        let mut source = [0; LONGEST_SOURCE + SLACK];
        let mut writer = Writer { out: &mut source, at: 0 };
        writer.put::<32>(joint.whole());
        cells.put_all(&block.movers, &mut writer);
        let source_len = writer.at;

        let len = block.rows * widths.row(pattern);
        // A shuffle has no bounds check: a position past the source would give some other byte.
        // Checking every row would make a test build many times slower, so the last stands for all.
        debug_assert!({
            let last_row = &table[len - widths.row(pattern)..len];
            last_row.iter().all(|&position| usize::from(position) < source_len)
        });
        let out = &mut out[..len + SLACK];
        dispatch!(level, simd => shuffle(simd, &source, source_len, table, out));
        len
    }
}

/// Fills `out`, short of its slack, with the bytes of `source` at the positions in `table`.
///
/// The longer the source, the more instructions a shuffle takes, so each range of lengths has the
/// cheapest shuffle that reaches all of the source.
#[inline(always)]
fn shuffle<S: Simd>(simd: S, source: &[u8], source_len: usize, table: &[u8], out: &mut [u8]) {
    let load_32 = |at: usize| u8x32::from_slice(simd, &source[at..][..32]);
    let load_64 = |at: usize| u8x64::from_slice(simd, &source[at..][..64]);
    match source_len {
        ..=16 => {
            // The cheapest shuffle looks only within each 16 bytes of a vector, so the source is
            // repeated in all four.
            let source = u8x64::block_splat(u8x16::from_slice(simd, &source[..16]));
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |positions: u8x64<S>| source.swizzle_dyn_within_blocks(positions),
            );
        }
        17..=32 => {
            let source = load_32(0);
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |positions: u8x32<S>| source.swizzle_dyn(positions),
            );
        }
        33..=64 => {
            let (low, high) = (load_32(0), load_32(32));
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |positions: u8x32<S>| low.concat_swizzle_dyn(high, positions),
            );
        }
        _ => {
            let (low, high) = (load_64(0), load_64(64));
            fill(
                simd,
                table,
                out,
                #[inline(always)]
                |positions: u8x64<S>| low.concat_swizzle_dyn(high, positions),
            );
        }
    }
}

/// Fills `out`, short of its slack, a vector at a time. `pick` turns a vector of positions from
/// `table` into a vector of output.
#[inline(always)]
fn fill<S: Simd, V: SimdBase<S, Element = u8>>(
    simd: S,
    table: &[u8],
    out: &mut [u8],
    pick: impl Fn(V) -> V,
) {
    debug_assert!(V::LEN <= SLACK && out.len() <= table.len());
    let first = pick(V::from_slice(simd, &table[..V::LEN]));
    first.store_slice(&mut out[..V::LEN]);

    // A store that straddles two cache lines costs double. So the other stores start at the first
    // aligned address, which lies within the vector just written.
    let first_aligned = out.as_ptr().addr().wrapping_neg() % V::LEN;
    let rooms = out[first_aligned..].chunks_exact_mut(V::LEN);
    for (room, positions) in rooms.zip(table[first_aligned..].chunks_exact(V::LEN)) {
        pick(V::from_slice(simd, positions)).store_slice(room);
    }
}
