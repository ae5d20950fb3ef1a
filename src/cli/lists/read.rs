//! Reading the lists from their one source.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::cli::ending::quoted;
use crate::cli::flags::args::Args;
use crate::cli::input::format::InputFormat;
use crate::cli::input::{self, Content, List, MOST_BYTES, MOST_ELEMENTS, json, split, trim};
use crate::cli::rules::words;
use crate::render::{Element, Table};

#[derive(Default)]
pub struct Lists {
    pub lists: Vec<Vec<Element>>,
    /// What the user may not have meant.
    pub doubts: Vec<String>,
    /// The table whose records the elements are, if they come from any.
    pub table: Option<Table>,
    /// The names of the lists, if they have any, as the fields of a table.
    pub names: Option<Table>,
    /// The elements in all the lists.
    elements: usize,
}

pub fn read(args: &Args) -> Result<Lists> {
    if args.blend().is_none() {
        let List { elements, doubt, table } = input::read(args)?;
        let doubts = Vec::from_iter(doubt);
        return Ok(Lists { lists: vec![elements], doubts, table, ..Lists::default() });
    }
    let mut lists = Lists::default();
    if args.has_dashes || !args.elements.is_empty() || !args.chars.is_empty() {
        input::check_readers(args, false)?;
        lists.add_typed(args)?;
    } else if args.product && args.input.len() <= 1 {
        let source = input::source(args)?;
        lists.add_only_file(source.reader, args).context(source.name)?;
    } else {
        lists.add_files(args)?;
    }
    Ok(lists)
}

/// What messages call the list at this `index`, given the `names` of the lists.
pub fn title(index: usize, names: Option<&Table>, args: &Args) -> String {
    if let Some(names) = names {
        return format!("list {}", quoted(&names.fields[index]));
    }
    match args.input.get(index) {
        Some(path) => format!("list {} ({})", index + 1, input::name(path)),
        None => format!("list {}", index + 1),
    }
}

impl Lists {
    /// Adds a list, unless that passes the limit.
    fn add(&mut self, list: Vec<Element>) -> Result<()> {
        self.elements += list.len();
        ensure!(
            self.elements <= MOST_ELEMENTS,
            "the lists have more than 1,000,000 elements in all, which is the limit. Use fewer"
        );
        self.lists.push(list);
        Ok(())
    }

    /// Adds a list for each argument, or for each `--chars`.
    fn add_typed(&mut self, args: &Args) -> Result<()> {
        for (index, argument) in args.elements.iter().enumerate() {
            let words = words::of_list(argument.as_encoded_bytes());
            let words = words.with_context(|| title(index, None, args))?;
            self.add(words.into_iter().map(Element::new).collect())?;
        }
        for (index, text) in args.chars.iter().enumerate() {
            let list = input::characters(text).with_context(|| title(index, None, args))?;
            self.add(list.elements)?;
        }
        Ok(())
    }

    /// Adds a list for each `--input`, or one for standard input.
    fn add_files(&mut self, args: &Args) -> Result<()> {
        ensure!(
            !(args.product && args.input_format == Some(InputFormat::Table)),
            "--product takes one table, whose columns are the lists, but -i is given {} times. Use \
             one file",
            args.input.len()
        );
        if args.input.len() <= 1 {
            let source = input::source(args)?;
            return self.add_file(source.reader, args).context(source.name);
        }
        let from_stdin = args.input.iter().filter(|path| input::is_stdin(path)).count();
        ensure!(
            from_stdin <= 1,
            "standard input cannot hold two lists. Give one of them in a file"
        );
        input::check_readers(args, from_stdin > 0)?;

        let mut bytes_left = MOST_BYTES as u64;
        for (index, path) in args.input.iter().enumerate() {
            let title = title(index, None, args);
            let earlier_doubts = self.doubts.len();
            bytes_left = self.add_path(path, bytes_left, args).context(title.clone())?;
            for doubt in &mut self.doubts[earlier_doubts..] {
                *doubt = format!("{title}: {doubt}");
            }
        }
        Ok(())
    }

    /// Adds the list in a file of at most `bytes_left`, and returns the bytes that are then left.
    fn add_path(&mut self, path: &Path, bytes_left: u64, args: &Args) -> Result<u64> {
        let mut reader = input::open(path, "-i")?.take(bytes_left + 1);
        let added = self.add_file(&mut reader, args);
        // A file that was cut short may well be malformed, so its length is blamed first.
        ensure!(
            reader.limit() > 0,
            "the files are longer than 64 MiB in all, which is the limit. Use less"
        );
        added?;
        Ok(reader.limit() - 1)
    }

    /// Adds a whole file as one list.
    fn add_file(&mut self, reader: impl Read, args: &Args) -> Result<()> {
        let List { elements, doubt, table } = input::file(reader, args)?;
        if let (Some(first), Some(this)) = (&self.table, &table) {
            ensure!(
                first.fields == this.fields,
                "its header differs from that of the first table. Give them the same fields, in \
                 the same order"
            );
        }
        self.table = self.table.take().or(table);
        // An empty list is no misreading: a product has a note of its own for it.
        if !elements.is_empty() {
            self.doubts.extend(doubt);
        }
        self.add(elements)
    }

    /// Adds the only file of a product, which may hold several lists with names.
    fn add_only_file(&mut self, reader: impl Read, args: &Args) -> Result<()> {
        match args.input_format {
            Some(InputFormat::Table) => {
                self.add_columns(split::file(reader, InputFormat::Table, args.encoding)?)
            }
            Some(InputFormat::Json) => {
                let text = input::whole(reader, args.encoding, Content::Text)?;
                if trim(&text).starts_with(b"[") {
                    return self.add(json::parse(&text)?);
                }
                self.add_members(&text)
            }
            _ => self.add_file(reader, args),
        }
    }

    /// Adds each column of a table, less its blank cells.
    fn add_columns(&mut self, List { elements: records, doubt, table }: List) -> Result<()> {
        let table = table.expect("a table has a header");
        let mut columns: Vec<List> = table.fields.iter().map(|_| List::default()).collect();
        let mut cells: usize = 0;
        for record in &records {
            for (column, cell) in columns.iter_mut().zip(record.cells()) {
                if !trim(cell).is_empty() {
                    column.push(cell)?;
                    cells += 1;
                }
            }
            // `add` refuses these columns, so the rest need no memory.
            if cells > MOST_ELEMENTS {
                break;
            }
        }
        for column in columns {
            self.add(column.elements)?;
        }
        self.doubts.extend(doubt);
        self.names = Some(table);
        Ok(())
    }

    /// Adds each array of a JSON object.
    fn add_members(&mut self, text: &[u8]) -> Result<()> {
        let mut fields: Vec<Vec<u8>> = Vec::new();
        for member in json::members(text)? {
            let whereabouts =
                || format!("line {}: list {}", member.line(text), quoted(member.key.as_bytes()));
            if !member.value.starts_with('[') {
                bail!("{} is not an array. Put its values in [ ], even a lone one", whereabouts());
            }
            let list = json::parse(member.value.as_bytes()).with_context(whereabouts)?;
            self.add(list)?;
            fields.push(member.key.into_bytes());
        }
        self.names = Some(Table { fields, separator: b',' });
        Ok(())
    }
}
