//! The kernel for rows that are too wide or uneven to shuffle: a few overlapping copies each.
//!
//! A row is a few [phrases](super::phrases), and then the [joint](super::joint). Each is written by
//! a store of fixed size, whatever its length. The next store starts where the text ended, and so
//! overwrites the excess.
//!
//! Take the front `go`, so that the joint is `"⏎go "`. Take the phrases `"red tan "`,
//! `"blue pink "` and `"pink blue "`, and two rows whose *lines*, or lists of phrases, are `0 1`
//! and `0 2`. With stores of 16 bytes, whose excess is shown as dots:
//!
//! ```text
//! at   what           the output after it
//!  0   start of row   go
//!  3   phrase 0       go red tan ········
//! 11   phrase 1       go red tan blue pink ······
//! 20   joint          go red tan blue pink⏎go ············
//! 24   phrase 0       go red tan blue pink⏎go red tan ········
//! 32   phrase 2       go red tan blue pink⏎go red tan pink blue ······
//! 41   joint          go red tan blue pink⏎go red tan pink blue⏎go ············
//! ```
//!
//! A joint goes over the separator of the last phrase: at 20, and not at 21. The last joint ends at
//! 45 and has begun a third row, so the block is 45 - 3 = 42 bytes.

use std::array;

use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd, dispatch, u8x16, u8x32};

use super::cache::Cache;
use super::joint::Joint;
use super::phrases::{CutPattern, NARROW, Phrase, one_each, text_len};
use crate::algo::Block;
use crate::render::cells::Cells;
use crate::render::number::Number;
use crate::render::writer::{BLOCK_BYTES, Piece, SLACK};

/// The widest store that is quick on every processor. A phrase should fit one such store.
const WIDEST_STORE: usize = 32;

/// The output, with room for any block. Its fixed size lets [`store`] do without a bounds check.
type BlockRoom = [u8; BLOCK_BYTES + SLACK];

/// All that the cutting of a pattern depends on.
#[derive(PartialEq, Eq, Hash)]
struct CutKey {
    pattern_id: usize,
    /// The most movers in a phrase.
    most_movers: usize,
}

/// The kernel, with what it keeps from block to block.
#[derive(Default)]
pub struct Copier {
    /// `None` stands for a pattern that is not worth cutting.
    cut_patterns: Cache<CutKey, Option<CutPattern>>,
    /// The buffer for [`one_each`]: each mover as a phrase by itself.
    movers: Vec<u8>,
    /// The buffer for the phrases that are joined from `movers`.
    joined: Vec<u8>,
}

impl Copier {
    /// Writes a block and returns its length, or `None` if the text of a phrase is over 63 bytes.
    #[inline]
    pub fn write(
        &mut self,
        level: Level,
        block: &Block,
        cells: &Cells,
        joint: &Joint,
        number: Option<&mut Number>,
        out: &mut [u8],
    ) -> Option<usize> {
        let out: &mut BlockRoom = out.first_chunk_mut().expect("there is room for a block");
        // The smallest size that holds every phrase is the quickest.
        if let Some(ready) = self.prepare::<16>(block, cells, joint) {
            return Some(ready.write(level, number, out));
        }
        if let Some(ready) = self.prepare::<32>(block, cells, joint) {
            return Some(ready.write(level, number, out));
        }
        let ready = self.prepare::<64>(block, cells, joint)?;
        Some(ready.write(level, number, out))
    }

