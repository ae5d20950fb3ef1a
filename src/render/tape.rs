//! A short run, recorded so that it can be played for many sets of elements.
//!
//! Its blocks keep their patterns, and so a renderer keeps the tables that it has made for them.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::source::Source;
use crate::algo::block::{Block, Endings, Pattern, Shape};
use crate::algo::row::Id;
use crate::error::Result;
use crate::sequence::Cursor;

/// Past this many blocks and rows, preparing a run anew costs little beside printing it.
const LONGEST: usize = 128;

/// A block, or a single row in the place of its `before`.
struct Entry {
    length: usize,
    parts: [Vec<Id>; 4],
    pattern: Option<Arc<Pattern>>,
    endings: Option<(Arc<Endings>, Range<usize>)>,
}

pub struct Tape {
    entries: Vec<Entry>,
    at: usize,
    /// Roughly the memory that it holds.
    pub bytes: usize,
}

impl Tape {
    /// Records what `cursor` has left in blocks of the `shape` for each length, unless that is
    /// long.
    pub fn record(mut cursor: Cursor, shape: impl Fn(usize) -> Shape) -> Result<Option<Self>> {
        let mut tape = Self { entries: Vec::new(), at: 0, bytes: 0 };
        let mut patterns: FxHashMap<usize, Arc<Pattern>> = FxHashMap::default();
        let mut lists: FxHashMap<usize, Arc<Endings>> = FxHashMap::default();
        while !cursor.is_done() {
            if tape.entries.len() == LONGEST {
                return Ok(None);
            }
            let (length, shape) = (cursor.length(), shape(cursor.length()));
            let mut entry =
                Entry { length, parts: Default::default(), pattern: None, endings: None };
            if let Some(Block { before, movers, after, guests, pattern, endings }) =
                (shape.rows > 0).then(|| cursor.block(shape)).flatten()
            {
                entry.parts = [before, movers, after, guests].map(|part| part.to_vec());
                entry.pattern = Some(
                    patterns.entry(pattern.id()).or_insert_with(|| pattern.clone().into()).clone(),
                );
                entry.endings = endings.map(|(list, lines)| {
                    (lists.entry(list.id()).or_insert_with(|| list.clone().into()).clone(), lines)
                });
            } else {
                entry.parts[0] = cursor.row().to_vec();
            }
            tape.bytes += 2 * size_of::<Entry>()
                + entry.parts.iter().map(|part| size_of_val(&part[..])).sum::<usize>();
            tape.entries.push(entry);
            cursor.advance()?;
        }
        tape.bytes += patterns.values().map(|pattern| pattern.size()).sum::<usize>();
        tape.bytes +=
            lists.values().map(|list| list.len() * size_of_val(list.get(0))).sum::<usize>();
        Ok(Some(tape))
    }

    pub fn rewind(&mut self) {
        self.at = 0;
    }
}

/// It must be asked for the shapes that it was recorded with.
impl Source for Tape {
    fn is_done(&self) -> bool {
        self.at == self.entries.len()
    }

    fn length(&self) -> usize {
        self.entries[self.at].length
    }

    fn row(&mut self) -> &[Id] {
        &self.entries[self.at].parts[0]
    }

    #[inline]
    fn block(&mut self, _shape: Shape) -> Option<Block<'_>> {
        let Entry { parts: [before, movers, after, guests], pattern, endings, .. } =
            &mut self.entries[self.at];
        let endings = endings.as_ref().map(|(list, lines)| (&**list, lines.clone()));
        Some(Block { before, movers, after, guests, pattern: pattern.as_ref()?, endings })
    }

    fn advance(&mut self) -> Result<()> {
        self.at += 1;
        Ok(())
    }
}
