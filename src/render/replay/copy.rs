//! The kernel for all other rows: a few overlapping copies each.
//!
//! A row of twelve words is two [parts](super::parts) of three words, and then the joint. Each is
//! one or two stores of fixed size, and the next one overwrites the excess:
//!
//! ```text
//! red green blue ·········
//!                cyan black white ·······
//!                                ⏎one two three four five six ···
//! ```

use std::array::from_fn;

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u8x16, u8x32};

use super::cache::Cache;
use super::joint::Joint;
use super::parts::{Cut, NARROW, Part, one_each};
use crate::algo::Block;
use crate::render::cells::Cells;
use crate::render::number::Number;
use crate::render::writer::{BLOCK_BYTES, Piece, SLACK};

/// The widest store that is quick everywhere. A part should fit one.
const STORE: usize = 32;

/// Room for a block.
type Area = [u8; BLOCK_BYTES + SLACK];

#[derive(Default)]
pub struct Copier {
    /// By pattern and largest size of part. Without one, each mover is a part.
    cuts: Cache<(usize, usize), Option<Cut>>,
    /// The text of the movers, and of the parts that are joined from them.
    movers: Vec<u8>,
    joined: Vec<u8>,
}

impl Copier {
    /// Writes a block and returns its length, unless it has a part of over `N` - 1 bytes.
    #[inline]
    pub fn write<const N: usize>(
        &mut self,
        level: Level,
        (block, cells, joint): (&Block, &Cells, &Joint),
        number: Option<&mut Number>,
        out: &mut [u8],
    ) -> Option<usize> {
        let pattern = &*block.pattern;
        let largest = (STORE / cells.usual_width()).min(pattern.places.div_ceil(2));
        let cut = self.cuts.get((pattern.id, largest), || {
            let cut = (2..=largest).rev().find_map(|size| Cut::new(pattern, size));
            (cut, size_of_val(&pattern.slots[..]))
        });
        let movers = || cells.pieces(&block.movers);
        let (lines, per_line, parts) = if let Some(cut) = cut
            && let Some(movers) = one_each::<NARROW>(movers(), &mut self.movers)
        {
            let parts = cut.join(block.rows, movers, &mut self.joined)?;
            (&cut.lines, pattern.places.div_ceil(cut.size), parts)
        } else {
            (&pattern.slots, pattern.places, &one_each::<N>(movers(), &mut self.movers)?[1..])
        };
        let (lines, separator_len) = (&lines[..block.rows * per_line], cells.separator_len());
        let rows = Rows { lines, parts, separator_len, joint };
        let out: &mut Area = out.first_chunk_mut().expect("there is room for a block");
        // The commonest loops are compiled for their number of parts.
        Some(match (number, per_line) {
            (Some(number), _) => dispatch!(level, _ => rows.numbered(per_line, number, out)),
            (None, 1) => dispatch!(level, simd => rows.plain::<1>(simd, 1, out)),
            (None, 2) => dispatch!(level, simd => rows.plain::<1>(simd, 2, out)),
            (None, 3) => dispatch!(level, simd => rows.plain::<3>(simd, 3, out)),
            (None, _) => dispatch!(level, simd => rows.plain::<1>(simd, per_line, out)),
        })
    }
}

/// The rows of a block, ready to be copied.
struct Rows<'a, const N: usize> {
    /// Positions in `parts`.
    lines: &'a [u16],
    parts: &'a [Part<N>],
    separator_len: usize,
    joint: &'a Joint,
}

