//! Reading the elements from their one source.

mod csv;
mod decode;
mod fence;
pub mod format;
pub mod json;
mod lines;
mod list;
mod misreadings;
pub mod split;
mod table;
#[cfg(test)]
mod tests;
mod white_space;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use unicode_segmentation::UnicodeSegmentation;

use crate::cli::ending;
use crate::cli::flags::args::Args;
use crate::os::Input;
pub use decode::{Content, MOST_BYTES, whole};
pub use lines::{Arrival, Line, each_line};
pub use list::{List, MOST_ELEMENTS};
pub use white_space::trim;

/// The file or stream that holds the elements.
pub struct ElementSource {
    pub reader: Box<dyn Read>,
    /// What messages call it.
    pub name: String,
}

/// The elements, from the arguments, from `--chars`, or else from a file or standard input.
pub fn read(args: &Args) -> Result<List> {
    if args.has_dashes || !args.elements.is_empty() {
        check_readers(args, false)?;
        return List::of(args.elements.iter().map(|element| element.as_encoded_bytes()));
    }
    if let Some(text) = args.chars.first() {
        check_readers(args, false)?;
        return characters(text);
    }
    let source = source(args)?;
    file(source.reader, args).context(source.name)
}

/// An element for each character of `text`.
pub fn characters(text: &OsStr) -> Result<List> {
    let text = text
        .to_str()
        .context("--chars needs valid UTF-8. Give other bytes as separate arguments")?;
    List::of(text.graphemes(true).map(str::as_bytes))
}

/// The elements of a whole file, in the format that the flags name.
pub fn file(reader: impl Read, args: &Args) -> Result<List> {
    let format = args.input_format.unwrap_or_default();
    let mut list = split::file(reader, format, args.encoding)?;
    if let Some(doubt) = misreadings::note(&list.elements, format) {
        list.add_doubt(doubt);
    }
    if args.input_format.is_none() {
        ending::hint(|| misreadings::hint_at_table(&list.elements, &args.input));
    }
    Ok(list)
}

/// Opens the file of `--input`, or standard input.
pub fn source(args: &Args) -> Result<ElementSource> {
    let path = args.input.first().map_or(Path::new("-"), |path| path);
    check_readers(args, is_stdin(path))?;
    ensure!(
        !args.input.is_empty() || args.each.is_some() || !io::stdin().is_terminal(),
        "no elements given\n\nUsage: permgen [OPTIONS] [ELEMENT]...\nExample: permgen a b c\n\nSee \
         permgen -h for more."
    );
    let name = name(path);
    let reader = open(path, "-i").context(name.clone())?;
    Ok(ElementSource { reader, name })
}

/// What messages call the file at `path`.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "standard input".to_owned() } else { path.display().to_string() }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdin")
}

/// Refuses a command in which two things would be read from standard input.
pub fn check_readers(args: &Args, elements_need_stdin: bool) -> Result<()> {
    let mut readers: Vec<&str> = Vec::new();
    if elements_need_stdin {
        readers.push("the elements");
    }
    for path in &args.rules.files {
        if is_stdin(path) {
            readers.push("a rules file");
        }
    }
    if args.rank.as_ref().is_some_and(|row| row == "-") {
        readers.push("the rows of --rank -");
    }
    let [first, second, ..] = readers[..] else { return Ok(()) };
    bail!(
        "standard input cannot hold both {first} and {second}. Give one of them in a file or as \
         arguments"
    )
}

/// The file that `flag` names, or standard input for `-`.
pub fn open(path: &Path, flag: &str) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(Input));
    }
    ensure!(!path.is_dir(), "this is a directory. Give {flag} a file, or pipe in a listing");
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => bail!("cannot open it: {error}. Check the path given to {flag}"),
    }
}
