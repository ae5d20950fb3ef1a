//! Reading a row back from the text that it was printed as.

use std::collections::HashMap;

use itertools::Itertools;

use super::cells::Cells;
use super::element::Element;
use super::format::Style;
use crate::algo::Id;

/// How many dead ends the search for a row's readings may meet: about a second's worth.
const PATIENCE: usize = 20_000_000;

/// Why a line gives no row.
#[derive(Debug, PartialEq)]
pub enum Misread {
    /// It lacks the prefix or the suffix.
    Frame,
    /// There are too many ways to try cutting it into cells.
    Tangled,
}

pub struct Parser<'a> {
    style: &'a Style,
    /// Elements may repeat without limit.
    may_repeat: bool,
    /// By cell, its position in `groups`.
    cells: HashMap<&'a [u8], usize>,
    groups: Vec<Group>,
    /// The different widths of the cells, ascending.
    widths: Vec<usize>,
    /// The row being read, and the group of each of its elements.
    row: Vec<Id>,
    row_groups: Vec<usize>,
}

/// The elements that are printed alike. A row is given them in turn, so that it never uses an id
/// more often than the input has it.
#[derive(Default)]
struct Group {
    /// Ascending, with each id once per copy.
    ids: Vec<Id>,
    used: usize,
}

/// One way to read a line.
pub struct Reading<'a> {
    pub row: &'a [Id],
    /// Other ids would print the same, so other rows do too.
    pub has_lookalikes: bool,
}

impl<'a> Parser<'a> {
    pub fn new(cells: &'a Cells, copies: &[u32], may_repeat: bool, style: &'a Style) -> Self {
        let mut parser = Self {
            style,
            may_repeat,
            cells: HashMap::new(),
            groups: Vec::new(),
            widths: Vec::new(),
            row: Vec::new(),
            row_groups: Vec::new(),
        };
        for (id, &copies) in (0..).zip(copies) {
            let group = *parser.cells.entry(cells.bare(id)).or_insert_with(|| {
                parser.groups.push(Group::default());
                parser.groups.len() - 1
            });
            parser.groups[group].ids.extend(std::iter::repeat_n(id, copies as usize));
        }
        parser.widths = parser.cells.keys().map(|cell| cell.len()).sorted().dedup().collect();
        parser
    }

    /// Adds an element with this cell to the row, if one is left.
    fn push(&mut self, cell: &[u8]) -> Option<()> {
        let &group = self.cells.get(cell)?;
        let Group { ids, used } = &mut self.groups[group];
        self.row.push(*ids.get(if self.may_repeat { 0 } else { *used })?);
        self.row_groups.push(group);
        *used += 1;
        Some(())
    }

    fn pop(&mut self) -> Option<Id> {
        self.groups[self.row_groups.pop()?].used -= 1;
        self.row.pop()
    }

    fn reading(&self) -> Reading<'_> {
        let mut ids = self.row_groups.iter().map(|&group| &self.groups[group].ids);
        Reading { row: &self.row, has_lookalikes: ids.any(|ids| ids.first() != ids.last()) }
    }

    /// The row of these elements, unless the input does not have them all.
    pub fn row_of(&mut self, elements: &[Element]) -> Option<Reading<'_>> {
        while self.pop().is_some() {}
        elements.iter().try_for_each(|element| self.push(&self.style.cell(element)?))?;
        Some(self.reading())
    }

    /// Offers `visit` each row of up to `longest` elements that prints as `line` in the text
    /// format, until it returns `false`.
    pub fn readings(
        &mut self,
        line: &[u8],
        longest: usize,
        mut visit: impl FnMut(Reading<'_>) -> bool,
    ) -> Result<(), Misread> {
        let Style { prefix, suffix, separator, .. } = self.style;
        let text = line.strip_prefix(&prefix[..]).and_then(|rest| rest.strip_suffix(&suffix[..]));
        let text = text.ok_or(Misread::Frame)?;
        while self.pop().is_some() {}
        if text.is_empty() && !visit(self.reading()) {
            return Ok(());
        }
        // A depth-first search. Each cell of the row has its start and the next width to try.
        let mut cuts: Vec<(usize, usize)> = Vec::new();
        let (mut start, mut next_width, mut work) = (0, 0, 0);
        while work < PATIENCE {
            let end = self.widths.get(next_width).map(|width| start + width);
            let Some(end) = end.filter(|&end| end <= text.len() && cuts.len() < longest) else {
                let Some(cut) = self.pop().and(cuts.pop()) else { return Ok(()) };
                (start, next_width) = cut;
                continue;
            };
            next_width += 1;
            work += 1 + (end - start) / 64;
            let goes_on = text[end..].starts_with(separator);
            if (!goes_on && end < text.len()) || self.push(&text[start..end]).is_none() {
                continue;
            }
            cuts.push((start, next_width));
            if end == text.len() {
                work += 16 * cuts.len();
                if !visit(self.reading()) {
                    return Ok(());
                }
            }
            // A start past the end has no cells, and so backs out.
            (start, next_width) = (if goes_on { end + separator.len() } else { text.len() + 1 }, 0);
        }
        Err(Misread::Tangled)
    }
}
