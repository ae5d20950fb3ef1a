//! A rules file: one rule a line, as words.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use encoding_rs::Encoding;
use itertools::Itertools;

use super::names::Names;
use super::spelling::nearest;
use super::words::{self, MOST_NAMES, TOO_MANY_NAMES};
use crate::cli::ending::quoted;
use crate::cli::flags::rules::Typed;
use crate::cli::input::{self, Arrival, Content, Line, each_line, trim};
use crate::rule::{self, Definition, Operand};

/// Passes each rule to `add` with its line's number, and returns how many there were.
pub fn read(
    path: &Path,
    encoding: Option<&'static Encoding>,
    names: &Names<'_>,
    mut add: impl FnMut(&Typed, usize) -> Result<()>,
) -> Result<usize> {
    let source = input::open(path, "--rules")?;
    let mut rules: usize = 0;
    let mut named: usize = 0;
    each_line(source, encoding, Content::Text, |next| {
        let Arrival::Line(Line { number, text, .. }) = next else { return Ok(()) };
        let Some(typed) = parse(text, names)? else { return Ok(()) };
        rules += 1;
        // A rule without names counts too, so that the limit also ends an endless file.
        named += names_in(&typed).max(1);
        ensure!(named <= MOST_NAMES, TOO_MANY_NAMES);
        add(&typed, number)
    })?;
    Ok(rules)
}

/// How many words of a rule are not its numbers.
fn names_in(typed: &Typed) -> usize {
    let is_number = |operand: &&Operand| matches!(operand, Operand::Place | Operand::Count);
    let numbers = typed.definition.operands.iter().filter(is_number).count();
    typed.words.len().saturating_sub(numbers)
}

/// The rule on a line, or `None` for a comment.
fn parse(untrimmed: &[u8], names: &Names<'_>) -> Result<Option<Typed>> {
    let line = trim(untrimmed);
    if line.starts_with(b"#") {
        return Ok(None);
    }
    let first_space = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
    let (first_word, rest) = line.split_at(first_space);
    let definition = definition_named(first_word.strip_prefix(b"--").unwrap_or(first_word))?;
    let operands = trim(rest);

    if definition.operands == [Operand::List] && is_one_word(operands, names) {
        return Ok(Some(Typed { definition, words: vec![operands.to_vec()] }));
    }
    let words = split_operands(operands, untrimmed)?;
    // An element that starts with `#` would otherwise drop out of a list unseen.
    if let Some(comment) = words::comment_after(operands, words.len()) {
        ensure!(
            !names.has(&comment),
            "{} is an element, but starts a comment here. Put quotes round it",
            quoted(&comment)
        );
    }
    Ok(Some(Typed { definition, words }))
}

/// Whether a `list` is just one element or field. That needs no quotes, whatever it holds.
fn is_one_word(list: &[u8], names: &Names<'_>) -> bool {
    if list.is_empty() {
        return false;
    }
    if names.has(list) {
        return true;
    }
    // A list of elements outranks a field that is spelt the same.
    if let Ok(words) = words::before_comment(list)
        && words.iter().all(|word| names.has(word))
    {
        return false;
    }
    matches!(names.fields.column(list), Ok(Some(_)))
}

fn definition_named(name: &[u8]) -> Result<&'static Definition> {
    if let Some(definition) = rule::ALL.iter().find(|rule| rule.name.as_bytes() == name) {
        return Ok(definition);
    }
    let mut all = rule::ALL.iter().map(|rule| rule.name);
    match nearest(name, all.clone().map(str::as_bytes)) {
        Some(near) => bail!("{} is not a rule. Did you mean {}?", quoted(name), quoted(near)),
        None => bail!(
            "{} is not a rule. Write lines such as 'before a b'. The rules are {}",
            quoted(name),
            all.join(", ")
        ),
    }
}

/// The words of `operands`, which is the trimmed end of the line `untrimmed`.
fn split_operands(operands: &[u8], untrimmed: &[u8]) -> Result<Vec<Vec<u8>>> {
    let words = words::before_comment(operands);
    // Trimming may have taken the space that a last backslash stood before.
    if words.is_err()
        && operands.ends_with(b"\\")
        && let Some(start) = memchr::memmem::rfind(untrimmed, operands)
    {
        return words::before_comment(&untrimmed[start..]);
    }
    words
}
