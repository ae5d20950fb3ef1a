//! The inner loops. Each writes the rows of a staged block and returns how many bytes that is.
//!
//! | kernel | needs | work per row |
//! |---|---|---|
//! | [`stream`] | the whole stage in two vectors | part of a shuffle |
//! | [`squeezed_stream`] | the same when padded, and AVX-512 | a compressed shuffle or two |
//! | [`window`] | the movers in one vector | a shuffle and a copy |
//! | [`guests`] | one place that sweeps many elements | two copies |
//! | [`phrases`] | nothing | a few copies |
//!
//! The last three write the moving places `N` bytes at a time, and the gap `GAP` bytes at a time.

use std::borrow::Borrow;

use fearless_simd::prelude::*;
use fearless_simd::{Simd, u8x32, u8x64};

use super::cells::{Cells, PADDING};
use super::pen::{Area, Bytes, Pen, Piece};
use super::phrases::Phrases;
use super::stage::{Stage, piece};
use super::tables::{LITERAL, Round, Shuffles};
use crate::algo::row::Id;

/// Writes the start of the first row.
#[inline(always)]
fn begin<'a>(stage: &Stage, out: &'a mut Area) -> Pen<'a, Area> {
    let mut pen = Pen::new(out, 0);
    pen.put::<32>(piece(&stage.bytes, stage.gap.row_start..stage.gap.end));
    pen
}

/// The last gap began a row that the block does not have.
#[inline(always)]
fn end(stage: &Stage, pen: &Pen<'_, Area>) -> usize {
    pen.at() - (stage.gap.end - stage.gap.row_start)
}

/// A gap in registers, as far as `GAP` bytes reach.
struct Held<'a, S: Simd, const GAP: usize> {
    head: u128,
    vectors: [u8x32<S>; 6],
    rest: &'a [u8],
    len: usize,
}

impl<'a, S: Simd, const GAP: usize> Held<'a, S, GAP> {
    #[inline(always)]
    fn new(simd: S, Stage { bytes, gap, .. }: &'a Stage) -> Self {
        let mut vectors = [u8x32::splat(simd, 0); 6];
        for (vector, lanes) in vectors.iter_mut().zip(bytes[gap.start..].chunks_exact(32)) {
            *vector = u8x32::from_slice(simd, lanes);
        }
        let len = gap.len().min(GAP);
        Self {
            head: u128::from_le_bytes(*bytes.lanes(gap.start)),
            vectors,
            rest: &bytes[gap.start + len..gap.end],
            len,
        }
    }

    #[inline(always)]
    fn put(&self, pen: &mut Pen<'_, Area>) {
        if GAP <= 16 {
            return *pen.claim(self.len) = *self.head.to_le_bytes()[..].lanes::<GAP>(0);
        }
        for number in 0..GAP / 32 {
            if number < 2 || 32 * number < self.len {
                self.vectors[number].store_slice(pen.ahead::<32>(32 * number));
            }
        }
        pen.claim::<0>(self.len);
        if GAP > 64 {
            pen.put_long(self.rest);
        }
    }
}

/// A vector of bytes.
pub trait Vector<S: Simd>: SimdBase<S, Element = u8, ByteVector = Self> {}

impl<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>> Vector<S> for V {}

/// The start of the stage, in registers: one vector, or two if `PAIRED`.
#[derive(Clone, Copy)]
struct Loaded<S, V, const PAIRED: bool>(S, V, V);

impl<S: Simd, V: Vector<S>, const PAIRED: bool> Loaded<S, V, PAIRED> {
    #[inline(always)]
    fn load(simd: S, stage: &Stage) -> Self {
        let (low, high) = stage.bytes[..2 * V::LEN].split_at(V::LEN);
        Self(simd, V::from_slice(simd, low), V::from_slice(simd, high))
    }

    #[inline(always)]
    fn shuffle(self, positions: &[u8]) -> V {
        let (Self(_, low, high), positions) = (self, V::from_slice(self.0, &positions[..V::LEN]));
        if PAIRED { low.concat_swizzle_dyn(high, positions) } else { low.swizzle_dyn(positions) }
    }

    /// The source of `round`.
    #[inline(always)]
    fn renamed(self, round: &Round<'_>) -> Self {
        let Some(renaming) = round.renaming else { return self };
        Self(self.0, self.shuffle(renaming), self.shuffle(&renaming[V::LEN..]))
    }

    /// Writes one vector.
    #[inline(always)]
    fn pour(self, positions: &[u8], literals: Option<&[u8]>, out: &mut [u8]) {
        let mut bytes = self.shuffle(positions);
        if let Some(literals) = literals {
            let is_literal = V::from_slice(self.0, &positions[..V::LEN]).simd_eq(LITERAL);
            bytes = is_literal.select(V::from_slice(self.0, &literals[..V::LEN]), bytes);
        }
        bytes.store_slice(&mut out[..V::LEN]);
    }
}

/// Shuffles out all the rows as one stream, without regard to where they end.
#[inline(always)]
pub fn stream<'a, S: Simd, V: Vector<S>, const PAIRED: bool>(
    simd: S,
    stage: &Stage,
    rounds: impl IntoIterator<Item = Round<'a>>,
    out: &mut [u8],
) -> usize {
    let (staged, mut written) = (Loaded::<S, V, PAIRED>::load(simd, stage), 0);
    for round @ Round { len, positions, literals, .. } in rounds {
        let (source, out) = (staged.renamed(&round), &mut out[written..][..len + V::LEN]);
        written += len;
        source.pour(positions, literals, out);
        // A store that straddles two cache lines costs double, so the rest are aligned.
        let skipped = out.as_ptr().addr().wrapping_neg() % V::LEN;
        let vectors = |table: &'a [u8]| table[skipped..].chunks_exact(V::LEN);
        let tables = vectors(positions).zip(vectors(literals.unwrap_or(positions)));
        for ((positions, text), out) in tables.zip(out[skipped..].chunks_exact_mut(V::LEN)) {
            source.pour(positions, literals.and(Some(text)), out);
        }
    }
    written
}

