//! The kernel for all other rows: a few overlapping copies each.
//!
//! Six movers make 720 rows, but only 120 different triples. So each line is cut into *parts*, the
//! text of each different part is joined once for a block, and a row is three copies:
//!
//! ```text
//! line     0 1 2  3 5 4
//! parts    "red green blue "  "cyan black white "  and the joint
//! ```
//!
//! Where parts would seldom come twice, the movers' cells are copied as they are.

use fearless_simd::{Level, dispatch};
use rustc_hash::FxHashMap;

use super::cache::Cache;
use super::joint::Joint;
use crate::algo::block::{Block, Pattern, Slot};
use crate::render::cells::{Cells, Span};
use crate::render::number::Number;
use crate::render::writer::{SLACK, Writer};

/// A part should fit one store of this many bytes. Its text starts at a multiple of that.
const STORE: usize = 32;
/// Fills up a part that is short of movers.
const NO_MOVER: Slot = Slot::MAX;

/// A pattern cut into parts of some size.
struct Parts {
    /// The slots of each different part, end to end, in order of first use.
    slots: Vec<Slot>,
    /// The lines, as numbers of parts.
    lines: Vec<u16>,
    /// By line: how many different parts it and the lines before it use.
    used: Vec<u16>,
}

impl Parts {
    /// `None` if joining them takes more copies than it saves.
    #[cold]
    fn new(pattern: &Pattern, size: usize) -> Option<Self> {
        let saved = pattern.rows * (pattern.places - pattern.places.div_ceil(size));
        let mut numbers: FxHashMap<&[Slot], u16> = FxHashMap::default();
        let (mut slots, mut lines, mut used) = (Vec::new(), Vec::new(), Vec::new());
        for line in pattern.lines() {
            for part in line.chunks(size) {
                let next = u16::try_from(numbers.len()).ok().filter(|_| slots.len() < saved)?;
                lines.push(*numbers.entry(part).or_insert_with(|| {
                    slots.extend_from_slice(part);
                    slots.resize(slots.len().next_multiple_of(size), NO_MOVER);
                    next
                }));
            }
            used.push(numbers.len() as u16);
        }
        Some(Self { slots, lines, used })
    }
}

#[derive(Default)]
pub struct Copier {
    /// By pattern and size.
    parts: Cache<(usize, usize), Option<Parts>>,
    /// Where each mover is among the cells, and where each part is in `text`.
    movers: Vec<Span>,
    joined: Vec<Span>,
    text: Vec<u8>,
}

impl Copier {
    /// Writes any block, and returns its length.
    #[inline]
    pub fn write(
        &mut self,
        level: Level,
        block: &Block,
        cells: &Cells,
        joint: &Joint,
        number: Option<&mut Number>,
        out: &mut [u8],
    ) -> usize {
        let pattern = &*block.pattern;
        self.movers.clear();
        self.movers.extend(block.movers.iter().map(|&id| cells.span(id)));
        let widest = self.movers.iter().fold(0, |widest, mover| mover.len.max(widest)) as usize;
        let size = (STORE / cells.usual_width()).clamp(1, pattern.places.div_ceil(2));
        let make = || {
            let parts = (size > 1).then(|| Parts::new(pattern, size)).flatten();
            (parts, size_of_val(&pattern.slots[..]))
        };
        let (lines, per_line, spans, text, longest) = match self.parts.get((pattern.id, size), make)
        {
            None => (&pattern.slots, pattern.places, &self.movers, cells.bytes(), widest),
            Some(Parts { slots, lines, used }) => {
                let slots = &slots[..size * usize::from(used[block.rows - 1])];
                let room = slots.len() / size * (size * widest).next_multiple_of(STORE);
                self.text.resize(self.text.len().max(STORE + room + SLACK), 0);
                let parts = slots.chunks_exact(size);
                let longest = join(parts, &self.movers, cells, &mut self.text, &mut self.joined);
                (lines, pattern.places.div_ceil(size), &self.joined, &self.text[..], longest)
            }
        };
        let (lines, separator_len) = (&lines[..block.rows * per_line], cells.separator_len());
        let rows = Rows { lines, per_line, spans, text, separator_len, joint };
        // Each loop is compiled by itself, so that it has all the registers.
        match (number, longest) {
            (Some(number), _) => dispatch!(level, _ => rows.numbered(number, out)),
            (None, ..=16) => dispatch!(level, _ => rows.unrolled::<16>(out)),
            (None, 17..=32) => dispatch!(level, _ => rows.unrolled::<32>(out)),
            (None, _) => dispatch!(level, _ => rows.unrolled::<64>(out)),
        }
    }
}

/// Writes the text of `parts`, and notes where each is. Returns the length of the longest.
#[inline(never)]
fn join<'a>(
    parts: impl Iterator<Item = &'a [Slot]>,
    movers: &[Span],
    cells: &Cells,
    text: &mut [u8],
    joined: &mut Vec<Span>,
) -> usize {
    let at = text.as_ptr().addr().wrapping_neg() % STORE;
    let (mut writer, mut longest, bytes) = (Writer { out: text, at }, 0, cells.bytes());
    joined.clear();
    joined.extend(parts.map(|part| {
        let start = writer.at;
        for mover in part.iter().filter_map(|&slot| movers.get(usize::from(slot))) {
            writer.put::<16>(mover.piece(bytes));
        }
        let len = writer.at - start;
        (writer.at, longest) = (start + len.next_multiple_of(STORE), longest.max(len));
        Span { start: start as u32, len: len as u32 }
    }));
    longest
}

/// The rows of a block, ready to be copied.
#[derive(Clone, Copy)]
struct Rows<'a> {
    /// Positions in `spans`, which are of `text`.
    lines: &'a [u16],
    per_line: usize,
    spans: &'a [Span],
    text: &'a [u8],
    separator_len: usize,
    joint: &'a Joint,
}

impl Rows<'_> {
    /// The commonest loops are compiled for their number of parts.
    #[inline(always)]
    fn unrolled<const N: usize>(self, out: &mut [u8]) -> usize {
        match self.per_line {
            1 => Self { per_line: 1, ..self }.plain::<N>(out),
            2 => Self { per_line: 2, ..self }.plain::<N>(out),
            3 => Self { per_line: 3, ..self }.plain::<N>(out),
            _ => self.plain::<N>(out),
        }
    }

    #[inline(always)]
    fn plain<const N: usize>(self, out: &mut [u8]) -> usize {
        let (mut writer, joint) = (Writer { out, at: 0 }, self.joint.whole());
        writer.put_steady(self.joint.start());
        for line in self.lines.chunks_exact(self.per_line) {
            self.put_line::<N>(line, &mut writer);
            writer.put_steady(joint);
        }
        // The last joint has begun a row that the block does not have.
        writer.at - self.joint.start().len
    }

    #[inline(always)]
    fn numbered(self, number: &mut Number, out: &mut [u8]) -> usize {
        let (mut writer, start, end) =
            (Writer { out, at: 0 }, self.joint.start(), self.joint.end());
        for line in self.lines.chunks_exact(self.per_line) {
            number.put_next(&mut writer);
            writer.put_steady(start);
            self.put_line::<STORE>(line, &mut writer);
            writer.put_steady(end);
        }
        writer.at
    }

    #[inline(always)]
    fn put_line<const N: usize>(self, line: &[u16], writer: &mut Writer<'_>) {
        for &part in line {
            writer.put::<N>(self.spans[usize::from(part)].piece(self.text));
        }
        writer.at -= self.separator_len;
    }
}
