//! A table as a spreadsheet saves it: perhaps a title, then a header, then a record for each
//! element.

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::csv;
use super::decode::MOST_BYTES;
use super::list::{List, MOST_ELEMENTS, TOO_MANY};
use super::white_space::trim;
use crate::cli::ending::quoted;
use crate::render::{Element, Table};

/// Ends each cell of a record, as no text holds it. As a separator it splits nothing.
const NUL: u8 = 0;

/// A record that is not blank.
#[derive(Default)]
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

    fn shown(&self, separator: u8) -> String {
        quoted(&self.cells().collect_vec().join(&separator))
    }
}

pub fn parse(text: &[u8]) -> Result<List> {
    let (named, start) = csv::named_separator(text);
    let (separator, mut doubt) = named.map_or_else(|| separator(text), |named| (named, None));
    let records = records(text, start, separator)?;
    let line = |record: &Record| csv::line_at(text, record.offset);
    let titles = titles(&records);
    let Some((header, records)) = records[titles..].split_first() else {
        bail!("there is no header. Start the table with a line that names its fields")
    };
    if titles > 0 {
        let at = format!("line {}, {},", line(header), header.shown(separator));
        // A list of one column looks much the same, if it has a remark or decimal commas.
        let wide = records.iter().filter(|record| record.filled > 1).count();
        let is_whole = |cell: &[u8]| cell.iter().all(|byte| b"0123456789.-".contains(byte));
        let is_number = separator == b',' && header.width == 2 && header.cells().all(is_whole);
        ensure!(
            !is_number && (wide >= titles || 2 * wide > records.len()),
            "{at} may be a header below a title, or a record. Remove the title, or name each \
             column in the first line, or put quotes round a cell that holds {:?}",
            char::from(separator)
        );
        doubt = Some(format!(
            "{at} is taken as the header, and what is above it as a title. If the table is one \
             column, put quotes round its cells"
        ));
    } else if let [first, second, ..] = records
        && line(first) - line(header) > line(second) - line(first)
    {
        let header = header.shown(separator);
        doubt = Some(format!("{header} is taken as the header. If it is a title, remove it"));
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
        let fix = if name.is_empty() { "Name them, or remove a title" } else { "Rename one" };
        bail!("line {} has two fields named {}. {fix}", line(header), quoted(name));
    }
    let elements =
        records.iter().map(|record| Element::of_record(&kept(record).collect_vec())).collect();
    let table = Table { fields, separator: if separator == NUL { b',' } else { separator } };
    Ok(List { elements, doubt, table: Some(table) })
}

/// How many of the first records have one filled cell, above a wider header.
fn titles(records: &[Record]) -> usize {
    let wide = records.iter().position(|record| record.filled > 1).unwrap_or(0);
    // A blank corner above the first column leaves one filled cell too, but in the last column.
    wide - usize::from(wide > 0 && records[wide - 1].width == records[wide].width)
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
    let (mut records, mut record) = (Vec::new(), Record::default());
    csv::each_cell(text, start, separator, |cell, place| {
        record.cells.extend(cell.iter().chain([&NUL]));
        if !trim(cell).is_empty() {
            (record.offset, record.filled, record.width) =
                (place.row, record.filled + 1, place.column + 1);
        }
        if place.is_last {
            records.extend(Some(std::mem::take(&mut record)).filter(|record| record.filled > 0));
        }
        ensure!(records.len() <= 2 * MOST_ELEMENTS, TOO_MANY);
        Ok(())
    })?;
    Ok(records)
}
