//! The output formats: how each encodes an element, and what it puts around the cells.

use std::ops::RangeInclusive;

use serde::Serializer;

use super::csv::{self, Guard, USUAL_SEPARATORS};
use super::element::{Element, Table, Unfit};
use super::writer::Padded;

/// The lengths of the rows in which no element is alone.
const AMONG_OTHERS: RangeInclusive<usize> = 2..=usize::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Elements as they are, joined by the separator
    #[default]
    Text,
    /// One JSON array per line, or an object if the lists of --product have names
    Jsonl,
    /// One JSON array of all the rows
    Json,
    /// For spreadsheets: text that would run as a formula gets a leading '
    Csv,
    /// For programs: RFC 4180 quoting and nothing else
    CsvRaw,
    /// For -I table: the header, then a line for each record, guarded as in csv
    Table,
    /// Quoted words for sh, bash, zsh, fish and xargs -L1
    Shell,
    /// Each element followed by NUL, for xargs -0 -x -n R
    Nul,
}

impl Format {
    pub fn is_csv(self) -> bool {
        matches!(self, Self::Csv | Self::CsvRaw | Self::Table)
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::Jsonl)
    }

    /// The separator, where the user gives none.
    pub fn separator(self) -> &'static [u8] {
        match self {
            Self::Text | Self::Shell => b" ",
            Self::Jsonl | Self::Json | Self::Csv | Self::CsvRaw | Self::Table => b",",
            Self::Nul => b"\0",
        }
    }

    /// The offset just after each byte of `bytes` that could end a row. All rows of one length
    /// have the same number of such breaks, and a row's last break is its end.
    pub(super) fn breaks(self, bytes: &[u8]) -> Vec<usize> {
        let end = if self == Self::Nul { b'\0' } else { b'\n' };
        let mut breaks: Vec<usize> = Vec::new();
        let mut is_quoted = false;
        for (at, &byte) in bytes.iter().enumerate() {
            if self.is_csv() && byte == b'"' {
                is_quoted = !is_quoted;
            } else if byte == end && !is_quoted {
                breaks.push(at + 1);
            }
        }
        breaks
    }
}

/// A format with its options.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub format: Format,
    pub separator: Vec<u8>,
    pub prefix: Vec<u8>,
    pub suffix: Vec<u8>,
    pub numbered: bool,
    /// The table whose records the elements are, if they come from one.
    pub table: Option<Table>,
    /// The names of a product's lists, if they have any. Each row is then a record of this table.
    pub list_names: Option<Table>,
}

/// The bytes that a format puts around the cells.
///
/// A row is `before_index` and its index, if it is numbered; then `open`, its cells with separators
/// between them, and `close`. In numbered JSON Lines:
///
/// ```text
/// {"index":"     7       ","row":[   "a","b"   ]}⏎
/// before_index   index   open        cells     close
/// ```
pub(super) struct Frame {
    pub before_index: Option<Vec<u8>>,
    /// Each cell is a line of its own, and is numbered and opened as a row is.
    pub numbers_each_cell: bool,
    pub open: Padded,
    pub close: Padded,
    /// Stands for `open` and `close` when there are no cells.
    pub empty_row: Vec<u8>,
    /// What comes before the first row: a bracket, a header or nothing.
    pub start_of_output: Vec<u8>,
    /// Unless this is empty, it replaces the `between_rows` last bytes of the last row.
    pub end_of_output: &'static [u8],
    /// How many of the last bytes of `close` only part one row from the next.
    pub between_rows: usize,
    /// The whole output when there are no rows.
    pub no_rows: Vec<u8>,
}

impl Frame {
    /// The most bytes that the frame adds to a row.
    pub fn len(&self) -> usize {
        self.before_index.as_ref().map_or(0, Vec::len)
            + self.open.piece().len
            + self.close.piece().len
    }
}

