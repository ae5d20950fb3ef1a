//! A rules file: one rule a line, as words.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use encoding_rs::Encoding;
use itertools::Itertools;

use super::names::{MOST_NAMES, Names, TOO_MANY_NAMES, comment_after, nearest, split};
use crate::cli::ending::quoted;
use crate::cli::flags::rules::Typed;
use crate::cli::input::{self, Content, Line, each_line, trim};
use crate::rule::{self, Operand};

/// Passes each rule to `add` with its line's number, and returns how many there were.
pub fn read(
    path: &Path,
    encoding: Option<&'static Encoding>,
    names: &Names<'_>,
    mut add: impl FnMut(&Typed, usize) -> Result<()>,
) -> Result<usize> {
    let (mut rules, mut named) = (0, 0);
    each_line(input::open(path, "--rules")?, encoding, Content::Text, |line| {
        let Some(Line { number, text, .. }) = line else { return Ok(()) };
        let Some(typed) = parse(text, names)? else { return Ok(()) };
        let numbers = typed
            .definition
            .operands
            .iter()
            .filter(|operand| matches!(operand, Operand::Place | Operand::Count));
        (rules, named) =
            (rules + 1, named + typed.words.len().saturating_sub(numbers.count()).max(1));
        ensure!(named <= MOST_NAMES, TOO_MANY_NAMES);
        add(&typed, number)
    })?;
    Ok(rules)
}

fn parse(untrimmed: &[u8], names: &Names<'_>) -> Result<Option<Typed>> {
    let line = trim(untrimmed);
    if line.starts_with(b"#") {
        return Ok(None);
    }
    let (first, rest) =
        line.split_at(line.iter().take_while(|byte| !byte.is_ascii_whitespace()).count());
    let (name, rest) = (first.strip_prefix(b"--").unwrap_or(first), trim(rest));
    let all = || rule::ALL.iter().map(|rule| rule.name);
    let Some(&definition) = rule::ALL.iter().find(|rule| rule.name.as_bytes() == name) else {
        match nearest(name, all().map(str::as_bytes)) {
            Some(near) => bail!("{} is not a rule. Did you mean {}?", quoted(name), quoted(near)),
            None => bail!(
                "{} is not a rule. Write lines such as 'before a b'. The rules are {}",
                quoted(name),
                all().join(", ")
            ),
        }
    };
    if definition.operands == [Operand::List] && !rest.is_empty() && names.has(rest) {
        return Ok(Some(Typed { definition, words: vec![rest.to_vec()] }));
    }
    let words = split(rest, true).or_else(|error| {
        // Trimming may have taken the space that a last backslash stood before.
        let start = memchr::memmem::rfind(untrimmed, rest).filter(|_| rest.ends_with(b"\\"));
        split(&untrimmed[start.ok_or(error)?..], true)
    })?;
    // An element that starts with `#` would otherwise drop out of a list unseen.
    if let Some(comment) = comment_after(rest, words.len()) {
        ensure!(
            !names.has(&comment),
            "{} is an element, but starts a comment here. Put quotes round it",
            quoted(&comment)
        );
    }
    Ok(Some(Typed { definition, words }))
}