/// The same from padded cells, dropping the padding from each vector before it is stored.
#[inline(always)]
pub fn squeezed_stream<S: Simd>(simd: S, stage: &Stage, table: &Shuffles, out: &mut [u8]) -> usize {
    let staged = Loaded::<S, u8x64<S>, true>::load(simd, stage);
    let mut pen = Pen::new(out, 0);
    for round @ Round { len, positions, .. } in table.rounds() {
        let source = staged.renamed(&round);
        let (whole, rest) = positions.split_at(len / 64 * 64);
        for positions in whole.chunks_exact(64) {
            squeeze(source.shuffle(positions), u64::MAX, &mut pen);
        }
        squeeze(source.shuffle(rest), (1 << (len % 64)) - 1, &mut pen);
    }
    pen.at()
}

/// Writes the bytes that are not padding, of the first lanes, whose bits are set in `wanted`.
#[inline(always)]
fn squeeze<S: Simd>(bytes: u8x64<S>, wanted: u64, pen: &mut Pen<'_>) {
    let is_text = !bytes.simd_eq(PADDING);
    let len = (is_text.to_bitmask() & wanted).count_ones() as usize;
    bytes.compress(is_text).store_slice(pen.claim::<64>(len));
}

/// Shuffles out the moving places of each row, which `V` and `N` must be wide enough for.
#[inline(always)]
pub fn window<S: Simd, V: Vector<S>, const N: usize, const GAP: usize>(
    simd: S,
    stage: &Stage,
    table: &Shuffles,
    out: &mut Area,
) -> usize {
    let source = V::from_slice(simd, &stage.bytes[..V::LEN]);
    let (gap, mut positions) = (Held::<S, GAP>::new(simd, stage), table.positions());
    let mut pen = begin(stage, out);
    for len in table.rows.iter().map(|&len| usize::from(len)) {
        let shuffled = source.swizzle_dyn(V::from_slice(simd, &positions[..V::LEN]));
        let kept = N.min(V::LEN);
        pen.claim::<N>(len)[..kept].copy_from_slice(&shuffled.as_slice()[..kept]);
        gap.put(&mut pen);
        positions = &positions[len..];
    }
    end(stage, &pen)
}

/// Writes each guest into each line, between gaps that hold the rest of it. With `ONE_LINE` there
/// is one gap, which stays in registers.
#[inline(always)]
pub fn guests<S: Simd, const N: usize, const GAP: usize, const ONE_LINE: bool>(
    simd: S,
    stage: &Stage,
    guests: impl IntoIterator<Item: Borrow<Id>>,
    cells: &Cells,
    out: &mut Area,
) -> usize {
    let (bytes, separator_len) = (&*stage.bytes, stage.separator_len);
    let (held, mut pen) = (Held::<S, GAP>::new(simd, stage), begin(stage, out));
    for cell in cells.pieces(guests) {
        let guest = Piece { len: cell.len - separator_len, ..cell };
        if ONE_LINE {
            pen.put::<N>(guest);
            held.put(&mut pen);
            continue;
        }
        for gap in &stage.gaps {
            pen.put::<N>(Piece { ..guest });
            pen.put::<GAP>(piece(bytes, gap.start..gap.end));
        }
    }
    end(stage, &pen)
}

/// Copies a few staged phrases and a gap for each row.
#[inline(always)]
pub fn phrases<S: Simd, const N: usize, const GAP: usize>(
    simd: S,
    stage: &Stage,
    table: &Phrases,
    out: &mut Area,
) -> usize {
    // The commonest loops are unrolled.
    match table.per_line {
        2 => phrases_by::<S, N, GAP>(2, simd, stage, table, out),
        3 => phrases_by::<S, N, GAP>(3, simd, stage, table, out),
        4 => phrases_by::<S, N, GAP>(4, simd, stage, table, out),
        5 => phrases_by::<S, N, GAP>(5, simd, stage, table, out),
        per_line => phrases_by::<S, N, GAP>(per_line, simd, stage, table, out),
    }
}

#[inline(always)]
fn phrases_by<S: Simd, const N: usize, const GAP: usize>(
    per_line: usize,
    simd: S,
    stage: &Stage,
    table: &Phrases,
    out: &mut Area,
) -> usize {
    let (bytes, spans) = (stage.text_of(table), &*stage.spans);
    let (gap, separator_len) = (Held::<S, GAP>::new(simd, stage), stage.separator_len);
    let mut pen = begin(stage, out);
    for line in table.lines.chunks_exact(per_line) {
        for &phrase in line {
            let [start, len] = &spans[usize::from(phrase)];
            let (start, len) = (usize::from(*start), usize::from(*len));
            // Only the widest copy can be too narrow.
            match N {
                64 => pen.put::<N>(Piece { bytes, start, len }),
                _ => *pen.claim::<N>(len) = *bytes.lanes(start),
            }
        }
        pen.back(separator_len);
        gap.put(&mut pen);
    }
    end(stage, &pen)
}
