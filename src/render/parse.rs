//! Reading a row back from the text that it was printed as.
//!
//! A line may have several *readings*. With the elements `a`, `b` and `ab` and no separator, the
//! line `ab` is both the row `a b` and the row `ab`. So the parser searches, depth first, for every
//! way to cut a line into cells.

use std::collections::HashMap;
use std::ops::ControlFlow;

use itertools::Itertools;

use super::cells::Cells;
use super::element::Element;
use super::format::Style;
use crate::algo::Id;
use crate::sequence::Description;

/// The work that the search for a line's readings may do: about a second's worth. Trying one cell
/// costs 1, and 1 more for each [`BYTES_PER_WORK`] of its text.
const MOST_WORK: usize = 20_000_000;
const BYTES_PER_WORK: usize = 64;
/// What the caller is taken to spend on each element of a reading.
const WORK_PER_ELEMENT_READ: usize = 16;

/// Why a line gives no row.
#[derive(Debug, PartialEq)]
pub enum Misread {
    /// The line lacks the prefix or the suffix.
    Frame,
    /// There are too many ways to try cutting the line into cells.
    Tangled,
}

/// Reads rows of one set of cells.
pub struct Parser<'a> {
    style: &'a Style,
    /// Elements may repeat without limit.
    may_repeat: bool,
    /// Each place takes the elements of a list of its own.
    is_product: bool,
    /// For the list and the text of each cell, the position of its group in `groups`.
    group_of: HashMap<(usize, &'a [u8]), usize>,
    groups: Vec<Lookalikes>,
    /// The different widths of the cells, ascending.
    widths: Vec<usize>,
    /// The row being read.
    row: Vec<Id>,
    /// The group of each element of `row`.
    row_groups: Vec<usize>,
}

/// A group of elements that are printed alike. A row is given them in turn, so that it never uses
/// an id more often than the input has it.
#[derive(Default)]
struct Lookalikes {
    /// Ascending, with each id once per copy.
    ids: Vec<Id>,
    /// How many of `ids` the row being read has taken.
    used: usize,
}

/// How far the search has got with one place of the row.
#[derive(Clone, Copy)]
struct Attempt {
    /// Where the cell of this place starts in the text.
    start: usize,
    /// How many of [`Parser::widths`] have been tried for that cell.
    widths_tried: usize,
}

/// One way to read a line.
pub struct Reading<'a> {
    pub row: &'a [Id],
    /// Other ids would print the same, so other rows do too.
    pub has_lookalikes: bool,
}

impl<'a> Parser<'a> {
    /// For the rows of `description`.
    pub fn new(cells: &'a Cells, description: &Description, style: &'a Style) -> Self {
        let is_product = description.factors().is_some();
        let mut group_of: HashMap<(usize, &[u8]), usize> = HashMap::new();
        let mut groups: Vec<Lookalikes> = Vec::new();
        for (id, &copies) in (0..).zip(&description.stock().copies) {
            let list = match &description.lists {
                Some(lists) if is_product => lists.list_of(id as usize),
                _ => 0,
            };
            let group = *group_of.entry((list, cells.bare(id))).or_insert(groups.len());
            if group == groups.len() {
                groups.push(Lookalikes::default());
            }
            groups[group].ids.extend(std::iter::repeat_n(id, copies as usize));
        }
        let widths = group_of.keys().map(|(_, cell)| cell.len()).sorted().dedup().collect();
        Self {
            style,
            may_repeat: description.may_repeat(),
            is_product,
            group_of,
            groups,
            widths,
            row: Vec::new(),
            row_groups: Vec::new(),
        }
    }

    /// Adds an element with this cell to the row. `None` if the input has no such element left.
    fn push(&mut self, cell: &[u8]) -> Option<()> {
        let list = if self.is_product { self.row.len() } else { 0 };
        let &group = self.group_of.get(&(list, cell))?;
        let Lookalikes { ids, used } = &mut self.groups[group];
        let next = if self.may_repeat { 0 } else { *used };
        let &id = ids.get(next)?;
        *used += 1;
        self.row.push(id);
        self.row_groups.push(group);
        Some(())
    }

    /// Takes the last element off the row, and gives it back to its group.
    fn pop(&mut self) {
        let group = self.row_groups.pop().expect("the row has an element");
        self.groups[group].used -= 1;
        self.row.pop();
    }

    fn clear(&mut self) {
        while !self.row.is_empty() {
            self.pop();
        }
    }

    /// The row as it stands.
    fn reading(&self) -> Reading<'_> {
        let has_several_ids = |&group: &usize| {
            let ids = &self.groups[group].ids;
            ids.first() != ids.last()
        };
        Reading { row: &self.row, has_lookalikes: self.row_groups.iter().any(has_several_ids) }
    }

    /// The row of these elements, unless the input does not have them all.
    pub fn row_of(&mut self, elements: &[Element]) -> Option<Reading<'_>> {
        self.clear();
        for element in elements {
            let cell = self.style.cell(element)?;
            self.push(&cell)?;
        }
        Some(self.reading())
    }

    /// Offers `visit` each row of up to `longest` elements that prints as `line` in the text
    /// format, until `visit` breaks off.
    pub fn readings(
        &mut self,
        line: &[u8],
        longest: usize,
        mut visit: impl FnMut(Reading<'_>) -> ControlFlow<()>,
    ) -> Result<(), Misread> {
        let Style { prefix, suffix, separator, .. } = self.style;
        let text = line.strip_prefix(&prefix[..]).ok_or(Misread::Frame)?;
        let text = text.strip_suffix(&suffix[..]).ok_or(Misread::Frame)?;
        self.clear();
        if text.is_empty() {
            let flow = visit(self.reading());
            if flow.is_break() {
                return Ok(());
            }
        }

        // `earlier` has an attempt for each element of the row, and `attempt` is for the next.
        let mut earlier: Vec<Attempt> = Vec::new();
        let mut attempt = Attempt { start: 0, widths_tried: 0 };
        let mut work: usize = 0;
        while work < MOST_WORK {
            debug_assert_eq!(earlier.len(), self.row.len());
            let Some(end) = self.next_end(attempt, text.len(), longest) else {
                // Nothing more fits this place, so the search goes back to the place before.
                let Some(previous) = earlier.pop() else { return Ok(()) };
                self.pop();
                attempt = previous;
                continue;
            };
            attempt.widths_tried += 1;
            let cell = &text[attempt.start..end];
            work += 1 + cell.len() / BYTES_PER_WORK;

            let ends_line = end == text.len();
            let has_separator = text[end..].starts_with(separator);
            if !ends_line && !has_separator {
                continue;
            }
            let Some(()) = self.push(cell) else { continue };
            earlier.push(attempt);
            if ends_line {
                work += WORK_PER_ELEMENT_READ * self.row.len();
                let flow = visit(self.reading());
                if flow.is_break() {
                    return Ok(());
                }
            }
            // No cell fits at a start past the end of the text, so the search then goes back.
            let start = if has_separator { end + separator.len() } else { text.len() + 1 };
            attempt = Attempt { start, widths_tried: 0 };
        }
        Err(Misread::Tangled)
    }

    /// Where the next cell to try in `attempt` would end. `None` if the row is full, or no width is
    /// left that fits the text.
    fn next_end(&self, attempt: Attempt, text_len: usize, longest: usize) -> Option<usize> {
        let width = self.widths.get(attempt.widths_tried)?;
        let end = attempt.start + width;
        if self.row.len() >= longest || end > text_len {
            return None;
        }
        Some(end)
    }
}
