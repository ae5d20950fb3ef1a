//! The output flags, checked against the format.

use std::ffi::OsString;

use anyhow::{Result, anyhow, ensure};
use clap::ValueEnum;

use super::flags::args::Args;
use super::input::format::{InputFormat, LineFormat};
use crate::render::{Format, Style, Table, Unfit};

/// The style that the flags ask for. [`set_tables`] completes it once the input has been read.
pub fn resolve(args: &Args) -> Result<Style> {
    let format = args.format.unwrap_or_default();
    let name = name(format);
    for (flag, text) in [("--prefix", &args.prefix), ("--suffix", &args.suffix)] {
        ensure!(
            takes_text(format) || text.is_none(),
            "{flag} does not apply to -f {name}. Drop it, or use -f text or -f shell"
        );
    }
    let separator = separator(args, format)?;
    check_other_flags(args, format)?;
    let bytes = |text: &Option<OsString>| text.clone().unwrap_or_default().into_encoded_bytes();
    Ok(Style {
        format,
        separator,
        prefix: bytes(&args.prefix),
        suffix: bytes(&args.suffix),
        numbered: args.number,
        table: None,
        list_names: None,
    })
}

/// Whether `format` allows any text as its prefix, separator and suffix.
fn takes_text(format: Format) -> bool {
    matches!(format, Format::Text | Format::Shell)
}

/// The separator that was given, if `format` can use it, or else the default.
fn separator(args: &Args, format: Format) -> Result<Vec<u8>> {
    let Some(given) = &args.separator else {
        let are_chars = !args.chars.is_empty() || args.each == Some(LineFormat::Chars);
        if are_chars && format == Format::Text {
            return Ok(Vec::new());
        }
        return Ok(format.separator().to_vec());
    };
    let separator = given.as_encoded_bytes();
    let name = name(format);
    if format.is_csv() {
        ensure!(
            matches!(separator, [byte] if !b"\"\r\n".contains(byte)),
            "-f {name} needs a --separator of one byte that is no quote or line end, such as ';' \
             (a tab is $'\\t' in bash)"
        );
        ensure!(
            !(args.number && separator[0].is_ascii_digit()),
            "a digit as --separator would cut up the index of --number. Use another"
        );
    } else {
        ensure!(
            takes_text(format),
            "--separator does not apply to -f {name}. Drop it, or use -f text, shell or csv"
        );
    }
    Ok(separator.to_vec())
}

/// Refuses a `format` that does not suit the input, the lengths or the action.
fn check_other_flags(args: &Args, format: Format) -> Result<()> {
    let name = name(format);
    let may_have_fields = match args.input_format {
        Some(InputFormat::Table) => true,
        Some(InputFormat::Json) => args.product,
        _ => false,
    };
    ensure!(
        format != Format::Table || may_have_fields,
        "-f table writes the records of a table. Add -I table, or use -f csv"
    );
    let one_length = args.length.is_none_or(|lengths| Some(lengths.shortest) == lengths.longest);
    ensure!(
        one_length || format != Format::Nul,
        "-f nul does not mark where a row ends, so it needs one --length. Use -f shell or -f \
         jsonl for a range"
    );
    ensure!(
        args.each.is_none() || format != Format::Json,
        "--each cannot be used with -f json, which is one array. Use -f jsonl"
    );
    ensure!(
        args.rank.is_none() || matches!(format, Format::Text | Format::Jsonl),
        "--rank cannot read -f {name}. Write the row as -f text or -f jsonl"
    );
    ensure!(
        !args.stats || matches!(format, Format::Text | Format::Json),
        "--stats cannot be written as -f {name}. Use -f text or -f json"
    );
    ensure!(
        args.test.is_none() || matches!(format, Format::Text | Format::Shell | Format::Json),
        "--test cannot write its result as -f {name}. Drop it, or use -f json"
    );
    Ok(())
}

/// Adds the `table` whose records the elements are, or the `list_names` of a product.
pub fn set_tables(
    style: &mut Style,
    table: Option<Table>,
    list_names: Option<Table>,
    args: &Args,
) -> Result<()> {
    match table.as_ref().or(list_names.as_ref()) {
        Some(table) => fit_to_table(style, table, args)?,
        None => ensure!(
            style.format != Format::Table,
            "-f table needs lists with names. Give one JSON object of arrays, or use -f csv"
        ),
    }
    style.table = table;
    style.list_names = list_names;
    Ok(())
}

/// Checks that the format can write the fields of `table`, and takes over its separator.
fn fit_to_table(style: &mut Style, table: &Table, args: &Args) -> Result<()> {
    if style.format == Format::Table {
        ensure!(
            !style.numbered || table.fields.iter().all(|name| name != b"index"),
            "--number adds a column 'index', which the table has already. Rename that"
        );
        if args.separator.is_none() {
            style.separator = vec![table.separator];
        }
    }
    if style.format.is_json() {
        ensure!(
            table.fields.iter().all(|name| str::from_utf8(name).is_ok()),
            "the header is not valid UTF-8, which JSON needs. Use --encoding to decode the input"
        );
    }
    Ok(())
}

/// The refusal of the element at `position`, from 1, whose text is `text`.
pub fn unfit(style: &Style, position: usize, text: &[u8], unfit: Unfit) -> anyhow::Error {
    let format = style.format;
    let exact = if str::from_utf8(text).is_ok() { "-f jsonl or -f csv-raw" } else { "-f csv-raw" };
    let (fault, fix) = match unfit {
        Unfit::Newline if style.table.is_some() || style.list_names.is_some() => {
            ("holds a newline", format!("-f table, or {exact}"))
        }
        Unfit::Newline if !text.contains(&0) => ("holds a newline", format!("-f nul, or {exact}")),
        Unfit::Newline => ("holds a newline", exact.to_owned()),
        Unfit::Nul => ("holds a NUL byte", exact.to_owned()),
        Unfit::NotUtf8 => {
            ("is not valid UTF-8", "--encoding to decode the input, or -f csv-raw".to_owned())
        }
        Unfit::TooLong => {
            return anyhow!(
                "the elements and their separators pass the limit of 512 MiB at element \
                 {position}. Use a shorter --separator or --length"
            );
        }
    };
    anyhow!("element {position} {fault}, which -f {} cannot carry. Use {fix}", name(format))
}

/// What `-f` calls `format`.
fn name(format: Format) -> String {
    format.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