impl<const N: usize> Rows<'_, N> {
    /// `G` divides `per_line`. Groups of two gain nothing.
    #[inline(always)]
    fn plain<const G: usize>(self, simd: impl Simd, per_line: usize, out: &mut Area) -> usize {
        let (start, Piece { bytes: joint, len }) = (self.joint.start(), self.joint.whole());
        out[..start.len].copy_from_slice(&start.bytes[..start.len]);
        // The joint's first bytes stay in registers.
        let narrow = |at: usize| u8x16::from_slice(simd, &joint[at..][..16]);
        let (first, wide, third) = (narrow(0), u8x32::from_slice(simd, &joint[..32]), narrow(32));
        let pair = u16::from_ne_bytes([joint[0], joint[1]]);
        // Wide stores that mostly overlap are slow, so each is the narrowest that will do.
        let end = match len {
            ..=2 => {
                self.put_rows::<G>(per_line, out, |out, at| store(&pair.to_ne_bytes(), out, at))
            }
            3..=16 => self.put_rows::<G>(per_line, out, |out, at| store(first.as_slice(), out, at)),
            17..=32 => self.put_rows::<G>(per_line, out, |out, at| store(wide.as_slice(), out, at)),
            33..=48 => self.put_rows::<G>(per_line, out, |out, at| {
                let room = &mut out[at % BLOCK_BYTES..][..48];
                wide.store_slice(&mut room[..32]);
                third.store_slice(&mut room[32..]);
            }),
            _ => self.put_rows::<G>(per_line, out, |out, at| {
                let stores = joint[..len.next_multiple_of(STORE)].as_chunks::<STORE>().0.iter();
                stores.zip((at..).step_by(STORE)).for_each(|(bytes, at)| store(bytes, out, at));
            }),
        };
        // The last joint has begun a row that the block does not have.
        end - start.len
    }

    /// Writes each line and a joint after it, and returns where the last joint ends.
    #[inline(always)]
    fn put_rows<const G: usize>(
        &self,
        per_line: usize,
        out: &mut Area,
        put_joint: impl Fn(&mut Area, usize),
    ) -> usize {
        let (mut at, len) = (self.joint.start().len, self.joint.whole().len);
        for line in self.lines.chunks_exact(per_line) {
            at = self.put_line::<G>(line, out, at);
            put_joint(out, at);
            at += len;
        }
        at
    }

    #[inline(always)]
    fn numbered(self, per_line: usize, number: &mut Number, out: &mut Area) -> usize {
        let (start, end, mut at) = (self.joint.start(), self.joint.end(), 0);
        for line in self.lines.chunks_exact(per_line) {
            for piece in number.pieces() {
                at = put(piece, out, at);
            }
            number.count_on();
            at = put(start, out, at);
            at = self.put_line::<1>(line, out, at);
            at = put(end, out, at);
        }
        at
    }

    /// Writes the movers of a row from `at` on, `G` parts at a time, and returns where they end.
    #[inline(always)]
    fn put_line<const G: usize>(&self, line: &[u16], out: &mut Area, mut at: usize) -> usize {
        for group in line.as_chunks::<G>().0 {
            // The lengths are read first, as a load may have to wait for the stores before it.
            let parts: [&Part<N>; G] = from_fn(|k| &self.parts[usize::from(group[k])]);
            let lens: [u8; G] = from_fn(|k| parts[k][N - 1]);
            for (part, len) in parts.into_iter().zip(lens) {
                // Stores are quicker in rising order, which one wide copy would not keep.
                store(&part[..N.min(STORE)], out, at);
                store(&part[N.min(STORE)..], out, at + STORE);
                at += usize::from(len);
            }
        }
        at - self.separator_len
    }
}

/// Writes a piece whose length seldom changes, and returns where it ends.
#[inline(always)]
fn put(Piece { bytes, len }: Piece<'_>, out: &mut Area, at: usize) -> usize {
    match len {
        ..=4 => store(&bytes[..4], out, at),
        5..=8 => store(&bytes[..8], out, at),
        _ => (0..len)
            .step_by(STORE)
            .for_each(|done| store(&bytes[done..done + STORE], out, at + done)),
    }
    at + len
}

/// The remainder changes no offset in a block, and lets the compiler drop the bounds check.
#[inline(always)]
fn store(bytes: &[u8], out: &mut Area, at: usize) {
    out[at % BLOCK_BYTES..][..bytes.len()].copy_from_slice(bytes);
}
