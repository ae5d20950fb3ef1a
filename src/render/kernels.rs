//! The inner loops. Each writes the rows of a staged block and returns how many bytes that is.
//!
//! | kernel | needs | work per row |
//! |---|---|---|
//! | [`stream`] | the whole stage in a vector or two | part of a shuffle |
//! | [`window`] | the movers in one vector | a shuffle and a copy |
//! | [`guests`] | one place that sweeps many elements | two copies |
//! | [`runs`] | nothing | a few copies |

use fearless_simd::Simd;
use fearless_simd::prelude::*;

use super::cells::Cells;
use super::number::Number;
use super::pen::{Area, Pen, Piece};
use super::stage::{Gap, Stage, piece};
use super::tables::{Runs, Shuffles};
use crate::algo::Id;

/// What leads each row. It is a type so that a kernel without numbers has no trace of them.
pub trait Lead {
    fn first(&mut self, pen: &mut Pen<'_, Area>);

    /// Writes a gap, with the lead of the next row inside it.
    fn gap<const N: usize>(&mut self, stage: &Area, gap: Gap, pen: &mut Pen<'_, Area>);
}

pub struct Unnumbered;

impl Lead for Unnumbered {
    #[inline(always)]
    fn first(&mut self, _pen: &mut Pen<'_, Area>) {}

    #[inline(always)]
    fn gap<const N: usize>(&mut self, stage: &Area, gap: Gap, pen: &mut Pen<'_, Area>) {
        pen.put::<N>(piece(stage, gap.start..gap.end));
    }
}

pub struct Numbered<'a> {
    pub number: &'a mut Number,
    pub rows_left: usize,
}

impl Lead for Numbered<'_> {
    #[inline(always)]
    fn first(&mut self, pen: &mut Pen<'_, Area>) {
        self.number.put_next(pen);
    }

    #[inline(always)]
    fn gap<const N: usize>(&mut self, stage: &Area, gap: Gap, pen: &mut Pen<'_, Area>) {
        pen.put::<N>(piece(stage, gap.start..gap.row_start));
        self.rows_left -= 1;
        if self.rows_left > 0 {
            self.number.put_next(pen);
        }
        pen.put::<N>(piece(stage, gap.row_start..gap.end));
    }
}

/// Writes the start of the first row.
#[inline(always)]
fn begin<'a>(stage: &Stage, lead: &mut impl Lead, out: &'a mut Area) -> Pen<'a, Area> {
    let mut pen = Pen::new(out, 0);
    lead.first(&mut pen);
    pen.put::<64>(piece(&stage.bytes, stage.gap.row_start..stage.gap.end));
    pen
}

/// The last gap began a row that the block does not have.
#[inline(always)]
fn end(stage: &Stage, pen: &Pen<'_, Area>) -> usize {
    pen.at() - (stage.gap.end - stage.gap.row_start)
}

/// Shuffles out all the rows as one stream, without regard to where they end. With `PAIR` the
/// source is two vectors, and there is only one round.
#[inline(always)]
pub fn stream<S: Simd, V, const PAIR: bool>(
    simd: S,
    stage: &Stage,
    table: &Shuffles,
    out: &mut [u8],
) -> usize
where
    V: SimdBase<S, Element = u8, ByteVector = V>,
{
    let staged = V::from_slice(simd, &stage.bytes[..V::LEN]);
    let high = V::from_slice(simd, &stage.bytes[V::LEN..2 * V::LEN]);
    let (positions, len) = (table.positions(), table.len());
    for (round, renaming) in table.renamings().iter().enumerate() {
        let low = staged.swizzle_dyn(V::from_slice(simd, &renaming[..V::LEN]));
        let out = &mut out[round * len..][..len + V::LEN];
        shuffle::<S, V, PAIR>(simd, low, high, &positions[..V::LEN])
            .store_slice(&mut out[..V::LEN]);
        // A store that straddles two cache lines costs double, so the rest are aligned.
        let skipped = out.as_ptr().addr().wrapping_neg() % V::LEN;
        for (positions, out) in
            positions[skipped..].chunks_exact(V::LEN).zip(out[skipped..].chunks_exact_mut(V::LEN))
        {
            shuffle::<S, V, PAIR>(simd, low, high, positions).store_slice(out);
        }
    }
    table.renamings().len() * len
}

#[inline(always)]
fn shuffle<S: Simd, V, const PAIR: bool>(simd: S, low: V, high: V, positions: &[u8]) -> V
where
    V: SimdBase<S, Element = u8, ByteVector = V>,
{
    let positions = V::from_slice(simd, positions);
    if PAIR { low.concat_swizzle_dyn(high, positions) } else { low.swizzle_dyn(positions) }
}

/// Shuffles out the moving places of each row, which `V` must be wide enough for.
#[inline(always)]
pub fn window<S: Simd, V>(
    simd: S,
    stage: &Stage,
    table: &Shuffles,
    mut lead: impl Lead,
    out: &mut Area,
) -> usize
where
    V: SimdBase<S, Element = u8, ByteVector = V>,
{
    let (bytes, gap, positions) = (&*stage.bytes, stage.gap, table.positions());
    let source = V::from_slice(simd, &bytes[..V::LEN]);
    let mut pen = begin(stage, &mut lead, out);
    for &(start, len) in table.rows() {
        let (start, len) = (usize::from(start), usize::from(len));
        let shuffled = source.swizzle_dyn(V::from_slice(simd, &positions[start..start + V::LEN]));
        shuffled.store_slice(&mut pen.claim::<64>(len)[..V::LEN]);
        lead.gap::<64>(bytes, gap, &mut pen);
    }
    end(stage, &pen)
}

/// Writes each guest into each line, between gaps that hold the rest of it.
#[inline(always)]
pub fn guests(
    stage: &Stage,
    guests: &[Id],
    cells: &Cells,
    mut lead: impl Lead,
    out: &mut Area,
) -> usize {
    let (bytes, gaps, separator_len) = (&*stage.bytes, &stage.gaps[..], stage.separator_len);
    let mut pen = begin(stage, &mut lead, out);
    for cell in cells.pieces(guests) {
        for &gap in gaps {
            pen.put::<16>(Piece { len: cell.len - separator_len, ..cell });
            lead.gap::<32>(bytes, gap, &mut pen);
        }
    }
    end(stage, &pen)
}

/// Copies each run of movers that stay side by side.
#[inline(always)]
pub fn runs(stage: &Stage, table: &Runs, mut lead: impl Lead, out: &mut Area) -> usize {
    let (bytes, gap, separator_len) = (&*stage.bytes, stage.gap, stage.separator_len);
    let mut pen = begin(stage, &mut lead, out);
    for run in table.runs() {
        pen.put::<32>(piece(bytes, stage.span(run.first, run.end)));
        if run.ends_line {
            pen.back(separator_len);
            lead.gap::<32>(bytes, gap, &mut pen);
        }
    }
    end(stage, &pen)
}
