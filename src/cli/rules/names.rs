//! From the words of a rule to the elements that they name.

use std::borrow::Cow;

use anyhow::{Result, anyhow, bail, ensure};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use shlex::bytes::Shlex;
use unicode_segmentation::UnicodeSegmentation;

use super::fields::Fields;
use crate::algo::Id;
use crate::cli::ending::quoted;
use crate::cli::input::trim;
use crate::family::stock::Stock;
use crate::render::{Element, Table, shell_word};
use crate::rule::Label;

pub const MOST_NAMES: usize = 1_000_000;
pub const TOO_MANY_NAMES: &str =
    "there are more than 1,000,000 names, which is the limit. Use fewer";
/// The splitter always drops comments, so a `#` that starts none passes through it as this byte,
/// which no argument or rules file holds.
const DISGUISE: u8 = 0;
/// Longer names are not compared with others, as that takes the square of their length.
const LONGEST_COMPARED: usize = 200;

pub struct Names<'a> {
    labels: FxHashMap<&'a [u8], Id>,
    elements: &'a [Element],
    pub fields: Fields<'a>,
}

impl<'a> Names<'a> {
    pub fn of(elements: &'a [Element], table: Option<&'a Table>) -> (Stock, Self) {
        let (labels, by_text) =
            Stock::with_lookup(elements.iter().map(|element| &element.text[..]));
        let fields =
            Fields::new(table, labels.firsts.iter().map(|&first| &elements[first]).collect());
        (labels, Self { labels: by_text, elements, fields })
    }

    /// Whether it is an element's text, or `FIELD=VALUE` for some.
    pub fn has(&self, name: &[u8]) -> bool {
        self.labels.contains_key(name)
            || self.by_field("", name).is_ok_and(|labels| labels.is_some())
    }

    /// The labels that `name` stands for, if it has the form `FIELD=VALUE` and there are fields.
    fn by_field(&self, flag: &str, name: &[u8]) -> Result<Option<&[Label]>> {
        for (field, value) in
            memchr::memchr_iter(b'=', name).map(|at| (&name[..at], trim(&name[at + 1..])))
        {
            let Some(column) = self.fields.column(field)? else { continue };
            let Some(labels) = column.get(value) else {
                let near = nearest(value, column.keys().map(Vec::as_slice));
                let fix = near.map_or("Give a value that is there".into(), |near| {
                    format!("Did you mean {}?", quoted(near))
                });
                bail!("--{flag} names {}, but no element has that value. {fix}", quoted(name))
            };
            return Ok(Some(labels));
        }
        let unknown =
            memchr::memchr(b'=', name).and_then(|at| self.fields.unknown(flag, &name[..at]));
        unknown.map_or(Ok(None), Err)
    }

    /// Where the input first has this element, from 1.
    pub fn place_in_input(&self, name: &[u8]) -> Option<usize> {
        Some(self.elements.iter().position(|element| element.text == name)? + 1)
    }

    fn labels(&self, flag: &str, name: &[u8]) -> Result<Vec<Label>> {
        if let Some(&label) = self.labels.get(name) {
            return Ok(vec![label as Label]);
        }
        let Some(labels) = self.by_field(flag, name)? else {
            bail!("--{flag} names {}, which is not an element. {}", quoted(name), self.advice(name))
        };
        Ok(labels.to_vec())
    }

    pub fn label(&self, flag: &str, name: &[u8]) -> Result<Label> {
        match self.labels(flag, name)?[..] {
            [label] => Ok(label),
            ref several => bail!(
                "--{flag} needs one element there, but {} names {} different ones. Use a field \
                 that tells them apart",
                quoted(name),
                several.len()
            ),
        }
    }

    /// A single word that is no element is a list to be split.
    pub fn list(&self, flag: &str, words: &[Vec<u8>]) -> Result<Vec<Label>> {
        let split = match words {
            [list] if !self.has(list) => &split(list, false)?,
            _ => words,
        };
        ensure!(!split.is_empty(), "--{flag} names no element. List some, as in --{flag} 'a b c'");
        // The names of a chain come in an order, so each must be one element.
        let labels: Result<Vec<Label>> = match flag {
            "chain" => split.iter().map(|name| self.label(flag, name)).collect(),
            _ => split.iter().unique().map(|name| self.labels(flag, name)).flatten_ok().collect(),
        };
        // Splitting takes apart the elements that hold spaces, quotes or backslashes.
        let typed = words.join(&b' ');
        let is_taken_apart = |element: &&[u8]| {
            element.iter().any(|byte| b" \\\"'".contains(byte))
                && memchr::memmem::find(&typed, element).is_some()
                && !split.iter().contains(&element.to_vec())
        };
        labels.map_err(|error| match self.labels.keys().copied().filter(is_taken_apart).min() {
            Some(element) => {
                let word = String::from_utf8_lossy(&shell_word(element)).into_owned();
                anyhow!(
                    "--{flag} splits its list as a shell would. Inside it, write {word} for that \
                     element"
                )
            }
            None => error,
        })
    }

