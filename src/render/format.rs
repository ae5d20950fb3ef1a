//! The output formats: how each encodes an element, and what it puts around the cells.

use serde::Serializer;

use super::csv;
use super::element::{Element, Table, Unfit};
use super::writer::Padded;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Elements as they are, joined by the separator
    #[default]
    Text,
    /// One JSON array per line
    Jsonl,
    /// One JSON array of all the rows
    Json,
    /// For spreadsheets: cells that would run as formulas get a leading '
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
    /// have the same number of these, and the last is their end.
    pub(super) fn breaks(self, bytes: &[u8]) -> impl Iterator<Item = usize> {
        let end = if self == Self::Nul { b'\0' } else { b'\n' };
        let mut quoted = false;
        bytes.iter().zip(1..).filter_map(move |(&byte, after)| {
            quoted ^= self.is_csv() && byte == b'"';
            (byte == end && !quoted).then_some(after)
        })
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
    /// If the elements are its records.
    pub table: Option<Table>,
}

/// A row is `before_index` and its index, if it is numbered; then `open`, its cells with
/// separators between them, and `close`.
pub(super) struct Frame {
    pub before_index: Option<Vec<u8>>,
    /// Each cell is a line of its own, and is numbered and opened as a row is.
    pub numbers_each_cell: bool,
    pub open: Padded,
    pub close: Padded,
    /// Stands for `open` and `close` when there are no cells.
    pub empty_row: Vec<u8>,
    pub start_of_output: Vec<u8>,
    /// Replaces the `between_rows` last bytes of the last row.
    pub end_of_output: &'static [u8],
    pub between_rows: usize,
    /// The whole output when there are no rows.
    pub no_rows: Vec<u8>,
}

impl Frame {
    /// The most bytes that it adds to a row.
    pub fn len(&self) -> usize {
        self.before_index.as_ref().map_or(0, Vec::len)
            + self.open.piece().len
            + self.close.piece().len
    }
}