    /// Builds the phrases of `block`, or gives `None` if some text does not fit the size `N`.
    #[inline(always)]
    fn prepare<'a, const N: usize>(
        &'a mut self,
        block: &'a Block,
        cells: &Cells,
        joint: &'a Joint,
    ) -> Option<ReadyBlock<'a, N>> {
        let pattern = &*block.pattern;
        let separator_len = cells.separator_len();

        // Phrases longer than half a line gain nothing: a line of six takes two copies, whether it
        // is cut into 3 + 3 or into 4 + 2.
        let most_movers = (WIDEST_STORE / cells.usual_width()).min(pattern.places.div_ceil(2));
        let cut = self.cut_patterns.get(
            CutKey { pattern_id: pattern.id, most_movers },
            || CutPattern::longest(pattern, most_movers),
            // The size of the pattern is near enough to the size of its cut.
            |_| size_of_val(&pattern.slots[..]),
        );
        if let Some(cut) = cut {
            let narrow_movers = one_each::<NARROW>(cells.pieces(&block.movers), &mut self.movers);
            if let Some(movers) = narrow_movers {
                let phrases = cut.join::<N>(block.rows, movers, &mut self.joined)?;
                let per_line = cut.phrases_per_line(pattern.places);
                let lines = &cut.lines[..block.rows * per_line];
                return Some(ReadyBlock { lines, per_line, phrases, separator_len, joint });
            }
        }

        // Without joining, each mover is a phrase. Leaving out the empty phrase puts mover `k` at
        // position `k`, so the pattern's own lines serve.
        let phrases = &one_each::<N>(cells.pieces(&block.movers), &mut self.movers)?[1..];
        let per_line = pattern.places;
        let lines = &pattern.slots[..block.rows * per_line];
        Some(ReadyBlock { lines, per_line, phrases, separator_len, joint })
    }
}

/// A block whose rows only need to be copied together.
struct ReadyBlock<'a, const N: usize> {
    /// A line for each row, end to end, as positions in `phrases`.
    lines: &'a [u16],
    /// How many phrases a line has.
    per_line: usize,
    phrases: &'a [Phrase<N>],
    /// The length of the separator that ends each phrase.
    separator_len: usize,
    joint: &'a Joint,
}

impl<const N: usize> ReadyBlock<'_, N> {
    /// Picks the loop for these rows, runs it, and returns the length of the block.
    #[inline(always)]
    fn write(self, level: Level, number: Option<&mut Number>, out: &mut BlockRoom) -> usize {
        if let Some(number) = number {
            return dispatch!(level, _ => self.write_numbered(number, out));
        }
        // The commonest numbers of phrases are passed as constants, so that their loops are
        // unrolled. Batches of three are quicker than single phrases, but batches of two are not.
        match self.per_line {
            1 => dispatch!(level, simd => self.write_unnumbered::<1>(simd, 1, out)),
            2 => dispatch!(level, simd => self.write_unnumbered::<1>(simd, 2, out)),
            3 => dispatch!(level, simd => self.write_unnumbered::<3>(simd, 3, out)),
            many => dispatch!(level, simd => self.write_unnumbered::<1>(simd, many, out)),
        }
    }

    /// Writes rows that have no index, as in the example above, and returns their length.
    #[inline(always)]
    fn write_unnumbered<const BATCH: usize>(
        self,
        simd: impl Simd,
        per_line: usize,
        out: &mut BlockRoom,
    ) -> usize {
        let start = self.joint.start();
        out[..start.len].copy_from_slice(&start.bytes[..start.len]);

        // The joint's first bytes are loaded once, and stay in registers.
        let Piece { bytes: joint, len: joint_len } = self.joint.whole();
        let first_2 = u16::from_ne_bytes([joint[0], joint[1]]);
        let first_16 = u8x16::from_slice(simd, &joint[..16]);
        let first_32 = u8x32::from_slice(simd, &joint[..32]);
        let next_16 = u8x16::from_slice(simd, &joint[32..48]);

        // Wide stores that mostly overlap are slow, so a joint gets the narrowest that will do.
        let end = match joint_len {
            ..=2 => self.put_lines::<BATCH>(per_line, out, |out, at| {
                store(&first_2.to_ne_bytes(), out, at);
            }),
            3..=16 => self.put_lines::<BATCH>(per_line, out, |out, at| {
                store(first_16.as_slice(), out, at);
            }),
            17..=32 => self.put_lines::<BATCH>(per_line, out, |out, at| {
                store(first_32.as_slice(), out, at);
            }),
            33..=48 => self.put_lines::<BATCH>(per_line, out, |out, at| {
                let room = room_at(out, at, 48);
                first_32.store_slice(&mut room[..32]);
                next_16.store_slice(&mut room[32..]);
            }),
            _ => self.put_lines::<BATCH>(per_line, out, |out, at| {
                let padded = &joint[..joint_len.next_multiple_of(WIDEST_STORE)];
                let (stores, _) = padded.as_chunks::<WIDEST_STORE>();
                for (bytes, at) in stores.iter().zip((at..).step_by(WIDEST_STORE)) {
                    store(bytes, out, at);
                }
            }),
        };
        // The last joint has begun a row that the block does not have.
        end - start.len
    }

    /// Writes each line and a joint after it, behind the start of the first row. Returns where the
    /// last joint ends. `put_joint` writes the joint at the offset that it is given.
    #[inline(always)]
    fn put_lines<const BATCH: usize>(
        &self,
        per_line: usize,
        out: &mut BlockRoom,
        put_joint: impl Fn(&mut BlockRoom, usize),
    ) -> usize {
        debug_assert_eq!(per_line, self.per_line);
        let joint_len = self.joint.whole().len;
        let mut at = self.joint.start().len;
        for line in self.lines.chunks_exact(per_line) {
            at = self.put_line::<BATCH>(line, out, at);
            put_joint(out, at);
            at += joint_len;
        }
        at
    }

    /// Writes rows that each have an index, and returns their length. The index stands between the
    /// end of one row and the start of the next, so the joint is written as those two halves.
    #[inline(always)]
    fn write_numbered(self, number: &mut Number, out: &mut BlockRoom) -> usize {
        let start = self.joint.start();
        let end = self.joint.end();
        let mut at: usize = 0;
        for line in self.lines.chunks_exact(self.per_line) {
            for piece in number.pieces() {
                at = put_piece(piece, out, at);
            }
            number.count_on();
            at = put_piece(start, out, at);
            at = self.put_line::<1>(line, out, at);
            at = put_piece(end, out, at);
        }
        at
    }

    /// Writes the phrases of one line from `at` on, and returns where the last mover ends, before
    /// its separator.
    ///
    /// A load may have to wait for the stores before it. So the phrases are taken `BATCH` at a
    /// time, and all the lengths of a batch are read before any of its text is stored.
    #[inline(always)]
    fn put_line<const BATCH: usize>(
        &self,
        line: &[u16],
        out: &mut BlockRoom,
        mut at: usize,
    ) -> usize {
        let (batches, left_over) = line.as_chunks::<BATCH>();
        debug_assert!(left_over.is_empty());
        for batch in batches {
            let phrases: [&Phrase<N>; BATCH] =
                array::from_fn(|k| &self.phrases[usize::from(batch[k])]);
            let lens: [u8; BATCH] = array::from_fn(|k| text_len(phrases[k]));
            for (phrase, len) in phrases.into_iter().zip(lens) {
                store_phrase(phrase, out, at);
                at += usize::from(len);
            }
        }
        at - self.separator_len
    }
}

