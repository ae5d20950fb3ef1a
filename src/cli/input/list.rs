//! The elements read so far, held within their limit.

use anyhow::{Result, ensure};

use crate::render::{Element, Table};

pub const MOST_ELEMENTS: usize = 1_000_000;
pub const TOO_MANY: &str = "there are more than 1,000,000 elements, which is the limit. Use fewer";

#[derive(Debug, Default, PartialEq)]
pub struct List {
    pub elements: Vec<Element>,
    /// The first thing about them that the user may not have meant.
    pub doubt: Option<String>,
    pub table: Option<Table>,
}

impl From<Vec<Element>> for List {
    fn from(elements: Vec<Element>) -> Self {
        Self { elements, doubt: None, table: None }
    }
}

impl List {
    pub fn of<'a>(mut texts: impl Iterator<Item = &'a [u8]>) -> Result<Self> {
        let mut list = Self::default();
        texts.try_for_each(|text| list.push(text)).map(|()| list)
    }

    pub fn push(&mut self, text: &[u8]) -> Result<()> {
        ensure!(self.elements.len() < MOST_ELEMENTS, TOO_MANY);
        self.elements.push(Element::new(text));
        Ok(())
    }
}

/// `text` without the white space at its ends. Beyond ASCII, that is known only in valid UTF-8.
pub fn trim(text: &[u8]) -> &[u8] {
    if let Ok(text) = str::from_utf8(text) {
        return text.trim().as_bytes();
    }
    let start = text.iter().take_while(|byte| is_space(byte)).count();
    &text[start..text.len() - text.iter().rev().take_while(|byte| is_space(byte)).count()]
}

pub fn is_space(byte: &u8) -> bool {
    byte.is_ascii() && char::from(*byte).is_whitespace()
}
