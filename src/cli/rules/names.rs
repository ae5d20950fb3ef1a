//! From the words of a rule to the elements that they name.

use anyhow::{Result, bail, ensure};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_segmentation::UnicodeSegmentation;

use super::fields::{Column, Fields};
use super::spelling::nearest;
use super::twins::{Respelt, canonical};
use super::words;
use crate::cli::ending::quoted;
use crate::cli::escapes::inert_word;
use crate::cli::input::trim;
use crate::family::stock::Stock;
use crate::render::{Element, Style};
use crate::rule::{Label, Set};

/// Looks up *names*. A name is the text of an element, or `FIELD=VALUE` for all the elements with
/// that value. Each `flag` below is the name of the rule that asks, for messages.
pub struct Names<'a> {
    /// The first label that has each text.
    by_text: FxHashMap<&'a [u8], Label>,
    /// By a label in `by_text`: the labels with the same text in later lists of a product.
    namesakes: FxHashMap<Label, Set>,
    pub respelt: Respelt,
    elements: &'a [Element],
    pub fields: Fields<'a>,
}

impl<'a> Names<'a> {
    /// The label of each of `elements`, and the names for those labels.
    pub fn of(elements: &'a [Element], style: &'a Style) -> (Stock, Self) {
        let labels = Stock::of(elements.iter().map(|element| (element.list, &element.text)));
        let first_of_each = labels.firsts.iter().map(|&first| &elements[first]).collect_vec();
        let mut by_text: FxHashMap<&[u8], Label> = FxHashMap::default();
        let mut namesakes: FxHashMap<Label, Set> = FxHashMap::default();
        for (label, element) in first_of_each.iter().enumerate() {
            let first = *by_text.entry(&element.text).or_insert(label);
            if first != label {
                namesakes.entry(first).or_default().push(label);
            }
        }
        let fields = Fields::new(style, first_of_each);
        let respelt = Respelt::among(&by_text);
        (labels, Self { by_text, namesakes, respelt, elements, fields })
    }

    /// Whether `name` stands for any element.
    pub fn has(&self, name: &[u8]) -> bool {
        self.by_element(name).is_some() || matches!(self.by_field("", name), Ok(Some(_)))
    }

    /// Where the input first has this element, from 1.
    pub fn place_in_input(&self, name: &[u8]) -> Option<usize> {
        let position = self.elements.iter().position(|element| element.text == name)?;
        Some(position + 1)
    }

    /// The column that a LIST stands for, if it was typed as these words. Elements outrank a field,
    /// so the words must not be a list of names too.
    pub fn field_for_list(&self, typed: &[Vec<u8>]) -> Result<Option<&Column>> {
        let are_names = |words: &[Vec<u8>]| words.iter().all(|word| self.has(word));
        let is_list = match typed {
            [list] => self.has(list) || words::of_list(list).is_ok_and(|words| are_names(&words)),
            _ => are_names(typed),
        };
        if is_list { Ok(None) } else { self.fields.column(&typed.join(&b' ')) }
    }

    /// The labels of each name in a list that was typed as these words. A single word that is no
    /// name is split into names first.
    pub fn list(&self, flag: &str, typed: &[Vec<u8>]) -> Result<Vec<Set>> {
        let names = match typed {
            [list] if !self.has(list) => &words::of_list(list)?,
            _ => typed,
        };
        ensure!(!names.is_empty(), "--{flag} names no element. List some, as in --{flag} 'a b c'");
        let labels = self.labels_of_all(flag, names);
        if labels.is_err()
            && let Some(element) = self.element_taken_apart(typed, names)
        {
            let outer_quotes =
                if typed.len() == 1 { ", and put double quotes round the whole list" } else { "" };
            bail!(
                "--{flag} splits its list as a shell would. Inside it, write {} for that \
                 element{outer_quotes}",
                inert_word(element)
            );
        }
        labels
    }

    fn labels_of_all(&self, flag: &str, names: &[Vec<u8>]) -> Result<Vec<Set>> {
        // Repeated names are dropped, since each may stand for very many labels. A chain keeps the
        // second, which makes a cycle that must be reported.
        let most_mentions: usize = if flag == "chain" { 2 } else { 1 };
        let mut mentions: FxHashMap<&[u8], usize> = FxHashMap::default();
        let mut sets: Vec<Set> = Vec::new();
        for name in names {
            let seen = mentions.entry(name).or_default();
            *seen += 1;
            if *seen <= most_mentions {
                sets.push(self.labels(flag, name)?);
            }
        }
        Ok(sets)
    }

