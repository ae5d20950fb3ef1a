//! The items of a JSON array.
//!
//! Items are kept as raw text, because `serde_json::Value` would respell numbers and reorder keys.
//! Raw text has no depth limit of its own, so this file checks the depth and the number of items.

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::value::RawValue;

use super::list::{MOST_ELEMENTS, TOO_MANY};
use crate::render::Element;

const DEEPEST: usize = 128;
const FIX: &str = r#"Give one array, such as ["a", "b"]"#;

/// An element for each item of the array in `text`.
pub fn parse(text: &[u8]) -> Result<Vec<Element>> {
    let text = std::str::from_utf8(text).map_err(|error| {
        anyhow!(
            "byte {} of the JSON is not valid UTF-8. Name the encoding with --encoding",
            error.valid_up_to() + 1
        )
    })?;
    match text.trim_start().chars().next() {
        Some('{') => {
            bail!("the JSON is an object, not an array. Pick the array out first, as with jq .KEY")
        }
        None => bail!("there is no JSON. {FIX}"),
        _ => check_size(text)?,
    }
    let items: Vec<&RawValue> = serde_json::from_str(text).map_err(|error| {
        anyhow!("invalid JSON: {}. {FIX}", error.to_string().replace("a sequence", "an array"))
    })?;
    let mut elements: Vec<Element> = Vec::with_capacity(items.len());
    for (position, item) in (1..).zip(items) {
        let element = element(item.get()).with_context(|| format!("item {position}"))?;
        elements.push(element);
    }
    Ok(elements)
}

/// The text of a string, or any other `item` without the white space between its tokens.
fn element(item: &str) -> Result<Element> {
    if item.starts_with('"') {
        // The syntax has been checked, so only an escape that is no character can fail here.
        let Ok(text) = serde_json::from_str::<String>(item) else {
            bail!("the string holds half of a surrogate pair. Complete or remove it")
        };
        return Ok(Element::new(text));
    }
    let mut compact: Vec<u8> = Vec::new();
    let mut strings = StringTracker::default();
    for byte in item.bytes() {
        strings.read(byte);
        if strings.is_inside || !byte.is_ascii_whitespace() {
            compact.push(byte);
        }
    }
    Ok(Element { is_json: true, ..Element::new(compact) })
}

/// Refuses too many items or too deep a nesting, before any memory is spent on them.
fn check_size(text: &str) -> Result<()> {
    let mut depth: usize = 0;
    let mut items: usize = 1;
    let mut strings = StringTracker::default();
    for byte in text.bytes() {
        strings.read(byte);
        if strings.is_inside {
            continue;
        }
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' if depth == 1 => items += 1,
            _ => {}
        }
        ensure!(items <= MOST_ELEMENTS, TOO_MANY);
        ensure!(
            depth <= DEEPEST,
            "the JSON is nested more than {DEEPEST} deep, which is the limit. Flatten it"
        );
    }
    Ok(())
}

/// Follows JSON a byte at a time, to tell which bytes are inside a string.
#[derive(Default)]
struct StringTracker {
    /// A string has been opened and not yet closed.
    is_inside: bool,
    /// The last byte was a backslash that escapes the next.
    is_escaping: bool,
}

impl StringTracker {
    fn read(&mut self, byte: u8) {
        if self.is_escaping {
            self.is_escaping = false;
        } else if byte == b'"' {
            self.is_inside = !self.is_inside;
        } else if byte == b'\\' {
            self.is_escaping = self.is_inside;
        }
    }
}