impl Style {
    pub(super) fn frame(&self) -> Frame {
        let (format, numbered) = (self.format, self.numbered);
        let (lead, after_index): (&[u8], &[u8]) = match format {
            Format::Jsonl | Format::Json if numbered => (br#"{"index":""#, br#"","row":["#),
            Format::Jsonl | Format::Json => (b"[", b""),
            Format::Text => (&self.prefix, b"\t"),
            _ => (&self.prefix, &self.separator),
        };
        let (suffix, end): (&[u8], &[u8]) = match format {
            Format::Jsonl => (if numbered { b"]}" } else { b"]" }, b"\n"),
            Format::Json => (if numbered { b"]}" } else { b"]" }, b",\n"),
            Format::Nul => (b"", b"\0"),
            _ => (&self.suffix, b"\n"),
        };
        let open = if numbered { after_index } else { lead };
        // Where the index is just one more field, nothing follows it in an empty row.
        let index_is_a_field = numbered && format != Format::Text && !format.is_json();
        let empty_row = match format {
            Format::Nul if !numbered => Vec::new(),
            Format::Table => Vec::new(),
            _ if index_is_a_field => [suffix, end].concat(),
            _ => [open, suffix, end].concat(),
        };
        let only_json = |bytes: &'static [u8]| if format == Format::Json { bytes } else { &[] };
        let header = self.table.as_ref().filter(|_| format == Format::Table).map(|table| {
            let names = numbered
                .then_some(&b"index"[..])
                .into_iter()
                .chain(table.fields.iter().map(Vec::as_slice));
            // A separator that the input had to name is named again.
            let is_named =
                self.separator == [table.separator] && !b",;\t".contains(&table.separator);
            let named =
                if is_named { &[b"sep=", &self.separator[..], b"\n"].concat()[..] } else { &[] };
            [named, &self.record(names), b"\n"].concat()
        });
        Frame {
            numbers_each_cell: numbered && format == Format::Table,
            before_index: numbered.then(|| lead.to_vec()),
            open: Padded::new(&[open]),
            close: Padded::new(&[suffix, end]),
            empty_row,
            start_of_output: header.clone().unwrap_or_else(|| only_json(b"[\n").to_vec()),
            end_of_output: only_json(b"\n]\n"),
            between_rows: end.len(),
            no_rows: header.unwrap_or_else(|| only_json(b"[]\n").to_vec()),
        }
    }

    /// The cells that get a leading `'`, so that a spreadsheet does not run them.
    pub fn guarded<'a>(&'a self, elements: &'a [Element]) -> impl Iterator<Item = &'a [u8]> {
        let of = |format: Format| if self.format == format { elements } else { &[] };
        let header = self
            .table
            .iter()
            .filter(|_| self.format == Format::Table)
            .flat_map(|table| &table.fields);
        let texts =
            header.chain(of(Format::Csv).iter().map(|element| &element.text)).map(Vec::as_slice);
        texts
            .chain(of(Format::Table).iter().flat_map(Element::cells))
            .filter(|cell| csv::is_formula(cell))
    }

    /// What goes between the cells of a row.
    pub(super) fn between_cells(&self) -> &[u8] {
        if self.format == Format::Table { b"\n" } else { &self.separator }
    }

    /// The cell of `element` among others, if the format can carry it.
    pub fn cell(&self, element: &Element) -> Option<Vec<u8>> {
        let mut cell: Vec<u8> = Vec::new();
        self.encode(element, false, &mut cell).ok().map(|()| cell)
    }

    /// Appends the cell of `element`. `alone` says that a row may be a single field.
    #[inline]
    pub(super) fn encode(
        &self,
        element: &Element,
        alone: bool,
        out: &mut Vec<u8>,
    ) -> Result<(), Unfit> {
        let text = &element.text[..];
        match self.format {
            Format::Text | Format::Shell if text.contains(&b'\n') => return Err(Unfit::Newline),
            Format::Shell | Format::Nul if text.contains(&0) => return Err(Unfit::Nul),
            Format::Shell => out.extend(shell_word(text)),
            Format::Jsonl | Format::Json if !element.is_json => {
                self.json(element, out).ok_or(Unfit::NotUtf8)?
            }
            // A lone empty field would read as a row with none.
            Format::Csv | Format::CsvRaw if alone && text.is_empty() => out.extend(b"\"\""),
            Format::Csv => out.extend(csv::guarded(text, &self.separator)),
            Format::CsvRaw => out.extend(csv::quote_if(csv::holds(text, &self.separator), text)),
            Format::Table => out.extend(self.record(element.cells())),
            _ => out.extend_from_slice(text),
        }
        Ok(())
    }

    /// A string, or for a record an object of strings. `None` if the text is not UTF-8.
    fn json(&self, element: &Element, out: &mut Vec<u8>) -> Option<()> {
        let text = |bytes| str::from_utf8(bytes).ok();
        let Some(table) = &self.table else {
            return serde_json::to_writer(out, text(&element.text)?).ok();
        };
        let members =
            table.fields.iter().zip(element.cells()).map(|(name, cell)| text(name).zip(text(cell)));
        let members: Vec<(&str, &str)> = members.collect::<Option<_>>()?;
        serde_json::Serializer::new(out).collect_map(members).ok()
    }

    /// A line of a table. All the usual separators are quoted, so that none is taken for its own.
    fn record<'a>(&self, cells: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
        let separators = [b",;\t", &self.separator[..]].concat();
        cells
            .map(|cell| csv::guarded(cell, &separators))
            .collect::<Vec<_>>()
            .join(&self.separator[..])
    }
}

/// Single quotes, with `'\''` and `'\\'` for what they cannot hold, are the one form that POSIX
/// shells, fish and `xargs` all read. The `shlex` crate also uses double quotes with backslashes in
/// them, which `xargs` does not.
pub fn shell_word(text: &[u8]) -> Vec<u8> {
    let is_safe = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-+.,/:@%".contains(byte);
    // fish expands that one word to its process number.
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
