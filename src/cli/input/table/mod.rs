//! A table as a spreadsheet saves it: perhaps a title, then a header, then a record for each
//! element.

mod records;
mod stray_quotes;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;

use super::csv::{self, Splitting};
use super::decode::MOST_BYTES;
use super::fence;
use super::list::{List, MOST_ELEMENTS, TOO_MANY};
use super::white_space::trim;
use crate::cli::ending::quoted;
use crate::render::{Element, Table};
use records::{NUL, Record};
use stray_quotes::Mended;

/// An element for each record below the header. Columns that are wholly blank are left out.
pub fn parse(text: &[u8]) -> Result<List> {
    let Splitting { separator, doubt: doubt_on_separator } = splitting(text);
    let Some(Mended { text, note }) = stray_quotes::mend(text, separator)? else {
        return parse_csv(text, separator, doubt_on_separator);
    };
    let mut list = parse_csv(&text, separator, doubt_on_separator)?;
    list.add_doubt(note);
    Ok(list)
}

/// Like [`parse`], for a table whose quotes are valid.
fn parse_csv(text: &[u8], separator: u8, doubt_on_separator: Option<String>) -> Result<List> {
    let all_records = records::read(text, separator)?;
    let titles = records::titles(&all_records);
    let Some((header, records)) = all_records[titles..].split_first() else {
        bail!("there is no header. Start the table with a line that names its fields")
    };
    let sheet = Sheet { text, separator, titles, header, records };
    sheet.check_fence()?;
    sheet.check_header()?;
    sheet.check_size()?;

    let is_kept = sheet.filled_columns();
    let fields = sheet.fields(&is_kept)?;
    let element = |record: &Record| Element::of_record(&record.kept_cells(&is_kept));
    let separator = if separator == NUL { b',' } else { separator };
    Ok(List {
        elements: records.iter().map(element).collect(),
        doubt: sheet.doubt_on_header().or(doubt_on_separator).or_else(|| sheet.doubt_on_cells()),
        table: Some(Table { fields, separator }),
    })
}

/// A table that has been split into records.
struct Sheet<'a> {
    text: &'a [u8],
    separator: u8,
    /// How many records above the header are taken as a title.
    titles: usize,
    header: &'a Record,
    /// The records below the header.
    records: &'a [Record],
}