impl Style {
    /// The frame of this style.
    pub(super) fn frame(&self) -> Frame {
        let Self { format, numbered, .. } = *self;
        let [json_open, json_close] = if self.list_names.is_some() { *b"{}" } else { *b"[]" };
        let json_after_index = [br#"","row":"#, &[json_open][..]].concat();
        // `lead` starts a row, before any index.
        let (lead, after_index): (&[u8], &[u8]) = match format {
            Format::Jsonl | Format::Json if numbered => (br#"{"index":""#, &json_after_index),
            Format::Jsonl | Format::Json => (&[json_open], b""),
            Format::Text => (&self.prefix, b"\t"),
            _ => (&self.prefix, &self.separator),
        };
        let suffix: &[u8] = match format {
            Format::Jsonl | Format::Json if numbered => &[json_close, b'}'],
            Format::Jsonl | Format::Json => &[json_close],
            Format::Nul => b"",
            _ => &self.suffix,
        };
        let end: &[u8] = match format {
            Format::Json => b",\n",
            Format::Nul => b"\0",
            _ => b"\n",
        };
        let open = if numbered { after_index } else { lead };
        // Where the index is just one more field, nothing follows it in an empty row.
        let index_is_a_field = numbered && format != Format::Text && !format.is_json();
        let empty_row = match format {
            Format::Nul if !numbered => Vec::new(),
            _ if self.has_line_per_cell() => Vec::new(),
            _ if index_is_a_field => [suffix, end].concat(),
            _ => [open, suffix, end].concat(),
        };

        let mut frame = Frame {
            before_index: numbered.then(|| lead.to_vec()),
            numbers_each_cell: numbered && self.has_line_per_cell(),
            open: Padded::new(&[open]),
            close: Padded::new(&[suffix, end]),
            empty_row,
            start_of_output: Vec::new(),
            end_of_output: b"",
            between_rows: end.len(),
            no_rows: Vec::new(),
        };
        match (format, self.fields()) {
            (Format::Json, _) => {
                frame.start_of_output = b"[\n".to_vec();
                frame.end_of_output = b"\n]\n";
                frame.no_rows = b"[]\n".to_vec();
            }
            (Format::Table, Some(table)) => {
                frame.start_of_output = self.header(table);
                frame.no_rows = frame.start_of_output.clone();
            }
            _ => {}
        }
        frame
    }

    /// The table whose fields are written: that of the elements, or else that of the rows.
    fn fields(&self) -> Option<&Table> {
        self.table.as_ref().or(self.list_names.as_ref())
    }

    /// Whether each element is written as a record of a table.
    fn has_line_per_cell(&self) -> bool {
        self.format == Format::Table && self.list_names.is_none()
    }

    /// The lines that come before the records of `table`.
    fn header(&self, table: &Table) -> Vec<u8> {
        let mut header: Vec<u8> = Vec::new();
        // A separator that the input had to name is named again.
        if self.separator == [table.separator] && !USUAL_SEPARATORS.contains(&table.separator) {
            header.extend([b"sep=", &self.separator[..], b"\n"].concat());
        }
        let mut names: Vec<&[u8]> = table.fields.iter().map(Vec::as_slice).collect();
        if self.numbered {
            names.insert(0, b"index");
        }
        header.extend(self.record(names.into_iter()));
        header.push(b'\n');
        header
    }

    /// The guard of a CSV format, for lines of at most so many `cells` besides any index.
    fn guard(&self, cells: usize) -> Guard {
        Guard { separator: self.separator[0], is_one_column: cells <= 1 && !self.numbered }
    }

    fn guard_of_table(&self) -> Guard {
        self.guard(self.fields().map_or(0, |table| table.fields.len()))
    }

    /// The cells that get a `'` in rows of these `lengths`, so that a spreadsheet does not run them.
    pub fn guarded<'a>(
        &'a self,
        elements: &'a [Element],
        lengths: &RangeInclusive<usize>,
    ) -> Vec<&'a [u8]> {
        let texts = elements.iter().map(|element| &element.text[..]);
        let names = self.fields().into_iter().flat_map(|table| &table.fields).map(Vec::as_slice);
        match self.format {
            Format::Csv => self.guard(*lengths.end()).altered(texts),
            Format::Table if self.has_line_per_cell() => {
                let cells = elements.iter().flat_map(Element::cells);
                self.guard_of_table().altered(names.chain(cells))
            }
            Format::Table => self.guard_of_table().altered(names.chain(texts)),
            _ => Vec::new(),
        }
    }

    /// What goes between the cells of a row.
    pub(super) fn between_cells(&self) -> &[u8] {
        if self.has_line_per_cell() { b"\n" } else { &self.separator }
    }