    /// An element that was `typed`, but is not among the `names` that this was split into, since it
    /// holds a space, a quote or a backslash.
    fn element_taken_apart(&self, typed: &[Vec<u8>], names: &[Vec<u8>]) -> Option<&[u8]> {
        let typed = typed.join(&b' ');
        let is_taken_apart = |element: &&[u8]| {
            element.iter().any(|byte| b" \\\"'".contains(byte))
                && memchr::memmem::find(&typed, element).is_some()
                && !names.iter().any(|name| name == element)
        };
        self.by_text.keys().copied().filter(is_taken_apart).min()
    }

    /// The labels that one name stands for.
    pub fn labels(&self, flag: &str, name: &[u8]) -> Result<Set> {
        if let Some(firsts) = self.by_element(name) {
            let namesakes = firsts.iter().filter_map(|first| self.namesakes.get(first)).flatten();
            return Ok(firsts.iter().chain(namesakes).copied().collect());
        }
        let Some(labels) = self.by_field(flag, name)? else {
            bail!("--{flag} names {}, which is not an element. {}", quoted(name), self.advice(name))
        };
        Ok(labels.to_vec())
    }

    /// The label of the element whose text is `name`, or else those whose texts are equivalent.
    fn by_element(&self, name: &[u8]) -> Option<Set> {
        if let Some(&label) = self.by_text.get(name) {
            return Some(vec![label]);
        }
        let name = canonical(name);
        if let Some(labels) = self.respelt.labels(&name) {
            return Some(labels.clone());
        }
        self.by_text.get(&*name).map(|&label| vec![label])
    }

    /// The labels that `name` stands for, if it has the form `FIELD=VALUE` and there are fields.
    fn by_field(&self, flag: &str, name: &[u8]) -> Result<Option<&[Label]>> {
        // The name of a field may hold a `=` too, so each is tried as the end of the field.
        for equals in memchr::memchr_iter(b'=', name) {
            let Some(column) = self.fields.column(&name[..equals])? else { continue };
            let value = &*canonical(trim(&name[equals + 1..]));
            if let Some(labels) = column.get(value) {
                return Ok(Some(labels));
            }
            let fix = match nearest(value, column.keys().map(Vec::as_slice)) {
                Some(near) => format!("Did you mean {}?", quoted(near)),
                None => "Give a value that is there".to_owned(),
            };
            bail!("--{flag} names {}, but no element has that value. {fix}", quoted(name));
        }
        if let Some(equals) = memchr::memchr(b'=', name)
            && let Some(refusal) = self.fields.unknown(flag, &name[..equals])
        {
            return Err(refusal);
        }
        Ok(None)
    }

    /// What to do about a `name` that stands for no element.
    fn advice(&self, name: &[u8]) -> String {
        if let Some(advice) = self.fields.advice(name) {
            return advice;
        }
        if self.is_in_unread_header(name) {
            return "If it is a field in a header, add -I table".to_owned();
        }
        if let Some(advice) = self.advice_on_several_names(name) {
            return advice;
        }
        if str::from_utf8(name).is_err() {
            return "It is not UTF-8: if it is from a file, name its --encoding".to_owned();
        }
        self.advice_on_spelling(name)
    }

    /// Whether `text` is a value without its field, or several names without spaces.
    pub fn is_miswritten_list(&self, text: &[u8]) -> bool {
        self.fields.advice(text).is_some() || self.advice_on_several_names(text).is_some()
    }

    /// Whether the first element, if it were read as a header, would have the field in `name`.
    fn is_in_unread_header(&self, name: &[u8]) -> bool {
        let Some(first) = self.elements.first() else { return false };
        let field_len = memchr::memchr(b'=', name).unwrap_or(name.len());
        first.text.split(|byte| b",;\t".contains(byte)).any(|cell| cell == &name[..field_len])
    }

    /// Advice if `name` is several names in one: `a,b`, `ab` or `a b`.
    fn advice_on_several_names(&self, name: &[u8]) -> Option<String> {
        let are_names =
            |parts: &[&str]| parts.len() > 1 && parts.iter().all(|part| self.has(part.as_bytes()));
        let text = String::from_utf8_lossy(name);
        for parts in [text.split(',').collect_vec(), text.graphemes(true).collect_vec()] {
            if are_names(&parts) {
                let spaced = parts.join(" ");
                return Some(format!("Put spaces between names: {}", quoted(spaced.as_bytes())));
            }
        }
        if are_names(&text.split(' ').collect_vec()) {
            return Some("It takes one name there, so repeat the rule for each".to_owned());
        }
        None
    }

    /// Advice that points to the element spelt most like `name`, if any is close.
    fn advice_on_spelling(&self, name: &[u8]) -> String {
        match nearest(&canonical(name), self.by_text.keys().copied()) {
            Some(element) => format!("Did you mean {}?", quoted(element)),
            None => "List it among the elements too".to_owned(),
        }
    }
}
