//! The output formats: how each encodes an element, and what it puts around the cells.

use super::element::{Element, Unfit};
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
    /// Quoted words for sh, bash, zsh, fish and xargs -L1
    Shell,
    /// Each element followed by NUL, for xargs -0 -x -n R
    Nul,
}

impl Format {
    pub fn is_csv(self) -> bool {
        matches!(self, Self::Csv | Self::CsvRaw)
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::Jsonl)
    }

    /// The separator, where the user gives none.
    pub fn separator(self) -> &'static [u8] {
        match self {
            Self::Text | Self::Shell => b" ",
            Self::Jsonl | Self::Json | Self::Csv | Self::CsvRaw => b",",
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
}

/// A row is `before_index` and its index, if it is numbered; then `open`, its cells with
/// separators between them, and `close`.
pub(super) struct Frame {
    pub before_index: Option<Vec<u8>>,
    pub open: Padded,
    pub close: Padded,
    /// Stands for `open` and `close` when there are no cells.
    pub empty_row: Vec<u8>,
    pub start_of_output: &'static [u8],
    /// Replaces the `between_rows` last bytes of the last row.
    pub end_of_output: &'static [u8],
    pub between_rows: usize,
    /// The whole output when there are no rows.
    pub no_rows: &'static [u8],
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
            _ if index_is_a_field => [suffix, end].concat(),
            _ => [open, suffix, end].concat(),
        };
        let only_json = |bytes: &'static [u8]| if format == Format::Json { bytes } else { &[] };
        Frame {
            before_index: numbered.then(|| lead.to_vec()),
            open: Padded::new(&[open]),
            close: Padded::new(&[suffix, end]),
            empty_row,
            start_of_output: only_json(b"[\n"),
            end_of_output: only_json(b"\n]\n"),
            between_rows: end.len(),
            no_rows: only_json(b"[]\n"),
        }
    }

    /// Whether `element` gets a leading `'`, so that a spreadsheet does not run it.
    pub fn guards(&self, element: &Element) -> bool {
        self.format == Format::Csv && is_formula(&element.text)
    }

    /// Makes the encoder of cells. `alone` says that a row may be a single field.
    pub(super) fn encoder(
        &self,
        alone: bool,
    ) -> impl Fn(&Element, &mut Vec<u8>) -> Result<(), Unfit> {
        let csv = self
            .format
            .is_csv()
            .then(|| Box::new(csv_core::WriterBuilder::new().delimiter(self.separator[0]).build()));
        move |element, out| {
            let text = &element.text[..];
            match (self.format, &csv) {
                (Format::Text | Format::Shell, _) if text.contains(&b'\n') => {
                    return Err(Unfit::Newline);
                }
                (Format::Shell | Format::Nul, _) if text.contains(&0) => return Err(Unfit::Nul),
                (Format::Shell, _) => out.extend(shell_word(text)),
                (Format::Jsonl | Format::Json, _) if !element.is_json => {
                    let text = std::str::from_utf8(text).map_err(|_| Unfit::NotUtf8)?;
                    serde_json::to_writer(out, text).expect("a Vec takes any string");
                }
                (_, Some(csv)) => {
                    let guard: &[u8] = if self.guards(element) { b"'" } else { b"" };
                    // A lone empty field would read as a row with none.
                    let always = (alone && text.is_empty())
                        || (self.format == Format::Csv && hides_formula(text));
                    quote_for_csv(&[guard, text].concat(), csv, always, out);
                }
                _ => out.extend_from_slice(text),
            }
            Ok(())
        }
    }
}

/// The signs are those of OWASP's advice on CSV injection.
fn is_formula(text: &[u8]) -> bool {
    const SIGNS: [&str; 12] = ["=", "+", "-", "@", "\t", "\r", "\n", "\0", "＝", "＋", "－", "＠"];
    SIGNS.iter().any(|sign| text.starts_with(sign.as_bytes())) && !is_plain_number(text)
}

/// Whether a spreadsheet that expects another separator would cut a formula out of `text`.
fn hides_formula(text: &[u8]) -> bool {
    text.split(|byte| b",;\t".contains(byte)).skip(1).any(is_formula)
}

fn is_plain_number(text: &[u8]) -> bool {
    // Rust also reads "inf" and "nan" as numbers, which a spreadsheet does not.
    text.iter().all(|byte| b"0123456789+-.eE".contains(byte))
        && std::str::from_utf8(text).is_ok_and(|text| text.parse::<f64>().is_ok())
}

fn quote_for_csv(text: &[u8], csv: &csv_core::Writer, always: bool, out: &mut Vec<u8>) {
    if !always && !csv.should_quote(text) {
        return out.extend_from_slice(text);
    }
    let mut quoted: Vec<u8> = vec![0; 2 * text.len()];
    let (_, _, len) = csv_core::quote(text, &mut quoted, b'"', b'"', true);
    out.extend([b"\"", &quoted[..len], b"\""].concat());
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
