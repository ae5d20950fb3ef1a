//! What `--each` remembers from line to line.
//!
//! The *form* of a line is all that its rows depend on, apart from its text: how many elements it
//! has and, where that matters, which of them are equal. `cat` and `dog` have one form. Under
//! `--unique`, `see` has another. Lines are mostly short and of few forms, so the rows of a form
//! are worked out once, and kept as blocks that are then written with each line's text.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use anyhow::Result;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algo::Block;
use crate::cli::elements;
use crate::cli::flags::args::Args;
use crate::cli::rules::Given;
use crate::family::stock::Stock;
use crate::render::Element;
use crate::sequence::{Cursor, Part, Sequence};

/// The most elements in a form that is kept, and the most places in a row of a block that is kept.
pub const LONGEST_KEPT: usize = 64;
/// A form with more blocks than this spends little of its time on finding them.
const MOST_BLOCKS: usize = 128;
/// When the forms hold about this much memory, they are all forgotten.
const MOST_BYTES: usize = 6 << 20;
/// The memory that a sequence without rules is taken to hold.
const SEQUENCE_BYTES: usize = 2 << 10;

/// What all lines of one form share.
pub struct Form {
    pub sequence: Sequence,
    /// The stock of the first line that had this form. Without `--unique` an id is just a position,
    /// so this stock serves every line of the form.
    pub stock: Arc<Stock>,
    /// The blocks for each limit on the rows in a block. That limit depends on a line's width.
    blocks: FxHashMap<usize, Blocks>,
}

enum Blocks {
    Kept(Vec<Block>),
    /// There are more than [`MOST_BLOCKS`].
    TooMany,
}

/// Names a form until the next call of [`Forms::find`].
#[derive(Clone, Copy)]
pub struct FormId(usize);

/// The forms met so far.
#[derive(Default)]
pub struct Forms {
    forms: Vec<Form>,
    by_key: FxHashMap<Vec<u32>, FormId>,
    /// Roughly the memory that the forms hold.
    bytes: usize,
}

impl Forms {
    /// The form of a line with these `elements`, which is added if it is new. `values` is their
    /// stock under `--unique`.
    #[inline]
    pub fn find(
        &mut self,
        args: &Args,
        elements: &[Element],
        values: Option<&Stock>,
        given: &Given,
    ) -> Result<FormId> {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        let key = key(elements, values, given);
        if let Some(&id) = self.by_key.get(&key) {
            return Ok(id);
        }
        let (description, sequence) = elements::describe(args, elements, None, given)?;
        let form = Form { sequence, stock: description.stock(), blocks: FxHashMap::default() };
        let id = FormId(self.forms.len());
        self.forms.push(form);
        self.by_key.insert(key, id);
        self.bytes += sequence_bytes(elements.len(), given);
        Ok(id)
    }

    pub fn get(&self, id: FormId) -> &Form {
        &self.forms[id.0]
    }

    /// The rows of `part` in blocks of at most `most_rows`, unless those are too many to keep.
    /// `part` must be the same in every call.
    #[inline]
    pub fn blocks(
        &mut self,
        id: FormId,
        part: &Part,
        most_rows: usize,
    ) -> Result<Option<&[Block]>> {
        let form = &mut self.forms[id.0];
        let blocks = match form.blocks.entry(most_rows) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let cursor = Cursor::new(&form.sequence, part)?;
                let blocks = Blocks::record(cursor, most_rows)?;
                self.bytes += blocks.bytes();
                unknown.insert(blocks)
            }
        };
        match blocks {
            Blocks::Kept(blocks) => Ok(Some(blocks)),
            Blocks::TooMany => Ok(None),
        }
    }
}

/// A list of numbers that is equal for lines of one form. `--unique` cares how many copies each
/// value has, and only rules care where those copies are.
fn key(elements: &[Element], values: Option<&Stock>, given: &Given) -> Vec<u32> {
    let mut key = Vec::with_capacity(1 + 3 * elements.len());
    key.push(elements.len() as u32);
    if let Some(values) = values {
        key.extend(&values.copies);
    }
    if let Some(labels) = &given.labels {
        if let Some(values) = values {
            key.extend(&values.ids);
        }
        key.extend(&labels.ids);
    }
    key
}

/// A guess at the memory of the sequence of so many `elements`. The counters of rules grow so fast
/// that a long form under rules counts as the whole allowance, and is forgotten at the next line.
fn sequence_bytes(elements: usize, given: &Given) -> usize {
    match elements {
        ..=LONGEST_KEPT if given.rules.is_empty() => SEQUENCE_BYTES,
        ..=8 => 4 * SEQUENCE_BYTES,
        9..=12 => MOST_BYTES / 64,
        _ => MOST_BYTES + 1,
    }
}

impl Blocks {
    /// Runs `cursor` to its end, in blocks of at most `most_rows`.
    fn record(mut cursor: Cursor, most_rows: usize) -> Result<Self> {
        let mut blocks: Vec<Block> = Vec::new();
        while !cursor.is_done() {
            if blocks.len() == MOST_BLOCKS {
                return Ok(Self::TooMany);
            }
            let block = cursor.block(most_rows);
            blocks.push(block.clone());
            cursor.advance()?;
        }
        Ok(Self::Kept(blocks))
    }

    /// Roughly the memory that the blocks hold.
    fn bytes(&self) -> usize {
        let Self::Kept(blocks) = self else { return 0 };
        let ids = |block: &Block| size_of_val(&block.front[..]) + size_of_val(&block.movers[..]);
        let id_bytes: usize = blocks.iter().map(ids).sum();
        let patterns = blocks.iter().map(|block| &block.pattern).unique_by(|pattern| pattern.id);
        let pattern_bytes: usize = patterns.map(|pattern| size_of_val(&pattern.slots[..])).sum();
        size_of_val(&blocks[..]) + id_bytes + pattern_bytes
    }
}