impl Sheet<'_> {
    /// The number of the line on which `record` starts.
    fn line(&self, record: &Record) -> usize {
        csv::line_at(self.text, record.offset)
    }

    fn quoted_header(&self) -> String {
        quoted(&self.header.cells().collect_vec().join(&self.separator))
    }

    /// Refuses a record that is only a code fence. In one column, it may be a value like any other.
    fn check_fence(&self) -> Result<()> {
        let is_fence =
            |record: &&Record| record.width == 1 && record.cells().all(fence::is_closing);
        if self.header.width > 1
            && let Some(fence) = self.records.iter().find(is_fence)
        {
            bail!(
                "line {} is a Markdown code fence. Remove it, and any text round the table",
                self.line(fence)
            );
        }
        Ok(())
    }

    /// Refuses a header below a title, if the file may as well be a list of one column. Such a list
    /// looks much the same if it has decimal commas, or a remark beside some line.
    fn check_header(&self) -> Result<()> {
        let Self { separator, titles, header, records, .. } = *self;
        if titles == 0 {
            return Ok(());
        }
        let is_digits = |cell: &[u8]| cell.iter().all(|byte| b"0123456789.-".contains(byte));
        let is_decimal = separator == b',' && header.width == 2 && header.cells().all(is_digits);
        let wide = records.iter().filter(|record| record.filled > 1).count();
        let has_enough_wide = wide >= titles || 2 * wide > records.len();
        ensure!(
            !is_decimal && has_enough_wide,
            "line {}, {}, may be a header below a title, or a record. Remove the title, or name \
             each column in the first line, or put quotes round a cell that holds {:?}",
            self.line(header),
            self.quoted_header(),
            char::from(separator)
        );
        Ok(())
    }

    /// A note if the wrong line may have been taken as the header.
    fn doubt_on_header(&self) -> Option<String> {
        let header_line = self.line(self.header);
        let header = self.quoted_header();
        if self.titles > 0 {
            return Some(format!(
                "line {header_line}, {header}, is taken as the header, and what is above it as a \
                 title. If the table is one column, put quotes round its cells"
            ));
        }
        // A title often has a blank line below it.
        let [first, second, ..] = self.records else { return None };
        let gap_below_header = self.line(first) - header_line;
        let gap_between_records = self.line(second) - self.line(first);
        if gap_below_header > gap_between_records {
            return Some(format!("{header} is taken as the header. If it is a title, remove it"));
        }
        None
    }

    /// A note if valid CSV was probably not meant as it reads.
    fn doubt_on_cells(&self) -> Option<String> {
        let holds_lines =
            |cell: &[u8]| cell.contains(&b'\t') && cell.iter().any(|&byte| csv::is_line_end(byte));
        if self.separator == b'\t'
            && let Some(record) = self.records.iter().find(|record| record.cells().any(holds_lines))
        {
            return Some(format!(
                "line {} opens a quote round tabs and line ends, so they are all one cell. If that \
                 quote is text, remove it",
                self.line(record)
            ));
        }
        let is_spaced = |record: &Record| {
            record.width > 1 && record.cells().skip(1).all(|cell| cell.starts_with(b" "))
        };
        if is_spaced(self.header) && self.records.first().is_some_and(is_spaced) {
            return Some(format!(
                "the cells keep the space after each {:?}, and any quotes after that space. Rules \
                 ignore the space",
                char::from(self.separator)
            ));
        }
        None
    }

    /// Refuses too many records, a record that is wider than the header, and too many cells.
    fn check_size(&self) -> Result<()> {
        let Self { header, records, .. } = *self;
        ensure!(records.len() <= MOST_ELEMENTS, TOO_MANY);
        if let Some(long) = records.iter().find(|record| record.width > header.width) {
            let fix = if long.cells().any(|cell| cell.starts_with(b" \"")) {
                "A quote opens a cell only if no space is between it and the"
            } else {
                "Name each column, and put quotes round a cell that holds"
            };
            bail!(
                "line {} has {} cells, but the header in line {} names {}. {fix} {:?}",
                self.line(long),
                long.width,
                self.line(header),
                header.width,
                char::from(self.separator)
            );
        }
        ensure!(
            records.len() * header.width <= MOST_BYTES,
            "with its blank cells the table passes 64 MiB, which is the limit. Use less"
        );
        Ok(())
    }

    /// For each column, whether the header or any record has text in it.
    fn filled_columns(&self) -> Vec<bool> {
        let mut is_filled = vec![false; self.header.width];
        for record in self.records.iter().chain([self.header]) {
            for (column, cell) in record.cells().enumerate() {
                is_filled[column] |= !trim(cell).is_empty();
            }
        }
        is_filled
    }

    /// The names of the columns that are kept, which must all differ.
    fn fields(&self, is_kept: &[bool]) -> Result<Vec<Vec<u8>>> {
        let names = self.header.kept_cells(is_kept);
        let fields: Vec<Vec<u8>> = names.iter().map(|name| trim(name).to_vec()).collect();
        if let Some(name) = fields.iter().duplicates().next() {
            let fix = if name.is_empty() { "Name them, or remove a title" } else { "Rename one" };
            bail!("line {} has two fields named {}. {fix}", self.line(self.header), quoted(name));
        }
        Ok(fields)
    }
}

/// At the separator that is named, or else at the one that the most lines have.
fn splitting(text: &[u8]) -> Splitting {
    if let Some(named) = csv::named_separator(text) {
        return Splitting::surely_at(named);
    }
    let lines = || csv::separators_by_line(text);
    let lines_with = |separator: u8| lines().filter(|line| line.contains(&separator)).count();
    // In a tie, the separator that is least likely to be text comes first.
    let mut counts = b"\t;,".map(|separator| (separator, lines_with(separator)));
    counts.sort_by_key(|&(_, lines)| Reverse(lines));
    let [(best, lines_with_best), (second, lines_with_second), _] = counts;
    if lines_with_best == 0 {
        return Splitting::surely_at(NUL);
    }
    // A spreadsheet that splits at semicolons does not quote the commas in prices and names. So a
    // separator that the first line lacks, and most other lines too, is just text.
    let is_in_first_line = lines().next().is_some_and(|line| line.contains(&best));
    if !is_in_first_line && 2 * lines_with_best < lines().count() {
        let doubt = csv::doubt("the table is read as one column, but its cells hold", best);
        return Splitting { separator: NUL, doubt: Some(doubt) };
    }
    if lines_with_second == lines_with_best {
        return Splitting::doubtfully_at(best, second);
    }
    Splitting::surely_at(best)
}