/// Writes all `N` bytes of `phrase` at `at`.
#[inline(always)]
fn store_phrase<const N: usize>(phrase: &Phrase<N>, out: &mut BlockRoom, at: usize) {
    if N <= WIDEST_STORE {
        store(phrase, out, at);
    } else {
        // Stores are quicker at rising addresses, and one wide copy would not keep that order.
        store(&phrase[..WIDEST_STORE], out, at);
        store(&phrase[WIDEST_STORE..], out, at + WIDEST_STORE);
    }
}

/// Writes a piece at `at`, and returns where it ends. The branch on its length is cheap only
/// because that length seldom changes from row to row.
#[inline(always)]
fn put_piece(Piece { bytes, len }: Piece<'_>, out: &mut BlockRoom, at: usize) -> usize {
    match len {
        ..=4 => store(&bytes[..4], out, at),
        5..=8 => store(&bytes[..8], out, at),
        _ => {
            for done in (0..len).step_by(WIDEST_STORE) {
                store(&bytes[done..done + WIDEST_STORE], out, at + done);
            }
        }
    }
    at + len
}

/// Writes `bytes` at `at`. Their number is known when compiling, so this is one instruction.
#[inline(always)]
fn store(bytes: &[u8], out: &mut BlockRoom, at: usize) {
    room_at(out, at, bytes.len()).copy_from_slice(bytes);
}

/// The `len` bytes of `out` from `at` on.
///
/// `Renderer::most_rows` leaves a row to spare, so every store starts below [`BLOCK_BYTES`]. The
/// `%` therefore changes no offset. It only lets the compiler drop the bounds check.
#[inline(always)]
fn room_at(out: &mut BlockRoom, at: usize, len: usize) -> &mut [u8] {
    debug_assert!(at < BLOCK_BYTES, "a store at {at} would wrap round to the start of the block");
    debug_assert!(len <= SLACK);
    &mut out[at % BLOCK_BYTES..][..len]
}
