//! Reading the elements from their one source.

mod decode;
pub mod json;
mod split;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::Encoding;
use unicode_segmentation::UnicodeSegmentation;

use super::args::Args;
use crate::render::Element;
use split::Splitter;

const MOST_ELEMENTS: usize = 1_000_000;
const TOO_MANY: &str = "there are more than 1,000,000 elements, which is the limit. Use fewer";
const ONE_LINE: &str = "the input is one line, so it is one element. -I words splits at white \
    space, and -I json reads an array";

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum InputFormat {
    /// One element per line; blank lines are skipped
    #[default]
    Lines,
    /// Split at white space
    Words,
    /// Each element ends with NUL, as from find -print0
    Nul,
    /// The items of one JSON array
    Json,
}

pub fn read(args: &Args, notes: &mut Vec<String>) -> Result<Vec<Element>> {
    if args.from_arguments {
        let arguments =
            if args.elements.is_empty() { "a bare --" } else { "elements as arguments" };
        for (flag, given) in [("--chars", args.chars.is_some()), ("--input", args.input.is_some())]
        {
            ensure!(
                !given,
                "{flag} cannot be used with {arguments}: the elements come from one source. Drop one of the two, or quote a value that holds spaces"
            );
        }
        for (flag, given) in [
            ("--input-format", args.input_format.is_some()),
            ("--encoding", args.encoding.is_some()),
        ] {
            ensure!(
                !given,
                "{flag} applies to a file or standard input, not to {arguments}. Drop it"
            );
        }
        ensure!(args.elements.len() <= MOST_ELEMENTS, TOO_MANY);
        return Ok(args
            .elements
            .iter()
            .map(|element| Element::new(element.as_encoded_bytes()))
            .collect());
    }
    if let Some(text) = &args.chars {
        let text = text
            .to_str()
            .context("--chars needs valid UTF-8. Give other bytes as separate arguments")?;
        return Ok(text.graphemes(true).map(Element::new).collect());
    }

    let format = args.input_format.unwrap_or_default();
    let elements = match args.input.as_deref().filter(|&path| path != "-") {
        Some(path) => from_file(path, format, args.encoding)?,
        None => {
            ensure!(
                args.rank != Some(OsString::from("-")),
                "standard input cannot hold both the elements and the rows of --rank -. Give the \
                 elements as arguments or with -i FILE"
            );
            ensure!(
                args.input.is_some() || !io::stdin().is_terminal(),
                "no elements given\n\nUsage: permgen [OPTIONS] [ELEMENT]...\nExample: permgen a \
                 b c\n\nSee permgen -h for more."
            );
            parse(io::stdin(), format, args.encoding).context("standard input")?
        }
    };
    if let (InputFormat::Lines, [only]) = (format, &elements[..])
        && only.text.iter().any(|byte| b" \t,".contains(byte))
    {
        notes.push(ONE_LINE.into());
    }
    Ok(elements)
}

fn from_file(
    path: &Path,
    format: InputFormat,
    encoding: Option<&'static Encoding>,
) -> Result<Vec<Element>> {
    let name = path.display();
    ensure!(!path.is_dir(), "{name} is a directory. Give -i a file, or pipe in a listing");
    match File::open(path) {
        Ok(file) => parse(file, format, encoding).with_context(|| name.to_string()),
        Err(error) => bail!("cannot open {name}: {error}. Check the path given to -i"),
    }
}

fn parse(
    source: impl Read,
    format: InputFormat,
    encoding: Option<&'static Encoding>,
) -> Result<Vec<Element>> {
    if format == InputFormat::Json {
        let mut text: Vec<u8> = Vec::new();
        decode::read(source, encoding, true, |more| {
            text.extend_from_slice(more);
            Ok(())
        })?;
        return json::parse(&text);
    }
    let mut splitter = Splitter::new(format);
    decode::read(source, encoding, format != InputFormat::Nul, |more| splitter.feed(more))?;
    splitter.finish()
}
