//! Cutting text into lines, words or NUL-terminated elements as it arrives.

use anyhow::{Result, ensure};

use super::{InputFormat, MOST_ELEMENTS, TOO_MANY};
use crate::render::Element;

pub struct Splitter {
    format: InputFormat,
    elements: Vec<Element>,
    /// The text since the last end of an element.
    pending: Vec<u8>,
}

impl Splitter {
    pub fn new(format: InputFormat) -> Self {
        Self { format, elements: Vec::new(), pending: Vec::new() }
    }

    pub fn feed(&mut self, text: &[u8]) -> Result<()> {
        let format = self.format;
        ensure!(
            format == InputFormat::Nul || !text.contains(&0),
            "the input holds a NUL byte. Use -I nul if those end the elements, or --encoding \
             utf-16le if it is UTF-16"
        );
        let is_end = |byte: &u8| match format {
            InputFormat::Nul => *byte == 0,
            InputFormat::Words => byte.is_ascii_whitespace() || *byte == 0x0b,
            // CRLF makes a blank line between its two bytes, which is skipped like any other.
            _ => matches!(byte, b'\n' | b'\r'),
        };
        for (nth, part) in text.split(is_end).enumerate() {
            if nth > 0 {
                self.end_element()?;
            }
            self.pending.extend_from_slice(part);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<Element>> {
        if !self.pending.is_empty() {
            self.end_element()?;
        }
        Ok(self.elements)
    }

    fn end_element(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.pending);
        // White space beyond ASCII can be recognised only in valid UTF-8.
        match (self.format, std::str::from_utf8(&text)) {
            (InputFormat::Words, Ok(words)) => {
                words.split_whitespace().try_for_each(|word| self.push(word.into()))
            }
            (InputFormat::Lines, Ok(line)) if line.trim().is_empty() => Ok(()),
            _ => self.push(text),
        }
    }

    fn push(&mut self, text: Vec<u8>) -> Result<()> {
        ensure!(self.elements.len() < MOST_ELEMENTS, TOO_MANY);
        self.elements.push(Element::new(text));
        Ok(())
    }
}
