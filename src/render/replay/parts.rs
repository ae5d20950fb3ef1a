//! Cutting the lines of a pattern into parts, whose text is joined once for a block.
//!
//! Six movers make 720 lines, but only 120 different triples. The line `0 1 2 3 5 4` is the parts
//! `0 1 2` and `3 5 4`, and with a block's movers those are `red green blue ` and `cyan black white
//! `.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algo::{Pattern, Slot};
use crate::cache_line::{CACHE_LINE, aligned};
use crate::render::writer::{Piece, SLACK};

/// Some text of under `N` bytes, and in the last byte its length.
pub type Part<const N: usize> = [u8; N];

/// Only movers that fit parts of this size are joined.
pub const NARROW: usize = 16;

/// A pattern cut into parts of several movers.
pub struct Cut {
    /// The most movers in a part.
    pub size: usize,
    /// The lines, as numbers of parts.
    pub lines: Vec<u16>,
    /// Each different part in order of first use, as `size` slots that count from 1. Zeros fill up
    /// a short one.
    slots: Vec<Slot>,
    /// By line: how many different parts it and the lines before it use.
    used: Vec<u16>,
}

impl Cut {
    /// `None` if joining the parts would take more than one copy for each row.
    #[cold]
    pub fn new(pattern: &Pattern, size: usize) -> Option<Self> {
        let mut numbers: FxHashMap<&[Slot], u16> = FxHashMap::default();
        let (mut lines, mut slots, mut used) = (Vec::new(), Vec::new(), Vec::new());
        for line in pattern.lines() {
            for part in line.chunks(size) {
                let next =
                    u16::try_from(numbers.len()).ok().filter(|_| slots.len() <= pattern.rows)?;
                lines.push(*numbers.entry(part).or_insert_with(|| {
                    slots.extend(part.iter().map(|slot| slot + 1).pad_using(size, |_| 0));
                    next
                }));
            }
            used.push(numbers.len() as u16);
        }
        Some(Self { size, lines, slots, used })
    }

    /// The parts that so many `rows` use, unless one is too long. `movers` starts with an empty
    /// one.
    #[inline(never)]
    pub fn join<'a, const N: usize>(
        &self,
        rows: usize,
        movers: &[Part<NARROW>],
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [Part<N>]> {
        let size = N * usize::from(self.used[rows - 1]);
        let text = room(buffer, size);
        for (slots, start) in self.slots.chunks_exact(self.size).zip((0..size).step_by(N)) {
            let (part, mut len) = (&mut text[start..start + N + NARROW], 0);
            for mover in slots.iter().map(|&slot| &movers[usize::from(slot)]) {
                part[len % N..][..NARROW].copy_from_slice(mover);
                len += usize::from(mover[NARROW - 1]);
            }
            part[N - 1] = (len < N).then_some(len as u8)?;
        }
        Some(text[..size].as_chunks().0)
    }
}

/// An empty part and then one for each of `cells`, unless one is too long.
#[inline(never)]
pub fn one_each<'a, 'b, const N: usize>(
    cells: impl ExactSizeIterator<Item = Piece<'b>>,
    buffer: &'a mut Vec<u8>,
) -> Option<&'a [Part<N>]> {
    let size = N * (1 + cells.len());
    let parts: &mut [Part<N>] = room(buffer, size)[..size].as_chunks_mut().0;
    parts[0][N - 1] = 0;
    for (part, Piece { bytes, len }) in parts[1..].iter_mut().zip(cells) {
        part.copy_from_slice(&bytes[..N]);
        part[N - 1] = (len < N).then_some(len as u8)?;
    }
    Some(parts)
}

/// Room for `size` bytes and slack, from the start of a cache line, which makes loads quicker.
fn room(buffer: &mut Vec<u8>, size: usize) -> &mut [u8] {
    buffer.resize(buffer.len().max(CACHE_LINE + size + SLACK), 0);
    aligned(buffer)
}
