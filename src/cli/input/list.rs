//! The elements read so far, held within their limit.

use anyhow::{Result, ensure};

use crate::render::{Element, Table};

pub const MOST_ELEMENTS: usize = 1_000_000;
pub const TOO_MANY: &str = "there are more than 1,000,000 elements, which is the limit. Use fewer";

#[derive(Debug, Default, PartialEq)]
pub struct List {
    pub elements: Vec<Element>,
    /// The first thing about the elements that the user may not have meant.
    pub doubt: Option<String>,
    /// The table whose records the elements are, if they come from one.
    pub table: Option<Table>,
}

impl From<Vec<Element>> for List {
    fn from(elements: Vec<Element>) -> Self {
        Self { elements, doubt: None, table: None }
    }
}

impl List {
    pub fn of<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Result<Self> {
        let mut list = Self::default();
        for text in texts {
            list.push(text)?;
        }
        Ok(list)
    }

    /// Adds a doubt, and keeps any earlier one.
    pub fn add_doubt(&mut self, doubt: String) {
        self.doubt = match self.doubt.take() {
            Some(earlier) => Some(format!("{earlier}. Also, {doubt}")),
            None => Some(doubt),
        };
    }

    /// Adds an element, unless that passes the limit.
    pub fn push(&mut self, text: &[u8]) -> Result<()> {
        ensure!(self.elements.len() < MOST_ELEMENTS, TOO_MANY);
        self.elements.push(Element::new(text));
        Ok(())
    }
}
