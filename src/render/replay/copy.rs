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

use fearless_simd::{Level, dispatch};

use super::cache::Cache;
use super::joint::Joint;
use super::parts::{Cut, NARROW, Part, one_each};
use crate::algo::block::Block;
use crate::render::cells::Cells;
use crate::render::number::Number;
use crate::render::writer::{BLOCK_BYTES, Piece, SLACK, Writer};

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
            (None, 1) => dispatch!(level, _ => rows.plain(1, out)),
            (None, 2) => dispatch!(level, _ => rows.plain(2, out)),
            (None, 3) => dispatch!(level, _ => rows.plain(3, out)),
            (None, _) => dispatch!(level, _ => rows.plain(per_line, out)),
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
    #[inline(always)]
    fn plain(self, per_line: usize, out: &mut Area) -> usize {
        let (start, Piece { bytes: joint, len }) = (self.joint.start(), self.joint.whole());
        let head: &[u8; 48] = joint.first_chunk().expect("there is slack");
        out[..start.len].copy_from_slice(&start.bytes[..start.len]);
        let mut at = start.len;
        for line in self.lines.chunks_exact(per_line) {
            at = self.put_line(line, out, at);
            // Wide stores that mostly overlap are slow, so each is the narrowest that will do.
            let room = &mut out[at % BLOCK_BYTES..][..48];
            match len {
                ..=2 => room[..2].copy_from_slice(&head[..2]),
                3..=16 => room[..16].copy_from_slice(&head[..16]),
                _ => room[..32].copy_from_slice(&head[..32]),
            }
            if len > 32 {
                room[32..].copy_from_slice(&head[32..]);
                for done in (48..len).step_by(STORE) {
                    store(&joint[done..done + STORE], out, at + done);
                }
            }
            at += len;
        }
        // The last joint has begun a row that the block does not have.
        at - start.len
    }

    #[inline(always)]
    fn numbered(self, per_line: usize, number: &mut Number, out: &mut Area) -> usize {
        let (start, end, mut at) = (self.joint.start(), self.joint.end(), 0);
        for line in self.lines.chunks_exact(per_line) {
            let mut writer = Writer { out, at };
            number.put(&mut writer);
            number.count_on();
            writer.put::<64>(start);
            at = writer.at;
            let mut writer = Writer { at: self.put_line(line, out, at), out };
            writer.put::<16>(end);
            at = writer.at;
        }
        at
    }

    /// Writes the movers of a row from `at` on, and returns where they end.
    #[inline(always)]
    fn put_line(&self, line: &[u16], out: &mut Area, mut at: usize) -> usize {
        for part in line.iter().map(|&part| &self.parts[usize::from(part)]) {
            // Stores are quicker in rising order, which one wide copy would not keep.
            store(&part[..N.min(STORE)], out, at);
            store(&part[N.min(STORE)..], out, at + STORE);
            at += usize::from(part[N - 1]);
        }
        at - self.separator_len
    }
}

/// The remainder changes no offset in a block, and lets the compiler drop the bounds check.
#[inline(always)]
fn store(bytes: &[u8], out: &mut Area, at: usize) {
    out[at % BLOCK_BYTES..][..bytes.len()].copy_from_slice(bytes);
}
