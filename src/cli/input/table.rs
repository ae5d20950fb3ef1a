//! A table as a spreadsheet saves it: perhaps a title, then a header, then a record for each
//! element.

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::csv;
use super::decode::MOST_BYTES;
use super::list::{List, MOST_ELEMENTS, TOO_MANY, trim};
use crate::cli::ending::quoted;
use crate::render::{Element, Table};

/// Ends each cell of a record, as no text holds it. As a separator it splits nothing.
const NUL: u8 = 0;

/// A record that is not blank.
struct Record {
    /// Where it starts in the text.
    offset: usize,
    cells: Vec<u8>,
    /// How many cells are filled, and how many there are up to the last of those.
    filled: usize,
    width: usize,
}

impl Record {
    fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.cells.split(|&byte| byte == NUL).take(self.width)
    }
}

pub fn parse(text: &[u8]) -> Result<List> {
    let (named, start) = csv::named_separator(text);
    let (separator, mut doubt) = named.map_or_else(|| separator(text), |named| (named, None));
    let records = records(text, start, separator)?;
    let line = |record: &Record| csv::line_at(text, record.offset);
    let mut titles = records.iter().position(|record| record.filled > 1).unwrap_or(0);
    // A blank corner above the first column leaves one filled cell too, but in the last column.
    titles -= usize::from(titles > 0 && records[titles - 1].width == records[titles].width);
    let Some((header, records)) = records[titles..].split_first() else {
        bail!("there is no header. Start the table with a line that names its fields")
    };
    if titles > 0 {
        doubt = Some(format!(
            "line {} is taken as the header, and what is above it as a title. If the table is one \
             column, put quotes round its cells",
            line(header)
        ));
    }
    ensure!(records.len() <= MOST_ELEMENTS, TOO_MANY);
    if let Some(long) = records.iter().find(|record| record.width > header.width) {
        bail!(
            "line {} has {} cells, but the header in line {} names {}. Name each column, and put \
             quotes round a cell that holds {:?}",
            line(long),
            long.width,
            line(header),
            header.width,
            char::from(separator)
        );
    }

    let mut is_filled = vec![false; header.width];
    for record in records.iter().chain([header]) {
        record.cells().zip(&mut is_filled).for_each(|(cell, is)| *is |= !trim(cell).is_empty());
    }
    ensure!(
        records.len() * header.width <= MOST_BYTES,
        "with its blank cells the table passes 64 MiB, which is the limit. Use less"
    );
    let kept = |record| {
        let cells = Record::cells(record).pad_using(header.width, |_| &[]);
        cells.zip(&is_filled).filter_map(|(cell, is_filled)| is_filled.then_some(cell))
    };
    let fields: Vec<Vec<u8>> = kept(header).map(|name| trim(name).to_vec()).collect();
    if let Some(name) = fields.iter().duplicates().next() {
        bail!("line {} has two fields named {}. Rename one", line(header), quoted(name));
    }
    let elements =
        records.iter().map(|record| Element::of_record(&kept(record).collect_vec())).collect();
    let table = Table { fields, separator: if separator == NUL { b',' } else { separator } };
    Ok(List { elements, doubt, table: Some(table) })
}

/// The separator that the most lines have, and any doubt about it. Commas in prices and names are
/// not quoted in a file of semicolons, so one that a few lines have is just text.
fn separator(text: &[u8]) -> (u8, Option<String>) {
    let lines = || csv::separators_by_line(text);
    // In a tie, the one that is least likely to be text comes first.
    let mut counts = b"\t;,"
        .map(|separator| (separator, lines().filter(|has| has.contains(&separator)).count()));
    counts.sort_by_key(|&(_, lines)| Reverse(lines));
    let [(best, most), (other, as_many), _] = counts;
    if most == 0 {
        (NUL, None)
    } else if 2 * most < lines().count() && lines().next().is_some_and(|has| !has.contains(&best)) {
        (NUL, Some(csv::doubt("the table is read as one column, but its cells hold", best)))
    } else {
        let split = format!("the cells are split at {:?}, but also hold", char::from(best));
        (best, (as_many == most).then(|| csv::doubt(&split, other)))
    }
}

fn records(text: &[u8], start: usize, separator: u8) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    csv::each_record(text, start, separator, |record, offset| {
        let filled = || record.iter().positions(|cell| !trim(cell).is_empty());
        let Some(width) = filled().next_back().map(|last| last + 1) else { return Ok(()) };
        let cells = record.iter().take(width).flat_map(|cell| [cell, &[NUL]]).flatten().copied();
        records.push(Record { offset, cells: cells.collect(), filled: filled().count(), width });
        ensure!(records.len() <= 2 * MOST_ELEMENTS, TOO_MANY);
        Ok(())
    })?;
    Ok(records)
}
