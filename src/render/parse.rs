//! Reading a row back from the text that it was printed as.

use std::collections::HashMap;

use super::cells::{Cells, Element};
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
    /// By cell, the first id that has it.
    ids: HashMap<&'a [u8], Id>,
    /// By that id, how many elements have the cell.
    copies: Vec<u32>,
    /// The different widths of the cells, ascending.
    widths: Vec<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(cells: &'a Cells, copies_by_id: &[u32], style: &'a Style) -> Self {
        let mut ids: HashMap<&[u8], Id> = HashMap::new();
        let mut copies: Vec<u32> = vec![0; copies_by_id.len()];
        for (id, &more) in (0..).zip(copies_by_id) {
            copies[*ids.entry(cells.bare(id)).or_insert(id) as usize] += more;
        }
        let mut widths: Vec<usize> = ids.keys().map(|cell| cell.len()).collect();
        widths.sort_unstable();
        widths.dedup();
        Self { style, ids, copies, widths }
    }

    /// How many elements are printed the same as `id`, which came from this parser.
    pub fn lookalikes(&self, id: Id) -> u32 {
        self.copies[id as usize]
    }

    /// The row of these elements, unless the input does not have them all.
    pub fn row_of(&mut self, elements: &[Element]) -> Option<Vec<Id>> {
        let encode = self.style.encoder(false);
        let mut row: Vec<Id> = Vec::new();
        for element in elements {
            let mut cell: Vec<u8> = Vec::new();
            let id = encode(element, &mut cell).ok().and_then(|()| self.ids.get(&cell[..]));
            let Some(&id) = id.filter(|&&id| self.copies[id as usize] > 0) else { break };
            self.copies[id as usize] -= 1;
            row.push(id);
        }
        row.iter().for_each(|&id| self.copies[id as usize] += 1);
        (row.len() == elements.len()).then_some(row)
    }

    /// Offers `visit` each row of up to `longest` elements that prints as `line` in the text
    /// format, until it returns `false`.
    pub fn readings(
        &mut self,
        line: &[u8],
        longest: usize,
        mut visit: impl FnMut(&[Id]) -> bool,
    ) -> Result<(), Misread> {
        let (prefix, suffix, separator) =
            (&self.style.prefix, &self.style.suffix, &self.style.separator[..]);
        let text = line
            .strip_prefix(&prefix[..])
            .and_then(|rest| rest.strip_suffix(&suffix[..]))
            .ok_or(Misread::Frame)?;
        if text.is_empty() && !visit(&[]) {
            return Ok(());
        }
        // A depth-first search. With each cell of `row` goes where it starts and its width's rank.
        let mut row: Vec<Id> = Vec::new();
        let mut cuts: Vec<(usize, usize)> = Vec::new();
        let (mut start, mut rank, mut work) = (0, 0, 0);
        while work < PATIENCE {
            let end =
                self.widths.get(rank).map(|width| start + width).filter(|&end| end <= text.len());
            let Some(end) = end.filter(|_| row.len() < longest) else {
                let (Some(id), Some(cut)) = (row.pop(), cuts.pop()) else { break };
                self.copies[id as usize] += 1;
                (start, rank) = cut;
                continue;
            };
            rank += 1;
            work += 1;
            let goes_on = text[end..].starts_with(separator);
            if !goes_on && end < text.len() {
                continue;
            }
            work += (end - start) / 32;
            let Some(&id) =
                self.ids.get(&text[start..end]).filter(|&&id| self.copies[id as usize] > 0)
            else {
                continue;
            };
            self.copies[id as usize] -= 1;
            row.push(id);
            cuts.push((start, rank));
            if end == text.len() {
                work += row.len();
                if !visit(&row) {
                    break;
                }
            }
            // A start past the end has no cells, and so backs out.
            (start, rank) = (if goes_on { end + separator.len() } else { text.len() + 1 }, 0);
        }
        row.iter().for_each(|&id| self.copies[id as usize] += 1);
        if work < PATIENCE { Ok(()) } else { Err(Misread::Tangled) }
    }
}
