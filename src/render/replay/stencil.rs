//! The kernel for blocks that recur with only another front, as in a product.
//!
//! All the text of such a block is written once, as a *stencil* with holes for the joints. Later
//! blocks whose joint is as long fill the holes by a byte shuffle, however wide their cells are. With
//! the movers `tan` and `blue`, and the joint `⏎go `:
//!
//! ```text
//! text        · · · t a n · · · · b l u e ·      The dots are zeros.
//! positions   1 2 3 4 4 4 0 1 2 3 4 4 4 4 0      The joint has a zero after it, at 4.
//! output      g o   t a n ⏎ g o   b l u e ⏎      Each text byte, ORed with the joint's byte.
//! ```

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u8x32};

use super::cache::Cache;
use super::joint::Joint;
use crate::algo::{Block, Id};
use crate::render::cells::Cells;

/// The bytes in a vector, which must hold the joint and a zero.
const VECTOR: usize = 32;

/// All that a stencil depends on.
#[derive(PartialEq, Eq, Hash)]
struct StencilKey {
    pattern_id: usize,
    rows: usize,
    /// In a block that recurs, the number of movers and the last one decide all the movers.
    movers: usize,
    last_mover: Option<Id>,
    joint_len: usize,
    row_end_len: usize,
}

/// Both tables are filled up to whole vectors.
struct Stencil {
    text: Vec<u8>,
    positions: Vec<u8>,
    /// The length of the block.
    len: usize,
}

impl Stencil {
    #[cold]
    fn of(block: &Block, cells: &Cells, joint: &Joint) -> Self {
        let (row_end_len, joint_len) = (joint.end().len as u8, joint.whole().len as u8);
        let mut text: Vec<u8> = Vec::new();
        let mut positions: Vec<u8> = Vec::new();
        for line in block.pattern.lines().take(block.rows) {
            positions.extend(row_end_len..joint_len);
            text.resize(positions.len(), 0);
            for &slot in line {
                text.extend_from_slice(cells.bare(block.movers[usize::from(slot)]));
                text.extend_from_slice(&cells.separator().bytes[..cells.separator_len()]);
            }
            // The end of a row takes the place of the last separator.
            text.truncate(text.len() - cells.separator_len());
            positions.resize(text.len(), joint_len);
            positions.extend(0..row_end_len);
        }
        let len = positions.len();
        for table in [&mut text, &mut positions] {
            table.resize(len.next_multiple_of(VECTOR), 0);
            table.shrink_to_fit();
        }
        Self { text, positions, len }
    }
}

/// Whether this kernel can write `block`.
#[inline]
pub fn suits(block: &Block, joint: &Joint) -> bool {
    block.recurs && joint.whole().len < VECTOR
}

/// The kernel, with the stencils that it keeps from block to block.
#[derive(Default)]
pub struct Stenciller {
    stencils: Cache<StencilKey, Stencil>,
}

impl Stenciller {
    /// Writes a block that the kernel [`suits`], and returns its length.
    pub fn write(
        &mut self,
        level: Level,
        block: &Block,
        cells: &Cells,
        joint: &Joint,
        out: &mut [u8],
    ) -> usize {
        let joint_len = joint.whole().len;
        let key = StencilKey {
            pattern_id: block.pattern.id,
            rows: block.rows,
            movers: block.movers.len(),
            last_mover: block.movers.last().copied(),
            joint_len,
            row_end_len: joint.end().len,
        };
        let make = || Stencil::of(block, cells, joint);
        let stencil = self.stencils.get(key, make, |stencil| 2 * stencil.text.len());

        let mut source = [0; VECTOR];
        source[..joint_len].copy_from_slice(&joint.whole().bytes[..joint_len]);
        let out = &mut out[..stencil.text.len()];
        dispatch!(level, simd => fill_holes(simd, &source, stencil, out));
        stencil.len
    }
}

#[inline(always)]
fn fill_holes<S: Simd>(simd: S, source: &[u8; VECTOR], stencil: &Stencil, out: &mut [u8]) {
    let source = u8x32::from_slice(simd, source);
    let (rooms, _) = out.as_chunks_mut::<VECTOR>();
    let (texts, _) = stencil.text.as_chunks::<VECTOR>();
    let (positions, _) = stencil.positions.as_chunks::<VECTOR>();
    for ((room, text), positions) in rooms.iter_mut().zip(texts).zip(positions) {
        let holes = source.swizzle_dyn(u8x32::from_slice(simd, positions));
        (holes | u8x32::from_slice(simd, text)).store_slice(room);
    }
}