    fn advice(&self, name: &[u8]) -> String {
        let mut cells = self
            .elements
            .iter()
            .take(1)
            .flat_map(|first| first.text.split(|byte| b",;\t".contains(byte)));
        if let Some(advice) = self.fields.advice(name) {
            return advice;
        } else if cells.any(|cell| name.split(|&byte| byte == b'=').next() == Some(cell)) {
            return "If it is a field in a header, add -I table".to_owned();
        }
        let text = String::from_utf8_lossy(name);
        for parts in [text.split(',').collect_vec(), text.graphemes(true).collect_vec()] {
            if parts.len() > 1 && parts.iter().all(|part| self.has(part.as_bytes())) {
                return format!("Put spaces between names: {}", quoted(parts.join(" ").as_bytes()));
            }
        }
        if text.contains(' ') && text.split(' ').all(|part| self.has(part.as_bytes())) {
            return "It takes one name there, so repeat the rule for each".to_owned();
        }
        let is_accent = |letter: char| ('\u{300}'..='\u{36f}').contains(&letter);
        let has_loose_accent = |text: &[u8]| String::from_utf8_lossy(text).contains(is_accent);
        // An accent that stands by itself adds a character, so such a name is compared without it.
        let bare = text.replace(is_accent, "");
        match nearest(bare.as_bytes(), self.labels.keys().copied()) {
            _ if matches!(text, Cow::Owned(_)) => {
                "It is not UTF-8: if it is from a file, name its --encoding".to_owned()
            }
            Some(element) if has_loose_accent(name) != has_loose_accent(element) => format!(
                "{} looks alike, but its accents are encoded differently. Copy that",
                quoted(element)
            ),
            Some(element) => format!("Did you mean {}?", quoted(element)),
            None => "List it among the elements too".to_owned(),
        }
    }
}

/// The candidate that `name` is likeliest a slip for, if one is close.
pub fn nearest<'a>(name: &[u8], candidates: impl Iterator<Item = &'a [u8]>) -> Option<&'a [u8]> {
    let folded = |text: &[u8]| String::from_utf8_lossy(text).trim().to_lowercase();
    let wanted = folded(name);
    let most = wanted.chars().count().min(9) / 3;
    let comparable = candidates
        .filter(|other| other.len() <= LONGEST_COMPARED && other.len().abs_diff(name.len()) <= 8);
    let distances = comparable.map(|other| (strsim::osa_distance(&wanted, &folded(other)), other));
    distances.filter(|&(distance, _)| distance <= most).min().map(|(_, other)| other)
}

/// The words of `text` as a shell splits them, up to any comment.
pub fn split(text: &[u8], has_comments: bool) -> Result<Vec<Vec<u8>>> {
    let text = if has_comments { text } else { &swapped(text, b'#', DISGUISE) };
    let mut splitter = Shlex::new(text);
    // The splitter makes an empty word of a backslash and newline between two others.
    let may_be_empty = text.windows(2).any(|pair| pair == b"''" || pair == b"\"\"");
    let words = splitter.by_ref().filter(|word| may_be_empty || !word.is_empty());
    let words = words.take(MOST_NAMES + 1).map(|word| swapped(&word, DISGUISE, b'#')).collect_vec();
    ensure!(words.len() <= MOST_NAMES, TOO_MANY_NAMES);
    ensure!(
        !splitter.had_error,
        "{} ends inside a quote or on a backslash. Put a backslash before one that is part of a \
         name",
        quoted(&swapped(text, DISGUISE, b'#'))
    );
    Ok(words)
}

/// The first word of the comment that follows so many `words` of `text`, with its `#`.
pub fn comment_after(text: &[u8], words: usize) -> Option<Vec<u8>> {
    let text = text.contains(&b'#').then(|| swapped(text, b'#', DISGUISE))?;
    Shlex::new(&text).nth(words).map(|word| swapped(&word, DISGUISE, b'#'))
}

fn swapped(text: &[u8], from: u8, to: u8) -> Vec<u8> {
    text.iter().map(|&byte| if byte == from { to } else { byte }).collect()
}
