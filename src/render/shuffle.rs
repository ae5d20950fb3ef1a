//! Byte shuffles: the tables that turn a block's first row into all its rows, and the kernels that
//! apply them.
//!
//! A table lists, for each byte of output, which byte of a source to take. It depends on the
//! pattern and on the widths of the movers, never on their text, so it serves many blocks. The
//! source must fit one vector. Then each vector of output is one load, one shuffle and one store.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd};

use super::pen::{Pen, SLACK};
use super::stage::{Gap, Joint, Stage};
use crate::algo::block::Pattern;

/// The vector instructions in use.
#[derive(Clone, Copy, Debug)]
pub struct Vectors {
    pub(super) level: Level,
    /// The longest source of a shuffle, or 0 if there are no shuffles.
    pub(super) lanes: usize,
}

impl Vectors {
    /// The names that [`Vectors::capped`] knows.
    pub const CAPS: [&str; 4] = ["avx512", "avx2", "sse4.2", "none"];

    /// The best that this processor has.
    pub fn best() -> Self {
        Self::capped(Self::CAPS[0]).expect("the cap is listed")
    }

    /// The best that this processor has up to the level named, if the name is known.
    pub fn capped(cap: &str) -> Option<Self> {
        let allowed = &Self::CAPS[Self::CAPS.iter().position(|&name| name == cap)?..];
        let none = Self { level: Level::baseline(), lanes: 0 };
        Some(allowed.iter().find_map(|name| Self::exactly(name)).unwrap_or(none))
    }

    /// Narrower vectors are paired, because few sources fit 16 bytes.
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), not(portable)))]
    fn exactly(name: &str) -> Option<Self> {
        let found = Level::new();
        let (level, lanes) = match name {
            "avx512" => (Level::Avx512(found.as_avx512()?), 64),
            "avx2" => (Level::Avx2(found.as_avx2()?), 32),
            "sse4.2" => (Level::Sse4_2(found.as_sse4_2()?), 32),
            _ => return None,
        };
        Some(Self { level, lanes })
    }

    #[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), not(portable))))]
    fn exactly(name: &str) -> Option<Self> {
        let level = Level::new();
        (name != "none" && !level.is_fallback()).then_some(Self { level, lanes: 32 })
    }
}

/// Positions in a source, one for each byte of output.
pub struct Table {
    /// Followed by [`SLACK`] bytes of padding.
    positions: Vec<u8>,
    /// The length of each row's share of `positions`.
    lens: Vec<u16>,
    longest_row: usize,
}

impl Table {
    /// The table of the moving places on `stage` or, for a stream, of its whole rows.
    pub fn new(pattern: &Pattern, stage: &Stage, whole_rows: bool) -> Self {
        let (after, before) = if whole_rows { stage.fixed_spans() } else { (0..0, 0..0) };
        let mut positions: Vec<u8> = Vec::new();
        let mut lens: Vec<u16> = Vec::with_capacity(pattern.lines().len());
        let narrow = |span: Range<usize>| span.start as u8..span.end as u8;
        for line in pattern.lines() {
            let start = positions.len();
            positions.extend(narrow(before.clone()));
            line.iter().for_each(|&slot| positions.extend(narrow(stage.span(slot, slot + 1))));
            positions.truncate(positions.len() - stage.separator_len());
            positions.extend(narrow(after.clone()));
            lens.push((positions.len() - start) as u16);
        }
        positions.resize(positions.len() + SLACK, 0);
        positions.shrink_to_fit();
        Self { positions, longest_row: lens.iter().copied().max().unwrap_or(0).into(), lens }
    }

    pub fn longest_row(&self) -> usize {
        self.longest_row
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.positions.len() + size_of_val(&self.lens[..])
    }

    /// Writes all the rows as one stream, without regard to where they end.
    #[inline(always)]
    pub fn stream<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
        &self,
        simd: S,
        source: &[u8],
        pen: &mut Pen<'_>,
    ) {
        let source = V::from_slice(simd, &source[..V::LEN]);
        let len = self.positions.len() - SLACK;
        let out = pen.claim(len, len + V::LEN);
        source
            .swizzle_dyn(V::from_slice(simd, &self.positions[..V::LEN]))
            .store_slice(&mut out[..V::LEN]);
        // A store that straddles two cache lines costs double, so the rest are aligned.
        let skipped = out.as_ptr().addr().wrapping_neg() % V::LEN;
        let positions = self.positions[skipped..].chunks_exact(V::LEN);
        for (positions, out) in positions.zip(out[skipped..].chunks_exact_mut(V::LEN)) {
            source.swizzle_dyn(V::from_slice(simd, positions)).store_slice(out);
        }
    }

    /// Writes the moving places of each row with one shuffle.
    #[inline(always)]
    pub fn rows<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
        &self,
        simd: S,
        source: &[u8],
        joint: &mut Joint<'_>,
        gap: Gap<'_>,
        pen: &mut Pen<'_>,
    ) {
        let source = V::from_slice(simd, &source[..V::LEN]);
        let mut start = 0;
        for len in self.lens.iter().map(|&len| usize::from(len)) {
            let positions = V::from_slice(simd, &self.positions[start..start + V::LEN]);
            source.swizzle_dyn(positions).store_slice(pen.claim(len, V::LEN));
            start += len;
            joint.put(gap, pen);
        }
    }
}
