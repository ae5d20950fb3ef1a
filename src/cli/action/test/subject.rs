//! The elements under test, as the search knows them: by labels, and by what each needs.

use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;
use memchr::memmem;

use super::script::{ROW_FILE, Script};
use crate::algo::Id;
use crate::cli::ending::quoted;
use crate::cli::escapes::inert_word;
use crate::cli::plan::Plan;
use crate::error::Error;
use crate::family::stock::Stock;
use crate::render::{Element, Format, shell_word};
use crate::rule::Label;
use crate::shrink::Needs;

pub struct Subject<'a> {
    pub plan: &'a Plan<'a>,
    /// The elements by their text.
    texts: Arc<Stock>,
    /// The elements by their label. Equal texts share a label, unless a chain tells them apart.
    labels: Arc<Stock>,
    pub needs: Needs,
    /// The result is to be written as JSON.
    pub is_json: bool,
}

impl<'a> Subject<'a> {
    /// Refuses, before any run, what could not be run, shrunk or reported.
    pub fn new(plan: &'a Plan, script: &Script) -> Result<Self> {
        let (elements, description) = (&plan.elements, &plan.description);
        ensure!(
            elements.len() >= 2,
            "there is no order to test, as that takes two elements and the input has {}. Check \
             whatever lists them",
            elements.len()
        );
        let is_json = plan.style.format == Format::Json;
        for rule in &description.rules {
            let name = rule.definition.name;
            // A swap or a drop could break any other rule.
            ensure!(
                rule.is_chain(),
                "--test cannot be used with --{name}: shrinking keeps only --before and --chain. \
                 Drop one of them"
            );
        }
        for Element { text, .. } in elements {
            if let Some(fault) = unfit_part(text, script, is_json) {
                bail!("the element {} holds {fault}", quoted(text));
            }
        }
        let setup = description.setup_by_position().map_err(Error::from)?;
        let texts = Arc::new(Stock::of(elements.iter().map(|element| &element.text)));
        let labels = if description.rules.is_empty() { texts.clone() } else { setup.labels };
        let needs = Needs::new(labels.firsts.len(), &setup.demands.chains);
        Ok(Self { plan, texts, labels, needs, is_json })
    }

    /// The length of a full row.
    pub fn len(&self) -> usize {
        self.plan.elements.len()
    }

    pub fn labelled(&self, row: &[Id]) -> Vec<Label> {
        row.iter().map(|&id| self.labels.ids[id as usize] as Label).collect()
    }

    pub fn elements(&self, row: &[Label]) -> impl Iterator<Item = &'a Element> {
        row.iter().map(|&label| self.element(label))
    }

    pub fn element(&self, label: Label) -> &'a Element {
        &self.plan.elements[self.labels.firsts[label]]
    }

    /// A number that labels share if they have the same text.
    pub fn text_number(&self, label: Label) -> usize {
        self.texts.ids[self.labels.firsts[label]] as usize
    }

    /// The longest element that the `name` of a failure holds as a whole. There is none if that
    /// element's text has several labels, as the name does not say which is meant.
    pub fn named_in(&self, name: &str) -> Option<Label> {
        let labels = 0..self.labels.firsts.len();
        let named = labels.filter(|&label| holds_whole(name.as_bytes(), &self.element(label).text));
        let longest = named.max_by_key(|&label| self.element(label).text.len())?;
        let has_all_copies =
            self.labels.copies[longest] == self.texts.copies[self.text_number(longest)];
        has_all_copies.then_some(longest)
    }

    /// The row as a shell would be given it.
    pub fn words(&self, row: &[Label]) -> Vec<u8> {
        self.elements(row).map(|element| shell_word(&element.text)).collect_vec().join(&b' ')
    }

    /// Like [`Subject::words`], for a message or a terminal.
    pub fn inert_words(&self, row: &[Label]) -> Vec<u8> {
        self.elements(row).map(|element| inert_word(&element.text)).join(" ").into_bytes()
    }

    /// The items of a row's array, if the result is JSON.
    pub fn json(&self, row: &[Label]) -> String {
        let cell = |element| self.plan.style.cell(element).expect("the elements are UTF-8");
        String::from_utf8_lossy(&self.elements(row).map(cell).collect_vec().join(&b',')).into()
    }
}

/// What in the `text` of an element could not be passed on or reported, and the way round that.
fn unfit_part(text: &[u8], script: &Script, is_json: bool) -> Option<String> {
    let has_newline = text.contains(&b'\n');
    if text.contains(&0) {
        Some("a NUL byte, which no argument can. Remove it".into())
    } else if has_newline && script.takes_file {
        Some(format!("a newline, which the lines of ${ROW_FILE} cannot carry. Use \"$@\""))
    } else if has_newline && !is_json {
        Some("a newline, which the result's lines cannot carry. Use -f json".into())
    } else if is_json && str::from_utf8(text).is_err() {
        let fault = "bytes that are not UTF-8, which -f json cannot carry. Use --encoding to \
                     decode the input, or drop -f json";
        Some(fault.into())
    } else {
        None
    }
}

/// Whether `name` holds `text` other than as part of a longer word: `test_1` is not in `test_12`.
fn holds_whole(name: &[u8], text: &[u8]) -> bool {
    if text.is_empty() || text.len() > name.len() {
        return false;
    }
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    memmem::find_iter(name, text).any(|start| {
        let (before, after) = (name[..start].last(), name.get(start + text.len()));
        !before.is_some_and(is_in_word) && !after.is_some_and(is_in_word)
    })
}