    /// The cell of `element` among others, if the format can carry it.
    pub fn cell(&self, element: &Element) -> Option<Vec<u8>> {
        let mut cell: Vec<u8> = Vec::new();
        self.encode(element, &AMONG_OTHERS, &mut cell).ok()?;
        Some(cell)
    }

    /// Appends the cell of `element`, for rows of these `lengths`.
    #[inline]
    pub(super) fn encode(
        &self,
        element: &Element,
        lengths: &RangeInclusive<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Unfit> {
        let text = &element.text[..];
        let may_be_alone = lengths.contains(&1) && !self.numbered;
        match self.format {
            Format::Text | Format::Shell if text.contains(&b'\n') => return Err(Unfit::Newline),
            Format::Shell | Format::Nul if text.contains(&0) => return Err(Unfit::Nul),
            Format::Shell => out.extend(shell_word(text)),
            Format::Jsonl | Format::Json => self.encode_json(element, out)?,
            Format::Table if self.has_line_per_cell() => out.extend(self.record(element.cells())),
            // A lone empty field would read as a row with none.
            format if format.is_csv() && may_be_alone && text.is_empty() => out.extend(b"\"\""),
            Format::Csv => out.extend(self.guard(*lengths.end()).cell(text, &self.separator)),
            Format::CsvRaw => out.extend(csv::raw(text, &self.separator)),
            Format::Table => out.extend(self.record([text].into_iter())),
            _ => out.extend_from_slice(text),
        }
        Ok(())
    }

    /// Appends the element's own JSON, a string, or for a record an object of strings. If its list
    /// has a name, that comes first as the key.
    fn encode_json(&self, element: &Element, out: &mut Vec<u8>) -> Result<(), Unfit> {
        let utf8 = |bytes| str::from_utf8(bytes).map_err(|_| Unfit::NotUtf8);
        if let Some(names) = &self.list_names {
            let key = utf8(&names.fields[element.list as usize])?;
            serde_json::to_writer(&mut *out, key).expect("a string can be written to memory");
            out.push(b':');
        }
        if element.is_json {
            out.extend_from_slice(&element.text);
            return Ok(());
        }
        let mut serializer = serde_json::Serializer::new(out);
        let written = if let Some(table) = &self.table {
            let mut members: Vec<(&str, &str)> = Vec::new();
            for (name, cell) in table.fields.iter().zip(element.cells()) {
                members.push((utf8(name)?, utf8(cell)?));
            }
            serializer.collect_map(members)
        } else {
            serializer.serialize_str(utf8(&element.text)?)
        };
        written.expect("strings can always be written to memory");
        Ok(())
    }

    /// A line of a table. A cell with any usual separator is quoted, so that a reader who guesses
    /// the table's separator does not guess that one.
    fn record<'a>(&self, cells: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
        let separators = [USUAL_SEPARATORS, &self.separator[..]].concat();
        let guard = self.guard_of_table();
        let cells: Vec<Vec<u8>> = cells.map(|cell| guard.cell(cell, &separators)).collect();
        cells.join(&self.separator[..])
    }
}

/// `text` as one word of a shell, quoted if it must be.
///
/// Single quotes, with `'\''` and `'\\'` for what they cannot hold, are the one form that POSIX
/// shells, fish and `xargs` all read. The `shlex` crate also uses double quotes with backslashes in
/// them, which `xargs` does not.
pub fn shell_word(text: &[u8]) -> Vec<u8> {
    let is_safe = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-+.,/:@%".contains(byte);
    // fish expands `%self` to its process number.
    if !text.is_empty() && text.iter().all(is_safe) && text != b"%self" {
        return text.to_vec();
    }
    let mut out: Vec<u8> = vec![b'\''];
    for (at, &byte) in text.iter().enumerate() {
        match (byte, text.get(at + 1)) {
            // Inside quotes, fish reads a backslash before a quote or a backslash as an escape.
            (b'\'', _) | (b'\\', None | Some(b'\'' | b'\\')) => {
                out.extend([b'\'', b'\\', byte, b'\''])
            }
            _ => out.push(byte),
        }
    }
    out.push(b'\'');
    out
}
